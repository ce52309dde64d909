package explain

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const uniqueTask = "looking for another optimum"

// otherLinearOptimum pushes the nonbasic variables, which determine the point, off
// their bounds within the optimal face: all at once, and then each free one both ways.
func (s *searcher) otherLinearOptimum(v *vertex) ([]rational.Rat, finding) {
	pushes, n := [][]model.Term{nil}, len(v.X)
	for k, state := range v.Basis {
		terms := []model.Term{{Var: k, Coef: one}}
		if k >= n {
			terms = v.problem.Rows[k-n].Terms
		}
		switch state {
		case simplex.AtLower:
			pushes[0] = append(pushes[0], negated(terms)...)
		case simplex.AtUpper:
			pushes[0] = append(pushes[0], terms...)
		case simplex.AtZero:
			pushes = append(pushes, terms, negated(terms))
		case simplex.Basic:
		}
	}
	face := v.face()
	for k, push := range pushes {
		s.report(uniqueTask, len(pushes)-k)
		r, err := s.minimise(*face, push, v.Basis)
		if err != nil {
			return nil, undecided
		}
		if r.Status == exactlp.Unbounded {
			for j := range r.X {
				r.X[j] = v.X[j].Add(r.Ray[j])
			}
		}
		if !slices.EqualFunc(r.X, v.X, rational.Rat.Equal) {
			return r.X, somePoint
		}
	}
	return nil, noPoint
}

// otherMixedOptimum looks first for one with the same integers, and then for one
// with others. A single row asks that some integer leave its bound. An integer
// between its bounds takes two searches, with those before it fixed.
func (s *searcher) otherMixedOptimum(m *model.Model, point []rational.Rat) ([]rational.Rat, finding) {
	fixed, open := m.Clone(), m.Clone()
	var leave model.Row
	var between []int
	for j, v := range m.Vars {
		if !v.Integer {
			continue
		}
		fixed.Vars[j] = model.Var{Cost: v.Cost, Lower: model.At(point[j]), Upper: model.At(point[j])}
		switch {
		case below(point[j].Sub(one), v.Lower):
			leave.Terms = append(leave.Terms, model.Term{Var: j, Coef: one})
		case above(point[j].Add(one), v.Upper):
			leave.Terms = append(leave.Terms, model.Term{Var: j, Coef: one.Neg()})
		default:
			between = append(between, j)
		}
	}
	other, verdict := s.otherContinuousPart(fixed, point)
	if verdict != noPoint {
		return other, verdict
	}

	open.Rows = append(open.Rows, asGoodAs(m, point))
	found := func(r model.Row) bool {
		trial := *open
		r.Lower = model.At(r.Activity(point).Add(one))
		trial.Rows = append(slices.Clip(open.Rows), r)
		var f finding
		if other, f = s.findPoint(&trial, s.patient); f != noPoint {
			verdict = f
		}
		return f == somePoint
	}
	fix := func(j int) { open.Vars[j].Lower, open.Vars[j].Upper = model.At(point[j]), model.At(point[j]) }
	if s.report(uniqueTask, len(between)+1); leave.Terms != nil && found(leave) {
		return other, verdict
	}
	for _, t := range leave.Terms {
		fix(t.Var)
	}
	for k, j := range between {
		s.report(uniqueTask, len(between)-k)
		if up := []model.Term{{Var: j, Coef: one}}; found(model.Row{Terms: up}) || found(model.Row{Terms: negated(up)}) {
			break
		}
		fix(j)
	}
	return other, verdict
}

// otherContinuousPart takes a linear program of which point is an optimum.
func (s *searcher) otherContinuousPart(fixed *model.Model, point []rational.Rat) ([]rational.Rat, finding) {
	v := s.solveVertex(fixed)
	switch {
	case v == nil:
		return nil, undecided
	case !slices.EqualFunc(v.X, point, rational.Rat.Equal):
		return v.X, somePoint
	}
	return s.otherLinearOptimum(v)
}

// asGoodAs is the row that keeps the objective at least as good as at point.
func asGoodAs(m *model.Model, point []rational.Rat) (r model.Row) {
	for j, v := range m.Vars {
		if !v.Cost.IsZero() {
			r.Terms = append(r.Terms, model.Term{Var: j, Coef: v.Cost})
		}
	}
	if m.Maximize {
		r.Terms = negated(r.Terms)
	}
	r.Upper = model.At(r.Activity(point))
	return r
}
