package pages

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/internal/report"
)

var pivotAxis = report.Axis{Label: "pivots", Whole: true}

// stepName says what the samples of a run are taken after.
func stepName(r *crosscheck.Report) string {
	if r.RoundsReport != nil {
		return "round"
	}
	return "pivot"
}

func stepAxis(r *crosscheck.Report) report.Axis {
	return report.Axis{Label: stepName(r) + "s", Whole: true}
}

// courseCharts draws the samples of a run, of which there must be some.
func courseCharts(r *crosscheck.Report, eps1, eps2 float64) []report.Figure {
	var marks []report.Mark
	if d := r.FirstDivergence; d != nil {
		marks = append(marks, report.Mark{X: float64(d.Pivot), Label: "paths part"})
	}
	if c := r.FirstInvalidCut; c != nil && c.Witness != nil {
		marks = append(marks, report.Mark{X: float64(c.Round), Label: "first invalid cut"})
	} else if c != nil {
		marks = append(marks, report.Mark{X: float64(c.Pivot), Label: "first invalid cut"})
	}
	if end := r.ShadowEnd; end != nil {
		marks = append(marks, report.Mark{X: float64(end.Pivot), Label: "shadow ends"})
	}
	var figures []report.Figure
	if r.RoundsReport != nil {
		figures = roundCharts(r)
	}
	return append(figures,
		report.Chart{
			Title: "Drift from the exact shadow", X: stepAxis(r), Y: report.Axis{Label: "greatest error of an entry", Log: true}, Marks: marks,
			Series: []report.Series{
				{Name: "absolute", Color: report.Blue, Points: along(r, func(s crosscheck.Sample) float64 { return s.Drift })},
				{Name: "relative", Color: report.Orange, Dashed: true, Points: along(r, func(s crosscheck.Sample) float64 { return s.RelativeDrift })},
			},
		},
		report.Chart{
			Title: "Size of the exact numbers", X: stepAxis(r), Y: report.Axis{Label: "bits", Whole: true},
			Series: []report.Series{{Color: report.Blue, Points: along(r, func(s crosscheck.Sample) float64 { return float64(s.Bits) })}},
		},
		windowChart(r, "ε1", eps1, func(w crosscheck.Windows) crosscheck.Window { return w.Eps1 }),
		windowChart(r, "ε2", eps2, func(w crosscheck.Windows) crosscheck.Window { return w.Eps2 }),
	)
}

func along(r *crosscheck.Report, value func(crosscheck.Sample) float64) []report.Point {
	points := make([]report.Point, len(r.Samples))
	for k, s := range r.Samples {
		if points[k] = (report.Point{X: float64(s.Pivot), Y: value(s)}); s.RoundSample != nil {
			points[k].X = float64(s.Round)
		}
	}
	return points
}

func windowChart(r *crosscheck.Report, name string, eps float64, of func(crosscheck.Windows) crosscheck.Window) report.Chart {
	noise := along(r, func(s crosscheck.Sample) float64 { return of(s.Windows).Noise })
	fraction := along(r, func(s crosscheck.Sample) float64 { return of(s.Windows).Fraction })
	floor := floorBelow(eps, slices.Concat(noise, fraction))
	chart := report.Chart{
		Title: "The safe window of " + name, X: stepAxis(r), Y: report.Axis{Label: "distance from an integer", Log: true, Min: floor, Max: 1},
		Series: []report.Series{
			{Name: "safe", Shape: report.Area, Color: report.Sky, Points: band(noise, fraction, floor)},
			{Name: "smallest true fraction", Shape: report.Steps, Color: report.Blue, Points: fraction},
			{Name: "largest noise", Shape: report.Steps, Color: report.Vermilion, Size: 3.5, Points: noise},
			{Name: name, Color: report.Ink, Dashed: true, Size: 1.5, Points: along(r, func(crosscheck.Sample) float64 { return eps })},
		},
	}
	if closed := of(r.Windows).ClosedAt; closed != nil {
		chart.Marks = []report.Mark{{X: float64(*closed), Label: "window closes"}}
	}
	return chart
}

// floorBelow returns a power of ten beneath every positive value. It stands in for
// zero, which a logarithmic axis lacks.
func floorBelow(eps float64, points []report.Point) float64 {
	least := 1.0
	for _, p := range append(points, report.Point{Y: eps}) {
		if p.Y > 0 {
			least = min(least, p.Y)
		}
	}
	return max(math.Pow10(int(math.Floor(math.Log10(least)))-1), math.SmallestNonzeroFloat64)
}

// band outlines the area between two step curves, while the lower is below the upper.
func band(lower, upper []report.Point, floor float64) []report.Point {
	var below, above []report.Point
	for k := 0; k+1 < len(lower) && lower[k].Y < upper[k].Y; k++ {
		for _, x := range []float64{lower[k].X, lower[k+1].X} {
			below = append(below, report.Point{X: x, Y: max(lower[k].Y, floor)})
			above = append(above, report.Point{X: x, Y: upper[k].Y})
		}
	}
	for k := range above {
		below = append(below, above[len(above)-1-k])
	}
	return below
}
