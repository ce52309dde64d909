package pages

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/region"
)

// invalidMap draws the harmful cuts over ε1 × ε2, shaded by logarithm. Where there
// are none it gives, in brackets, those that are invalid within the tolerance.
func invalidMap(m *region.Map) report.Grid {
	most := int64(1)
	for _, s := range region.Settings(m) {
		most = max(most, m.At(s.Place).Cuts().Harmful)
	}
	shade := func(harmful int64) report.Color {
		const lightest = 0.3
		return report.White.Blend(report.Vermilion, lightest+(1-lightest)*math.Log(float64(harmful))/max(math.Log(float64(most)), 1))
	}
	slight, clean := report.White.Blend(report.Sky, 0.35), looks[crosscheck.Agrees].Color
	best, advised := m.Advised()
	grid := gridOf(m, "Invalid cuts of "+subjectOf(m)+": "+m.Name(), func(p region.Place, runs region.Cell) report.Cell {
		cuts := runs.Cuts()
		cell := report.Cell{Color: clean, Text: "0", Hint: region.CutsText(cuts)}
		if cuts.Harmful > 0 {
			cell.Color, cell.Text = shade(cuts.Harmful), compact(cuts.Harmful)
		} else if cuts.Invalid > 0 {
			cell.Color, cell.Text = slight, "("+compact(cuts.Invalid)+")"
		}
		if advised && p == best {
			cell.Text += bestSign
		}
		return cell
	})
	tolerance := region.Text(m.Tolerances.Feasibility)
	grid.Legend = []report.Cell{
		{Color: shade(most), Text: "n", Hint: "n remove a feasible point by more than " + tolerance},
		{Color: slight, Text: "(n)", Hint: "none does, but n by less"},
		{Color: clean, Text: "0", Hint: "none found"},
	}
	if advised {
		grid.Legend = append(grid.Legend, report.Cell{Color: report.White, Text: bestSign, Hint: "advised"})
	}
	return grid
}

// shareMap draws a share over ε1 × ε2, shaded from its least to its greatest.
func shareMap(m *region.Map, title string, hue report.Color, of func(region.Cell) (float64, bool)) report.Grid {
	least, most := 1.0, 0.0
	for _, s := range region.Settings(m) {
		if share, known := of(m.At(s.Place)); known {
			least, most = min(least, share), max(most, share)
		}
	}
	shade := func(share float64) report.Color {
		const lightest, narrowest = 0.1, 0.1 // a small spread is mostly chance, and stays pale
		return report.White.Blend(hue, lightest+(1-lightest)*(share-least)/max(most-least, narrowest))
	}
	grid := gridOf(m, title, func(_ region.Place, runs region.Cell) report.Cell {
		share, known := of(runs)
		if !known {
			return report.Cell{Color: report.Pale, Text: "–", Hint: "not known"}
		}
		return report.Cell{Color: shade(share), Text: strconv.FormatFloat(100*share, 'f', 1, 64), Hint: region.Percent(share)}
	})
	if least <= most {
		grid.Legend = []report.Cell{{Color: shade(least), Hint: region.Percent(least)}, {Color: shade(most), Hint: region.Percent(most)}}
	}
	return grid
}

func roundsMaps(m *region.Map) []report.Figure {
	return []report.Figure{
		invalidMap(m),
		shareMap(m, "Mean gap closed, in percent", report.Green, region.Cell.GapClosed),
		shareMap(m, "Cuts not proven harmless, in percent", report.Purple, func(c region.Cell) (float64, bool) { return c.Risk(), true }),
	}
}

// frontierChart sets the strength of every setting of a group against its safety.
func frontierChart(g region.Group) report.Chart {
	settings := region.Settings(g...)
	dots := func(name string, color report.Color, size float64, of []region.Setting, keep func(region.Setting) bool) report.Series {
		series := report.Series{Name: name, Shape: report.Dots, Color: color, Size: size}
		for _, s := range of {
			if keep(s) {
				series.Points = append(series.Points, report.Point{X: 100 * s.Risk, Y: 100 * s.Gap})
			}
		}
		return series
	}
	all := func(region.Setting) bool { return true }
	frontier := dots("frontier", report.Ink, 1.5, region.Frontier(settings), all)
	frontier.Shape = report.Steps
	best, name := region.Best(settings), "advised: "
	if best.Failures > 0 {
		name = "best, but not safe: "
	}
	return report.Chart{
		Title: "Strength against safety, " + region.PrecisionText(g[0].Precision),
		X:     report.Axis{Label: "cuts not proven harmless, %"}, Y: report.Axis{Label: "mean gap closed, %"},
		Series: []report.Series{
			frontier,
			dots(name+best.Pair(), report.Yellow.Blend(report.Orange, 0.3), 8, []region.Setting{best}, all),
			dots("a model fails", report.Vermilion, 4, settings, func(s region.Setting) bool { return s.Failures > 0 }),
			dots("safe", report.Blue, 2.5, settings, func(s region.Setting) bool { return s.Failures == 0 }),
		},
	}
}

