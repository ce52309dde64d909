package shrink

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/audit/peer"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// chain is a model of 60 linked rows, of which one has a large coefficient.
func chain(t *testing.T) specimen {
	t.Helper()
	text := "max\n obj: 1/3 y0 + 7\nst\n big: 1234567.891 n + 2 y30 <= 99.125\n"
	for k := range 59 {
		text += fmt.Sprintf(" -4 <= y%d + 1.5 y%d <= 10\n", k, k+1)
	}
	m, err := modelfile.Decode("m.lp", strings.NewReader(text+"bounds\n -3 <= n <= 8\ngeneral\n n\nend\n"), modelfile.Options{})
	require.NoError(t, err)
	return specimen{model: peer.Plain(m)}
}

// hasBigM stands for a fault that needs an integer with a coefficient above 1.2 million.
func hasBigM(m *model.Model) ([]rational.Rat, bool) {
	return nil, slices.ContainsFunc(m.Rows, func(r model.Row) bool {
		return slices.ContainsFunc(r.Terms, func(t model.Term) bool {
			return m.Vars[t.Var].Integer && t.Coef.Cmp(rational.Int(1_200_000)) > 0
		})
	})
}

func TestOnlyWhatTheFaultNeedsIsLeft(t *testing.T) {
	runs := 0
	r := reducer{best: chain(t), judge: func(m *model.Model) ([]rational.Rat, bool) {
		runs++
		require.NoError(t, m.Validate())
		return hasBigM(m)
	}}
	r.reduce(t.Context())
	m := r.best.model
	assert.Equal(t, []model.Var{{Name: "x1", Lower: nonnegative, Integer: true}}, m.Vars)
	require.Len(t, m.Rows, 1)
	assert.Equal(t, "r1: 1230000 x1 <= 100", spell.Row(m, 0))
	assert.Less(t, runs, 60, "halving beats one by one")
}

func TestAStopKeepsTheSmallestSoFar(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	first := chain(t)
	r := reducer{best: first, judge: func(m *model.Model) ([]rational.Rat, bool) {
		require.NoError(t, ctx.Err())
		_, shows := hasBigM(m)
		if shows && len(m.Rows) < len(first.model.Rows) {
			stop()
		}
		return nil, shows
	}}
	r.reduce(ctx)
	assert.Greater(t, len(r.best.model.Rows), 1)
	assert.Less(t, len(r.best.model.Rows), len(first.model.Rows))
}
