package vipr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// statement is a model in the format's terms, where bounds are rows and a row
// has one side. The format has no objective constant, so a model with one gets
// a last variable, fixed at 1, whose cost it is.
type statement struct {
	model      *model.Model
	given      []givenRow
	bounds     int // how many of the given rows are bounds; they come first
	vars, rows []sides
	constant   Ref
	objective  []model.Term
}

type givenRow struct {
	name string
	Row
}

type sides struct{ lower, upper Ref }

func state(m *model.Model) statement {
	s := statement{model: m, constant: NoRef}
	s.given = make([]givenRow, 0, 2*len(m.Vars)+len(m.Rows)+1)
	one := rational.Int(1)
	for j, v := range m.Vars {
		s.vars = append(s.vars, s.give(m.VarName(j), []model.Term{{Var: j, Coef: one}}, v.Lower, v.Upper))
		if !v.Cost.IsZero() {
			s.objective = append(s.objective, model.Term{Var: j, Coef: v.Cost})
		}
	}
	if n := len(m.Vars); !m.Constant.IsZero() {
		s.constant = s.give("constant", []model.Term{{Var: n, Coef: one}}, model.At(one), model.At(one)).lower
		s.objective = append(s.objective, model.Term{Var: n, Coef: m.Constant})
	}
	s.bounds = len(s.given)
	for i, r := range m.Rows {
		s.rows = append(s.rows, s.give(m.RowName(i), r.Terms, r.Lower, r.Upper))
	}
	return s
}

func (s *statement) give(name string, terms []model.Term, lower, upper model.Bound) sides {
	add := func(suffix string, sense Sense, side model.Bound) Ref {
		if !side.Finite {
			return NoRef
		}
		s.given = append(s.given, givenRow{name + suffix, Row{Sense: sense, Side: side.Value, Terms: terms}})
		return Ref(len(s.given) - 1)
	}
	if lower.Finite && lower.Equal(upper) {
		both := add("", Equal, lower)
		return sides{both, both}
	}
	return sides{add(".lower", Greater, lower), add(".upper", Less, upper)}
}

// VarLower returns the row x_j ≥ lower, or NoRef. Both bounds of a fixed
// variable are one equality, as are both sides of an equality row.
func (s *statement) VarLower(j int) Ref { return s.vars[j].lower }

// VarUpper returns the row x_j ≤ upper, or NoRef.
func (s *statement) VarUpper(j int) Ref { return s.vars[j].upper }

// RowLower returns the ≥ side of row i, or NoRef.
func (s *statement) RowLower(i int) Ref { return s.rows[i].lower }

// RowUpper returns the ≤ side of row i, or NoRef.
func (s *statement) RowUpper(i int) Ref { return s.rows[i].upper }

// IsEquality reports whether ref is an equality of the model.
func (s *statement) IsEquality(ref Ref) bool {
	return int(ref) < len(s.given) && s.given[ref].Sense == Equal
}

// AddRow makes a derived ≥ row the last row, i, for a solver that is handed the model
// with that row appended. No other goroutine may be writing.
func (s *statement) AddRow(i int, derived Ref) { s.rows = append(s.rows[:i], sides{derived, NoRef}) }

// appendHead prints all that precedes the given number of derivations. If negate
// is set, it states a maximised objective as its negative, minimised.
func (s *statement) appendHead(text []byte, claim Claim, given []givenRow, steps int, negate bool) []byte {
	text = append(text, "% Written by exactcut.\n"...)
	sense, objective := "min", s.objective
	if negate {
		text = append(text, "% The model's objective is maximised. This file minimises its negative.\n"...)
		objective = slices.Clone(objective)
		for k := range objective {
			objective[k].Coef = objective[k].Coef.Neg()
		}
	} else if s.model.Maximize {
		sense = "max"
	}
	text = appendTerms(fmt.Appendf(text, "VER 1.0\n%s\nOBJ %s ", s.variables(), sense), objective)
	text = fmt.Appendf(text, "\nCON %d %d\n", len(s.given), s.bounds)
	for _, r := range given {
		text = append(appendRow(append(append(text, word(r.name)...), ' '), r.Row), '\n')
	}
	return fmt.Appendf(text, "%s\n%s\nDER %d\n", s.relation(claim, negate), s.solution(claim.Point), steps)
}

func (s *statement) variables() []byte {
	var names, integers []string
	for j, v := range s.model.Vars {
		names = append(names, word(s.model.VarName(j)))
		if v.Integer {
			integers = append(integers, strconv.Itoa(j))
		}
	}
	if s.constant != NoRef {
		name := "constant"
		for slices.Contains(names, name) {
			name += "_"
		}
		names = append(names, name)
	}
	return fmt.Appendf(nil, "VAR %d\n %s\nINT %d\n %s",
		len(names), strings.Join(names, "\n "), len(integers), strings.Join(integers, " "))
}

func (s *statement) relation(claim Claim, negate bool) string {
	if claim.Infeasible {
		return "RTP infeas"
	}
	stated := func(value rational.Rat) string {
		if negate {
			value = value.Neg()
		}
		return value.String()
	}
	ends := [2]string{"-inf", "inf"}
	dual := 0
	if s.model.Maximize && !negate {
		dual = 1
	}
	if claim.Bound.Finite {
		ends[dual] = stated(claim.Bound.Value)
	}
	if claim.Point != nil {
		ends[1-dual] = stated(s.model.Objective(claim.Point))
	}
	return "RTP range " + ends[0] + " " + ends[1]
}

func (s *statement) solution(point []rational.Rat) []byte {
	if point == nil {
		return []byte("SOL 0")
	}
	var terms []model.Term
	for j, value := range point {
		terms = append(terms, model.Term{Var: j, Coef: value})
	}
	if s.constant != NoRef {
		terms = append(terms, model.Term{Var: len(point), Coef: rational.Int(1)})
	}
	return appendTerms([]byte("SOL 1\nbest "), terms)
}

// word makes a name one token that no reader takes for a comment or a keyword.
func word(name string) string {
	name = strings.Map(func(c rune) rune {
		if c <= ' ' || c == '%' || !strconv.IsPrint(c) {
			return '_'
		}
		return c
	}, name)
	if name == "global" {
		return "global_"
	}
	return name
}
