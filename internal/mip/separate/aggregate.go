package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// Aggregation follows Marchand and Wolsey (2001). Start from one row, and keep adding
// short, tight rows that cancel a flow far from its bounds. In a network that gathers
// a set of nodes. A walk that cancels flows of one sign only grows the set upstream or
// downstream, as far as the arcs that are paid for reach, and so finds its thin side.

const (
	// Every sum of up to shortSum rows is rounded. Longer ones, up to longestSum, arise
	// only while each step is as plain as in a network.
	shortSum   = 6
	longestSum = 200
	// restingRounds is how long a row that keeps giving nothing is left alone at most.
	restingRounds = 3
)

// weighted is a line of a sum.
type weighted struct {
	line   int32
	weight float64
}

type aggregator struct {
	sum      sparse
	summed   []weighted
	inSum    []bool // by line
	mixed    mixedRow
	failures map[*program.Row]int8
	// rounded holds the hashes of the sets of lines that this round has seen.
	rounded map[uint64]bool
	rounds  int
}

// aggregated appends cuts from single rows and from sums of them.
func (s *Separator) aggregated(found []Candidate) []Candidate {
	const loose = 0.5
	if len(s.failures) > 4*len(s.lines) {
		clear(s.failures) // most are cuts that are long gone
	}
	var starts []int32
	for i := range s.lines {
		l := &s.lines[i]
		failures := int(s.failures[l.Row])
		resting := failures > 1 && (s.rounds+i)%min(failures, restingRounds) != 0
		if !l.Wild && l.slack <= loose*l.norm && !resting && !isUnitRow(l.Row, s.binary) && (!l.Cut || l.slack < interior) {
			starts = append(starts, int32(i))
		}
	}
	slices.SortStableFunc(starts, func(a, b int32) int { return cmp.Compare(s.failures[s.lines[a].Row], s.failures[s.lines[b].Row]) })
	s.rounds++
	clear(s.rounded)
	// Single rows come first, or a few long walks could leave no work for them.
	fruitful := make([]bool, len(starts))
	for k, halfway := 0, (s.spent()+s.limit)/2; k < len(starts) && s.spent() < halfway; k++ {
		before := len(found)
		s.add(weighted{starts[k], 1})
		found, s.rounded[scramble(uint64(starts[k]))] = s.roundSum(found), true
		fruitful[k] = len(found) > before
		s.clearSum()
	}
	for k := 0; k < len(starts) && !s.isSpent(); k++ {
		before, row := len(found), s.lines[starts[k]].Row
		for _, direction := range [...]float64{0, 1, -1} {
			var walked bool
			if found, walked = s.walk(found, starts[k], direction); !walked && direction == 0 {
				break
			}
		}
		if s.failures[row] = min(s.failures[row]+1, 100); fruitful[k] || len(found) > before {
			s.failures[row] = 0
		}
	}
	return found
}

// isUnitRow reports a row of ±1 on binary columns, which rounding cannot improve.
func isUnitRow(row *program.Row, binary []bool) bool {
	for k, j := range row.Index {
		if !binary[j] || math.Abs(row.Value[k]) != 1 {
			return false
		}
	}
	return true
}

func (s *Separator) add(next weighted) {
	s.summed, s.inSum[next.line] = append(s.summed, next), true
	s.sum.addRow(next.weight, s.lines[next.line].Row)
	s.Work += 4 * int64(len(s.lines[next.line].Index))
}

func (s *Separator) clearSum() {
	for _, part := range s.summed {
		s.inSum[part.line] = false
	}
	s.summed = s.summed[:0]
	s.sum.reset()
}

// walk cancels the flows whose coefficients have the sign of direction, or any if
// that is 0. It reports whether it got beyond the first row.
func (s *Separator) walk(found []Candidate, start int32, direction float64) (_ []Candidate, walked bool) {
	defer s.clearSum()
	key, due, plain := uint64(0), 1, direction != 0
	for next := (weighted{start, 1}); next.line >= 0; {
		s.add(next)
		key += scramble(uint64(next.line))
		next = s.nextLine(direction)
		size := len(s.summed)
		if plain = plain && math.Abs(next.weight) == 1; size >= longestSum || size >= shortSum && !plain || len(s.sum.index) > 2*longestAggregated {
			next.line = -1
		}
		if (size >= due || next.line < 0) && !s.rounded[key] {
			s.rounded[key], due = true, size+1+size/shortSum
			found = s.roundSum(found)
		}
	}
	return found, len(s.summed) > 1
}

func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// nextLine returns the line to add, which is -1 if there is none.
func (s *Separator) nextLine(direction float64) weighted {
	next, best, kind := weighted{line: -1}, 0.0, int(math.Abs(direction))
	s.Work += 2 * int64(len(s.sum.index))
	for _, j := range s.sum.index {
		a, f := s.sum.value[j], &s.flows[j]
		if len(f.lines) == 0 || a == cancelled || a*direction < 0 {
			continue
		}
		distance := f.distance()
		if direction != 0 && f.bound.line >= 0 {
			distance = f.variable
		}
		if distance < interior {
			continue
		}
		s.Work += 5 * int64(len(f.lines))
		gain := min(math.Abs(a)*distance, program.Huge)
		if gain/f.lightest[kind] <= best {
			continue
		}
		for _, at := range f.lines {
			l := &s.lines[at.line]
			score := gain / l.burden[kind]
			if !(score > best) || s.inSum[at.line] {
				continue
			}
			const widest = 1e5
			if w := -a / l.Value[at.position]; math.Abs(w) <= widest && math.Abs(w) >= 1/widest {
				next, best = weighted{at.line, w}, score
			}
		}
	}
	return next
}
