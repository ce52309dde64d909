package auditreport

import (
	"fmt"
	"io"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/terminal"
)

// textRows keeps each table to a glance. JSON and the page have the rest.
const textRows = 10

// PrintFindings prints what is known before the search.
func (c *Case) PrintFindings(w io.Writer, r *audit.Result) {
	printFacts(w, c.findings(r))
	printBetween(w, violationTable(r, textRows))
}

// PrintOutcome prints the rest, ending with the verdict.
func (c *Case) PrintOutcome(w io.Writer, r *audit.Result) {
	printFacts(w, c.outcome(r))
	if r.Conflict != nil {
		terminal.List(w, c.conflictLines(r.Conflict, 2*textRows))
	}
	if title, p := evidence(r); p != nil {
		printBetween(w, c.pointTable(title, p, textRows))
	}
	for _, cause := range r.Causes {
		terminal.Fact(w, "cause", cause)
	}
	for _, note := range r.Notes {
		terminal.Fact(w, "note", note)
	}
	terminal.Fact(w, "verdict", string(r.Verdict)+". "+r.Summary)
}

func printFacts(w io.Writer, facts []report.Fact) {
	for _, f := range facts {
		terminal.Fact(w, f.Label, f.Value)
	}
}

// printBetween sets a table off from the facts around it.
func printBetween(w io.Writer, t table) {
	if len(t.rows) > 0 {
		fmt.Fprintln(w)
		printTable(w, t)
		fmt.Fprintln(w)
	}
}

func printTable(w io.Writer, t table) {
	if len(t.rows) == 0 {
		return
	}
	terminal.Table(w, append([][]string{t.header}, t.rows...))
	if t.more > 0 {
		fmt.Fprintf(w, "... and %d more\n", t.more)
	}
}
