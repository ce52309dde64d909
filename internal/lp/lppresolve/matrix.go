package lppresolve

import (
	"iter"

	"github.com/exactcut/exactcut/internal/lp/simplex"
)

// matrix links each nonzero into the lists of its row and its column, so that it
// can leave both at once. Rows are numbered from n on, after the columns.
type matrix struct {
	n            int32
	cells        []cell
	first, count []int32 // by row or column
	work         int
}

type cell struct {
	row, col       int32
	value          float64
	next, previous [2]int32 // in the column and in the row
}

const none = -1

// across returns the row of c if v is its column, and the other way round.
func (c *cell) across(v int32) int32 { return c.row + c.col - v }

func newMatrix(n int, rows []simplex.Row) matrix {
	nonzeros := 0
	for _, row := range rows {
		nonzeros += len(row.Index)
	}
	m := matrix{n: int32(n), cells: make([]cell, 0, nonzeros+nonzeros/4), first: make([]int32, n+len(rows)), count: make([]int32, n+len(rows))}
	for v := range m.first {
		m.first[v] = none
	}
	for i := len(rows) - 1; i >= 0; i-- {
		for k := len(rows[i].Index) - 1; k >= 0; k-- {
			m.link(int32(n+i), rows[i].Index[k], rows[i].Value[k])
		}
	}
	return m
}

// link adds a nonzero, which invalidates pointers to the others.
func (m *matrix) link(row, col int32, value float64) {
	id := int32(len(m.cells))
	m.cells = append(m.cells, cell{row, col, value, [2]int32{m.first[col], m.first[row]}, [2]int32{none, none}})
	for way, v := range [2]int32{col, row} {
		if m.first[v] != none {
			m.cells[m.first[v]].previous[way] = id
		}
		m.first[v] = id
		m.count[v]++
	}
}

func (m *matrix) unlink(c *cell) {
	for way, v := range [2]int32{c.col, c.row} {
		if c.previous[way] == none {
			m.first[v] = c.next[way]
		} else {
			m.cells[c.previous[way]].next[way] = c.next[way]
		}
		if c.next[way] != none {
			m.cells[c.next[way]].previous[way] = c.previous[way]
		}
		m.count[v]--
	}
}

// line yields the nonzeros of a row or column. The one at hand may be unlinked.
func (m *matrix) line(v int32) iter.Seq[*cell] {
	return func(yield func(*cell) bool) {
		way := 0
		if v >= m.n {
			way = 1
		}
		for id := m.first[v]; id != none && yield(&m.cells[id]); id = m.cells[id].next[way] {
			m.work++
		}
	}
}

// find returns the nonzero at a position, or nil.
func (m *matrix) find(row, col int32) *cell {
	shorter := row
	if m.count[col] < m.count[row] {
		shorter = col
	}
	for c := range m.line(shorter) {
		if c.row == row && c.col == col {
			return c
		}
	}
	return nil
}

// entry is a nonzero of a row or column, kept for the way back.
type entry struct {
	index int32
	value float64
}

// entries copies the nonzeros of v but that at except.
func (m *matrix) entries(v, except int32) []entry {
	list := make([]entry, 0, m.count[v])
	for c := range m.line(v) {
		if index := c.across(v); index != except {
			list = append(list, entry{index, c.value})
		}
	}
	return list
}
