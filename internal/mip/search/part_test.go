package search

import (
	"context"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// peaks returns a model whose continuous variables are integers at an optimum: each is
// the greatest of some sums of binary ones.
func peaks(t *testing.T, rng *rand.Rand) *model.Model {
	t.Helper()
	var b model.Builder
	var chosen, costs []model.Term
	var items []model.Variable
	for k := range 20 {
		items = append(items, b.Integer("", model.Between(0, 1)))
		chosen = append(chosen, items[k].Times(10+rng.Int64N(20)))
	}
	b.Row("", model.AtLeast(201), chosen...)
	for range 8 {
		peak := b.Continuous("", model.AtLeast(0))
		costs = append(costs, peak.Times(1+rng.Int64N(9)))
		for range 3 {
			terms := []model.Term{peak.Times(1)}
			for _, k := range rng.Perm(len(items))[:5] {
				terms = append(terms, items[k].Times(-1-rng.Int64N(9)))
			}
			b.Row("", model.AtLeast(0), terms...)
		}
	}
	b.Minimize(costs...)
	m, err := b.Model()
	require.NoError(t, err)
	return m
}

func TestAGrownTreePassesOnLoreThatOnlyGuides(t *testing.T) {
	grown := 0
	for seed := range seeds(6) {
		m := peaks(t, rand.New(rand.NewPCG(seed, 7)))
		want := certified(t, m, Options{}, filepath.Join(t.TempDir(), "proof.vipr")).Objective.Value.Big()
		above := &Part{Whole: m, Pieces: 2, Nodes: 1, Exchange: func([]rational.Rat) Advice { return Advice{} }}
		_, err := Solve(t.Context(), m, Options{Part: above, NoCuts: true}, nil)
		require.NoError(t, err)
		if len(above.Lore) > 0 {
			grown++
		}
		absurd := Lore{-1: {}, 0: {{Gain: -1, Trials: -1, Visits: -1}}, 1: {{Gain: 1e308, Trials: 1e-308, Implied: -1}}}
		for _, lore := range []Lore{above.Lore, absurd} {
			got, err := Solve(t.Context(), m, Options{Part: &Part{Whole: m, DepthFirst: true, Lore: lore}, NoCuts: true}, nil)
			require.NoError(t, err)
			requireAnswer(t, want, got)
		}
	}
	require.Positive(t, grown)
}

func TestAPartMayBeStoppedAtAnyReport(t *testing.T) {
	m := peaks(t, rand.New(rand.NewPCG(1, 7)))
	want := certified(t, m, Options{}, filepath.Join(t.TempDir(), "proof.vipr")).Objective.Value
	var inRoot, inTree int
	for last := range 30 {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		count := func() {
			if calls++; calls > last {
				cancel()
			}
		}
		part := &Part{Whole: m, Pieces: 2, Nodes: 1, Exchange: func([]rational.Rat) Advice { count(); return Advice{} }}
		got, err := Solve(ctx, m, Options{Part: part, NoCuts: true, Progress: func(State) { count() }}, nil)
		cancel()
		require.NoError(t, err)
		require.True(t, !got.Bound.Finite || got.Bound.Value.Cmp(want) <= 0)
		if part.Tree != nil {
			inTree++
		} else if got.Status == Cancelled {
			inRoot++
		}
	}
	require.Positive(t, inRoot)
	require.Positive(t, inTree)
}

// Noise calls up the exact solve, which branches on any column that presolve has as an integer.
func TestAPartSplitsOnIntegersOfTheModel(t *testing.T) {
	splits := 0
	for seed := range uint64(6) {
		m := peaks(t, rand.New(rand.NewPCG(seed, 7)))
		part := &Part{Whole: m, Pieces: 100}
		_, err := Solve(t.Context(), m, Options{Part: part, NodeLimit: 15, NoCuts: true, Noise: 1e-2, NoiseSeed: seed}, nil)
		require.NoError(t, err)
		for _, box := range part.Tree {
			for _, term := range box.Terms {
				require.True(t, m.Vars[term.Var].Integer, "seed %d", seed)
				splits++
			}
		}
	}
	require.Positive(t, splits)
}
