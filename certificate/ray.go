package certificate

import (
	"errors"
	"fmt"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// CheckUnbounded returns nil if point and ray prove that m is unbounded, which VIPR
// cannot state: the point is feasible, no bound or row stops the ray, and the
// objective improves along it. The ray need not be whole, since a multiple of it is.
func CheckUnbounded(m *model.Model, point, ray []rational.Rat) error {
	if err := m.Validate(); err != nil {
		return fmt.Errorf("the model is invalid: %w", err)
	}
	if err := m.Check(point); err != nil {
		return fmt.Errorf("the point is infeasible: %w", err)
	}
	if len(ray) != len(m.Vars) {
		return fmt.Errorf("the ray has %d values, but the model has %d variables", len(ray), len(m.Vars))
	}
	stops := func(rate rational.Rat, lower, upper model.Bound) bool {
		return rate.Sign() < 0 && lower.Finite || rate.Sign() > 0 && upper.Finite
	}
	for j, v := range m.Vars {
		if stops(ray[j], v.Lower, v.Upper) {
			return fmt.Errorf("the ray leaves the bounds of variable %s", m.VarName(j))
		}
	}
	for i := range m.Rows {
		if r := &m.Rows[i]; stops(r.Activity(ray), r.Lower, r.Upper) {
			return fmt.Errorf("the ray leaves row %s", m.RowName(i))
		}
	}
	if gain := m.Objective(ray).Cmp(m.Constant); gain == 0 || (gain > 0) != m.Maximize {
		return errors.New("the objective does not improve along the ray")
	}
	return nil
}
