package modelfile_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
)

// readAllWays returns our reading of a file, its warnings, and the other readings.
func readAllWays(t *testing.T, path string) (m *model.Model, warnings []string, others []dialect.Alternative) {
	t.Helper()
	m, err := modelfile.Read(path, modelfile.Options{
		Warn:        func(w string) { warnings = append(warnings, w) },
		Alternative: func(a dialect.Alternative) { others = append(others, a) },
	})
	require.NoError(t, err)
	return m, warnings, others
}

func TestMisreads(t *testing.T) {
	// What the solver named in the table finds, and the flag for its reading.
	theirs := map[string]struct{ flag, optimum string }{
		"hyphen-index.lp":      {"--glued-signs name", "9"},
		"hyphen-words.lp":      {"--glued-signs name", "9"},
		"binary-below-zero.lp": {"--binary-bounds keep", "-3"},
		"marker-lower.mps":     {"--marked-integers capped", "-1"},
		"two-thirds.lp":        {"--numbers simplest", "3"},
	}
	dir := testkit.Shared(t, "data", "misreads")
	for _, row := range testkit.Table(t, filepath.Join(dir, "expected.tsv")) {
		if row["solution"] != "-" {
			continue
		}
		t.Run(row["model"], func(t *testing.T) {
			path := filepath.Join(dir, row["model"])
			m, warnings, others := readAllWays(t, path)
			if row["expect"] != "warning" {
				assertAnswer(t, m, "optimal", row["expect"])
				return
			}
			want := theirs[row["model"]]
			k := slices.IndexFunc(others, func(a dialect.Alternative) bool { return a.Flag == want.flag })
			require.GreaterOrEqual(t, k, 0)
			assert.Regexp(t, `:\d+: .*`+want.flag, strings.Join(warnings, "\n"))
			opts := modelfile.Options{Warn: func(w string) { t.Error("the flag leaves a warning:", w) }}
			others[k].Apply(&opts)
			m, err := modelfile.Read(path, opts)
			require.NoError(t, err)
			assertAnswer(t, m, "optimal", want.optimum)
		})
	}
}

func TestModelsThatSwell(t *testing.T) {
	for name, parts := range map[string]struct {
		start, piece string
		count        int
	}{
		"exponents": {"min: x;\n", "x + y >= 1e9999;\n", 40_000},
		"terms":     {"min\n", "+x+x+x+x+x+x+x+x\n", 300_000},
		"rows":      {"* c\n1 x1 >= 1;\n", ">=1;\n", 1_000_000},
	} {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err := io.WriteString(w, parts.start+strings.Repeat(parts.piece, parts.count))
		require.NoError(t, err)
		require.NoError(t, w.Close())
		_, err = modelfile.Decode("f", &packed, modelfile.Options{})
		assert.ErrorIs(t, err, textfile.ErrLimit, name)
	}
}
