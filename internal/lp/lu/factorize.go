package lu

import (
	"math"
	"math/bits"
)

// unpivoted is the slot of a row or column that has none yet. It compares as
// later than every real slot.
const unpivoted = math.MaxInt32

// builder is the scratch space of Factorize.
type builder struct {
	columns *Matrix
	basis   []int32

	// The active part of the basis: structural columns in rows that no logical covers.
	active, activeByRow Matrix
	position            []int32 // of each active column in the basis
	rowCount, colCount  []int32
	queue               []int32

	nucleus nucleus
	next    []int32
}

// Factorize factorizes the columns of [A −I] that basis lists, where A has m
// rows and the given columns. Pivots are at least threshold times the largest
// entry in their column.
//
// It reports whether those columns are a basis. If not (they may be dependent,
// too few or too many), the columns for which Pivoted holds, together with the
// logicals of the rows for which Covered does not, are one; nothing may be
// solved until a call succeeds.
func (s *Solver) Factorize(columns *Matrix, m int, basis []int32, threshold float64) bool {
	before := s.Work
	s.build.columns, s.build.basis = columns, basis
	s.reset(m, len(basis))
	s.pivotLogicals()
	s.gatherActive()
	s.pivotColumnSingletons()
	firstLower := len(s.inverse)
	s.pivotRowSingletons()
	firstNucleus := len(s.inverse)
	s.pivotNucleus(threshold)
	if len(s.inverse) != m || len(basis) != m {
		return false
	}
	s.assembleLower(firstLower, firstNucleus)
	s.assembleUpper(firstNucleus)
	s.Work += int64(10*m + 4*(len(s.upper.Entries)+len(s.lower.Entries)) + 40*(m-s.logicals))
	s.cost = int(s.Work-before) + 1
	return true
}

// Pivoted reports whether the last Factorize kept the column at a position.
func (s *Solver) Pivoted(position int) bool { return s.positionSlot[position] != unpivoted }

// Covered reports whether the last Factorize found a pivot in a row.
func (s *Solver) Covered(row int) bool { return s.rowSlot[row] != unpivoted }

func (s *Solver) reset(m, columns int) {
	s.m, s.stamp, s.overhead = m, stamps.Add(1), 0
	s.zoneShift = 6 + bits.Len(uint(s.words()/64))
	s.rowSlot = filled(s.rowSlot, m, unpivoted)
	s.positionSlot = filled(s.positionSlot, columns, unpivoted)
	s.lastLink = filled(s.lastLink, m, -1)
	s.slotRow, s.slotAt, s.inverse = s.slotRow[:0], s.slotAt[:0], s.inverse[:0]
	s.updates, s.links = s.updates[:0], s.links[:0]
	s.etas.Reset()
	s.fitWorkspace()
}

