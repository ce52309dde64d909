package reading

import (
	"slices"
	"unsafe"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/rational"
)

// Draft is a model as far as its file has been read.
type Draft struct {
	*Source
	Model   model.Model
	Columns Names
	// Repeats is the reading in which a bound that is stated twice keeps its first
	// value, if the format has one.
	Repeats *dialect.Alternative

	conditions
	stated []stated
	spare  []model.Term // the unused end of the block that rows are cut from
	unpaid int          // memory that the budget has yet to be charged for
	block  int          // the size of that block
}

// stated holds the lines that gave a variable its bounds, or zero.
type stated struct{ lower, upper int }

// Variable returns the index of the named variable. A new one is continuous and
// nonnegative.
func (d *Draft) Variable(name []byte) (j int, isNew bool) {
	if j, isNew = d.Columns.Add(name); isNew {
		d.Model.Vars = append(Grown(d.Model.Vars), model.Var{Name: d.Columns.Name(j), Lower: model.Bound{Finite: true}})
		d.stated = append(Grown(d.stated), stated{})
		d.unpaid += varSize + len(name)
	}
	return j, isNew
}

// Stated reports whether the file has given variable j a bound at the end, which
// for Both means at either.
func (d *Draft) Stated(j int, end End) bool { return d.StatedAt(j, end) != 0 }

// StatedAt returns the line that gave variable j its bound at the end, or for Both
// the later of the two.
func (d *Draft) StatedAt(j int, end End) int {
	switch lines := d.stated[j]; end {
	case Lower:
		return lines.lower
	case Upper:
		return lines.upper
	default:
		return max(lines.lower, lines.upper)
	}
}

// SetLimit gives variable j the bound that l stands for.
func (d *Draft) SetLimit(j int, end End, l Limit) error {
	b, err := d.Bound(l, end, OfVariable)
	if err == nil {
		d.SetBound(j, end, b)
	}
	return err
}

// SetBound gives variable j a bound, in place of any earlier one.
func (d *Draft) SetBound(j int, end End, b model.Bound) {
	v := &d.Model.Vars[j]
	set := func(bound *model.Bound, line *int, which string) {
		switch {
		case *line == 0 || bound.Equal(b):
		case d.Repeats != nil && d.Options.FirstRepeats:
			return
		case d.Repeats != nil:
			d.Offer(d.Repeats, "this %s bound of %s replaces the one on line %d; --repeats first keeps that, as HiGHS does", which, Quote(v.Name), *line)
		case bound.Finite:
			d.Warnf("this %s bound of %s replaces the one on line %d", which, Quote(v.Name), *line)
		}
		*bound, *line = b, d.At
	}
	if end != Upper {
		set(&v.Lower, &d.stated[j].lower, "lower")
	}
	if end != Lower {
		set(&v.Upper, &d.stated[j].upper, "upper")
	}
}

// MakeBinary makes variable j an integer with the bounds 0 and 1.
func (d *Draft) MakeBinary(j int) {
	d.Model.Vars[j].Integer = true
	d.SetBound(j, Lower, model.At(rational.Int(0)))
	d.SetBound(j, Upper, model.At(rational.Int(1)))
}

// SetSide gives a row the side that l stands for, less the constant that stood
// among its terms.
func (d *Draft) SetSide(row *model.Row, end End, l Limit, constant rational.Rat) error {
	b, err := d.Bound(l, end, OfRow)
	if b.Finite && !constant.IsZero() {
		b.Value = b.Value.Sub(constant)
	}
	if end != Upper {
		row.Lower = b
	}
	if end != Lower {
		row.Upper = b
	}
	return err
}

// The memory that the parts of a model take.
const (
	varSize  = int(unsafe.Sizeof(model.Var{}))
	RowSize  = int(unsafe.Sizeof(model.Row{}))
	TermSize = int(unsafe.Sizeof(model.Term{}))
)

// Charge is [Source.Hold] for each small piece, and for the variables since the last.
func (d *Draft) Charge(size int) error {
	const instalment = 1 << 16
	if d.unpaid += size; d.unpaid < instalment {
		return nil
	}
	size, d.unpaid = d.unpaid, 0
	return d.Hold(size)
}

