package lifting

import (
	"slices"

	"github.com/exactcut/exactcut/model"
)

// block is a square part on the diagonal of a block-triangular form. Its columns
// are sorted.
type block struct{ rows, cols []int }

const unmatched = -1

// blockOrder splits what a nonsingular matrix has outside the known columns into
// its smallest blocks, each after those that it depends on. It gives each column
// a row of its own (Duff, 1981), and then takes the strongly connected components
// of "the row of this column holds that column" (Tarjan, 1972).
func blockOrder(rows [][]model.Term, known []bool) []block {
	g := &graph{rows: rows, known: known, rowOf: make([]int, len(rows)), mark: make([]int, len(rows))}
	for j := range g.rowOf {
		g.rowOf[j] = unmatched
	}
	for i := range rows {
		g.match(i, i+1)
	}
	clear(g.mark)
	for j := range rows {
		if !known[j] && g.mark[j] == 0 {
			g.visit(j)
		}
	}
	return g.blocks
}

type graph struct {
	rows  [][]model.Term
	known []bool
	rowOf []int
	// mark is, while matching, the last search that met a column; afterwards its
	// height on the stack, or more than any height once it is in a block.
	mark   []int
	stack  []int
	blocks []block
}

// match finds row i a column, if need be by finding that column's row another.
func (g *graph) match(i, search int) bool {
	for _, t := range g.rows[i] {
		if !g.known[t.Var] && g.rowOf[t.Var] == unmatched {
			g.rowOf[t.Var] = i
			return true
		}
	}
	for _, t := range g.rows[i] {
		if j := t.Var; !g.known[j] && g.mark[j] != search {
			if g.mark[j] = search; g.match(g.rowOf[j], search) {
				g.rowOf[j] = i
				return true
			}
		}
	}
	return false
}

// visit returns the lowest height on the stack that column j reaches.
func (g *graph) visit(j int) int {
	g.stack = append(g.stack, j)
	height := len(g.stack)
	lowest := height
	g.mark[j] = height
	for _, t := range g.rows[g.rowOf[j]] {
		switch {
		case g.known[t.Var]:
		case g.mark[t.Var] == 0:
			lowest = min(lowest, g.visit(t.Var))
		default:
			lowest = min(lowest, g.mark[t.Var])
		}
	}
	if lowest == height {
		b := block{cols: slices.Clone(g.stack[height-1:])}
		slices.Sort(b.cols)
		for _, col := range b.cols {
			b.rows, g.mark[col] = append(b.rows, g.rowOf[col]), len(g.rows)+1
		}
		g.stack, g.blocks = g.stack[:height-1], append(g.blocks, b)
	}
	return lowest
}
