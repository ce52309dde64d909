package certificate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/internal/linearform"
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
	if m.HasConditions() { // one setting of the switches must serve the whole ray
		form := linearform.Of(m)
		m, point = form.Model, form.Extend(point, ray)
		ray = append(slices.Clip(ray), make([]rational.Rat, len(point)-len(ray))...)
		if m.Check(point) != nil {
			return errors.New("the ray leaves a special ordered set or the range of a semi-continuous variable")
		}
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
	for k := range m.Indicators {
		if in := &m.Indicators[k]; in.IsOn(point) && stops(in.Activity(ray), in.Lower, in.Upper) {
			return errors.New("the ray leaves the row of an indicator that is on")
		}
	}
	if gain := m.Objective(ray).Cmp(m.Constant); gain == 0 || (gain > 0) != m.Maximize {
		return errors.New("the objective does not improve along the ray")
	}
	return nil
}
