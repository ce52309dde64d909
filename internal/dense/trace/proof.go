package trace

import (
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/rational"
	"github.com/exactcut/exactcut/tableau"
)

// Every tableau row is an identity in the user's variables, and every nonbasic
// variable t has a row of the certificate that says t ≥ 0. So whatever follows
// from a tableau row and t ≥ 0 is one combination of those rows.

// Writer is what a Prover needs of a [vipr.Writer]. Another can place the proof of a
// part of a model in the certificate of the whole.
type Writer interface {
	VarLower(j int) vipr.Ref
	VarUpper(j int) vipr.Ref
	RowLower(i int) vipr.Ref
	RowUpper(i int) vipr.Ref
	Assume(vipr.Row) vipr.Ref
	Combine(vipr.Row, []vipr.Multiplier) vipr.Ref
	Round(vipr.Row, []vipr.Multiplier) vipr.Ref
	Unsplit(row vipr.Row, first, firstAssumption, second, secondAssumption vipr.Ref) vipr.Ref
	Bound(rational.Rat, []vipr.Multiplier) vipr.Ref
}

// Prover writes the proof of an exact run with sound slacks.
type Prover struct {
	// Conclusion is the row that proves infeasibility or the last bound.
	Conclusion vipr.Ref

	out Writer
	translator
	derived map[signed]vipr.Ref // cuts, and sides that had to be rounded
	cap     vipr.Ref            // the last bound on z
	refuted bool
}

// signed is the statement v ≥ 0, or v ≤ 0 of a fixed variable.
type signed struct {
	v        *tableau.Variable
	negative bool
}

// NewProver returns a prover that writes to out.
func NewProver(out Writer) *Prover {
	return &Prover{out: out, Conclusion: vipr.NoRef, derived: map[signed]vipr.Ref{}}
}

var one = rational.Int(1)

// Observe takes in a step.
func (p *Prover) Observe(s *cuts.Step) {
	p.follow(s)
	t := s.Tableau
	switch {
	case s.Event == cuts.Added:
		p.derived[signed{v: t.Basic(s.Row)}] = p.cut(s)
	case s.Event == cuts.Dropping:
		delete(p.derived, signed{v: t.Basic(s.Row)})
	case s.Event == cuts.Ended && s.Status == cuts.Infeasible:
		p.Conclusion, p.refuted = p.refute(t), true
	case s.Event == cuts.Ended && s.Bounding && !p.refuted:
		p.Conclusion = p.bound(t)
	}
}

// nonnegative returns a ≥ 0.
func nonnegative(a standard.Affine) vipr.Row {
	return vipr.Row{Sense: vipr.Greater, Terms: a.Terms, Side: a.Constant.Neg()}
}

// times returns the summand weight·v ≥ 0.
func (p *Prover) times(t *tableau.Tableau, weight rational.Rat, v *tableau.Variable) vipr.Multiplier {
	key := signed{v, weight.Sign() < 0}
	if ref, ok := p.derived[key]; ok {
		return vipr.Multiplier{Row: ref, Weight: weight.Abs()}
	}
	variable, m := &t.Form().Vars[v.ID], t.Form().Model
	limit := variable.Limit
	if limit.IsCap {
		return vipr.Multiplier{Row: p.cap, Weight: weight}
	}
	var ref vipr.Ref
	var side rational.Rat
	switch lower := weight.Sign() == limit.Scale.Sign(); {
	case limit.IsRow && lower:
		ref, side = p.out.RowLower(limit.Index), m.Rows[limit.Index].Lower.Value
	case limit.IsRow:
		ref, side = p.out.RowUpper(limit.Index), m.Rows[limit.Index].Upper.Value
	case lower:
		ref, side = p.out.VarLower(limit.Index), m.Vars[limit.Index].Lower.Value
	default:
		ref, side = p.out.VarUpper(limit.Index), m.Vars[limit.Index].Upper.Value
	}
	if side.Mul(limit.Scale).Neg().Equal(variable.Value.Constant) {
		return vipr.Multiplier{Row: ref, Weight: weight.Mul(limit.Scale)}
	}
	sign := rational.Int(int64(weight.Sign()))
	p.derived[key] = p.out.Round(nonnegative(standard.Affine{}.Plus(sign, variable.Value)),
		[]vipr.Multiplier{{Row: ref, Weight: sign.Mul(limit.Scale)}})
	return p.times(t, weight, v)
}

