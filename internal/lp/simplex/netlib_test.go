package simplex

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
)

func expected(t testing.TB, folder string) []map[string]string {
	t.Helper()
	return testkit.Table(t, testkit.Shared(t, "data", folder, "expected.tsv"))
}

func TestNetlib(t *testing.T) {
	const quick = 0.15 // a peer's seconds
	for _, want := range expected(t, "netlib") {
		if seconds, err := strconv.ParseFloat(want["soplex_s"], 64); (err != nil || seconds > quick) && !testkit.IsLong() {
			continue
		}
		t.Run(want["file"], func(t *testing.T) {
			p := readProblem(t, "netlib", want["file"])
			lp := p.build()
			require.Equal(t, Optimal, lp.Solve(Limits{}))
			exact, ok := new(big.Rat).SetString(strings.TrimPrefix(want["objective"], "~"))
			require.True(t, ok)
			optimum, _ := exact.Float64()
			assert.InDelta(t, optimum, p.sense*lp.Objective()+p.constant, 1e-8*(1+math.Abs(optimum)))
		})
	}
}

func TestNetlibInfeasible(t *testing.T) {
	for _, want := range expected(t, "netlib-infeasible") {
		t.Run(want["file"], func(t *testing.T) {
			p := readProblem(t, "netlib-infeasible", want["file"])
			if len(p.rows) > 1000 {
				testkit.Long(t)
			}
			lp := p.build()
			status := lp.Solve(Limits{})
			// One of them is infeasible by less than any tolerance.
			if status != Optimal {
				require.Equal(t, Infeasible, status)
			}
			p.requireProven(t, lp, status)
		})
	}
}

func BenchmarkNetlib(b *testing.B) {
	for _, want := range expected(b, "netlib") {
		b.Run(want["file"], func(b *testing.B) {
			p := readProblem(b, "netlib", want["file"])
			var lp *LP
			for b.Loop() {
				lp = p.build()
				require.Equal(b, Optimal, lp.Solve(Limits{}))
			}
			b.ReportMetric(float64(lp.Iterations()), "pivots")
		})
	}
}
