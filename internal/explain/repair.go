package explain

import (
	"slices"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Repair is a change of sides that gives an infeasible model a point. Bounds and
// integrality stay as they are.
type Repair struct {
	Changes []Change
	// Total is the sum of the sizes of the changes. Least means that no repair has less.
	Total rational.Rat
	Least bool
	Point []rational.Rat
}

// Change moves one side of a row, or both sides of an equality.
type Change struct {
	Row      int
	From, To rational.Rat
}

// Side is "lower", "upper" or "both".
func (c Change) Side(m *model.Model) string {
	switch {
	case m.Rows[c.Row].IsEquality():
		return "both"
	case c.To.Cmp(c.From) < 0:
		return "lower"
	}
	return "upper"
}

// repair lets each side give way at a cost of one for each unit. It returns nil if
// a limit came before any point, or if the bounds alone conflict.
func (s *searcher) repair(m *model.Model) *Repair {
	s.report("finding the least change", 1)
	elastic := &model.Model{Vars: slices.Clone(m.Vars)}
	for j := range elastic.Vars {
		elastic.Vars[j].Cost = rational.Rat{}
	}
	add := func(terms []model.Term, lower, upper model.Bound) {
		terms = slices.Clone(terms)
		for k, side := range []model.Bound{lower, upper} {
			if side.Finite {
				terms = append(terms, model.Term{Var: len(elastic.Vars), Coef: rational.Int(int64(1 - 2*k))})
				elastic.Vars = append(elastic.Vars, model.Var{Cost: one, Lower: model.At(rational.Rat{})})
			}
		}
		elastic.Rows = append(elastic.Rows, model.Row{Terms: terms, Lower: lower, Upper: upper})
	}
	for _, r := range m.Rows {
		if crossed(r) {
			add(r.Terms, r.Lower, model.Bound{})
			r.Lower = model.Bound{}
		}
		add(r.Terms, r.Lower, r.Upper)
	}
	found := s.solve(elastic, s.brief, false)
	if found.Values == nil {
		return nil
	}
	repair := &Repair{Point: fromBig(found.Values[:len(m.Vars)]), Least: found.Status == exactcut.Optimal}
	for i := range m.Rows {
		r := &m.Rows[i]
		activity := r.Activity(repair.Point)
		if below(activity, r.Lower) {
			repair.add(Change{i, r.Lower.Value, activity})
		}
		if above(activity, r.Upper) {
			repair.add(Change{i, r.Upper.Value, activity})
		}
	}
	return repair
}

func (r *Repair) add(c Change) {
	r.Changes, r.Total = append(r.Changes, c), r.Total.Add(c.To.Sub(c.From).Abs())
}
