package presolve

import (
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// costRow is the loss as columns leave it. It collects the equalities that were
// subtracted, so that the new link to the model takes one step.
type costRow struct {
	old        *program.Program
	coef       []rational.Rat
	offset     rational.Rat
	subtracted []equality
}

type equality struct {
	weight rational.Rat
	sides  [2]*proof.Step
}

func newCostRow(p *program.Program) costRow {
	c := costRow{old: p, coef: make([]rational.Rat, len(p.Columns)), offset: p.Offset}
	for k, j := range p.Cost.Index {
		c.coef[j] = p.Unit.Mul(p.Cost.Coef[k].Rat())
	}
	return c
}

func (c *costRow) fix(j int32, value rational.Rat, view domain.View) {
	weight := c.coef[j]
	if weight.IsZero() {
		return
	}
	c.coef[j], c.offset = rational.Rat{}, c.offset.Add(weight.Mul(value))
	if c.old.Proving {
		c.subtracted = append(c.subtracted, equality{weight, [2]*proof.Step{view.BoundStep(j, lower), view.BoundStep(j, upper)}})
	}
}

// eliminate cancels the column at position pivot of an equality row.
func (c *costRow) eliminate(row *program.Row, pivot int) {
	weight := c.coef[row.Index[pivot]].Quo(row.Coef[pivot].Rat())
	if weight.IsZero() {
		return
	}
	for k, j := range row.Index {
		c.coef[j] = c.coef[j].Sub(weight.Mul(row.Coef[k].Rat()))
	}
	c.offset = c.offset.Add(weight.Mul(row.Sides[lower].Value))
	c.subtracted = append(c.subtracted, equality{weight, [2]*proof.Step{row.Sides[lower].Step, row.Sides[upper].Step}})
}

// objective returns the objective of p, in which column j stands at position[j].
func (c *costRow) objective(p *program.Program, position []int32) program.Objective {
	var terms []model.Term
	for j, coef := range c.coef {
		if !coef.IsZero() {
			terms = append(terms, model.Term{Var: int(position[j]), Coef: coef})
		}
	}
	index, coef, unit := program.Primitive(terms)
	o := program.Objective{Cost: p.NewRow(index, coef), Unit: unit, Offset: c.offset, Maximize: c.old.Maximize}
	if !p.Proving {
		return o
	}
	link, subtracted := c.old.Link, c.subtracted
	o.Link = proof.Lazy(func(s *proof.Scribe) proof.Line {
		from := []vipr.Multiplier{link.Line(s).Times(rational.Int(1))}
		for _, e := range subtracted {
			from = append(from, e.sides[program.EndOf(e.weight.Sign() < 0)].Line(s).Times(e.weight.Abs()))
		}
		return p.WriteLink(s, &o, from)
	})
	return o
}
