package pages

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/trace"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Beyond these sizes a picture is a smear.
const (
	mostDrawnRows = 500
	mostDrawnCuts = 30
	widestLattice = 60
	closeUpRadius = 6
)

// plane is what is drawn of a model of two variables.
type plane struct {
	model *model.Model
	rows  []halfPlane
	cuts  []halfPlane
	best  *vertex
}

func (s *Solve) addPlane(ctx context.Context, page *report.Page) {
	m := s.model
	if len(m.Vars) != 2 || len(m.Rows) > mostDrawnRows || m.HasConditions() && !s.options.Relax {
		return
	}
	if s.options.Relax {
		m = m.Relaxed()
	}
	p := plane{model: m, rows: halfPlanes(m)}
	if values := s.result.Values; values != nil {
		p.best = &vertex{rational.FromBig(values[0]), rational.FromBig(values[1])}
	}
	var table [][]string
	for k, cut := range s.firstCuts(ctx, m) {
		p.cuts = append(p.cuts, sidesOf(cut.Row)...)
		table = append(table, []string{strconv.Itoa(k + 1), cut.Source, cut.Text})
	}

	page.Heading("The plane")
	whole := p.overview()
	figures := []report.Figure{p.chart("The feasible region", whole)}
	if p.best != nil && m.HasIntegers() && !whole.showsLattice(m) {
		figures = append(figures, p.chart("Close to the solution", closeUp(*p.best)))
	}
	page.Figures(figures...)
	if len(table) == 0 {
		return
	}
	if s.options.Method != exactcut.CuttingPlanes {
		page.Paragraph("The cuts are those that --method cuts makes on this model. Branch and cut found the answer in its own way.")
	}
	if len(table) == mostDrawnCuts {
		page.Paragraph(fmt.Sprintf("At most the first %d cuts are shown.", mostDrawnCuts))
	}
	page.Table([]string{"Cut", "Source row", "In the model's variables"}, table)
}

func (s *Solve) firstCuts(ctx context.Context, m *model.Model) []trace.Cut {
	record := &s.record
	if s.options.Method != exactcut.CuttingPlanes {
		record = &trace.Record{}
		if problem, err := cuts.Prepare(m, cuts.Options{}); err == nil {
			const pivotsPerCut = 4 // ample in two dimensions
			problem.Solve(ctx, cuts.Control{Observe: record.Observe, PivotLimit: pivotsPerCut * mostDrawnCuts})
		}
	}
	return record.Cuts[:min(len(record.Cuts), mostDrawnCuts)]
}

// window is the rectangle that a chart shows.
type window struct{ low, high vertex }

// overview returns a window on the corners of the region and on the solution.
func (p *plane) overview() window {
	const horizonBits = 512 // stands in for infinity, and fits a float64
	horizon := rational.FromBigInt(new(big.Int).Lsh(big.NewInt(1), horizonBits))
	world := rectangle(vertex{horizon.Neg(), horizon.Neg()}, vertex{horizon, horizon})
	region := world
	for _, h := range p.rows {
		// Of an empty region, the rows that agree with each other show where to look.
		if smaller := region.within(h); len(smaller) > 0 {
			region = smaller
		}
	}
	corners := slices.DeleteFunc(slices.Clone(region), func(v vertex) bool {
		return v[0].Abs().Equal(horizon) || v[1].Abs().Equal(horizon)
	})
	margin, least := rational.New(1, 10), rational.New(1, 2)
	if len(corners) < len(region) {
		margin, least = rational.New(1, 2), rational.Int(3) // room to see that it is open
	}
	if p.best != nil {
		corners = append(corners, *p.best)
	}
	if len(corners) == 0 {
		corners = polygon{{}}
	}
	low, high := extent(corners)
	for axis := range low {
		pad := high[axis].Sub(low[axis]).Mul(margin)
		if pad.IsZero() || p.model.Vars[axis].Integer && pad.Cmp(least) < 0 {
			pad = least
		}
		low[axis], high[axis] = low[axis].Sub(pad), high[axis].Add(pad)
	}
	return window{low, high}
}

func closeUp(centre vertex) (w window) {
	radius := rational.New(2*closeUpRadius+1, 2)
	for axis := range centre {
		w.low[axis], w.high[axis] = centre[axis].Sub(radius), centre[axis].Add(radius)
	}
	return w
}

