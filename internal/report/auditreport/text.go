package auditreport

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/report"
)

// textRows keeps each table to a glance. JSON and the page have the rest.
const textRows = 10

// PrintFindings prints what is known before the search.
func (c *Case) PrintFindings(w io.Writer, r *audit.Result) {
	printFacts(w, c.findings(r))
	printTable(w, violationTable(r, textRows))
}

// PrintOutcome prints the rest, ending with the verdict.
func (c *Case) PrintOutcome(w io.Writer, r *audit.Result) {
	printFacts(w, c.outcome(r))
	if r.Conflict != nil {
		for _, line := range c.conflictLines(r.Conflict, 2*textRows) {
			fmt.Fprintln(w, " ", printable(line))
		}
	}
	if title, p := evidence(r); p != nil {
		printTable(w, c.pointTable(title, p, textRows))
	}
	for _, cause := range r.Causes {
		printFact(w, "cause", cause)
	}
	for _, note := range r.Notes {
		printFact(w, "note", note)
	}
	printFact(w, "verdict", string(r.Verdict)+". "+r.Summary)
}

func printFacts(w io.Writer, facts []report.Fact) {
	for _, f := range facts {
		printFact(w, f.Label, f.Value)
	}
}

func printFact(w io.Writer, label, text string) { fmt.Fprintf(w, "%-11s %s\n", label, printable(text)) }

func printTable(w io.Writer, t table) {
	if len(t.rows) == 0 {
		return
	}
	const gutter = 2
	aligned := tabwriter.NewWriter(w, 0, 0, gutter, ' ', 0)
	for _, row := range append([][]string{t.header}, t.rows...) {
		for _, cell := range row {
			fmt.Fprint(aligned, "\t", printable(cell))
		}
		fmt.Fprintln(aligned)
	}
	_ = aligned.Flush() // the program watches its output for errors
	if t.more > 0 {
		fmt.Fprintf(w, "  ... and %d more\n", t.more)
	}
}

// printable keeps a name from a file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}
