package symmetry

import (
	"cmp"
	"slices"
)

// partition divides the vertices of two copies of a graph into cells. A symmetry that
// is still possible maps the left vertices of each cell to its right ones. Vertex v of
// the graph is 2v on the left and 2v+1 on the right.
type partition struct {
	graph    *graph
	elements []int32 // cell by cell
	position []int32
	cellOf   []int32
	cells    []cell
	// moved lists the vertices that have left a cell, in that order.
	moved []int32
	queue []int32 // the cells that may yet split others
	// lopsided is set once a cell has more vertices of one copy than of the other.
	lopsided bool
	work     int64

	keys    []uint64
	touched []int32
}

type cell struct {
	start, end int32
	parent     int32 // the cell whose tail it was
	queued     bool
}

func (c *cell) size() int32 { return c.end - c.start }

// newPartition returns the coarsest partition that respects colours and neighbours.
func newPartition(g *graph) *partition {
	n := int32(2 * len(g.colours))
	p := &partition{graph: g, elements: make([]int32, n), position: make([]int32, n), cellOf: make([]int32, n), keys: make([]uint64, n)}
	p.cells = []cell{{end: n}}
	p.enqueue(0)
	for v := range n {
		p.elements[v], p.position[v] = v, v
		p.touch(v, g.colours[v>>1])
	}
	p.refine()
	p.moved = nil
	return p
}

func (p *partition) clone() *partition {
	return &partition{
		graph: p.graph, elements: slices.Clone(p.elements), position: slices.Clone(p.position), cellOf: slices.Clone(p.cellOf),
		cells: slices.Clone(p.cells), keys: make([]uint64, len(p.keys)),
	}
}

// touch adds to the key by which the next refine sets v apart.
func (p *partition) touch(v int32, key uint64) {
	if p.keys[v] == 0 {
		p.touched = append(p.touched, v)
	}
	p.keys[v] = (p.keys[v]&^1 + key&^1) | 1
}

func (p *partition) enqueue(c int32) {
	if !p.cells[c].queued {
		p.cells[c].queued, p.queue = true, append(p.queue, c)
	}
}

// refine splits cells until the vertices of each have the same edges into every other.
func (p *partition) refine() {
	p.splitTouched()
	for head := 0; head < len(p.queue); head++ { //nolint:intrange // the queue grows
		c := &p.cells[p.queue[head]]
		if c.queued = false; p.lopsided {
			continue
		}
		for _, v := range p.elements[c.start:c.end] {
			edges := p.graph.edges[v>>1]
			for _, e := range edges {
				p.touch(2*e.to+v&1, e.label)
			}
			p.work += 5 + 3*int64(len(edges))
		}
		p.splitTouched()
	}
	p.queue = p.queue[:0]
}

func (p *partition) splitTouched() {
	touched := p.touched[:0]
	for _, v := range p.touched {
		if p.cells[p.cellOf[v]].size() > 2 {
			touched = append(touched, v)
		} else {
			p.keys[v] = 0 // if the pair differs, the exact test will tell
		}
	}
	slices.SortFunc(touched, func(a, b int32) int {
		if order := cmp.Compare(p.cellOf[a], p.cellOf[b]); order != 0 {
			return order
		}
		return cmp.Compare(p.keys[a], p.keys[b])
	})
	p.work += 40 * int64(len(touched))
	for rest := touched; len(rest) > 0; {
		c, count := p.cellOf[rest[0]], 1
		for count < len(rest) && p.cellOf[rest[count]] == c {
			count++
		}
		p.split(c, rest[:count])
		rest = rest[count:]
	}
	for _, v := range touched {
		p.keys[v] = 0
	}
	p.touched = touched[:0]
}

// split gives each run of equal keys among some vertices of cell c a cell of its own.
func (p *partition) split(c int32, vertices []int32) {
	first := int32(len(p.cells))
	for len(vertices) > 0 {
		count := 1
		for count < len(vertices) && p.keys[vertices[count]] == p.keys[vertices[0]] {
			count++
		}
		if int32(count) < p.cells[c].size() {
			p.detach(c, vertices[:count])
		}
		vertices = vertices[count:]
	}
	// The edges into the largest part follow from those into the others (Hopcroft, 1971).
	largest := c
	for part := first; int(part) < len(p.cells) && !p.cells[c].queued; part++ {
		if p.cells[part].size() > p.cells[largest].size() {
			largest = part
		}
	}
	for part := first; int(part) < len(p.cells); part++ {
		if part != largest {
			p.enqueue(part)
		}
	}
	if largest != c {
		p.enqueue(c)
	}
}

func (p *partition) detach(c int32, vertices []int32) {
	end, balance := p.cells[c].end, int32(0)
	for k, v := range vertices {
		at := end - 1 - int32(k)
		other := p.elements[at]
		p.elements[p.position[v]], p.position[other] = other, p.position[v]
		p.elements[at], p.position[v], p.cellOf[v] = v, at, int32(len(p.cells))
		balance += 2*(v&1) - 1
	}
	p.cells[c].end -= int32(len(vertices))
	p.cells = append(p.cells, cell{start: p.cells[c].end, end: end, parent: c})
	p.moved, p.lopsided = append(p.moved, vertices...), p.lopsided || balance != 0
}

// undo merges the cells beyond the given number back.
func (p *partition) undo(cells int) {
	for k := len(p.cells) - 1; k >= cells; k-- {
		c := p.cells[k]
		for _, v := range p.elements[c.start:c.end] {
			p.cellOf[v] = c.parent
		}
		p.work += int64(c.size())
		p.cells[c.parent].end = c.end
	}
	p.cells, p.moved, p.lopsided = p.cells[:cells], p.moved[:0], false
}
