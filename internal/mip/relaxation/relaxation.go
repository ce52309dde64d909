// Package relaxation is the float linear program of a box, with the exact rows
// behind it. Like the simplex method below it, it only proposes.
package relaxation

import (
	"maps"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
)

const (
	lower = program.Lower
	upper = program.Upper
	// openBound is the size from which the simplex method is better off without a bound.
	openBound = 1e20
)

// LP follows a box in its integer columns. The others keep the program's own bounds.
type LP struct {
	*simplex.LP
	// Rows starts with the given ones, which are no cuts.
	Rows  []*program.Row
	given int
	// places finds a cut among the rows, and lastTight says when each was last tight by clock.
	places    map[*program.Row]int
	lastTight []int64
	clock     int64
	basis     simplex.Basis
	// tolerance is, for each integer column, the distance within which it looks
	// integral. It is 0 for the others.
	tolerance []float64
}

// Bound returns a bound as the simplex method gets it.
func Bound(bound float64, end program.End) float64 {
	if bound*end.Sign() <= -openBound {
		return math.Inf(-int(end.Sign()))
	}
	return bound
}

func floatRows(rows []*program.Row) []simplex.Row {
	out := make([]simplex.Row, len(rows))
	for i, row := range rows {
		out[i] = simplex.Row{Lower: Bound(row.Sides[lower].Float, lower), Upper: Bound(row.Sides[upper].Float, upper)}
		if !row.Wild {
			out[i].Index, out[i].Value = row.Index, row.Value
		}
	}
	return out
}

// New returns the relaxation of p within its own bounds.
func New(p *program.Program) *LP {
	n := len(p.Columns)
	cost, low, high := make([]float64, n), make([]float64, n), make([]float64, n)
	for k, j := range p.Cost.Index {
		cost[j] = p.Cost.Value[k]
	}
	for j := range p.Columns {
		bounds := &p.Columns[j].Bounds
		low[j], high[j] = Bound(bounds[lower].Float, lower), Bound(bounds[upper].Float, upper)
	}
	given := slices.DeleteFunc(slices.Clone(p.Rows), func(row *program.Row) bool { return row.Cut })
	r := &LP{LP: simplex.New(cost, low, high, floatRows(given)), Rows: given, given: len(given), places: map[*program.Row]int{}, tolerance: tolerances(p)}
	r.Add(slices.DeleteFunc(slices.Clone(p.Rows), func(row *program.Row) bool { return !row.Cut }))
	return r
}

// Clone returns an independent copy.
func (r *LP) Clone() *LP {
	c := *r
	c.LP, c.Rows, c.places, c.lastTight, c.basis = r.LP.Clone(), slices.Clone(r.Rows), maps.Clone(r.places), slices.Clone(r.lastTight), nil
	return &c
}

// Holds reports whether a cut is among the rows.
func (r *LP) Holds(cut *program.Row) bool {
	_, held := r.places[cut]
	return held
}

// Add appends cuts.
func (r *LP) Add(cuts []*program.Row) {
	r.AddRows(floatRows(cuts))
	for _, cut := range cuts {
		r.places[cut], r.Rows, r.lastTight = len(r.Rows), append(r.Rows, cut), append(r.lastTight, r.clock)
	}
}

// Remove deletes the cuts that pass a test, which is asked once for each, in order.
func (r *LP) Remove(test func(i int, cut *program.Row) bool) {
	drop := make([]bool, len(r.Rows))
	for i := r.given; i < len(r.Rows); i++ {
		drop[i] = test(i, r.Rows[i])
	}
	r.DeleteRows(drop)
	kept := r.given
	for i := r.given; i < len(r.Rows); i++ {
		if cut := r.Rows[i]; drop[i] {
			delete(r.places, cut)
		} else {
			r.Rows[kept], r.places[cut], r.lastTight[kept-r.given] = cut, kept, r.lastTight[i-r.given]
			kept++
		}
	}
	r.Rows, r.lastTight = r.Rows[:kept], r.lastTight[:kept-r.given]
}

// HasSlack reports whether the logical of row i is basic.
func (r *LP) HasSlack(i int) bool { return r.State(len(r.tolerance)+i) == simplex.Basic }

// Point returns the values of the columns. It is valid until the LP changes.
func (r *LP) Point() []float64 { return r.Values()[:len(r.tolerance)] }

// Follow brings the bounds of the integer columns up to date with d.
func (r *LP) Follow(d *domain.Domain) {
	for _, j := range d.TakeDirty() {
		r.take(d, j)
	}
}

// FollowAll is Follow for a box that the LP has not followed so far.
func (r *LP) FollowAll(d *domain.Domain) {
	for j, tolerance := range r.tolerance {
		if tolerance > 0 {
			r.take(d, int32(j))
		}
	}
}

func (r *LP) take(d *domain.Domain, j int32) {
	r.SetBounds(int(j), Bound(d.Box[j][lower], lower), Bound(d.Box[j][upper], upper))
}
