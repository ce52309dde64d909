package testkit

import (
	"math/rand/v2"
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// RandomStructured returns a small sparse program that [Enumerate] can solve, with
// the shapes of practical models: packing, covering and partitioning rows,
// implications, variable bounds, defining equalities, slacks, and columns that
// resemble others. Most rows hold at a hidden point.
func RandomStructured(rng *rand.Rand) *model.Model {
	g := sketch{rng: rng, model: &model.Model{Maximize: rng.IntN(2) == 0}}
	g.integers = 4 + rng.IntN(5)
	wide := rng.IntN(3)
	for j := range g.integers + max(0, rng.IntN(6)-2) {
		g.addVariable(j < g.integers, j < wide || j >= g.integers)
	}
	shapes := []func(){
		g.addPacking, g.addCovering, g.addImplication, g.addVariableBound, g.addEquality, g.addKnapsack, g.addExtension, g.addParity, g.addTie,
	}
	favourite := shapes[rng.IntN(len(shapes))]
	for range 2 + rng.IntN(8) {
		if rng.IntN(2) == 0 {
			favourite()
		} else {
			shapes[rng.IntN(len(shapes))]()
		}
	}
	if g.integers < 7 && rng.IntN(6) == 0 {
		g.addStride()
	}
	for range max(0, rng.IntN(5)-2) {
		g.addLikeness()
	}
	return g.model
}

type sketch struct {
	rng      *rand.Rand
	model    *model.Model
	integers int
	hidden   []rational.Rat
}

func (g *sketch) oneOf(values ...int64) int64 { return values[g.rng.IntN(len(values))] }

func (g *sketch) addVariable(integer, wide bool) {
	low, width := g.oneOf(0, 0, 0, 0, 0, 0, 1, -1), int64(1)
	if wide {
		width = g.oneOf(2, 3, 4)
	}
	v := model.Var{Integer: integer, Lower: at(low), Upper: at(low + width), Cost: rational.Int(g.oneOf(0, 0, 1, 1, 2, 3, 7, -1, -1, -2, -5))}
	g.hidden = append(g.hidden, rational.Int(low+g.rng.Int64N(width+1)))
	if !integer {
		// An end that the cost does not push towards may be open.
		push := v.Cost.Sign()
		if !g.model.Maximize {
			push = -push
		}
		if v.Upper.Value = v.Upper.Value.Add(rational.New(g.oneOf(0, 0, 0, 1), 2)); push <= 0 && g.rng.IntN(2) == 0 {
			v.Upper = model.Bound{}
		}
		if push >= 0 && g.rng.IntN(4) == 0 {
			v.Lower = model.Bound{}
		}
	}
	g.model.Vars = append(g.model.Vars, v)
}

// terms returns the given number of terms on the first variables.
func (g *sketch) terms(among, count int, coefficients ...int64) []model.Term {
	var terms []model.Term
	for _, j := range g.rng.Perm(among)[:min(among, count)] {
		terms = append(terms, model.Variable(j).Times(g.oneOf(coefficients...)))
	}
	return terms
}

// addRow adds a row whose sides lie the given distances from the hidden point. A
// negative distance leaves a side out.
func (g *sketch) addRow(terms []model.Term, below, above int64) {
	row := model.Row{Terms: terms}
	value := row.Activity(g.hidden).Add(rational.Int(g.rng.Int64N(40) / 39))
	row.Lower = model.Bound{Value: value.Sub(rational.Int(below)), Finite: below >= 0}
	row.Upper = model.Bound{Value: value.Add(rational.Int(above)), Finite: above >= 0}
	g.model.Rows = append(g.model.Rows, row)
}

// addUnit adds a row in which at most one variable leaves its lower bound, or at least one.
func (g *sketch) addUnit(count int, atMost, atLeast bool) {
	row, side := model.Row{Terms: g.terms(g.integers, count, 1)}, rational.Int(1)
	for _, t := range row.Terms {
		side = side.Add(g.model.Vars[t.Var].Lower.Value)
	}
	order := row.Activity(g.hidden).Cmp(side)
	if atMost && order > 0 || atLeast && order < 0 {
		return
	}
	row.Lower, row.Upper = model.Bound{Value: side, Finite: atLeast}, model.Bound{Value: side, Finite: atMost}
	g.model.Rows = append(g.model.Rows, row)
}

func (g *sketch) addPacking() {
	for range 3 {
		g.addUnit(int(g.oneOf(2, 2, 3)), true, g.rng.IntN(8) == 0)
	}
}

func (g *sketch) addCovering() { g.addUnit(2+g.rng.IntN(3), false, true) }

func (g *sketch) addImplication() { g.addRow(g.terms(g.integers, 2, 1, -1), g.oneOf(0, 0, 1), -1) }

func (g *sketch) addVariableBound() {
	terms := g.terms(len(g.hidden), 2+g.rng.IntN(2), 1, 1, -1)
	terms[0].Coef = rational.Int(g.oneOf(-9, -4, -3, 3, 6))
	g.addRow(terms, -1, g.oneOf(0, 0, 1, 2))
}

func (g *sketch) addEquality() {
	g.addRow(g.terms(len(g.hidden), 2+g.rng.IntN(4), 1, 1, 1, -1, -1, 2, -2, 3), 0, g.oneOf(0, 0, 0, 0, 1, 2))
}

func (g *sketch) addParity() { g.addRow(g.terms(g.integers, 3+g.rng.IntN(3), 1, 1, -1, 2, -2), 0, 0) }

// addTie lets integers define a continuous variable, if there is one.
func (g *sketch) addTie() {
	if continuous := len(g.hidden) - g.integers; continuous > 0 {
		x := model.Variable(g.integers + g.rng.IntN(continuous))
		g.addRow(append(g.terms(g.integers, 2+g.rng.IntN(3), 1, -1, 2, -2), x.Times(g.oneOf(1, 1, -1, 2))), 0, 0)
	}
}

// addStride widens two integers, and ties them by coefficients other than ±1.
func (g *sketch) addStride() {
	for j := range 2 {
		v := &g.model.Vars[j]
		v.Lower.Value, v.Upper.Value = g.hidden[j].Sub(rational.Int(int64(3-j))), g.hidden[j].Add(rational.Int(int64(3-j)))
	}
	g.addRow([]model.Term{model.Variable(0).Times(g.oneOf(2, -2)), model.Variable(1).Times(g.oneOf(3, -3))}, 0, 0)
}

func (g *sketch) addKnapsack() {
	g.addRow(g.terms(len(g.hidden), 3+g.rng.IntN(4), 1, 2, 3, 5, 8, -2, -3), g.oneOf(-1, -1, -1, 3), g.oneOf(0, 1, 2))
}

// addExtension adds a row that holds a multiple of another.
func (g *sketch) addExtension() {
	if len(g.model.Rows) == 0 {
		g.addEquality()
	}
	factor := rational.Int(g.oneOf(1, 1, -1, 2))
	terms := slices.Clone(g.model.Rows[g.rng.IntN(len(g.model.Rows))].Terms)
	for k := range terms {
		terms[k].Coef = terms[k].Coef.Mul(factor)
	}
	for _, extra := range g.terms(len(g.hidden), 3, 1, -1, 2) {
		if !slices.ContainsFunc(terms, func(t model.Term) bool { return t.Var == extra.Var }) {
			terms = append(terms, extra)
		}
	}
	g.addRow(terms, g.oneOf(0, 0, 1), g.oneOf(-1, -1, 0))
}

// addLikeness adds a column that is parallel to another, perhaps but for its cost.
func (g *sketch) addLikeness() {
	j, factor := g.rng.IntN(len(g.hidden)), rational.Int(g.oneOf(1, 1, 1, -1, 2, 3))
	like := &g.model.Vars[j]
	cost := like.Cost.Mul(factor).Add(rational.Int(g.oneOf(0, 0, 1, -1)))
	copyColumn(g.model, j, model.Var{Integer: like.Integer || g.rng.IntN(2) == 0, Lower: at(0), Upper: at(1), Cost: cost}, factor)
}
