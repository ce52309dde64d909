package exactlp

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func trials(quick int) uint64 {
	if testkit.IsLong() {
		return uint64(20 * quick)
	}
	return uint64(quick)
}

func randomStates(r *rand.Rand, p *Problem) simplex.Basis {
	states := make(simplex.Basis, len(p.Cost)+len(p.Rows))
	for v := range states {
		states[v] = simplex.State(r.IntN(2) * r.IntN(4))
	}
	return states
}

// solveEveryWay forces each fallback in turn. It requires one proven answer of
// all, and returns the result of the ordinary way.
func solveEveryWay(t *testing.T, r *rand.Rand, p *Problem) *Result {
	t.Helper()
	ways := []struct {
		name   string
		opts   Options
		rounds int
	}{
		{"cold", Options{}, refinementRounds},
		{"any basis", Options{Start: randomStates(r, p)}, refinementRounds},
		{"slight noise", Options{Noise: 1e-6, NoiseSeed: r.Uint64()}, refinementRounds},
		{"heavy noise", Options{Start: randomStates(r, p), Noise: 2, NoiseSeed: r.Uint64()}, refinementRounds},
		{"exact pivots", Options{Start: randomStates(r, p)}, 0},
	}
	var first *Result
	for _, way := range ways {
		res, err := solve(t.Context(), p, way.opts, way.rounds)
		require.NoError(t, err)
		requireProof(t, p, res)
		if first == nil {
			first = res
		}
		require.Equal(t, first.Status, res.Status, way.name)
		if way.rounds == 0 {
			require.Equal(t, res.Pivots, res.ExactPivots)
		}
		if res.Status == Optimal {
			again, err := Solve(t.Context(), p, Options{Start: res.Basis})
			require.NoError(t, err)
			require.Equal(t, first.Objective.String(), again.Objective.String(), way.name)
		}
	}
	return first
}

func TestRandomProblemsAgainstEnumeration(t *testing.T) {
	seen := map[Status]int{}
	for seed := range trials(500) {
		r := rand.New(rand.NewPCG(seed, 1))
		p := randomProblem(r, r.IntN(5), r.IntN(5))
		status, objective := enumerate(p, number("1e9"))
		res := solveEveryWay(t, r, p)
		require.Equal(t, status, res.Status, "seed %d", seed)
		if seen[status]++; status == Optimal {
			require.Equal(t, objective.String(), res.Objective.String(), "seed %d", seed)
		}
	}
	for _, status := range []Status{Optimal, Infeasible, Unbounded} {
		assert.Greater(t, seen[status], 20, status)
	}
}

func TestLargerRandomProblemsCarryProofs(t *testing.T) {
	for seed := range trials(40) {
		r := rand.New(rand.NewPCG(seed, 2))
		n := 5 + r.IntN(30)
		solveEveryWay(t, r, randomProblem(r, n, n+r.IntN(n)))
	}
}

// eachNumber replaces the costs, coefficients and bounds of p. A row or column
// of -1 stands for the objective or the sides.
func eachNumber(p *Problem, change func(value rational.Rat, row, col int) rational.Rat) {
	for j := range p.Cost {
		p.Cost[j] = change(p.Cost[j], -1, j)
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		row.Lower.Value, row.Upper.Value = change(row.Lower.Value, i, -1), change(row.Upper.Value, i, -1)
		for k, term := range row.Terms {
			row.Terms[k].Coef = change(term.Coef, i, term.Var)
		}
	}
}

func TestDifferencesBeyondFloatPrecision(t *testing.T) {
	refined := 0
	for seed := range trials(150) {
		r := rand.New(rand.NewPCG(seed, 3))
		p := randomProblem(r, 1+r.IntN(3), 1+r.IntN(4))
		eachNumber(p, func(value rational.Rat, _, _ int) rational.Rat {
			return value.Add(number(fmt.Sprintf("%de-%d", r.IntN(3)-1, 10+20*r.IntN(3))))
		})
		status, objective := enumerate(p, number("1e300"))
		res := solveEveryWay(t, r, p)
		require.Equal(t, status, res.Status, "seed %d", seed)
		if refined += res.Refinements; status == Optimal {
			require.Equal(t, objective.String(), res.Objective.String(), "seed %d", seed)
		}
	}
	assert.Positive(t, refined)
}

