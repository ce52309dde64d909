// Package symmetry finds the columns that a program cannot tell apart.
//
// If permutations of the columns map a box and its rows onto themselves, then either a
// column x is above k, or all columns of its orbit are at most k: any other point has an
// image, of the same cost, in the first case (Ostrowski, Linderoth, Rossi and Smriglio,
// 2011). That drops feasible points, so a certificate cannot state it.
//
// Refinement of a coloured graph proposes each permutation, and exact arithmetic
// accepts it. A missed one only makes an orbit smaller.
package symmetry

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// Bound narrows an integer column.
type Bound struct {
	Column int32
	End    program.End
	Value  float64
}

// Finder serves one goroutine.
type Finder struct {
	program *program.Program
	rows    []*program.Row // those that are no cuts
	costs   []wide.Int

	partition *partition
	narrowed  [][2]float64
	pi        permutation
	leader    []int32 // a forest of the orbits found
	joined    []int32
	scattered []wide.Int
}

var unbounded = [2]float64{math.Inf(-1), math.Inf(1)}

// New returns a finder for p, or nil if no two integer columns look alike.
func New(p *program.Program) *Finder {
	f := &Finder{program: p, rows: slices.DeleteFunc(slices.Clone(p.Rows), func(row *program.Row) bool { return row.Cut })}
	if f.partition = newPartition(newGraph(p, f.rows)); !f.hasAlike() {
		return nil
	}
	f.costs = make([]wide.Int, len(p.Columns))
	for k, j := range p.Cost.Index {
		f.costs[j] = p.Cost.Coef[k]
	}
	return f.Clone()
}

// Clone returns a finder for another goroutine, with no work done.
func (f *Finder) Clone() *Finder {
	if f == nil {
		return nil
	}
	n := len(f.program.Columns)
	c := &Finder{
		program: f.program, rows: f.rows, costs: f.costs, partition: f.partition.clone(),
		narrowed: slices.Repeat([][2]float64{unbounded}, n), scattered: make([]wide.Int, n),
	}
	for v := range int32(n + len(f.rows)) {
		c.pi.image = append(c.pi.image, v)
	}
	c.leader = slices.Clone(c.pi.image[:n])
	return c
}

// Work returns the counted work so far, in units near a nanosecond.
func (f *Finder) Work() int64 {
	if f == nil {
		return 0
	}
	return f.partition.work
}

// MayMove reports whether column j looks like another within the program's own bounds.
func (f *Finder) MayMove(j int32) bool { return f.partition.cells[f.partition.cellOf[2*j]].size() > 2 }

func (f *Finder) hasAlike() bool {
	for j := range f.program.Columns {
		if f.program.Columns[j].Integer && f.MayMove(int32(j)) {
			return true
		}
	}
	return false
}

// Orbit returns other columns that symmetries of the program, within the given bounds,
// exchange with column j. It looks for about the work allowed. It also reports whether
// any integer columns still look alike.
func (f *Finder) Orbit(bounds []Bound, j int32, allowance int64) (orbit []int32, alike bool) {
	p, limit := f.partition, f.partition.work+allowance
	defer f.forget(bounds, len(p.cells))
	for _, b := range bounds {
		box := &f.narrowed[b.Column]
		box[b.End] = b.End.Sign() * max(b.End.Sign()*b.Value, b.End.Sign()*box[b.End])
	}
	for _, b := range bounds {
		if box := f.narrowed[b.Column]; p.keys[2*b.Column] == 0 {
			p.touch(2*b.Column, hash(box[:]...))
			p.touch(2*b.Column+1, hash(box[:]...))
		}
	}
	p.refine()
	var peers []int32
	c := p.cells[p.cellOf[2*j]]
	for _, v := range p.elements[c.start:c.end] {
		if v&1 == 0 && v != 2*j {
			peers = append(peers, v>>1)
		}
	}
	slices.Sort(peers)
	const patience = 3
	for k, failures := 0, 0; k < len(peers) && failures < patience && p.work < limit; k++ {
		if f.find(peers[k]) != f.find(j) && !f.exchange(j, peers[k]) {
			failures++
		}
	}
	return slices.DeleteFunc(peers, func(peer int32) bool { return f.find(peer) != f.find(j) }), f.hasAlike()
}

func (f *Finder) forget(bounds []Bound, cells int) {
	f.partition.undo(cells)
	for _, b := range bounds {
		f.narrowed[b.Column] = unbounded
	}
	for _, j := range f.joined {
		f.leader[j] = j
	}
	f.joined = f.joined[:0]
}

func (f *Finder) find(j int32) int32 {
	for f.leader[j] != j {
		f.leader[j], j = f.leader[f.leader[j]], f.leader[f.leader[j]]
	}
	return j
}

// exchange looks for a symmetry that maps column a to b, and joins the orbits of one
// that it finds. It moves as little as it can, and never backtracks.
func (f *Finder) exchange(a, b int32) bool {
	p := f.partition
	defer p.undo(len(p.cells))
	defer f.pi.reset()
	p.moved = p.moved[:0]
	f.pair(2*a, 2*b+1)
	for k := 0; k < len(p.moved) && !p.lopsided; k++ {
		v := p.moved[k] >> 1
		if p.cellOf[2*v] == p.cellOf[2*v+1] || f.pi.image[v] != v {
			continue
		}
		partner := f.partner(v)
		f.pi.image[v], f.pi.support = partner>>1, append(f.pi.support, v)
		f.pair(2*v, partner)
	}
	if p.lopsided || !f.isSymmetry(&f.pi) {
		return false
	}
	for _, v := range f.pi.support {
		if int(v) < len(f.leader) {
			from := f.find(v)
			f.leader[from], f.joined = f.find(f.pi.image[v]), append(f.joined, from)
		}
	}
	return true
}

func (f *Finder) pair(left, right int32) {
	if p := f.partition; p.cells[p.cellOf[left]].size() > 2 {
		p.touch(left, 0)
		p.touch(right, 0)
		p.refine()
	}
}

// partner returns a right vertex in the cell of v's left one that has to move too. If v
// has a source already, closing that cycle comes first.
func (f *Finder) partner(v int32) int32 {
	p := f.partition
	home := p.cellOf[2*v]
	if c := p.cells[p.cellOf[2*v+1]]; c.size() == 2 {
		if source := p.elements[c.start] ^ p.elements[c.start+1] ^ (2*v + 1); p.cellOf[source|1] == home {
			return source | 1
		}
	}
	members := p.elements[p.cells[home].start:p.cells[home].end]
	k := slices.IndexFunc(members, func(w int32) bool { return w&1 == 1 && p.cellOf[w-1] != home })
	p.work += int64(k)
	return members[k]
}
