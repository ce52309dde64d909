package cluster

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/rational"
)

// emptyHanded returns the link of a part whose worker has long run, and has just found a poor point.
func emptyHanded(t *testing.T) (e *exchange, optimum string) {
	t.Helper()
	m, value := testkit.Packing(1)
	f, err := Create(t.TempDir(), m, Plan{Parts: 2})
	require.NoError(t, err)
	require.NoError(t, f.makeFolders())
	w := &worker{board: f.newBoard(), started: time.Now().Add(-24 * time.Hour)}
	w.planHunts(&record{Effort: Effort{Seconds: 600}})
	require.True(t, w.offer(make([]rational.Rat, len(m.Vars))))
	return &exchange{worker: w, id: "part", saves: true, ripe: time.Now()}, value.String()
}

func TestAHuntGivesItsPointToThePartAndTheFolder(t *testing.T) {
	e, optimum := emptyHanded(t)
	advice := e.trade(t.Context(), e.point)
	require.NoError(t, e.err)
	require.Equal(t, optimum, e.Model.Objective(advice.Point).Big().String())
	require.Positive(t, e.hunts.Nodes)
	other := e.newBoard()
	other.look()
	require.Equal(t, optimum, other.loss.Big().String())
	require.False(t, e.isHuntDue(), "no point can beat that one")
}

func TestWhatRulesOutAHunt(t *testing.T) {
	for name, change := range map[string]func(*exchange){
		"no new point":   func(e *exchange) { e.stale = e.cutoff() },
		"a young worker": func(e *exchange) { e.worker.started = time.Now().Add(-time.Hour) },
		"a spent share":  func(e *exchange) { e.hunted = 6 * time.Hour },
		"a node limit":   func(e *exchange) { e.options.NodeLimit = 1e6 },
		"a waiting one":  func(e *exchange) { require.NoError(t, os.WriteFile(e.askPath(e.id), nil, 0o600)) },
	} {
		e, _ := emptyHanded(t)
		change(e)
		require.Nil(t, e.trade(t.Context(), e.point).Point, name)
		require.Zero(t, e.hunts, name)
	}
}
