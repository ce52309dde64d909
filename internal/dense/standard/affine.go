package standard

import (
	"slices"
	"strings"

	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Affine is Constant + Σ Terms in the variables of the user's model.
type Affine struct {
	Terms    []model.Term
	Constant rational.Rat
}

// Plus returns a + k·b, with its terms in the order of the variables.
func (a Affine) Plus(k rational.Rat, b Affine) Affine {
	return Affine{addTerms(a.Terms, k, b.Terms), a.Constant.Add(k.Mul(b.Constant))}
}

// At returns the value of a at a point.
func (a Affine) At(point []rational.Rat) rational.Rat { return dot(a.Terms, point).Add(a.Constant) }

// addTerms returns a + k·b for sorted terms.
func addTerms(a []model.Term, k rational.Rat, b []model.Term) []model.Term {
	sum := make([]model.Term, 0, max(len(a), len(b)))
	for _, t := range b {
		for len(a) > 0 && a[0].Var < t.Var {
			sum, a = append(sum, a[0]), a[1:]
		}
		if t.Coef = k.Mul(t.Coef); len(a) > 0 && a[0].Var == t.Var {
			t.Coef, a = t.Coef.Add(a[0].Coef), a[1:]
		}
		if !t.Coef.IsZero() {
			sum = append(sum, t)
		}
	}
	return append(sum, a...)
}

func sorted(terms []model.Term) []model.Term {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t model.Term) bool { return t.Coef.IsZero() })
	slices.SortFunc(terms, func(a, b model.Term) int { return a.Var - b.Var })
	return terms
}

func dot(terms []model.Term, point []rational.Rat) rational.Rat {
	return (&model.Row{Terms: terms}).Activity(point)
}

// Primitive returns the positive factor that makes the coefficients coprime
// integers, or 1 if there are none.
func Primitive(terms []model.Term) rational.Rat {
	unit := coprime.Content(terms)
	if unit.IsZero() {
		return one
	}
	return unit.Inv()
}

var one = rational.Int(1)

// Sum writes a linear expression for people, as "3 - x + 1/2 y".
type Sum struct{ text strings.Builder }

// Add appends coef·name, or a constant if the name is empty.
func (s *Sum) Add(coef rational.Rat, name string) {
	switch {
	case coef.IsZero():
		return
	case s.text.Len() > 0 && coef.Sign() < 0:
		s.text.WriteString(" - ")
	case s.text.Len() > 0:
		s.text.WriteString(" + ")
	case coef.Sign() < 0:
		s.text.WriteString("-")
	}
	if coef = coef.Abs(); name == "" || !coef.Equal(one) {
		name = strings.TrimSuffix(coef.String()+" "+name, " ")
	}
	s.text.WriteString(name)
}

// AddTerms appends terms in the variables of m.
func (s *Sum) AddTerms(m *model.Model, terms []model.Term) {
	for _, t := range terms {
		s.Add(t.Coef, m.VarName(t.Var))
	}
}

// String returns the expression so far.
func (s *Sum) String() string {
	if s.text.Len() == 0 {
		return "0"
	}
	return s.text.String()
}

// Inequality returns a ≥ 0 as a row with coprime integer coefficients, of which
// the first is positive.
func (a Affine) Inequality() model.Row {
	scale := Primitive(a.Terms)
	if len(a.Terms) > 0 && a.Terms[0].Coef.Sign() < 0 {
		return model.Row{Terms: addTerms(nil, scale.Neg(), a.Terms), Upper: model.At(a.Constant.Mul(scale))}
	}
	return model.Row{Terms: addTerms(nil, scale, a.Terms), Lower: model.At(a.Constant.Mul(scale).Neg())}
}

// Text writes a row with one side, as "2 x - y <= 3".
func Text(m *model.Model, row model.Row) string {
	var sum Sum
	if sum.AddTerms(m, row.Terms); row.Upper.Finite {
		return sum.String() + " <= " + row.Upper.Value.String()
	}
	return sum.String() + " >= " + row.Lower.Value.String()
}
