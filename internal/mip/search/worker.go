package search

import (
	"math"
	"math/rand/v2"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/proof"
)

// worker is what one goroutine needs to solve nodes.
type worker struct {
	*stage
	box    *domain.Domain
	lp     relaxation
	scribe *proof.Scribe
	best   *incumbent
	random *rand.Rand
	costs  pseudocosts

	searcher
	rounding
	heuristics
	effort effort
	nodes  int64

	// Storage that is reused from node to node.
	candidates, scratch []candidate
	snapshot            simplex.Snapshot
	basis               simplex.Basis
	point               []float64
	tableau             tableauRow
	exactRows           exactRows
}

// effort is deterministic work, in units near a nanosecond.
type effort struct {
	overhead, inherited int64
	strong, diving      int64
	pivots              int64 // beyond those of the worker's own LP
}

func (w *worker) work() int64 {
	return w.lp.Work() + 2*w.box.Work + w.effort.overhead - w.effort.inherited
}

func (w *worker) pivots() int64 { return w.lp.Iterations() + w.effort.pivots }

// clone returns a worker at the same box, with no work done.
func (w *worker) clone(id int) *worker {
	c := &worker{
		stage: w.stage, box: w.box.Clone(), lp: w.lp.clone(), best: w.best, costs: w.costs.clone(),
		random: rand.New(rand.NewPCG(uint64(id), 1)), rounding: w.rounding,
	}
	if w.scribe != nil {
		c.scribe = proof.NewScribe(w.scribe.Writer)
	}
	for _, j := range w.integers {
		c.lp.SetBounds(int(j), forSimplex(c.box.Box[j][lower], lower), forSimplex(c.box.Box[j][upper], upper))
	}
	c.effort = effort{inherited: c.lp.Work(), pivots: -c.lp.Iterations()}
	c.base = c.box.Mark()
	return c
}

// adopt makes best the worker's incumbent, if it is better.
func (w *worker) adopt(best *incumbent) bool {
	if !best.beats(w.best) {
		return false
	}
	w.best = best
	w.box.SetCutoff(w.ledger.cutoff(w.program, best))
	return true
}

// cutoff returns the float cost beyond which no point matters.
func (w *worker) cutoff() float64 {
	if row := w.box.Cutoff(); row != nil {
		return row.Sides[upper].Float
	}
	return math.Inf(1)
}

// slop is the distance within which two float costs near value cannot be told apart.
func slop(value float64) float64 { return 1e-9 * (1 + math.Abs(value)) }

// solveLP solves the relaxation of the box. With early set, it may end at the cutoff.
func (w *worker) solveLP(iterations int, early bool) simplex.Status {
	w.lp.follow(w.box)
	limit := w.cutoff()
	return w.lp.Solve(simplex.Limits{
		Iterations: iterations, Stop: w.stop,
		Cutoff: limit + 4*slop(limit), HasCutoff: early && !math.IsInf(limit, 0),
	})
}
