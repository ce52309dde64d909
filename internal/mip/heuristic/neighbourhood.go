package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
)

// A neighbourhood fixes most integer columns at likely values, and leaves the rest
// to a short search of its own. Each kind learns how much it must fix for that
// search to end, and gets more turns while it succeeds (Hendel, 2022).

// Guide is an optimum of a relaxation, for a neighbourhood to centre on.
type Guide struct {
	Point, ReducedCosts []float64
}

// Clone returns an independent copy.
func (g Guide) Clone() Guide { return Guide{slices.Clone(g.Point), slices.Clone(g.ReducedCosts)} }

// fixing is a range for a column. Those of the least rank are applied first.
type fixing struct {
	column    int32
	low, high float64
	rank      float64
}

// sure is the rank below which a fixing is applied even once enough are.
const sure = 0

var neighbourhoodKinds = [...]struct {
	needsIncumbent bool
	fixings        func(s *Scout, g Guide, free []int32) []fixing
}{
	{true, (*Scout).whereBothAgree},
	{false, (*Scout).aroundRelaxation},
	{false, (*Scout).byReducedCost},
	{true, (*Scout).outsideRegion},
}

// whereBothAgree is RINS (Danna, Rothberg and Le Pape, 2005): it keeps the incumbent's
// values where the relaxation has them too.
func (s *Scout) whereBothAgree(g Guide, free []int32) (fixings []fixing) {
	best, usual := s.host.Incumbent(), g.usualCost(free)
	for _, j := range free {
		rank := s.doubt(g, j, usual)
		if distance := math.Abs(g.Point[j] - best[j]); distance > 0.1 {
			rank += 1 + min(distance, 1)
		}
		fixings = append(fixings, fixing{j, best[j], best[j], rank})
	}
	return fixings
}

func (g Guide) usualCost(free []int32) float64 {
	sum := 1e-9
	for _, j := range free {
		sum += math.Abs(g.ReducedCosts[j])
	}
	return sum / float64(len(free))
}

// doubt returns a random rank below 1, which is less the more it costs to move column j.
func (s *Scout) doubt(g Guide, j int32, usualCost float64) float64 {
	return s.random.Float64() / (1 + 10*math.Abs(g.ReducedCosts[j])/usualCost)
}

// aroundRelaxation is RENS (Berthold, 2014): it keeps the integers next to the relaxation's values.
func (s *Scout) aroundRelaxation(g Guide, free []int32) (fixings []fixing) {
	usual := g.usualCost(free)
	for _, j := range free {
		x := g.Point[j]
		low, high, nearest := math.Floor(x+relaxation.Integrality), math.Ceil(x-relaxation.Integrality), math.Round(x)
		if low == high {
			fixings = append(fixings, fixing{j, low, high, s.doubt(g, j, usual)})
			continue
		}
		fixings = append(fixings, fixing{j, low, high, sure - 1}, fixing{j, nearest, nearest, 1 + math.Abs(x-nearest)})
	}
	return fixings
}

// byReducedCost fixes the columns that a far better incumbent would fix.
func (s *Scout) byReducedCost(g Guide, free []int32) (fixings []fixing) {
	for _, j := range free {
		if cost := math.Abs(g.ReducedCosts[j]); cost > 1e-7 {
			value := math.Round(g.Point[j])
			fixings = append(fixings, fixing{j, value, value, (1 + s.random.Float64()/4) / cost})
		}
	}
	return fixings
}

// outsideRegion keeps the incumbent but for the columns that short rows connect to
// one where the relaxation differs from it.
func (s *Scout) outsideRegion(g Guide, free []int32) (fixings []fixing) {
	best, distance := s.host.Incumbent(), make([]float64, len(s.locks))
	seed := free[s.random.IntN(len(free))]
	for range 20 * len(free) {
		if math.Abs(g.Point[seed]-best[seed]) > 0.1 {
			break
		}
		seed = free[s.random.IntN(len(free))]
	}
	read, order := make([]bool, len(s.rows)), []int32{seed}
	distance[seed] = 1
	for head := 0; head < len(order); head++ {
		for _, e := range s.entries[order[head]] {
			row := s.rows[e.row]
			if read[e.row] || len(row.Index) > 10+len(s.locks)/10 {
				continue
			}
			read[e.row] = true
			s.Work += 3 * int64(len(row.Index))
			for _, j := range row.Index {
				if distance[j] == 0 && !s.box.IsFixed(j) {
					order = append(order, j)
					distance[j] = float64(len(order))
				}
			}
		}
		// The region grows along the columns that the incumbent uses, where it can.
		if rest := order[head+1:]; len(rest) > 0 {
			pick := s.random.IntN(min(len(rest), 30))
			for try := 0; try < 30 && best[rest[pick]] == 0; try++ {
				pick = s.random.IntN(len(rest))
			}
			rest[0], rest[pick] = rest[pick], rest[0]
		}
	}
	for _, j := range free {
		rank := s.random.Float64()
		if distance[j] > 0 {
			rank = 1 + 1/distance[j]
		}
		fixings = append(fixings, fixing{j, best[j], best[j], rank})
	}
	return fixings
}

