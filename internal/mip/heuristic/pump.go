package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
)

// The feasibility pump (Fischetti, Glover and Lodi, 2005) rounds the relaxation's point,
// finds the point of the relaxation nearest to that, and rounds again. The rounding
// propagates (Fischetti and Salvagnin, 2009), and the true costs fade out slowly
// (Achterberg and Berthold, 2007).

const (
	mostPumps = 300
	// fading is the part of the costs' weight that each round keeps.
	fading = 0.8
	// shaken is about the number of columns that are rounded the far way to leave a cycle.
	shaken = 20
)

// Pump works for about the work allowed, and reports whether it found a new incumbent.
func (s *Scout) Pump(allowance int64) bool {
	defer s.suspend()()
	lp, cost := s.lp.Clone(), s.program.Cost
	start, counted := s.host.Work(), lp.Work()
	stop := func() bool {
		s.Work, counted = s.Work+lp.Work()-counted, lp.Work()
		return s.host.Work()-start > allowance || s.host.Stopped()
	}
	x, costs, norm := slices.Clone(lp.Point()), make([]float64, len(s.locks)), 0.0
	for k, j := range cost.Index {
		costs[j], norm = cost.Value[k], math.Hypot(norm, cost.Value[k])
	}
	weight, seen := math.Sqrt(float64(len(s.integers)))/max(norm, 1e-9), map[uint64]bool{}
	for round := 0; round < mostPumps && !stop(); round++ {
		target, key, complete := s.roundAll(x)
		if complete && s.host.Relax() && s.host.Offer(s.lp.Point()) {
			return true
		}
		s.box.Backtrack(s.mark)
		if seen[key] {
			s.shake(x, target)
		}
		seen[key], weight = true, weight*fading
		for j, c := range costs {
			lp.SetCost(j, weight*c+s.pull(int32(j), x[j], target[j]))
		}
		if lp.Solve(simplex.Limits{Stop: stop}) != simplex.Optimal {
			return false
		}
		copy(x, lp.Point())
		if s.fractions = lp.Fractions(s.fractions, s.box); len(s.fractions) == 0 {
			return s.host.Offer(x)
		}
	}
	return false
}

// pull returns the cost that draws column j from x towards its target.
func (s *Scout) pull(j int32, x, target float64) float64 {
	switch box := s.box.Box[j]; {
	case !s.program.Columns[j].Integer || s.program.Columns[j].Implied:
		return 0
	case target <= box[lower] || target < math.Floor(x)+0.5 && x != target && !math.IsInf(box[lower], 0):
		return 1
	case target >= box[upper] || target > x && !math.IsInf(box[upper], 0):
		return -1
	}
	return 0
}

// roundAll fixes the integer columns near x, the surest first, for as long as propagation
// allows. It returns the rounded point, its hash, and whether the box now holds it.
func (s *Scout) roundAll(x []float64) (target []float64, key uint64, complete bool) {
	target, complete = slices.Clone(x), true
	order := slices.DeleteFunc(slices.Clone(s.integers), func(j int32) bool { return s.program.Columns[j].Implied })
	// A column that the point raises decides more than one that it leaves at rest.
	doubt := func(j int32) float64 {
		if x[j] < s.box.Box[j][lower]+1e-6 {
			return 2
		}
		return math.Ceil(x[j]-1e-6) - x[j]
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(doubt(a), doubt(b)) })
	s.Work += 100 * int64(len(order))
	threshold := 0.3 + 0.4*s.random.Float64()
	for _, j := range order {
		box := s.box.Box[j]
		target[j] = min(max(math.Floor(x[j]+threshold), box[lower]), box[upper])
		if mark := s.box.Mark(); complete && box[lower] < box[upper] {
			s.box.Apply(domain.Guess(j, lower, target[j]))
			s.box.Apply(domain.Guess(j, upper, target[j]))
			if complete = math.Abs(target[j]) < 1e15 && s.host.Propagate(); !complete {
				s.box.Backtrack(mark)
			}
		}
		key += (math.Float64bits(target[j]+0)>>32 + 1) * (uint64(j)*0x9e3779b97f4a7c15 | 1) >> 7
	}
	return target, key, complete
}

// shake moves the targets that x is furthest from to its other side.
func (s *Scout) shake(x, target []float64) {
	s.moves = s.moves[:0]
	for _, j := range s.integers {
		if distance := math.Abs(x[j] - target[j]); distance > 1e-6 {
			m := move{price: s.random.Float64()/2 - distance}
			m.Column = j
			s.moves = append(s.moves, m)
		}
	}
	slices.SortStableFunc(s.moves, func(a, b move) int { return cmp.Compare(a.price, b.price) })
	for _, m := range s.moves[:min(len(s.moves), shaken/2+s.random.IntN(shaken))] {
		target[m.Column] += math.Copysign(1, x[m.Column]-target[m.Column])
	}
}
