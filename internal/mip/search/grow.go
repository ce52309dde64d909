package search

import "math"

// A tree that is grown to be divided decides the first branchings of every part, and how
// even the parts are. So a practice tree comes first, for a point and for pseudocosts. It
// is felled, and the next is grown best bound first, without plunges.

const (
	// A ripe tree has several open nodes to a piece, or has had the nodes to get them.
	openPerPiece       = 4
	usualNodesPerPiece = 8
	mostNodesPerPiece  = 64
	// workPerPiece is what a tree may take to reach the nodes that are asked for.
	workPerPiece = 8e6
)

func (st *stage) isPractising() bool {
	return st.options.Part != nil && st.options.Part.Nodes > 0 && !st.felled
}

// isLevelling reports whether the open nodes are to have about the same bound.
func (w *worker) isLevelling() bool {
	return w.options.Part != nil && !w.options.Part.DepthFirst && !w.isPractising() && w.best != nil
}

// isRipe reports whether a tree is large enough to be divided.
func (st *stage) isRipe(cutoff float64) bool {
	part := st.options.Part
	if part.DepthFirst {
		return false
	}
	counts, work := st.treeTotals()
	pieces, open, nodes := int64(part.Pieces), int64(0), counts.Nodes
	if nodes < part.Nodes && work < workPerPiece*pieces {
		return false
	}
	st.eachOpen(func(n *node) {
		if n.bound() <= cutoff {
			open++
		}
	})
	return open >= openPerPiece*pieces || open >= pieces && nodes >= usualNodesPerPiece*pieces || open > 1 && nodes >= mostNodesPerPiece*pieces
}

// scales returns a guess of the work below an open node, which is 0 only if the cutoff
// closes it. The guess halves for each usual gain of a branching above the least cost.
func (st *stage) scales() func(*node) int {
	const heaviest = 1000
	w, least := st.workers[0], math.Inf(1)
	st.eachOpen(func(n *node) { least = min(least, n.value) })
	usual := w.usualGain(least)
	return func(n *node) int {
		if n.bound() > w.cutoff() {
			return 0
		}
		if share := math.Exp2((least - n.value) / usual); share > 0 && share <= 1 {
			return 1 + int(heaviest*share)
		}
		return 1
	}
}