// AddRow adds a row with a tidy copy of its terms, which it may reorder.
func (d *Draft) AddRow(row model.Row) error {
	const leastBlock, largestBlock = 64, 1 << 15
	terms := d.Entries(row.Terms)
	if len(terms) > len(d.spare) {
		d.block = min(max(leastBlock, 2*d.block), largestBlock)
		d.spare = make([]model.Term, max(d.block, len(terms)))
	}
	n := copy(d.spare, terms)
	row.Terms, d.spare = d.spare[:n:n], d.spare[n:]
	d.Model.Rows = append(Grown(d.Model.Rows), row)
	return d.Charge(RowSize + len(row.Name))
}

// Entries is [Tidy], and [Source.Coefficient] for each term.
func (d *Draft) Entries(terms []model.Term) []model.Term {
	terms = Tidy(terms)
	dropped := false
	for k := range terms {
		terms[k].Coef = d.Coefficient(terms[k].Coef)
		dropped = dropped || terms[k].Coef.IsZero()
	}
	if dropped {
		return Tidy(terms)
	}
	return terms
}

// SetObjective adds the terms to the costs.
func (d *Draft) SetObjective(terms []model.Term, constant rational.Rat) {
	d.Model.Constant = constant
	for _, t := range terms {
		v := &d.Model.Vars[t.Var]
		v.Cost = v.Cost.Add(t.Coef)
	}
}

// Tidy sorts terms by variable in place, adds up those in the same variable and
// drops zeros, so that every format gives the same model.
func Tidy(terms []model.Term) []model.Term {
	if isTidy(terms) {
		return terms
	}
	slices.SortFunc(terms, func(a, b model.Term) int { return a.Var - b.Var })
	tidy := terms[:0]
	for _, t := range terms {
		if last := len(tidy) - 1; last >= 0 && tidy[last].Var == t.Var {
			tidy[last].Coef = tidy[last].Coef.Add(t.Coef)
		} else {
			tidy = append(tidy, t)
		}
	}
	return slices.DeleteFunc(tidy, func(t model.Term) bool { return t.Coef.IsZero() })
}

func isTidy(terms []model.Term) bool {
	previous := -1
	for k := range terms {
		if terms[k].Var <= previous || terms[k].Coef.IsZero() {
			return false
		}
		previous = terms[k].Var
	}
	return true
}

// Finish returns the model, unless err or a refusal stands in the way. The
// format's usual reading of a negative upper bound yields to the options.
func (d *Draft) Finish(err error, usual dialect.NegativeUpper) (*model.Model, error) {
	if err == nil {
		d.settleNegativeUppers(usual)
		err = d.settleConditions()
		d.applyNotes()
	}
	if err := d.Conclude(err); err != nil {
		return nil, err
	}
	m := d.Model // a copy, which lets go of the draft
	if d.Options.Sense != "" {
		m.Maximize = d.Options.Sense == dialect.Maximize
	}
	return &m, nil
}

func (d *Draft) settleNegativeUppers(usual dialect.NegativeUpper) {
	for j, lines := range d.stated {
		v := &d.Model.Vars[j]
		if lines.lower != 0 || !v.Upper.Finite || v.Upper.Value.Sign() >= 0 {
			continue
		}
		d.At = lines.upper
		switch chosen := d.Options.NegativeUpper; {
		case chosen == dialect.FreeLower:
			v.Lower = model.Bound{}
		case chosen == dialect.KeepZero:
		case usual == dialect.FreeLower:
			v.Lower = model.Bound{}
			d.Offer(zeroLower, "%s has a negative upper bound and no lower bound, so its lower bound is -inf; "+
				"--negative-upper zero keeps it at 0", Quote(v.Name))
		default:
			d.Offer(freeLower, "%s has a negative upper bound, but its lower bound is still 0, so the model is infeasible; "+
				"state a lower bound, or use --negative-upper free", Quote(v.Name))
		}
	}
}
