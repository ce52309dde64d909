// Package program is the working form of a model inside branch and cut: a
// minimisation with integer rows, in which every side carries its proof from the
// user's model and a float that is safe to reason with.
package program

import (
	"slices"

	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Program is a model after zero or more rounds of presolve.
type Program struct {
	Columns []Column
	Origins
	Rows []*Row
	Objective
	// Postsolve leads back to the model. It is nil before any presolve.
	Postsolve *Postsolve
	// Size is the number of variables of the model.
	Size int
	// Generation counts the rounds of presolve since the model.
	Generation int
	// Proving says whether sides carry steps.
	Proving bool
}

// Column is a variable. The bounds of an integer are integers.
type Column struct {
	Integer bool
	// Implied marks an integer that the model has as continuous. It is a poor one to
	// branch on while others are fractional, but must be an integer all the same.
	Implied bool
	Bounds  [2]Side
}

// FromModel returns the working form of m. The writer may be nil.
func FromModel(m *model.Model, w *vipr.Writer) *Program {
	n := len(m.Vars)
	p := &Program{Columns: make([]Column, n), Origins: Origins{origin: make([]int32, n)}, Size: n, Proving: w != nil}
	for j := range m.Vars {
		p.origin[j] = int32(j)
		v, refs := &m.Vars[j], [2]vipr.Ref{}
		if w != nil {
			refs = [2]vipr.Ref{w.VarLower(j), w.VarUpper(j)}
		}
		bounds := Row{Index: p.origin[j : j+1], Coef: unitCoef, Integral: v.Integer}
		p.setGivenSides(&bounds, [2]model.Bound{v.Lower, v.Upper}, rational.Int(1), refs)
		p.Columns[j] = Column{Integer: v.Integer, Bounds: bounds.Sides}
	}
	for i := range m.Rows {
		given, refs := &m.Rows[i], [2]vipr.Ref{}
		if w != nil {
			refs = [2]vipr.Ref{w.RowLower(i), w.RowUpper(i)}
		}
		index, coef, unit := Primitive(given.Terms)
		row := p.NewRow(index, coef)
		p.setGivenSides(row, [2]model.Bound{given.Lower, given.Upper}, unit, refs)
		p.Rows = append(p.Rows, row)
	}
	p.Objective = p.objectiveOf(m, w)
	return p
}

// setGivenSides gives row the sides that the model states for unit times it.
func (p *Program) setGivenSides(row *Row, sides [2]model.Bound, unit rational.Rat, refs [2]vipr.Ref) {
	for _, end := range [...]End{Lower, Upper} {
		if row.DropSide(end); !sides[end].Finite {
			continue
		}
		value, factor, line := sides[end].Value, unit, proof.Line{Ref: refs[end], Flipped: end == Upper}
		var step *proof.Step
		switch {
		case !p.Proving:
		case refs[Lower] == refs[Upper] && row.Integral && !value.Quo(unit).IsInt():
			// The format rounds inequalities only, so state one first.
			value, factor = value.Quo(unit), rational.Int(1)
			claim := p.Claim(row.Index, row.Coef, value, end)
			step = proof.Lazy(func(s *proof.Scribe) proof.Line { return s.Scale(claim, line, unit.Inv(), false) })
		default:
			step = proof.Written(line)
		}
		p.SetScaledSide(row, end, value, factor, step)
	}
}

var unitCoef = []wide.Int{wide.Of(1)}

// SetScaledSide gives row the side value/unit, rounded if the row is integral,
// where step proves the side value for unit times the row. Rounding a row whose
// coefficients are coprime is the GCD test.
func (p *Program) SetScaledSide(row *Row, end End, value, unit rational.Rat, step *proof.Step) {
	value = value.Quo(unit)
	round := row.Integral && !value.IsInt()
	if round {
		value = Inward(value, end)
	}
	if source := step; step != nil && (round || !unit.Equal(rational.Int(1))) {
		index, coef := row.Index, row.Coef
		step = proof.Lazy(func(s *proof.Scribe) proof.Line {
			return s.Scale(p.Claim(index, coef, value, end), source.Line(s), unit.Inv(), round)
		})
	}
	row.SetSide(end, value, step)
}

// Claim returns one side of a row as a ≥ claim.
func (p *Program) Claim(index []int32, coef []wide.Int, side rational.Rat, end End) proof.Claim {
	if end == Upper {
		coef = slices.Clone(coef)
		for k := range coef {
			coef[k] = coef[k].Neg()
		}
	}
	return proof.Claim{Origin: p.origin, Forms: p.forms, Index: index, Coef: coef, Side: Oriented(side, end)}
}

// BoundClaim returns a bound of a column as a ≥ claim.
func (p *Program) BoundClaim(j int32, value rational.Rat, end End) proof.Claim {
	return p.Claim([]int32{j}, unitCoef, value, end)
}

// Primitive writes terms as a positive unit times coprime integers.
func Primitive(terms []model.Term) (index []int32, coef []wide.Int, unit rational.Rat) {
	unit = coprime.Content(terms)
	if unit.IsZero() {
		return nil, nil, rational.Int(1)
	}
	index, coef = make([]int32, 0, len(terms)), make([]wide.Int, 0, len(terms))
	inverse := unit.Inv()
	for _, t := range terms {
		if !t.Coef.IsZero() {
			index, coef = append(index, int32(t.Var)), append(coef, wide.FromRat(t.Coef.Mul(inverse)))
		}
	}
	return index, coef, unit
}

// Nonzeros returns the number of coefficients in the rows.
func (p *Program) Nonzeros() int {
	count := 0
	for _, r := range p.Rows {
		count += len(r.Index)
	}
	return count
}

// Model states p as a model of its own, which minimises the loss.
func (p *Program) Model() *model.Model {
	m := &model.Model{Constant: p.Offset}
	for _, c := range p.Columns {
		m.Vars = append(m.Vars, model.Var{Integer: c.Integer, Lower: c.Bounds[Lower].Bound, Upper: c.Bounds[Upper].Bound})
	}
	for k, j := range p.Cost.Index {
		m.Vars[j].Cost = p.Unit.Mul(p.Cost.Coef[k].Rat())
	}
	for _, row := range p.Rows {
		stated := model.Row{Lower: row.Sides[Lower].Bound, Upper: row.Sides[Upper].Bound}
		for k, j := range row.Index {
			stated.Terms = append(stated.Terms, model.Term{Var: int(j), Coef: row.Coef[k].Rat()})
		}
		m.Rows = append(m.Rows, stated)
	}
	return m
}
