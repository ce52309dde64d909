package search

import "math"

// A tree that is to be divided grows exactly as that of a whole solve would. Its first
// branchings decide most of the work, so any others would make the parts a gamble.

const (
	// A ripe tree has several open nodes to a piece, or has had the nodes to get them.
	openPerPiece       = 4
	usualNodesPerPiece = 8
	mostNodesPerPiece  = 64
	// workPerPiece is what it spends on points and pseudocosts, unless nodes are asked for.
	workPerPiece = 8e6
)

// isRipe reports whether a tree is large enough to be divided.
func (st *stage) isRipe(cutoff float64) bool {
	part := st.options.Part
	counts, work := st.treeTotals()
	pieces, open, nodes := int64(part.Pieces), int64(0), counts.Nodes
	if part.DepthFirst || st.counts.Nodes+nodes < part.Nodes || part.Nodes == 0 && (st.awaitsJudgement() || st.stuck || work < workPerPiece*pieces) {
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
	st.eachOpen(func(n *node) { least = min(least, n.estimate()) })
	usual := w.usualGain(least)
	return func(n *node) int {
		if n.bound() > w.cutoff() {
			return 0
		}
		if share := math.Exp2((least - n.estimate()) / usual); share > 0 && share <= 1 {
			return 1 + int(heaviest*share)
		}
		return 1
	}
}
