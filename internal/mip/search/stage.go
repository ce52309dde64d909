package search

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/heuristic"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

var errRestart = errors.New("the root's box has shrunk enough to presolve again")

// stage is the search of one presolved program, up to the next restart.
type stage struct {
	*solver
	program  *program.Program
	integers []int32
	nonzeros int
	survey   *heuristic.Survey

	// The root worker never branches, so its box keeps the reasons for the cuts.
	root      *worker
	rootPoint []float64
	rootDuals []float64
	// global lists the changes of the root's box up to the mark published.
	global    []domain.Change
	published int
	// fixings and news are what others have learned for the root.
	fixings      []domain.Change
	news         []domain.Lesson
	cuts         int64
	openAttempts int // see boundOpenColumns
	cutter       *cutter
	revisited    *incumbent // the last that the root has profited from
	explored     bool       // whether the heuristics have seen a root much like this one

	workers     []*worker
	pool        queue
	final       *verdict
	usualDegree float64 // of a bound of an integer column
	loneShift   int64   // the length of the next, if there is one worker
	excursions  int
	// excursionCredit is the work that neighbourhoods have earned up to the work credited.
	excursionCredit, credited int64
	// lucky means that the last tour found a better point.
	lucky   bool
	felling int64 // the work at which the tree is judged
	stuck   bool
	learner *learner
	away    *errand
	pumping *heuristic.Pumping
	foraged foraging
}

func (s *solver) newStage(p *program.Program) *stage {
	st := &stage{solver: s, program: p, nonzeros: p.Nonzeros(), survey: heuristic.NewSurvey(p), explored: s.felled}
	for j := range p.Columns {
		if p.Columns[j].Integer {
			st.integers = append(st.integers, int32(j))
		}
	}
	w := &worker{
		stage: st, ctx: s.ctx, box: domain.New(p), scribe: s.scribe, stop: st.accompany,
		rounding: rounding{coarseness: [2]float64{100, 100}}, costs: newPseudocosts(len(p.Columns)),
	}
	w.equip(relaxation.New(p), 0)
	if s.options.Noise > 0 {
		w.lp.SetNoise(s.options.Noise, s.options.NoiseSeed)
	}
	w.box.Watch(propagated(p.Rows))
	w.adopt(s.best)
	st.root, st.published = w, w.box.Mark()
	st.inherit()
	st.learner = st.newLearner()
	if len(p.Cost.Index) == 0 {
		s.floor = constantLoss(p)
	}
	return st
}

func (st *stage) solve() (Status, *verdict, error) {
	defer st.bequeath()
	defer st.recall()
	if closed, err := st.solveRoot(); closed != nil || err != nil {
		return st.conclude(closed, err)
	}
	return st.search()
}

func (st *stage) solveRoot() (*verdict, error) {
	closed, err := st.root.workOnRoot()
	if st.away != nil && !st.away.lasting {
		st.recall()
	}
	st.gather(st.root)
	return cmp.Or(st.final, closed), err
}

// conclude ends the stage with a verdict on the root, or else with an error.
func (st *stage) conclude(closed *verdict, err error) (Status, *verdict, error) {
	switch {
	case closed != nil:
		return Optimal, closed, nil
	case st.Stopped():
		return Cancelled, st.abandon(), nil
	}
	return Cancelled, nil, err
}

func (st *stage) gather(w *worker) {
	if w.best.beats(st.best) {
		st.best = w.best
	}
}

// everyone returns the workers of the tree and the learner's.
func (st *stage) everyone() []*worker {
	if st.learner == nil {
		return st.workers
	}
	return append(slices.Clip(st.workers), st.learner.worker)
}

// totals returns the counts and the work of the run so far.
func (st *stage) totals() (Counts, int64) {
	counts, work := st.treeTotals()
	counts, work = counts.plus(st.counts).plus(Counts{Pivots: st.root.pivots(), Cuts: st.cuts}), work+st.work+st.root.Work()
	if l := st.learner; l != nil {
		counts.Pivots, work = counts.Pivots+l.heardPivots, work+l.heardWork
	}
	return counts, work
}

// treeTotals returns what the workers of the tree have posted.
func (st *stage) treeTotals() (counts Counts, work int64) {
	for _, w := range st.workers {
		counts, work = counts.plus(w.post.counts), work+w.post.work
	}
	return counts, work
}

// eachOpen visits the open nodes, as the workers have posted them.
func (st *stage) eachOpen(visit func(*node)) {
	for _, n := range st.pool {
		visit(n)
	}
	for _, w := range st.workers {
		if w.post.next != nil {
			visit(w.post.next)
		}
		for _, n := range w.post.open {
			visit(n)
		}
	}
}

func (st *stage) countOpen() int {
	open := len(st.pool)
	for _, w := range st.workers {
		if open += len(w.post.open); w.post.next != nil {
			open++
		}
	}
	return open
}

// treeLoss returns the least proven loss of the open nodes.
func (st *stage) treeLoss() model.Bound {
	least := math.Inf(1)
	st.eachOpen(func(n *node) { least = min(least, n.bound()) })
	return lossOf(st.program, least)
}

// provenLoss returns the best bound known on the loss.
func (st *stage) provenLoss() model.Bound {
	f := floor{loss: st.floor.loss}
	f.raise(st.treeLoss(), nil)
	if st.best != nil && f.loss.Finite && f.loss.Value.Cmp(st.best.loss) > 0 {
		return model.At(st.best.loss)
	}
	return f.loss
}

// isWithinGap reports whether the incumbent is as near to a proven loss as asked.
func (st *stage) isWithinGap(loss model.Bound, gap rational.Rat) bool {
	return st.best != nil && loss.Finite && st.best.loss.Sub(loss.Value).Cmp(gap.Mul(st.best.loss.Abs())) <= 0
}

func (st *stage) report() {
	const interval = 100 * time.Millisecond
	if st.options.Progress == nil || time.Since(st.reported) < interval && st.best == st.reportedBest {
		return
	}
	st.reported, st.reportedBest = time.Now(), st.best
	st.options.Progress(st.state())
}

func (st *stage) state() State {
	state := State{Bound: st.provenLoss()}
	state.Counts, _ = st.totals()
	state.Bound.Value = st.program.Flip(state.Bound.Value)
	if st.best != nil {
		state.Objective, state.Incumbent = model.At(st.program.Flip(st.best.loss)), st.best.point
	}
	return state
}

// abandon returns the verdict of a search that ends with open nodes.
func (st *stage) abandon() *verdict {
	if st.options.FirstPoint || st.divide() {
		return nil
	}
	loss := st.treeLoss()
	// If the floor has settled the program, the posts may be out of date.
	if st.isWithinGap(st.floor.loss, rational.Rat{}) || !loss.Finite || st.floor.loss.Finite && loss.Value.Cmp(st.floor.loss.Value) <= 0 {
		return st.floor.verdict(st.scribe)
	}
	if st.scribe == nil {
		return &verdict{loss: loss}
	}
	w, p := st.workers[0], st.program
	cost := p.CostAt(loss.Value)
	// One proof serves the whole subtree of the highest fork whose bound suffices.
	least, done := math.Inf(1), map[*fork]bool{}
	st.eachOpen(func(n *node) { least = min(least, n.bound()) })
	st.eachOpen(func(n *node) {
		f := n.from
		for f.from != nil && f.from.bound >= least {
			f = f.from
		}
		if !done[f] {
			done[f] = true
			w.enter(f)
			w.close(&node{from: f.from, side: f.side}, &verdict{w.box.WriteBound(w.scribe, f.dual, cost), loss})
		}
	})
	return w.sealed
}
