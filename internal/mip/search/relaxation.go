package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// relaxation is the float linear program of a box, with the exact rows behind it.
// Its continuous columns keep the program's own bounds.
type relaxation struct {
	*simplex.LP
	rows []*program.Row
}

// openBound is the size from which the simplex method is better off without a bound.
const openBound = 1e20

func forSimplex(bound float64, end program.End) float64 {
	if bound*end.Sign() <= -openBound {
		return math.Inf(-int(end.Sign()))
	}
	return bound
}

func floatRows(rows []*program.Row) []simplex.Row {
	out := make([]simplex.Row, len(rows))
	for i, row := range rows {
		out[i] = simplex.Row{Lower: forSimplex(row.Sides[lower].Float, lower), Upper: forSimplex(row.Sides[upper].Float, upper)}
		if !row.Wild {
			out[i].Index, out[i].Value = row.Index, row.Value
		}
	}
	return out
}

func newRelaxation(p *program.Program) relaxation {
	n := len(p.Columns)
	cost, low, high := make([]float64, n), make([]float64, n), make([]float64, n)
	for k, j := range p.Cost.Index {
		cost[j] = p.Cost.Value[k]
	}
	for j := range p.Columns {
		bounds := &p.Columns[j].Bounds
		low[j], high[j] = forSimplex(bounds[lower].Float, lower), forSimplex(bounds[upper].Float, upper)
	}
	return relaxation{simplex.New(cost, low, high, floatRows(p.Rows)), slices.Clone(p.Rows)}
}

func (r *relaxation) clone() relaxation { return relaxation{r.Clone(), slices.Clone(r.rows)} }

func (r *relaxation) add(rows []*program.Row) {
	r.AddRows(floatRows(rows))
	r.rows = append(r.rows, rows...)
}

func (r *relaxation) remove(drop []bool) {
	r.DeleteRows(drop)
	kept := r.rows[:0]
	for i, row := range r.rows {
		if !drop[i] {
			kept = append(kept, row)
		}
	}
	r.rows = kept
}

// follow brings the bounds of the integer columns up to date with d.
func (r *relaxation) follow(d *domain.Domain) {
	for _, j := range d.TakeDirty() {
		r.SetBounds(int(j), forSimplex(d.Box[j][lower], lower), forSimplex(d.Box[j][upper], upper))
	}
}

// packedBasis holds four states a byte, since every open node keeps a basis.
type packedBasis []byte

func pack(basis simplex.Basis) packedBasis {
	packed := make(packedBasis, (len(basis)+3)/4)
	for j, state := range basis {
		packed[j>>2] |= byte(state) << (j & 3 * 2)
	}
	return packed
}

func (packed packedBasis) unpack(dst simplex.Basis, size int) simplex.Basis {
	dst = slices.Grow(dst[:0], size)[:size]
	for j := range dst {
		dst[j] = simplex.State(packed[j>>2] >> (j & 3 * 2) & 3)
	}
	return dst
}
