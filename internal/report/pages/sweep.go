package pages

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/region"
)

// mostDetailedRuns keeps a page to about ten megabytes. A larger sweep gets its
// joint maps and tables, but no maps of single models.
const mostDetailedRuns = 12_000

// Sweep lays out the maps of a sweep. The page depends on the records alone.
func Sweep(all []*region.Map) *report.Page {
	page := report.New("Where ε1 and ε2 are safe")
	runs, frontiers := 0, region.BySafeguards(all)
	advised := map[*region.Map]bool{}
	for _, g := range frontiers {
		if len(g) > 1 {
			page.Finding(toneOf(region.Best(region.Settings(g...)).Map), g.Advice())
			for _, m := range g {
				advised[m] = true
			}
		}
	}
	for _, m := range all {
		if runs += len(m.Runs); !advised[m] {
			page.Finding(toneOf(m), capitalised(m.Name())+". "+m.Advice())
		}
	}
	if runs == 0 {
		page.Finding(report.Unknown, "No run has finished yet.")
	}
	page.Paragraph("A floating-point code takes a coefficient within ε1 of an integer, and a value within ε2 of one, for that " +
		"integer. Each cell is a run of such a code, judged against the exact answer. The advice holds for these models " +
		"and this grid; it is a measurement, not a proof.")
	if slices.ContainsFunc(all, (*region.Map).IsRounds) {
		page.Paragraph(verdictsText)
	}
	for _, g := range region.ByPrecision(all) {
		addPrecisions(page, g)
	}
	for _, g := range frontiers {
		addFrontier(page, g)
	}
	for _, m := range all {
		if page.Heading(capitalised(m.Name())); advised[m] {
			page.Paragraph(m.Advice())
		}
		if m.IsRounds() {
			addRoundsMap(page, m, runs <= mostDetailedRuns)
			continue
		}
		page.Figures(OutcomeMap(m), pivotMap(m))
		page.Facts(
			report.Fact{Label: "Safe cells", Value: m.SafeText()},
			report.Fact{Label: "Other tolerances", Value: tolerancesText(m.Tolerances)})
		if m.Missing() == 0 { // the shares of a part say nothing of the whole
			addSides(page, m)
			addBlame(page, m)
		}
		if len(m.Models) == 1 {
			addSampledRun(page, m)
		} else {
			addModels(page, m, runs <= mostDetailedRuns)
		}
	}
	return page
}

func toneOf(m *region.Map) report.Tone {
	switch {
	case m.Missing() > 0:
		return report.Unknown
	case m.SafeCells() > 0:
		return report.Good
	}
	return report.Bad
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// outcomeTable adds a row of counts for each labelled set of runs that is not empty.
func outcomeTable(page *report.Page, heading string, labels []string, sets []region.Cell, outcomes []crosscheck.Outcome) {
	header := []string{heading, "Runs"}
	for _, outcome := range outcomes {
		header = append(header, capitalised(looks[outcome].Hint))
	}
	var rows [][]string
	for k, runs := range sets {
		if len(runs) == 0 {
			continue
		}
		row := []string{labels[k], strconv.Itoa(len(runs))}
		for _, outcome := range outcomes {
			row = append(row, fmt.Sprintf("%d (%.0f%%)", runs.Count(outcome), 100*float64(runs.Count(outcome))/float64(len(runs))))
		}
		rows = append(rows, row)
	}
	page.Table(header, rows)
}

func addSides(page *report.Page, m *region.Map) {
	page.Subheading("Does the order of ε1 and ε2 matter?")
	sides := m.Sides()
	outcomeTable(page, "Order", []string{"ε1 < ε2, as the paper advises", "ε1 = ε2", "ε1 > ε2"}, sides[:], region.Outcomes)
}

func addBlame(page *report.Page, m *region.Map) {
	blamed := map[string]region.Cell{}
	for _, r := range m.Runs {
		if r.Outcome != crosscheck.Agrees {
			cause := dangerText(region.Blame(&r.Report))
			blamed[cause] = append(blamed[cause], r)
		}
	}
	if len(blamed) == 0 {
		return
	}
	causes := slices.Sorted(maps.Keys(blamed))
	slices.SortStableFunc(causes, func(a, b string) int { return len(blamed[b]) - len(blamed[a]) })
	sets := make([]region.Cell, len(causes))
	for k, cause := range causes {
		sets[k] = blamed[cause]
	}
	page.Subheading("Which danger does the harm?")
	outcomeTable(page, "Behind the failure", causes, sets, region.Outcomes[1:])
}

func addModels(page *report.Page, m *region.Map, detailed bool) {
	page.Subheading("Model by model")
	var rows [][]string
	parts := make([]*region.Map, len(m.Models))
	for k, name := range m.Models {
		part := m.Of(name)
		parts[k] = part
		exact := part.Runs[0].Exact
		rows = append(rows, []string{name, exactText(exact), fmt.Sprint(exact.Pivots), part.SafeText(), advisedText(part)})
	}
	page.Table([]string{"Model", "Exact answer", "Exact pivots", "Safe cells", "Advised ε1, ε2"}, rows)
	if !detailed {
		page.Paragraph("The sweep is too large for a map of each model. Report on part of its records to get them.")
		return
	}
	for k, part := range parts {
		end := page.Fold("Maps and drift of " + m.Models[k])
		page.Figures(OutcomeMap(part), pivotMap(part))
		addSampledRun(page, part)
		end()
	}
}

func advisedText(m *region.Map) string {
	if best, ok := m.Advised(); ok {
		return region.Text(m.Eps1[best.I]) + ", " + region.Text(m.Eps2[best.J])
	}
	if m.Missing() > 0 {
		return "not known yet"
	}
	return "none"
}

func addSampledRun(page *report.Page, m *region.Map) {
	k := slices.IndexFunc(m.Runs, func(r *sweep.Record) bool { return len(r.Samples) > 0 })
	if k < 0 {
		return
	}
	r := m.Runs[k]
	page.Subheading(fmt.Sprintf("Along the run with ε1 = %s and ε2 = %s (%s)", region.Text(r.Eps1), region.Text(r.Eps2), r.Outcome))
	page.Figures(courseCharts(&r.Report, r.Eps1, r.Eps2)...)
}
