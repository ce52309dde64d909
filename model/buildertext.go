package model

// These spell a fraction where [Variable.Times], [AtMost] and their kin take only
// whole numbers. Text is read as by [Builder.Number].

// Term returns the term coef·v, such as b.Term("0.1", x).
func (b *Builder) Term(coef string, v Variable) Term { return v.TimesRat(b.Number(coef)) }

// AtLeast returns [lower, ∞), such as b.AtLeast("2.5").
func (b *Builder) AtLeast(lower string) Interval { return Interval{Lower: At(b.Number(lower))} }

// AtMost returns (-∞, upper].
func (b *Builder) AtMost(upper string) Interval { return Interval{Upper: At(b.Number(upper))} }

// Between returns [lower, upper].
func (b *Builder) Between(lower, upper string) Interval {
	return Interval{At(b.Number(lower)), At(b.Number(upper))}
}

// Exactly returns [value, value].
func (b *Builder) Exactly(value string) Interval { return b.Between(value, value) }
