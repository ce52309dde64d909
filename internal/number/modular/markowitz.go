package modular

import (
	"context"
	"math"
	"slices"
)

const (
	// candidates is how many of the shortest rows and columns a pivot is chosen
	// from. Looking further saves little fill.
	candidates = 6
	// The nucleus counts as dense once half of it is filled: fill is then all but
	// certain, and dense elimination is several times cheaper per entry.
	denseShare = 2
)

// nucleus is the active matrix during sparse elimination: its lists hold the
// active nonzeros exactly.
type nucleus struct {
	*active
	rowsByCount, colsByCount buckets
	nonzeros, height, width  int
	pivotRow                 []uint64 // scattered and scaled; zero elsewhere
	met                      []bool   // columns of the pivot row that the row at hand has
}

func newNucleus(a *active) *nucleus {
	n := &nucleus{
		active:      a,
		rowsByCount: newBuckets(len(a.rows), len(a.cols)),
		colsByCount: newBuckets(len(a.cols), len(a.rows)),
		height:      len(a.rows) - len(a.lu.Rows),
		width:       len(a.cols) - len(a.lu.Rows),
		pivotRow:    make([]uint64, len(a.cols)),
		met:         make([]bool, len(a.cols)),
	}
	for i, row := range a.rows {
		if a.rowCount[i] >= 0 {
			a.rows[i] = slices.DeleteFunc(row, func(e Entry) bool { return a.colCount[e.Index] < 0 })
			n.rowsByCount.insert(int32(i), len(a.rows[i]))
			n.nonzeros += len(a.rows[i])
		}
	}
	for j, col := range a.cols {
		if a.colCount[j] >= 0 {
			a.cols[j] = slices.DeleteFunc(col, func(i int32) bool { return a.rowCount[i] < 0 })
			n.colsByCount.insert(int32(j), len(a.cols[j]))
		}
	}
	return n
}

func (n *nucleus) eliminate(ctx context.Context) error {
	for n.nonzeros > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		if n.nonzeros/n.height*denseShare >= n.width {
			return n.eliminateDense(ctx)
		}
		n.pivotOn(n.choose())
	}
	return nil
}

// choose returns a position with a low Markowitz count, the fill it may cause.
func (n *nucleus) choose() (row, col int32) {
	best, seen := int64(math.MaxInt64), 0
	try := func(i, j int32) {
		if fill := int64(len(n.rows[i])-1) * int64(len(n.cols[j])-1); fill < best {
			best, row, col = fill, i, j
		}
	}
	for count := 1; count <= max(n.height, n.width); count++ {
		enough := func() bool { return seen >= candidates || best <= int64(count-1)*int64(count-1) }
		for j := n.colsByCount.first(count); j != none && !enough(); j, seen = n.colsByCount.next[j], seen+1 {
			for _, i := range n.cols[j] {
				try(i, j)
			}
		}
		for i := n.rowsByCount.first(count); i != none && !enough(); i, seen = n.rowsByCount.next[i], seen+1 {
			for _, e := range n.rows[i] {
				try(i, e.Index)
			}
		}
		if enough() {
			break
		}
	}
	return row, col
}

func (n *nucleus) pivotOn(i, j int32) {
	lu := n.lu
	n.rowsByCount.remove(i)
	n.colsByCount.remove(j)
	n.rowCount[i], n.colCount[j] = pivoted, pivoted
	n.height, n.width = n.height-1, n.width-1
	step, factor := lu.pivot(i, j, n.extract(i, j))
	row := n.rows[i]
	n.nonzeros -= len(row)
	for _, e := range row {
		n.pivotRow[e.Index] = lu.field.Mul(e.Value, factor)
		lu.upper = append(lu.upper, link{step, e.Index, n.pivotRow[e.Index]})
		n.unlist(i, e.Index)
	}
	for _, r := range n.cols[j] {
		if r != i {
			value := n.extract(r, j)
			lu.lower = append(lu.lower, link{step, r, lu.field.Mul(value, factor)})
			n.update(r, value, row)
		}
	}
	for _, e := range row {
		n.pivotRow[e.Index] = 0
		n.colsByCount.remove(e.Index)
		n.colsByCount.insert(e.Index, len(n.cols[e.Index]))
	}
	n.rows[i], n.cols[j] = nil, nil
}

// update adds a multiple of the scattered pivot row to row i.
func (n *nucleus) update(i int32, multiple uint64, pattern []Entry) {
	f, row := n.lu.field, n.rows[i][:0]
	for _, e := range n.rows[i] {
		if u := n.pivotRow[e.Index]; u != 0 {
			n.met[e.Index] = true
			if e.Value = f.Add(e.Value, f.Mul(multiple, u)); e.Value == 0 {
				n.unlist(i, e.Index)
				continue
			}
		}
		row = append(row, e)
	}
	for _, e := range pattern {
		if !n.met[e.Index] {
			row = append(row, Entry{e.Index, f.Mul(multiple, n.pivotRow[e.Index])})
			n.cols[e.Index] = append(n.cols[e.Index], i)
		}
		n.met[e.Index] = false
	}
	n.nonzeros += len(row) - len(n.rows[i])
	n.rows[i] = row
	n.rowsByCount.remove(i)
	n.rowsByCount.insert(i, len(row))
}

// extract removes the entry of column j from row i and returns its value.
func (n *nucleus) extract(i, j int32) uint64 {
	row := n.rows[i]
	k := find(row, j)
	value := row[k].Value
	row[k], n.rows[i] = row[len(row)-1], row[:len(row)-1]
	n.nonzeros--
	return value
}

// unlist removes row i from the list of column j.
func (n *nucleus) unlist(i, j int32) {
	col := n.cols[j]
	col[slices.Index(col, i)], n.cols[j] = col[len(col)-1], col[:len(col)-1]
}

// buckets keeps items in doubly linked lists by a count. The heads follow the
// items in the same arrays.
type buckets struct {
	next, previous []int32
}

const none = -1

func newBuckets(items, most int) buckets {
	b := buckets{next: make([]int32, items+most+1), previous: make([]int32, items)}
	for k := range b.next {
		b.next[k] = none
	}
	return b
}

func (b *buckets) first(count int) int32 {
	if head := len(b.previous) + count; head < len(b.next) {
		return b.next[head]
	}
	return none
}

func (b *buckets) insert(item int32, count int) {
	head := int32(len(b.previous) + count)
	b.next[item], b.previous[item] = b.next[head], head
	if b.next[head] != none {
		b.previous[b.next[head]] = item
	}
	b.next[head] = item
}

func (b *buckets) remove(item int32) {
	b.next[b.previous[item]] = b.next[item]
	if b.next[item] != none {
		b.previous[b.next[item]] = b.previous[item]
	}
}
