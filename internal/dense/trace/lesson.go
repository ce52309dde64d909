package trace

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/rational"
	"github.com/exactcut/exactcut/tableau"
)

// Lesson prints every tableau of a run, and how each cut came about.
type Lesson struct {
	out *bufio.Writer
	translator
	restarted bool
}

// NewLesson returns a lesson that writes to w.
func NewLesson(w io.Writer) *Lesson { return &Lesson{out: bufio.NewWriter(w)} }

// Err returns the first write error.
func (l *Lesson) Err() error { return l.out.Flush() }

// Observe takes in a step.
func (l *Lesson) Observe(s *cuts.Step) {
	l.follow(s)
	t := s.Tableau
	switch s.Event {
	case cuts.Started:
		l.introduce(t)
	case cuts.Pivoted:
		l.printf("Pivot %d: %s leaves the basis and %s enters.\n", s.Pivots, t.Name(t.Nonbasic(s.Col)), t.Name(t.Basic(s.Row)))
		l.tableau(t)
	case cuts.Solved:
		l.printf("The relaxation is solved at %s", pointText(t))
		if s.Bounding {
			l.printf(", with objective %s", numtext.Pair(s.Bound().Value))
		}
		l.printf(".\n\n")
	case cuts.Dropping:
		l.printf("Drop %s: its slack is basic and positive.\n\n", t.Name(t.Basic(s.Row)))
	case cuts.Added:
		l.candidates(s)
		l.cut(s)
		l.tableau(t)
	case cuts.Ended:
		l.conclude(s)
	}
	_ = l.out.Flush() // the writer keeps its error for Err
}

func (l *Lesson) printf(format string, args ...any) { fmt.Fprintf(l.out, format, args...) }

func (l *Lesson) introduce(t *tableau.Tableau) {
	form := t.Form()
	if l.restarted {
		l.printf("A new tableau begins. ")
	}
	l.printf("Standard form: maximise z, where\n")
	table := tabwriter.NewWriter(l.out, 0, 0, 2, ' ', 0)
	for _, v := range form.Vars {
		var sum standard.Sum
		sum.Add(v.Value.Constant, "")
		sum.AddTerms(form.Model, v.Value.Terms)
		definition, kind := v.Name+" = "+sum.String(), "continuous"
		if sum.String() == v.Name {
			definition = v.Name
		}
		if v.Integer {
			kind = "integer"
		}
		domain := [...]string{standard.NonNegative: ">= 0", standard.Fixed: "fixed at 0", standard.Free: "free"}[v.Domain]
		fmt.Fprintf(table, "  %s\t%s, %s\n", definition, kind, domain)
	}
	_ = table.Flush()
	if !l.restarted {
		l.printf("\nA row reads: its variable = value - sum of entry * column's variable.\n")
		l.printf("The columns' variables are nonbasic, at 0. The entries of z are the reduced costs d.\n")
	}
	l.restarted = true
	l.tableau(t)
}

