package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/explainreport"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/internal/report/terminal"
	"github.com/exactcut/exactcut/rational"
)

// screenLines is about what a terminal shows at once. Longer lists drop their
// zeros, and are followed by the status again.
const screenLines = 30

// answerText prints an answer for people.
type answerText struct {
	*bufio.Writer
	full      bool
	lines     int
	shortened bool
}

// valueColumn is a list of numbers under a heading. A nil list is left out.
type valueColumn struct {
	heading string
	values  []*big.Rat
}

func (a answer) writeText(w io.Writer, summary, full bool) error {
	t := answerText{Writer: bufio.NewWriter(w), full: full}
	if printFacts(t, a.headline()); !summary {
		t.values(a)
	}
	if t.lines > screenLines {
		t.WriteString("\n")
		printFacts(t, a.headline())
	}
	return t.Flush()
}

// writeExplained prints why a model has no optimum, and the command that says more.
func (a answer) writeExplained(w io.Writer, e *explain.Explanation, command string, full bool) error {
	t := answerText{Writer: bufio.NewWriter(w), full: full}
	printFacts(t, a.headline())
	most := screenLines
	if full {
		most = math.MaxInt
	}
	if e.Whole() {
		explainreport.Print(t, e, most, "--full prints them all")
	}
	if full {
		t.values(a)
	}
	switch {
	case a.Status == exactcut.Unbounded:
		return t.Flush()
	case e.Whole():
		terminal.Paragraph(t, "For the least change that makes the model feasible, or the conflict as a file:")
	default:
		terminal.Paragraph(t, "For the rows and bounds that conflict, and the least change that makes the model feasible:")
	}
	fmt.Fprintf(t, "  %s --out conflict.lp\n", terminal.Printable(command))
	return t.Flush()
}

func printFacts(w io.Writer, facts []report.Fact) {
	for _, f := range facts {
		terminal.Fact(w, f.Label, f.Value)
	}
}

// outcome returns the status and what is known of the objective.
func (a answer) outcome() (facts []report.Fact) {
	add := func(label, text string) { facts = append(facts, report.Fact{Label: label, Value: text}) }
	status := string(a.Status)
	if a.Reason != "" {
		status += " (" + a.Reason + ")"
	}
	add("Status", status)
	if objective := a.objective(); objective != nil {
		add("Objective", numtext.Pair(rational.FromBig(objective)))
	} else if a.Status == exactcut.Limit {
		add("Objective", "no feasible point was found")
	}
	if a.Bound != nil && a.Status != exactcut.Optimal {
		add("Bound", numtext.Pair(rational.FromBig(a.Bound)))
		if gap := spell.Gap(a.Objective, a.Bound); gap != nil {
			add("Gap", spell.Percent(gap))
		}
	}
	return facts
}

// headline is the outcome with the work that it took.
func (a answer) headline() []report.Fact {
	facts := a.outcome()
	if a.GuardRestarted {
		facts = append(facts, report.Fact{Label: "Guard", Value: "gave up the chosen cut and rule, and began again from the bound"})
	}
	cuts := numtext.Count(a.Cuts, "cut")
	if a.GuardedCuts > 0 {
		cuts += fmt.Sprintf(" (%d chosen by the guard)", a.GuardedCuts)
	}
	return append(facts, report.Fact{Label: "Work", Value: fmt.Sprintf("%s, %s, %s, %.3f s",
		numtext.Count(a.Pivots, "pivot"), cuts, numtext.Count(a.Nodes, "node"), a.Elapsed.Seconds())})
}

func (t *answerText) values(a answer) {
	m := a.model
	rows := make([]int, len(m.Rows))
	for i := range rows {
		rows[i] = i
	}
	if a.Ray != nil {
		terminal.Paragraph(t, "From this point the objective improves for ever along the ray.")
	}
	t.table("Variable", spell.Variables(m), m.VarName,
		valueColumn{"Value", a.Values}, valueColumn{"Reduced cost", a.ReducedCosts}, valueColumn{"Ray", a.Ray})
	if len(a.Conflict) > 0 {
		terminal.Paragraph(t, "With these multipliers (the Farkas ray, positive on lower sides) the rows sum to one "+
			"that no point within the bounds satisfies.")
	}
	t.table("Row", rows, m.RowName, valueColumn{"Slack", a.Slacks}, valueColumn{"Dual", a.Duals}, valueColumn{"Multiplier", a.Farkas})
	if t.shortened {
		terminal.Paragraph(t, "Long fractions are shown as decimals; --full, --json and --solution give them whole.")
	}
}

func (t *answerText) table(heading string, order []int, name func(int) string, columns ...valueColumn) {
	columns = slices.DeleteFunc(columns, func(c valueColumn) bool { return len(c.values) == 0 })
	if len(columns) == 0 {
		return
	}
	lines := [][]string{{heading}}
	for _, c := range columns {
		lines[0] = append(lines[0], c.heading)
	}
	for _, k := range order {
		isNonzero := func(c valueColumn) bool { return c.values[k].Sign() != 0 }
		if !t.full && len(order) > screenLines && !slices.ContainsFunc(columns, isNonzero) {
			continue
		}
		line := []string{name(k)}
		for _, c := range columns {
			line = append(line, t.number(c.values[k]))
		}
		lines = append(lines, line)
	}
	t.WriteString("\n")
	t.lines += len(lines)
	terminal.Table(t, lines)
	if zeros := len(order) + 1 - len(lines); zeros > 0 {
		fmt.Fprintf(t, "(%d more, all zero)\n", zeros)
	}
}

func (t *answerText) number(value *big.Rat) string {
	x := rational.FromBig(value)
	if t.full {
		return numtext.Pair(x)
	}
	t.shortened = t.shortened || numtext.Digits(x) > numtext.LongestBrief
	return numtext.Brief(x)
}
