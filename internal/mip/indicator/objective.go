package indicator

import (
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// objective is the model's, as a loss to be minimised.
type objective struct {
	maximize bool
	costs    []rational.Rat
	constant rational.Rat
	step     rational.Rat // by which losses differ at least; zero if a continuous variable has a cost
	least    model.Bound  // over the variables' bounds
	bestLoss model.Bound
}

func newObjective(m *model.Model) *objective {
	o := &objective{maximize: m.Maximize}
	o.constant = o.signed(m.Constant)
	o.least = model.At(o.constant)
	discrete := true
	for j := range m.Vars {
		v := &m.Vars[j]
		cost, cheapest := o.signed(v.Cost), v.Lower
		if o.costs = append(o.costs, cost); cost.IsZero() {
			continue
		}
		if cost.Sign() < 0 {
			cheapest = v.Upper
		}
		o.least = model.Bound{Value: o.least.Value.Add(cost.Mul(cheapest.Value)), Finite: o.least.Finite && cheapest.Finite}
		o.step, discrete = rational.GCD(o.step, cost), discrete && v.Integer
	}
	if !discrete {
		o.step = rational.Rat{}
	}
	return o
}

// signed turns an objective into a loss, and back.
func (o *objective) signed(x rational.Rat) rational.Rat {
	if o.maximize {
		return x.Neg()
	}
	return x
}

// price returns by how much a literal raises the least loss.
func (o *objective) price(l literal) rational.Rat {
	if cost := o.costs[l.variable()]; (cost.Sign() > 0) == (l.value() == 1) {
		return cost.Abs()
	}
	return rational.Rat{}
}

// cutoff is the greatest loss that a better point can have.
func (o *objective) cutoff() rational.Rat { return o.bestLoss.Value.Sub(o.step) }

// beaten reports whether no point whose loss is at least floor improves on the best.
func (o *objective) beaten(floor model.Bound) bool {
	return floor.Finite && o.bestLoss.Finite && (floor.Value.Cmp(o.bestLoss.Value) >= 0 || floor.Value.Cmp(o.cutoff()) > 0)
}

func (o *objective) cutoffRow() model.Row {
	row := model.Row{Upper: model.At(o.cutoff().Sub(o.constant))}
	for j, cost := range o.costs {
		row.Terms = append(row.Terms, model.Term{Var: j, Coef: cost})
	}
	row.Terms = slices.DeleteFunc(row.Terms, func(t model.Term) bool { return t.Coef.IsZero() })
	return row
}
