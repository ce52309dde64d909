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

// activity is the range of a row in floats.
type activity struct {
	// reach is each end without its infinite terms, which open counts.
	reach [2]float64
	open  [2]int32
	// widest is the greatest range of a term, and blur the likely rounding error.
	widest, blur float64
}

func (r *reducer) measure(row *program.Row) activity {
	var a activity
	for k, j := range row.Index {
		v, box := row.Value[k], &r.box[j]
		low, high := v*box[lower], v*box[upper]
		if v < 0 {
			low, high = high, low
		}
		if low >= -math.MaxFloat64 {
			a.reach[lower], a.blur = a.reach[lower]+low, a.blur+math.Abs(low)
		} else {
			a.open[lower]++
		}
		if high <= math.MaxFloat64 {
			a.reach[upper], a.blur = a.reach[upper]+high, a.blur+math.Abs(high)
		} else {
			a.open[upper]++
		}
		if high-low > a.widest {
			a.widest = high - low
		}
	}
	a.blur *= nearly
	r.work += int64(len(row.Index))
	return a
}

// shortfall returns by how much the activity may miss a side.
func (a *activity) shortfall(row *program.Row, end program.End) float64 {
	if a.open[end] > 0 {
		return math.Inf(1)
	}
	return (row.Sides[end].Float - a.reach[end]) * end.Sign()
}

// slack returns by how much the finite terms may exceed a side.
func (a *activity) slack(row *program.Row, end program.End) float64 {
	return (a.reach[end.Other()] - row.Sides[end].Float) * end.Sign()
}

// limit returns the bound that a side implies for the column at position k.
func (r *reducer) limit(row *program.Row, a *activity, end program.End, k int32) (float64, program.End) {
	v := row.Value[k]
	at := end ^ program.EndOf(v < 0)
	anchor, open := r.box[row.Index[k]][at.Other()], a.open[end.Other()]
	if math.IsInf(anchor, 0) {
		anchor, open = 0, open-1
	}
	if open > 0 || row.Wild {
		return math.Inf(-int(at.Sign())), at
	}
	return anchor - at.Sign()*a.slack(row, end)/math.Abs(v), at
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
	if end, single := onlySide(row); single && r.changes == before && r.absurdity == nil {
		r.tightenCoefficients(i, row, end, a.shortfall(row, end)+a.blur)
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
		if row.Sides[end].Finite && a.shortfall(row, end) <= a.blur && r.isRedundant(row, end) {
			row = withoutSide(row, end)
		}
	}
	return row
}

func (r *reducer) isRedundant(row *program.Row, end program.End) bool {
	return !isTighter(row.Sides[end].Bound, r.extent(row.Index, row.Coef, end), end)
}

func (r *reducer) tightenBounds(row *program.Row, a *activity, end program.End) {
	open, slack := a.open[end.Other()], a.slack(row, end)
	forced := open == 0 && slack <= a.blur
	if forced && r.refute(sideOf(row, end)) || open > 1 || open == 0 && a.widest <= slack || row.Cut && !row.Integral {
		return
	}
	var positions []int32
	for k, j := range row.Index {
		value, at := r.limit(row, a, end, int32(k))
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

// witness returns a side of a fresh row that seems to imply a bound of column j,
// or to miss it by less than spare, and the position of j in that row.
func (r *reducer) witness(j int32, end program.End, spare float64) (fact, int32) {
	bound := r.box[j][end]
	for e, row := range r.constraints(j) {
		if s, side := &r.rows[e.row], e.side(end); !s.stale && row.Sides[side].Finite {
			value, _ := r.limit(row, &s.activity, side, e.at)
			if (bound-value)*end.Sign() <= spare+s.activity.blur/math.Abs(e.value) {
				return sideOf(row, side), e.at
			}
		}
	}
	return fact{}, -1
}

// implies reports whether f and the other columns' bounds imply a bound of the
// column at position k, without rounding.
func (r *reducer) implies(f fact, k int32) bool {
	if !f.Finite {
		return false
	}
	end := towards(f.coef[k], f.end)
	f = r.restrict(f, []int32{k})
	return f.Finite && !isTighter(r.bound(f.index[0], end).Bound, model.At(f.Value.Quo(f.coef[0].Rat())), end)
}
