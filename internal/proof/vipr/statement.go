package vipr

import (
	"bufio"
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

// writeHead writes all that precedes the streamed derivations. Errors stay in out.
func (w *Writer) writeHead(out *bufio.Writer, claim Claim) {
	put := func(line []byte) { _, _ = out.Write(append(line, '\n')) }
	put([]byte("% Written by exactcut.\nVER 1.0"))
	put(w.variables())
	sense := "OBJ min "
	if w.model.Maximize {
		sense = "OBJ max "
	}
	put(appendTerms([]byte(sense), w.objective))
	line := fmt.Appendf(nil, "CON %d %d", len(w.given), w.bounds)
	put(line)
	for _, r := range w.given {
		line = appendRow(append(line[:0], word(r.name)...), r.Row)
		put(line)
	}
	put(w.relation(claim))
	put(w.solution(claim.Point))
	put(fmt.Appendf(line[:0], "DER %d", int(w.next)-len(w.given)))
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

func (s *statement) relation(claim Claim) []byte {
	if claim.Infeasible {
		return []byte("RTP infeas")
	}
	ends := [2]string{"-inf", "inf"}
	dual := 0
	if s.model.Maximize {
		dual = 1
	}
	if claim.Bound.Finite {
		ends[dual] = claim.Bound.Value.String()
	}
	if claim.Point != nil {
		ends[1-dual] = s.model.Objective(claim.Point).String()
	}
	return []byte("RTP range " + ends[0] + " " + ends[1])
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