func addFrontier(page *report.Page, g region.Group) {
	page.Heading("Strength against safety, " + region.PrecisionText(g[0].Precision))
	page.Paragraph("Each dot is one setting of ε1, ε2 and the safeguards. Among the safe ones, or else those that fail least, " +
		"the frontier has those that no other beats in both respects.")
	page.Figures(frontierChart(g))
	var rows [][]string
	for _, s := range region.Frontier(region.Settings(g...)) {
		runs := s.Map.At(s.Place)
		rows = append(rows, []string{s.Pair(), region.SafeguardsText(s.Map.Safeguards), runs.GapText(), region.Percent(s.Risk), fmt.Sprint(runs.Cuts().Harmful)})
	}
	page.Table([]string{"ε", "Safeguards", "Gap closed", "Not proven harmless", "Harmful cuts"}, rows)
}

// verdictTable has a header, and a line for each labelled set of runs that is not empty.
func verdictTable(heading string, labels []string, sets []region.Cell) [][]string {
	table := [][]string{{heading, "Runs", "Fail", "Cuts", "Valid", "Invalid", "Harmful", "Harmless", "Gap closed"}}
	for k, runs := range sets {
		if c := runs.Cuts(); len(runs) > 0 {
			share := func(part int64) string { return region.Percent(region.Share(part, c.Made)) }
			table = append(table, []string{
				labels[k], strconv.Itoa(len(runs)), strconv.Itoa(len(runs) - runs.Count(crosscheck.Agrees)), fmt.Sprint(c.Made),
				share(c.Valid), share(c.Invalid), fmt.Sprint(c.Harmful), share(c.Harmless), runs.GapText(),
			})
		}
	}
	return table
}

// OrderTable sums the runs of rounds up on each side of ε1 = ε2.
func OrderTable(m *region.Map) [][]string {
	sides := m.Sides()
	return verdictTable("Order", []string{"ε1 < ε2", "ε1 = ε2", "ε1 > ε2"}, sides[:])
}

func causeTable(m *region.Map) [][]string {
	causes := map[string]crosscheck.CauseCounts{}
	for _, r := range m.Runs {
		for cause, c := range r.Causes {
			causes[cause] = crosscheck.CauseCounts{Invalid: causes[cause].Invalid + c.Invalid, Harmful: causes[cause].Harmful + c.Harmful}
		}
	}
	table := [][]string{{"Cause", "Invalid cuts", "Harmful"}}
	for _, cause := range slices.Sorted(maps.Keys(causes)) {
		table = append(table, []string{dangerText(cause), fmt.Sprint(causes[cause].Invalid), fmt.Sprint(causes[cause].Harmful)})
	}
	return table
}

// closingTable counts the runs by the round in which each safe window closes.
func closingTable(m *region.Map) [][]string {
	const never = math.MaxInt64
	counts := map[int64][2]int{}
	for _, r := range m.Runs {
		for k, w := range []crosscheck.Window{r.Windows.Eps1, r.Windows.Eps2} {
			round := *cmp.Or(w.ClosedAt, new(int64(never)))
			count := counts[round]
			count[k]++
			counts[round] = count
		}
	}
	table := [][]string{{"Closes in round", "Runs, for ε1", "Runs, for ε2"}}
	for _, round := range slices.Sorted(maps.Keys(counts)) {
		label := fmt.Sprint(round)
		if round == never {
			label = "stays open"
		}
		table = append(table, []string{label, strconv.Itoa(counts[round][0]), strconv.Itoa(counts[round][1])})
	}
	return table
}

// SampleText states the sample of source rows behind a map of rounds.
func SampleText(m *region.Map) string {
	var taken, fractional int
	for _, r := range m.Runs {
		taken, fractional = taken+r.SourceRows.Taken, fractional+r.SourceRows.Fractional
	}
	if taken == fractional {
		return fmt.Sprintf("all %d that pass ε2", taken)
	}
	return fmt.Sprintf("a random sample of %d of the %d that pass ε2", taken, fractional)
}

func addRoundsMap(page *report.Page, m *region.Map, detailed bool) {
	addTable := func(heading string, table [][]string) {
		if len(table) > 1 {
			page.Subheading(heading)
			page.Table(table[0], table[1:])
		}
	}
	page.Figures(roundsMaps(m)...)
	page.Facts(
		report.Fact{Label: "Safe cells", Value: m.SafeText()},
		report.Fact{Label: "Cuts", Value: region.CutsText(region.Cell(m.Runs).Cuts())},
		report.Fact{Label: "Source rows", Value: SampleText(m)})
	if m.Missing() == 0 {
		addTable("Does the order of ε1 and ε2 matter?", OrderTable(m))
		addTable("What makes cuts invalid?", causeTable(m))
		addTable("When do the safe windows close?", closingTable(m))
	}
	if len(m.Models) == 1 {
		addSampledRun(page, m)
		return
	}
	parts, sets := make([]*region.Map, len(m.Models)), make([]region.Cell, len(m.Models))
	for k, name := range m.Models {
		parts[k] = m.Of(name)
		sets[k] = parts[k].Runs
	}
	addTable("Model by model, over the grid", verdictTable("Model", m.Models, sets))
	for k := 0; detailed && k < len(parts); k++ {
		if cuts := sets[k].Cuts(); cuts.Harmful > 0 {
			end := page.Fold("Maps of " + m.Models[k] + ", with " + numtext.Count(cuts.Harmful, "harmful cut"))
			page.Figures(roundsMaps(parts[k])[:2]...)
			end()
		}
	}
}
