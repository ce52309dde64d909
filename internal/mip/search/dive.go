package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// A dive rounds one column at a time and solves again, until the point is
// integral. It needs no proof, as it concludes nothing.

const (
	// Dives may take diveShare of the work, or hungryShare while there is no incumbent.
	diveShare   = 0.04
	hungryShare = 0.25
	// shortestDive is the work that any dive may take.
	shortestDive = 3e6
)

// heuristics is what a worker remembers between its searches for points.
type heuristics struct {
	dives   int
	offered map[uint64]bool // the integer parts that have been tried, by hash
	// guide is a recent optimum of the relaxation, for a neighbourhood to centre on.
	guide    []float64
	guideDue int64
}

// A diveRule returns the end of a column to set, and a price: the cheapest goes first.
type diveRule func(w *worker, c *candidate) (program.End, float64)

var diveRules = []diveRule{byLocks, byPseudocosts, byLength, byFraction, byIncumbent}

func nearerEnd(c *candidate) program.End { return program.EndOf(c.distance(upper) < 0.5) }

// byFraction rounds the column that is nearest to an integer.
func byFraction(_ *worker, c *candidate) (program.End, float64) {
	end := nearerEnd(c)
	return end, c.distance(end)
}

// byLocks rounds the way that can break the fewest rows. A column that can break
// none is left for last, and then goes the hard way, as the easy one stays open.
func byLocks(w *worker, c *candidate) (program.End, float64) {
	locks := w.locks[c.column]
	end := nearerEnd(c)
	if locks[lower] != locks[upper] {
		end = program.EndOf(locks[upper] < locks[lower])
	}
	if locks[end] == 0 {
		const last = 1e6
		return nearerEnd(c), last + c.distance(nearerEnd(c))
	}
	return end, float64(locks[end]) + c.distance(end)
}

// byPseudocosts rounds the column whose other side would cost the most by comparison.
func byPseudocosts(w *worker, c *candidate) (program.End, float64) {
	const decided = 0.3
	for _, end := range ends {
		c.gain[end] = w.costs.rate(c.column, end) * c.distance(end)
	}
	end := nearerEnd(c)
	if c.distance(end) > decided {
		end = w.preferredSide(c)
	}
	scale := w.costs.average()/10 + 1e-9
	price := (scale + c.gain[end]) / (scale + c.gain[end.Other()])
	if end == upper {
		price *= 4
	}
	return end, price
}

// byLength raises the column that is nearest to its next integer, which in
// covering and partitioning rows decides the most.
func byLength(w *worker, c *candidate) (program.End, float64) {
	locks := w.locks[c.column]
	return lower, c.distance(lower) / math.Sqrt(float64(1+locks[lower]+locks[upper]))
}

// byIncumbent rounds towards the incumbent.
func byIncumbent(w *worker, c *candidate) (program.End, float64) {
	if w.best == nil {
		end := program.EndOf(w.random.Float64() > c.distance(upper))
		return end, c.distance(end) + w.random.Float64()/4
	}
	end := program.EndOf(w.program.Value(c.column, w.best.point).Float64() < c.value)
	return end, c.distance(end)
}

func (w *worker) diveAtRoot(from, to int) {
	for _, rule := range diveRules[from:to] {
		if w.best == nil || w.effort.diving < shortestDive+w.work()/3 {
			w.dive(rule, shortestDive+w.work()/2)
		}
	}
}

// lookForPoints runs the heuristics that are due at a node, and reports whether
// the incumbent has changed.
func (w *worker) lookForPoints(v *visit) bool {
	before, share := w.best, diveShare
	if before == nil {
		share = hungryShare
	}
	w.roundFreely(w.candidates)
	if w.fresh && w.nodes >= w.guideDue {
		w.guide, w.guideDue = append(w.guide[:0], w.lp.Values()[:len(w.program.Columns)]...), w.nodes+20
	}
	if v.from != nil && w.fresh && float64(w.effort.diving) < share*float64(w.work()) {
		w.dives++
		w.dive(diveRules[w.dives%len(diveRules)], shortestDive+w.work()/10)
	}
	return w.best != before
}

// roundFreely offers the relaxation's point if each candidate can be rounded a
// way that breaks no row.
func (w *worker) roundFreely(candidates []candidate) {
	for _, c := range candidates {
		if locks := w.locks[c.column]; locks[lower] > 0 && locks[upper] > 0 {
			return
		}
	}
	w.point = append(w.point[:0], w.lp.Values()[:len(w.program.Columns)]...)
	for _, c := range candidates {
		w.point[c.column] = c.rounded(program.EndOf(w.locks[c.column][upper] == 0))
	}
	w.effort.overhead += 2 * int64(len(w.point))
	w.offer(w.point)
}

// dive leaves the box and the relaxation as they were.
func (w *worker) dive(rule diveRule, allowance int64) {
	start, mark, proving := w.work(), w.box.Mark(), w.box.Proving
	w.lp.follow(w.box)
	w.lp.Save(&w.snapshot)
	w.box.Proving = false
	defer func() {
		w.undoTrial(mark)
		w.box.Proving = proving
		w.effort.diving += w.work() - start
	}()
	for steps := 0; w.work()-start < allowance && steps < 4*len(w.integers)+100 && !w.stopped(); steps++ {
		if w.scratch = w.fractional(w.scratch); len(w.scratch) == 0 {
			w.offer(w.lp.Values())
			return
		}
		best, bestEnd, least := w.scratch[0], lower, math.Inf(1)
		for k := range w.scratch {
			if end, price := rule(w, &w.scratch[k]); price < least {
				best, bestEnd, least = w.scratch[k], end, price
			}
		}
		w.effort.overhead += 20 * int64(len(w.scratch))
		if !w.descend(&best, bestEnd) && !w.descend(&best, bestEnd.Other()) {
			return
		}
	}
}

// descend sets one end of a column, or leaves the box as it is if that looks hopeless.
func (w *worker) descend(c *candidate, end program.End) bool {
	mark := w.box.Mark()
	w.box.Apply(domain.Guess(c.column, end, c.rounded(end)))
	if w.box.Propagate() == nil && w.solveLP(0, true) == simplex.Optimal && w.lp.Objective() <= w.cutoff() {
		return true
	}
	w.box.Backtrack(mark)
	return false
}