// grid prints rows of cells under the names of the tableau's columns.
func (l *Lesson) grid(t *tableau.Tableau, heads string, rows [][]string) {
	l.printf("\n")
	table := tabwriter.NewWriter(l.out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(table, "\t%s\t", heads)
	_, cols := t.Size()
	for j := 1; j < cols; j++ {
		fmt.Fprintf(table, "%s\t", t.Name(t.Nonbasic(j)))
	}
	for _, row := range rows {
		fmt.Fprintf(table, "\n%s\t", strings.Join(row, "\t"))
	}
	fmt.Fprintln(table)
	_ = table.Flush()
	l.printf("\n")
}

func (l *Lesson) tableau(t *tableau.Tableau) {
	height, width := t.Size()
	rows := make([][]string, height)
	for i := range rows {
		rows[i] = []string{t.Name(t.Basic(i))}
		for j := range width {
			rows[i] = append(rows[i], t.At(i, j).String())
		}
	}
	l.grid(t, "value", rows)
}

func (l *Lesson) candidates(s *cuts.Step) {
	t, numbers := s.Tableau, s.Tableau.Numbers()
	last, width := t.Size()
	l.printf("Candidate rows, with the depth 1/g of their %s cut along each column:\n", s.Family)
	var rows [][]string
	for _, i := range s.Candidates {
		numbers.AppendCut(i, s.Recipe.Integer, &s.Recipe.Formula)
		row := []string{t.Name(t.Basic(i)), t.At(i, 0).Frac().String()}
		for j := 1; j < width; j++ {
			depth := "inf"
			if !numbers.IsZero(last, j) {
				depth = numbers.At(last, 0).Quo(numbers.At(last, j)).String()
			}
			row = append(row, depth)
		}
		numbers.Remove(last)
		rows = append(rows, row)
	}
	l.grid(t, "f0", rows)
}

func why(s *cuts.Step) string {
	t := s.Tableau
	switch s.Reason {
	case cuts.Deepest:
		cost := t.At(0, s.Col).Mul(t.At(s.Row, 0)).Quo(t.At(s.Row, s.Col))
		return fmt.Sprintf("of all columns, %s has the least d * greatest finite depth (%s), and this row gives that depth",
			t.Name(t.Nonbasic(s.Col)), cost)
	case cuts.Sparsest:
		return "its cut has the most infinite depths, more than that of the row of rule v1"
	case cuts.Farthest:
		return "its f0 is the farthest from 1/2"
	case cuts.Searched:
		return "of the integer sums of rows that were tried, its cut scores highest"
	case cuts.Guarded:
		return "floor(z) has stopped moving, so the termination guard takes the first candidate"
	default:
		return "it is the first candidate"
	}
}

func (l *Lesson) cut(s *cuts.Step) {
	t := s.Tableau
	var source, convex, slack standard.Sum
	for j, a := range sourceRow(s) {
		if j == 0 {
			source.Add(a, "")
			slack.Add(t.At(s.Row, 0), "")
			continue
		}
		name := t.Name(t.Nonbasic(j))
		source.Add(a.Neg(), name)
		convex.Add(t.At(s.Row, j).Quo(t.At(s.Row, 0)), name)
		slack.Add(t.At(s.Row, j).Neg(), name)
	}
	v, kind := t.Basic(s.Row), "continuous"
	if v.Integer {
		kind = "integer"
	}
	l.printf("Cut %d comes from %s: %s.\n", s.Cuts, s.Source(), why(s))
	l.printf("  source row:             %s = %s\n", s.Source(), source.String())
	l.printf("  in nonbasic variables:  %s >= 1\n", convex.String())
	l.printf("  in your variables:      %s\n", standard.Text(t.Form().Model, l.slacks[v].Inequality()))
	l.printf("  its slack:              %s = %s  (%s)\n", t.Name(v), slack.String(), kind)
}

func (l *Lesson) conclude(s *cuts.Step) {
	t := s.Tableau
	switch s.Status {
	case cuts.Optimal:
		l.printf("No integer variable is fractional, so no cut is needed.\n\n")
	case cuts.Infeasible:
		row := t.InfeasibleRow()
		l.printf("%s is %s, and no column can bring it to 0: no point is left.\n\n", t.Name(t.Basic(row)), t.At(row, 0))
	case cuts.Unbounded:
		ray, improves := t.Ray()
		l.printf("Nothing blocks the direction %s. ", valuesText(t, ray))
		if improves {
			l.printf("It improves z for ever, so it remains to find any feasible point.\n\n")
		} else {
			l.printf("It leaves z as it is, so the sides that it moves away from can wait until the end, and one column goes.\n\n")
		}
	case cuts.Limit:
		l.printf("The work on this tableau stops here: a limit has come, or the guard begins again from its bound.\n\n")
	}
}

func pointText(t *tableau.Tableau) string { return valuesText(t, vertex(t)) }

func valuesText(t *tableau.Tableau, values []rational.Rat) string {
	parts := make([]string, len(values))
	for j, value := range values {
		parts[j] = t.Form().Model.VarName(j) + " = " + value.String()
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
