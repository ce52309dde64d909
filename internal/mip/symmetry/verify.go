package symmetry

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// This file alone decides what is a symmetry, and it compares exact numbers.

// permutation moves the vertices of its support, and maps each vertex to its image.
type permutation struct {
	image   []int32
	support []int32
}

func (pi *permutation) reset() {
	for _, v := range pi.support {
		pi.image[v] = v
	}
	pi.support = pi.support[:0]
}

// isSymmetry reports whether pi maps the program, within the narrowed bounds, onto itself.
func (f *Finder) isSymmetry(pi *permutation) bool {
	n := int32(len(f.program.Columns))
	var images, rows []int32
	for _, v := range pi.support {
		w := pi.image[v]
		if images = append(images, w); (v < n) != (w < n) {
			return false
		}
		if v >= n {
			rows = append(rows, v)
			continue
		}
		a, b := &f.program.Columns[v], &f.program.Columns[w]
		if a.Integer != b.Integer || !sameSides(&a.Bounds, &b.Bounds) || f.costs[v].Cmp(f.costs[w]) != 0 || f.narrowed[v] != f.narrowed[w] {
			return false
		}
		for _, e := range f.partition.graph.edges[v] {
			rows = append(rows, e.to)
		}
	}
	slices.Sort(images)
	slices.Sort(pi.support)
	slices.Sort(rows)
	f.partition.work += 30 * int64(len(rows)+len(images))
	return slices.Equal(images, pi.support) && !slices.ContainsFunc(slices.Compact(rows), func(v int32) bool {
		return !f.mapsRow(pi, f.rows[v-n], f.rows[pi.image[v]-n])
	})
}

func sameSides(a, b *[2]program.Side) bool {
	return a[program.Lower].Equal(b[program.Lower].Bound) && a[program.Upper].Equal(b[program.Upper].Bound)
}

func (f *Finder) mapsRow(pi *permutation, from, to *program.Row) bool {
	if len(from.Index) != len(to.Index) || !sameSides(&from.Sides, &to.Sides) {
		return false
	}
	for k, j := range to.Index {
		f.scattered[j] = to.Coef[k]
	}
	same := true
	for k, j := range from.Index {
		same = same && !from.Coef[k].IsZero() && from.Coef[k].Cmp(f.scattered[pi.image[j]]) == 0
	}
	for _, j := range to.Index {
		f.scattered[j] = wide.Int{}
	}
	f.partition.work += 8 * int64(len(from.Index))
	return same
}
