// Package terminal lays text out for people, in the one style of all commands:
// labelled facts, paragraphs and tables, within [Width] columns. No word or number
// is ever split or cut, and no name from a file can steer the terminal.
package terminal

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Width is the most columns that a line takes, unless its words are too long for that.
const Width = 100

const (
	labelWidth = len("Certificate")
	gutter     = 2
	giant      = Width / 2 // a longer word in a table pushes its own line, and not every line
)

// Fact prints a label, capitalised, and its text. The texts of all facts align.
func Fact(w io.Writer, label, text string) {
	indent := max(labelWidth, width(label))
	printRow(w, []string{Capitalised(label), text}, []int{indent, Width - gutter - indent})
}

// Capitalised leaves a first letter beyond ASCII, such as ε, as it is.
func Capitalised(label string) string {
	if label == "" || label[0] >= utf8.RuneSelf {
		return label
	}
	return strings.ToUpper(label[:1]) + label[1:]
}

// Verbatim is [Fact] for a text that must stay on one line, such as a command.
func Verbatim(w io.Writer, label, text string) {
	fmt.Fprintf(w, "%-*s%s\n", labelWidth+gutter, label, Printable(text))
}

// Paragraph prints running text after an empty line.
func Paragraph(w io.Writer, text string) {
	fmt.Fprintln(w)
	printRow(w, []string{text}, []int{Width})
}

// List prints each item indented, on lines of its own.
func List(w io.Writer, items []string) {
	const indent, hanging = "  ", "      "
	for _, item := range items {
		fmt.Fprintln(w, indent+strings.Join(wrap(Printable(item), Width-len(hanging)), "\n"+hanging))
	}
}

// Table prints rows of equal length in columns. Cells wrap where the table would be too wide.
func Table(w io.Writer, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	widths := fit(rows)
	for _, row := range rows {
		printRow(w, row, widths)
	}
}

// fit narrows the widest columns until the table fits, but not below their words.
func fit(rows [][]string) []int {
	widths, words := make([]int, len(rows[0])), make([]int, len(rows[0]))
	for _, row := range rows {
		for k, cell := range row {
			if longest := LongestWord(cell); longest <= giant {
				widths[k], words[k] = max(widths[k], min(width(cell), Width)), max(words[k], longest)
			}
		}
	}
	excess := gutter*(len(widths)-1) - Width
	for _, width := range widths {
		excess += width
	}
	for ; excess > 0; excess-- {
		widest := -1
		for k := range widths {
			if widths[k] > words[k] && (widest < 0 || widths[k] > widths[widest]) {
				widest = k
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	widths[len(widths)-1] -= min(excess, 0)
	return widths
}

func printRow(w io.Writer, cells []string, widths []int) {
	wrapped, height := make([][]string, len(cells)), 0
	for k, cell := range cells {
		if wrapped[k] = []string{Printable(cell)}; LongestWord(cell) <= max(giant, widths[k]) {
			wrapped[k] = wrap(wrapped[k][0], widths[k])
		}
		height = max(height, len(wrapped[k]))
	}
	for i := range height {
		var line []byte
		for k, lines := range wrapped {
			text := ""
			if i < len(lines) {
				text = lines[i]
			}
			line = fmt.Appendf(line, "%-*s%*s", widths[k], text, gutter, "")
		}
		fmt.Fprintln(w, strings.TrimRight(string(line), " "))
	}
}

// wrap breaks text at spaces. A word that fits on no line stays where it is.
func wrap(text string, most int) []string {
	if width(text) <= most {
		return []string{text}
	}
	var lines []string
	start, end, used := 0, 0, -1
	for word := range strings.SplitSeq(text, " ") {
		size := width(word)
		if used > 0 && used+1+size > most && size <= most {
			lines, start, used = append(lines, text[start:end-1]), end, -1
		}
		end, used = end+len(word)+1, used+1+size
	}
	return append(lines, text[start:])
}

// LongestWord is the least width to which text can be wrapped.
func LongestWord(text string) (longest int) {
	for word := range strings.SplitSeq(text, " ") {
		longest = max(longest, width(word))
	}
	return longest
}

func width(text string) int { return utf8.RuneCountInString(text) }

// Printable spells control characters out, as in "\x1b".
func Printable(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return text
	}
	var safe strings.Builder
	for _, c := range text {
		if unicode.IsControl(c) {
			fmt.Fprintf(&safe, `\x%02x`, c)
		} else {
			safe.WriteRune(c)
		}
	}
	return safe.String()
}
