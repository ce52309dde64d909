package modelfile_test

import (
	"context"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
)

// TestFilesOfOtherReaders holds the test files of other projects to their known
// answers, and to testdata/decisions.tsv where the solvers disagree or refuse.
// There "relaxed" gives the optimum without integrality, and "refused" the message.
func TestFilesOfOtherReaders(t *testing.T) {
	dir := testkit.Shared(t, "data", "formats")
	decisions := map[string]map[string]string{}
	for _, row := range testkit.Table(t, filepath.Join("testdata", "decisions.tsv")) {
		decisions[row["file"]] = row
	}
	for _, row := range testkit.Table(t, filepath.Join(dir, "expected.tsv")) {
		t.Run(row["file"], func(t *testing.T) {
			if row["status"] == "open" || row["status"] == "unsupported" && !strings.Contains(row["objective"], "quadratic") {
				require.Contains(t, decisions, row["file"])
				row = decisions[row["file"]]
			}
			path := filepath.Join(dir, row["file"])
			m, err := modelfile.Read(path, modelfile.Options{})
			switch row["status"] {
			case "refused":
				assert.ErrorContains(t, err, path+":"+row["objective"])
			case "unsupported":
				require.Error(t, err)
				cause := strings.ToLower(strings.TrimPrefix(err.Error(), path))
				assert.Regexp(t, `^:\d+: `, cause)
				assert.Contains(t, cause, "quadratic")
			case "read":
				require.NoError(t, err)
				assert.True(t, m.HasConditions())
			case "relaxed":
				require.NoError(t, err)
				assertAnswer(t, m.Relaxed(), "optimal", row["objective"])
			default:
				require.NoError(t, err)
				assertAnswer(t, m, row["status"], row["objective"])
			}
		})
	}
}

func assertAnswer(t *testing.T, m *model.Model, status, objective string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	result, err := exactcut.Solve(ctx, m, exactcut.Options{})
	require.NoError(t, err)
	require.Equal(t, status, string(result.Status))
	if rounded, isRounded := strings.CutPrefix(objective, "~"); isRounded {
		want, err := strconv.ParseFloat(rounded, 64)
		require.NoError(t, err)
		got, _ := result.Objective.Float64()
		assert.InDelta(t, want, got, 1e-9*max(1, want, -want))
	} else if status == "optimal" {
		assert.Equal(t, objective, result.Objective.RatString())
	}
}

func TestPublicModelsSurviveWriting(t *testing.T) {
	const quickSize = 20_000 // nonzeros
	for _, pattern := range []string{"miplib/*.gz", "netlib*/*.gz", "solutions/*/*.lp", "solutions/*/*.mps", "knapsacks/*.lp", "traps/*.lp"} {
		paths, err := filepath.Glob(filepath.Join(testkit.Shared(t, "data"), pattern))
		require.NoError(t, err)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			m, err := modelfile.Read(path, modelfile.Options{})
			require.NoError(t, err)
			if nonzeros(m) <= quickSize || testkit.IsLong() {
				t.Run(filepath.Base(path), func(t *testing.T) { requireSurvivesWriting(t, m) })
			}
		}
	}
}

func nonzeros(m *model.Model) int {
	count := 0
	for _, row := range m.Rows {
		count += len(row.Terms)
	}
	return count
}
