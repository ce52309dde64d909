package pages

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/region"
)

const verdictsText = "A cut is valid if the exact cut of its row and the bounds prove it, and invalid if a known feasible point violates " +
	"it. A violation is measured as a share of the cut's largest coefficient. A cut is harmful if that passes the feasibility " +
	"tolerance, and harmless if it is proven not to at any feasible point."

// roundsSentence is the first thing to know of a run of rounds.
func roundsSentence(r *crosscheck.Report) string {
	c, tolerance := r.Cuts, region.Text(r.Tolerances.Feasibility)
	switch {
	case r.Outcome == crosscheck.HarmfulCut:
		return fmt.Sprintf("Cuts that remove a feasible point by more than %s: %d of %d.", tolerance, c.Harmful, c.Made)
	case r.Outcome != crosscheck.Agrees:
		return outcomeSentences[r.Outcome]
	case c.Made == 0:
		return "The twin makes no cut."
	case c.Valid == c.Made:
		return "Every cut is proven valid."
	case c.Harmless == c.Made:
		return fmt.Sprintf("It is proven that no cut removes a feasible point by more than %s.", tolerance)
	}
	return fmt.Sprintf("No known point is cut off by more than %s, but that is proven of all points for only %d of %s.",
		tolerance, c.Harmless, numtext.Count(c.Made, "cut"))
}

func (f *factList) addRounds(r *sweep.Record) {
	f.add("Cuts", "%s", region.CutsText(r.Cuts))
	var causes []string
	for _, cause := range slices.Sorted(maps.Keys(r.Causes)) {
		causes = append(causes, fmt.Sprintf("%s %d (%d harmful)", dangerText(cause), r.Causes[cause].Invalid, r.Causes[cause].Harmful))
	}
	if causes != nil {
		f.add("Causes", "%s", strings.Join(causes, ", "))
	}
	if r.FirstBound != nil && r.LastBound != nil {
		f.add("Gap closed", "%s: the bound goes from %.10g to %.10g", region.Cell{r}.GapText(), *r.FirstBound, *r.LastBound)
	}
	rows := r.SourceRows
	sample := fmt.Sprintf("all %d", rows.Fractional)
	if rows.Taken < rows.Fractional {
		sample = fmt.Sprintf("a random sample of at most %d a round, %d of the %d", rows.PerRound, rows.Taken, rows.Fractional)
	}
	f.add("Source rows", "%s that pass ε2 in %s; %d gave no cut", sample, numtext.Count(r.RoundsMade, "round"), rows.Rejected)
	if r.SingularBases > 0 {
		f.add("No shadow", "in %s, whose basis is singular in exact arithmetic", numtext.Count(r.SingularBases, "round"))
	}
	f.add("Exact", "%s; %s%s", exactText(r.Exact), numtext.Count(r.KnownPoints, "known point"), aside(r.Exact.Note))
	f.add("Twin", "%s; %s%s", twinText(r.Twin), numtext.Count(r.Twin.Pivots, "pivot"), aside(r.Twin.Reason))
}

func (f *factList) addRefuted(label string, c *crosscheck.InvalidCut) {
	within := ""
	if len(c.Branches) > 0 {
		within = ", below " + strings.Join(c.Branches, ", ")
	}
	f.add(label, "cut %d, from the row of %s in round %d%s, cuts a feasible point off by %s; cause: %s",
		c.Cut, c.Source, c.Round, within, region.Rough(c.Amount), dangerText(c.Danger))
}

// addWitnesses gives the worst cut and its point in full.
func addWitnesses(page *report.Page, c *crosscheck.InvalidCut) {
	page.Heading("The worst cut, and the point that it removes")
	page.Paragraph("Read each number of the cut as a float64. The point is exact, and 0 where it is not listed.")
	end := page.Fold("Cut " + fmt.Sprint(c.Cut))
	page.Paragraph(c.Inequality)
	end()
	var rows [][]string
	for _, name := range slices.Sorted(maps.Keys(c.Point)) {
		rows = append(rows, []string{name, c.Point[name].String()})
	}
	page.Table([]string{"Variable", "Value"}, rows)
}

// roundCharts draws the verdicts and the bound, round by round.
func roundCharts(r *crosscheck.Report) []report.Figure {
	counts := func(name string, color report.Color, dashed bool, of func(crosscheck.CutCounts) int64) report.Series {
		return report.Series{Name: name, Color: color, Dashed: dashed, Points: along(r, func(s crosscheck.Sample) float64 { return float64(of(s.Verdicts)) })}
	}
	bound := report.Chart{Title: "The twin's bound", X: stepAxis(r), Y: report.Axis{Label: "objective"}}
	root, dives := report.Series{Name: "at the root", Color: report.Blue}, report.Series{Name: "in a dive", Shape: report.Dots, Size: 3, Color: report.Orange}
	if r.FirstBound != nil {
		root.Points = []report.Point{{Y: *r.FirstBound}}
	}
	for _, s := range r.Samples {
		series := &root
		if s.Dive > 0 {
			series = &dives
		}
		if s.Objective != nil {
			series.Points = append(series.Points, report.Point{X: float64(s.Round), Y: *s.Objective})
		}
	}
	if bound.Series = []report.Series{root}; dives.Points != nil {
		bound.Series = append(bound.Series, dives)
	}
	if best := r.Exact.Objective; best != nil {
		bound.Series = append(bound.Series, report.Series{
			Name: "best known point", Color: report.Ink, Dashed: true, Size: 1.5,
			Points: []report.Point{{Y: best.Float64()}, {X: float64(r.RoundsMade), Y: best.Float64()}},
		})
	}
	return []report.Figure{
		report.Chart{Title: "Verdicts so far", X: stepAxis(r), Y: report.Axis{Label: "cuts", Whole: true}, Series: []report.Series{
			counts("made", report.Ink, false, func(c crosscheck.CutCounts) int64 { return c.Made }),
			counts("harmless", report.Sky, true, func(c crosscheck.CutCounts) int64 { return c.Harmless }),
			counts("valid", report.Blue, false, func(c crosscheck.CutCounts) int64 { return c.Valid }),
			counts("invalid", report.Orange, false, func(c crosscheck.CutCounts) int64 { return c.Invalid }),
			counts("harmful", report.Vermilion, true, func(c crosscheck.CutCounts) int64 { return c.Harmful }),
		}},
		bound,
	}
}
