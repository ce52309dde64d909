package separate

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Half of a sum of integer rows gives a cut if the sum's side is odd, and its odd columns
// and its slacks are together less than 1 away from their bounds (Caprara and Fischetti,
// 1996). Elimination modulo 2 finds such sums: it cancels the furthest columns first,
// with the tightest rows (Koster, Zymolka and Kutschka, 2009).

const (
	mostParityRows = 2000
	// widestParity is the distance up to which a sum is proposed.
	widestParity = 0.9
)

type bitset []uint64

func (b bitset) toggle(k int)   { b[k>>6] ^= 1 << (k & 63) }
func (b bitset) has(k int) bool { return b[k>>6]>>(k&63)&1 == 1 }

func (b bitset) each(visit func(k int) bool) {
	for at, word := range b {
		for ; word != 0; word &= word - 1 {
			if !visit(at<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// parityRow is a sum modulo 2. Its bits are the columns off their bounds, and then the lines summed.
type parityRow struct {
	bits  bitset
	odd   bool
	slack float64 // at least that of the sum
	line  int32
}

// parity appends the cuts of half sums of integer rows.
func (s *Separator) parity(found []Candidate) []Candidate {
	rows, columns := s.parityRows()
	distances := make([]float64, 0, len(columns)+len(rows))
	for _, j := range columns {
		distances = append(distances, s.flows[j].simple)
	}
	for _, r := range rows {
		distances = append(distances, r.slack)
	}
	before := s.Work
	s.eliminate(rows, len(columns))
	s.limit += s.Work - before // elimination is of no use unless sums follow it
	type sum struct {
		bits     bitset
		distance float64
	}
	var sums []sum
	for _, r := range rows {
		distance, size := 0.0, 0
		for k := range r.bits.each {
			if distance, size = distance+distances[k], size+1; distance > widestParity {
				break
			}
		}
		const sizePrice = 1e-3
		if s.Work += int64(len(r.bits) + size); r.odd && distance <= widestParity {
			sums = append(sums, sum{r.bits, distance + sizePrice*float64(size)})
		}
	}
	slices.SortStableFunc(sums, func(a, b sum) int { return cmp.Compare(a.distance, b.distance) })
	var proposal []summand
	for _, chosen := range sums[:min(len(sums), 2*s.wanted)] {
		if s.isSpent() {
			break
		}
		proposal = proposal[:0]
		for k := range chosen.bits.each {
			if k >= len(columns) {
				l := &s.lines[rows[k-len(columns)].line]
				proposal = append(proposal, summand{l.Row, -l.end.Sign() * math.Ldexp(0.5, l.Shift), l.end})
			}
		}
		found = s.propose(found, proposal, nil)
	}
	return found
}

// parityRows returns the tight integer rows, and their odd columns that are off their
// bounds, the furthest first.
func (s *Separator) parityRows() (rows []parityRow, columns []int32) {
	const longestShift = 20
	for i := range s.lines {
		l := &s.lines[i]
		if slack := math.Ldexp(l.slack, l.Shift); slack < widestParity && l.Shift < longestShift && hasIntegerSlack(l.Row, l.end) &&
			slices.ContainsFunc(l.Index, func(j int32) bool { return s.flows[j].simple > interior }) {
			rows = append(rows, parityRow{slack: slack, line: int32(i)})
		}
	}
	cost := func(r parityRow) float64 { return r.slack + interior*float64(len(s.lines[r.line].Index)) }
	slices.SortStableFunc(rows, func(a, b parityRow) int { return cmp.Compare(cost(a), cost(b)) })
	rows = rows[:min(len(rows), mostParityRows)]
	isOdd := func(l *line, value float64) bool { return int64(math.Ldexp(value, l.Shift))&1 == 1 }
	position := map[int32]int{}
	for _, r := range rows {
		l := &s.lines[r.line]
		for k, j := range l.Index {
			if s.flows[j].simple > interior && isOdd(l, l.Value[k]) && position[j] == 0 {
				position[j], columns = 1, append(columns, j)
			}
		}
		s.Work += 100 + 10*int64(len(l.Index))
	}
	slices.SortStableFunc(columns, func(a, b int32) int { return cmp.Compare(s.flows[b].simple, s.flows[a].simple) })
	for k, j := range columns {
		position[j] = k
	}
	words := (len(columns) + len(rows) + 63) / 64
	store := make(bitset, words*len(rows))
	for i := range rows {
		r, l := &rows[i], &s.lines[rows[i].line]
		r.bits, r.odd = store[i*words:(i+1)*words], isOdd(l, l.Sides[l.end].Float)
		r.bits.toggle(len(columns) + i)
		for k, j := range l.Index {
			if bound := s.bounds[j][s.anchor[j]]; isOdd(l, l.Value[k]) {
				if r.odd = r.odd != (math.Abs(math.Mod(bound, 2)) == 1); s.flows[j].simple > interior {
					r.bits.toggle(position[j])
				}
			}
		}
	}
	return rows, columns
}

// eliminate cancels each column from all rows but one.
func (s *Separator) eliminate(rows []parityRow, columns int) {
	used := make([]bool, len(rows))
	var holders []int
	for k := range columns {
		pivot := -1
		holders = holders[:0]
		for i := range rows {
			if rows[i].bits.has(k) {
				if holders = append(holders, i); !used[i] && (pivot < 0 || rows[i].slack < rows[pivot].slack-interior) {
					pivot = i
				}
			}
		}
		if s.Work += int64(len(rows)); pivot < 0 {
			continue
		}
		used[pivot] = true
		for _, i := range holders {
			if r, p := &rows[i], &rows[pivot]; i != pivot {
				for at, word := range p.bits {
					r.bits[at] ^= word
				}
				r.odd, r.slack = r.odd != p.odd, r.slack+p.slack
				s.Work += int64(len(p.bits))
			}
		}
	}
}
