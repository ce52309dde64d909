package pages

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
)

func parsed(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Decode("m.lp", strings.NewReader(text), modelfile.Options{})
	require.NoError(t, err)
	return m
}

func seriesOf(m *model.Model) map[string][]report.Point {
	p := plane{model: m, rows: halfPlanes(m)}
	named := map[string][]report.Point{}
	for _, s := range p.chart("", p.overview()).Series {
		named[s.Name] = s.Points
	}
	return named
}

func TestThePlaneShowsThePolygonAndItsLatticePoints(t *testing.T) {
	series := seriesOf(parsed(t, "max\n x + y\nst\n 2 x + y <= 4\n x + 3 y <= 6\ngeneral\n x y\nend\n"))
	assert.ElementsMatch(t, []report.Point{{X: 0, Y: 0}, {X: 2, Y: 0}, {X: 1.2, Y: 1.6}, {X: 0, Y: 2}}, series["relaxation"])
	assert.ElementsMatch(t,
		[]report.Point{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 2, Y: 0}, {X: 0, Y: 1}, {X: 1, Y: 1}, {X: 0, Y: 2}}, series["feasible points"])
}

func TestThePlaneIsExactFarFromTheOrigin(t *testing.T) {
	series := seriesOf(parsed(t, "min\n x + y\nst\n x >= 1e20\n x + y <= 100000000000000000001\ngeneral\n x y\nend\n"))
	assert.ElementsMatch(t, []report.Point{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 0, Y: 1}}, series["feasible points"])
}

func TestEveryShapeOfModelGetsASoundPage(t *testing.T) {
	models := []*model.Model{
		parsed(t, "max\n x + y\nst\n x - y <= 1.5\ngeneral\n x y\nend\n"),
		parsed(t, "max\n x + y\nst\n x + y <= 1\n x + y >= 2\nend\n"),
		parsed(t, "max\n 2 x + y\nst\n 2 x + 3 y <= 7\ngeneral\n x\nend\n"),
		parsed(t, "min\n 0 x + 0 y\nst\nbounds\n x free\n y free\nend\n"),
		parsed(t, "max\n x + y\nst\n x + 1e-400 y <= 1e400\n y <= 1e500\nend\n"),
		{},
	}
	paths, err := filepath.Glob(testkit.Root(t, "testdata", "traps", "*.lp"))
	require.NoError(t, err)
	for _, path := range paths {
		m, err := modelfile.Read(path, modelfile.Options{})
		require.NoError(t, err)
		models = append(models, m)
	}
	for _, m := range models {
		var options exactcut.Options
		watched := WatchSolve("m", m, &options)
		result, err := exactcut.Solve(t.Context(), m, options)
		require.NoError(t, err)
		var page strings.Builder
		require.NoError(t, watched.Page(t.Context(), result, nil).Write(&page))
		assert.Contains(t, page.String(), "proven in exact arithmetic")
		assert.Equal(t, len(m.Vars) == 2, strings.Contains(page.String(), "The feasible region"))
		assert.NotRegexp(t, `[ ",+-](NaN|Inf)[ ",<]|%!`, page.String())
	}
}

func TestTheDiagonalFollowsUnlikeGrids(t *testing.T) {
	path := diagonal([]float64{0, 1e-8, 1e-6, 1e-4}, []float64{1e-7, 1e-5, 1e-3})
	want := []report.Point{{X: 1.5, Y: 0}, {X: 2, Y: 0.5}, {X: 2.5, Y: 1}, {X: 3, Y: 1.5}}
	require.Len(t, path, len(want))
	for k, p := range path {
		assert.InDeltaSlice(t, []float64{want[k].X, want[k].Y}, []float64{p.X, p.Y}, 1e-9)
	}
}
