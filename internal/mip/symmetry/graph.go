package symmetry

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// graph has a vertex for each column and then for each row, and an edge for each
// coefficient. Colours and labels are hashes of floats, so they only propose.
type graph struct {
	colours []uint64
	edges   [][]edge
}

type edge struct {
	label uint64
	to    int32
}

func hash(numbers ...float64) uint64 {
	h := uint64(len(numbers))
	for _, x := range numbers {
		h = (h ^ math.Float64bits(x+0)) * 0x9e3779b97f4a7c15
		h = (h ^ h>>32) * 0xbf58476d1ce4e5b9
		h ^= h >> 29
	}
	return h
}

func newGraph(p *program.Program, rows []*program.Row) *graph {
	n := len(p.Columns)
	g := &graph{colours: make([]uint64, n+len(rows)), edges: make([][]edge, n+len(rows))}
	costs, degrees, total := make([]float64, n), make([]int, n+len(rows)), 0
	for k, j := range p.Cost.Index {
		costs[j] = p.Cost.Value[k]
	}
	for j := range p.Columns {
		column := &p.Columns[j]
		if g.colours[j] = hash(costs[j], column.Bounds[program.Lower].Float, column.Bounds[program.Upper].Float); column.Integer {
			g.colours[j] += 2
		}
	}
	for i, row := range rows {
		g.colours[n+i] = hash(row.Sides[program.Lower].Float, row.Sides[program.Upper].Float)
		degrees[n+i], total = len(row.Index), total+2*len(row.Index)
		for _, j := range row.Index {
			degrees[j]++
		}
	}
	store := make([]edge, total)
	for v, degree := range degrees {
		g.edges[v], store = store[:0:degree], store[degree:]
	}
	for i, row := range rows {
		for k, j := range row.Index {
			label := hash(row.Value[k])
			g.edges[j], g.edges[n+i] = append(g.edges[j], edge{label, int32(n + i)}), append(g.edges[n+i], edge{label, j})
		}
	}
	return g
}
