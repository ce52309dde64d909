package report

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Color is a colour as 0xRRGGBB.
type Color uint32

// Okabe and Ito's colours, which readers with any common colour blindness can
// tell apart, and some neutrals.
const (
	Blue      Color = 0x0072b2
	Sky       Color = 0x56b4e9
	Green     Color = 0x009e73
	Yellow    Color = 0xf0e442
	Orange    Color = 0xe69f00
	Vermilion Color = 0xd55e00
	Purple    Color = 0xcc79a7
	Ink       Color = 0x1a1a1a
	Grey      Color = 0x999999
	Pale      Color = 0xe5e5e5
	White     Color = 0xffffff
)

func (c Color) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

func (c Color) channel(shift int) float64 { return float64(c >> shift & 0xff) }

// Blend returns the colour that lies the given share of the way from c to d.
func (c Color) Blend(d Color, share float64) Color {
	var mixed Color
	for shift := 0; shift < 24; shift += 8 {
		mixed |= Color(c.channel(shift)+share*(d.channel(shift)-c.channel(shift))+0.5) << shift
	}
	return mixed
}

// readable returns the colour for text on c, by the luma of BT.601.
func (c Color) readable() Color {
	if 0.299*c.channel(16)+0.587*c.channel(8)+0.114*c.channel(0) < 128 {
		return White
	}
	return Ink
}

// Point is a place in a figure's own units.
type Point struct{ X, Y float64 }

// The frame that all figures share, in pixels. Two fit side by side on a page.
const (
	figureWidth = 540
	phoneWidth  = 358 // a figure is drawn again at this width, so that its text need not shrink
	plotLeft    = 68
	plotTop     = 36
	fontSize    = 12
	glyphWidth  = 0.56 * fontSize // a generous mean for sans-serif fonts
	legendStep  = 19
	dashes      = ` stroke-dasharray="6 4"`
)

type anchor string

const (
	start  anchor = "start"
	middle anchor = "middle"
	end    anchor = "end"
)

// canvas collects the shapes of one SVG document.
type canvas struct {
	strings.Builder
	width, left float64 // of the figure, and of its plot
}

func (c *canvas) plotRight() float64 { return c.width - 20 }
func (c *canvas) plotWidth() float64 { return c.plotRight() - c.left }

func (c *canvas) document(title string, height float64) string {
	const titleSize, titleStep = 13, 16
	var heading strings.Builder
	lines := c.titleLines(title)
	for k, line := range lines {
		fmt.Fprintf(&heading, `<text x="%.0f" y="%d" font-size="%d" font-weight="bold" text-anchor="middle">%s</text>`+"\n",
			c.width/2, 22+k*titleStep, titleSize, escape(line))
	}
	drop := float64((len(lines) - 1) * titleStep)
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0[1]f" height="%.0[2]f" `+
		`viewBox="0 0 %.0[1]f %.0[2]f" font-family="Helvetica, Arial, sans-serif" font-size="%[3]d" `+
		`role="img" aria-label="%[4]s">`+"\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n"+
		`%[5]s<g transform="translate(0 %.0[6]f)">`+"\n%[7]s</g></svg>\n",
		c.width, height+drop, fontSize, escape(title), heading.String(), drop, c.String())
}

// titleLines breaks a title at spaces. Of a word too long for a line it keeps the end.
func (c *canvas) titleLines(title string) []string {
	const boldGlyph = 7.4
	most, lines := int(c.width/boldGlyph), []string{""}
	for word := range strings.FieldsSeq(title) {
		if runes := []rune(word); len(runes) > most {
			word = "…" + string(runes[len(runes)-most+1:])
		}
		if last := &lines[len(lines)-1]; *last == "" || utf8.RuneCountInString(*last+word) < most {
			*last = strings.TrimSpace(*last + " " + word)
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// text writes text whose middle is at the height of p.
func (c *canvas) text(p Point, align anchor, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`+"\n",
		p.X, p.Y+fontSize/3, align, Ink, escape(text))
}

// turned writes text at an angle, anticlockwise.
func (c *canvas) turned(p Point, degrees int, align anchor, text string) {
	fmt.Fprintf(c, `<text transform="translate(%.1f %.1f) rotate(%d)" y="%d" text-anchor="%s" fill="%s">%s</text>`+"\n",
		p.X, p.Y, -degrees, fontSize/3, align, Ink, escape(text))
}

func (c *canvas) line(color Color, width float64, dashed bool, points ...Point) {
	style := ""
	if dashed {
		style = dashes
	}
	fmt.Fprintf(c, `<polyline points="%s" fill="none" stroke="%s" stroke-width="%g" stroke-linejoin="round"%s/>`+"\n",
		coordinates(points), color, width, style)
}

func (c *canvas) area(color Color, points ...Point) {
	fmt.Fprintf(c, `<polygon points="%s" fill="%s" fill-opacity="0.25"/>`+"\n", coordinates(points), color)
}

func (c *canvas) dot(color Color, radius float64, p Point) {
	fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="%g" fill="%s"/>`+"\n", p.X, p.Y, radius, color)
}

func (c *canvas) box(color Color, corner, size Point) {
	fmt.Fprintf(c, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`,
		corner.X, corner.Y, size.X, size.Y, color)
}

// clipped draws shapes that may leave the plot, whose lower edge is at bottom.
func (c *canvas) clipped(bottom float64, draw func()) {
	const margin = 6 // room for a dot on the edge
	fmt.Fprintf(c, `<svg x="%.0[1]f" y="%[2]d" width="%.0[3]f" height="%.0[4]f" viewBox="%.0[1]f %[2]d %.0[3]f %.0[4]f">`+"\n",
		c.left-margin, plotTop-margin, c.plotWidth()+2*margin, bottom-plotTop+2*margin)
	draw()
	c.WriteString("</svg>\n")
}

// axisTitles names both axes, the horizontal one at height y.
func (c *canvas) axisTitles(horizontal, vertical string, bottom, y float64) {
	c.text(Point{(c.left + c.plotRight()) / 2, y}, middle, horizontal)
	c.turned(Point{12, (plotTop + bottom) / 2}, 90, middle, vertical)
}

// legendEntry is a name and a function that draws its sample about a point.
type legendEntry struct {
	name   string
	sample func(Point)
}

// legend lays entries out in lines from height y, and returns the height below them.
func (c *canvas) legend(y float64, entries []legendEntry) float64 {
	const sampleWidth, gap = 28, 14
	left := c.left
	if c.width < figureWidth {
		left = gap
	}
	x := left
	for _, e := range entries {
		width := sampleWidth + textWidth(e.name)
		if x > left && x+width > c.width {
			x, y = left, y+legendStep
		}
		e.sample(Point{x + 11, y})
		c.text(Point{x + sampleWidth, y}, start, e.name)
		x += width + gap
	}
	return y + legendStep
}

func textWidth(text string) float64 { return glyphWidth * float64(utf8.RuneCountInString(text)) }

func coordinates(points []Point) string {
	var text []byte
	for _, p := range points {
		text = fmt.Appendf(text, "%.1f,%.1f ", p.X, p.Y)
	}
	return strings.TrimSpace(string(text))
}
