package search

import "math"

// The first root is quick, since most models need no more. A tree that then makes little
// headway is felled. The root gets more rounds of cuts, and the next tree starts with the
// pseudocosts of the last, so that its first branchings are well chosen.

const (
	// A later tree is judged once the run's work has grown treeGrowth times.
	treeGrowth   = 4
	mostFellings = 2
	// headway is the closed share of a tree that saves it.
	headway = 0.05
)

// plant starts a tree at the root.
func (st *stage) plant() {
	for id := range max(1, st.options.Threads) {
		w := st.root.fork(st.root.lp.Clone(), id+1)
		w.costs.sharing = st.options.Threads > 1
		st.workers = append(st.workers, w)
	}
	st.workers[0].next = &node{value: math.Inf(-1)}
	st.findSymmetry()
	_, work := st.totals()
	if st.felling = work + st.plan.youngestTree + st.root.Work(); st.fellings > 0 {
		st.felling = treeGrowth * work
	}
}

// closedShare estimates how much of the tree is done, as if all forks were even.
func (st *stage) closedShare() float64 {
	share := 0.0
	for _, w := range st.workers {
		share += w.closedShare
	}
	return share
}

func (st *stage) isStuck() bool {
	_, work := st.totals()
	if !st.plan.thorough || st.fellings >= mostFellings || work < st.felling {
		return false
	}
	st.felling = math.MaxInt64
	return st.closedShare() < headway
}

// replant returns a verdict if the root now settles the program.
func (st *stage) replant() (*verdict, error) {
	st.log.Notef("Restart", "the tree makes little headway")
	st.root.costs = st.workers[0].costs.clone()
	for _, w := range st.workers {
		st.counts.Pivots, st.counts.Nodes, st.work = st.counts.Pivots+w.pivots(), st.counts.Nodes+w.nodes, st.work+w.Work()
		st.strong += w.effort.strong / int64(len(st.workers))
	}
	st.workers, st.pool, st.nodesAtDeal = nil, nil, 0
	st.fellings++
	closed, err := st.solveRoot()
	if closed == nil && err == nil {
		st.plant()
	}
	return closed, err
}
