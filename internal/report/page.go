// Package report builds single-file HTML pages with SVG charts. A page runs no
// script and fetches nothing, and every string handed to this package is text,
// never markup, so names from a user's model are safe anywhere in it.
package report

import (
	_ "embed"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/exactcut/exactcut/internal/report/terminal"
)

//go:embed page.css
var styleSheet string

// Page is a report, built from top to bottom.
type Page struct {
	title            string
	command, version string
	sections         strings.Builder // those that are closed
	body             strings.Builder // of the open section
	wide             bool            // the open section needs the whole width
	folds, figures   int
}

// New starts a page under the given title.
func New(title string) *Page { return &Page{title: title} }

// Tone says how a finding should strike the reader.
type Tone string

// The tones. Each has a sign as well as a colour.
const (
	Good    Tone = "good"
	Bad     Tone = "bad"
	Unknown Tone = "unknown"
)

// Finding adds a sentence that stands out: what the reader came to learn.
func (p *Page) Finding(tone Tone, text string) {
	first := p.sections.Len() == 0 && p.body.Len() == 0
	fmt.Fprintf(&p.body, "<p class=\"finding %s\">%s</p>\n", escape(string(tone)), escape(text))
	if first {
		p.wide = true
		p.closeSection()
	}
}

// Stamp says, at the foot of the page, which command of which version wrote it.
func (p *Page) Stamp(command, version string) { p.command, p.version = command, version }

// Heading starts a section. On a wide screen, sections stand in pairs unless they
// hold several figures or a wide table.
func (p *Page) Heading(text string) {
	if p.folds == 0 {
		p.closeSection()
	}
	p.element("h2", text)
}

func (p *Page) closeSection() {
	if p.body.Len() > 0 {
		fmt.Fprintf(&p.sections, "<section%s>\n%s</section>\n", class("wide", p.wide), p.body.String())
	}
	p.body.Reset()
	p.wide = false
}

func class(name string, applies bool) string {
	if !applies {
		return ""
	}
	return ` class="` + name + `"`
}

// Subheading starts a part of a section.
func (p *Page) Subheading(text string) { p.element("h3", text) }

// Paragraph adds running text.
func (p *Page) Paragraph(text string) { p.element("p", text) }

// Code adds text whose spacing matters, such as a command.
func (p *Page) Code(text string) { p.element("pre", text) }

// List adds a list of points.
func (p *Page) List(items ...string) {
	if len(items) > foldRows/2 {
		defer p.Fold(fmt.Sprintf("%d lines", len(items)))()
	}
	p.body.WriteString("<ul>\n")
	for _, item := range items {
		p.element("li", item)
	}
	p.body.WriteString("</ul>\n")
}

// Fact is a labelled value.
type Fact struct{ Label, Value string }

// Facts adds labelled values, leaving out the empty ones.
func (p *Page) Facts(facts ...Fact) {
	p.body.WriteString("<dl>\n")
	for _, f := range facts {
		if f.Value != "" {
			p.element("dt", terminal.Capitalised(f.Label))
			p.element("dd", f.Value)
		}
	}
	p.body.WriteString("</dl>\n")
}

// Fold hides what is added before end is called, until the reader asks for it.
func (p *Page) Fold(summary string) (end func()) {
	p.body.WriteString("<details>")
	p.element("summary", summary)
	p.folds++
	return func() {
		p.body.WriteString("</details>\n")
		p.folds--
	}
}

// Figure is a picture that can stand alone.
type Figure interface {
	// SVG returns a complete SVG document.
	SVG() string
	draw(width float64) string // only this package's figures are known to escape their text
}

// Figures adds pictures side by side, each with a link that saves it as SVG.
func (p *Page) Figures(figures ...Figure) {
	p.body.WriteString("<div class=\"figures\">\n")
	p.wide = p.wide || len(figures) > 1
	for _, f := range figures {
		p.figures++
		svg := f.SVG()
		fmt.Fprintf(&p.body, "<figure>%s%s<figcaption><a download=\"figure-%d.svg\" "+
			"href=\"data:image/svg+xml;base64,%s\">Save as SVG</a></figcaption></figure>\n",
			svg, f.draw(phoneWidth), p.figures, base64.StdEncoding.EncodeToString([]byte(svg)))
	}
	p.body.WriteString("</div>\n")
}

func (p *Page) element(tag, text string) {
	fmt.Fprintf(&p.body, "<%s>%s</%s>\n", tag, escape(text), tag)
}

const frame = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%[1]s</title>
<style>
%[2]s</style>
</head>
<body>
<h1>%[1]s</h1>
<main>
%[3]s</main>
<footer>%[4]s</footer>
</body>
</html>
`

// Write writes the page.
func (p *Page) Write(w io.Writer) error {
	p.closeSection()
	footer := "Written by exactcut."
	if p.command != "" {
		footer = "Written by exactcut " + escape(p.version) + ", run as:<pre>" + escape(p.command) + "</pre>"
	}
	_, err := fmt.Fprintf(w, frame, escape(p.title), styleSheet, p.sections.String(), footer)
	return err
}

// escape makes text safe in HTML and in XML, which allows no control characters.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' || r == 0xFFFE || r == 0xFFFF {
			return '\uFFFD'
		}
		return r
	}, text))
}
