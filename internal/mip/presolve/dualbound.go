package presolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// If the cost does not object to lowering a column, it need never exceed the value
// at which all the sides that do object hold whatever the other columns are. That
// bound does not follow from the rows, so no certificate can state it.

func (r *reducer) tightenByLocks() {
	allowed := r.allow(20)
	for j := range r.liveColumns {
		for _, end := range ends {
			if !r.isGone(j) && !r.isBinary(j) && allowed() && r.costAllows(j, end) && r.looksSated(j, end) {
				r.sate(j, end)
			}
		}
	}
}

// sating returns the float value of the column of e from which the side that locks
// it towards end is redundant.
func (r *reducer) sating(j int32, e entry, end program.End) float64 {
	s, side := &r.rows[e.row], e.side(end)
	anchor, open := r.box[j][end], s.activity.open[side]
	if math.IsInf(anchor, 0) {
		anchor, open = 0, open-1
	}
	if open > 0 || s.Wild {
		return math.Inf(int(end.Sign()))
	}
	return anchor + side.Sign()*s.activity.shortfall[side]/e.value
}

func (r *reducer) looksSated(j int32, end program.End) bool {
	far := r.box[j][end.Other()]
	least := leastShrink * min(r.box[j][upper]-r.box[j][lower], max(1, math.Abs(far)))
	if math.IsInf(far, 0) {
		far, least = largestBound*end.Sign(), 0
	} else if r.isInteger(j) {
		least = 1
	}
	for e := range r.locking(j, end) {
		if !((far-r.sating(j, e, end))*end.Sign() >= least) {
			return false
		}
	}
	return r.columns[j].tightenings < mostTightenings
}

func (r *reducer) sate(j int32, end program.End) {
	needed := r.interval(j)
	for e := range r.locking(j, end) {
		row, side := r.rows[e.row].Row, e.side(end)
		before, after := r.extent(row.Index[:e.at], row.Coef[:e.at], side), r.extent(row.Index[e.at+1:], row.Coef[e.at+1:], side)
		if !before.Finite || !after.Finite {
			return
		}
		needed.obey(sidesOf(withoutSide(row, side.Other())), before.Value.Add(after.Value), row.Coef[e.at])
	}
	if _, den, short := needed.bounds[end].Value.Words(); needed.bounds[end].Finite && short && den <= largestDenominator {
		r.decree(j, end.Other(), needed.bounds[end].Value)
	}
}
