package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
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
