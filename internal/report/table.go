package report

import (
	"fmt"
	"unicode/utf8"

	"github.com/exactcut/exactcut/internal/report/terminal"
)

// foldRows is the longest table that is shown without a click.
const foldRows = 40

// Widths in characters: of a phone, of half a wide screen, of the space between
// columns, and of the longest word that is never broken.
const (
	phoneChars   = 42
	halfChars    = 60
	gutterChars  = 2
	longestWhole = 22
)

// Table adds a table. A long one starts folded. If its words cannot stand side by
// side on a phone, each row there becomes a card that names its cells.
func (p *Page) Table(header []string, rows [][]string) {
	if len(rows) > foldRows {
		defer p.Fold(fmt.Sprintf("%d rows", len(rows)))()
	}
	all := append([][]string{header}, rows...)
	cards := tableWidth(all, func(cell string) int { return min(terminal.LongestWord(cell), longestWhole) }) > phoneChars
	p.wide = p.wide || tableWidth(all, utf8.RuneCountInString) > halfChars
	fmt.Fprintf(&p.body, "<table%s>\n<tr>", class("cards", cards))
	for _, name := range header {
		p.element("th", name)
	}
	for _, row := range rows {
		p.body.WriteString("</tr>\n<tr>")
		for k, cell := range row {
			attributes := class("long", terminal.LongestWord(cell) > longestWhole)
			if cards && k < len(header) {
				attributes += ` data-name="` + escape(header[k]) + `"`
			}
			fmt.Fprintf(&p.body, "<td%s>%s</td>\n", attributes, escape(cell))
		}
	}
	p.body.WriteString("</tr>\n</table>\n")
}

func tableWidth(rows [][]string, cellWidth func(string) int) (total int) {
	for k := range rows[0] {
		widest := 0
		for _, row := range rows {
			if k < len(row) {
				widest = max(widest, cellWidth(row[k]))
			}
		}
		total += widest + gutterChars
	}
	return total
}
