package tableau

import (
	"errors"
	"slices"

	"github.com/exactcut/exactcut/internal/dense/standard"
)

// ErrCycle reports that the dual simplex method came back to a basis, which only
// rounding can make it do.
var ErrCycle = errors.New("the dual simplex method cycles")

// Reoptimize returns to the lexicographic optimum after cuts were added there.
func (t *Tableau) Reoptimize() (Status, error) { return t.dual(t.order) }

// dual needs every column to be lexicographically positive under the order, and
// keeps them so. The point then falls strictly at each pivot.
func (t *Tableau) dual(order []key) (Status, error) {
	var watch cycleWatch
	for {
		row := t.leaving()
		if row == 0 {
			return Optimal, nil
		}
		col := t.entering(row, order)
		if col == 0 {
			t.witness = row
			return Infeasible, nil
		}
		if err := t.pivot(row, col); err != nil {
			return Stopped, err
		}
		if watch.repeats(t.nonbasic[1:]) {
			return Stopped, ErrCycle
		}
	}
}

func (t *Tableau) leaving() int {
	t.list = t.list[:0]
	for i, v := range t.basic {
		if v.domain == standard.NonNegative && t.numbers.Sign(i, 0) < 0 {
			t.list = append(t.list, i)
		}
	}
	if len(t.list) == 0 {
		return 0
	}
	if t.Leaving != nil {
		return t.Leaving(t.list)
	}
	row := t.list[0]
	for _, i := range t.list[1:] {
		if t.less(cell(i, 0), cell(row, 0)) {
			row = i
		}
	}
	return row
}

// entering returns, of the columns that can raise the row, the lexicographically
// least once divided by its entry there. It returns 0 if there is none.
func (t *Tableau) entering(row int, order []key) int {
	tied := t.list[:0]
	for j := 1; j < len(t.nonbasic); j++ {
		if !t.nonbasic[j].IsFixed() && t.numbers.Sign(row, j) < 0 {
			tied = append(tied, j)
		}
	}
	if t.list = tied; len(tied) == 0 {
		return 0
	}
	for _, k := range order {
		if len(tied) == 1 {
			break
		}
		if k.v.col == 0 {
			tied = t.leastRatios(tied, k, row)
		} else if at := slices.Index(tied, k.v.col); at >= 0 {
			// The row of a nonbasic variable is -1 in its column and 0 elsewhere.
			if k.sign > 0 {
				return k.v.col
			}
			tied = slices.Delete(tied, at, at+1)
		}
	}
	return tied[0]
}

func (t *Tableau) leastRatios(cols []int, k key, row int) []int {
	least := cols[:1]
	for _, j := range cols[1:] {
		order := k.sign * t.numbers.Compare(cell(k.v.row, j), cell(row, j), cell(k.v.row, least[0]), cell(row, least[0]))
		if order < 0 {
			least = least[:0]
		}
		if order <= 0 {
			least = append(least, j)
		}
	}
	return least
}

// cycleWatch is Brent's cycle detection on the sets of nonbasic variables.
type cycleWatch struct {
	pivots int
	saved  []*Variable
}

func (w *cycleWatch) repeats(nonbasic []*Variable) bool {
	if w.saved != nil && !slices.ContainsFunc(w.saved, func(v *Variable) bool { return v.col == 0 }) {
		return true
	}
	const usual = 64 // pivots; shorter runs are not worth a copy
	if w.pivots++; w.pivots >= usual && w.pivots&(w.pivots-1) == 0 {
		w.saved = append(w.saved[:0], nonbasic...)
	}
	return false
}
