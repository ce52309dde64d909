package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// Reliability branching (Achterberg, Koch and Martin, 2005): trust a column's
// pseudocosts once they rest on enough branchings, and until then try both of
// its sides with a few pivots. Penalties stand in where there is no history.

const (
	// reliable is the number of branchings each way that makes a history.
	reliable = 4
	// lookahead is the number of trials without a better column that ends them.
	lookahead  = 8
	mostTrials = 60
	// Strong branching may take strongShare of all work.
	strongShare = 0.35
	// trialPivots limits each side of a trial.
	trialPivots = 60
	// hungryStrong is the part of its budget that it keeps while points matter more.
	hungryStrong = 0.4
	// leastInterest is the part of its budget that strong branching keeps in any case.
	leastInterest = 0.1
	// Below renewalShare of the work, a plunge starts with trials even of reliable columns.
	renewalShare = 0.2
)

// choose returns a branching, or a verdict on the box. It returns neither if it
// has tightened the box, which then needs solving again.
func (w *worker) choose(v *visit) (*choice, *verdict) {
	candidates := w.candidates[:0]
	for _, f := range w.fractions {
		if !f.IsInside(w.box) {
			return nil, nil
		}
		candidates = append(candidates, candidate{Fraction: f})
	}
	// An implied integer follows once the others are whole.
	if isImplied := func(c candidate) bool { return w.program.Columns[c.Column].Implied }; slices.ContainsFunc(candidates, func(c candidate) bool { return !isImplied(c) }) {
		candidates = slices.DeleteFunc(candidates, isImplied)
	}
	w.candidates = candidates
	for k := range candidates {
		c := &candidates[k]
		for _, end := range ends {
			c.gain[end] = w.costs.rate(c.Column, end) * c.Distance(end)
		}
		c.score = w.score(c)
	}
	byScore := func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.Column, b.Column))
	}
	slices.SortFunc(candidates, byScore)
	w.effort.overhead += 60 * int64(len(candidates))
	if !w.options.NoPenalties {
		if closed := w.applyPenalties(v, candidates); closed != nil {
			return nil, closed
		}
		slices.SortFunc(candidates, byScore)
	}
	best := &choice{candidate: candidates[0]}
	if w.mayTry() && !w.tryCandidates(v, candidates, best) {
		return nil, nil
	}
	best.floor = best.candidate.floor()
	return best, nil
}

// mayTry keeps strong branching within its budget, which shrinks while trials show no
// gain, as on a face of equal cost.
func (w *worker) mayTry() bool {
	budget := max(0, w.plan.strongAllowance-float64(w.strong)/2) + strongShare*float64(w.Work())
	if w.appetite == hungryFactor {
		budget *= hungryStrong
	}
	return float64(w.effort.strong) < budget*min(1, max(leastInterest, 3*(1-w.dullness)))
}

// tryCandidates improves best by strong branching. It reports false if a trial
// has tightened the box instead.
func (w *worker) tryCandidates(v *visit, candidates []candidate, best *choice) bool {
	start := w.Work()
	defer func() { w.effort.strong += w.Work() - start }()
	best.score = -1
	trials, fruitless, saved := 0, 0, false
	renewing := w.fresh && float64(w.effort.strong) < renewalShare*float64(w.Work())
	for _, c := range candidates {
		known := renewing && trials < lookahead || w.costs.experience(c.Column) < reliable
		if known {
			if trials >= mostTrials || fruitless >= lookahead || trials > 0 && !w.mayTry() || w.Stopped() {
				continue
			}
			if !saved {
				w.lp.Save(&w.snapshot)
				saved = true
			}
			if !w.try(v, &c) {
				return false
			}
			trials, fruitless, c.score = trials+1, fruitless+1, w.score(&c)
		}
		if c.score > best.score {
			best.candidate, best.known, fruitless = c, known, 0
		}
	}
	return true
}

// try measures the gains of c. If one side is refuted, it puts the other into
// the box and reports false.
func (w *worker) try(v *visit, c *candidate) bool {
	q, mark := w.box.Disjoin(c.Column, c.floor()), w.box.Mark()
	for _, end := range ends {
		w.box.Apply(q.Side(end))
		conflict, value := w.box.Propagate(), math.Inf(1)
		if conflict == nil {
			status := w.solveLP(trialPivots, true)
			conflict, value = w.refuteLP(status), w.refutedValue(status)
			if conflict == nil && status == simplex.Optimal {
				w.offerIfIntegral()
			}
		}
		if c.gain[end] = 0; value > v.value {
			c.gain[end] = value - v.value
		}
		w.costs.observe(c.Column, end, c.Distance(end), c.gain[end], w.box.Mark()-mark, conflict != nil)
		const memory = 0.05
		if w.dullness -= memory * w.dullness; c.gain[end] < 100*slop(v.value) {
			w.dullness += memory
		}
		if conflict != nil {
			w.study(conflict)
			denied := w.box.Deny(w.scribe, q, end, conflict)
			w.undoTrial(mark)
			w.box.Apply(denied)
			return false
		}
		c.gain[end] = min(c.gain[end], program.Huge)
		w.undoTrial(mark)
	}
	return true
}

func (w *worker) undoTrial(mark int) {
	w.box.Backtrack(mark)
	w.lp.Restore(&w.snapshot)
}

// preferredSide picks the child to plunge into: the way that the column has
// drifted since the root, and upward if in doubt, as that tends to decide more.
func (w *worker) preferredSide(c *candidate) program.End {
	const drift, upwardBias = 0.4, 2
	if w.rootPoint != nil {
		switch moved := c.Value - w.rootPoint[c.Column]; {
		case moved > drift:
			return lower
		case moved < -drift:
			return upper
		}
	}
	return program.EndOf(upwardBias*c.gain[upper] < c.gain[lower])
}
