package trace_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/trace"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/internal/testkit/cutkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
)

func run(t *testing.T, m *model.Model, options cuts.Options, pivotLimit int64) *cuts.Result {
	t.Helper()
	p, err := cuts.Prepare(m, options)
	require.NoError(t, err)
	return p.Solve(t.Context(), cuts.Control{PivotLimit: pivotLimit})
}

func TestNoCutRemovesAnIntegerPoint(t *testing.T) {
	tested := map[cuts.Family]int{}
	for seed := range uint64(600) {
		m := cutkit.Small(seed)
		points := cutkit.Points(m)
		for family := range cuts.Dantzig + 1 {
			var record trace.Record
			run(t, m, cuts.Options{Family: family, Rule: cuts.Rule(seed % 5), Observe: record.Observe}, 30)
			for _, cut := range record.Cuts {
				only := model.Model{Vars: make([]model.Var, len(m.Vars)), Rows: []model.Row{cut.Row}}
				require.Error(t, only.Check(cut.Vertex), "seed %d: %s keeps its vertex", seed, cut.Text)
				for _, point := range points {
					require.NoError(t, only.Check(point), "seed %d, %s: %s", seed, family, cut.Text)
					tested[family]++
				}
			}
		}
	}
	for family := range cuts.Dantzig + 1 {
		assert.Greater(t, tested[family], 1000)
	}
}

func TestLesson(t *testing.T) {
	var text strings.Builder
	lesson := trace.NewLesson(&text)
	run(t, cutkit.Parse(t, "max\n x + 3 y\nst\n a: 7 x + 3 y <= 9\n b: x + 6 y <= 5\ngeneral\n x y\nend\n"), cuts.Options{Observe: lesson.Observe}, 0)
	require.NoError(t, lesson.Err())
	// At the vertex (1, 2/3), y = 2/3 + a/39 - 7b/39. So g is (1/39)/(1/3) for a and
	// (7/39)/(2/3) for b, and putting in a and b gives 7x + 16y ≤ 9.
	for _, want := range []string{
		"a = 9 - 7 x - 3 y integer, >= 0",
		"Pivot 1: b leaves the basis and y enters.",
		"y 2/3 -1/39 7/39",
		"f0 a b y 2/3 13 26/7",
		"Cut 1 comes from y: of all columns, a has the least d * greatest finite depth (1)",
		"in nonbasic variables: 1/13 a + 7/26 b >= 1",
		"in your variables: 7 x + 16 y <= 9",
		"no cut is needed",
	} {
		assert.Contains(t, strings.Join(strings.Fields(text.String()), " "), want)
	}
}

func TestRecordOfALongRunIsThinned(t *testing.T) {
	m, err := modelfile.Read(testkit.Shared(t, "data", "miplib", "bm23.mps.gz"), modelfile.Options{})
	require.NoError(t, err)
	var record trace.Record
	result := run(t, m, cuts.Options{Family: cuts.Gomory, Rule: cuts.First, Observe: record.Observe}, 0)
	assert.Len(t, record.Cuts, 200)
	assert.InDelta(t, 3072, len(record.Bounds), 1024)
	last := record.Bounds[len(record.Bounds)-1]
	assert.Equal(t, result.Pivots, last.Pivots)
	assert.Equal(t, "34", last.Value.String())
	for k, b := range record.Bounds[1:] {
		require.GreaterOrEqual(t, b.Value.Cmp(record.Bounds[k].Value), 0)
	}
}
