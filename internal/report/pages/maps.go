package pages

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/region"
)

// looks gives each outcome a colour and, for those who cannot tell them apart, a letter.
var looks = map[crosscheck.Outcome]report.Cell{
	crosscheck.Agrees:          {Color: report.Blue.Blend(report.Sky, 0.6), Hint: "agrees"},
	crosscheck.Suboptimal:      {Color: report.Orange, Text: "S", Hint: "suboptimal"},
	crosscheck.InfeasiblePoint: {Color: report.Yellow, Text: "P", Hint: "infeasible point"},
	crosscheck.WrongStatus:     {Color: report.Vermilion, Text: "W", Hint: "wrong status"},
	crosscheck.Stalled:         {Color: report.Grey, Text: "T", Hint: "stalled"},
}

var notRun = report.Cell{Color: report.White, Text: "?", Hint: "not run"}

const bestSign = "★"

// OutcomeMap draws the outcomes over ε1 × ε2. With several models, a cell shows
// the commonest failure and how many models fail. For rounds it draws the invalid cuts.
func OutcomeMap(m *region.Map) report.Grid {
	if m.IsRounds() {
		return invalidMap(m)
	}
	best, advised := m.Advised()
	grid := gridOf(m, subjectOf(m)+": "+m.Name(), func(p region.Place, runs region.Cell) report.Cell {
		cell := looks[runs.Verdict()]
		failed := len(runs) - runs.Count(crosscheck.Agrees)
		switch {
		case failed == 0 && !m.IsSafe(p):
			cell = notRun
		case advised && p == best:
			cell.Text = bestSign
		case failed > 0 && len(m.Models) > 1:
			cell.Text += strconv.Itoa(failed)
		}
		cell.Hint = runs.Tally()
		return cell
	})
	for _, outcome := range region.Outcomes {
		grid.Legend = append(grid.Legend, looks[outcome])
	}
	if advised {
		grid.Legend = append(grid.Legend, report.Cell{Color: looks[crosscheck.Agrees].Color, Text: bestSign, Hint: "advised"})
	}
	if len(m.Models) > 1 {
		grid.Legend = append(grid.Legend, report.Cell{Color: report.White, Text: "n", Hint: "models that fail"})
	}
	if m.Missing() > 0 {
		grid.Legend = append(grid.Legend, notRun)
	}
	return grid
}

func subjectOf(m *region.Map) string {
	if len(m.Models) > 1 {
		return numtext.Count(len(m.Models), "model")
	}
	return m.Models[0]
}

// pivotMap draws the twins' pivots, shaded by logarithm. A wrong answer can be had
// cheaply, so cells that are not safe are grey and bracketed.
func pivotMap(m *region.Map) report.Grid {
	least, most := int64(math.MaxInt64), int64(0)
	for i := range m.Eps1 {
		for j := range m.Eps2 {
			if runs := m.At(region.Place{I: i, J: j}); len(runs) > 0 {
				least, most = min(least, runs.Pivots()), max(most, runs.Pivots())
			}
		}
	}
	shade := func(hue report.Color, pivots int64) report.Color {
		const lightest = 0.25
		level := func(pivots int64) float64 { return math.Log(float64(max(pivots, 1)) / float64(max(least, 1))) }
		return report.White.Blend(hue, lightest+(1-lightest)*level(pivots)/max(level(most), 1))
	}
	title := "Pivots"
	if len(m.Models) > 1 {
		title += ", summed over the models"
	}
	grid := gridOf(m, title, func(p region.Place, runs region.Cell) report.Cell {
		pivots := runs.Pivots()
		cell := report.Cell{Color: shade(report.Blue, pivots), Text: compact(pivots), Hint: numtext.Count(pivots, "pivot")}
		if !m.IsSafe(p) {
			cell.Color, cell.Text = shade(report.Grey, pivots), "("+cell.Text+")"
		}
		return cell
	})
	grid.Legend = []report.Cell{
		{Color: shade(report.Blue, least), Hint: numtext.Count(least, "pivot")},
		{Color: shade(report.Blue, most), Hint: numtext.Count(most, "pivot")},
		{Color: shade(report.Grey, least), Text: "( )", Hint: "not a safe cell"},
	}
	return grid
}

func compact(count int64) string {
	if count < 10_000 {
		return strconv.FormatInt(count, 10)
	}
	return strconv.FormatInt((count+500)/1000, 10) + "k"
}

func gridOf(m *region.Map, title string, draw func(region.Place, region.Cell) report.Cell) report.Grid {
	if m.Missing() > 0 {
		title += " (unfinished)"
	}
	grid := report.Grid{
		Title: title, XLabel: "ε1 (coefficients)", YLabel: "ε2 (values)",
		Path: diagonal(m.Eps1, m.Eps2), PathName: "ε1 = ε2",
	}
	for _, eps1 := range m.Eps1 {
		grid.Columns = append(grid.Columns, label(eps1))
	}
	for j, eps2 := range m.Eps2 {
		row := make([]report.Cell, len(m.Eps1))
		for i, eps1 := range m.Eps1 {
			p := region.Place{I: i, J: j}
			if row[i] = notRun; len(m.At(p)) > 0 {
				row[i] = draw(p, m.At(p))
			}
			row[i].Hint = fmt.Sprintf("ε1 %s, ε2 %s: %s", region.Text(eps1), region.Text(eps2), row[i].Hint)
		}
		grid.Rows, grid.Cells = append(grid.Rows, label(eps2)), append(grid.Cells, row)
	}
	return grid
}

// label keeps the exponent form for every ε, so that an axis reads evenly.
func label(eps float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(eps, 'e', 1, 64), 64)
	return region.Text(rounded)
}

// diagonal returns the line ε1 = ε2 over two grids, which need not be alike.
func diagonal(columns, rows []float64) (path []report.Point) {
	for _, eps := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(columns, rows)))) {
		x, okX := position(columns, eps)
		y, okY := position(rows, eps)
		if okX && okY {
			path = append(path, report.Point{X: x, Y: y})
		}
	}
	return path
}

// position returns the index of eps in a grid, interpolated by logarithm.
func position(grid []float64, eps float64) (float64, bool) {
	k, found := slices.BinarySearch(grid, eps)
	if found || k == 0 || k == len(grid) || grid[k-1] == 0 {
		return float64(k), found
	}
	return float64(k) - math.Log(grid[k]/eps)/math.Log(grid[k]/grid[k-1]), true
}
