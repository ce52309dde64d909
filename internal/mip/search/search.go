package search

import (
	"cmp"
	"math"
	"sync"

	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/rational"
)

// The tree is searched in epochs. In one, each worker solves nodes of its own for
// a fixed amount of work, which is counted and not timed. Between epochs they
// share incumbents, pseudocosts and open nodes, in a fixed order. So a run depends
// on the number of workers, and not on how they are scheduled.

const (
	// Epochs grow from shortestEpoch to longestEpoch, so that the first nodes are
	// soon shared out and later the workers rarely wait for each other.
	shortestEpoch = 2e5
	longestEpoch  = 2e7
	// plungeShare is the part of the gap within which a plunge goes on.
	plungeShare = 0.4
	// dealt is the most nodes that a worker takes from the common queue at once.
	dealt = 2000
)

func (st *stage) search() (Status, *verdict, error) {
	defer st.log.Enter("tree")()
	st.plant()
	for length := int64(shortestEpoch); ; length = min(length+length/4, longestEpoch) {
		if status, over := st.isOver(); over {
			return status, st.abandon(), nil
		}
		st.whetAppetite()
		err := st.epoch(length)
		if st.share(); st.final != nil {
			return Optimal, st.final, nil
		}
		if err == nil && st.scribe != nil {
			err = st.scribe.Err()
		}
		if err != nil && !st.Stopped() {
			return Cancelled, nil, err
		}
		st.pause()
		st.exchange()
		st.pump()
		st.searchNeighbourhoods()
		closed, err := st.revisitRoot()
		if closed == nil && err == nil && st.isStuck() {
			closed, err = st.replant()
			length = shortestEpoch
		}
		if closed != nil || err != nil {
			return st.conclude(closed, err)
		}
		st.report()
	}
}

func (st *stage) isOver() (Status, bool) {
	counts, work := st.totals()
	switch {
	case st.options.FirstPoint && st.best != nil:
		return PointFound, true
	case st.isWithinGap(st.floor.loss, rational.Rat{}):
		return Optimal, true
	case st.Stopped() || st.workLimit > 0 && work > st.workLimit:
		return Cancelled, true
	case st.options.NodeLimit > 0 && counts.Nodes >= st.options.NodeLimit:
		return NodeLimit, true
	case st.options.Gap.Sign() > 0 && st.isWithinGap(st.provenLoss(), st.options.Gap):
		return GapReached, true
	}
	return 0, false
}

// together runs a task for each worker at once.
func (st *stage) together(task func(id int, w *worker)) {
	var running sync.WaitGroup
	for id, w := range st.workers[1:] {
		running.Go(func() {
			defer crash.Guard()
			task(id+1, w)
		})
	}
	task(0, st.workers[0])
	running.Wait()
}

func (st *stage) epoch(length int64) error {
	count := int64(len(st.workers))
	nodes := int64(math.MaxInt32)
	if counts, _ := st.totals(); st.options.NodeLimit > 0 {
		nodes = st.options.NodeLimit - counts.Nodes
	}
	quotas, errs := make([]int64, count), make([]error, count)
	busy := int64(0)
	for _, w := range st.workers {
		if w.next != nil || len(w.open) > 0 {
			busy++
		}
	}
	for id, w := range st.workers {
		if w.next != nil || len(w.open) > 0 {
			quotas[id] = (nodes + busy - 1) / busy
			nodes, busy = nodes-quotas[id], busy-1
		}
	}
	turn := st.owed()
	st.together(func(id int, w *worker) {
		left := length
		if id == len(st.workers)-1 && turn > 0 {
			st.learner.take(turn)
			left = max(length-turn, length/8)
		}
		errs[id] = w.run(left, quotas[id])
	})
	st.hear()
	return cmp.Or(errs...)
}

// run solves up to the given number of nodes, for about the given work.
func (w *worker) run(length, nodes int64) error {
	workLimit, nodeLimit, best := w.Work()+length, w.nodes+nodes, w.best
	for w.Work() < workLimit && w.nodes < nodeLimit && !w.Stopped() {
		n := w.nextNode()
		if n == nil {
			break
		}
		if err := w.process(n); err != nil {
			w.open.push(n)
			return err
		}
		if w.best != best && len(w.workers) == 1 {
			break // the root may profit at once
		}
	}
	return nil
}

// tierDepth is deeper than a search of binary columns can go. Unbounded columns
// allow endless paths, so a plunge ends at each multiple of it, and a node in a
// deeper tier waits for its equals above.
func (st *stage) tierDepth() int32 { return int32(2*len(st.integers)) + 50 }

// nextNode plunges while the child's estimate is near the best, since a child
// starts from the factors at hand. Otherwise it takes the best open node.
func (w *worker) nextNode() *node {
	if n := w.nextInDepth(); n != nil {
		return n
	}
	n := w.next
	w.next = nil
	if len(w.open) == 0 {
		return n
	}
	if n != nil {
		least, limit := w.open[0].value, w.cutoff()
		if n.depth()%w.tierDepth() != 0 && !w.isLevelling() && (limit > program.Huge || n.value <= least+plungeShare*(limit-least)) {
			return n
		}
		w.open.push(n)
	}
	return w.open.pop()
}

// share passes on what each worker has found.
func (st *stage) share() {
	for _, w := range st.workers {
		st.gather(w)
		st.shareLessons(w)
	}
	for _, w := range st.workers {
		w.adopt(st.best)
		for _, other := range st.workers {
			if other != w {
				for _, l := range other.costs.fresh {
					w.costs.absorb(l)
				}
			}
		}
	}
	if len(st.workers) == 1 {
		return
	}
	for _, w := range st.workers {
		for _, n := range w.open {
			st.pool.push(n)
		}
		clear(w.open)
		w.open, w.costs.fresh = w.open[:0], w.costs.fresh[:0]
	}
	st.deal()
}

// deal shares out the best open nodes, idle workers first.
func (st *stage) deal() {
	for _, w := range st.workers {
		if w.next == nil && len(st.pool) > 0 {
			w.next = st.pool.pop()
		}
	}
	hand := min(dealt, 8+int(st.workers[0].nodes-st.nodesAtDeal))
	st.nodesAtDeal = st.workers[0].nodes
	for dealing := 0; dealing < hand*len(st.workers) && len(st.pool) > 0; {
		n := st.pool.pop()
		st.workers[st.turn%len(st.workers)].open.push(n)
		if st.turn++; n.bound() <= st.workers[0].cutoff() {
			dealing++
		}
	}
}
