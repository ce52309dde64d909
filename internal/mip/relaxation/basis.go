package relaxation

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// Start is a basis that any relaxation of the same program can take up. It is small,
// since every open node keeps one.
type Start struct {
	// packed holds four states a byte: those of the columns, of the rows that are no
	// cuts, and of tight.
	packed []byte
	tight  []*program.Row // the cuts whose logicals are not basic
}

// Start returns the current basis.
func (r *LP) Start() *Start {
	r.basis = r.Basis(r.basis)
	start, kept := &Start{}, len(r.tolerance)+r.given
	for i := r.given; i < len(r.Rows); i++ {
		if state := r.basis[len(r.tolerance)+i]; state != simplex.Basic {
			r.basis[kept], start.tight, r.lastTight[i-r.given] = state, append(start.tight, r.Rows[i]), r.clock
			kept++
		}
	}
	r.clock++
	start.packed = make([]byte, (kept+3)/4)
	for j, state := range r.basis[:kept] {
		start.packed[j>>2] |= byte(state) << (j & 3 * 2)
	}
	return start
}

// Resume takes up a basis, with the cuts that it needs.
func (r *LP) Resume(start *Start) {
	r.Add(slices.DeleteFunc(slices.Clone(start.tight), r.Holds))
	state := func(j int) simplex.State { return simplex.State(start.packed[j>>2] >> (j & 3 * 2) & 3) }
	n, fixed := len(r.tolerance), len(r.tolerance)+r.given
	r.basis = slices.Grow(r.basis[:0], n+len(r.Rows))[:n+len(r.Rows)]
	for j := range fixed {
		r.basis[j] = state(j)
	}
	clear(r.basis[fixed:])
	for k, cut := range start.tight {
		i := r.places[cut]
		r.basis[n+i], r.lastTight[i-r.given] = state(fixed+k), r.clock
	}
	r.SetBasis(r.basis)
	r.clock++
}

// Shed removes and returns the cuts that have had slack in the given number of calls of
// Start and Resume, unless they are too few to be worth new factors.
func (r *LP) Shed(age int64) (idle []*program.Row) {
	const fewest = 5
	isIdle := func(i int) bool { return i >= r.given && r.clock-r.lastTight[i-r.given] > age }
	for i := r.given; i < len(r.Rows); i++ {
		if isIdle(i) {
			idle = append(idle, r.Rows[i])
		}
	}
	if len(idle) < fewest+(len(r.Rows)-r.given)/5 {
		return nil
	}
	r.Remove(func(i int, _ *program.Row) bool { return isIdle(i) })
	return idle
}
