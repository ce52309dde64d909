package search

import (
	"cmp"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/backjump"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
	"github.com/exactcut/exactcut/rational"
)

// The learner is a worker that searches the root's box by backjumping. It takes turns
// with the root and with the tree, finds points where rows are tight, and settles
// models whose relaxation says little.

const (
	// The learner takes usualShare of the work if its clauses span goodGlue levels, and
	// less in proportion if they span more.
	usualShare = 0.08
	goodGlue   = 20
	// Clauses count poorly, so it takes only faintShare if the gap is more than fewSteps of the cost.
	faintShare = 0.02
	fewSteps   = 30
	// Otherwise it takes dearFactor times that if nodes cost more than dearNode, after a root of
	// quickRoot, and pointlessShare more while there is no incumbent.
	dearFactor     = 4
	dearNode       = 5e6
	quickRoot      = 1e8
	pointlessShare = 0.15
	// uselessGlue is where it is not even likely to find a point.
	uselessGlue = 500
	// shortestTurn keeps the turns few, and longestErrand the wait for the last one short.
	shortestTurn  = 2e6
	longestErrand = 1e7
)

type learner struct {
	*worker
	search   *backjump.Search
	followed *incumbent
	relaxed  bool // whether it has followed the root's relaxation
	told     int  // the history of its box that the root knows
	verdict  *verdict
	taken    bool // whether a shift is running a turn
	// heardWork and heardPivots leave out a turn that is under way.
	heardWork, heardPivots int64
}

// newLearner returns nil unless most integer columns are binary, and there can be a verdict.
func (st *stage) newLearner() *learner {
	binaries, wide := 0, 0
	for _, j := range st.integers {
		if box := st.root.box.Box[j]; box[upper]-box[lower] <= 1 {
			binaries++
		} else if !st.program.Columns[j].Implied {
			wide++
		}
	}
	if !st.plan.uses(backjumping) || binaries == 0 || binaries < wide || st.best != nil && !st.program.HasCutoff() {
		return nil
	}
	l := &learner{worker: st.root.fork(nil, 0)}
	l.search, l.told = backjump.New(l.box, l.scribe, l), l.base
	return l
}

func (st *stage) isLearnerFree() bool {
	return st.learner != nil && !st.learner.taken && st.learner.verdict == nil
}

// owed returns the work of the learner's next turn, or 0.
func (st *stage) owed() int64 {
	if !st.isLearnerFree() {
		return 0
	}
	_, work := st.totals()
	share := st.learnerShare(work)
	if owed := st.plan.headStart + int64(share*float64(work)) - st.learning - st.learner.Work(); owed > shortestTurn {
		return owed
	}
	return 0
}

func (st *stage) learnerShare(work int64) float64 {
	s := st.learner.search
	share := usualShare * min(max(goodGlue/s.Glue(), 0.2), 1.2)
	counts, _ := st.totals()
	best, cost := cmp.Or(st.best, st.root.best), st.program.Cost
	if best != nil && (!cost.Integral || st.floor.loss.Finite && best.loss.Sub(st.floor.loss.Value).Cmp(st.program.Unit.Mul(rational.Int(fewSteps))) > 0) {
		share = min(share, faintShare)
	} else {
		if float64(work) > quickRoot+dearNode*float64(counts.Nodes) {
			share *= dearFactor
		}
		if st.keepsToItself() {
			share /= 2 // writing what it has learned takes as long again
		}
	}
	if best == nil && s.Glue() < uselessGlue {
		share += pointlessShare
	}
	// Where leaves give no clause, it is only a poor heuristic.
	return share * max(0.1, float64(100+s.Conflicts)/float64(100+s.Conflicts+50*s.DeadEnds))
}

// keepsToItself reports that only the learner's verdict is of use. One of its clauses
// rests on most of the others, which a proof that cites it must hold.
func (st *stage) keepsToItself() bool { return st.scribe != nil && st.best != nil }

// prepare brings the learner up to date. It reads the stage, and changes only the learner.
func (l *learner) prepare() {
	l.readMail()
	if l.globals < len(l.global) || l.stage.best.beats(l.best) {
		l.search.Rewind()
	}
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
		l.search.Rewind()
		l.search.Follow(l.rootPoint)
		l.relaxed = true
	}
	l.followed = l.best
}

// take runs one turn.
func (l *learner) take(turn int64) {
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
		l.dive(shortestDive)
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

// hear takes in what the learner has found, between its turns.
func (st *stage) hear() {
	l := st.learner
	if l == nil {
		return
	}
	st.gather(l.worker)
	l.heardWork, l.heardPivots = l.Work(), l.pivots()
	if l.verdict != nil {
		st.final = l.verdict
		return
	}
	if st.keepsToItself() {
		l.lessons = l.lessons[:0]
		return
	}
	if ground := l.search.Ground(); ground > l.told {
		st.fixings, l.told = append(st.fixings, l.box.Since(nil, l.told)[:ground-l.told]...), ground
	}
	st.shareLessons(l.worker)
}

// accompany gives the learner its turns while the root is at work, even within the
// simplex method, and reports whether the root should stop.
func (st *stage) accompany() bool {
	if back := st.isAideBack(); st.mayLearnerLeave() {
		if back {
			st.sendLearner()
		}
	} else if turn := st.owed(); turn > 0 && !st.Stopped() {
		defer st.log.Enter("learning")()
		st.learner.prepare()
		st.learner.take(turn)
		st.hear()
	}
	if _, work := st.totals(); st.isSpent(work) {
		st.halt(nil)
	}
	return st.Stopped() || st.final != nil
}

// mayLearnerLeave reports whether its turns can be errands. Writing the proof of a cut
// reads the root's box, so no errand writes. Beside a tree, the shifts need the learner.
func (st *stage) mayLearnerLeave() bool {
	return st.hasAide() && st.learner != nil && st.scribe == nil && len(st.workers) == 0
}

// sendLearner makes an errand of the learner's turn, and reports whether one was due.
func (st *stage) sendLearner() bool {
	turn := min(st.owed(), longestErrand)
	if turn == 0 || st.Stopped() {
		return false
	}
	st.learner.prepare()
	st.send(&errand{runner: st.learner.worker, finish: st.hear}, func() { st.learner.take(turn) })
	return true
}
