package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
)

// A dive rounds a column and solves again, until the point is integral. At a dead end
// it takes back one of its roundings and goes the other way. If its allowance would run
// out first, it rounds several columns at a time.

const (
	// divePatience is the number of steps without fewer fractions after which a dive only
	// raises columns. Among many alternatives, ruling one out just calls up the next.
	divePatience = 8
	mostRetreats = 20
)

// A diveRule returns the end of a column to set, and a price: the cheapest goes first.
type diveRule func(s *Scout, f relaxation.Fraction) (program.End, float64)

var diveRules = [DiveRules]diveRule{byLength, byLocks, byPseudocosts, byFraction, byIncumbent}

// DiveRules is the number of different dives.
const DiveRules = 5

// Dives is the history of each rule. The zero value has none.
type Dives [DiveRules]account

// Tries returns the number of dives so far.
func (d *Dives) Tries() (tries int) {
	for _, a := range d {
		tries += a.tries
	}
	return tries
}

// byFraction rounds the column that is nearest to an integer.
func byFraction(_ *Scout, f relaxation.Fraction) (program.End, float64) {
	return f.Nearer(), f.Distance(f.Nearer())
}

// byLocks rounds the way that can break the fewest rows. A column that can break
// none is left for last, and then goes the nearer way, as the easy one stays open.
func byLocks(s *Scout, f relaxation.Fraction) (program.End, float64) {
	locks, end := s.locks[f.Column], f.Nearer()
	if locks[lower] != locks[upper] {
		end = program.EndOf(locks[upper] < locks[lower])
	}
	if locks[end] == 0 {
		const last = 1e6
		return f.Nearer(), last + f.Distance(f.Nearer())
	}
	return end, float64(locks[end]) + f.Distance(end)
}

// byPseudocosts rounds the column whose other side would cost the most by comparison.
func byPseudocosts(s *Scout, f relaxation.Fraction) (program.End, float64) {
	const decided, leastGain, upwardBias = 0.3, 0.1, 2
	gain := [2]float64{s.host.Rate(f.Column, lower) * f.Distance(lower), s.host.Rate(f.Column, upper) * f.Distance(upper)}
	end := f.Nearer()
	if f.Distance(end) > decided {
		end = program.EndOf(upwardBias*gain[upper] < gain[lower])
	}
	price := (leastGain + gain[end]) / (leastGain + gain[end.Other()])
	if end == upper {
		price *= 2 * upwardBias
	}
	return end, price
}

// byLength raises the column that is nearest to its next integer, which in
// covering and partitioning rows decides the most.
func byLength(s *Scout, f relaxation.Fraction) (program.End, float64) {
	locks := s.locks[f.Column]
	return lower, f.Distance(lower) / math.Sqrt(float64(1+locks[lower]+locks[upper]))
}

// byIncumbent rounds towards the incumbent, or without one at random.
func byIncumbent(s *Scout, f relaxation.Fraction) (program.End, float64) {
	best := s.host.Incumbent()
	if best == nil {
		end := program.EndOf(s.random.Float64() > f.Distance(upper))
		return end, f.Distance(end) + s.random.Float64()/4
	}
	end := program.EndOf(best[f.Column] < f.Value)
	return end, f.Distance(end)
}

type move struct {
	relaxation.Fraction
	end   program.End
	price float64
}

// step is a rounding that a dive has made, and the history of the box before it.
type step struct {
	move
	mark int
}

// Dive follows the rule whose turn it is from the relaxation's optimum, for about the
// work allowed. It reports whether it found a new incumbent.
func (s *Scout) Dive(allowance int64) (improved bool) {
	rule, start := ledger(s.Dives[:]).next(func(int) bool { return true }), s.host.Work()
	resume := s.suspend()
	improved = s.dive(diveRules[rule], start, allowance)
	resume()
	s.Dives[rule].record(improved, s.host.Work()-start)
	return improved
}

func (s *Scout) dive(rule diveRule, start, allowance int64) bool {
	var path []step
	fewest, idle, retreats, batch := math.MaxInt, 0, 0, 1
	for steps := 0; steps < 4*len(s.integers)+100 && !s.host.Stopped(); steps++ {
		if s.fractions = s.lp.Fractions(s.fractions, s.box); len(s.fractions) == 0 {
			return s.host.Offer(s.lp.Point())
		}
		spent := s.host.Work() - start
		if spent > allowance {
			return false
		}
		if idle++; len(s.fractions) < fewest {
			fewest, idle = len(s.fractions), 0
		}
		const mostAtOnce = 5 // of the fractions, one in this many
		if batch = min(batch, 1+len(s.fractions)/mostAtOnce); 3*spent > allowance && retreats == 0 {
			batch++
		}
		moves := s.cheapestMoves(rule, idle > divePatience, min(batch, len(s.fractions)))
		if last := (step{moves[0], s.box.Mark()}); s.descend(moves) || len(moves) > 1 && s.descend(moves[:1]) {
			path = append(path, last)
			continue
		}
		batch = 1
		for turn := moves[0]; !s.descend([]move{{Fraction: turn.Fraction, end: turn.end.Other()}}); retreats++ {
			if len(path) == 0 || retreats == mostRetreats {
				return false
			}
			// The fault may lie anywhere, but more likely near the end.
			back := max(s.random.IntN(len(path)), s.random.IntN(len(path)))
			s.box.Backtrack(path[back].mark)
			turn, path, fewest = path[back].move, path[:back], math.MaxInt
		}
	}
	return false
}

func (s *Scout) cheapestMoves(rule diveRule, raising bool, count int) []move {
	s.moves = s.moves[:0]
	for _, f := range s.fractions {
		end, price := rule(s, f)
		if raising && end == upper {
			end, price = lower, 1e6+f.Distance(lower)
		}
		if s.program.Columns[f.Column].Implied {
			price += 1e7 // it will follow the others
		}
		s.moves = append(s.moves, move{f, end, price})
	}
	s.Work += 20 * int64(len(s.moves))
	byPrice := func(a, b move) int { return cmp.Compare(a.price, b.price) }
	if count == 1 {
		s.moves[0] = slices.MinFunc(s.moves, byPrice)
	} else {
		slices.SortStableFunc(s.moves, byPrice)
	}
	return s.moves[:count]
}

// descend makes the moves that remain possible, or leaves the box as it is if that looks hopeless.
func (s *Scout) descend(moves []move) bool {
	mark, hopeful := s.box.Mark(), true
	for k := 0; k < len(moves) && hopeful; k++ {
		if m := moves[k]; m.IsInside(s.box) {
			s.box.Apply(domain.Guess(m.Column, m.end, m.Rounded(m.end)))
			hopeful = s.host.Propagate()
		}
	}
	if hopeful && s.host.Relax() {
		return true
	}
	s.box.Backtrack(mark)
	return false
}
