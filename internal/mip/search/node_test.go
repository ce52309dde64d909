package search

import (
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/rational"
)

// A dive in depth leaves forks that a later, better point rules out. The checker vouches for the rest.
func TestAForkThatABetterPointRulesOutIsRefutedOnce(t *testing.T) {
	path, shared := filepath.Join(t.TempDir(), "proof.vipr"), 0
	for seed := range seeds(12) {
		m := network(t, rand.New(rand.NewPCG(seed, 5)))
		best, _ := searchBare(t, m, Options{}, treeOnly, "")
		w, err := vipr.Create(path, m)
		require.NoError(t, err)
		t.Cleanup(w.Discard)
		s := &solver{ctx: t.Context(), model: m, scribe: proof.NewScribe(w), ledger: &ledger{}, plan: plan{without: ^lessons}, restarts: mostRestarts}
		st := s.newStage(program.FromModel(m, w))
		if final, err := st.solveRoot(); final != nil || err != nil || best.Point == nil {
			continue
		}
		st.plant()
		worker := st.workers[0]
		st.deal(worker, 1)
		require.NoError(t, worker.run(30, 1e12))
		st.suggest(&st.program.Objective, best.Point)
		worker.adopt(st.best)
		for _, n := range worker.open {
			if above := n.from.from; above != nil && above.bound > worker.cutoff() {
				require.Same(t, worker.prune(above), worker.prune(n.from))
				shared++
			}
		}
		for worker.isBusy() {
			require.NoError(t, worker.run(1000, 1e12))
		}
		got := s.result(&st.program.Objective, Optimal, worker.sealed)
		require.Equal(t, best.Objective, got.Objective)
		requireCertificate(t, m, got, w, path)
	}
	require.Greater(t, shared, 5)
}

func TestTheBoundRisesWhileTheTreeGrows(t *testing.T) {
	for seed := range uint64(4) {
		m, optimum := testkit.Packing(seed)
		solve := func(nodes int64) (gap rational.Rat, taken int64) {
			found, err := Solve(t.Context(), m, Options{NodeLimit: nodes}, nil)
			require.NoError(t, err)
			return found.Bound.Value.Sub(rational.FromBig(optimum)).Abs(), found.Nodes
		}
		first, _ := solve(1)
		_, all := solve(0)
		left, _ := solve(all / 2)
		require.Less(t, left.Quo(first).Float64(), 0.9, seed)
	}
}
