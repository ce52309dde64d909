package search

import "math"

// The first root is quick, since most models need no more. A tree that then makes little
// headway is felled. The root gets more rounds of cuts, and the next tree starts with the
// pseudocosts of the last, so that its first branchings are well chosen.

// headway is the share of the root's gap that a tree must have closed to be spared.
const headway = 0.5

// smallestFelled spares a tree of a few dear nodes, which more cuts would only make dearer.
const smallestFelled = 30

// plant starts a tree at the root.
func (st *stage) plant() {
	st.allowFirstBranching()
	for id := range max(1, st.options.Threads) {
		w := st.root.fork(st.root.lp.Clone(), id+1)
		if st.options.Threads > 1 {
			w.costs.sharing, w.gossip = true, &mail{}
		}
		if st.scribe != nil {
			w.pruner = st.root.fork(nil, 0)
		}
		st.workers = append(st.workers, w)
	}
	st.pool, st.loneShift, st.stuck = queue{{value: math.Inf(-1)}}, shortestShift, false
	st.revisited = st.root.best
	st.findSymmetry()
	degrees := 1
	for _, j := range st.integers {
		degrees += st.root.box.Degree(j, lower) + st.root.box.Degree(j, upper)
	}
	st.usualDegree = float64(degrees) / float64(2*len(st.integers)+1)
	_, work := st.totals()
	st.credited = work
	st.felling = work + st.plan.youngestTree + st.root.Work()/2
}

func (st *stage) awaitsJudgement() bool {
	return st.plan.uses(felling) && !st.felled && st.felling < math.MaxInt64
}

// isStuck judges the tree once it is old enough, by the cutoff of w.
func (st *stage) isStuck(w *worker) bool {
	counts, work := st.totals()
	if !st.awaitsJudgement() || work < st.felling {
		return false
	}
	st.felling = math.MaxInt64
	open, least := int64(0), math.Inf(1)
	st.eachOpen(func(n *node) { open, least = open+1, min(least, n.bound()) })
	const dwindling = 50 // nodes solved for each that is open
	root := st.root.lp.Objective()
	return counts.Nodes >= smallestFelled && dwindling*open > counts.Nodes && !(least-root > headway*(w.cutoff()-root))
}

// replant returns a verdict if the root now settles the program.
func (st *stage) replant() (*verdict, error) {
	st.log.Notef("Restart", "the tree makes little headway")
	st.root.costs = st.workers[0].costs.clone()
	counts, work := st.treeTotals()
	st.counts, st.work = st.counts.plus(counts), st.work+work
	for _, w := range st.workers {
		st.strong += w.effort.strong / int64(len(st.workers))
	}
	st.workers, st.pool = nil, nil
	st.felled = true
	closed, err := st.solveRoot()
	if closed == nil && err == nil {
		st.plant()
	}
	return closed, err
}
