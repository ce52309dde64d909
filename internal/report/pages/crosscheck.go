package pages

import (
	"fmt"
	"math"
	"strings"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/region"
)

// Crosscheck lays out one run.
func Crosscheck(r *sweep.Record) *report.Page {
	page := report.New("Crosscheck of " + r.Model)
	tone := report.Bad
	if r.Outcome == crosscheck.Agrees {
		tone = report.Good
	}
	if r.RoundsReport == nil {
		page.Finding(tone, outcomeSentences[r.Outcome]+" "+Conclusion(&r.Report))
	} else {
		if tone == report.Good && r.Cuts.Harmless < r.Cuts.Made {
			tone = report.Unknown
		}
		page.Finding(tone, Conclusion(&r.Report))
		page.Paragraph(verdictsText)
	}
	page.Facts(CrosscheckFacts(r)...)
	if len(r.Samples) > 0 {
		page.Heading("Along the run")
		page.Paragraph("An exact shadow follows the twin's own bases. An ε is safe while it lies above the noise on true " +
			"integers and below the smallest true fraction. Values of zero do not appear on these scales.")
		page.Figures(courseCharts(&r.Report, r.Eps1, r.Eps2)...)
	}
	d := r.Dangers
	page.Heading("The four dangers")
	page.Table([]string{"Danger", "Count", "Cause", "What it can do"}, [][]string{
		{"spurious coefficient", fmt.Sprint(d.SpuriousCoefficient), "ε1 too small", "cost pivots"},
		{"spurious row", fmt.Sprint(d.SpuriousRow), "ε2 too small", "cut off an integer point"},
		{"dropped coefficient", fmt.Sprint(d.DroppedCoefficient), "ε1 too large", "cut off an integer point"},
		{"missed row", fmt.Sprint(d.MissedRow), "ε2 too large", "cost pivots, or pass a fractional point"},
	})
	if r.RoundsReport != nil && r.WorstInvalidCut != nil {
		addWitnesses(page, r.WorstInvalidCut)
	}
	return page
}

var outcomeSentences = map[crosscheck.Outcome]string{
	crosscheck.Agrees:          "The floating-point twin reaches the exact answer.",
	crosscheck.Suboptimal:      "The floating-point twin calls a worse point optimal.",
	crosscheck.InfeasiblePoint: "The floating-point twin ends at a point that is not feasible.",
	crosscheck.WrongStatus:     "The floating-point twin ends with the wrong status.",
	crosscheck.Stalled:         "The floating-point twin stalls.",
}

// Conclusion is the sentence that goes with the facts of a run.
func Conclusion(r *crosscheck.Report) string {
	if r.RoundsReport != nil {
		return roundsSentence(r)
	}
	return windowAdvice(r)
}

// windowAdvice says which ε would have judged every number of a run rightly.
func windowAdvice(r *crosscheck.Report) string {
	w := r.Windows
	if w.Eps1.ClosedAt != nil || w.Eps2.ClosedAt != nil {
		return "On this path noise overtakes the true fractions, so no ε tells them apart; a sweep shows whether another path fares better."
	}
	middle := func(w crosscheck.Window) string {
		const quiet = 1e-12 // with no noise at all, stay well below the fractions
		noise := w.Noise
		if noise == 0 {
			noise = w.Fraction * quiet
		}
		return region.Rough(math.Sqrt(noise) * math.Sqrt(w.Fraction))
	}
	reach := "On this path"
	if r.ShadowEnd != nil {
		reach = "As far as the shadow follows it"
	}
	return fmt.Sprintf("%s, ε1 = %s and ε2 = %s lie inside the safe windows.", reach, middle(w.Eps1), middle(w.Eps2))
}

type factList []report.Fact

func (f *factList) add(label, format string, args ...any) {
	*f = append(*f, report.Fact{Label: label, Value: fmt.Sprintf(format, args...)})
}

