// Package lattice decides small integer programs on which branching on single
// variables is hopeless: equalities or thin ranges over wide integer variables.
//
// The relaxation of such a program is long along every axis but thin along some
// integer direction. Basis reduction finds those directions (Aardal, Hurkens and
// Lenstra, 2000), and a branch and bound over them ends in a few nodes. A branch
// on any integer row is an ordinary split, so the proof is plain VIPR.
//
// All arithmetic is exact, and the work is counted, not timed, so the outcome is
// the same on every machine.
package lattice

import (
	"context"
	"errors"

	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Budget limits a search.
type Budget struct {
	Work  int64 // a unit is a nanosecond or two
	Nodes int64 // 0 for no limit
}

// DefaultWork makes a failure cost a few tenths of a second.
const DefaultWork = 200_000_000

// Status says how a search ended.
type Status int

// GaveUp is the only status that proves nothing.
const (
	GaveUp Status = iota
	Optimal
	Infeasible
	Unbounded
)

// Result is the outcome of Solve.
type Result struct {
	Status Status
	// Point is the best feasible point found, or nil.
	Point []rational.Rat
	// Ray, if Unbounded, improves the objective, and Point plus any whole
	// multiple of it is feasible.
	Ray []rational.Rat
	// Proof is the row that bounds the objective by that of Point if Optimal, and
	// an absurdity if Infeasible. Without a writer it is vipr.NoRef.
	Proof vipr.Ref
	Nodes int64
}

// Solve tries to decide m, which may be any valid model, within the budget. It
// writes to w, which may be nil, only if the status is Optimal or Infeasible. The
// end of ctx makes it give up.
func Solve(ctx context.Context, m *model.Model, budget Budget, w *vipr.Writer) Result {
	result := Result{Proof: vipr.NoRef}
	constraints := constraintsOf(m)
	// The test of the equalities may not starve the search.
	work := &meter{ctx: ctx, left: budget.Work / 4}
	if clash := findClash(m, constraints, work); clash != nil {
		if result.Status = Infeasible; w != nil {
			result.Proof = clash.write(m, constraints, w)
		}
		return result
	}
	if !searchable(m) {
		return result
	}
	work.left += budget.Work - budget.Work/4
	s := newSearch(m, constraints, work)
	s.mostNodes = budget.Nodes
	err := s.run()
	result.Point, result.Nodes = s.point, s.nodes
	switch {
	case err != nil:
		return result
	case s.point == nil:
		result.Status = Infeasible
	case s.ray != nil:
		result.Status, result.Ray = Unbounded, s.ray
		return result
	default:
		result.Status = Optimal
	}
	if w != nil {
		result.Proof = s.prove(w)
	}
	return result
}

// constraintsOf returns the bounds of each variable as a row, then the model's rows.
func constraintsOf(m *model.Model) []model.Row {
	rows := make([]model.Row, 0, len(m.Vars)+len(m.Rows))
	for j, v := range m.Vars {
		rows = append(rows, model.Row{Terms: []model.Term{{Var: j, Coef: rational.Int(1)}}, Lower: v.Lower, Upper: v.Upper})
	}
	return append(rows, m.Rows...)
}

// givenSide returns the certificate's row for the side of constraint i that a
// multiplier of this sign leans on.
func givenSide(w *vipr.Writer, m *model.Model, i, sign int) vipr.Ref {
	switch n := len(m.Vars); {
	case i < n && sign > 0:
		return w.VarLower(i)
	case i < n:
		return w.VarUpper(i)
	case sign > 0:
		return w.RowLower(i - n)
	default:
		return w.RowUpper(i - n)
	}
}

// sparse returns the nonzero entries of a vector.
func sparse(values []rational.Rat) []model.Term {
	var terms []model.Term
	for j, x := range values {
		if !x.IsZero() {
			terms = append(terms, model.Term{Var: j, Coef: x})
		}
	}
	return terms
}

var errSpent = errors.New("the budget is spent")

// meter counts work against a budget.
type meter struct {
	ctx  context.Context
	left int64
}

func (m *meter) spend(work int64) error {
	if m.left -= work; m.left < 0 {
		return errSpent
	}
	return m.ctx.Err()
}

// productCost estimates a multiplication or division of numbers of this many bits.
func productCost(bits int) int64 {
	words := int64(bits/64 + 1)
	return 30 + 4*words + words*words/2
}

// ratCost estimates an addition and a multiplication that involve x.
func ratCost(x rational.Rat) int64 {
	if _, _, short := x.Words(); short {
		return 40
	}
	return 20 * productCost(x.Num().BitLen()+x.Denom().BitLen())
}
