package lu

import (
	"math"
	"slices"
)

// searchLines is how many rows and columns are searched for a pivot. More find
// hardly less fill (Zlatev, 1980).
const searchLines = 4

// span is a line's place in an arena: it holds size entries and has room for more.
type span struct{ start, size, room int32 }

// nucleus eliminates what is left of a basis after its singletons. Columns are
// numbered by basis position. It holds values by column and only the pattern by row.
type nucleus struct {
	lower, upper Matrix // for each pivot, its column of L and its row of U

	threshold        float64
	rowList, colList []int32
	cols, rows       []span
	entries          []Entry
	pattern          []int32
	largest          []float64 // of each column; negative if not known
	byCol, byRow     buckets
	nonzeros         int

	multiplier []float64 // the pivot column, by row
	seen       []int32   // the last visit at which a row was met
	visit      int32

	dense denseBlock
}

func (s *Solver) pivotNucleus(threshold float64) {
	u := &s.build.nucleus
	u.threshold = threshold
	u.lower.Reset()
	u.upper.Reset()
	if len(s.inverse) == s.m {
		return
	}
	s.loadNucleus()
	rows, cols := len(u.rowList), len(u.colList)
	if !suitsDense(rows, cols, u.nonzeros) {
		s.loadPattern()
		for ; !suitsDense(rows, cols, u.nonzeros); rows, cols = rows-1, cols-1 {
			row, col := u.choosePivot()
			if row < 0 {
				return
			}
			inverse, work := u.eliminate(row, col)
			s.addPivot(row, col, inverse)
			s.Work += int64(work)
		}
	}
	s.pivotDense()
}

func (s *Solver) loadNucleus() {
	b, u := &s.build, &s.build.nucleus
	u.rowList, u.colList, u.entries = u.rowList[:0], u.colList[:0], u.entries[:0]
	u.cols = Resized(u.cols, len(b.basis))
	for i, slot := range s.rowSlot {
		if slot == unpivoted {
			u.rowList = append(u.rowList, int32(i))
		}
	}
	for c, p := range b.position {
		if s.Pivoted(int(p)) {
			continue
		}
		start := int32(len(u.entries))
		for _, e := range b.active.Line(c) {
			if !s.Covered(int(e.Index)) {
				u.entries = append(u.entries, e)
			}
		}
		size := int32(len(u.entries)) - start
		u.cols[p] = span{start, size, size}
		u.colList = append(u.colList, p)
	}
	u.nonzeros = len(u.entries)
}

// loadPattern sets up what only sparse elimination needs.
func (s *Solver) loadPattern() {
	const spare = 4 // room for the first fill of each row
	b, u := &s.build, &s.build.nucleus
	u.rows, u.largest = Resized(u.rows, s.m), Resized(u.largest, len(b.basis))
	u.multiplier, u.seen, u.visit = Zeroed(u.multiplier, s.m), Zeroed(u.seen, s.m), 0
	longest := max(len(u.rowList), len(u.colList))
	u.byRow.reset(s.m, longest)
	u.byCol.reset(len(b.basis), longest)
	total := int32(0)
	for _, i := range u.rowList {
		u.rows[i] = span{total, 0, b.rowCount[i] + spare}
		total += b.rowCount[i] + spare
	}
	u.pattern = Resized(u.pattern, int(total))
	for _, j := range u.colList {
		for _, e := range u.column(j) {
			u.addToRow(e.Index, j)
		}
		u.largest[j] = -1
		u.byCol.insert(j, u.cols[j].size)
	}
	for _, i := range u.rowList {
		u.byRow.insert(i, u.rows[i].size)
	}
	s.Work += int64(6 * u.nonzeros)
}

func (u *nucleus) column(j int32) []Entry {
	c := u.cols[j]
	return u.entries[c.start : c.start+c.size]
}

func (u *nucleus) row(i int32) []int32 {
	r := u.rows[i]
	return u.pattern[r.start : r.start+r.size]
}

// floor returns the least size of a pivot in column j.
func (u *nucleus) floor(j int32) float64 {
	if u.largest[j] < 0 {
		// Sizes order as their bits do, and integers compare without a branch.
		largest := uint64(0)
		for _, e := range u.column(j) {
			largest = max(largest, math.Float64bits(e.Value)<<1)
		}
		u.largest[j] = max(math.Float64frombits(largest>>1), smallestPivot/u.threshold)
	}
	return u.threshold * u.largest[j]
}

// choosePivot returns a large enough entry with a low Markowitz count, which
// bounds the fill that it causes, or row −1 if there is none.
func (u *nucleus) choosePivot() (row, col int32) {
	best, searched := candidate{-1, -1, math.MaxInt}, 0
	for count := 1; count < len(u.byCol.first); count++ {
		for j := u.byCol.first[count]; j >= 0; j = u.byCol.next[j] {
			u.searchColumn(j, &best)
			if searched++; best.suffices(searched, (count-1)*(count-1)) {
				return best.row, best.col
			}
		}
		for i := u.byRow.first[count]; i >= 0; i = u.byRow.next[i] {
			u.searchRow(i, &best)
			if searched++; best.suffices(searched, count*(count-1)) {
				return best.row, best.col
			}
		}
	}
	return best.row, best.col
}

// candidate is a possible pivot with its Markowitz count.
type candidate struct {
	row, col int32
	merit    int
}

