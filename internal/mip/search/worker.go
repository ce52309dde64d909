package search

import (
	"context"
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/heuristic"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
	"github.com/exactcut/exactcut/internal/mip/symmetry"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// worker is what one goroutine needs to solve nodes.
type worker struct {
	*stage
	ctx    context.Context // the solver's, or that of an errand or of the shifts
	pace   *pace           // of the task at hand, if others may ask
	box    *domain.Domain
	lp     *relaxation.LP
	scribe *proof.Scribe
	best   *incumbent
	costs  pseudocosts
	// stop is what long computations poll.
	stop func() bool

	searcher
	rounding
	scouting
	nodeCutter
	lessons []domain.Lesson // that the others have not been told yet
	gossip  *mail           // for its neighbour; nil unless it shares a tree
	// Only the stage's visitor may use these two.
	inbox  mail
	post   post
	effort effort
	nodes  int64
	// dullness is the share of recent trials of strong branching that gained nothing.
	dullness                  float64
	finder                    *symmetry.Finder
	orbitsSought, orbitsFound int

	// Storage that is reused from node to node.
	fractions, scratch []relaxation.Fraction
	candidates         []candidate
	snapshot           simplex.Snapshot
	basis              simplex.Basis
	point              []float64
	tableau            tableauRow
	exactRows          exactRows
}

// effort is deterministic work, in units near a nanosecond.
type effort struct {
	overhead                 int64
	strong, diving, studying int64
	pivots                   int64 // beyond those of the worker's own LP
}

// Work returns the worker's counted work.
func (w *worker) Work() int64 {
	work := 2*w.box.Work + w.effort.overhead + w.finder.Work()
	if w.lp != nil {
		work += w.lp.Work() + w.scout.Work
	}
	return work
}

// Stopped reports whether the worker's task has been cancelled.
func (w *worker) Stopped() bool {
	if w.pace != nil {
		w.pace.reach(w.Work())
	}
	return w.ctx.Err() != nil
}

func (w *worker) pivots() int64 {
	if w.lp == nil {
		return 0
	}
	return w.lp.Iterations() + w.effort.pivots
}

// fork returns a worker at the same box, with no work done. It may lack a relaxation.
func (w *worker) fork(lp *relaxation.LP, id int) *worker {
	c := &worker{stage: w.stage, ctx: w.ctx, box: w.box.Clone(), best: w.best, costs: w.costs.clone(), rounding: w.rounding}
	c.stop = c.Stopped
	if w.scribe != nil {
		c.scribe = proof.NewScribe(w.scribe.Writer)
	}
	if lp != nil {
		c.equip(lp, id)
	}
	c.box.Ground()
	c.base, c.globals = c.box.Mark(), len(w.global)
	return c
}

// equip gives the worker a relaxation, whose work so far does not count.
func (w *worker) equip(lp *relaxation.LP, id int) {
	w.lp, w.scout = lp, heuristic.NewScout(w.survey, w, w.box, lp, uint64(id+w.restarts<<16))
	lp.FollowAll(w.box)
	w.effort.overhead, w.effort.pivots = w.effort.overhead-lp.Work(), w.effort.pivots-lp.Iterations()
}

// adopt makes best the worker's incumbent, if it is better.
func (w *worker) adopt(best *incumbent) bool {
	if !best.beats(w.best) {
		return false
	}
	w.best, w.bestPoint = best, nil
	if w.program.HasCutoff() {
		margin, _ := rational.FromFloat(w.plan.margin * math.Abs(best.loss.Float64()))
		w.box.SetCutoff(w.ledger.cutoff(w.program, best.loss.Sub(margin)))
	}
	return true
}

// bar is the cutoff, even if no row may state it. Each leaf must then prove that cost itself.
func (w *worker) bar() float64 {
	if w.best == nil || w.program.HasCutoff() {
		return w.cutoff()
	}
	return program.Shifted(w.program.CostAt(w.best.loss), -w.program.Cost.Shift).Float64()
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
	w.lp.Follow(w.box)
	limit := w.cutoff()
	return w.lp.Solve(simplex.Limits{
		Iterations: iterations, Stop: w.stop,
		Cutoff: limit + 4*slop(limit), HasCutoff: early && !math.IsInf(limit, 0),
	})
}
