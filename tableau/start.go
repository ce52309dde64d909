package tableau

import "github.com/exactcut/exactcut/internal/dense/standard"

// Status is the end of a run of the simplex method.
type Status uint8

// The statuses. Stopped comes with an error.
const (
	Optimal Status = iota
	Infeasible
	// Unbounded means that there is no lexicographically greatest point. Whether
	// there is any point may be unsettled: see [Tableau.Ray].
	Unbounded
	Stopped
)

// Optimize solves the linear program from any basis.
func (t *Tableau) Optimize() (Status, error) {
	for _, phase := range []func() (Status, error){t.enterFree, t.expelFixed, t.reachFeasible} {
		if status, err := phase(); status != Optimal {
			return status, err
		}
	}
	return t.primal()
}

// enterFree makes the free variables basic, for good. If it can, it exchanges
// them for fixed ones, which have to leave anyway.
func (t *Tableau) enterFree() (Status, error) {
	for col := 1; col < len(t.nonbasic); col++ {
		if t.nonbasic[col].domain != standard.Free {
			continue
		}
		row := t.largestIn(col, standard.Fixed)
		if row == 0 {
			row = t.largestIn(col, standard.NonNegative)
		}
		if row == 0 {
			t.witness = col
			return Unbounded, nil
		}
		if err := t.pivot(row, col); err != nil {
			return Stopped, err
		}
	}
	return Optimal, nil
}

func (t *Tableau) largestIn(col int, domain standard.Domain) (row int) {
	for i, v := range t.basic {
		if v.domain == domain && t.numbers.Sign(i, col) != 0 && (row == 0 || t.larger(cell(i, col), cell(row, col))) {
			row = i
		}
	}
	return row
}

// expelFixed makes the fixed variables nonbasic, for good. One that depends on
// fixed variables alone stays, and its row never changes again.
func (t *Tableau) expelFixed() (Status, error) {
	for row := range t.basic {
		if !t.basic[row].IsFixed() {
			continue
		}
		col := 0
		for j := 1; j < len(t.nonbasic); j++ {
			if !t.nonbasic[j].IsFixed() && t.numbers.Sign(row, j) != 0 && (col == 0 || t.larger(cell(row, j), cell(row, col))) {
				col = j
			}
		}
		if col > 0 {
			if err := t.pivot(row, col); err != nil {
				return Stopped, err
			}
		} else if t.numbers.Sign(row, 0) != 0 {
			t.witness = row
			return Infeasible, nil
		}
	}
	return Optimal, nil
}

// reachFeasible runs the dual simplex method under an order for which the basis
// is already dual feasible: the true one if it is, else one that minimises the
// nonbasic variables, after z if no column would improve that.
func (t *Tableau) reachFeasible() (Status, error) {
	if t.firstImproving() == 0 {
		return t.dual(t.order)
	}
	var order []key
	if t.steepest() == 0 {
		order = append(order, t.order[0])
	}
	for _, v := range t.nonbasic[1:] {
		order = append(order, key{v, -1})
	}
	return t.dual(order)
}
