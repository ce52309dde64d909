// Package tableau implements the dense simplex tableau and the lexicographic
// simplex method, once, over any arithmetic.
//
// Row i reads x = a0 - Σ a·t, with a0 in column 0 and a nonbasic variable t, at
// zero, for each other column. Row 0 is the objective z, which is maximised. Ties
// are broken by maximising the model's variables one after the other, so the
// optimum is unique and the dual simplex method cannot cycle.
//
// [FromModel] makes an exact tableau. Package cuts derives cuts from its rows, and
// also runs the whole method, showing each tableau to an observer.
package tableau

import (
	"slices"
	"strconv"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/rational"
)

// Variable is a variable of a Tableau.
type Variable struct {
	// ID is an index into the variables of the standard form. Cuts' slacks take
	// the numbers after those, and never share one.
	ID int
	// Cut numbers the slacks of cuts from 1, and is 0 for other variables.
	Cut     int
	Integer bool

	domain   standard.Domain
	row, col int // col is 0 while the variable is basic
}

// IsFixed reports whether v is always zero, like the slack of an equality.
func (v *Variable) IsFixed() bool { return v.domain == standard.Fixed }

// IsFree reports whether v may be negative.
func (v *Variable) IsFree() bool { return v.domain == standard.Free }

// Tableau is a linear program solved for its basic variables.
type Tableau struct {
	// AfterPivot, if set, is called after each pivot. An error stops the method.
	AfterPivot func(row, col int) error
	// Leaving, if set, picks the row that leaves in the dual simplex method from
	// those that are negative. The default is the most negative.
	Leaving func(rows []int) int

	form     *standard.Form
	numbers  arith.Matrix
	basic    []*Variable
	nonbasic []*Variable // by column; nil for column 0
	order    []key       // z and the columns of the form
	cuts     int
	witness  int   // the row that is infeasible, or the column that is unbounded
	list     []int // scratch
}

// key is a place in a lexicographic order: sign·v is maximised.
type key struct {
	v    *Variable
	sign int
}

// New returns the first tableau of a form, held in numbers. Other modules, which
// cannot name those types, use [FromModel].
func New(form *standard.Form, numbers arith.Matrix) *Tableau {
	t := &Tableau{form: form, numbers: numbers, nonbasic: []*Variable{nil}}
	numbers.Reset(form.Columns + 1)
	form.Rows(numbers.Append)
	for id := range form.Vars {
		v := &Variable{ID: id, Integer: form.Vars[id].Integer, domain: form.Vars[id].Domain}
		if id <= form.Columns {
			t.order = append(t.order, key{v, 1})
		}
		if id > 0 && id <= form.Columns {
			v.col, t.nonbasic = id, append(t.nonbasic, v)
		} else {
			v.row, t.basic = len(t.basic), append(t.basic, v)
		}
	}
	return t
}

// Form returns the problem that t began as.
func (t *Tableau) Form() *standard.Form { return t.form }

// Numbers returns the entries of t.
func (t *Tableau) Numbers() arith.Matrix { return t.numbers }

// Size returns the numbers of rows and columns, row 0 and column 0 included.
func (t *Tableau) Size() (rows, cols int) { return len(t.basic), len(t.nonbasic) }

// At returns an entry.
func (t *Tableau) At(row, col int) rational.Rat { return t.numbers.At(row, col) }

// Basic returns the variable of a row.
func (t *Tableau) Basic(row int) *Variable { return t.basic[row] }

// Nonbasic returns the variable of a column other than 0.
func (t *Tableau) Nonbasic(col int) *Variable { return t.nonbasic[col] }

// Name returns the name of v: the user's for a variable, with ' if it is
// measured from a bound; the row's for a slack; and cut1, cut2, ... for a cut.
func (t *Tableau) Name(v *Variable) string {
	if v.Cut > 0 {
		return "cut" + strconv.Itoa(v.Cut)
	}
	return t.form.Vars[v.ID].Name
}

// AddCut adds the row of a cut's slack at the bottom. Other modules use
// [Tableau.AddInequality], or AddTo of a family in package cuts.
func (t *Tableau) AddCut(recipe *arith.Recipe, integer bool) {
	recipe.Apply(t.numbers)
	t.addSlack(integer)
}

func (t *Tableau) addSlack(integer bool) {
	t.cuts++
	t.basic = append(t.basic, &Variable{ID: len(t.form.Vars) + t.cuts - 1, Cut: t.cuts, Integer: integer, row: len(t.basic)})
}

// DropCut removes the row of a cut's slack.
func (t *Tableau) DropCut(row int) {
	t.numbers.Remove(row)
	t.basic = slices.Delete(t.basic, row, row+1)
	for i := row; i < len(t.basic); i++ {
		t.basic[i].row = i
	}
}

// Point returns the values of the user's variables. Each value of a column of
// the form is taken from value, which is given its row.
func (t *Tableau) Point(value func(row int) rational.Rat) []rational.Rat {
	columns := make([]rational.Rat, t.form.Columns)
	for j, k := range t.order[1:] {
		if k.v.col == 0 {
			columns[j] = value(k.v.row)
		}
	}
	return t.form.Point(columns)
}

// Ray returns, after the status [Unbounded], a direction in the user's variables
// that never leaves the relaxation, and whether it improves the objective. If it
// does not, the objective is constant along it.
func (t *Tableau) Ray() (direction []rational.Rat, improves bool) {
	slope := t.numbers.Sign(0, t.witness)
	step := rational.Int(1)
	if slope > 0 { // the variable is free, and improves z by falling
		step = step.Neg()
	}
	columns := make([]rational.Rat, t.form.Columns)
	for j, k := range t.order[1:] {
		switch k.v.col {
		case 0:
			columns[j] = t.At(k.v.row, t.witness).Mul(step).Neg()
		case t.witness:
			columns[j] = step
		}
	}
	return t.form.Direction(columns), slope != 0
}

// InfeasibleRow returns, after the status [Infeasible], the row whose variable
// cannot reach its domain.
func (t *Tableau) InfeasibleRow() int { return t.witness }

func (t *Tableau) pivot(row, col int) error {
	t.numbers.Pivot(row, col)
	leaving, entering := t.basic[row], t.nonbasic[col]
	t.basic[row], t.nonbasic[col] = entering, leaving
	leaving.col, entering.row, entering.col = col, row, 0
	if err := t.numbers.Err(); err != nil || t.AfterPivot == nil {
		return err
	}
	return t.AfterPivot(row, col)
}

func cell(row, col int) arith.Cell { return arith.Cell{Row: row, Col: col} }

// less compares two entries.
func (t *Tableau) less(a, b arith.Cell) bool {
	return t.numbers.Compare(a, arith.One, b, arith.One) < 0
}

// larger compares the magnitudes of two nonzero entries.
func (t *Tableau) larger(a, b arith.Cell) bool {
	return t.numbers.Compare(arith.One, a, arith.One, b) < 0
}