func TestUnitsBeyondFloatRange(t *testing.T) {
	for seed := range trials(60) {
		r := rand.New(rand.NewPCG(seed, 4))
		p := randomProblem(r, 1+r.IntN(4), 1+r.IntN(4))
		status, objective := enumerate(p, number("1e9"))
		rowUnit, colUnit := map[int]rational.Rat{}, map[int]rational.Rat{}
		for k := -1; k < 4; k++ {
			rowUnit[k], colUnit[k] = number(fmt.Sprint("1e", r.IntN(1000)-500)), number(fmt.Sprint("3e", r.IntN(1000)-500))
		}
		eachNumber(p, func(value rational.Rat, row, col int) rational.Rat { return value.Mul(rowUnit[row]).Mul(colUnit[col]) })
		for j := range p.Cost {
			unit := colUnit[-1].Quo(colUnit[j])
			p.Lower[j].Value, p.Upper[j].Value = p.Lower[j].Value.Mul(unit), p.Upper[j].Value.Mul(unit)
		}
		res := solveEveryWay(t, r, p)
		require.Equal(t, status, res.Status, "seed %d", seed)
		if status == Optimal {
			require.True(t, objective.Mul(rowUnit[-1]).Mul(colUnit[-1]).Equal(res.Objective), "seed %d", seed)
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	prime := fmt.Sprint(modular.First().P)
	for name, c := range map[string]struct {
		p         *Problem
		status    Status
		objective string
	}{
		"nothing":               {problem("", ""), Optimal, "0"},
		"no rows":               {problem("1 -2", "3: :5"), Optimal, "-7"},
		"no rows, no bound":     {problem("1", ":"), Unbounded, ""},
		"no columns":            {problem("", "", "-1:1"), Optimal, "0"},
		"false empty row":       {problem("1", "0:", "0 1e-400:"), Infeasible, ""},
		"crossed column":        {problem("1", "1:0"), Infeasible, ""},
		"crossed row":           {problem("1", ":", "1 1e-400:0"), Infeasible, ""},
		"infeasible with a ray": {problem("-1 0", "0: 0:", "0 1 :-1"), Infeasible, ""},
		"far bound":             {problem("-1 -1", "0:1e400 0:2", "1 -1 0:"), Optimal, number("-1e400").Sub(rational.Int(2)).String()},
		"slight slope":          {problem("1 -1.000000000000000000000000000001", "0: 0:", "1 -1 0:0"), Unbounded, ""},
		"nearly parallel":       {problem("-1 0", ": :", "1 -1 :1", "1 -0.999999999999999999999999 :2", "1 -1 1:"), Optimal, "-1000000000000000000000001"},
		"determinant is prime":  {problem("-1", "0:", prime+" :1"), Optimal, "-1/" + prime},
		"Beale's cycle": {
			problem("-3/4 150 -1/50 6", "0: 0: 0: 0:", "1/4 -60 -1/25 9 :0", "1/2 -90 -1/50 3 :0", "0 0 1 0 :1"), Optimal, "-1/20",
		},
	} {
		t.Run(name, func(t *testing.T) {
			res := solveEveryWay(t, rand.New(rand.NewPCG(5, 5)), c.p)
			assert.Equal(t, c.status, res.Status)
			if c.status == Optimal {
				assert.Equal(t, c.objective, res.Objective.String())
			}
		})
	}
}

func TestProposedBases(t *testing.T) {
	const b, l, u = simplex.Basic, simplex.AtLower, simplex.AtUpper
	// The second column is better than the first by one part in 1e30.
	p := problem("-1 -1.000000000000000000000000000001", "0: 0:", "1 1 :1", "2 2 :3")
	for name, c := range map[string]struct {
		start       simplex.Basis
		refinements int
	}{
		"optimal":        {simplex.Basis{l, b, u, b}, 0},
		"nearly optimal": {simplex.Basis{b, l, u, b}, 1},
		"infeasible":     {simplex.Basis{l, b, b, u}, 1},
		"singular":       {simplex.Basis{b, b, u, u}, -1},
		"all basic":      {simplex.Basis{b, b, b, b}, -1},
		"none basic":     {simplex.Basis{u, u, l, l}, -1},
		"too short":      {simplex.Basis{b}, -1},
	} {
		t.Run(name, func(t *testing.T) {
			given := slices.Clone(c.start)
			res, err := Solve(t.Context(), p, Options{Start: given})
			require.NoError(t, err)
			requireProof(t, p, res)
			assert.Equal(t, simplex.Basis{l, b, u, b}, res.Basis)
			assert.Equal(t, c.start, given)
			assert.Zero(t, res.ExactPivots)
			if c.refinements >= 0 {
				assert.Equal(t, c.refinements, res.Refinements)
			}
		})
	}
}

// expiring is a context that is cancelled after it has been asked often enough.
type expiring struct {
	context.Context
	left int
}

func (c *expiring) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtEveryPoll(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for range 6 {
		p := randomProblem(r, 5, 6)
		eachNumber(p, func(value rational.Rat, _, _ int) rational.Rat { return value.Add(rational.New(r.Int64N(9), 1e15)) })
		for _, rounds := range []int{0, refinementRounds} {
			opts := Options{Start: randomStates(r, p)}
			for polls := 0; ; polls += 1 + polls/16 {
				res, err := solve(&expiring{t.Context(), polls}, p, opts, rounds)
				if err == nil {
					requireProof(t, p, res)
					break
				}
				require.ErrorIs(t, err, context.Canceled)
			}
		}
	}
}

// BenchmarkNode tests an optimal basis of a node LP of a binary program.
func BenchmarkNode(b *testing.B) {
	for _, m := range []int{10, 100, 1000} {
		r := rand.New(rand.NewPCG(7, 7))
		p := &Problem{}
		for range 3 * m {
			p.Cost = append(p.Cost, rational.Int(-1-r.Int64N(100)))
			p.Lower, p.Upper = append(p.Lower, model.At(rational.Rat{})), append(p.Upper, model.At(rational.Int(r.Int64N(2))))
		}
		for i := range m {
			row, length, size := model.Row{}, 8, int64(10)
			if i%20 == 0 { // a cut
				length, size = min(3*m, 100), 1<<30
			}
			for _, j := range r.Perm(3 * m)[:length] {
				row.Terms = append(row.Terms, model.Term{Var: j, Coef: rational.Int(1 + r.Int64N(size))})
			}
			row.Upper = model.At(rational.Int(size * int64(length) / 8))
			p.Rows = append(p.Rows, row)
		}
		res, err := Solve(b.Context(), p, Options{})
		require.NoError(b, err)
		b.Run(fmt.Sprint(m, " rows"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err = Solve(b.Context(), p, Options{Start: res.Basis})
			}
			require.NoError(b, err)
		})
	}
}
