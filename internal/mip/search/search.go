package search

import (
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/rational"
)

// plungeShare is the part of the gap within which a plunge goes on.
const plungeShare = 0.4

func (st *stage) search() (Status, *verdict, error) {
	defer st.log.Enter("tree")()
	st.plant()
	for {
		err := st.workShifts()
		if st.final != nil {
			return Optimal, st.final, nil
		}
		if err != nil && !st.Stopped() {
			return Cancelled, nil, err
		}
		if status, over := st.isOver(true); over {
			return status, st.abandon(), nil
		}
		closed, err := st.revisitRoot()
		if closed == nil && err == nil && st.stuck {
			closed, err = st.replant()
		}
		if closed != nil || err != nil {
			return st.conclude(closed, err)
		}
	}
}

// isOver looks at the gap only if it may scan the open nodes.
func (st *stage) isOver(scan bool) (Status, bool) {
	counts, work := st.totals()
	switch {
	case st.options.FirstPoint && st.best != nil:
		return PointFound, true
	case st.isWithinGap(st.floor.loss, rational.Rat{}):
		return Optimal, true
	case st.Stopped() || st.isSpent(work):
		return Cancelled, true
	case st.options.NodeLimit > 0 && counts.Nodes >= st.options.NodeLimit:
		return NodeLimit, true
	case scan && st.options.Gap.Sign() > 0 && st.isWithinGap(st.provenLoss(), st.options.Gap):
		return GapReached, true
	}
	return 0, false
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
		if n.depth()%w.tierDepth() != 0 && (limit > program.Huge || n.estimate() <= least+plungeShare*(limit-least)) {
			return n
		}
		w.open.push(n)
	}
	return w.open.pop()
}
