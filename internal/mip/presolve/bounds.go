package presolve

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

var unbounded = [2]float64{math.Inf(-1), math.Inf(1)}

func (r *reducer) bound(j int32, end program.End) *program.Side {
	return &r.program.Columns[j].Bounds[end]
}

// boundFact returns a bound of column j as a fact.
func (r *reducer) boundFact(j int32, end program.End) fact {
	side := r.bound(j, end)
	return fact{[]int32{j}, unitCoef, end, side.Bound, side.Step}
}

// isTighter reports whether a, as the given end of an interval, excludes more than b.
func isTighter(a, b model.Bound, end program.End) bool {
	return a.Finite && (!b.Finite || float64(a.Value.Cmp(b.Value))*end.Sign() > 0)
}

// asBound returns a fact about one column with a coefficient of 1.
func (r *reducer) asBound(f fact) fact {
	if f = r.normal(f); f.coef[0].Sign() < 0 {
		f.coef, f.end, f.Value = unitCoef, f.end.Other(), f.Value.Neg()
	}
	return f
}

// improves reports whether a bound is tighter than the column's own.
func (r *reducer) improves(f fact) bool {
	return isTighter(f.Bound, r.bound(f.index[0], f.end).Bound, f.end)
}

func (r *reducer) putBound(j int32, end program.End, side program.Side) {
	*r.bound(j, end), r.box[j][end] = side, side.Float
}

func (f *fact) asSide() program.Side {
	return program.Side{Bound: f.Bound, Float: program.Outward(f.Value, 0, f.end), Step: f.step}
}

// narrow takes a bound if it is tighter.
func (r *reducer) narrow(f fact) {
	if !r.improves(f) {
		return
	}
	j := f.index[0]
	r.putBound(j, f.end, f.asSide())
	r.changes++
	c := &r.columns[j]
	if c.tightenings++; !c.moved {
		c.moved, r.moved = true, append(r.moved, j)
	}
	r.compareBounds(j)
}

// decree narrows column j without a proof, to a bound that some optimum obeys.
func (r *reducer) decree(j int32, end program.End, value rational.Rat) {
	r.narrow(fact{index: []int32{j}, coef: unitCoef, end: end, Bound: model.At(value)})
}

// compareBounds removes column j if its bounds meet.
func (r *reducer) compareBounds(j int32) {
	low, high := r.bound(j, lower), r.bound(j, upper)
	if !low.Finite || !high.Finite {
		return
	}
	switch order := low.Value.Cmp(high.Value); {
	case order > 0:
		r.refute(r.boundFact(j, lower))
	case order == 0 && !r.isGone(j):
		r.retire(j, program.EndOf(r.columns[j].cost.Sign() < 0))
	}
}

// refute ends the presolve if the sum of the facts cannot hold within the box.
func (r *reducer) refute(facts ...fact) bool {
	f := r.contradiction(facts...)
	if f.isAbsurd() && r.absurdity == nil {
		r.absurdity = &f
	}
	return f.isAbsurd()
}

func (r *reducer) contradiction(facts ...fact) fact {
	parts := make([]part, len(facts))
	for k, f := range facts {
		parts[k] = part{f, one}
	}
	return r.infer(nil, nil, lower, parts...)
}

// supposition holds bounds that are true in one branch only.
type supposition struct {
	*reducer
	saved []savedBound
}

type savedBound struct {
	column int32
	end    program.End
	side   program.Side
}

// suppose takes a bound until retract, if it is tighter.
func (s *supposition) suppose(f fact) {
	if j := f.index[0]; s.improves(f) {
		s.saved = append(s.saved, savedBound{j, f.end, *s.bound(j, f.end)})
		s.putBound(j, f.end, f.asSide())
	}
}

func (s *supposition) retract() {
	for _, old := range slices.Backward(s.saved) {
		s.putBound(old.column, old.end, old.side)
	}
	s.saved = s.saved[:0]
}