// overColumns returns the summands weight(j)·t ≥ 0 of the nonbasic variables.
func (p *Prover) overColumns(t *tableau.Tableau, weight func(col int) rational.Rat) []vipr.Multiplier {
	_, cols := t.Size()
	var sum []vipr.Multiplier
	for j := 1; j < cols; j++ {
		if w := weight(j); !w.IsZero() {
			sum = append(sum, p.times(t, w, t.Nonbasic(j)))
		}
	}
	return sum
}

// cut proves a cut by the split behind the strengthened cut, which implies the
// cuts of the other families.
func (p *Prover) cut(s *cuts.Step) vipr.Ref {
	t := s.Tableau
	split, rest := p.split(s)
	f0, floor := rest[0].Frac(), rest[0].Floor().Sub(split.Constant)
	claim, violation := nonnegative(p.slacks[t.Basic(s.Row)]), t.At(s.Row, 0).Neg()
	branch := func(sense vipr.Sense, side, gap rational.Rat) (proof, assumption vipr.Ref) {
		assumption = p.out.Assume(vipr.Row{Sense: sense, Terms: split.Terms, Side: side})
		weight := violation.Quo(gap)
		sum := p.overColumns(t, func(j int) rational.Rat { return weight.Mul(rest[j]).Sub(t.At(s.Row, j)) })
		return p.out.Combine(claim, append(sum, vipr.Multiplier{Row: assumption, Weight: weight})), assumption
	}
	down, atMost := branch(vipr.Less, floor, f0.Neg())
	up, atLeast := branch(vipr.Greater, floor.Add(one), one.Sub(f0))
	return p.out.Unsplit(claim, down, atMost, up, atLeast)
}

// split moves the nearer integer part of each entry of the source row to its left
// side. It returns that side, an integer, and what is left of the row.
func (p *Prover) split(s *cuts.Step) (left standard.Affine, rest []rational.Rat) {
	t := s.Tableau
	for _, part := range s.Recipe.Source {
		left = left.Plus(rational.Int(part.Times), p.value(t, t.Basic(part.Row)))
	}
	rest = sourceRow(s)
	f0 := rest[0].Frac()
	for j := 1; j < len(rest); j++ {
		if !s.Recipe.Integer[j] {
			continue
		}
		whole := rest[j].Floor()
		if rest[j].Sub(whole).Cmp(f0) > 0 {
			whole = whole.Add(one)
		}
		left, rest[j] = left.Plus(whole, p.value(t, t.Nonbasic(j))), rest[j].Sub(whole)
	}
	return left, rest
}

// refute reads x + Σ a·t = a0, where no term can have the sign of a0.
func (p *Prover) refute(t *tableau.Tableau) vipr.Ref {
	row := t.InfeasibleRow()
	sign := rational.Int(int64(-t.At(row, 0).Sign()))
	sum := p.overColumns(t, func(j int) rational.Rat { return sign.Mul(t.At(row, j)) })
	return p.out.Combine(vipr.Absurdity(), append(sum, p.times(t, sign, t.Basic(row))))
}

// bound reads z = a0 - Σ d·t, and rounds a0 down if z is an integer.
func (p *Prover) bound(t *tableau.Tableau) vipr.Ref {
	z, value, derive := &t.Form().Vars[0], t.At(0, 0), p.out.Combine
	if z.Integer && !value.IsInt() {
		value, derive = value.Floor(), p.out.Round
	}
	p.cap = derive(nonnegative(standard.Affine{Constant: value}.Plus(one.Neg(), z.Value)),
		p.overColumns(t, func(j int) rational.Rat { return t.At(0, j) }))
	return p.out.Bound(t.Form().Objective(value), []vipr.Multiplier{{Row: p.cap, Weight: z.Limit.Scale.Abs().Inv()}})
}
