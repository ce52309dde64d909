package report

import "math"

// Shape is how a series is drawn.
type Shape int

// The shapes.
const (
	Line  Shape = iota
	Steps       // each value holds until the next
	Dots
	Area // a filled polygon
)

// Series is one set of points. Those that an axis cannot place are left out.
type Series struct {
	Name   string // empty: not in the legend
	Points []Point
	Shape  Shape
	Color  Color
	Dashed bool
	Size   float64 // of the line or the dots, in pixels; zero is the usual
}

// Mark is a labelled vertical line.
type Mark struct {
	X     float64
	Label string
}

// Chart plots series against two axes.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
	Marks  []Mark
	Square bool // as tall as wide, for geometry
}

// plot is a chart being drawn.
type plot struct {
	canvas
	x, y   scale
	bottom float64
}

// SVG draws the chart.
func (c Chart) SVG() string { return c.draw(figureWidth) }

func (c Chart) draw(width float64) string {
	var xs, ys []float64
	for _, s := range c.Series {
		for _, p := range s.Points {
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	for _, m := range c.Marks {
		xs = append(xs, m.X)
	}
	const usualHeight = 270
	p := plot{canvas: canvas{width: width, left: plotLeft}, x: c.X.fit(xs), y: c.Y.fit(ys), bottom: plotTop + min(usualHeight, width*2/3)}
	const axisTitle, digit = 30, 0.64 * fontSize // digits are wider than the mean
	for _, at := range p.y.ticks() {
		p.left = max(p.left, axisTitle+digit*float64(len(p.y.label(at))))
	}
	if c.Square {
		p.bottom = plotTop + p.plotWidth()
	}
	p.drawAxes()
	var entries []legendEntry
	p.clipped(p.bottom, func() {
		for _, s := range c.Series {
			p.draw(s, p.pixels(s))
			if s.Name != "" {
				entries = append(entries, legendEntry{s.Name, func(at Point) { p.draw(s, sample(s.Shape, at)) }})
			}
		}
	})
	for k, m := range c.Marks {
		p.drawMark(m, plotTop+fontSize+float64(k)*legendStep)
	}
	return p.document(c.Title, p.legend(p.bottom+56, entries))
}

func (p *plot) column(at float64) float64 { return p.left + p.x.share(at)*p.plotWidth() }
func (p *plot) row(at float64) float64    { return p.bottom - p.y.share(at)*(p.bottom-plotTop) }

func (p *plot) drawAxes() {
	const gap = 6
	free := 0.0 // where the last label ended
	for _, at := range p.x.ticks() {
		x, label := p.column(at), p.x.label(at)
		p.line(Pale, 1, false, Point{x, plotTop}, Point{x, p.bottom})
		if half := textWidth(label) / 2; x-half >= free && x+half <= p.width {
			p.text(Point{x, p.bottom + 14}, middle, label)
			free = x + half + gap
		}
	}
	for _, at := range p.y.ticks() {
		y, label := p.row(at), p.y.label(at)
		p.line(Pale, 1, false, Point{p.left, y}, Point{p.plotRight(), y})
		p.text(Point{p.left - 7, y}, end, label)
	}
	p.line(Grey, 1, false, Point{p.left, plotTop}, Point{p.left, p.bottom}, Point{p.plotRight(), p.bottom})
	p.axisTitles(p.x.Label, p.y.Label, p.bottom, p.bottom+34)
}

// pixels places a series, leaving out points too near the last to be seen.
func (p *plot) pixels(s Series) []Point {
	const visible = 0.5
	var points []Point
	for _, point := range s.Points {
		x, okX := p.x.place(point.X)
		y, okY := p.y.place(point.Y)
		if !okX || !okY {
			continue
		}
		next := Point{p.column(x), p.row(y)}
		if len(points) > 0 {
			last := points[len(points)-1]
			if math.Hypot(next.X-last.X, next.Y-last.Y) < visible {
				continue
			}
			if s.Shape == Steps && next.Y != last.Y {
				points = append(points, Point{next.X, last.Y})
			}
		}
		points = append(points, next)
	}
	return points
}

func (p *plot) draw(s Series, points []Point) {
	const usualSize = 2
	size := s.Size
	if size == 0 {
		size = usualSize
	}
	switch {
	case len(points) == 0:
	case s.Shape == Dots || len(points) == 1:
		for _, point := range points {
			p.dot(s.Color, size, point)
		}
	case s.Shape == Area:
		p.area(s.Color, points...)
	default:
		p.line(s.Color, size, s.Dashed, points...)
	}
}

// sample returns the points of a shape's picture in the legend.
func sample(shape Shape, at Point) []Point {
	const half, rise = 11, 6
	left, right := at.X-half, at.X+half
	switch shape {
	case Dots:
		return []Point{at}
	case Area:
		return []Point{{left, at.Y - rise}, {right, at.Y - rise}, {right, at.Y + rise}, {left, at.Y + rise}}
	default:
		return []Point{{left, at.Y}, {right, at.Y}}
	}
}

func (p *plot) drawMark(m Mark, y float64) {
	at, ok := p.x.place(m.X)
	if !ok {
		return
	}
	const gap = 4
	x := p.column(at)
	p.line(Ink, 1, true, Point{x, plotTop}, Point{x, p.bottom})
	if x+gap+textWidth(m.Label) > p.plotRight() {
		p.text(Point{x - gap, y}, end, m.Label)
	} else {
		p.text(Point{x + gap, y}, start, m.Label)
	}
}
