package explain

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func whole(n int) rational.Rat { return rational.Int(int64(n)) }
func at(n int) model.Bound     { return model.At(whole(n)) }

// randomModel has small numbers, so that ties, degeneracy and conflicts are common.
func randomModel(rng *rand.Rand, integerShare float64, rows int) *model.Model {
	m := &model.Model{Maximize: rng.IntN(2) == 0}
	for range 2 + rng.IntN(2) {
		low := rng.IntN(3) - 1
		m.Vars = append(m.Vars, model.Var{
			Cost: whole(rng.IntN(5) - 2), Lower: at(low), Upper: at(low + rng.IntN(4)), Integer: rng.Float64() < integerShare,
		})
	}
	for range 1 + rng.IntN(rows) {
		var r model.Row
		for j := range m.Vars {
			if coef := rng.IntN(7) - 3; coef != 0 {
				r.Terms = append(r.Terms, model.Term{Var: j, Coef: whole(coef)})
			}
		}
		switch side := rng.IntN(9) - 4; rng.IntN(6) {
		case 0:
			r.Lower, r.Upper = at(side), at(side)
		case 1:
			r.Lower, r.Upper = at(side), at(side+rng.IntN(6)-1)
		case 2, 3:
			r.Lower = at(side - 2)
		default:
			r.Upper = at(side + 2)
		}
		m.Rows = append(m.Rows, r)
	}
	return m
}

func explained(t testing.TB, m *model.Model) *Explanation {
	t.Helper()
	r, err := exactcut.Solve(t.Context(), m, exactcut.Options{})
	require.NoError(t, err)
	e, err := Answer(t.Context(), m, r, Options{})
	require.NoError(t, err)
	require.True(t, e.Whole())
	return e
}

// eachModel checks count random models that have the given status.
func eachModel(t *testing.T, count int, status exactcut.Status, draw func(*rand.Rand) *model.Model, check func(*Explanation)) {
	t.Helper()
	for seed := uint64(0); count > 0; seed++ {
		if e := explained(t, draw(rand.New(rand.NewPCG(seed, 15)))); e.Result.Status == status {
			check(e)
			require.False(t, t.Failed(), "seed %d", seed)
			count--
		}
	}
}

// hasPoint enumerates, within a box that grows where an integer has lost a bound.
func hasPoint(m *model.Model, reaches ...int) bool {
	return slices.ContainsFunc(reaches, func(reach int) bool {
		boxed := m.Clone()
		for j := range boxed.Vars {
			v := &boxed.Vars[j]
			if v.Cost = whole(0); v.Integer && !v.Lower.Finite {
				v.Lower = at(-reach)
			}
			if v.Integer && !v.Upper.Finite {
				v.Upper = at(reach)
			}
		}
		return testkit.Enumerate(boxed) != nil
	})
}

func TestConflictsAreInfeasibleAndIrreducible(t *testing.T) {
	byIntegrality := 0
	draw := func(rng *rand.Rand) *model.Model { return randomModel(rng, float64(rng.IntN(3))/2, 6) }
	eachModel(t, 300, exactcut.Infeasible, draw, func(e *Explanation) {
		c, inBounds := e.Conflict.Model.Clone(), e.Conflict.Model.Clone()
		assert.False(t, hasPoint(c, 6))
		if c.HasIntegers() {
			byIntegrality++
			assert.True(t, hasPoint(c.Relaxed(), 6))
		}
		for k := range c.Vars {
			var j int
			_, err := fmt.Sscanf(c.Vars[k].Name, "x%d", &j)
			require.NoError(t, err)
			inBounds.Vars[k], c.Vars[k].Integer = e.Model.Vars[j-1], e.Model.Vars[j-1].Integer
		}
		for i := range c.Rows {
			rest := inBounds.Clone()
			rest.Rows = slices.Delete(rest.Rows, i, i+1)
			assert.True(t, hasPoint(rest, 0), "without row %d", i)
		}
		for j := range c.Vars {
			for _, bound := range []*model.Bound{&c.Vars[j].Lower, &c.Vars[j].Upper} {
				if kept := *bound; kept.Finite {
					*bound = model.Bound{}
					assert.True(t, hasPoint(c, 6, 20, 80), "without a bound of variable %d", j)
					*bound = kept
				}
			}
		}
	})
	assert.Greater(t, byIntegrality, 10)
}

