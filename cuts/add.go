package cuts

import (
	"fmt"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/tableau"
)

// AddTo derives the cut of one row of t, and adds it as the last row. It refuses
// a row from which the family has no valid cut.
func (f Family) AddTo(t *tableau.Tableau, row int) error {
	if err := (Options{Family: f}).Validate(); err != nil {
		return err
	}
	rows, cols := t.Size()
	if row < 0 || row >= rows {
		return fmt.Errorf("there is no row %d: the tableau has rows 0 to %d", row, rows-1)
	}
	name := t.Name(t.Basic(row))
	if !t.Basic(row).Integer || !t.Numbers().Fractional(row) {
		return fmt.Errorf("the row of %s has no cut: that takes an integer variable with a fractional value", name)
	}
	recipe := arith.Recipe{Source: single(row), Integer: make([]bool, cols)}
	for j := 1; j < cols; j++ {
		v, a := t.Nonbasic(j), t.At(row, j)
		recipe.Integer[j] = v.Integer
		switch {
		case v.IsFixed() || a.IsZero() || v.Integer && a.IsInt():
		case v.IsFree():
			return fmt.Errorf("the row of %s has no cut while the free variable %s is nonbasic", name, t.Name(v))
		case !v.Integer && f != Strengthened:
			return fmt.Errorf("the row of %s has no %s cut, because %s is continuous", name, f, t.Name(v))
		}
	}
	var integer bool
	recipe.Formula, integer = f.slack(false)
	t.AddCut(&recipe, integer)
	return t.Numbers().Err()
}
