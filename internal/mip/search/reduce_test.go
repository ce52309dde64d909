package search

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
)

// twice returns two independent copies of z.
func (z *puzzle) twice() *puzzle {
	both, zeros := &puzzle{top: slices.Repeat(z.top, 2), costs: slices.Repeat(z.costs, 2)}, make([]int64, len(z.top))
	for i, coef := range z.rows {
		both.addRow(slices.Concat(coef, zeros), z.sides[i])
		both.addRow(slices.Concat(zeros, coef), z.sides[i])
	}
	return both
}

func TestAPartThatRunsOutOfWorkAtItsRootStays(t *testing.T) {
	failed := 0
	for seed := range uint64(6) {
		z := mirrored(rand.New(rand.NewPCG(seed, 3)))
		m, want := z.twice().model(t), z.optimum()
		if want != nil {
			want.Add(want, want)
		}
		s := &solver{ctx: t.Context(), model: m, ledger: &ledger{}, plan: plan{final: true, partWork: 1}}
		p := program.FromModel(m, nil)
		status, final, err := s.run(domain.New(p), p.Rows)
		require.NoError(t, err)
		requireAnswer(t, want, s.result(&p.Objective, status, final))
		if s.partFailed {
			failed++
		}
	}
	require.Positive(t, failed)
}

// Each packing takes about a thousand nodes, so one tree for three would take millions.
func TestAProofTakesPartsWithContinuousCostsApart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for _, first := range []uint64{2, 3} {
		m, want := testkit.Packing(first)
		for _, seed := range []uint64{6, 7} {
			other, more := testkit.Packing(seed)
			m, want = testkit.Beside(m, want, other, more)
		}
		requireAnswer(t, want, certified(t, m, Options{NodeLimit: 30_000}, path))
		require.Equal(t, NodeLimit, certified(t, m, Options{NodeLimit: 2500}, path).Status)
	}
}

func TestProofsOfPartsAgreeWithEnumeration(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for seed := range seeds(100) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng, m, want := rand.New(rand.NewPCG(seed, 9)), &model.Model{Maximize: seed%2 == 0}, new(big.Rat)
			for parts := 0; parts < 4; {
				other := testkit.RandomMixed(rng, seed%4 < 2)
				if more := testkit.Enumerate(other); more != nil || seed%16 == 0 {
					m, want = testkit.Beside(m, want, other, more)
					parts++
				}
			}
			for _, options := range []Options{{}, {NoCuts: true}, {Noise: []float64{1e-9, 1e-3, 0.5}[seed%3], NoiseSeed: seed}} {
				requireAnswer(t, want, certified(t, m, options, path))
			}
		})
	}
}

// The checker vouches for each network alone. These have cuts, restarts and columns that presolve defines.
func TestProofsOfNetworksSideBySide(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for seed := range seeds(4) {
		rng, m, want := rand.New(rand.NewPCG(seed, 8)), &model.Model{Maximize: seed%2 == 0}, new(big.Rat)
		for parts := 0; parts < 3; {
			other := network(t, rng)
			if alone := certified(t, other, Options{}, path); alone.Status == Optimal {
				m, want = testkit.Beside(m, want, other, alone.Objective.Value.Big())
				parts++
			}
		}
		requireAnswer(t, want, certified(t, m, Options{Noise: 1e-4 * float64(seed%4/2), NoiseSeed: seed}, path))
		if seed < 2 {
			testkit.RequireViprchk(t, path)
			require.Equal(t, fmt.Sprintf("range %[1]s %[1]s", want.RatString()), testkit.SecondOpinion(t, path))
		}
	}
}
