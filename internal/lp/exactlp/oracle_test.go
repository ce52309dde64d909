package exactlp

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func number(text string) rational.Rat {
	r, err := rational.Parse(text)
	if err != nil {
		panic(err)
	}
	return r
}

// interval reads "lower:upper", where either may be left out.
func interval(text string) (lower, upper model.Bound) {
	left, right, _ := strings.Cut(text, ":")
	if left != "" {
		lower = model.At(number(left))
	}
	if right != "" {
		upper = model.At(number(right))
	}
	return lower, upper
}

// problem reads costs, the bounds of the columns, and rows of coefficients that
// end with their bounds.
func problem(costs, bounds string, rows ...string) *Problem {
	p := &Problem{}
	for j, cost := range strings.Fields(costs) {
		lower, upper := interval(strings.Fields(bounds)[j])
		p.Cost, p.Lower, p.Upper = append(p.Cost, number(cost)), append(p.Lower, lower), append(p.Upper, upper)
	}
	for _, text := range rows {
		var row model.Row
		fields := strings.Fields(text)
		for j := range p.Cost {
			row.Terms = append(row.Terms, model.Term{Var: j, Coef: number(fields[j])})
		}
		row.Lower, row.Upper = interval(fields[len(p.Cost)])
		p.Rows = append(p.Rows, row)
	}
	return p
}

// randomProblem draws an LP of small numbers, which makes ties and degeneracy
// common. Its bounds lie around a point, so that most are feasible.
func randomProblem(r *rand.Rand, n, m int) *Problem {
	small := func() rational.Rat { return rational.New(r.Int64N(9)-4, 1+r.Int64N(2)*r.Int64N(4)) }
	around := func(centre rational.Rat) (lower, upper model.Bound) {
		if r.IntN(3*(n+m)) == 0 {
			centre = centre.Add(small().Mul(rational.Int(5)))
		}
		lower = model.Bound{Value: centre.Sub(rational.Int(r.Int64N(3))), Finite: r.IntN(4) > 0}
		return lower, model.Bound{Value: centre.Add(rational.Int(r.Int64N(3))), Finite: r.IntN(3) > 0}
	}
	p, point := &Problem{}, make([]rational.Rat, n)
	for j := range point {
		point[j] = small()
		lower, upper := around(point[j])
		p.Cost, p.Lower, p.Upper = append(p.Cost, small()), append(p.Lower, lower), append(p.Upper, upper)
	}
	for range m {
		var row model.Row
		for _, j := range r.Perm(n)[:min(n, r.IntN(5))] {
			row.Terms = append(row.Terms, model.Term{Var: j, Coef: small()})
		}
		row.Lower, row.Upper = around(row.Activity(point))
		p.Rows = append(p.Rows, row)
	}
	return p
}

// allRows returns the rows of p followed by its bounds as rows.
func allRows(p *Problem) []model.Row {
	rows := slices.Clone(p.Rows)
	for j := range p.Cost {
		rows = append(rows, model.Row{Terms: []model.Term{{Var: j, Coef: rational.Int(1)}}, Lower: p.Lower[j], Upper: p.Upper[j]})
	}
	return rows
}

func satisfies(rows []model.Row, x []rational.Rat) bool {
	return !slices.ContainsFunc(rows, func(row model.Row) bool {
		a := row.Activity(x)
		return row.Lower.Finite && a.Cmp(row.Lower.Value) < 0 || row.Upper.Finite && a.Cmp(row.Upper.Value) > 0
	})
}

func dot(a, b []rational.Rat) (sum rational.Rat) {
	for j := range a {
		sum = sum.Add(a[j].Mul(b[j]))
	}
	return sum
}

// enumerate solves p by trying every vertex within a box that holds all its true
// vertices. It is unbounded if a larger box does better.
func enumerate(p *Problem, box rational.Rat) (Status, rational.Rat) {
	best, feasible := bestVertex(p, box)
	if !feasible {
		return Infeasible, rational.Rat{}
	}
	if further, _ := bestVertex(p, box.Add(box)); !further.Equal(best) {
		return Unbounded, rational.Rat{}
	}
	return Optimal, best
}

