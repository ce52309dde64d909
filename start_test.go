package exactcut_test

import (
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

func solveWith(t *testing.T, m *model.Model, options exactcut.Options) *exactcut.Result {
	t.Helper()
	result, err := exactcut.Solve(t.Context(), m, options)
	require.NoError(t, err)
	return result
}

// workshop has its optimum 370/9 at x = 2, y = 35/9.
func workshop(t *testing.T) *model.Model {
	t.Helper()
	var b model.Builder
	x, y := b.Integer("x", model.Between(0, 9)), b.Continuous("y", model.AtLeast(0))
	b.Row("wood", model.AtMost(6), x.Times(1), y.Times(1))
	b.Row("hours", model.AtMost(15), b.Term("5/3", x), y.Times(3))
	b.Maximize(x.Times(5), y.Times(8))
	m, err := b.Model()
	require.NoError(t, err)
	return m
}

func TestTheResultSaysWhyAStartWasNotUsed(t *testing.T) {
	m, one := workshop(t), big.NewRat(1, 1)
	for why, options := range map[string]exactcut.Options{
		"":                       {Start: []*big.Rat{one, one}},
		"has 1 values":           {Start: []*big.Rat{one}},
		"index 1 is nil":         {Start: []*big.Rat{one, nil}},
		"x is 1/2":               {Start: []*big.Rat{big.NewRat(1, 2), one}},
		"row wood":               {Start: []*big.Rat{big.NewRat(6, 1), one}},
		"simplex":                {Start: []*big.Rat{one, one}, Relax: true},
		"cutting-plane":          {Start: []*big.Rat{one, one}, Method: exactcut.CuttingPlanes},
		"previous result has no": {Previous: &exactcut.Result{}},
	} {
		said := solveWith(t, m, options).StartUnused
		assert.Contains(t, said, why)
		assert.Equal(t, why == "", said == "")
	}
}

func TestAPreviousPointIsMended(t *testing.T) {
	m := workshop(t)
	previous := solveWith(t, m, exactcut.Options{})
	m.Row("hours").Upper = model.At(rational.Int(12))
	assert.Empty(t, solveWith(t, m, exactcut.Options{Previous: previous}).StartUnused)
	m.Row("wood").Upper = model.At(rational.Int(1))
	assert.Contains(t, solveWith(t, m, exactcut.Options{Previous: previous}).StartUnused, "row wood")
}

func TestResolvingAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 14))
	for trial := range 150 {
		m := testkit.RandomMixed(rng, trial%3 == 0)
		if len(m.Vars) == 0 {
			continue
		}
		options := exactcut.Options{Relax: trial%2 == 0}
		options.Previous = solveWith(t, m, options)
		m.Vars[rng.IntN(len(m.Vars))].Cost = rational.Int(rng.Int64N(19) - 9)
		m.Rows = append(m.Rows, model.Row{Terms: []model.Term{{Var: 0, Coef: rational.Int(2)}}, Upper: model.At(rational.Int(rng.Int64N(9)))})
		if trial%5 == 0 {
			m.Rows = slices.Delete(m.Rows, 0, 1)
		}
		got := solveWith(t, m, options)
		want := solveWith(t, m, exactcut.Options{Relax: options.Relax}).Objective
		if !options.Relax {
			want = testkit.Enumerate(m)
		}
		require.Equal(t, want == nil, got.Objective == nil, "trial %d", trial)
		require.True(t, want == nil || want.Cmp(got.Objective) == 0, "trial %d", trial)
	}
}

func TestAPreviousBasisSavesPivots(t *testing.T) {
	const size = 60
	rng := rand.New(rand.NewPCG(2, 14))
	m := &model.Model{Maximize: true}
	for range size {
		m.Vars = append(m.Vars, model.Var{Cost: rational.Int(50 + rng.Int64N(10)), Lower: model.At(rational.Int(0))})
		row := model.Row{Upper: model.At(rational.Int(10000))}
		for j := range size {
			row.Terms = append(row.Terms, model.Term{Var: j, Coef: rational.Int(1 + rng.Int64N(99))})
		}
		m.Rows = append(m.Rows, row)
	}
	previous := solveWith(t, m, exactcut.Options{})
	m.Rows = append(m.Rows, m.Rows[0])
	m.Rows[size].Upper = model.At(m.Rows[0].Activity(previous.Point()).Sub(rational.Int(1)))
	cold, warm := solveWith(t, m, exactcut.Options{}), solveWith(t, m, exactcut.Options{Previous: previous})
	assert.Equal(t, cold.Objective.String(), warm.Objective.String())
	assert.Less(t, 5*warm.Pivots, cold.Pivots)
}

func TestProgressCarriesThePoint(t *testing.T) {
	rng, points := rand.New(rand.NewPCG(3, 14)), 0
	for trial := range 100 {
		m := testkit.RandomMixed(rng, false)
		if trial%2 == 0 && len(m.Vars) > 0 {
			m.Semis = []model.Semi{{Var: 0, Interval: model.AtLeast(2)}}
		}
		solveWith(t, m, exactcut.Options{NoCuts: true, Progress: func(p exactcut.Progress) {
			if p.Objective != nil {
				point := (&exactcut.Result{Values: p.Values()}).Point()
				assert.NoError(t, m.Check(point))
				assert.Equal(t, p.Objective.RatString(), m.Objective(point).String())
				points++
			} else {
				assert.Nil(t, p.Values())
			}
		}})
	}
	assert.Positive(t, points)
}
