package presolve

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// The least and greatest activity of a row within the box show whether a side is
// redundant or cannot be met, and how far each column can move.

const (
	// A continuous column takes a new bound only if that is no larger than
	// largestBound, as huge bounds upset the simplex method, has a denominator up
	// to largestDenominator, and removes leastShrink of its range.
	largestBound       = 1e9
	largestDenominator = 1 << 30
	leastShrink        = 0.05
)

// extreme is one end of a row's activity, without its infinite terms.
type extreme struct {
	value    rational.Rat
	infinite int
	last     int // the position of an infinite term
}

func (r *reducer) activity(row *program.Row, end program.End) extreme {
	var e extreme
	var sum wide.Sum
	for k, j := range row.Index {
		if bound := r.box.Exact(j, towards(row.Coef[k], end)); bound.Finite {
			sum.Add(row.Coef[k], bound.Value)
		} else {
			e.infinite, e.last = e.infinite+1, k
		}
	}
	e.value = sum.Value()
	return e
}

// towards returns the bound of a column at which its term reaches the given end.
func towards(coef wide.Int, end program.End) program.End {
	if coef.Sign() < 0 {
		return end.Other()
	}
	return end
}

func (r *reducer) examine(i int) {
	if r.stripFixed(i); r.rows[i] == nil {
		return
	}
	row := r.rows[i]
	r.examined[i] = r.clock
	if low, high := row.Sides[lower], row.Sides[upper]; low.Finite && high.Finite && low.Value.Cmp(high.Value) > 0 {
		r.conflict = domain.Violated(row, lower, upper)
		return
	}
	reach := [2]extreme{r.activity(row, lower), r.activity(row, upper)}
	for _, end := range ends {
		side := row.Sides[end]
		if !side.Finite {
			continue
		}
		shortfall := program.Oriented(side.Value.Sub(reach[end].value), end)
		if reach[end].infinite == 0 && shortfall.Sign() <= 0 {
			relaxed := *row
			relaxed.DropSide(end)
			r.set(i, &relaxed)
			return
		}
		before := r.clock
		if r.tightenBounds(row, end, reach[end.Other()]); r.clock != before || r.conflict != nil {
			return
		}
		if reach[end].infinite == 0 && !row.Sides[end.Other()].Finite {
			r.tightenCoefficients(i, end, shortfall)
		}
	}
}

// stripFixed moves the fixed columns of row i to its sides.
func (r *reducer) stripFixed(i int) {
	if slices.ContainsFunc(r.rows[i].Index, func(j int32) bool { return r.gone[j] }) {
		r.project(i)
	}
}

// project replaces the removed columns of row i by their bounds.
func (r *reducer) project(i int) {
	row := r.rows[i]
	staying := 0
	for _, j := range row.Index {
		if !r.gone[j] {
			staying++
		}
	}
	d := draft{cut: row.Cut, index: make([]int32, 0, staying), coef: make([]wide.Int, 0, staying)}
	leaving := program.Row{Index: make([]int32, 0, len(row.Index)-staying), Coef: make([]wide.Int, 0, len(row.Index)-staying)}
	for k, j := range row.Index {
		if r.gone[j] {
			leaving.Index, leaving.Coef = append(leaving.Index, j), append(leaving.Coef, row.Coef[k])
		} else {
			d.index, d.coef = append(d.index, j), append(d.coef, row.Coef[k])
		}
	}
	for _, end := range ends {
		if help := r.activity(&leaving, end.Other()); row.Sides[end].Finite && help.infinite == 0 {
			d.sides[end] = draftSide{finite: true, value: row.Sides[end].Value.Sub(help.value), parts: []program.Part{sideOf(row, end, wide.Of(1))}}
		}
	}
	r.replace(i, d)
}

// tightenBounds uses one side, where best is the activity that favours it most.
func (r *reducer) tightenBounds(row *program.Row, end program.End, best extreme) {
	slack := program.Oriented(best.value.Sub(row.Sides[end].Value), end)
	if best.infinite == 0 && slack.Sign() < 0 {
		r.conflict = domain.Violated(row, end)
		return
	}
	if best.infinite > 1 || row.Cut && !row.Integral && len(row.Index) > 1 {
		return
	}
	pass := r.box.Tightener(row, end)
	floatSlack := math.Ldexp(slack.Float64(), -row.Shift)
	var moved []int32
	for k, j := range row.Index {
		if best.infinite == 1 && k != best.last {
			continue
		}
		box := r.box.Box[j]
		if best.infinite == 0 && len(row.Index) > 1 && math.Abs(row.Value[k])*(box[upper]-box[lower]) < floatSlack {
			continue
		}
		target := towards(row.Coef[k], end)
		anchor := r.box.Exact(j, target.Other()).Value // 0 if it is the infinite one
		value := anchor.Sub(program.Oriented(slack.Quo(row.Coef[k].Abs().Rat()), target))
		if r.program.Columns[j].Integer {
			value = program.Inward(value, target)
		}
		if r.isProgress(j, target, value, len(row.Index) == 1 || slack.IsZero()) {
			pass.Tighten(j, target, value)
			moved = append(moved, j)
		}
	}
	for _, j := range moved {
		r.settle(j)
	}
}

// isProgress reports whether value is a bound worth having. A forced one is
// worth any gain, because its row then becomes redundant.
func (r *reducer) isProgress(j int32, end program.End, value rational.Rat, forced bool) bool {
	old := r.box.Exact(j, end)
	if old.Finite && program.Oriented(value.Sub(old.Value), end).Sign() <= 0 {
		return false
	}
	if forced {
		return true
	}
	f, box := value.Float64(), r.box.Box[j]
	if _, den, short := value.Words(); !short || den > largestDenominator || math.Abs(f) > largestBound {
		return false
	}
	width := min(box[upper]-box[lower], max(1, math.Abs(f)))
	return r.program.Columns[j].Integer || math.Abs(f-box[end]) >= leastShrink*width
}
