//go:build unix

package cluster_test

import (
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

// makespan gives each part, in order, to the core that is free first.
func makespan(parts []float64, cores int) float64 {
	busy := make([]float64, cores)
	for _, seconds := range parts {
		busy[slices.Index(busy, slices.Min(busy))] += seconds
	}
	return slices.Max(busy)
}

// BenchmarkSplit compares the parts of each model in EXACTCUT_MODELS, a list of
// paths, with one solve. Both write proofs. EXACTCUT_PARTS is 64 by default.
func BenchmarkSplit(b *testing.B) {
	paths := strings.Fields(os.Getenv("EXACTCUT_MODELS"))
	if len(paths) == 0 {
		b.Skip("EXACTCUT_MODELS names no model")
	}
	count, err := strconv.Atoi(os.Getenv("EXACTCUT_PARTS"))
	if err != nil {
		count = 64
	}
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			for b.Loop() {
				compareWithOneSolve(b, path, count)
			}
		})
	}
}

func compareWithOneSolve(b *testing.B, path string, count int) {
	m, err := modelfile.Read(path, modelfile.Options{})
	require.NoError(b, err)
	lap := stopwatch(b)
	whole, err := exactcut.Solve(b.Context(), m, exactcut.Options{Certificate: filepath.Join(b.TempDir(), "proof.vipr.zst")})
	require.NoError(b, err)
	alone := lap()

	f, err := cluster.Create(b.TempDir(), m, cluster.Plan{Parts: count, Proofs: true})
	require.NoError(b, err)
	_, err = f.Split(b.Context(), cluster.Options{})
	require.NoError(b, err)
	splitting, parts := lap(), []float64{0}
	_, err = f.Work(b.Context(), cluster.Options{Saved: func(cluster.Effort) { parts = append(parts, lap()) }})
	require.NoError(b, err)
	joined, err := f.Join(b.Context(), cluster.JoinOptions{Threads: 1})
	require.NoError(b, err)
	b.ReportMetric(lap(), "join-s")
	require.Empty(b, joined.Damaged)
	require.Equal(b, whole.Status, joined.Status)
	require.Equal(b, whole.Objective.String(), joined.Objective.String())

	b.ReportMetric(alone, "solve-s")
	b.ReportMetric(splitting, "split-s")
	b.ReportMetric(slices.Max(parts), "longest-part-s")
	b.ReportMetric((splitting+makespan(parts, 1))/alone, "work-ratio")
	b.ReportMetric(float64(joined.Nodes)/float64(max(1, whole.Nodes)), "node-ratio")
	for _, cores := range []int{16, 64, 1000} {
		b.ReportMetric(alone/(splitting+makespan(parts, cores)), "speedup-"+strconv.Itoa(cores))
	}
}
