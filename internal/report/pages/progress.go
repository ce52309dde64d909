package pages

import (
	"math"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/spell"
)

// curve is a value along a run, thinned to a size that a chart can show.
type curve []report.Point

func (c *curve) add(x float64, value *big.Rat) {
	const longest = 4096
	if value == nil {
		return
	}
	y, _ := value.Float64()
	n := len(*c)
	if n > 1 && (*c)[n-1].Y == y && (*c)[n-2].Y == y {
		(*c)[n-1].X = x
		return
	}
	if n == longest {
		for k := range longest / 2 {
			(*c)[k] = (*c)[2*k]
		}
		*c = (*c)[:longest/2]
	}
	*c = append(*c, report.Point{X: x, Y: y})
}

// addProgress draws a search over time. The cutting-plane method is drawn over its
// pivots, which are the paper's measure.
func (s *Solve) addProgress(page *report.Page) {
	r, bounds, objectives, gaps := s.result, s.bounds, s.objectives, s.gaps
	axis, end, boundName := report.Axis{Label: "seconds"}, r.Elapsed.Seconds(), "proven bound"
	if s.options.Method == exactcut.CuttingPlanes {
		axis, end = pivotAxis, float64(r.Pivots)
		for _, b := range s.record.Bounds {
			bounds.add(float64(b.Pivots), b.Value.Big())
		}
	}
	if r.Status == exactcut.Unproven {
		boundName = "objective of the relaxation, unproven"
	}
	if len(bounds) == 0 && len(objectives) == 0 {
		return
	}
	bounds.add(end, r.Bound)
	objectives.add(end, r.Objective)
	gaps.add(end, spell.Gap(r.Objective, r.Bound))
	figures := []report.Figure{report.Chart{
		Title: "The bound and the best point", X: axis, Y: objectiveAxis(bounds, objectives),
		Series: []report.Series{
			{Name: boundName, Points: bounds, Shape: report.Steps, Color: report.Blue},
			{Name: "best feasible point", Points: objectives, Shape: report.Steps, Color: report.Vermilion, Dashed: true, Size: 3},
		},
	}}
	if open := slices.DeleteFunc(slices.Clone(gaps), func(p report.Point) bool { return p.Y == 0 }); len(open) > 1 {
		open = append(open, report.Point{X: end, Y: open[len(open)-1].Y})
		figures = append(figures, report.Chart{
			Title: "The gap between them", X: axis, Y: report.Axis{Label: "share of the objective", Log: true},
			Series: []report.Series{{Points: open, Shape: report.Steps, Color: report.Green}},
		})
	}
	page.Heading("Progress")
	page.Figures(figures...)
}

// objectiveAxis keeps the first values of a run, which can be far off, from flattening
// the rest. It shows what lies within a few times the range of the later values.
func objectiveAxis(curves ...curve) report.Axis {
	const opening, reach, margin = 0.1, 2, 0.05
	axis := report.Axis{Label: "objective"}
	all, late := slices.Concat(curves...), report.Axis{Min: math.Inf(1), Max: math.Inf(-1)}
	widen := func(a *report.Axis, y float64) { a.Min, a.Max = min(a.Min, y), max(a.Max, y) }
	for _, c := range curves {
		for k, p := range c {
			if k == len(c)-1 || k > 0 && c[k+1].X >= opening*c[len(c)-1].X {
				widen(&late, p.Y)
			}
		}
	}
	shown, spread, hidden := late, late.Max-late.Min, false
	for _, p := range all {
		if p.Y < late.Min-reach*spread || p.Y > late.Max+reach*spread {
			hidden = true
		} else {
			widen(&shown, p.Y)
		}
	}
	if hidden && spread > 0 {
		axis.Min, axis.Max = shown.Min-margin*spread, shown.Max+margin*spread
	}
	return axis
}