// CrosscheckFacts sums a run up, for the page and for the terminal.
func CrosscheckFacts(r *sweep.Record) []report.Fact {
	usual := crosscheck.Options{Precision: r.Precision, Rounds: r.Rounds}
	variant := region.Map{Variant: r.Variant, Tolerances: usual.EffectiveTolerances()}
	var f factList
	f.add("Outcome", "%s", r.Outcome)
	tolerances := tolerancesText(r.Tolerances)
	if r.RoundsReport != nil {
		f.addRounds(r)
		tolerances = "feasibility " + region.Text(r.Tolerances.Feasibility)
	} else {
		work := func(pivots, cuts int64) string {
			return "; " + numtext.Count(pivots, "pivot") + ", " + numtext.Count(cuts, "cut")
		}
		f.add("Exact", "%s", exactText(r.Exact)+work(r.Exact.Pivots, r.Exact.Cuts)+aside(r.Exact.Note))
		f.add("Twin", "%s", twinText(r.Twin)+work(r.Twin.Pivots, r.Twin.Cuts)+aside(r.Twin.Reason))
	}
	f.add("Settings", "%s, ε1 = %s, ε2 = %s", variant.Name(), region.Text(r.Eps1), region.Text(r.Eps2))
	f.add("Tolerances", "%s", tolerances)
	f.add("Drift", "at most %s (%s relative); %.1f digits lost; exact numbers of up to %d bits",
		region.Rough(r.MaxDrift), region.Rough(r.MaxRelativeDrift), r.DigitsLost, r.MaxBits)
	f.add("Safe ε1", "%s", windowText(r.Windows.Eps1, stepName(&r.Report)))
	f.add("Safe ε2", "%s", windowText(r.Windows.Eps2, stepName(&r.Report)))
	d := r.Dangers
	f.add("Dangers", "%s, %s, %s, %s",
		numtext.Count(d.SpuriousCoefficient, "spurious coefficient"), numtext.Count(d.SpuriousRow, "spurious row"),
		numtext.Count(d.DroppedCoefficient, "dropped coefficient"), numtext.Count(d.MissedRow, "missed row"))
	if v := r.FirstDivergence; v != nil {
		f.add("Paths part", "after pivot %d: the twin %s; exact arithmetic %s", v.Pivot, v.Twin, v.Exact)
	}
	switch c := r.FirstInvalidCut; {
	case c == nil:
	case c.Witness != nil:
		if f.addRefuted("Invalid cut", c); r.WorstInvalidCut.Cut != c.Cut {
			f.addRefuted("Worst cut", r.WorstInvalidCut)
		}
	default:
		f.add("Invalid cut", "cut %d, from the row of %s, cuts the optimum off by %s; cause: %s",
			c.Cut, c.Source, region.Rough(c.Amount), dangerText(c.Danger))
		f.add("That cut", "%s", c.Inequality)
	}
	if end := r.ShadowEnd; end != nil {
		f.add("Shadow ends", "after pivot %d: %s", end.Pivot, end.Reason)
	}
	return f
}

func aside(note string) string {
	if note == "" {
		return ""
	}
	return " (" + note + ")"
}

func exactText(run crosscheck.ExactRun) string {
	if run.Objective == nil {
		return run.Status
	}
	return run.Status + " " + numtext.Brief(*run.Objective)
}

func twinText(run crosscheck.TwinRun) string {
	if run.Objective == nil {
		return run.Status
	}
	return fmt.Sprintf("%s %.15g", run.Status, *run.Objective)
}

func tolerancesText(t crosscheck.Tolerances) string {
	return fmt.Sprintf("pivot %s, feasibility %s, tie %s", region.Text(t.Pivot), region.Text(t.Feasibility), region.Text(t.Tie))
}

func windowText(w crosscheck.Window, step string) string {
	if w.ClosedAt != nil {
		return fmt.Sprintf("closes at %s %d: noise reaches %s, true fractions go down to %s", step, *w.ClosedAt, region.Rough(w.Noise), region.Rough(w.Fraction))
	}
	return fmt.Sprintf("from %s (noise) to below %s (the smallest true fraction)", region.Rough(w.Noise), region.Rough(w.Fraction))
}

func dangerText(danger string) string { return strings.ReplaceAll(danger, "_", " ") }
