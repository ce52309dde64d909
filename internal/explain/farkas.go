package explain

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/lifting"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// tryRelaxation solves the linear relaxation of e from the last basis, and keeps
// the proof if it is infeasible.
func (f *filter) tryRelaxation(e extract) ([]rational.Rat, finding) {
	s, n := f.system, len(f.system.model.Vars)
	places := slices.Clone(e.vars)
	for _, i := range e.rows {
		places = append(places, n+i)
	}
	var options exactlp.Options
	if s.basis == nil {
		s.basis = make(simplex.Basis, n+len(s.model.Rows))
	} else {
		for _, place := range places {
			options.Start = append(options.Start, s.basis[place])
		}
	}
	r, err := exactlp.Solve(f.ctx, exactlp.FromModel(e.Model), options)
	if err != nil {
		return nil, undecided
	}
	for k, place := range places {
		s.basis[place] = r.Basis[k]
	}
	if r.Status != exactlp.Infeasible {
		return r.X, somePoint
	}
	f.proven = map[member]bool{}
	for k, weight := range r.Farkas {
		f.proven[member{row, e.rows[k]}] = !weight.IsZero()
	}
	for k, weight := range r.FarkasBounds {
		f.proven[member{lowerBound, e.vars[k]}] = weight.Sign() > 0
		f.proven[member{upperBound, e.vars[k]}] = weight.Sign() < 0
	}
	return nil, noPoint
}

// needsAllBounds reports whether the system, with only the bounds of its Farkas
// proof, is sure to need them all.
//
// If the proof is the only linear dependence among the members, then those that remain
// without any one bound are independent (Gleeson and Ryan, 1990). So there is a
// direction, which may be taken in integers, that keeps the two-sided rows as they
// are and gains on all else. It leads from any point of those rows to one of the rest.
func (f *filter) needsAllBounds() bool {
	e := f.system.extract()
	if !f.hasOneDependence(e.Model) {
		return false
	}
	e.Rows = slices.DeleteFunc(e.Rows, func(r model.Row) bool { return !r.Lower.Finite || !r.Upper.Finite })
	if len(e.Rows) == 0 || !e.HasIntegers() {
		return true
	}
	for j := range e.Vars {
		e.Vars[j].Lower, e.Vars[j].Upper = model.Bound{}, model.Bound{}
	}
	_, found := f.findPoint(e.Model, f.brief)
	return found == somePoint
}

// hasOneDependence takes a model with at least one. Any must cancel the columns
// without bounds, whose rank modulo a prime is never too high.
func (f *filter) hasOneDependence(e *model.Model) bool {
	rows := make([][]model.Term, len(e.Rows))
	for i, r := range e.Rows {
		unit := coprime.Content(r.Terms)
		for _, t := range r.Terms {
			if v := &e.Vars[t.Var]; !v.Lower.Finite && !v.Upper.Finite && !t.Coef.IsZero() {
				rows[i] = append(rows[i], model.Term{Var: t.Var, Coef: t.Coef.Quo(unit)})
			}
		}
	}
	factors, err := lifting.Factor(f.ctx, modular.First(), rows, len(e.Vars))
	if err != nil {
		return false
	}
	independent, _ := factors.Pivots()
	return len(independent) == len(rows)-1
}
