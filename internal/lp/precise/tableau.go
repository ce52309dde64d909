// Package precise is the simplex method for linear programs that are beyond float64.
//
// It keeps a dense tableau of integers over one denominator. That is a power of two for
// fixed-point numbers of any precision, or the basis's determinant for exact ones
// (Edmonds, 1967). Either way a pivot updates the tableau, and nothing is factored.
//
// Nothing here is to be trusted: every answer is a basis for package exactlp to test.
package precise

import (
	"math/big"
	"math/bits"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Problem is to minimise Cost·x within bounds. With n columns, variable n+i is the
// activity of row i, and all but Rows run over both kinds.
type Problem struct {
	Rows         [][]model.Term // with integer coefficients
	Cost         []rational.Rat
	Lower, Upper []model.Bound
	// In fixed point, variable v is taken 2^(Exp[v]+ValueExp) times as large, and its
	// cost 2^(CostExp-Exp[v]) times. That should bring the numbers near 1.
	Exp               []int
	ValueExp, CostExp int
}

// Exact is the precision at which nothing is rounded.
const Exact = 0

// tableau says how each basic variable, and last the cost, grows as each nonbasic one
// leaves its bound. The last column holds their values, in the unit of the bounds.
type tableau struct {
	entries         [][]big.Int
	den             big.Int
	precision       uint
	basic, nonbasic []int
	states          simplex.Basis
	bounds          [][2]*big.Int // lower and upper, or nil
	// Entries, values and reduced costs of at most these many bits count as zero.
	entryNoise, valueNoise, costNoise int
	s, t                              big.Int // scratch
	view                              big.Int // shares the words of another
}

func newTableau(p *Problem, precision int, start simplex.Basis) *tableau {
	m := len(p.Rows)
	n := len(p.Cost) - m
	t := &tableau{precision: uint(precision), states: make(simplex.Basis, n+m)}
	t.entryNoise, t.valueNoise, t.costNoise = precision/2, precision+precision/2, precision/2
	t.den.Lsh(big.NewInt(1), t.precision)
	exp := func(v int) int { return p.Exp[v] }
	var sides []rational.Rat
	for v := range p.Cost {
		sides = append(sides, p.Lower[v].Value, p.Upper[v].Value)
	}
	whole := t.integers(sides, func(k int) int { return exp(k/2) + p.ValueExp })
	for v := range p.Cost {
		var bounds [2]*big.Int
		for end, bound := range [2]model.Bound{p.Lower[v], p.Upper[v]} {
			if bound.Finite {
				bounds[end] = &whole[2*v+end]
			}
		}
		if t.bounds = append(t.bounds, bounds); v < n {
			t.nonbasic, t.states[v] = append(t.nonbasic, v), t.rest(v, start[v])
		} else {
			t.basic, t.states[v] = append(t.basic, v), simplex.Basic
		}
	}
	cost := append(make([]rational.Rat, 0, n), p.Cost[:n]...)
	for i, terms := range p.Rows {
		row := make([]rational.Rat, n)
		for _, term := range terms {
			row[term.Var], cost[term.Var] = term.Coef, cost[term.Var].Add(p.Cost[n+i].Mul(term.Coef))
		}
		t.addRow(t.integers(row, func(j int) int { return exp(n+i) - exp(j) }))
	}
	t.addRow(t.integers(cost, func(j int) int { return p.CostExp - exp(j) }))
	return t
}

// integers returns values in fixed point, each times a power of two, or else exactly,
// all times their least common denominator.
func (t *tableau) integers(values []rational.Rat, exp func(int) int) []big.Int {
	list, unit := make([]big.Int, len(values), len(values)+1), rational.Int(1)
	for _, x := range values {
		if t.precision == Exact && !x.IsInt() {
			unit = rational.GCD(unit, x)
		}
	}
	const room = 5 // words, which keep a row together in memory
	slab := make([]big.Word, room*len(values))
	for k, x := range values {
		list[k].SetBits(slab[room*k : room*k : room*(k+1)])
		switch {
		case x.IsZero():
		case t.precision == Exact:
			list[k].Set(x.Quo(unit).Num())
		default:
			shift, num, den := int(t.precision)+exp(k), x.Num(), x.Denom()
			list[k].Quo(num.Lsh(num, uint(max(shift, 0))), den.Lsh(den, uint(max(-shift, 0))))
		}
	}
	return list
}

func (t *tableau) addRow(row []big.Int) {
	var value big.Int
	for j := range row {
		value.Add(&value, t.s.Mul(&row[j], t.resting(j)))
	}
	t.entries = append(t.entries, append(row, value))
}

// rest returns the state nearest to wish in which v can be nonbasic.
func (t *tableau) rest(v int, wish simplex.State) simplex.State {
	switch bounds := t.bounds[v]; {
	case bounds[1] != nil && (wish == simplex.AtUpper || bounds[0] == nil):
		return simplex.AtUpper
	case bounds[0] != nil:
		return simplex.AtLower
	}
	return simplex.AtZero
}

// resting returns the value of a nonbasic variable.
func (t *tableau) resting(v int) *big.Int {
	switch t.states[v] {
	case simplex.AtLower:
		return t.bounds[v][0]
	case simplex.AtUpper:
		return t.bounds[v][1]
	default:
		return new(big.Int)
	}
}

func (t *tableau) value(r int) *big.Int { return &t.entries[r][len(t.nonbasic)] }

// sign is that of an entry, or zero if it is noise.
func (t *tableau) sign(x *big.Int) int {
	if x.BitLen() <= t.entryNoise {
		return 0
	}
	return x.Sign()
}

// flip moves the variable of column c to its other bound.
func (t *tableau) flip(c int) {
	v := t.nonbasic[c]
	t.t.Neg(t.resting(v))
	t.states[v] = simplex.AtLower + simplex.AtUpper - t.states[v]
	t.t.Add(&t.t, t.resting(v))
	for r := range t.entries {
		t.value(r).Add(t.value(r), t.s.Mul(&t.entries[r][c], &t.t))
	}
}

// pivot exchanges the variables of row r and column c, and leaves the first in a state.
func (t *tableau) pivot(r, c int, state simplex.State) {
	leaving, entering := t.basic[r], t.nonbasic[c]
	from, value := t.resting(entering), t.value(r)
	t.basic[r], t.nonbasic[c], t.states[leaving], t.states[entering] = entering, leaving, state, simplex.Basic
	value.Sub(value, t.s.Mul(t.resting(leaving), &t.den))
	if t.precision == Exact {
		t.eliminateExactly(r, c)
	} else {
		t.eliminate(r, c)
	}
	value.Add(value, t.s.Mul(from, &t.den))
}

func (t *tableau) eliminate(r, c int) {
	var pivot, factor big.Int
	source, shorts := t.entries[r], make([]short, len(t.entries[r]))
	pivot.Neg(&source[c])
	source[c].Neg(&t.den)
	for j := range source {
		source[j].Quo(t.s.Lsh(&source[j], t.precision), &pivot)
		if t.precision == First {
			shorts[j] = shortOf(&source[j])
		}
	}
	for i, row := range t.entries {
		if i == r || row[c].Sign() == 0 {
			continue
		}
		quick := shortOf(factor.Set(&row[c]))
		row[c].SetInt64(0)
		for j := range row {
			if !addProduct(&row[j], &quick, &shorts[j]) {
				row[j].Add(&row[j], t.dropFraction(t.s.Mul(&factor, &source[j])))
			}
		}
	}
}

// dropFraction returns x over the denominator, toward zero, in the words of x.
func (t *tableau) dropFraction(x *big.Int) *big.Int {
	words := x.Bits()
	if t.view.SetBits(words[min(len(words), int(t.precision)/bits.UintSize):]); x.Sign() < 0 {
		t.view.Neg(&t.view)
	}
	return &t.view
}

// eliminateExactly keeps each entry a minor of the first tableau, so its divisions are exact.
func (t *tableau) eliminateExactly(r, c int) {
	var pivot, rest big.Int
	source := t.entries[r]
	negative := source[c].Sign() < 0
	pivot.Abs(&source[c])
	source[c].Neg(&t.den)
	for j := 0; j < len(source) && !negative; j++ {
		source[j].Neg(&source[j])
	}
	for i, row := range t.entries {
		if i == r {
			continue
		}
		for j := range row {
			if j != c {
				t.s.Add(t.s.Mul(&row[j], &pivot), t.t.Mul(&row[c], &source[j]))
				row[j].QuoRem(&t.s, &t.den, &rest)
			}
		}
		if negative {
			row[c].Neg(&row[c])
		}
	}
	t.den.Set(&pivot)
}
