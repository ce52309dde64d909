package explainreport

import (
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report/spell"
)

func (w writer) uniqueness() {
	w.Heading("Other optima")
	switch {
	case w.Unique == nil:
		w.Paragraph("A limit came before it was known whether the optimum is unique.")
	case *w.Unique:
		w.Paragraph("The optimum is unique: every other feasible point is worse.")
	default:
		differing := slices.DeleteFunc(spell.Variables(w.Model), func(j int) bool { return w.Point[j].Equal(w.Alternative[j]) })
		w.Paragraph("The optimum is not unique. Another point, just as good, differs in " + numtext.Count(len(differing), "variable") + ".")
		w.table([]string{"Variable", "This optimum", "Another"}, len(differing), func(k int) []string {
			j := differing[k]
			return []string{w.Model.VarName(j), numtext.Brief(w.Point[j]), numtext.Brief(w.Alternative[j])}
		})
	}
}

func (w writer) binding() {
	m := w.Model
	if len(m.Rows) == 0 || w.Binding == nil {
		return
	}
	inequalities := slices.DeleteFunc(slices.Clone(w.Binding), func(i int) bool { return m.Rows[i].IsEquality() })
	text := fmt.Sprintf("Rows that bind at this optimum: %d of %d.", len(w.Binding), len(m.Rows))
	if equalities := len(w.Binding) - len(inequalities); equalities > 0 {
		text += fmt.Sprintf(" Equalities, which always do, are not listed (%d).", equalities)
	}
	w.Heading("Binding rows")
	w.Paragraph(text)
	w.list(len(inequalities), func(k int) string { return spell.Row(m, inequalities[k]) })
}

func (w writer) ranges() {
	r, m := w.Ranges, w.Model
	if r == nil {
		return
	}
	cells := func(name, beside string, r explain.Range) []string {
		return []string{name, beside, short(r.Now.Value), end(r.Low, "-inf"), end(r.High, "inf")}
	}
	w.Heading("Ranges of costs")
	if missing := r.Missing(); missing > 0 {
		w.Paragraph(fmt.Sprintf("A limit came before %d of the %d ranges were found.", missing, len(r.Costs)+len(r.Sides)))
	}
	vars := slices.DeleteFunc(spell.Variables(m), func(j int) bool { return !r.Costs[j].Known })
	if len(vars) > 0 {
		w.Paragraph("The point stays optimal while any one cost stays within its range.")
	}
	w.table([]string{"Variable", "Value", "Cost", "Lowest", "Highest"}, len(vars), func(k int) []string {
		return cells(m.VarName(vars[k]), short(w.Point[vars[k]]), r.Costs[vars[k]])
	})
	var rows []int
	for i, side := range r.Sides {
		if side.Known && side.Now.Finite {
			rows = append(rows, i)
		}
	}
	if len(rows) > 0 {
		w.Heading("Ranges of sides")
		w.Paragraph("The optimum changes by the dual for each unit of a side, while that one side stays within its range.")
	}
	w.table([]string{"Row", "Dual", "Side", "Lowest", "Highest"}, len(rows), func(k int) []string {
		return cells(m.RowName(rows[k]), short(r.Duals[rows[k]]), r.Sides[rows[k]])
	})
}
