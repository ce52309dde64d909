package pages

import (
	"slices"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/region"
)

// precisionChart compares the maps of a group along ε2, whose floor is what
// precision moves most. Rounds are compared by their cuts, and other runs by their answers.
func precisionChart(g region.Group) report.Chart {
	chart := report.Chart{
		Title: "The precisions compared, over every ε1", X: report.Axis{Label: "ε2 (values)", Log: true},
		Y: report.Axis{Label: "runs that come out right, %", Min: 0, Max: 100},
	}
	score := func(runs region.Cell) float64 { return float64(runs.Count(crosscheck.Agrees)) / float64(len(runs)) }
	if g[0].IsRounds() {
		chart.Y.Label, score = "cuts proven harmless, %", func(runs region.Cell) float64 { return 1 - runs.Risk() }
	}
	// A logarithmic axis has no place for 0, so that stands a decade below the rest.
	positive := []report.Point{}
	for _, m := range g {
		for _, eps2 := range m.Eps2 {
			positive = append(positive, report.Point{Y: eps2})
		}
	}
	zero := floorBelow(0, positive)
	if slices.Contains(positive, report.Point{}) {
		chart.Marks = []report.Mark{{X: zero, Label: "ε2 = 0"}}
	}
	colors := []report.Color{report.Vermilion, report.Blue, report.Green, report.Orange, report.Purple, report.Sky, report.Ink}
	for k, m := range g {
		series := report.Series{Name: region.PrecisionText(m.Precision), Color: colors[k%len(colors)], Dashed: k%2 == 1, Size: 2.5}
		for j, eps2 := range m.Eps2 {
			var runs region.Cell
			for i := range m.Eps1 {
				runs = append(runs, m.At(region.Place{I: i, J: j})...)
			}
			series.Points = append(series.Points, report.Point{X: max(eps2, zero), Y: 100 * score(runs)})
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

func addPrecisions(page *report.Page, g region.Group) {
	detail := g[0].Cut.String() + " cut, rule " + g[0].Rule.String()
	if g[0].IsRounds() {
		detail = region.SafeguardsText(g[0].Safeguards)
	}
	page.Heading("The precisions compared: " + detail)
	page.Figures(precisionChart(g))
	var rows [][]string
	for _, m := range g {
		rows = append(rows, []string{m.Name(), m.SafeText(), advisedText(m)})
	}
	page.Table([]string{"Variant", "Safe cells", "Advised ε1, ε2"}, rows)
}
