//go:build unix

package cluster_test

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/cluster"
	"github.com/exactcut/exactcut/model/modelfile"
)

// stopwatch returns a function that gives the processor seconds since its last call.
func stopwatch(b *testing.B) func() float64 {
	var last time.Duration
	lap := func() float64 {
		var usage syscall.Rusage
		require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		before := last
		last = time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
		return (last - before).Seconds()
	}
	lap()
	return lap
}

// job is a part that took so many seconds, and can start once the part from has ended.
type job struct {
	id, from string
	seconds  float64
}

// makespan gives the core that is free first the job that is ready first. The first job is split.
func makespan(jobs []job, cores int) float64 {
	busy, ended := make([]float64, cores), map[string]float64{}
	for ready := []job{jobs[0]}; len(ready) > 0; {
		next, core := ready[0], slices.Index(busy, slices.Min(busy))
		busy[core] = max(busy[core], ended[next.from]) + next.seconds
		ended[next.id], ready = busy[core], ready[1:]
		for _, piece := range jobs {
			if piece.from == next.id {
				ready = append(ready, piece)
			}
		}
		slices.SortStableFunc(ready, func(a, b job) int { return cmp.Compare(ended[a.from], ended[b.from]) })
	}
	return slices.Max(busy)
}

func TestNoJobStartsBeforeItsPartIsDivided(t *testing.T) {
	jobs := []job{{"split", "", 2}, {"a", "split", 3}, {"a1", "a", 4}, {"a2", "a", 1}, {"b", "split", 5}}
	for cores, want := range map[int]float64{1: 15, 2: 9, 9: 9} {
		require.InDelta(t, want, makespan(jobs, cores), 0, cores)
	}
}

// BenchmarkSplit compares the parts of each model in EXACTCUT_MODELS, a list of paths, with one
// solve. Both write proofs. EXACTCUT_PARTS is 64 by default. EXACTCUT_SAVE_EVERY, a time such
// as 1s, divides each part that runs so long, as if another worker were always waiting.
func BenchmarkSplit(b *testing.B) {
	paths := strings.Fields(os.Getenv("EXACTCUT_MODELS"))
	if len(paths) == 0 {
		b.Skip("EXACTCUT_MODELS names no model")
	}
	count, err := strconv.Atoi(os.Getenv("EXACTCUT_PARTS"))
	if err != nil {
		count = 64
	}
	interval, err := time.ParseDuration(cmp.Or(os.Getenv("EXACTCUT_SAVE_EVERY"), "0"))
	require.NoError(b, err)
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			for b.Loop() {
				compareWithOneSolve(b, path, count, interval)
			}
		})
	}
}

func compareWithOneSolve(b *testing.B, path string, count int, interval time.Duration) {
	m, err := modelfile.Read(path, modelfile.Options{})
	require.NoError(b, err)
	lap := stopwatch(b)
	whole, err := exactcut.Solve(b.Context(), m, exactcut.Options{Certificate: filepath.Join(b.TempDir(), "proof.vipr.zst")})
	require.NoError(b, err)
	alone := lap()

	f, err := cluster.Create(b.TempDir(), m, cluster.Plan{Parts: count, Proofs: true})
	require.NoError(b, err)
	var jobs []job
	options := cluster.Options{Interval: interval, Saved: func(id, from string) { jobs = append(jobs, job{id, from, lap()}) }}
	_, err = f.Split(b.Context(), options)
	require.NoError(b, err)
	_, err = f.Work(b.Context(), options)
	require.NoError(b, err)
	joined, err := f.Join(b.Context(), cluster.JoinOptions{Threads: 1})
	require.NoError(b, err)
	b.ReportMetric(lap(), "join-s")
	require.Empty(b, joined.Damaged)
	require.Equal(b, whole.Status, joined.Status)
	require.Equal(b, whole.Objective.String(), joined.Objective.String())

	b.ReportMetric(alone, "solve-s")
	b.ReportMetric(jobs[0].seconds, "split-s")
	b.ReportMetric(makespan(jobs, len(jobs))-jobs[0].seconds, "longest-chain-s")
	b.ReportMetric(makespan(jobs, 1)/alone, "work-ratio")
	b.ReportMetric(float64(joined.Nodes)/float64(max(1, whole.Nodes)), "node-ratio")
	for _, cores := range []int{16, 64, 1000} {
		b.ReportMetric(alone/makespan(jobs, cores), "speedup-"+strconv.Itoa(cores))
	}
}
