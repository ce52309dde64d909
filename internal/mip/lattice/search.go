package lattice

import (
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const (
	// diveNodes, times the rows and columns, is the size of tree that is tried in a frame
	// before each layer gets a frame of its own, which costs about a tenth of that.
	diveNodes = 10
	// guessRounds keeps the search for a point in each frame cheaper than the frame.
	guessRounds = 2
	// A frame is out of date once the gap has shrunk by this factor.
	shrinkage = 4
)

// solve returns once r holds nothing better than the part's point, with the proof of that.
func (s *search) solve(r *region) *proof.Step {
	for {
		f, closed := s.fit(r)
		if f == nil {
			return closed
		}
		if s.guess(f, guessRounds); !s.isStale(f) {
			nodes := diveNodes * (len(f.rows) + len(f.columns))
			if closed := s.dive(f.region, nil, nil, &nodes); nodes >= 0 {
				return closed
			}
		}
		if r = f.region; !s.isStale(f) {
			return s.layers(f, nil, nil)
		}
	}
}

// isStale asks for a point of the search's own, since only those are sure to be finitely many.
func (s *search) isStale(f *frame) bool {
	return !s.seeking && s.found > f.found && s.part.Value.Sub(f.floor).Mul(rational.Int(shrinkage)).Cmp(f.gap) <= 0
}

// fit returns r in a frame where it is bounded, round and of full dimension. If it
// closes r on the way, it returns the proof instead.
func (s *search) fit(r *region) (*frame, *proof.Step) {
	for {
		tight, closed := s.tighten(r)
		if tight == nil {
			return nil, closed
		}
		if r, closed = s.flatten(tight); r == nil {
			return nil, closed
		} else if r != tight {
			continue
		}
		if r.bounded && !r.reduced {
			r = s.reshape(r, declared(r)).region
		}
		relaxed, closed := s.relax(r, nil, nil)
		if relaxed == nil {
			return nil, closed
		}
		// The part's point may change at any charge, so these are read at once.
		floor, best := r.bound(relaxed.Objective), s.part.Value
		if !r.bounded {
			r = s.project(r)
			continue
		}
		slabs := s.measure(r, relaxed, r.cutoff(best))
		if equalities := s.hidden(r, slabs); equalities != nil {
			r = r.with(equalities...)
			continue
		}
		f := s.reshape(r, slabs)
		f.floor, f.gap, f.found = floor, best.Sub(floor), s.found
		return f, nil
	}
}

// cutoff returns a cost in r that is above that of each point that beats best, but not by much.
func (r *region) cutoff(best rational.Rat) rational.Rat {
	best = best.Sub(r.constant)
	if grain := r.grain(); !grain.IsZero() {
		return best.Quo(grain).Ceil().Sub(rational.New(7, 8)).Mul(grain)
	}
	return best
}

// isOver reports whether the point that was sought is there.
func (s *search) isOver() bool {
	return s.seeking && s.part.Point != nil && (!s.wanted.Finite || s.part.Value.Cmp(s.wanted.Value) <= 0)
}

// relax solves the relaxation of r inside a branch. It returns that if its point is
// fractional and better than the part's, and else the proof that closes the branch.
func (s *search) relax(r *region, at *branch, start simplex.Basis) (*exactlp.Result, *proof.Step) {
	if s.isOver() {
		return nil, nil
	}
	if at != nil && s.Node != nil && !s.Node() {
		s.meter.Abandon()
	}
	relaxed := s.solveLP(r.problem(at), start)
	isClosed := func() bool {
		return relaxed.Status == exactlp.Infeasible || s.isOver() || !s.seeking && r.bound(relaxed.Objective).Cmp(s.part.Value) >= 0
	}
	if !isClosed() {
		if r.lastFractional(relaxed.X) >= 0 {
			return relaxed, nil
		}
		if s.offer(r, relaxed.X); !isClosed() {
			panic("lattice: a point of a region does not lift to the model")
		}
	}
	return nil, s.leaf(r, at, relaxed.Basis)
}

// offer takes a point of r that is the best for the values of its integer columns.
func (s *search) offer(r *region, y []rational.Rat) {
	if s.part.Offer(r.lift(y)) {
		s.found++
	}
}

func (r *region) lastFractional(y []rational.Rat) int {
	for k, value := range slices.Backward(y) {
		if r.columns[k].integer && !value.IsInt() {
			return k
		}
	}
	return -1
}

// guess tries the points of a frame that take no branching to find.
func (s *search) guess(f *frame, rounds int) {
	if y := s.cube(f.region); y != nil {
		if s.complete(f.region, y); s.isOver() || s.isStale(f) {
			return
		}
	}
	_, integer := f.kinds()
	f.basis.Search(&f.box, rounds, func(values []*big.Int) bool {
		y := make([]rational.Rat, len(f.columns))
		for place, k := range integer {
			y[k] = rational.FromBigInt(values[place])
		}
		s.complete(f.unreduced, y)
		return s.isOver() || s.isStale(f)
	})
}

// complete offers the best point of r that agrees with y in the integer columns.
func (s *search) complete(r *region, y []rational.Rat) {
	p := r.problem(nil)
	for k, value := range y {
		if r.columns[k].integer {
			p.Lower[k], p.Upper[k] = model.At(value), model.At(value)
		}
	}
	if best := s.solveLP(p, nil); best.Status == exactlp.Optimal {
		s.offer(r, best.X)
	}
}

// dive is branch and bound, depth first, on the last fractional column. It has failed
// if it leaves the count of nodes negative.
func (s *search) dive(r *region, at *branch, start simplex.Basis, nodes *int) *proof.Step {
	if *nodes--; *nodes < 0 {
		return nil
	}
	relaxed, closed := s.relax(r, at, start)
	if relaxed == nil {
		return closed
	}
	k := r.lastFractional(relaxed.X)
	both, near := s.branches(r, at, k, relaxed.X[k].Floor()), upper
	if relaxed.X[k].Frac().Cmp(half) > 0 {
		near = lower
	}
	var proofs [2]*proof.Step
	for _, end := range [2]int{near, 1 - near} {
		proofs[end] = s.dive(r, both[end], relaxed.Basis, nodes)
	}
	return s.join(both, proofs)
}

// layers solves one layer of a frame's last integer column as a region of its own, and
// then those on either side of it.
func (s *search) layers(f *frame, at *branch, start simplex.Basis) *proof.Step {
	relaxed, closed := s.relax(f.region, at, start)
	switch {
	case relaxed == nil:
		return closed
	case s.isStale(f):
		return s.solve(f.within(at))
	}
	_, integer := f.kinds()
	k := integer[len(integer)-1]
	// Points are likeliest in the middle, and good ones near the relaxation's.
	value := round(relaxed.X[k])
	if len(f.cost.Terms) == 0 {
		if value = (rational.Rat{}); at != nil {
			value = at.value
		}
	}
	below := s.branches(f.region, at, k, value.Sub(one))
	above := s.branches(f.region, below[lower], k, value)
	var outer, inner [2]*proof.Step
	inner[upper] = s.solve(f.within(above[upper]))
	inner[lower] = s.layers(f, above[lower], relaxed.Basis)
	outer[upper] = s.layers(f, below[upper], relaxed.Basis)
	outer[lower] = s.join(above, inner)
	return s.join(below, outer)
}