// eachPoint visits the integer points of the box of m.
func eachPoint(m *model.Model, point []rational.Rat, visit func([]rational.Rat)) {
	if len(point) == len(m.Vars) {
		visit(point)
		return
	}
	for v, x := m.Vars[len(point)], m.Vars[len(point)].Lower.Value; !above(x, v.Upper); x = x.Add(one) {
		eachPoint(m, append(point, x), visit)
	}
}

func TestARepairIsTheLeast(t *testing.T) {
	eachModel(t, 100, exactcut.Infeasible, func(rng *rand.Rand) *model.Model { return randomModel(rng, 1, 5) }, func(e *Explanation) {
		var totals []rational.Rat
		eachPoint(e.Model, nil, func(point []rational.Rat) {
			var total rational.Rat
			for _, r := range e.Model.Rows {
				for _, excess := range []model.Bound{
					{Value: r.Lower.Value.Sub(r.Activity(point)), Finite: r.Lower.Finite},
					{Value: r.Activity(point).Sub(r.Upper.Value), Finite: r.Upper.Finite},
				} {
					if excess.Finite && excess.Value.Sign() > 0 {
						total = total.Add(excess.Value)
					}
				}
			}
			totals = append(totals, total)
		})
		assert.True(t, e.Repair.Least)
		assert.Equal(t, slices.MinFunc(totals, rational.Rat.Cmp).String(), e.Repair.Total.String())
		repaired := e.Model.Clone()
		for _, c := range e.Repair.Changes {
			moveSide(&repaired.Rows[c.Row], &e.Model.Rows[c.Row], c.From, c.To)
		}
		assert.NoError(t, repaired.Check(e.Repair.Point))
	})
}

func moveSide(r, original *model.Row, from, to rational.Rat) {
	if original.Lower.Equal(model.At(from)) {
		r.Lower = model.At(to)
	}
	if original.Upper.Equal(model.At(from)) {
		r.Upper = model.At(to)
	}
}

// isUnique enumerates the least and the greatest value of each variable over the optima.
func isUnique(m *model.Model) bool {
	optima, level := m.Clone(), model.At(rational.FromBig(testkit.Enumerate(m)))
	objective := model.Row{Lower: level, Upper: level}
	for j := range m.Vars {
		objective.Terms, optima.Vars[j].Cost = append(objective.Terms, model.Term{Var: j, Coef: m.Vars[j].Cost}), whole(0)
	}
	optima.Rows = append(optima.Rows, objective)
	for j := range m.Vars {
		probe := optima.Clone()
		probe.Vars[j].Cost = one
		first := testkit.Enumerate(probe)
		if probe.Maximize = !probe.Maximize; first.Cmp(testkit.Enumerate(probe)) != 0 {
			return false
		}
	}
	return true
}

func TestUniquenessAgreesWithEnumeration(t *testing.T) {
	seen := map[bool]int{}
	draw := func(rng *rand.Rand) *model.Model {
		m := randomModel(rng, float64(rng.IntN(3))/2, 3)
		if v := &m.Vars[0]; !v.Integer && rng.IntN(2) == 0 { // a free variable, which a row bounds
			m.Rows = append(m.Rows, model.Row{Terms: []model.Term{{Coef: one}}, Lower: v.Lower, Upper: v.Upper})
			v.Lower, v.Upper = model.Bound{}, model.Bound{}
		}
		return m
	}
	eachModel(t, 400, exactcut.Optimal, draw, func(e *Explanation) {
		seen[*e.Unique]++
		if assert.Equal(t, isUnique(e.Model), *e.Unique) && !*e.Unique {
			assert.NoError(t, e.Model.Check(e.Alternative))
			assert.Zero(t, e.Model.Objective(e.Alternative).Big().Cmp(e.Result.Objective))
			assert.False(t, slices.EqualFunc(e.Point, e.Alternative, rational.Rat.Equal))
		}
	})
	assert.Greater(t, min(seen[true], seen[false]), 50)
}

