package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// What a worker and the stage hand each other between two shifts.

// post is what the stage knows of a worker, which may be in a shift.
type post struct {
	counts Counts
	work   int64
	// All that the worker has open lies within the nodes that it began the shift with. A lone
	// worker's open is no copy, since nobody looks during its shifts.
	next *node
	open queue
	// quota is the most nodes that it may solve in the shift, and due the earliest time of its end.
	quota, due int64
}

// mail is what workers of a shared tree find for each other.
type mail struct {
	lessons    []domain.Lesson
	cuts       []*program.Row
	branchings []lesson
}

// confide keeps a lesson for one neighbour, so that the cost does not grow with the number of threads.
func (w *worker) confide(lesson domain.Lesson) {
	if w.gossip != nil {
		w.gossip.lessons = append(w.gossip.lessons, lesson)
	}
}

// handIn passes on what w has found, and brings it up to date.
func (st *stage) handIn(w *worker) {
	st.gather(w)
	st.shareLessons(w)
	if w.gossip != nil {
		for _, other := range st.workers {
			if other != w {
				other.inbox.branchings = append(other.inbox.branchings, w.costs.fresh...)
			}
		}
		to := &st.workers[(slices.Index(st.workers, w)+1)%len(st.workers)].inbox
		to.lessons, to.cuts = append(to.lessons, w.gossip.lessons...), append(to.cuts, w.gossip.cuts...)
		for _, n := range w.open {
			st.pool.push(n)
		}
		clear(w.open)
		w.open, w.costs.fresh, *w.gossip = w.open[:0], w.costs.fresh[:0], mail{}
	}
	w.readMail()
	w.adopt(st.best)
	w.post = post{counts: Counts{w.pivots(), w.nodeCuts, w.nodes}, work: w.Work(), next: w.next, open: w.open}
}

func (w *worker) readMail() {
	for _, lesson := range w.inbox.lessons {
		w.box.Remember(lesson)
	}
	for _, l := range w.inbox.branchings {
		w.costs.absorb(l)
	}
	w.poolCuts(w.inbox.cuts)
	w.inbox = mail{branchings: w.inbox.branchings[:0]}
}

// deal gives w a hand of the best open nodes, and leaves as good ones to the others.
func (st *stage) deal(w *worker, hand int64) {
	const longestStride = 4
	if len(st.pool) == 0 {
		return
	}
	stride, k := min(len(st.workers), longestStride), 0
	if w.next != nil {
		k++
	}
	var passed []*node
	for ; hand > 0 && len(st.pool) > 0; k++ {
		if n := st.pool.pop(); k%stride != 0 {
			passed = append(passed, n)
		} else if w.open.push(n); n.bound() <= w.cutoff() {
			hand--
		}
	}
	for _, n := range passed {
		st.pool.push(n)
	}
	w.post.open = slices.Clone(w.open)
}

// quota returns a worker's share of the nodes that the limit leaves.
func (st *stage) quota() int64 {
	if st.options.NodeLimit == 0 {
		return math.MaxInt32
	}
	counts, _ := st.totals()
	left, n := st.options.NodeLimit-counts.Nodes, int64(len(st.workers))
	for _, w := range st.workers {
		left -= w.post.quota
	}
	return (min(left, math.MaxInt32) + n - 1) / n
}