func (w window) showsLattice(m *model.Model) bool {
	for axis, v := range m.Vars {
		if v.Integer && w.high[axis].Sub(w.low[axis]).Cmp(rational.Int(widestLattice)) > 0 {
			return false
		}
	}
	return true
}

func (w window) integers(axis int) (values []rational.Rat) {
	for x := w.low[axis].Ceil(); x.Cmp(w.high[axis]) <= 0; x = x.Add(rational.Int(1)) {
		values = append(values, x)
	}
	return values
}

// origin is subtracted from a narrow window far from zero, whose labels would
// otherwise all read alike.
func (w window) origin(axis int) rational.Rat {
	const far = 10_000
	if w.low[axis].Abs().Cmp(w.high[axis].Sub(w.low[axis]).Mul(rational.Int(far))) > 0 {
		return w.low[axis].Ceil()
	}
	return rational.Rat{}
}

func (w window) axis(m *model.Model, axis int) report.Axis {
	origin, label := w.origin(axis), m.VarName(axis)
	if !origin.IsZero() {
		label = fmt.Sprintf("%s, measured from %s", label, origin)
	}
	return report.Axis{
		Label: label, Whole: m.Vars[axis].Integer,
		Min: w.low[axis].Sub(origin).Float64(), Max: w.high[axis].Sub(origin).Float64(),
	}
}

// sketch collects the series of one chart.
type sketch struct {
	window
	series []report.Series
}

// add draws a shape. A name is entered in the legend once.
func (s *sketch) add(style report.Series, shape polygon) {
	if len(shape) == 0 {
		return
	}
	if slices.ContainsFunc(s.series, func(other report.Series) bool { return other.Name == style.Name }) {
		style.Name = ""
	}
	x, y := s.origin(0), s.origin(1)
	for _, v := range shape {
		style.Points = append(style.Points, report.Point{X: v[0].Sub(x).Float64(), Y: v[1].Sub(y).Float64()})
	}
	s.series = append(s.series, style)
}

func (p *plane) chart(title string, w window) report.Chart {
	s := sketch{window: w}
	frame := rectangle(w.low, w.high)
	region := frame.within(p.rows...)
	s.add(report.Series{Name: "relaxation", Shape: report.Area, Color: report.Grey}, region)
	if len(p.cuts) > 0 {
		s.add(report.Series{Name: "after the cuts", Shape: report.Area, Color: report.Blue}, region.within(p.cuts...))
	}
	for _, h := range p.rows {
		s.add(report.Series{Name: "rows and bounds", Color: report.Ink, Size: 1}, frame.along(h))
	}
	for _, h := range p.cuts {
		s.add(report.Series{Name: "cuts", Color: report.Orange}, frame.along(h))
	}
	if w.showsLattice(p.model) {
		p.addLattice(&s, region)
	}
	if p.best != nil {
		level := halfPlane{normal: vertex{p.model.Vars[0].Cost, p.model.Vars[1].Cost}}
		level.offset = level.at(*p.best).Neg()
		s.add(report.Series{Name: "equal objective", Color: report.Ink, Dashed: true, Size: 1.5}, frame.along(level))
		s.add(report.Series{Name: "solution", Shape: report.Dots, Color: report.Vermilion, Size: 6}, polygon{*p.best})
	}
	return report.Chart{Title: title, X: w.axis(p.model, 0), Y: w.axis(p.model, 1), Series: s.series, Square: true}
}

// addLattice draws points if both variables are integers, and segments if one is.
func (p *plane) addLattice(s *sketch, region polygon) {
	vars := p.model.Vars
	if vars[0].Integer != vars[1].Integer {
		axis := slices.IndexFunc(vars, func(v model.Var) bool { return v.Integer })
		for _, x := range s.integers(axis) {
			s.add(report.Series{Name: "feasible points", Color: report.Blue, Size: 3}, region.along(halfPlane{unit(axis), x.Neg()}))
		}
		return
	}
	if !vars[0].Integer {
		return
	}
	var inside, outside polygon
	for _, x := range s.integers(0) {
		for _, y := range s.integers(1) {
			v := vertex{x, y}
			if len(polygon{v}.within(p.rows...)) > 0 {
				inside = append(inside, v)
			} else {
				outside = append(outside, v)
			}
		}
	}
	s.add(report.Series{Name: "lattice", Shape: report.Dots, Color: report.Grey, Size: 1.5}, outside)
	s.add(report.Series{Name: "feasible points", Shape: report.Dots, Color: report.Blue, Size: 3.5}, inside)
}
