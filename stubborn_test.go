package exactcut_test

import (
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func TestStubbornModels(t *testing.T) {
	// The table has no value for the long code bounds.
	eachKnownAnswer(t, testkit.Shared(t, "data", "stubborn"), true, func(row map[string]string) bool { return row["objective"] != "-" || row["status"] != "optimal" })
}

func TestUnboundedDirections(t *testing.T) {
	eachKnownAnswer(t, testkit.Shared(t, "data", "unbounded"), testkit.IsLong(), func(row map[string]string) bool {
		return testkit.IsLong() || strings.HasSuffix(row["file"], "-1.lp.gz") && !strings.HasPrefix(row["file"], "cone") || row["file"] == "cone25-1.lp.gz"
	})
}

func TestMarketSplit(t *testing.T) {
	eachKnownAnswer(t, testkit.Shared(t, "data", "marketsplit"), false, func(row map[string]string) bool {
		return row["file"] == "ms_05_050_001.lp.gz" || testkit.IsLong() && row["file"] < "ms_08"
	})
}

// requireRay checks that whole steps along the ray keep a point feasible and improve it.
func requireRay(t testing.TB, m *model.Model, result *exactcut.Result) {
	t.Helper()
	cone, ray := m.Clone(), make([]rational.Rat, len(m.Vars))
	for j := range ray {
		ray[j] = rational.FromBig(result.Ray[j])
		cone.Vars[j].Lower.Value, cone.Vars[j].Upper.Value = rational.Rat{}, rational.Rat{}
	}
	for i := range cone.Rows {
		cone.Rows[i].Lower.Value, cone.Rows[i].Upper.Value = rational.Rat{}, rational.Rat{}
	}
	require.NoError(t, cone.Check(ray))
	slope := m.Objective(ray).Sub(m.Constant).Sign()
	require.True(t, slope != 0 && slope > 0 == m.Maximize)
	require.Len(t, result.Values, len(m.Vars))
}

// decideStubborn solves one random program, checks the answer, and returns how long the solving took.
func decideStubborn(t testing.TB, seed uint64, path string) (exactcut.Status, time.Duration) {
	t.Helper()
	m, planted := testkit.RandomStubborn(rand.New(rand.NewPCG(seed, 13)))
	result, err := exactcut.Solve(t.Context(), m, exactcut.Options{Certificate: path})
	require.NoError(t, err, "seed %d", seed)
	require.False(t, planted != nil && result.Status == exactcut.Infeasible, "seed %d", seed)
	if result.Status == exactcut.Unbounded {
		requireRay(t, m, result)
		return result.Status, result.Elapsed
	}
	claim, err := certificate.CheckFile(t.Context(), path, certificate.Options{Model: m, Threads: 1})
	require.NoError(t, err, "seed %d", seed)
	require.Equal(t, claimOf(m, result), claim.String(), "seed %d", seed)
	return result.Status, result.Elapsed
}

func TestRandomStubbornProgramsAreDecided(t *testing.T) {
	path, seen := filepath.Join(t.TempDir(), "proof.vipr"), map[exactcut.Status]int{}
	for seed := range uint64(60) {
		status, _ := decideStubborn(t, seed, path)
		seen[status]++
	}
	require.Len(t, seen, 3)
	require.Zero(t, seen[exactcut.Limit])
}

// Run it with -benchtime 10000x. Each iteration is another program.
func BenchmarkRandomStubbornPrograms(b *testing.B) {
	path := filepath.Join(b.TempDir(), "proof.vipr")
	var slowest time.Duration
	var seed, late uint64
	for ; b.Loop(); seed++ {
		_, elapsed := decideStubborn(b, seed, path)
		if slowest = max(slowest, elapsed); elapsed > 2*time.Second {
			late++
			b.Logf("seed %d took %v", seed, elapsed)
		}
	}
	b.ReportMetric(slowest.Seconds(), "slowest-s")
	b.ReportMetric(float64(late), "over-2s")
}

// The values were found apart: the first is the Nordstrom-Robinson code shortened three
// times, the second follows from the multiplier's excess, and the sum was planted.
func TestExamplesOfTheManual(t *testing.T) {
	for file, want := range map[string]string{"code.lp": "32", "divide.lp": "12297829382473034419", "subset.lp": "0"} {
		result, _ := solveWithProof(t.Context(), t, loadModel(t, filepath.Join("docs", "examples", file)), exactcut.Options{})
		require.Equal(t, exactcut.Optimal, result.Status, file)
		require.Equal(t, want, result.Objective.RatString(), file)
	}
}
