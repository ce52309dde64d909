package presolve_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/presolve"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model/modelfile"
)

// BenchmarkReduce presolves the shared models: pick some with -bench 'Reduce/miplib/air03'.
func BenchmarkReduce(b *testing.B) {
	for _, set := range []string{"miplib", "modern"} {
		folder := testkit.Shared(b, "data", set)
		for _, row := range testkit.Table(b, filepath.Join(folder, "expected.tsv")) {
			b.Run(set+"/"+strings.TrimSuffix(row["file"], ".mps.gz"), func(b *testing.B) {
				m, err := modelfile.Read(filepath.Join(folder, row["file"]), modelfile.Options{})
				require.NoError(b, err)
				p := program.FromModel(m, nil)
				left := 0
				for b.Loop() {
					if q := presolve.Reduce(b.Context(), domain.New(p), p.Rows, presolve.Options{}).Program; q != nil {
						left = q.Nonzeros()
					}
				}
				b.ReportMetric(100*float64(left)/float64(max(1, p.Nonzeros())), "%left")
			})
		}
	}
}
