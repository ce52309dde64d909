package program

import (
	"cmp"
	"maps"
	"slices"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Objective ties the cost row to the model. Call the model's objective, negated
// if it is maximised, the loss. Every point that matters satisfies
//
//	loss ≥ Unit·(Cost·x) + Offset,
//
// and a restored point has exactly that loss. So if Cost is integral, the best
// loss moves in steps of Unit.
type Objective struct {
	Cost         *Row
	Unit, Offset rational.Rat
	Maximize     bool
	// Link proves loss - Unit·(Cost·x) ≥ Offset.
	Link *proof.Step
	// Own is set in a program that stands Apart. It is the row "loss ≥ 0", and replaces the model's objective.
	Own *vipr.Row
}

// Apart returns p with its cost row for a loss, so that a search proves bounds on that row.
func (p *Program) Apart() *Program {
	apart := *p
	apart.Objective = Objective{Cost: p.Cost, Unit: rational.Int(1), Own: new(p.CostRow(vipr.Greater, rational.Rat{}))}
	apart.Link = proof.Lazy(func(s *proof.Scribe) proof.Line { return apart.WriteLink(s, &apart.Objective, nil) })
	return &apart
}

// HasCutoff reports whether a search may assume that the loss is at most an incumbent's.
// A proof can say so only of the model's objective, or else by a split.
func (p *Program) HasCutoff() bool { return !p.Proving || p.Own == nil || p.Cost.Integral }

// LossBound returns the row for "the loss is at least loss".
func (o *Objective) LossBound(s *proof.Scribe, loss rational.Rat) vipr.Row {
	if o.Own == nil {
		return s.ObjectiveBound(o.Flip(loss))
	}
	return vipr.Row{Sense: vipr.Greater, Side: o.Own.Side.Add(loss), Terms: o.Own.Terms}
}

func (p *Program) objectiveOf(m *model.Model, w *vipr.Writer) Objective {
	o := Objective{Maximize: m.Maximize}
	terms := make([]model.Term, len(m.Vars))
	for j := range m.Vars {
		terms[j] = model.Term{Var: j, Coef: o.Flip(m.Vars[j].Cost)}
	}
	index, coef, unit := Primitive(terms)
	o.Cost, o.Unit, o.Offset = p.NewRow(index, coef), unit, o.Flip(m.Constant)
	if w == nil {
		return o
	}
	o.Link = proof.Lazy(func(s *proof.Scribe) proof.Line {
		return p.WriteLink(s, &o, []vipr.Multiplier{{Row: s.Constant(), Weight: o.Offset}})
	})
	return o
}

// Flip turns a value of the model's objective into a loss, and back.
func (o *Objective) Flip(x rational.Rat) rational.Rat {
	if o.Maximize {
		return x.Neg()
	}
	return x
}

// Loss returns the loss at which Cost·x has the given value.
func (o *Objective) Loss(cost rational.Rat) rational.Rat { return o.Unit.Mul(cost).Add(o.Offset) }

// CostAt is the inverse of Loss.
func (o *Objective) CostAt(loss rational.Rat) rational.Rat { return loss.Sub(o.Offset).Quo(o.Unit) }

// WriteLink derives the link of o, whose cost row is over p's columns.
func (p *Program) WriteLink(s *proof.Scribe, o *Objective, from []vipr.Multiplier) proof.Line {
	loss, cost := cmp.Or(o.Own, &vipr.Row{Terms: s.Objective()}), p.modelRow(o.Cost, vipr.Greater, rational.Rat{})
	difference := make(map[int]rational.Rat, len(loss.Terms))
	for _, t := range loss.Terms {
		difference[t.Var] = o.Flip(t.Coef)
	}
	for _, t := range cost.Terms {
		difference[t.Var] = difference[t.Var].Sub(o.Unit.Mul(t.Coef))
	}
	claim := vipr.Row{Sense: vipr.Greater, Side: o.Offset.Add(loss.Side).Sub(o.Unit.Mul(cost.Side))}
	for _, j := range slices.Sorted(maps.Keys(difference)) {
		claim.Terms = append(claim.Terms, model.Term{Var: j, Coef: difference[j]})
	}
	return proof.Line{Ref: s.Combine(claim, from)}
}

// CostRow returns a relation on Cost·x over the model's variables.
func (p *Program) CostRow(sense vipr.Sense, side rational.Rat) vipr.Row {
	return p.modelRow(p.Cost, sense, side)
}

func (p *Program) modelRow(row *Row, sense vipr.Sense, side rational.Rat) vipr.Row {
	form := p.Form(row.Index, row.Coef, rational.Rat{}, &wide.Vector{})
	terms := make([]model.Term, len(form.Index))
	for k, v := range form.Index {
		terms[k] = model.Term{Var: int(v), Coef: form.Coef[k].Rat()}
	}
	return vipr.Row{Sense: sense, Side: side.Sub(form.Constant), Terms: terms}
}

// WriteLossBound derives LossBound from multipliers that sum to a lower bound on Cost·x.
func (p *Program) WriteLossBound(s *proof.Scribe, loss rational.Rat, from []vipr.Multiplier) proof.Line {
	all := []vipr.Multiplier{p.Link.Line(s).Times(p.Flip(rational.Int(1)))}
	for _, m := range from {
		all = append(all, vipr.Multiplier{Row: m.Row, Weight: p.Flip(m.Weight.Mul(p.Unit))})
	}
	return proof.Line{Ref: s.Combine(p.LossBound(s, loss), all)}
}
