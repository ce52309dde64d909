// Package explainreport words an explanation, the same for a terminal and for a page.
package explainreport

import (
	"fmt"
	"io"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/terminal"
)

// document is what a page and a terminal have in common.
type document interface {
	Heading(text string)
	Paragraph(text string)
	List(items ...string)
	Table(header []string, rows [][]string)
}

type screen struct{ io.Writer }

func (screen) Heading(string)          {} // the paragraph that follows says as much
func (s screen) Paragraph(text string) { terminal.Paragraph(s, text) }
func (s screen) List(items ...string)  { terminal.List(s, items) }

func (s screen) Table(header []string, rows [][]string) {
	fmt.Fprintln(s)
	terminal.Table(s, append([][]string{header}, rows...))
}

// writer words one explanation, with at most so many lines in each list.
type writer struct {
	document
	*explain.Explanation
	most int
	rest string // says where the other lines are
}

// Print prints e for a terminal. The hint says how to see the lines beyond most.
func Print(w io.Writer, e *explain.Explanation, most int, hint string) {
	writer{screen{w}, e, most, hint}.write()
}

// AddTo adds e to a page.
func AddTo(page *report.Page, e *explain.Explanation) {
	const most = 2000 // keeps the page quick to open
	writer{page, e, most, "exactcut explain --json gives them all"}.write()
	if !e.Whole() && e.Result.Status != exactcut.Limit {
		page.Paragraph("Given more time, exactcut explain says more.")
	}
}

func (w writer) write() {
	switch w.Result.Status {
	case exactcut.Infeasible:
		w.conflict()
		w.repair()
	case exactcut.Unbounded:
		w.ray()
	case exactcut.Optimal:
		w.uniqueness()
		w.binding()
		w.ranges()
	default:
	}
}

// abridged makes the first of count items, and returns what prints how many it left out.
func abridged[T any](w writer, count int, item func(k int) T) (items []T, footnote func()) {
	for k := range min(count, w.most) {
		items = append(items, item(k))
	}
	return items, func() {
		if count > w.most {
			w.List(fmt.Sprintf("... and %d more; %s", count-w.most, w.rest))
		}
	}
}

func (w writer) list(count int, item func(k int) string) {
	if items, footnote := abridged(w, count, item); count > 0 {
		w.List(items...)
		footnote()
	}
}

func (w writer) table(header []string, count int, row func(k int) []string) {
	if rows, footnote := abridged(w, count, row); count > 0 {
		w.Table(header, rows)
		footnote()
	}
}
