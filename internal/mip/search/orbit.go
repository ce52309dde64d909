package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/symmetry"
)

// Without a certificate, one side of a branching binds the column's whole orbit. The
// symmetries are those of the program within the branchings above, and of nothing that
// was concluded on the way: cuts, lessons and fixings hold for all points that matter,
// so they hold for their images too.

const (
	// The search for orbits may take orbitAllowance, and orbitShare of all work. That
	// share falls to a tenth while it finds none.
	orbitAllowance = 2e7
	orbitShare     = 0.15
)

// orbit lists the columns that share one side of a fork.
type orbit struct {
	peers []int32
	end   program.End
	// rigid means that no symmetry is left below.
	rigid bool
}

// findSymmetry gives the workers their finders, if the program may have symmetries.
func (st *stage) findSymmetry() {
	if st.scribe != nil || !st.plan.uses(orbits) || st.options.Part != nil {
		return
	}
	finder := symmetry.New(st.program)
	st.root.effort.overhead += 200 * int64(st.nonzeros)
	for _, w := range st.workers {
		w.finder = finder.Clone()
	}
}

// orbitOf returns the orbit for the branching c of a node.
func (w *worker) orbitOf(n *node, c *choice) orbit {
	if w.finder == nil || n.from != nil && n.from.rigid || !(math.Abs(c.Value) < 1<<50) {
		return orbit{rigid: true}
	}
	share := orbitShare * max(0.1, float64(1+3*w.orbitsFound)/float64(1+w.orbitsSought))
	allowance := int64(orbitAllowance+min(share, orbitShare)*float64(w.Work())) - w.finder.Work()
	if allowance <= 0 || !w.finder.MayMove(c.Column) {
		return orbit{}
	}
	var bounds []symmetry.Bound
	for f, side := n.from, n.side; f != nil; f, side = f.from, f.side {
		value := f.sides[side].Value
		bounds = append(bounds, symmetry.Bound{Column: f.column, End: side, Value: value})
		for _, j := range f.peersAt(side) {
			bounds = append(bounds, symmetry.Bound{Column: j, End: side, Value: value})
		}
	}
	peers, alike := w.finder.Orbit(bounds, c.Column, allowance)
	if w.orbitsSought++; len(peers) > 0 {
		w.orbitsFound++
	}
	// The side for all is the one that most of them are near.
	excess := c.Distance(upper) - 0.5
	for _, j := range peers {
		excess += w.lp.Value(int(j)) - math.Floor(c.Value) - 0.5
	}
	return orbit{slices.Clip(peers), program.EndOf(excess <= 0), !alike}
}

func (o *orbit) peersAt(side program.End) []int32 {
	if side != o.end {
		return nil
	}
	return o.peers
}

// assume puts one side of a fork into the box.
func (w *worker) assume(f *fork, side program.End) {
	w.box.Apply(f.sides[side])
	for _, j := range f.peersAt(side) {
		w.box.Apply(domain.Guess(j, side, f.sides[side].Value))
	}
}
