package crosscheck_test

import (
	"context"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model/modelfile"
)

// BenchmarkGrid runs the 14 × 14 twins of each of the 15 problems on one thread.
func BenchmarkGrid(b *testing.B) {
	paths, err := filepath.Glob(testkit.Root(b, "testdata", "haldi", "*.lp"))
	require.NoError(b, err)
	for b.Loop() {
		outcomes := map[crosscheck.Outcome]float64{}
		for _, path := range paths {
			m, err := modelfile.Read(path, modelfile.Options{})
			require.NoError(b, err)
			reference := crosscheck.NewReference(m)
			for cell := range 14 * 14 {
				report, err := reference.Run(b.Context(), crosscheck.Options{Eps1: math.Pow10(-1 - cell/14), Eps2: math.Pow10(-1 - cell%14)})
				require.NoError(b, err)
				outcomes[report.Outcome]++
			}
		}
		for outcome, count := range outcomes {
			b.ReportMetric(count, string(outcome))
		}
	}
}

// BenchmarkRounds makes ten rounds on each model of MIPLIB 2 and 3 with the
// defaults, the search for points included, and gives each up after ten seconds.
// A model that is given up shows as 0 finished.
func BenchmarkRounds(b *testing.B) {
	paths, err := filepath.Glob(filepath.Join(testkit.Shared(b, "data", "miplib"), "*.mps.gz"))
	require.NoError(b, err)
	var run, finished int
	for _, path := range paths {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".mps.gz"), func(b *testing.B) {
			done := 0
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), 10*time.Second)
				m, err := modelfile.Read(path, modelfile.Options{})
				require.NoError(b, err)
				_, err = crosscheck.Run(ctx, m, crosscheck.Options{Rounds: crosscheck.Rounds{Count: 10}, Eps1: 1e-9, Eps2: 1e-7})
				if done = 0; ctx.Err() == nil {
					require.NoError(b, err)
					done = 1
				}
				cancel()
			}
			b.ReportMetric(float64(done), "finished")
			run, finished = run+1, finished+done
		})
	}
	b.Logf("%d of %d models finished within 10 s", finished, run)
}
