package modelfile_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// sparseModel has 20 terms a row and 10 a column, scattered so that caches help
// little, with coefficients of up to five digits.
func sparseModel(size int) *model.Model {
	const perRow, perColumn = 20, 10
	random := rand.New(rand.NewPCG(1, 1))
	number := func() rational.Rat { return rational.New(1+random.Int64N(99_999), 100) }
	m := &model.Model{Vars: make([]model.Var, size/perColumn), Rows: make([]model.Row, size/perRow)}
	for j := range m.Vars {
		m.Vars[j] = model.Var{Cost: number(), Lower: model.At(rational.Rat{}), Upper: model.At(number())}
	}
	stride := len(m.Vars) / perRow
	for i := range m.Rows {
		m.Rows[i] = model.Row{Terms: make([]model.Term, perRow), Upper: model.At(number())}
		for k := range perRow {
			m.Rows[i].Terms[k] = model.Term{Var: k*stride + random.IntN(stride), Coef: number()}
		}
	}
	return m
}

// BenchmarkRead reports, if glpsol is on PATH, our time over that of glpsol --check
// on the same file. ×1M is the time per nonzero over that on the smaller file.
func BenchmarkRead(b *testing.B) {
	smaller := map[string]float64{}
	for _, millions := range []int{1, 10} {
		for _, format := range []struct{ name, glpsolFlag string }{{"lp", "--lp"}, {"mps", "--freemps"}} {
			b.Run(fmt.Sprintf("%dM/%s", millions, format.name), func(b *testing.B) {
				size, path := millions*1_000_000, filepath.Join(b.TempDir(), "m."+format.name)
				require.NoError(b, modelfile.Write(path, sparseModel(size), modelfile.WriteOptions{}))
				b.ReportAllocs()
				for b.Loop() {
					m, err := modelfile.Read(path, modelfile.Options{})
					require.NoError(b, err)
					require.Equal(b, size, nonzeros(m))
				}
				ours := b.Elapsed().Seconds() / float64(b.N)
				b.ReportMetric(ours*1e9/float64(size), "ns/nonzero")
				if millions == 1 {
					smaller[format.name] = ours
				} else if smaller[format.name] > 0 {
					b.ReportMetric(ours/float64(millions)/smaller[format.name], "×1M")
				}
				if glpsol, err := exec.LookPath("glpsol"); err == nil {
					start := time.Now()
					out, err := exec.CommandContext(b.Context(), glpsol, "--check", format.glpsolFlag, path).CombinedOutput()
					require.NoError(b, err, "%s", out)
					b.ReportMetric(ours/time.Since(start).Seconds(), "×glpsol")
				}
			})
		}
	}
}
