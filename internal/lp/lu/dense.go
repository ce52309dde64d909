package lu

import (
	"math"
	"math/bits"

	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// suitsDense reports whether a nucleus is small or full enough that addressing
// its entries directly beats searching lists for them.
func suitsDense(rows, cols, nonzeros int) bool {
	const (
		alwaysDense     = 48 * 48
		cellsPerNonzero = 12
	)
	return rows*cols <= alwaysDense+cellsPerNonzero*nonzeros
}

// denseBlock is the end of an elimination, held as a full array by column. Bit
// sets of the pattern let it still choose sparse pivots and skip zeros.
type denseBlock struct {
	rowOf, colOf       []int32 // the caller's numbers
	local              []int32 // the inverse of rowOf
	values             []float64
	colSets, rowSets   []uint64
	colWords, rowWords int
	colCount, rowCount []int32
	remaining          []int32 // columns
	multipliers        []Entry
}

func (d *denseBlock) column(j int) []float64 {
	return d.values[j*len(d.rowOf) : (j+1)*len(d.rowOf)]
}
func (d *denseBlock) colSet(j int) []uint64 { return d.colSets[j*d.colWords : (j+1)*d.colWords] }
func (d *denseBlock) rowSet(i int) []uint64 { return d.rowSets[i*d.rowWords : (i+1)*d.rowWords] }

func (s *Solver) loadDense() {
	u, d := &s.build.nucleus, &s.build.nucleus.dense
	d.rowOf, d.colOf, d.local = d.rowOf[:0], d.colOf[:0], Resized(d.local, s.m)
	for _, i := range u.rowList {
		if !s.Covered(int(i)) {
			d.local[i] = int32(len(d.rowOf))
			d.rowOf = append(d.rowOf, i)
		}
	}
	for _, j := range u.colList {
		if !s.Pivoted(int(j)) {
			d.colOf = append(d.colOf, j)
		}
	}
	rows, cols := len(d.rowOf), len(d.colOf)
	d.colWords, d.rowWords = (rows+63)/64, (cols+63)/64
	d.values = Zeroed(d.values, rows*cols)
	d.colSets, d.rowSets = Zeroed(d.colSets, cols*d.colWords), Zeroed(d.rowSets, rows*d.rowWords)
	d.colCount, d.rowCount = Resized(d.colCount, cols), Zeroed(d.rowCount, rows)
	d.remaining = Resized(d.remaining, cols)
	for j, position := range d.colOf {
		column, set := d.column(j), d.colSet(j)
		for _, e := range u.column(position) {
			i := d.local[e.Index]
			column[i] = e.Value
			mark(set, i)
			mark(d.rowSet(int(i)), int32(j))
			d.rowCount[i]++
		}
		d.colCount[j], d.remaining[j] = u.cols[position].size, int32(j)
	}
	s.Work += int64(rows*cols/2 + 4*u.nonzeros)
}

func (s *Solver) pivotDense() {
	s.loadDense()
	u, d := &s.build.nucleus, &s.build.nucleus.dense
	for len(d.remaining) > 0 {
		col := d.takeShortestColumn()
		row := d.chooseRow(u.threshold)
		if row < 0 {
			continue
		}
		inverse := 1 / d.column(col)[row]
		s.addPivot(d.rowOf[row], d.colOf[col], inverse)
		d.eliminateColumn(row, inverse, &u.lower)
		s.Work += int64(d.eliminateRow(row, col, &u.upper))
	}
}

// takeShortestColumn also lists that column's nonzeros in multipliers, and
// removes it from the pattern.
func (d *denseBlock) takeShortestColumn() int {
	least := int64(math.MaxInt64)
	for t, j := range d.remaining {
		least = min(least, int64(d.colCount[j])<<32|int64(t))
	}
	t, last := int32(least), len(d.remaining)-1
	col := int(d.remaining[t])
	d.remaining[t] = d.remaining[last]
	d.remaining = d.remaining[:last]

	column, set := d.column(col), d.colSet(col)
	d.multipliers = d.multipliers[:0]
	for w, word := range set {
		for ; word != 0; word &= word - 1 {
			i := w<<6 | bits.TrailingZeros64(word)
			d.rowSets[i*d.rowWords+col>>6] &^= 1 << (col & 63)
			if matters(column[i]) {
				d.multipliers = append(d.multipliers, Entry{column[i], int32(i)})
			} else {
				d.rowCount[i]--
				set[w] &^= 1 << (i & 63)
			}
		}
	}
	return col
}

// chooseRow returns the shortest row with a large enough entry in the column
// just taken, or −1.
func (d *denseBlock) chooseRow(threshold float64) int {
	largest := uint64(0)
	for _, e := range d.multipliers {
		largest = max(largest, math.Float64bits(e.Value)<<1)
	}
	floor := max(threshold*math.Float64frombits(largest>>1), smallestPivot)
	row, shortest, best := -1, int32(math.MaxInt32), 0.0
	for _, e := range d.multipliers {
		size, count := math.Abs(e.Value), d.rowCount[e.Index]
		if count <= shortest && size >= floor && (count < shortest || size > best) {
			row, shortest, best = int(e.Index), count, size
		}
	}
	return row
}

// eliminateColumn turns the pivot column into a column of L.
func (d *denseBlock) eliminateColumn(row int, inverse float64, lower *Matrix) {
	kept, pivotSet := d.multipliers[:0], d.rowSet(row)
	for _, e := range d.multipliers {
		if int(e.Index) == row {
			continue
		}
		kept = append(kept, Entry{e.Value * inverse, e.Index})
		lower.Entries = append(lower.Entries, Entry{e.Value * inverse, d.rowOf[e.Index]})
		d.rowCount[e.Index] = unite(d.rowSet(int(e.Index)), pivotSet)
	}
	d.multipliers = kept
	lower.EndLine()
}

// eliminateRow turns the pivot row into a row of U and updates its columns.
func (d *denseBlock) eliminateRow(row, col int, upper *Matrix) (work int) {
	pivotSet, pivotColumn := d.colSet(col), d.column(col)
	pivotSet[row>>6] &^= 1 << (row & 63)
	whole := 6*len(d.multipliers) > len(pivotColumn)+32
	if whole {
		clear(pivotColumn)
		subtract(pivotColumn, d.multipliers, -1)
	}
	for w, word := range d.rowSet(row) {
		for ; word != 0; word &= word - 1 {
			j := w<<6 | bits.TrailingZeros64(word)
			column, set := d.column(j), d.colSet(j)
			set[row>>6] &^= 1 << (row & 63)
			d.colCount[j] = unite(set, pivotSet)
			value := column[row]
			if !matters(value) {
				continue
			}
			upper.Entries = append(upper.Entries, Entry{value, d.colOf[j]})
			if whole {
				vector.AddScaled(column, pivotColumn, -value)
			} else {
				subtract(column, d.multipliers, value)
			}
			work += min(len(d.multipliers), len(column)/4) + 2*slotWork
		}
	}
	upper.EndLine()
	return work + len(d.remaining) + 2*slotWork*len(d.multipliers)
}

// unite adds other to set and returns the size of the union.
func unite(set, other []uint64) int32 {
	count := 0
	for w, word := range other {
		set[w] |= word
		count += bits.OnesCount64(set[w])
	}
	return int32(count)
}