// suffices reports whether to end a search whose other lines cannot beat bound.
func (c *candidate) suffices(searched, bound int) bool {
	return c.row >= 0 && (searched >= searchLines || c.merit <= bound)
}

func (u *nucleus) searchColumn(j int32, best *candidate) {
	floor, column := u.floor(j), u.column(j)
	for _, e := range column {
		if merit := (len(column) - 1) * int(u.rows[e.Index].size-1); merit < best.merit && math.Abs(e.Value) >= floor {
			*best = candidate{e.Index, j, merit}
		}
	}
}

func (u *nucleus) searchRow(i int32, best *candidate) {
	row := u.row(i)
	for _, j := range row {
		column := u.column(j)
		if merit := (len(row) - 1) * (len(column) - 1); merit < best.merit && math.Abs(column[find(column, i)].Value) >= u.floor(j) {
			*best = candidate{i, j, merit}
		}
	}
}

func find(column []Entry, row int32) int {
	t := 0
	for column[t].Index != row {
		t++
	}
	return t
}

// take removes an entry from its column and returns its value.
func (u *nucleus) take(row, col int32) float64 {
	column := u.column(col)
	t := find(column, row)
	value := column[t].Value
	column[t] = column[len(column)-1]
	u.cols[col].size--
	return value
}

func (u *nucleus) eliminate(row, col int32) (inverse float64, work int) {
	u.byCol.remove(col)
	u.byRow.remove(row)
	u.nonzeros -= int(u.cols[col].size + u.rows[row].size - 1)
	inverse = 1 / u.take(row, col)
	u.dropFromRow(row, col)
	for _, e := range u.column(col) {
		u.multiplier[e.Index] = e.Value * inverse
		u.lower.Entries = append(u.lower.Entries, Entry{e.Value * inverse, e.Index})
		u.dropFromRow(e.Index, col)
	}
	u.lower.EndLine()
	multipliers := u.lower.Line(u.lower.Lines() - 1)

	for _, j := range u.row(row) {
		value := u.take(row, j)
		u.upper.Entries = append(u.upper.Entries, Entry{value, j})
		if len(multipliers) > 0 {
			u.updateColumn(j, value, multipliers)
		}
		u.largest[j] = -1
		u.byCol.move(j, u.cols[j].size)
		work += 3*int(u.cols[j].size) + 2*len(multipliers) + 4*slotWork
	}
	u.upper.EndLine()
	for _, e := range multipliers {
		u.multiplier[e.Index] = 0
		u.byRow.move(e.Index, u.rows[e.Index].size)
	}
	return inverse, work + 4*slotWork*(len(multipliers)+searchLines)
}

// updateColumn subtracts value times the multipliers from column j.
func (u *nucleus) updateColumn(j int32, value float64, multipliers []Entry) {
	c := &u.cols[j]
	if need := c.size + int32(len(multipliers)); need > c.room {
		u.entries = relocate(u.entries, c, need+need/2)
	}
	u.visit++
	column, size := u.entries[c.start:c.start+c.room], 0
	seen, multiplier, visit := u.seen, u.multiplier, u.visit
	for _, e := range column[:c.size] {
		seen[e.Index] = visit
		e.Value -= value * multiplier[e.Index]
		if !matters(e.Value) {
			u.dropFromRow(e.Index, j)
			continue
		}
		column[size] = e
		size++
	}
	for _, e := range multipliers {
		if seen[e.Index] != visit {
			column[size] = Entry{-value * e.Value, e.Index}
			size++
			u.addToRow(e.Index, j)
		}
	}
	u.nonzeros += size - int(c.size)
	c.size = int32(size)
}

func (u *nucleus) addToRow(i, j int32) {
	r := &u.rows[i]
	if r.size == r.room {
		u.pattern = relocate(u.pattern, r, 2*r.room)
	}
	u.pattern[r.start+r.size] = j
	r.size++
}

func (u *nucleus) dropFromRow(i, j int32) {
	row := u.row(i)
	row[slices.Index(row, j)] = row[len(row)-1]
	u.rows[i].size--
}

// relocate moves a line to the end of its arena, with more room.
func relocate[T Entry | int32](arena []T, line *span, room int32) []T {
	end := len(arena)
	arena = slices.Grow(arena, int(room))[:end+int(room)]
	copy(arena[end:], arena[line.start:line.start+line.size])
	line.start, line.room = int32(end), room
	return arena
}

// buckets keeps lines in doubly linked lists, one for each number of entries.
type buckets struct {
	first, next []int32
	previous    []int32 // for the first of a list, the complement of its count
}

func (b *buckets) reset(lines, longest int) {
	b.first = filled(b.first, longest+1, -1)
	b.next, b.previous = Resized(b.next, lines), Resized(b.previous, lines)
}

func (b *buckets) insert(line, count int32) {
	next := b.first[count]
	b.first[count], b.next[line], b.previous[line] = line, next, ^count
	if next >= 0 {
		b.previous[next] = line
	}
}

func (b *buckets) remove(line int32) {
	previous, next := b.previous[line], b.next[line]
	if previous >= 0 {
		b.next[previous] = next
	} else {
		b.first[^previous] = next
	}
	if next >= 0 {
		b.previous[next] = previous
	}
}

func (b *buckets) move(line, count int32) {
	b.remove(line)
	b.insert(line, count)
}
