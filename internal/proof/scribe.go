package proof

import (
	"cmp"
	"slices"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/rational"
)

// Scribe formats derivations with integer weights. Each goroutine has its own.
type Scribe struct {
	*vipr.Writer
	// Sum is scratch space, empty whenever another step may be derived.
	Sum       wide.Vector
	expansion wide.Vector
	draft     vipr.Draft
	spare     []*Frame
	latest    derivation
	lemmas
}

// derivation is a sum that has been written, with the bytes that its claim took.
type derivation struct {
	*Frame
	line  Line
	claim int
}

// NewScribe returns a scribe for w, or nil if w is nil.
func NewScribe(w *vipr.Writer) *Scribe {
	if w == nil {
		return nil
	}
	return &Scribe{Writer: w}
}

// Claim is the row Σ Coef·x ≥ Side. Origin maps Index to the model's variables,
// or where it is negative to Forms[^Origin]. A nil Origin maps each to itself.
type Claim struct {
	Origin, Index []int32
	Coef          []wide.Int
	Side          rational.Rat
	Forms         []Form
}

// Absurd returns the claim 0 ≥ 1.
func Absurd() Claim { return Claim{Side: rational.Int(1)} }

// Frame holds a derivation in the making, while those it cites are written.
type Frame struct {
	Index []int32
	Coef  []wide.Int
	cited []citation
}

type citation struct {
	ref    vipr.Ref
	weight wide.Int
}

// Cite adds a line with a positive weight. A line that is cited twice needs Merge.
func (f *Frame) Cite(line Line, weight wide.Int) {
	f.cited = append(f.cited, citation{line.Ref, weight.Signed(line.Flipped)})
}

// Merge adds up the weights of each row.
func (f *Frame) Merge() {
	slices.SortFunc(f.cited, func(a, b citation) int { return cmp.Compare(a.ref, b.ref) })
	merged := f.cited[:0]
	for _, c := range f.cited {
		if last := len(merged) - 1; last >= 0 && merged[last].ref == c.ref {
			merged[last].weight = merged[last].weight.Add(c.weight)
		} else {
			merged = append(merged, c)
		}
	}
	f.cited = slices.DeleteFunc(merged, func(c citation) bool { return c.weight.IsZero() })
}

// Begin returns an empty frame, which Derive takes back.
func (s *Scribe) Begin() *Frame {
	last := len(s.spare) - 1
	if last < 0 {
		return &Frame{}
	}
	f := s.spare[last]
	s.spare = s.spare[:last]
	*f = Frame{f.Index[:0], f.Coef[:0], f.cited[:0]}
	return f
}

// Derive writes claim as the combination that f cites.
func (s *Scribe) Derive(claim Claim, f *Frame) Line {
	s.start(claim, vipr.Greater, "lin ")
	d, claimed := &s.draft, len(s.draft.Text)
	d.Text = wide.AppendUint(d.Text, uint64(len(f.cited)))
	for k := range f.cited {
		c := &f.cited[k]
		d.Cite(c.ref)
		d.Text = c.weight.Append(append(d.Text, ' '))
	}
	if s.latest.Frame != nil {
		s.spare = append(s.spare, s.latest.Frame)
	}
	s.latest = derivation{f, s.finish(), claimed}
	return s.latest.line
}

// Scale writes claim as line times a positive factor, with the side rounded up
// if round is set.
func (s *Scribe) Scale(claim Claim, line Line, factor rational.Rat, round bool) Line {
	rule, cited := "lin ", []citation{{line.Ref, wide.Of(1).Signed(line.Flipped)}}
	if round {
		rule = "rnd "
	}
	if s.mayTakeOver(line, factor) {
		cited = s.latest.cited
	}
	s.start(claim, vipr.Greater, rule)
	d := &s.draft
	d.Text = wide.AppendUint(d.Text, uint64(len(cited)))
	for _, c := range cited {
		d.Cite(c.ref)
		d.Text = c.weight.Rat().Mul(factor).Append(append(d.Text, ' '))
	}
	return s.finish()
}

// mayTakeOver reports that line is the latest sum, and that scaling each of its weights is
// shorter than citing it. It is then dropped, unless another step needs it.
func (s *Scribe) mayTakeOver(line Line, factor rational.Rat) bool {
	const stepOverhead = 25 // the bytes of a step beside its claim and its citations
	sum := &s.latest
	if sum.Frame == nil || sum.line != line {
		return false
	}
	s.draft.Text = factor.Append(s.draft.Text[:0])
	// The format rounds inequalities only, and a sum of equalities is none.
	return (len(s.draft.Text)-1)*(len(sum.cited)-1) < sum.claim+stepOverhead &&
		slices.ContainsFunc(sum.cited, func(c citation) bool { return !c.weight.IsZero() && !s.IsEquality(c.ref) })
}

// Times returns l as a summand for the methods of vipr.Writer.
func (l Line) Times(weight rational.Rat) vipr.Multiplier {
	if l.Flipped {
		weight = weight.Neg()
	}
	return vipr.Multiplier{Row: l.Ref, Weight: weight}
}

// Split holds the two assumptions πx ≤ k and πx ≥ k+1.
type Split struct{ Down, Up Line }

// Split assumes both sides of "the terms of at are at most its side".
func (s *Scribe) Split(at Claim) Split {
	s.start(at, vipr.Less, "asm")
	down := s.finish()
	down.Flipped = true
	at.Side = at.Side.Add(rational.Int(1))
	s.start(at, vipr.Greater, "asm")
	return Split{Down: down, Up: s.finish()}
}

// Join writes claim from lines that imply it on either side of a split.
func (s *Scribe) Join(claim Claim, split Split, down, up Line) Line {
	return s.join(claim, vipr.Greater, split, down, up)
}

// JoinUpper is Join for a claim that is read, and written, as a ≤ row.
func (s *Scribe) JoinUpper(claim Claim, split Split, down, up Line) Line {
	line := s.join(claim, vipr.Less, split, down, up)
	line.Flipped = true
	return line
}

func (s *Scribe) join(claim Claim, sense vipr.Sense, split Split, down, up Line) Line {
	s.start(claim, sense, "")
	s.draft.Unsplit(down.Ref, split.Down.Ref, up.Ref, split.Up.Ref)
	return s.finish()
}

func (s *Scribe) start(claim Claim, sense vipr.Sense, rule string) {
	claim = claim.Expanded(&s.expansion)
	s.draft.Reset()
	text := append(claim.Side.Append(append(s.draft.Text, byte(sense), ' ')), ' ')
	text = wide.AppendUint(text, uint64(len(claim.Index)))
	for k, j := range claim.Index {
		if claim.Origin != nil {
			j = claim.Origin[j]
		}
		text = wide.AppendUint(append(text, ' '), uint64(j))
		text = claim.Coef[k].Append(append(text, ' '))
	}
	s.draft.Text = append(append(text, " { "...), rule...)
}

func (s *Scribe) finish() Line { return Line{Ref: s.Emit(&s.draft)} }
