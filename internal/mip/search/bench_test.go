package search

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model/modelfile"
)

// BenchmarkMIPLIB is for profiling: pick models with -bench 'MIPLIB/lseu/plain'.
func BenchmarkMIPLIB(b *testing.B) {
	const nodeLimit = 100_000
	folder := testkit.Shared(b, "data", "miplib")
	for _, row := range testkit.Table(b, filepath.Join(folder, "expected.tsv")) {
		b.Run(strings.TrimSuffix(row["file"], ".mps.gz"), func(b *testing.B) {
			m, err := modelfile.Read(filepath.Join(folder, row["file"]), modelfile.Options{})
			require.NoError(b, err)
			solve := func(b *testing.B, w *vipr.Writer) {
				b.Helper()
				r, err := Solve(b.Context(), m, Options{NodeLimit: nodeLimit}, w)
				require.NoError(b, err)
				b.ReportMetric(float64(r.Nodes), "nodes")
			}
			b.Run("plain", func(b *testing.B) {
				for b.Loop() {
					solve(b, nil)
				}
			})
			b.Run("certified", func(b *testing.B) {
				for b.Loop() {
					w, err := vipr.Create(filepath.Join(b.TempDir(), "proof.vipr"), m)
					require.NoError(b, err)
					solve(b, w)
					w.Discard()
				}
			})
		})
	}
}
