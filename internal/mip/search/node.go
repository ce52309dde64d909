package search

import (
	"math"
	"slices"
	"sync"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
	"github.com/exactcut/exactcut/internal/proof"
)

// fork is a solved node, split in two.
type fork struct {
	from    *fork // nil at the root
	side    program.End
	depth   int32
	column  int32
	changes []domain.Change // from the box of the fork above to this one's
	sides   [2]domain.Change
	split   proof.Split
	orbit

	value float64      // the float cost of the relaxation
	bound float64      // a proven bound on the cost
	dual  *domain.Dual // its proof, if one is wanted

	mu     sync.Mutex
	closed *verdict // on the side that was closed first
	pruned *verdict // on the whole, by its dual
}

// node is an open box: one side of a fork, or the root if from is nil.
type node struct {
	from  *fork
	side  program.End
	start *relaxation.Start
	// value is its rank in a queue, by the cost of the relaxation above. The gain that a trial
	// has shown is not proven, so a node that waited for it would hold back the bound of the tree.
	value, gain float64
	distance    float64 // how far the branching moved the column; 0 if that is not to be learned from
}

// estimate returns the likely cost of its relaxation.
func (n *node) estimate() float64 { return n.value + n.gain }

func (n *node) bound() float64 {
	if n.from == nil {
		return math.Inf(-1)
	}
	return n.from.bound
}

func (n *node) depth() int32 {
	if n.from == nil {
		return 0
	}
	return n.from.depth + 1
}

// queue holds open nodes, the least value first and the deeper among equals.
type queue []*node

func (q queue) swap(a, b int) { q[a], q[b] = q[b], q[a] }
func (q queue) less(a, b int) bool {
	return q[a].value < q[b].value || q[a].value == q[b].value && q[a].depth() > q[b].depth()
}

func (q *queue) push(n *node) {
	*q = append(*q, n)
	for k := len(*q) - 1; k > 0 && q.less(k, (k-1)/2); k = (k - 1) / 2 {
		q.swap(k, (k-1)/2)
	}
}

func (q *queue) pop() *node {
	nodes, last := *q, len(*q)-1
	top := nodes[0]
	nodes[0], nodes[last] = nodes[last], nil
	*q = nodes[:last]
	for k, child := 0, 1; child < last; k, child = child, 2*child+1 {
		if child+1 < last && q.less(child+1, child) {
			child++
		}
		if !q.less(child, k) {
			break
		}
		q.swap(k, child)
	}
	return top
}

// searcher is a worker's place in the tree.
type searcher struct {
	open    queue
	next    *node   // the child that a plunge goes on with
	path    []*fork // the forks whose changes are in the box
	marks   []int   // the history of the box after each of them
	base    int     // and before the first
	globals int     // how many of the stage's global changes are in the box
	warm    *fork   // the fork whose basis the relaxation holds
	fresh   bool    // whether the node at hand starts a plunge
	climb   []*fork
	sealed  *verdict // on the root, if this worker closed its last node
	// pruner has a box for prune. The scheduler decides who prunes a fork, so that work must not count.
	pruner *worker
}

// enter makes the box that of a fork, or the root's if f is nil.
func (w *worker) enter(f *fork) {
	if w.globals < len(w.global) {
		w.box.Backtrack(w.base)
		w.box.Replay(w.global[w.globals:])
		w.box.Ground()
		w.path, w.marks, w.base, w.globals = w.path[:0], w.marks[:0], w.box.Mark(), len(w.global)
	}
	w.climb = w.climb[:0]
	for ; f != nil && (int(f.depth) >= len(w.path) || w.path[f.depth] != f); f = f.from {
		w.climb = append(w.climb, f)
	}
	shared, mark := 0, w.base
	if f != nil {
		shared, mark = int(f.depth)+1, w.marks[f.depth]
	}
	w.box.Backtrack(mark)
	w.path, w.marks = w.path[:shared], w.marks[:shared]
	for _, step := range slices.Backward(w.climb) {
		w.box.Replay(step.changes)
		w.path, w.marks = append(w.path, step), append(w.marks, w.box.Mark())
		w.effort.overhead += 15 * int64(len(step.changes))
	}
}

// warmStart gives the relaxation the basis of the fork above n.
func (w *worker) warmStart(n *node) {
	if w.fresh = n.from != nil && n.from != w.warm; w.fresh {
		w.lp.Follow(w.box)
		w.shedCuts()
		w.lp.Resume(n.start)
	}
	w.warm = nil
}

// close records the verdict on n, and on each fork above whose last side that was.
func (w *worker) close(n *node, v *verdict) {
	for f, side := n.from, n.side; f != nil; f, side = f.from, f.side {
		f.mu.Lock()
		other := f.closed
		f.closed = v
		f.mu.Unlock()
		switch {
		case other == nil:
			return
		case f.bound > w.cutoff():
			v = w.prune(f)
		case side == lower:
			v = join(w.scribe, &w.program.Objective, f.split, other, v)
		default:
			v = join(w.scribe, &w.program.Objective, f.split, v, other)
		}
	}
	w.sealed = v
}

// prune returns the verdict on a fork whose bound is beyond the cutoff. It refutes the highest
// such fork, so that nothing that was proven below that for a worse point is needed any more.
func (w *worker) prune(f *fork) *verdict {
	if w.scribe == nil {
		return emptyBox
	}
	for f.from != nil && f.from.bound > w.cutoff() {
		f = f.from
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.pruned == nil {
		p := w.pruner
		p.box.SetCutoff(w.box.Cutoff())
		p.enter(f)
		f.pruned = refutation(w.scribe, p.box, f.dual.Conflict())
	}
	return f.pruned
}
