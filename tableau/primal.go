package tableau

import "github.com/exactcut/exactcut/internal/dense/standard"

// patience is the number of pivots in a row that may leave the point where it is
// before Bland's rule, which is slow but cannot cycle, takes over.
const patience = 20

// primal goes from a feasible basis to the lexicographic optimum.
func (t *Tableau) primal() (Status, error) {
	for idle := 0; ; {
		col := 0
		if idle < patience {
			col = t.steepest()
		}
		if col == 0 {
			col = t.firstImproving()
		}
		if col == 0 {
			return Optimal, nil
		}
		row := t.blocking(col)
		if row == 0 {
			t.witness = col
			return Unbounded, nil
		}
		if idle++; t.numbers.Sign(row, 0) > 0 {
			idle = 0
		}
		if err := t.pivot(row, col); err != nil {
			return Stopped, err
		}
	}
}

// steepest returns the column with the most negative reduced cost, or 0.
func (t *Tableau) steepest() (col int) {
	for j := 1; j < len(t.nonbasic); j++ {
		if !t.nonbasic[j].IsFixed() && t.numbers.Sign(0, j) < 0 && (col == 0 || t.less(cell(0, j), cell(0, col))) {
			col = j
		}
	}
	return col
}

// firstImproving returns the lexicographically negative column of the lowest
// variable, or 0.
func (t *Tableau) firstImproving() (col int) {
	for j := 1; j < len(t.nonbasic); j++ {
		if v := t.nonbasic[j]; !v.IsFixed() && (col == 0 || v.ID < t.nonbasic[col].ID) && t.improves(j) {
			col = j
		}
	}
	return col
}

func (t *Tableau) improves(col int) bool {
	for _, k := range t.order {
		if k.v.col == col {
			return true
		}
		if k.v.col == 0 {
			if sign := t.numbers.Sign(k.v.row, col); sign != 0 {
				return sign < 0
			}
		}
	}
	return false
}

// blocking returns the row whose variable first falls to zero as that of the
// column rises, or 0.
func (t *Tableau) blocking(col int) (row int) {
	for i, v := range t.basic {
		if v.domain != standard.NonNegative || t.numbers.Sign(i, col) <= 0 {
			continue
		}
		order := -1
		if row > 0 {
			order = t.numbers.Compare(cell(i, 0), cell(i, col), cell(row, 0), cell(row, col))
		}
		if order < 0 || order == 0 && v.ID < t.basic[row].ID {
			row = i
		}
	}
	return row
}