func filled(s []int32, n int, value int32) []int32 {
	s = Resized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// addPivot gives the next slot to a row and a basis position.
func (s *Solver) addPivot(row, position int32, inverse float64) {
	slot := int32(len(s.inverse))
	s.rowSlot[row], s.positionSlot[position] = slot, slot
	s.slotRow, s.slotAt = append(s.slotRow, row), append(s.slotAt, position)
	s.inverse = append(s.inverse, inverse)
}

func (s *Solver) pivotLogicals() {
	b := &s.build
	n := int32(b.columns.Lines())
	b.position = b.position[:0]
	for p, j := range b.basis {
		if j < n {
			b.position = append(b.position, int32(p))
		} else if s.rowSlot[j-n] == unpivoted {
			s.addPivot(j-n, int32(p), -1)
		}
	}
	s.logicals = len(s.inverse)
}

func (s *Solver) gatherActive() {
	b := &s.build
	total := 0
	for _, p := range b.position {
		total += len(b.columns.Line(int(b.basis[p])))
	}
	b.active.Reset()
	b.colCount = Resized(b.colCount, len(b.position))
	entries, count, rowSlot := Resized(b.active.Entries, total), 0, s.rowSlot
	for c, p := range b.position {
		first := count
		for _, e := range b.columns.Line(int(b.basis[p])) {
			entries[count] = e
			count += Bit(rowSlot[e.Index] == unpivoted)
		}
		b.active.Start = append(b.active.Start, int32(count))
		b.colCount[c] = int32(count - first)
	}
	b.active.Entries = entries[:count]
	b.activeByRow.Transpose(&b.active, s.m)
	s.Work += int64(total + 4*count)
}

// pivotColumnSingletons pivots on columns with one active entry, which need no
// elimination, for as long as that makes more of them.
func (s *Solver) pivotColumnSingletons() {
	b := &s.build
	queue := b.queue[:0]
	for c, count := range b.colCount {
		if count == 1 {
			queue = append(queue, int32(c))
		}
	}
	for t := 0; t < len(queue); t++ {
		c := queue[t]
		for _, e := range b.active.Line(int(c)) {
			if s.rowSlot[e.Index] != unpivoted || !usable(e.Value) {
				continue
			}
			s.addPivot(e.Index, b.position[c], 1/e.Value)
			for _, other := range b.activeByRow.Line(int(e.Index)) {
				if b.colCount[other.Index]--; b.colCount[other.Index] == 1 {
					queue = append(queue, other.Index)
				}
			}
			break
		}
	}
	b.queue = queue
}

// pivotRowSingletons does the same for rows. Their columns go into L as they are.
func (s *Solver) pivotRowSingletons() {
	b := &s.build
	queue := b.queue[:0]
	b.rowCount = Resized(b.rowCount, s.m)
	for i, slot := range s.rowSlot {
		b.rowCount[i] = b.activeByRow.Start[i+1] - b.activeByRow.Start[i]
		if slot == unpivoted && b.rowCount[i] == 1 {
			queue = append(queue, int32(i))
		}
	}
	for t := 0; t < len(queue); t++ {
		i := queue[t]
		for _, e := range b.activeByRow.Line(int(i)) {
			if s.Pivoted(int(b.position[e.Index])) || !usable(e.Value) {
				continue
			}
			s.addPivot(i, b.position[e.Index], 1/e.Value)
			for _, other := range b.active.Line(int(e.Index)) {
				if b.rowCount[other.Index]--; b.rowCount[other.Index] == 1 && !s.Covered(int(other.Index)) {
					queue = append(queue, other.Index)
				}
			}
			break
		}
	}
	b.queue = queue
}

func usable(pivot float64) bool { return math.Abs(pivot) > smallestPivot }

func (s *Solver) basisColumn(slot int) []Entry {
	return s.build.columns.Line(int(s.build.basis[s.slotAt[slot]]))
}

func (s *Solver) assembleLower(firstLower, firstNucleus int) {
	s.lower.Start, s.lower.Entries = Zeroed(s.lower.Start, firstLower+1), s.lower.Entries[:0]
	for k := firstLower; k < s.m; k++ {
		entries := s.lower.Entries
		if k < firstNucleus {
			for _, e := range s.basisColumn(k) {
				if slot := s.rowSlot[e.Index]; int(slot) > k {
					entries = append(entries, Entry{e.Value * s.inverse[k], slot})
				}
			}
		} else {
			for _, e := range s.build.nucleus.lower.Line(k - firstNucleus) {
				entries = append(entries, Entry{e.Value, s.rowSlot[e.Index]})
			}
		}
		s.lower.Entries = entries
		s.lower.EndLine()
	}
	s.lowerByRow.Transpose(&s.lower.Matrix, s.m)
	s.survey(&s.lower, firstLower)
	s.survey(&s.lowerByRow, firstLower)
}

// assembleUpper builds U from the entries that elimination never touched, which
// are read from the basis, and the rows that the nucleus produced.
func (s *Solver) assembleUpper(firstNucleus int) {
	b := &s.build
	produced := &b.nucleus.upper
	next, room := Zeroed(b.next, s.m), len(produced.Entries)+1
	for _, e := range produced.Entries {
		next[e.Index]++
	}
	for k := s.logicals; k < s.m; k++ {
		room += len(s.basisColumn(k))
	}
	start, entries, count := Zeroed(s.upper.Start, s.m+1), Resized(s.upper.Entries, room), 0
	for k := s.logicals; k < s.m; k++ {
		limit := int32(min(k, firstNucleus))
		for _, e := range s.basisColumn(k) {
			slot := s.rowSlot[e.Index]
			entries[count] = Entry{e.Value, slot}
			count += Bit(slot < limit)
		}
		p := s.slotAt[k]
		next[p], count = int32(count), count+int(next[p])
		start[k+1] = int32(count)
	}
	for t := range produced.Lines() {
		for _, e := range produced.Line(t) {
			entries[next[e.Index]] = Entry{e.Value, int32(firstNucleus + t)}
			next[e.Index]++
		}
	}
	b.next, s.upper.Matrix = next, Matrix{start, entries[:count]}
	s.upperByRow.Transpose(&s.upper.Matrix, s.m)
	s.survey(&s.upper, s.logicals)
	s.survey(&s.upperByRow, 0)
}
