// Package cutkit holds what the tests of the cutting-plane method share: seeded
// random programs, and their integer points by enumeration.
package cutkit

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// Parse reads a model in LP format.
func Parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Decode("test.lp", strings.NewReader(text), modelfile.Options{})
	require.NoError(t, err)
	return m
}

// reach is the greatest magnitude of a coordinate in a program from Small.
const reach = 3

type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 1974))} }

func (d dice) between(low, high int) rational.Rat {
	return rational.Int(int64(low + d.IntN(high-low+1)))
}

// number returns an integer, or sometimes a decimal, of at most the given size.
func (d dice) number(size int) rational.Rat {
	if d.IntN(4) == 0 {
		return d.between(-10*size, 10*size).Quo(rational.Int(10))
	}
	return d.between(-size, size)
}

// Small returns an integer program that [Points] can enumerate. It may have
// equalities, ranges, decimals, no solution, and variables that are negative,
// fixed, or free but for rows.
func Small(seed uint64) *model.Model {
	d := newDice(seed)
	m := d.program()
	for j := range m.Vars {
		v := &m.Vars[j]
		v.Lower, v.Upper = model.At(d.between(-reach, 0)), model.At(d.between(0, reach))
		if d.IntN(8) == 0 {
			v.Lower.Value, v.Upper.Value = v.Lower.Value.Sub(rational.New(1, 2)), v.Upper.Value.Add(rational.New(3, 10))
		}
		box := model.Row{Terms: []model.Term{{Var: j, Coef: rational.Int(1)}}}
		if d.IntN(3) == 0 {
			box.Lower, v.Lower = v.Lower, box.Lower
		}
		if d.IntN(3) == 0 {
			box.Upper, v.Upper = v.Upper, box.Upper
		}
		m.Rows = append(m.Rows, box)
	}
	return m
}

// Mixed is Small with some variables continuous.
func Mixed(seed uint64) *model.Model {
	m, d := Small(seed), newDice(^seed)
	for range 1 + d.IntN(2) {
		m.Vars[d.IntN(len(m.Vars))].Integer = false
	}
	return m
}

// Open returns an integer program whose region is often unbounded, also in
// directions that cost nothing.
func Open(seed uint64) *model.Model {
	d := newDice(seed)
	m := d.program()
	for j := range m.Vars {
		if d.IntN(3) > 0 {
			m.Vars[j].Lower = model.At(d.between(-reach, 0))
		}
		if d.IntN(2) == 0 {
			m.Vars[j].Cost = rational.Rat{}
		}
	}
	return m
}

func (d dice) program() *model.Model {
	m := &model.Model{Maximize: d.IntN(2) == 0, Constant: d.number(2)}
	var near []rational.Rat // most rows hold at this point
	for range 2 + d.IntN(3) {
		m.Vars, near = append(m.Vars, model.Var{Cost: d.number(9), Integer: true}), append(near, d.between(-1, 1))
	}
	for range 1 + d.IntN(4) {
		var row model.Row
		for j := range m.Vars {
			if coef := d.number(9); d.IntN(5) > 0 && !coef.IsZero() {
				row.Terms = append(row.Terms, model.Term{Var: j, Coef: coef})
			}
		}
		at := row.Activity(near)
		below, above := model.At(at.Sub(d.number(9).Abs())), model.At(at.Add(d.number(9).Abs()))
		switch kind := d.IntN(12); {
		case kind == 0:
			row.Lower, row.Upper = above, above
		case kind == 1:
			row.Lower, row.Upper = model.At(at), model.At(at)
		case kind < 4:
			row.Lower, row.Upper = below, above
		case kind < 8:
			row.Lower = below
		default:
			row.Upper = above
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// Textbook returns a packing or covering program in 5 to 10 general integers,
// which takes the method some tens of pivots.
func Textbook(seed uint64) *model.Model {
	d := newDice(seed)
	m := &model.Model{Maximize: d.IntN(2) == 0}
	for range 5 + d.IntN(6) {
		m.Vars = append(m.Vars, model.Var{Cost: d.between(1, 20), Lower: model.At(rational.Rat{}), Integer: true})
	}
	for range 3 + d.IntN(4) {
		row := model.Row{Lower: model.At(d.between(30, 120))}
		for j := range m.Vars {
			row.Terms = append(row.Terms, model.Term{Var: j, Coef: d.between(1, 15)})
		}
		if m.Maximize {
			row.Lower, row.Upper = row.Upper, row.Lower
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// Points returns every feasible point of a program from Small.
func Points(m *model.Model) (points [][]rational.Rat) {
	point := make([]rational.Rat, len(m.Vars))
	var fill func(j int)
	fill = func(j int) {
		if j == len(point) {
			if !slices.ContainsFunc(m.Rows, func(r model.Row) bool { return !within(r.Activity(point), r.Lower, r.Upper) }) {
				points = append(points, slices.Clone(point))
			}
			return
		}
		for value := int64(-reach); value <= reach; value++ {
			if point[j] = rational.Int(value); within(point[j], m.Vars[j].Lower, m.Vars[j].Upper) {
				fill(j + 1)
			}
		}
	}
	fill(0)
	return points
}

func within(x rational.Rat, lower, upper model.Bound) bool {
	return (!lower.Finite || x.Cmp(lower.Value) >= 0) && (!upper.Finite || x.Cmp(upper.Value) <= 0)
}

// Optimum returns the best objective among the points, if there are any.
func Optimum(m *model.Model, points [][]rational.Rat) (best model.Bound) {
	for _, point := range points {
		if value := m.Objective(point); !best.Finite || (value.Cmp(best.Value) > 0) == m.Maximize {
			best = model.At(value)
		}
	}
	return best
}