// Outcome is how the search of a neighbourhood ended.
type Outcome uint8

// The outcomes.
const (
	Improved Outcome = iota
	Exhausted
	Unfinished
)

// Neighbourhoods is the history of each kind. The zero value has none.
type Neighbourhoods struct {
	accounts [len(neighbourhoodKinds)]account
	// looseness is the logarithm of a factor on the number of columns that are left free.
	looseness [len(neighbourhoodKinds)]float64
}

// Pick returns the kind whose turn it is.
func (n *Neighbourhoods) Pick(hasIncumbent bool) (kind int) {
	return ledger(n.accounts[:]).next(func(k int) bool { return hasIncumbent || !neighbourhoodKinds[k].needsIncumbent })
}

// Record notes the outcome of a search, and its work.
func (n *Neighbourhoods) Record(kind int, outcome Outcome, work int64) {
	n.accounts[kind].record(outcome == Improved, work)
	switch step := max(0.15, 0.7/math.Sqrt(float64(n.accounts[kind].tries))); outcome {
	case Exhausted:
		n.looseness[kind] = min(n.looseness[kind]+step, 4)
	case Unfinished:
		n.looseness[kind] = max(n.looseness[kind]-step, -3)
	case Improved:
	}
}

// Neighbourhood passes a part of the box to search, unless too little can be fixed.
// That part is gone once search returns.
func (s *Scout) Neighbourhood(n *Neighbourhoods, kind int, g Guide, search func(*domain.Domain) Outcome) Outcome {
	const mostFree = 0.75
	free := slices.DeleteFunc(slices.Clone(s.integers), func(j int32) bool {
		return s.box.IsFixed(j) || s.program.Columns[j].Implied || !(math.Abs(g.Point[j]) < 1e15)
	})
	if len(free) == 0 {
		return Exhausted
	}
	defer s.suspend()()
	fixings := neighbourhoodKinds[kind].fixings(s, g, free)
	slices.SortFunc(fixings, func(a, b fixing) int { return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.column, b.column)) })
	s.Work += 150 * int64(len(fixings))
	left, wanted := len(free), int(min(s.usualSize(g, free)*math.Exp(n.looseness[kind]), mostFree*float64(len(free))))
	failures := 0
	for _, f := range fixings {
		if left <= wanted && f.rank >= sure || failures > 100 || s.host.Stopped() {
			break
		}
		mark := s.box.Mark()
		if !s.fix(f) {
			s.box.Backtrack(mark)
			failures++
		}
		for j := range s.box.Changed(mark) {
			if column := &s.program.Columns[j]; column.Integer && !column.Implied && s.box.IsFixed(j) {
				left--
			}
		}
	}
	if float64(left) > (mostFree+0.05)*float64(len(free)) {
		return Unfinished
	}
	return search(s.box)
}

// usualSize returns how many columns to leave free at first: a few times those that are in dispute.
func (s *Scout) usualSize(g Guide, free []int32) float64 {
	const usualShare, company, least = 0.3, 3, 30
	disputed, best := 0.0, s.host.Incumbent()
	for _, j := range free {
		if x := g.Point[j]; math.Abs(x-math.Round(x)) > 0.01 || best != nil && math.Abs(x-best[j]) > 0.1 {
			disputed++
		}
	}
	return min(usualShare*float64(len(free)), least+company*disputed)
}

// fix narrows a column to a range, as far as its box allows.
func (s *Scout) fix(f fixing) bool {
	box := s.box.Box[f.column]
	if f.low <= box[lower] && f.high >= box[upper] || !(math.Abs(f.low) < 1e15) {
		return true
	}
	for end, value := range [...]float64{lower: min(f.low, box[upper]), upper: max(f.high, box[lower])} {
		s.box.Apply(domain.Guess(f.column, program.End(end), value))
	}
	return s.box.Propagate() == nil
}
