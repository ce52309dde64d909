package search

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/exactcut/exactcut/internal/crash"
)

// The tree is searched in epochs. In one, each worker solves nodes of its own for
// a fixed amount of work, which is counted and not timed. Between epochs they
// share incumbents, pseudocosts, lessons, cuts and open nodes, in a fixed order. So a run
// depends on the number of workers, and not on how they are scheduled.

const (
	// Epochs grow from shortestEpoch to longestEpoch, or with several workers to longestShared,
	// so that the first nodes are soon shared out and later the workers rarely wait for each other.
	shortestEpoch = 2e5
	longestEpoch  = 2e7
	longestShared = 6e7
	// dealt is the most nodes that a worker takes from the common queue at once.
	dealt = 2000
)

// lengthen returns the length of the next epoch.
func (st *stage) lengthen(length int64) int64 {
	if len(st.workers) > 1 {
		return min(length+length/4, longestShared)
	}
	return min(length+length/4, longestEpoch)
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

// epoch runs the workers. The thread of the last also has the errands and the learner's turns.
func (st *stage) epoch(length int64) error {
	st.deal()
	lastNodes, turn, last := st.lastNodes(), st.owed(), len(st.workers)-1
	errs, paces, spent := make([]error, last+1), make([]*pace, last+1), make([]int64, last+1)
	for id := range paces {
		paces[id] = newPace()
	}
	st.together(func(id int, w *worker) {
		own, left := paces[id], length
		if id == last && st.away != nil {
			taken, free := st.awaitAide(length, paces[:last])
			if own.spent.Store(taken); !free {
				own.end()
				return
			}
			left -= taken
		}
		if l := st.learner; id == last && turn > 0 {
			own.time(l.worker, func() { l.prepare(); l.take(turn) })
			left = max(left-turn, length/8)
		}
		until := w.Work() + left
		own.time(w, func() { errs[id] = w.run(lastNodes[id], func() bool { return w.Work() < until }) })
		// A worker that is done goes on for as long as a long node or dive holds up another.
		start := w.Work() - own.end()
		if errs[id] == nil {
			errs[id] = w.run(lastNodes[id], func() bool { return anyExceeds(paces, w.Work()-start+length/10) })
		}
		spent[id] = w.Work() - start
		if l := st.learner; id == last && l != nil && !w.isBusy() {
			l.fill(func(work int64) bool { return anyExceeds(paces[:last], spent[id]+work) })
		}
	})
	st.elapsed += slices.Max(spent)
	st.hear()
	st.isAideBack()
	return cmp.Or(errs...)
}

// lastNodes shares what the limit on nodes leaves among the busy workers. It returns
// the count of its own at which each must stop.
func (st *stage) lastNodes() []int64 {
	nodes, busy := int64(math.MaxInt32), int64(0)
	if counts, _ := st.totals(); st.options.NodeLimit > 0 {
		nodes = st.options.NodeLimit - counts.Nodes
	}
	for _, w := range st.workers {
		if w.isBusy() {
			busy++
		}
	}
	last := make([]int64, len(st.workers))
	for id, w := range st.workers {
		if last[id] = w.nodes; w.isBusy() {
			quota := (nodes + busy - 1) / busy
			last[id], nodes, busy = last[id]+quota, nodes-quota, busy-1
		}
	}
	return last
}

func (w *worker) isBusy() bool { return w.next != nil || len(w.open) > 0 }

// run solves nodes while goOn allows, until it has solved lastNode in all.
func (w *worker) run(lastNode int64, goOn func() bool) error {
	for best := w.best; w.nodes < lastNode && !w.Stopped() && goOn(); {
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
	for id, w := range st.workers {
		w.overhear(st.workers[(id+1)%len(st.workers)].gossip)
		for _, n := range w.open {
			st.pool.push(n)
		}
		clear(w.open)
		w.open, w.costs.fresh = w.open[:0], w.costs.fresh[:0]
	}
}

// deal shares out the best open nodes, idle workers first.
func (st *stage) deal() {
	ready := st.workers
	if last := ready[len(ready)-1]; st.away != nil {
		// The best nodes must not wait for an errand.
		if ready, st.turn = ready[:len(ready)-1], 0; last.next != nil {
			st.pool.push(last.next)
			last.next = nil
		}
	}
	for _, w := range ready {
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
