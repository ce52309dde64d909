package modular

// active is the part of a matrix that has no pivot yet. While singletons are
// taken the lists stay as they are, and only the counts change.
type active struct {
	lu                 *LU
	rows               [][]Entry
	cols               [][]int32
	rowCount, colCount []int32 // negative once pivoted
}

const pivoted = -1

func newActive(lu *LU, rows [][]Entry, cols int) *active {
	a := &active{lu: lu, rows: rows, cols: make([][]int32, cols), rowCount: make([]int32, len(rows)), colCount: make([]int32, cols)}
	nonzeros := 0
	for i, row := range rows {
		a.rowCount[i] = int32(len(row))
		nonzeros += len(row)
		for _, e := range row {
			a.colCount[e.Index]++
		}
	}
	slab := make([]int32, nonzeros)
	for j, count := range a.colCount {
		a.cols[j], slab = slab[:0:count], slab[count:]
	}
	for i, row := range rows {
		for _, e := range row {
			a.cols[e.Index] = append(a.cols[e.Index], int32(i))
		}
	}
	lu.upper = make([]link, 0, nonzeros)
	return a
}

// takeSingletons pivots on the triangular parts. Taking a column singleton
// shortens no other row and taking a row singleton no other column, so one round
// of each finds all.
func (a *active) takeSingletons() {
	for queue := singletons(a.colCount); len(queue) > 0; {
		queue = a.takeColumn(queue[len(queue)-1], queue[:len(queue)-1])
	}
	for queue := singletons(a.rowCount); len(queue) > 0; {
		queue = a.takeRow(queue[len(queue)-1], queue[:len(queue)-1])
	}
}

func singletons(counts []int32) []int32 {
	queue := make([]int32, 0, len(counts))
	for i, count := range counts {
		if count == 1 {
			queue = append(queue, int32(i))
		}
	}
	return queue
}

func (a *active) takeColumn(j int32, queue []int32) []int32 {
	for _, i := range a.cols[j] {
		if a.rowCount[i] < 0 {
			continue
		}
		step, factor := a.lu.pivot(i, j, a.rows[i][find(a.rows[i], j)].Value)
		a.rowCount[i], a.colCount[j] = pivoted, pivoted
		for _, e := range a.rows[i] {
			if a.colCount[e.Index] > 0 {
				a.lu.upper = append(a.lu.upper, link{step, e.Index, a.lu.field.Mul(e.Value, factor)})
				if a.colCount[e.Index]--; a.colCount[e.Index] == 1 {
					queue = append(queue, e.Index)
				}
			}
		}
	}
	return queue
}

func (a *active) takeRow(i int32, queue []int32) []int32 {
	for _, e := range a.rows[i] {
		j := e.Index
		if a.colCount[j] < 0 {
			continue
		}
		step, factor := a.lu.pivot(i, j, e.Value)
		a.rowCount[i], a.colCount[j] = pivoted, pivoted
		for _, r := range a.cols[j] {
			if a.rowCount[r] > 0 {
				value := a.rows[r][find(a.rows[r], j)].Value
				a.lu.lower = append(a.lu.lower, link{step, r, a.lu.field.Mul(value, factor)})
				if a.rowCount[r]--; a.rowCount[r] == 1 {
					queue = append(queue, r)
				}
			}
		}
	}
	return queue
}

// find returns where in row the entry of column j is; there must be one.
func find(row []Entry, j int32) int {
	k := 0
	for row[k].Index != j {
		k++
	}
	return k
}
