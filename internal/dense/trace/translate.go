// Package trace follows the cutting-plane method and tells it in the user's
// terms: as a lesson in text, as a record to draw, or as a VIPR proof.
package trace

import (
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/rational"
	"github.com/exactcut/exactcut/tableau"
)

// translator knows the slack of each live cut in the user's variables.
type translator struct {
	slacks map[*tableau.Variable]standard.Affine
}

// follow must see every step.
func (tr *translator) follow(s *cuts.Step) {
	t := s.Tableau
	switch s.Event {
	case cuts.Added:
		if tr.slacks == nil {
			tr.slacks = map[*tableau.Variable]standard.Affine{}
		}
		_, cols := t.Size()
		slack := standard.Affine{Constant: t.At(s.Row, 0)}
		for j := 1; j < cols; j++ {
			if a := t.At(s.Row, j); !a.IsZero() {
				slack = slack.Plus(a.Neg(), tr.value(t, t.Nonbasic(j)))
			}
		}
		tr.slacks[t.Basic(s.Row)] = slack
	case cuts.Dropping:
		delete(tr.slacks, t.Basic(s.Row))
	default:
	}
}

func (tr *translator) value(t *tableau.Tableau, v *tableau.Variable) standard.Affine {
	if v.Cut > 0 {
		return tr.slacks[v]
	}
	return t.Form().Vars[v.ID].Value
}

// sourceRow returns the entries of the row that a cut was derived from.
func sourceRow(s *cuts.Step) []rational.Rat {
	_, cols := s.Tableau.Size()
	row, numbers := make([]rational.Rat, cols), s.Tableau.Numbers()
	arith.WithSum(numbers, s.Recipe.Source, func(i int) {
		for j := range row {
			row[j] = numbers.At(i, j)
		}
	})
	return row
}

func vertex(t *tableau.Tableau) []rational.Rat {
	return t.Point(func(row int) rational.Rat { return t.At(row, 0) })
}
