package explainreport

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func (w writer) conflict() {
	w.Heading("Conflict")
	if w.Conflict == nil {
		w.Paragraph("A limit came before a conflict was found.")
		return
	}
	m, bounds, integers := w.Conflict.Model, w.Conflict.Bounds(), w.Conflict.Integers()
	var parts []string
	if len(m.Rows) > 0 {
		parts = append(parts, numtext.Count(len(m.Rows), "row"))
	}
	if len(bounds) > 0 {
		parts = append(parts, numtext.Count(len(bounds), "bound"))
	}
	text := "A conflict of " + strings.Join(parts, " and ") + " leaves no point"
	if len(integers) > 0 {
		text += " in integers, though fractions would do"
	}
	if w.Conflict.Irreducible {
		text += ". Without any one of its members, the others can be satisfied."
	} else {
		text += ". A limit came before it was fully reduced, so some members may not be needed."
	}
	w.Paragraph(text)
	w.list(len(m.Rows), func(i int) string { return spell.Row(m, i) })
	w.series("bounds", bounds)
	w.series("integers", integers)
}

// series lists short items on one line.
func (w writer) series(label string, items []string) {
	if shown, footnote := abridged(w, len(items), func(k int) string { return items[k] }); shown != nil {
		w.List(label + ": " + strings.Join(shown, ", "))
		footnote()
	}
}

func (w writer) repair() {
	r := w.Repair
	if r == nil {
		return
	}
	w.Heading("To make it feasible")
	total := numtext.Brief(r.Total)
	if r.Least {
		w.Paragraph("The least change of sides that makes the whole model feasible totals " + total + ". One such change:")
	} else {
		w.Paragraph("This change of sides makes the whole model feasible. It totals " + total +
			", which may not be the least; a higher --node-limit searches further.")
	}
	w.table([]string{"Row", "Side", "From", "To"}, len(r.Changes), func(k int) []string {
		c := r.Changes[k]
		return []string{w.Model.RowName(c.Row), c.Side(w.Model), numtext.Brief(c.From), numtext.Brief(c.To)}
	})
}

func (w writer) ray() {
	const mostInWords = 4
	m := w.Model
	moving := slices.DeleteFunc(spell.Variables(m), func(j int) bool { return w.Ray[j].IsZero() })
	step := "moves " + numtext.Count(len(moving), "variable") + " along the ray below"
	if len(moving) <= mostInWords {
		var moves []string
		for _, j := range moving {
			moves = append(moves, move(m.VarName(j), w.Ray[j]))
		}
		step = strings.Join(moves, " and ")
	}
	w.Heading("Why it is unbounded")
	w.Paragraph(fmt.Sprintf("From a feasible point, a step that %s keeps to every row and bound, and %s. "+
		"It can be taken again and again along the ray, so a bound or a row is probably missing.", step, move("the objective", w.Rate())))
	w.table([]string{"Variable", "Starts at", "Each step", "Has no"}, len(moving), func(k int) []string {
		j, lacks := moving[k], "upper bound"
		if w.Ray[j].Sign() < 0 {
			lacks = "lower bound"
		}
		return []string{m.VarName(j), numtext.Brief(w.Point[j]), numtext.Brief(w.Ray[j]), lacks}
	})
}

func move(what string, by rational.Rat) string {
	verb := "raises "
	if by.Sign() < 0 {
		verb = "lowers "
	}
	return verb + what + " by " + short(by.Abs())
}

// short is a number as one short word, which is marked if it is rounded.
func short(x rational.Rat) string {
	const longest, digits = 14, 9
	if numtext.Digits(x) <= 2*longest {
		if text := spell.Number(x); len(text) <= longest {
			return text
		}
	}
	text, exact := x.Decimal(digits)
	if !exact {
		text = "≈" + text
	}
	return text
}

func end(b model.Bound, open string) string {
	if !b.Finite {
		return open
	}
	return short(b.Value)
}
