package nl

import (
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// An indicator constraint is written as an implication, with or without an else, or
// as a disjunction. Each is a clause of two comparisons. If one of them is about a
// single binary variable, the other must hold at each value that makes it false.

const (
	opOr      = 20
	opNot     = 34
	opImplies = 72
)

const otherLogic reading.Feature = "logical constraints other than indicators"

// signs is a set of the signs of a number.
type signs uint8

const (
	negative signs = 1 << iota
	zero
	positive
	anySign = negative | zero | positive
)

var comparisons = map[int]signs{22: negative, 23: negative | zero, 24: zero, 28: zero | positive, 29: positive, 30: negative | positive}

// comparison says that a form has one of the signs.
type comparison struct {
	form
	signs signs
}

func (c comparison) not() comparison { return comparison{c.form, anySign &^ c.signs} }

type clause struct {
	either, or comparison
	line       int
}

func (r *reader) logical() {
	line := r.At
	r.line()
	op := -1
	if r.letter() == 'o' {
		op = r.integer()
	}
	switch op {
	case opOr:
		r.clauses = append(r.clauses, clause{r.comparison(), r.comparison(), line})
	case opImplies:
		condition, then, otherwise := r.comparison(), r.comparison(), r.comparison()
		r.clauses = append(r.clauses, clause{condition.not(), then, line}, clause{condition, otherwise, line})
	default:
		r.refuse(otherLogic)
	}
}

func (r *reader) comparison() (c comparison) {
	for flip := signs(0); r.err == nil; flip ^= anySign {
		r.line()
		letter := r.letter()
		if letter != 'o' { // a constant, true unless it is zero
			if f := r.node(letter, 0); len(f.terms) == 0 && !f.constant.IsZero() && flip == 0 {
				return comparison{signs: anySign}
			}
			break
		}
		op := r.integer()
		if allowed, compares := comparisons[op]; compares {
			c.form = r.operation(opMinus, 0)
			c.terms, c.signs = reading.Tidy(c.terms), allowed^flip
			return c
		} else if op != opNot {
			break
		}
	}
	r.refuse(otherLogic)
	return c
}

func (r *reader) addIndicators(m *model.Model) {
	for _, c := range r.clauses {
		if c.or.signs != anySign && !addIndicator(m, c.either, c.or) && !addIndicator(m, c.or, c.either) {
			r.At = c.line
			r.refuse(otherLogic)
		}
	}
}

// addIndicator requires row to hold unless the test does, if they are of the right kinds.
func addIndicator(m *model.Model, test, row comparison) bool {
	if len(test.terms) != 1 || row.signs&zero == 0 {
		return false
	}
	t := test.terms[0]
	if v := &m.Vars[t.Var]; !v.Integer || !v.Lower.Finite || !v.Upper.Finite || v.Lower.Value.Sign() < 0 || v.Upper.Value.Cmp(rational.Int(1)) > 0 {
		return false
	}
	in := model.Interval{Lower: model.Bound{Finite: row.signs&negative == 0}, Upper: model.Bound{Finite: row.signs&positive == 0}}
	for value, x := range []rational.Rat{test.constant, test.constant.Add(t.Coef)} {
		if test.signs&(negative<<(x.Sign()+1)) == 0 {
			m.Indicators = append(m.Indicators, model.Indicator{Row: row.row(in), Var: t.Var, Value: value})
		}
	}
	return true
}
