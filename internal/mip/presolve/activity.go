package presolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/model"
)

// The least and greatest activity of a row within the box show whether a side is
// redundant or cannot be met, and how far each column can move.

const (
	// A column takes a bound that does not fix it only if that is no larger than
	// largestBound, as huge bounds upset the simplex method. For a continuous column
	// it must have a denominator up to largestDenominator, and remove leastShrink of the range.
	largestBound       = 1e9
	largestDenominator = 1 << 30
	leastShrink        = 0.05
	// mostTightenings ends chains of ever smaller steps.
	mostTightenings = 30
	// nearly is the relative distance within which floats ask for an exact look.
	nearly = 1e-12
)

// activity compares the range of a row with its sides, in floats.
type activity struct {
	// For each side, the finite terms may miss it by shortfall or exceed it by slack.
	shortfall, slack [2]float64
	// open counts the infinite terms at each end of the range.
	open [2]int32
	// widest is the greatest range of a term, and blur the likely rounding error.
	widest, blur float64
}

func (r *reducer) measure(row *program.Row) activity {
	var a activity
	var reach [2]float64
	for k, j := range row.Index {
		v, box := row.Value[k], &r.box[j]
		low, high := v*box[lower], v*box[upper]
		if v < 0 {
			low, high = high, low
		}
		if low >= -math.MaxFloat64 {
			reach[lower], a.blur = reach[lower]+low, a.blur+math.Abs(low)
		} else {
			a.open[lower]++
		}
		if high <= math.MaxFloat64 {
			reach[upper], a.blur = reach[upper]+high, a.blur+math.Abs(high)
		} else {
			a.open[upper]++
		}
		if high-low > a.widest {
			a.widest = high - low
		}
	}
	for _, end := range ends {
		side := row.Sides[end].Float
		a.shortfall[end], a.slack[end] = (side-reach[end])*end.Sign(), (reach[end.Other()]-side)*end.Sign()
	}
	a.blur *= nearly
	r.work += int64(len(row.Index))
	return a
}

// limit returns the bound that a side implies for a column with the given box and coefficient.
func (a *activity) limit(end program.End, box *[2]float64, v float64) (float64, program.End) {
	at := end ^ program.EndOf(v < 0)
	anchor, open := box[at.Other()], a.open[end.Other()]
	if math.IsInf(anchor, 0) {
		anchor, open = 0, open-1
	}
	if open > 0 {
		return math.Inf(-int(at.Sign())), at
	}
	return anchor - at.Sign()*a.slack[end]/math.Abs(v), at
}

func (r *reducer) examine(i int32, row *program.Row) {
	low, high := sideOf(row, lower), sideOf(row, upper)
	if high.Finite && isTighter(low.Bound, high.Bound, lower) {
		r.refute(low, high)
		return
	}
	if len(row.Index) <= 1 {
		r.set(i, nil)
		r.takeShort(low)
		r.takeShort(high)
		return
	}
	a, before := r.measure(row), r.changes
	r.rows[i].activity = a
	if relaxed := r.withoutRedundantSides(row, a); relaxed != row {
		r.replace(i, relaxed)
		return
	}
	for _, end := range ends {
		if row.Sides[end].Finite && r.changes == before {
			r.tightenBounds(row, &a, end)
		}
	}
	if end, single := onlySide(row); single && a.open[end] == 0 && r.changes == before && r.absurdity == nil {
		r.tightenCoefficients(i, row, end, a.shortfall[end]+a.blur)
	}
}

// takeShort takes a fact with at most one term.
func (r *reducer) takeShort(f fact) {
	switch {
	case f.isAbsurd():
		r.refute(f)
	case f.Finite && len(f.index) == 1:
		r.narrow(r.asBound(f))
	}
}

func (r *reducer) withoutRedundantSides(row *program.Row, a activity) *program.Row {
	for _, end := range ends {
		if row.Sides[end].Finite && a.open[end] == 0 && a.shortfall[end] <= a.blur && r.isRedundant(row, end) {
			row = withoutSide(row, end)
		}
	}
	return row
}

func (r *reducer) isRedundant(row *program.Row, end program.End) bool {
	return !isTighter(row.Sides[end].Bound, r.extent(row.Index, row.Coef, end), end)
}

func (r *reducer) tightenBounds(row *program.Row, a *activity, end program.End) {
	open, slack := a.open[end.Other()], a.slack[end]
	forced := open == 0 && slack <= a.blur
	if forced && r.refute(sideOf(row, end)) || open > 1 || open == 0 && a.widest <= slack || row.Cut && !row.Integral {
		return
	}
	var positions []int32
	for k, j := range row.Index {
		value, at := a.limit(end, &r.box[j], row.Value[k])
		if forced || r.looksLikeProgress(j, at, value, a.blur/math.Abs(row.Value[k])) {
			positions = append(positions, int32(k))
		}
	}
	if len(positions) > 0 {
		r.implications(sideOf(row, end), positions, r.narrowIfShort)
	}
}

func (r *reducer) looksLikeProgress(j int32, end program.End, value, blur float64) bool {
	box := &r.box[j]
	gain := (value - box[end]) * end.Sign()
	if !(gain > blur) || math.Abs(value) > largestBound || r.columns[j].tightenings >= mostTightenings {
		return false
	}
	return r.isInteger(j) || r.boundsContinuous && gain >= leastShrink*min(box[upper]-box[lower], max(1, math.Abs(value)))
}

// narrowIfShort takes a bound that is short, or that leaves its column no choice.
func (r *reducer) narrowIfShort(f fact) {
	j := f.index[0]
	_, den, short := f.Value.Words()
	if short && den <= largestDenominator && r.columns[j].tightenings < mostTightenings ||
		r.bound(j, f.end.Other()).Finite && !isTighter(r.bound(j, f.end.Other()).Bound, f.Bound, f.end) {
		r.narrow(f)
	}
}

// boundContinuousColumns comes after the substitutions, which a derived bound may
// hinder once the row behind it has changed.
func (r *reducer) boundContinuousColumns() {
	r.boundsContinuous = true
	for i, row := range r.liveRows {
		if !row.Integral {
			r.enqueue(i)
		}
	}
}

// witness returns an entry of column j in a fresh row that seems to imply one of
// its bounds, or to miss it by less than spare.
func (r *reducer) witness(j int32, end program.End, spare float64) (entry, bool) {
	bound := r.box[j][end]
	for e := range r.locking(j, end) {
		if a := &r.rows[e.row].activity; !r.shapes[e.row].stale {
			if value, _ := a.limit(e.side(end), &r.box[j], e.value); (bound-value)*end.Sign() <= spare+a.blur/math.Abs(e.value) {
				return e, true
			}
		}
	}
	return entry{}, false
}

// looksImplied reports whether a bound of column j is infinite or has a witness.
func (r *reducer) looksImplied(j int32, end program.End, spare float64) bool {
	if math.IsInf(r.box[j][end], 0) {
		return true
	}
	_, found := r.witness(j, end, spare)
	return found
}

// implies reports whether the row of an entry and the other columns' bounds imply a
// bound of its column, without rounding.
func (r *reducer) implies(e entry, end program.End) bool {
	f := r.restrict(sideOf(r.rows[e.row].Row, e.side(end)), []int32{e.at})
	return f.Finite && !isTighter(r.bound(f.index[0], end).Bound, model.At(f.Value.Quo(f.coef[0].Rat())), end)
}
