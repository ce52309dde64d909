package testkit

import (
	"math/rand/v2"
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Degenerate gives m a few of the odd shapes that a file can state. [Enumerate]
// can still solve it.
func Degenerate(rng *rand.Rand, m *model.Model) {
	for range 1 + rng.IntN(4) {
		if len(m.Rows) > 0 && rng.IntN(2) == 0 {
			oddRows[rng.IntN(len(oddRows))](m, &m.Rows[rng.IntN(len(m.Rows))])
		} else if len(m.Vars) > 0 {
			oddColumns[rng.IntN(len(oddColumns))](m, rng.IntN(len(m.Vars)))
		}
	}
}

func at(n int64) model.Bound { return model.At(rational.Int(n)) }

func appendRows(m *model.Model, rows ...model.Row) {
	for _, row := range rows {
		row.Terms = slices.Clone(row.Terms)
		m.Rows = append(m.Rows, row)
	}
}

var oddRows = []func(*model.Model, *model.Row){
	func(_ *model.Model, r *model.Row) { r.Lower, r.Upper = model.Bound{}, model.Bound{} },
	func(m *model.Model, r *model.Row) { // parallel, and free
		free := model.Row{Terms: r.Terms}
		appendRows(m, free, free, free)
	},
	func(m *model.Model, r *model.Row) { appendRows(m, *r, *r) },
	func(m *model.Model, r *model.Row) { // each side a row of its own, and touching
		appendRows(m, model.Row{Terms: r.Terms, Upper: r.Lower}, model.Row{Terms: r.Terms, Lower: r.Upper})
	},
	func(_ *model.Model, r *model.Row) { r.Lower, r.Upper = r.Upper, r.Lower }, // crossed, if ranged
	func(_ *model.Model, r *model.Row) { r.Terms = nil },
	func(_ *model.Model, r *model.Row) { r.Terms = r.Terms[:min(1, len(r.Terms))] },
	func(_ *model.Model, r *model.Row) { // zeros that are written out
		for k := 0; k < len(r.Terms); k += 2 {
			r.Terms[k].Coef = rational.Rat{}
		}
	},
	func(m *model.Model, _ *model.Row) {
		appendRows(m, model.Row{}, model.Row{Lower: at(0), Upper: at(0)}, model.Row{Lower: at(-1)}, model.Row{})
	},
	func(m *model.Model, _ *model.Row) { m.Rows = nil },
}

var oddColumns = []func(*model.Model, int){
	func(m *model.Model, j int) { fix(&m.Vars[j]) },
	func(m *model.Model, _ int) {
		for j := range m.Vars {
			fix(&m.Vars[j])
		}
	},
	func(m *model.Model, j int) { // crossed
		if v := &m.Vars[j]; v.Lower.Finite && v.Upper.Finite {
			v.Lower, v.Upper = v.Upper, v.Lower
		}
	},
	func(m *model.Model, j int) { // no integer between the bounds
		m.Vars[j].Lower, m.Vars[j].Upper = model.At(rational.New(1, 3)), model.At(rational.New(1, 2))
	},
	func(m *model.Model, j int) { // fixed at a fraction
		m.Vars[j].Lower, m.Vars[j].Upper = model.At(rational.New(1, 2)), model.At(rational.New(1, 2))
	},
	func(m *model.Model, j int) { // in no row
		for i := range m.Rows {
			m.Rows[i].Terms = slices.DeleteFunc(m.Rows[i].Terms, func(t model.Term) bool { return t.Var == j })
		}
	},
	func(m *model.Model, _ int) { m.Vars = append(m.Vars, model.Var{}) }, // free, and in no row
	func(m *model.Model, j int) { copyColumn(m, j, m.Vars[j], rational.Int(1)) },
	func(m *model.Model, _ int) { // no objective
		for j := range m.Vars {
			m.Vars[j].Cost = rational.Rat{}
		}
	},
	func(m *model.Model, _ int) { // no variables
		m.Vars = nil
		for i := range m.Rows {
			m.Rows[i].Terms = nil
		}
	},
}

func fix(v *model.Var) {
	if v.Lower.Finite {
		v.Upper = v.Lower
	}
}

// copyColumn adds the variable v with a multiple of the coefficients of variable j.
func copyColumn(m *model.Model, j int, v model.Var, factor rational.Rat) {
	for i := range m.Rows {
		row := &m.Rows[i]
		if k := slices.IndexFunc(row.Terms, func(t model.Term) bool { return t.Var == j }); k >= 0 {
			row.Terms = append(row.Terms, model.Term{Var: len(m.Vars), Coef: row.Terms[k].Coef.Mul(factor)})
		}
	}
	m.Vars = append(m.Vars, v)
}

// WithBoundsAsRows returns a model with the same points as m, in which some bounds
// have become rows. Its integers may lack bounds, so give [Enumerate] m itself.
func WithBoundsAsRows(rng *rand.Rand, m *model.Model) *model.Model {
	m = m.Clone()
	for j := range m.Vars {
		v, row := &m.Vars[j], model.Row{Terms: []model.Term{model.Variable(j).Times(1)}}
		if rng.IntN(2) == 0 {
			row.Lower, v.Lower = v.Lower, model.Bound{}
		}
		if rng.IntN(2) == 0 {
			row.Upper, v.Upper = v.Upper, model.Bound{}
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}
