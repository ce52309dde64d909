package model

import (
	"fmt"

	"github.com/exactcut/exactcut/rational"
)

// Activity returns the value of the row's terms at point, which holds a value
// for each variable of the model.
func (r *Row) Activity(point []rational.Rat) rational.Rat {
	var sum rational.Rat
	for _, t := range r.Terms {
		sum = sum.Add(t.Coef.Mul(point[t.Var]))
	}
	return sum
}

// Objective returns the objective at point, with the constant. The point holds
// a value for each variable.
func (m *Model) Objective(point []rational.Rat) rational.Rat {
	var costs []Term
	priced := make([]rational.Rat, 0, len(m.Vars))
	for j := range m.Vars {
		if cost := m.Vars[j].Cost; !cost.IsZero() && !point[j].IsZero() {
			costs, priced = append(costs, Term{Var: len(priced), Coef: cost}), append(priced, point[j])
		}
	}
	return newEvaluator(priced).sum(costs).value().Add(m.Constant)
}

// Check returns nil if point satisfies every bound, type, row and condition
// exactly. Otherwise it names the first that fails.
func (m *Model) Check(point []rational.Rat) error {
	if len(point) != len(m.Vars) {
		return fmt.Errorf("the point has %d values, but the model has %d variables", len(point), len(m.Vars))
	}
	e := newEvaluator(point)
	for j := range m.Vars {
		v := &m.Vars[j]
		if v.Integer && !point[j].IsInt() {
			return fmt.Errorf("variable %s is %s, not an integer", m.VarName(j), point[j])
		}
		if err := e.variable(j).within(v.Lower, v.Upper); err != nil {
			return fmt.Errorf("variable %s %w", m.VarName(j), err)
		}
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		if err := e.sum(r.Terms).within(r.Lower, r.Upper); err != nil {
			return fmt.Errorf("row %s %w", m.RowName(i), err)
		}
	}
	return m.checkConditions(e)
}
