package simplex

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/lu"
	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// A list of infeasible positions that is longer than longList, and has been
// scanned idleScans times since it was made, is cut to about a share of its length.
const (
	longList   = 256
	idleScans  = 4
	shortShare = 16
)

// noteValue lists position p if its value is out of bounds.
func (lp *LP) noteValue(p int32) {
	if lp.basics[p].Outside(lp.primalTolerance) && !lp.listed[p] {
		lp.listed[p] = true
		lp.infeasible = append(lp.infeasible, p)
	}
}

// noteValues is noteValue for many positions.
func (lp *LP) noteValues(positions []int32) {
	if vector.Speedup*len(positions) > 2*lp.m {
		lp.listInfeasible()
		return
	}
	for _, p := range positions {
		lp.noteValue(p)
	}
	lp.work += int64(2 * len(positions))
}

func (lp *LP) listInfeasible() {
	lp.infeasible = vector.Outside(lp.basics, lp.primalTolerance, lp.listed, lp.infeasible[:lp.m+vector.Width])
	lp.unlisted, lp.scans = 0, 0
	lp.work += int64(lp.m / 4)
}

// violation returns the distance of b from its bounds.
func violation(b *basic) float64 {
	// Floats of which at most one is positive order as their bits do.
	below, above := int64(math.Float64bits(b.Lower-b.Value)), int64(math.Float64bits(b.Value-b.Upper))
	return math.Float64frombits(uint64(max(below, above, 0)))
}

func steepness(b *basic) float64 { return violation(b) * violation(b) / b.Weight }

// chooseLeaving returns the position with the steepest edge, or −1 if all are feasible.
func (lp *LP) chooseLeaving() int {
	if lp.scans++; len(lp.infeasible) > longList && lp.scans > idleScans {
		lp.shortenList()
	}
	best, score := lp.scanList()
	if score < lp.unlisted {
		lp.listInfeasible()
		best, _ = lp.scanList()
	}
	return best
}

// scanList returns the steepest listed position, and drops the feasible ones.
func (lp *LP) scanList() (best int, bestScore float64) {
	best, kept := -1, 0
	list, basics, listed, tolerance := lp.infeasible, lp.basics, lp.listed, lp.primalTolerance
	for _, p := range list {
		b := &basics[p]
		distance := violation(b)
		violates := distance > tolerance
		list[kept], listed[p] = p, violates
		kept += lu.Bit(violates)
		if square := distance * distance; square > bestScore*b.Weight && violates {
			best, bestScore = int(p), square/b.Weight
		}
	}
	lp.work += int64(3 * len(list))
	lp.infeasible = list[:kept]
	if best < 0 && kept > 0 {
		return int(list[0]), 0
	}
	return best, bestScore
}

// shortenList keeps only the steepest positions listed. A position's steepness
// changes only when a pivot touches it, which lists it again, so the choice stays
// exact while some listed position is as steep as any that was dropped. Without
// this, a pivot that touches three rows of a huge LP would scan them all.
func (lp *LP) shortenList() {
	var sample [4 * shortShare]float64
	for k := range sample {
		sample[k] = steepness(&lp.basics[lp.infeasible[k*len(lp.infeasible)/len(sample)]])
	}
	slices.Sort(sample[:])
	floor := max(sample[len(sample)-len(sample)/shortShare], lp.unlisted, math.SmallestNonzeroFloat64)
	if !finite(floor) {
		return
	}
	kept, ties := lp.infeasible[:0], longList/2
	for _, p := range lp.infeasible {
		score := steepness(&lp.basics[p])
		ties -= lu.Bit(score == floor)
		if lp.listed[p] = score > floor || score == floor && ties >= 0; lp.listed[p] {
			kept = append(kept, p)
		}
	}
	lp.work += int64(5*len(lp.infeasible) + 20*len(sample))
	lp.infeasible, lp.unlisted, lp.scans = kept, floor, 0
}
