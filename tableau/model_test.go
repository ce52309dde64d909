package tableau_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/internal/testkit/cutkit"
	"github.com/exactcut/exactcut/rational"
	"github.com/exactcut/exactcut/tableau"
)

func TestStepsByHandRefuseWhatHasNoMeaning(t *testing.T) {
	tab, err := tableau.FromModel(cutkit.Parse(t, "max\n x\nst\n a: 2 x + y + w <= 3\n b: x <= 9\nbounds\n w free\ngeneral\n x\nend\n"))
	require.NoError(t, err)
	assert.ErrorContains(t, tab.Pivot(0, 1), "want a row from 1 to 2")
	assert.ErrorContains(t, tab.Pivot(2, 2), "a zero")
	assert.ErrorContains(t, tab.AddInequality(nil, rational.Int(1)), "one coefficient for each")
	assert.ErrorContains(t, cuts.Strengthened.AddTo(tab, 3), "no row 3")
	assert.ErrorContains(t, cuts.Strengthened.AddTo(tab, 2), "fractional value")
	require.NoError(t, tab.Pivot(1, 1))
	assert.ErrorContains(t, cuts.Gomory.AddTo(tab, 1), "continuous")
	assert.ErrorContains(t, cuts.Strengthened.AddTo(tab, 1), "free variable w")
}

func TestAnInequalityOfTheCallers(t *testing.T) {
	tab, err := tableau.FromModel(cutkit.Parse(t, "min\n x + 2 y\nst\n x <= 1\nend\n"))
	require.NoError(t, err)
	require.NoError(t, tab.AddInequality([]rational.Rat{rational.Int(1), rational.Int(2)}, rational.Int(4)))
	_, err = tab.Optimize()
	require.NoError(t, err)
	assert.Equal(t, "[1 3/2] 4", fmt.Sprint(tab.Values(), tab.Objective()))
}

func TestCutsFromAnyBasisKeepTheOptimum(t *testing.T) {
	rng, added := rand.New(rand.NewPCG(11, 1)), 0
	for range 60 {
		m := testkit.RandomMixed(rng, false)
		tab, err := tableau.FromModel(m)
		require.NoError(t, err)
		for range 12 {
			rows, cols := tab.Size()
			_ = tab.Pivot(rng.IntN(rows), rng.IntN(cols)) // a refusal changes nothing
			if cuts.Family(rng.IntN(4)).AddTo(tab, rng.IntN(rows)) == nil {
				added++
			}
		}
		status, err := tab.Optimize()
		require.NoError(t, err)
		optimum := testkit.Enumerate(m)
		if optimum == nil || status == tableau.Unbounded {
			continue
		}
		require.Equal(t, tableau.Optimal, status)
		side := tab.Objective().Big().Cmp(optimum)
		require.True(t, side == 0 || side > 0 == m.Maximize, "the bound %s passes the optimum %s", tab.Objective(), optimum)
	}
	assert.Greater(t, added, 30)
}