func bestVertex(p *Problem, box rational.Rat) (best rational.Rat, feasible bool) {
	n, rows := len(p.Cost), allRows(p)
	for k := len(p.Rows); k < len(rows); k++ {
		if !rows[k].Lower.Finite {
			rows[k].Lower = model.At(box.Neg())
		}
		if !rows[k].Upper.Finite {
			rows[k].Upper = model.At(box)
		}
	}
	var choose func(from int, equations [][]rational.Rat)
	choose = func(from int, equations [][]rational.Rat) {
		if len(equations) == n {
			if x := gauss(equations); x != nil && satisfies(rows, x) && (!feasible || dot(p.Cost, x).Cmp(best) < 0) {
				best, feasible = dot(p.Cost, x), true
			}
			return
		}
		for k := from; k < len(rows); k++ {
			for _, side := range []model.Bound{rows[k].Lower, rows[k].Upper} {
				equation := make([]rational.Rat, n+1)
				for _, t := range rows[k].Terms {
					equation[t.Var] = t.Coef
				}
				if equation[n] = side.Value; side.Finite {
					choose(k+1, append(slices.Clip(equations), equation))
				}
			}
		}
	}
	choose(0, nil)
	return best, feasible
}

// gauss solves equations whose last entries are their sides, or returns nil.
func gauss(equations [][]rational.Rat) []rational.Rat {
	n := len(equations)
	a := make([][]rational.Rat, n)
	for i := range a {
		a[i] = slices.Clone(equations[i])
	}
	for j := range n {
		k := slices.IndexFunc(a[j:], func(row []rational.Rat) bool { return !row[j].IsZero() })
		if k < 0 {
			return nil
		}
		a[j], a[j+k] = a[j+k], a[j]
		for i := range a {
			for c, factor := j, a[i][j].Quo(a[j][j]); c <= n && i != j; c++ {
				a[i][c] = a[i][c].Sub(factor.Mul(a[j][c]))
			}
		}
	}
	x := make([]rational.Rat, n)
	for j := range x {
		x[j] = a[j][n].Quo(a[j][j])
	}
	return x
}

// requireProof checks all of a result in plain fractions.
func requireProof(t *testing.T, p *Problem, res *Result) {
	t.Helper()
	rows := allRows(p)
	for _, value := range slices.Concat(res.X, res.Duals, res.ReducedCosts, res.Farkas, res.Ray) {
		require.EqualValues(t, 1, new(big.Int).GCD(nil, nil, value.Num(), value.Denom()).Int64(), "not in lowest terms")
	}
	if res.Status == Infeasible {
		if len(res.Crossed) == 0 {
			require.Positive(t, provenBound(t, rows, slices.Concat(res.Farkas, res.FarkasBounds), make([]rational.Rat, len(p.Cost))).Sign())
		}
		return
	}
	require.True(t, satisfies(rows, res.X), "the point is infeasible")
	require.Equal(t, dot(p.Cost, res.X).String(), res.Objective.String())
	for i, row := range p.Rows {
		require.True(t, row.Activity(res.X).Equal(res.Activities[i]))
	}
	if res.Status == Optimal {
		require.Equal(t, res.Objective.String(), provenBound(t, rows, slices.Concat(res.Duals, res.ReducedCosts), p.Cost).String())
		return
	}
	require.Negative(t, dot(p.Cost, res.Ray).Sign())
	for k := range rows {
		rows[k].Lower.Value, rows[k].Upper.Value = rational.Rat{}, rational.Rat{}
	}
	require.True(t, satisfies(rows, res.Ray), "the ray meets a bound")
}

// provenBound adds up the rows, which must give the terms want, and returns the side.
func provenBound(t *testing.T, rows []model.Row, weights, want []rational.Rat) (side rational.Rat) {
	t.Helper()
	rest := slices.Clone(want)
	for k, weight := range weights {
		bound := rows[k].Lower
		if weight.Sign() < 0 {
			bound = rows[k].Upper
		}
		require.True(t, bound.Finite || weight.IsZero(), "a weight leans on no bound")
		side = side.Add(weight.Mul(bound.Value))
		for _, term := range rows[k].Terms {
			rest[term.Var] = rest[term.Var].Sub(weight.Mul(term.Coef))
		}
	}
	require.False(t, slices.ContainsFunc(rest, func(r rational.Rat) bool { return !r.IsZero() }), "the rows do not add up")
	return side
}
