package report

import (
	"fmt"
	"math"
)

// Cell is one square of a grid. Its text says what its colour says, so that no
// reader depends on colour.
type Cell struct {
	Color Color
	Text  string
	Hint  string // shown under the pointer; in a legend, the meaning
}

// Grid is a map of cells over two labelled directions.
type Grid struct {
	Title          string
	XLabel, YLabel string
	Columns, Rows  []string
	Cells          [][]Cell // by row, from the bottom
	Legend         []Cell
	Path           []Point // a line over the cells; (0, 0) is the middle of the first
	PathName       string
}

// SVG draws the grid.
func (g Grid) SVG() string { return g.draw(figureWidth) }

func (g Grid) draw(width float64) string {
	const tallestCell, tallestGrid = 30, 560
	c := canvas{width: width, left: plotLeft}
	size := Point{
		X: c.plotWidth() / float64(max(len(g.Columns), 1)),
		Y: min(tallestCell, tallestGrid/float64(max(len(g.Rows), 1))),
	}
	bottom := plotTop + size.Y*float64(len(g.Rows))
	pixel := func(p Point) Point { return Point{c.left + (p.X+0.5)*size.X, bottom - (p.Y+0.5)*size.Y} }
	for i, row := range g.Cells {
		for j, cell := range row {
			c.cell(cell, pixel(Point{float64(j), float64(i)}), size)
		}
	}
	for j := 0; j < len(g.Columns); j += labelStride(size.X) {
		c.turned(Point{pixel(Point{X: float64(j)}).X + 3, bottom + 7}, 45, end, g.Columns[j])
	}
	for i := 0; i < len(g.Rows); i += labelStride(size.Y) {
		c.text(Point{c.left - 6, pixel(Point{Y: float64(i)}).Y}, end, g.Rows[i])
	}
	c.axisTitles(g.XLabel, g.YLabel, bottom, bottom+54)

	var entries []legendEntry
	for _, key := range g.Legend {
		entries = append(entries, legendEntry{key.Hint, func(at Point) { c.cell(key, at, Point{22, 17}) }})
	}
	if len(g.Path) > 1 {
		path := make([]Point, len(g.Path))
		for k, p := range g.Path {
			path[k] = pixel(p)
		}
		c.line(Ink, 1, true, path...)
		entries = append(entries, legendEntry{g.PathName, func(at Point) { c.line(Ink, 1, true, sample(Line, at)...) }})
	}
	return c.document(g.Title, c.legend(bottom+78, entries))
}

// labelStride returns how many cells of the given size one label needs.
func labelStride(size float64) int { return int(math.Ceil(1.4 * fontSize / size)) }

func (c *canvas) cell(cell Cell, centre, size Point) {
	fmt.Fprintf(c, "<g><title>%s</title>", escape(cell.Hint))
	c.box(cell.Color, Point{centre.X - size.X/2, centre.Y - size.Y/2}, Point{size.X - 1, size.Y - 1})
	if cell.Text != "" {
		const usual = fontSize - 1
		font := min(usual, size.Y-1, fontSize*(size.X-2)/textWidth(cell.Text))
		fmt.Fprintf(c, `<text x="%.1f" y="%.1f" font-size="%.1f" text-anchor="middle" fill="%s">%s</text>`,
			centre.X-0.5, centre.Y+font/3, font, cell.Color.readable(), escape(cell.Text))
	}
	c.WriteString("</g>\n")
}
