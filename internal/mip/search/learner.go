package search

import (
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/backjump"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
)

// The learner is a worker that searches the root's box by backjumping. It takes turns
// with the root and with the tree, finds points where rows are tight, and settles
// models whose relaxation says little.

const (
	// shortestTurn keeps the turns few.
	shortestTurn = 2e6
	learnerShare = 0.12
)

type learner struct {
	*worker
	search   *backjump.Search
	followed *incumbent
	relaxed  bool // whether it has followed the root's relaxation
	told     int  // the history of its box that the root knows
	verdict  *verdict
}

// newLearner returns nil unless most integer columns are binary.
func (st *stage) newLearner() *learner {
	binaries := 0
	for _, j := range st.integers {
		if box := st.root.box.Box[j]; box[upper]-box[lower] <= 1 {
			binaries++
		}
	}
	if !st.plan.thorough || binaries == 0 || 2*binaries < len(st.integers) {
		return nil
	}
	l := &learner{worker: st.root.fork(nil, 0)}
	l.search, l.told = backjump.New(l.box, l.scribe, l), l.base
	return l
}

// owed returns the work of the learner's next turn, or 0.
func (st *stage) owed() int64 {
	l := st.learner
	if l == nil || l.verdict != nil {
		return 0
	}
	_, work := st.totals()
	// Where leaves give no clause, the learner is only a poor heuristic.
	share := learnerShare * max(0.1, float64(100+l.search.Conflicts)/float64(100+l.search.Conflicts+50*l.search.DeadEnds))
	if owed := st.plan.headStart + int64(share*float64(work)) - st.learning - l.Work(); owed > shortestTurn {
		return owed
	}
	return 0
}

// take runs one turn. It reads the stage, and changes only the learner.
func (l *learner) take(turn int64) {
	for _, c := range l.global[l.globals:] {
		l.box.Apply(c)
	}
	l.globals = len(l.global)
	l.adopt(l.stage.best)
	if cutoff := l.box.Cutoff(); cutoff != nil {
		l.box.SetCutoff(cutoff)
	}
	switch {
	case l.best != l.followed:
		l.search.Follow(l.Incumbent())
	case l.best == nil && !l.relaxed && l.rootPoint != nil:
		l.search.Follow(l.rootPoint)
		l.relaxed = true
	}
	l.followed = l.best
	if conflict := l.search.Run(l.Work() + turn); conflict != nil {
		l.verdict = l.refute(conflict)
	}
}

// Leaf completes the point of a box in which no binary column is free.
func (l *learner) Leaf() *domain.Conflict {
	l.point = l.point[:0]
	for j := range int32(len(l.box.Box)) {
		if l.box.IsFixed(j) {
			l.point = append(l.point, l.box.Box[j][lower])
		}
	}
	if len(l.point) == len(l.box.Box) {
		l.improve(l.point)
		return l.box.Propagate()
	}
	if l.lp == nil {
		l.equip(relaxation.New(l.program), 0)
	}
	status, conflict := l.relax()
	if conflict != nil || status != simplex.Optimal {
		return conflict
	}
	if l.findFractions() {
		l.dive(int(l.search.DeadEnds), shortestDive)
	} else {
		l.improve(l.lp.Point())
	}
	return l.box.Propagate()
}

func (l *learner) improve(x []float64) {
	if l.Offer(x) {
		l.search.Follow(l.Incumbent())
		l.followed = l.best
	}
}

// hear takes in what the learner has found, while no worker runs.
func (st *stage) hear() {
	l := st.learner
	if l == nil {
		return
	}
	st.gather(l.worker)
	if l.verdict != nil {
		st.final = l.verdict
		return
	}
	st.fixings, l.told = l.box.Since(st.fixings, l.told), l.box.Mark()
	st.shareLessons(l.worker)
}

// accompany gives the learner its turns while the root is at work, even within the
// simplex method, and reports whether the root should stop.
func (st *stage) accompany() bool {
	if turn := st.owed(); turn > 0 && !st.Stopped() {
		defer st.log.Enter("learning")()
		st.learner.take(turn)
		st.hear()
	}
	return st.Stopped() || st.final != nil
}
