package cluster

import (
	"context"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/testkit"
)

// holdOne splits a model in two, and locks the first part as a worker would.
func holdOne(t *testing.T) (f *Folder, id string, lock *os.File, optimum string) {
	t.Helper()
	m, value := testkit.Packing(1)
	f, err := Create(t.TempDir(), m, Plan{Parts: 2, Proofs: true, SearchNodes: 1})
	require.NoError(t, err)
	_, err = f.Split(t.Context(), Options{})
	require.NoError(t, err)
	seen, err := f.Join(t.Context(), JoinOptions{Glance: true})
	require.NoError(t, err)
	id = seen.Open[0].ID
	lock, err = os.Create(f.path(partsName, id+".lock"))
	require.NoError(t, err)
	t.Cleanup(func() { _ = lock.Close() })
	require.False(t, isTaken(lock))
	report, err := f.Work(t.Context(), Options{})
	require.NoError(t, err)
	if report.Busy == 0 {
		t.Skip("this file system has no locks")
	}
	require.Equal(t, [2]int{1, 1}, [2]int{report.Open, report.Busy})
	return f, id, lock, value.String()
}

// waitUntilAsked runs a waiting worker, and calls then once it has asked for the part.
func waitUntilAsked(ctx context.Context, t *testing.T, f *Folder, id string, then func()) Report {
	t.Helper()
	done := make(chan Report)
	go func() {
		report, err := f.Work(ctx, Options{Wait: true})
		assert.NoError(t, err)
		done <- report
	}()
	require.Eventually(t, func() bool { return f.isAskedFor(id) }, time.Minute, time.Millisecond)
	then()
	report := <-done
	require.False(t, f.isAskedFor(id))
	return report
}

func TestAWaitingWorkerTakesOverFromADeadOne(t *testing.T) {
	f, id, lock, optimum := holdOne(t)
	report := waitUntilAsked(t.Context(), t, f, id, func() { _ = lock.Close() })
	require.Equal(t, [2]int{1, 0}, [2]int{report.Closed, report.Open})
	joined, err := f.Join(t.Context(), JoinOptions{})
	require.NoError(t, err)
	require.Equal(t, exactcut.Optimal, joined.Status)
	require.Equal(t, optimum, joined.Objective.String())
}

func TestALimitEndsTheWait(t *testing.T) {
	f, id, _, _ := holdOne(t)
	ctx, cancel := context.WithCancel(t.Context())
	require.Equal(t, Report{Open: 1, Reason: "interrupted"}, waitUntilAsked(ctx, t, f, id, cancel))
}

func TestAPartIsSavedWhenAskedForOnceItHasPaidForItsRoot(t *testing.T) {
	f, id, _, _ := holdOne(t)
	stops := func(ripe time.Time) bool {
		e := exchange{worker: &worker{board: f.newBoard()}, id: id, saves: true, ripe: ripe}
		return e.trade(t.Context(), nil).Stop
	}
	past, future := time.Now().Add(-time.Hour), time.Now().Add(time.Hour)
	require.False(t, stops(past))
	require.NoError(t, os.WriteFile(f.askPath(id), nil, 0o600))
	require.True(t, stops(past))
	require.False(t, stops(future))
}
