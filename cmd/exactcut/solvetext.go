package main

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/rational"
)

// screenLines is about what a terminal shows at once. Longer lists drop their
// zeros, and are followed by the status again.
const screenLines = 30

// answerText prints an answer for people.
type answerText struct {
	*bufio.Writer
	full      bool
	printer   numtext.Printer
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
	t.columns(a.headline())
	if summary {
		return t.Flush()
	}
	if a.Ray != nil {
		t.WriteString("\nFrom this point the objective improves for ever along the ray.\n")
	}
	t.table("Variable", a.model.VarName,
		valueColumn{"Value", a.Values}, valueColumn{"Reduced cost", a.ReducedCosts}, valueColumn{"Ray", a.Ray})
	t.table("Row", a.model.RowName, valueColumn{"Slack", a.Slacks}, valueColumn{"Dual", a.Duals})
	t.conflict(a)
	if t.shortened {
		t.WriteString("\nLong fractions are shown as decimals; --full, --json and --solution give them whole.\n")
	}
	if t.lines > screenLines {
		t.WriteString("\n")
		t.columns(a.headline())
	}
	return t.Flush()
}

// headline returns the labelled facts that sum an answer up.
func (a answer) headline() [][]string {
	status := string(a.Status)
	if a.Reason != "" {
		status += " (" + a.Reason + ")"
	}
	facts := [][]string{{"Status", status}}
	if objective := a.objective(); objective != nil {
		facts = append(facts, []string{"Objective", numtext.Pair(rational.FromBig(objective))})
	} else if a.Status == exactcut.Limit {
		facts = append(facts, []string{"Objective", "no feasible point was found"})
	}
	if a.Bound != nil && a.Status != exactcut.Optimal {
		facts = append(facts, []string{"Bound", numtext.Pair(rational.FromBig(a.Bound))})
		if gap := relativeGap(a.Objective, a.Bound); gap != nil {
			facts = append(facts, []string{"Gap", percent(gap)})
		}
	}
	if a.GuardRestarted {
		facts = append(facts, []string{"Guard", "gave up the chosen cut and rule, and began again from the bound"})
	}
	cuts := numtext.Count(a.Cuts, "cut")
	if a.GuardedCuts > 0 {
		cuts += fmt.Sprintf(" (%d chosen by the guard)", a.GuardedCuts)
	}
	return append(facts, []string{"Work", fmt.Sprintf("%s, %s, %s, %.3f s",
		numtext.Count(a.Pivots, "pivot"), cuts, numtext.Count(a.Nodes, "node"), a.Elapsed.Seconds())})
}

func (t *answerText) conflict(a answer) {
	if a.Farkas == nil {
		return
	}
	if len(a.Conflict) == 0 {
		t.WriteString("\nA lower bound or side of the model exceeds its upper one.\n")
		return
	}
	t.WriteString("\nThese rows conflict. With these multipliers (the Farkas ray, positive on lower\n" +
		"sides) they sum to a row that no point within the bounds satisfies.\n\n")
	lines := [][]string{{"Row", "Multiplier"}}
	for i, multiplier := range a.Farkas {
		if multiplier.Sign() != 0 {
			lines = append(lines, []string{printable(a.model.RowName(i)), t.number(multiplier)})
		}
	}
	t.columns(lines)
}

func (t *answerText) table(heading string, name func(int) string, columns ...valueColumn) {
	columns = slices.DeleteFunc(columns, func(c valueColumn) bool { return len(c.values) == 0 })
	if len(columns) == 0 {
		return
	}
	lines := [][]string{{heading}}
	for _, c := range columns {
		lines[0] = append(lines[0], c.heading)
	}
	count := len(columns[0].values)
	for k := range count {
		isNonzero := func(c valueColumn) bool { return c.values[k].Sign() != 0 }
		if !t.full && count > screenLines && !slices.ContainsFunc(columns, isNonzero) {
			continue
		}
		line := []string{printable(name(k))}
		for _, c := range columns {
			line = append(line, t.number(c.values[k]))
		}
		lines = append(lines, line)
	}
	t.WriteString("\n")
	t.columns(lines)
	if zeros := count + 1 - len(lines); zeros > 0 {
		fmt.Fprintf(t, "(%d more, all zero)\n", zeros)
	}
}

func (t *answerText) number(value *big.Rat) string {
	x := rational.FromBig(value)
	if t.full {
		return strings.TrimSpace(string(t.printer.Append(nil, x)) + " " + numtext.Decimal(x))
	}
	t.shortened = t.shortened || numtext.Digits(x) > numtext.LongestBrief
	return numtext.Brief(x)
}

func (t *answerText) columns(lines [][]string) {
	t.lines += len(lines)
	writeColumns(t.Writer, lines)
}

// writeColumns aligns cells, but lets no one giant cell widen every line.
func writeColumns(w io.Writer, lines [][]string) {
	const widest, gap = 70, 2
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for k, cell := range line {
			if width := utf8.RuneCountInString(cell); width <= widest {
				widths[k] = max(widths[k], width)
			}
		}
	}
	for _, line := range lines {
		last := len(line) - 1
		for k, cell := range line[:last] {
			fmt.Fprintf(w, "%-*s%*s", widths[k], cell, gap, "")
		}
		fmt.Fprintln(w, line[last])
	}
}

// printable quotes a name that could act on a terminal.
func printable(name string) string {
	if strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}
