package tableau

import (
	"errors"
	"fmt"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// FromModel returns the first tableau of m in exact arithmetic: z and the slacks
// are basic, and each variable rests at a bound. It refuses a model whose tableau
// would have more than a million entries. m must not change afterwards.
func FromModel(m *model.Model) (*Tableau, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	form, err := standard.New(m)
	if err != nil {
		return nil, err
	}
	return New(form, &arith.Exact{}), nil
}

// Pivot exchanges the variable of a row with that of a column. The new basis
// need not be feasible; [Tableau.Optimize] goes on from any.
func (t *Tableau) Pivot(row, col int) error {
	if rows, cols := t.Size(); row < 1 || row >= rows || col < 1 || col >= cols {
		return fmt.Errorf("cannot pivot on row %d and column %d: want a row from 1 to %d and a column from 1 to %d", row, col, rows-1, cols-1)
	}
	if t.numbers.IsZero(row, col) {
		return fmt.Errorf("cannot pivot on a zero, in the row of %s and the column of %s", t.Name(t.basic[row]), t.Name(t.nonbasic[col]))
	}
	return t.pivot(row, col)
}

// AddInequality adds Σ g·t ≥ side as the last row, with a continuous slack. g[0]
// belongs to column 1. That the inequality is valid is the caller's affair.
func (t *Tableau) AddInequality(g []rational.Rat, side rational.Rat) error {
	if len(g) != len(t.nonbasic)-1 {
		return errors.New("an inequality needs one coefficient for each nonbasic variable")
	}
	row := []rational.Rat{side.Neg()}
	for _, coefficient := range g {
		row = append(row, coefficient.Neg())
	}
	t.numbers.Append(row)
	t.addSlack(false)
	return t.numbers.Err()
}

// Values returns the model's variables at the current basis.
func (t *Tableau) Values() []rational.Rat {
	return t.Point(func(row int) rational.Rat { return t.At(row, 0) })
}

// Objective returns the model's objective at the current basis.
func (t *Tableau) Objective() rational.Rat { return t.form.Objective(t.At(0, 0)) }
