package simplex

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/lu"
	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// liveRows is A by rows, cut down to the columns that pricing may need. Every
// nonbasic column that is not fixed is live. A column that stops being needed
// is not searched for and removed: it stays until the work wasted on such
// columns would pay for a sweep that removes them all.
type liveRows struct {
	start, end []int32
	index      []int32
	value      []float64

	uniform []bool // by row: it is long, and its entries are all the same

	isLive   []bool
	columns  []int32
	nonzeros int
	waste    int

	// Rows with many entries are also kept in full, dead columns and all.
	fullAt []int32 // by row: its place among them, or −1
	full   []float64
}

// reset makes room for all of rows, and leaves no column live.
func (l *liveRows) reset(rows *lu.Matrix, n int) {
	l.start = append(l.start[:0], rows.Start...)
	l.end = append(l.end[:0], rows.Start...)
	l.index, l.value = lu.Resized(l.index, len(rows.Entries)), lu.Resized(l.value, len(rows.Entries))
	l.isLive, l.columns = lu.Zeroed(l.isLive, n), lu.Resized(l.columns, n)[:0]
	l.nonzeros, l.waste = 0, 0

	l.uniform = lu.Resized(l.uniform, rows.Lines())
	for i := range l.uniform {
		l.uniform[i] = isUniform(rows.Line(i))
	}
	l.keepFullRows(rows, n)
}

// isUniform picks out the rows of set partitioning and covering, which can be
// added up without reading their values.
func isUniform(row []lu.Entry) bool {
	const long = 16
	return len(row) >= long && !slices.ContainsFunc(row, func(e lu.Entry) bool { return e.Value != row[0].Value })
}

func (l *liveRows) keepFullRows(rows *lu.Matrix, n int) {
	count := 0
	l.fullAt = lu.Resized(l.fullAt, rows.Lines())
	for i := range l.fullAt {
		l.fullAt[i] = -1
		if suitsFull(len(rows.Line(i)), n) {
			l.fullAt[i] = int32(count)
			count++
		}
	}
	l.full = lu.Zeroed(l.full, count*n)
	for i, at := range l.fullAt {
		if at >= 0 {
			full := l.full[int(at)*n:]
			for _, e := range rows.Line(i) {
				full[e.Index] = e.Value
			}
		}
	}
}

// suitsFull reports whether a pass over n elements beats one over some entries.
func suitsFull(entries, n int) bool { return vector.Speedup*entries > n+32 }

// enliven makes sure that pricing sees variable j.
func (lp *LP) enliven(j int32) {
	if int(j) < lp.n && !lp.live.isLive[j] {
		lp.addLiveColumn(j)
	}
}

func (lp *LP) addLiveColumn(j int32) {
	l, column := &lp.live, lp.columns.Line(int(j))
	l.isLive[j], l.columns = true, append(l.columns, j)
	for _, e := range column {
		at := l.end[e.Index]
		l.index[at], l.value[at], l.end[e.Index] = j, e.Value, at+1
	}
	l.nonzeros += len(column)
	lp.work += int64(2 * len(column))
}

// sweep removes the columns that cannot enter the basis.
func (lp *LP) sweep() {
	l, kept := &lp.live, 0
	for _, j := range l.columns {
		l.isLive[j] = lp.direction[j] != 0
		l.columns[kept] = j
		kept += lu.Bit(l.isLive[j])
	}
	lp.work += int64(2*l.nonzeros + len(l.columns))
	l.columns, l.nonzeros, l.waste = l.columns[:kept], 0, 0
	for i := range lp.m {
		index, value := l.row(int32(i))
		kept = 0
		for t, j := range index {
			index[kept], value[kept] = j, value[t]
			kept += lu.Bit(l.isLive[j])
		}
		l.end[i] = l.start[i] + int32(kept)
		l.nonzeros += kept
	}
}

func (l *liveRows) row(i int32) ([]int32, []float64) {
	start, end := l.start[i], l.end[i]
	return l.index[start:end], l.value[start:end]
}

// candidates yields every variable that can enter the basis, and some others,
// whose direction is 0.
func (lp *LP) candidates(yield func(int32) bool) {
	lp.work += int64(len(lp.live.columns) + lp.m)
	for _, j := range lp.live.columns {
		if !yield(j) {
			return
		}
	}
	for j := lp.n; j < len(lp.vars); j++ {
		if !yield(int32(j)) {
			return
		}
	}
}
