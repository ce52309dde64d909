package search

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// certified solves m and checks the certificate of whatever the run claims.
func certified(t *testing.T, m *model.Model, options Options, path string) *Result {
	t.Helper()
	w, err := vipr.Create(path, m)
	require.NoError(t, err)
	defer w.Discard()
	r, err := Solve(t.Context(), m, options, w)
	require.NoError(t, err)
	requireCertificate(t, m, r, w, path)
	return r
}

func requireCertificate(t *testing.T, m *model.Model, r *Result, w *vipr.Writer, path string) {
	t.Helper()
	require.NoError(t, w.Finish(vipr.Claim{Infeasible: r.Status == Infeasible, Point: r.Point, Bound: r.Bound, Proof: r.Proof}))
	_, err := certificate.CheckFile(t.Context(), path, certificate.Options{Model: m})
	require.NoError(t, err)
}

func requireAnswer(t *testing.T, want *big.Rat, got *Result) {
	t.Helper()
	if want == nil {
		require.Equal(t, Infeasible, got.Status)
		return
	}
	require.Equal(t, Optimal, got.Status)
	require.Equal(t, want.RatString(), got.Objective.Value.String())
	require.Equal(t, want.RatString(), got.Bound.Value.String())
}

func seeds(quick int) uint64 {
	if testkit.IsLong() {
		return 20 * uint64(quick)
	}
	return uint64(quick)
}

func TestRandomProgramsAgreeWithEnumeration(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for seed := range seeds(600) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := testkit.RandomMixed(rand.New(rand.NewPCG(seed, 0)), seed%2 == 1)
			want := testkit.Enumerate(m)
			noise := []float64{1e-9, 1e-6, 1e-3, 0.5}[seed/2%4]
			for _, options := range []Options{{}, {NoCuts: true, Threads: 2}, {Noise: noise, NoiseSeed: seed}} {
				requireAnswer(t, want, certified(t, m, options, path))
			}
			plain, err := Solve(t.Context(), m, Options{}, nil)
			require.NoError(t, err)
			requireAnswer(t, want, plain)
		})
	}
}

// network returns a random fixed-charge flow problem with knapsack and packing
// rows on its arcs. It is beyond enumeration, but needs every kind of cut, a tree
// and restarts.
func network(t *testing.T, rng *rand.Rand) *model.Model {
	t.Helper()
	const plants, customers = 5, 6
	var b model.Builder
	var costs, budget []model.Term
	supply := make([][]model.Term, plants)
	var open []model.Variable
	for range customers {
		var demand []model.Term
		for p := range plants {
			flow, used := b.Continuous("", model.AtLeast(0)), b.Binary("")
			b.Row("", model.AtMost(0), flow.Times(1), used.Times(-10-rng.Int64N(30)))
			demand, supply[p], open = append(demand, flow.Times(1)), append(supply[p], flow.Times(1)), append(open, used)
			costs = append(costs, flow.TimesRat(rational.New(rng.Int64N(30), 10)), used.Times(10+rng.Int64N(40)))
			budget = append(budget, used.Times(1+rng.Int64N(50)))
		}
		b.Row("", model.Exactly(10+rng.Int64N(30)), demand...)
	}
	for _, terms := range supply {
		b.Row("", model.AtMost(30+rng.Int64N(15)), terms...)
	}
	for range 40 {
		if x, y := open[rng.IntN(len(open))], open[rng.IntN(len(open))]; x != y {
			b.Row("", model.AtMost(1), x.Times(1), y.Times(1))
		}
	}
	b.Row("", model.AtMost(220), budget...)
	b.Minimize(costs...)
	m, err := b.Model()
	require.NoError(t, err)
	return m
}

// The checker vouches for the first answer, and the others must match it.
func TestNetworksUnderEverySetting(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for seed := range seeds(12) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := network(t, rand.New(rand.NewPCG(seed, 1)))
			var want *big.Rat
			if plain := certified(t, m, Options{NoCuts: true, NoPenalties: true}, path); plain.Status == Optimal {
				want = plain.Objective.Value.Big()
			}
			for _, options := range []Options{{}, {NoCuts: true, Threads: 2}, {Noise: 1e-7, NoiseSeed: seed}, {Noise: 1e-3, NoiseSeed: seed}} {
				requireAnswer(t, want, certified(t, m, options, path))
			}
			early := certified(t, m, Options{NoCuts: true, NodeLimit: 5}, path)
			require.True(t, want == nil || early.Bound.Value.Big().Cmp(want) <= 0)
		})
	}
}
