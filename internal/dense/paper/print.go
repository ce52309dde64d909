package paper

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/exactcut/exactcut/cuts"
)

// column shows, for any set of problems, their sum in one respect.
type column struct {
	head string
	cell func([]Problem) string
}

// Print writes the tables for people.
func (c *Comparison) Print(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "Perry (1974) beside exact arithmetic\n\n%s\n", Caveat)
	fmt.Fprintln(out, "\nCapitals are the codes of 1974, on a CDC 6400. Lower case is this program, today.")
	fmt.Fprintln(out, "Its rule best is not in the paper.")
	for k, title := range []string{"Table 1. Fixed-charge problems: pivots", `Table 2. "IBM" problems: pivots`} {
		problems := slices.DeleteFunc(slices.Clone(c.Problems), func(p Problem) bool { return p.Table != k+1 })
		printTable(out, title, problems, slices.Concat([]column{optimumColumn}, publishedColumns(pivots), ruleColumns(pivots)))
	}
	fmt.Fprintln(out, "\nPivots on all the problems:")
	for _, col := range slices.Concat(publishedColumns(pivots), ruleColumns(pivots)) {
		fmt.Fprintf(out, "  %s %s", col.head, col.cell(c.Problems))
	}
	fmt.Fprintln(out)
	printTable(out, "Cuts, and in brackets those that the termination guard chose", c.Problems, ruleColumns(cutCounts))
	printTable(out, "Seconds", c.Problems, slices.Concat(publishedColumns(seconds(3)), ruleColumns(seconds(4))))
	printTable(out, "The four families under rule v2: pivots / cuts", c.Problems, familyColumns())
	fmt.Fprintf(out, "\n> given up after %d pivots.\n* the family did not finish: the guard began again with Gomory's cut.\n", PivotLimit)
	c.printTwins(out)
	return out.Flush()
}

func (c *Comparison) printTwins(out io.Writer) {
	fmt.Fprintf(out, "\nThe floating-point twin, with the mantissa of a CDC 6400, ε1 = %g and ε2 = %g\n\n", twinTolerances.Eps1, twinTolerances.Eps2)
	fmt.Fprintln(out, "The paper does not say whether a cut's slack is continuous (sound) or an integer (literal),")
	fmt.Fprintln(out, "and has no termination guard. Each column is one way to read it.")
	for _, rule := range paperRules {
		printTable(out, "Rule "+rule.String()+": pivots", c.Problems, twinColumns(rule))
	}
	fmt.Fprintln(out)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "reading\truns\tright\twithin 25% of 1974\tequal to 1974\t")
	for _, m := range c.Matches {
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\t\n", m.Reading, m.Runs, m.Right, m.Near, m.Equal)
	}
	_ = table.Flush() // out keeps the error
}

func printTable(out io.Writer, title string, problems []Problem, columns []column) {
	if len(problems) == 0 {
		return
	}
	fmt.Fprintf(out, "\n%s\n\n", title)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	line := func(name string, cell func(column) string) {
		fmt.Fprintf(table, "%s\t", name)
		for _, col := range columns {
			fmt.Fprintf(table, "%s\t", cell(col))
		}
		fmt.Fprintln(table)
	}
	line("problem", func(col column) string { return col.head })
	for k, p := range problems {
		line(p.Name, func(col column) string { return col.cell(problems[k : k+1]) })
	}
	line("total", func(col column) string { return col.cell(problems) })
	_ = table.Flush() // out keeps the error
}

var optimumColumn = column{"optimum", func(problems []Problem) string {
	if len(problems) > 1 {
		return ""
	}
	return problems[0].Optimum.String()
}}

func summed(head string, pick func(Problem) Run, show func(Run) string) column {
	return column{head, func(problems []Problem) string {
		var sum Run
		for _, p := range problems {
			r := pick(p)
			sum.Pivots, sum.Cuts, sum.Guarded, sum.Seconds = sum.Pivots+r.Pivots, sum.Cuts+r.Cuts, sum.Guarded+r.Guarded, sum.Seconds+r.Seconds
			sum.Unfinished, sum.Retreated = sum.Unfinished || r.Unfinished, sum.Retreated || r.Retreated
		}
		return show(sum)
	}}
}

func publishedColumns(show func(Run) string) (columns []column) {
	for _, code := range Codes {
		columns = append(columns, summed(code, func(p Problem) Run { return Run{Entry: p.Published[code]} }, show))
	}
	return columns
}

func ruleColumns(show func(Run) string) []column {
	return columnsOf(rules, func(p Problem) map[string]Run { return p.Rules }, show)
}

func familyColumns() []column {
	show := func(r Run) string { return fmt.Sprintf("%s / %d", pivots(r), r.Cuts) }
	return columnsOf(families, func(p Problem) map[string]Run { return p.Families }, show)
}

func columnsOf[T interface {
	cuts.Rule | cuts.Family
	fmt.Stringer
}](variants []T, runs func(Problem) map[string]Run, show func(Run) string) (columns []column) {
	for _, v := range variants {
		columns = append(columns, summed(v.String(), func(p Problem) Run { return runs(p)[v.String()] }, show))
	}
	return columns
}

func pivots(r Run) string {
	text := strconv.FormatInt(r.Pivots, 10)
	if r.Unfinished {
		text = ">" + text
	}
	if r.Retreated {
		text += "*"
	}
	return text
}

func cutCounts(r Run) string { return fmt.Sprintf("%d (%d)", r.Cuts, r.Guarded) }

func seconds(decimals int) func(Run) string {
	return func(r Run) string {
		if r.Unfinished {
			return "-"
		}
		return strconv.FormatFloat(r.Seconds, 'f', decimals, 64)
	}
}