func TestAnEndlessLineOfOptimaIsNotUnique(t *testing.T) {
	for _, integer := range []bool{false, true} {
		m := &model.Model{Vars: []model.Var{{Cost: one, Lower: at(2)}, {Integer: integer}}}
		e := explained(t, m)
		assert.False(t, *e.Unique)
		assert.Equal(t, "2", e.Alternative[0].String())
		assert.False(t, e.Alternative[1].Equal(e.Point[1]))
	}
}

// probeRange requires holds at each end of r, or far out at an open one, and its failure just beyond.
func probeRange(t *testing.T, r Range, holds func(rational.Rat) bool) {
	t.Helper()
	for k, end := range []model.Bound{r.Low, r.High} {
		outward := whole(2*k - 1)
		if !end.Finite {
			assert.True(t, holds(outward.Mul(whole(1e6))), "open end of %v", r)
			continue
		}
		assert.True(t, holds(end.Value), "inside %v", r)
		assert.False(t, holds(end.Value.Add(outward.Quo(whole(1e9)))), "outside %v", r)
	}
}

func TestRangesAgreeWithSolvingInsideAndOutside(t *testing.T) {
	is := func(optimum *big.Rat, value rational.Rat) bool {
		return optimum != nil && optimum.Cmp(value.Big()) == 0
	}
	eachModel(t, 200, exactcut.Optimal, func(rng *rand.Rand) *model.Model { return randomModel(rng, 0, 4) }, func(e *Explanation) {
		for j, r := range e.Ranges.Costs {
			probeRange(t, r, func(cost rational.Rat) bool {
				m := e.Model.Clone()
				m.Vars[j].Cost = cost
				return is(testkit.Enumerate(m), m.Objective(e.Point))
			})
		}
		for i, r := range e.Ranges.Sides {
			probeRange(t, r, func(side rational.Rat) bool {
				m := e.Model.Clone()
				moveSide(&m.Rows[i], &e.Model.Rows[i], r.Now.Value, side)
				return is(testkit.Enumerate(m), m.Objective(e.Point).Add(e.Ranges.Duals[i].Mul(side.Sub(r.Now.Value))))
			})
		}
	})
}

func TestBoundsThatHoldNoIntegerConflictAlone(t *testing.T) {
	e := explained(t, &model.Model{Vars: []model.Var{{}, {Integer: true, Lower: model.At(rational.New(1, 5)), Upper: model.At(rational.New(4, 5))}}})
	assert.Equal(t, "x2", e.Conflict.Model.Vars[0].Name)
	assert.True(t, e.Conflict.Model.HasIntegers())
	assert.Nil(t, e.Repair)
}

func TestALimitGivesWhatIsKnown(t *testing.T) {
	m := roster(6, 4, oddCycle)
	r, err := exactcut.Solve(t.Context(), m, exactcut.Options{})
	require.NoError(t, err)
	for steps := range 6 {
		ctx, cancel := context.WithCancel(t.Context())
		left := steps
		e, err := Answer(ctx, m, r, Options{Progress: func(string, int) {
			if left--; left < 0 {
				cancel()
			}
		}})
		cancel()
		require.NoError(t, err)
		assert.False(t, e.Whole())
		again, err := exactcut.Solve(t.Context(), e.Conflict.Model, exactcut.Options{})
		require.NoError(t, err)
		assert.Equal(t, exactcut.Infeasible, again.Status)
	}
}
