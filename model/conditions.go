package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/rational"
)

// A condition is a constraint that is a choice between linear ones: a [Set], an
// [Indicator] or a [Semi]. Conditions hold in addition to the bounds and rows, so
// a model without them is a relaxation.

// Set is a special ordered set. At most Type of its variables, 1 or 2, are not
// zero, and two must be neighbours in the list.
type Set struct {
	Name string
	Type int
	Vars []int
}

// Indicator is a row that must hold only when the binary variable Var has the
// Value, which is 0 or 1.
type Indicator struct {
	Row
	Var, Value int
}

// Semi makes variable Var semi-continuous, or semi-integer if it is an integer: it
// is zero or lies in the interval. Its own bounds hold too, so they should allow zero.
type Semi struct {
	Var int
	Interval
}

// Contains reports whether x lies in the interval.
func (in Interval) Contains(x rational.Rat) bool {
	return (!in.Lower.Finite || x.Cmp(in.Lower.Value) >= 0) && (!in.Upper.Finite || x.Cmp(in.Upper.Value) <= 0)
}

// Intersect returns the values that lie in both intervals.
func (in Interval) Intersect(other Interval) Interval {
	if !in.Lower.Finite || other.Lower.Finite && other.Lower.Value.Cmp(in.Lower.Value) > 0 {
		in.Lower = other.Lower
	}
	if !in.Upper.Finite || other.Upper.Finite && other.Upper.Value.Cmp(in.Upper.Value) < 0 {
		in.Upper = other.Upper
	}
	return in
}

// WithZero returns the least interval that holds this one and zero.
func (in Interval) WithZero() Interval {
	if in.Lower.Finite && in.Lower.Value.Sign() > 0 {
		in.Lower.Value = rational.Rat{}
	}
	if in.Upper.Finite && in.Upper.Value.Sign() < 0 {
		in.Upper.Value = rational.Rat{}
	}
	return in
}

// Bounds returns the interval between the bounds of v.
func (v *Var) Bounds() Interval { return Interval{v.Lower, v.Upper} }

// IsBinary reports whether v is an integer whose bounds lie between 0 and 1.
func (v *Var) IsBinary() bool {
	return v.Integer && v.Lower.Finite && v.Lower.Value.Sign() >= 0 && v.Upper.Finite && v.Upper.Value.Cmp(rational.Int(1)) <= 0
}

// HasConditions reports whether m has any set, indicator or semi-continuous variable.
func (m *Model) HasConditions() bool { return len(m.Sets)+len(m.Indicators)+len(m.Semis) > 0 }

// RequireLinear returns nil if m has no conditions. Otherwise it says that user,
// such as "the cutting-plane method", does not support them.
func (m *Model) RequireLinear(user string) error {
	var kinds []string
	if len(m.Sets) > 0 {
		kinds = append(kinds, "SOS constraints")
	}
	if len(m.Indicators) > 0 {
		kinds = append(kinds, "indicator constraints")
	}
	if len(m.Semis) > 0 {
		kinds = append(kinds, "semi-continuous or semi-integer variables")
	}
	if kinds == nil {
		return nil
	}
	return fmt.Errorf("the model has %s, which %s does not support", strings.Join(kinds, " and "), user)
}

// SetName returns the name of set k, or s1, s2, ... if it has none.
func (m *Model) SetName(k int) string { return cmp.Or(m.Sets[k].Name, fmt.Sprintf("s%d", k+1)) }

// IndicatorName returns the name of indicator k, or i1, i2, ... if it has none.
func (m *Model) IndicatorName(k int) string {
	return cmp.Or(m.Indicators[k].Name, fmt.Sprintf("i%d", k+1))
}

// IsOn reports whether the row of in must hold at point.
func (in *Indicator) IsOn(point []rational.Rat) bool {
	return point[in.Var].Equal(rational.Int(int64(in.Value)))
}

func (m *Model) validateConditions(seen *marks) error {
	for k, set := range m.Sets {
		if set.Type != 1 && set.Type != 2 {
			return fmt.Errorf("set %s has the type %d, not 1 or 2", m.SetName(k), set.Type)
		}
		if err := seen.distinct(len(set.Vars), func(i int) int { return set.Vars[i] }); err != nil {
			return fmt.Errorf("set %s %w", m.SetName(k), err)
		}
	}
	for k := range m.Indicators {
		in := &m.Indicators[k]
		if err := cmp.Or(seen.terms(in.Terms), seen.distinct(1, func(int) int { return in.Var })); err != nil {
			return fmt.Errorf("indicator %s %w", m.IndicatorName(k), err)
		}
		if !m.Vars[in.Var].IsBinary() {
			return fmt.Errorf("indicator %s depends on %s, which is not binary", m.IndicatorName(k), m.VarName(in.Var))
		}
		if in.Value != 0 && in.Value != 1 {
			return fmt.Errorf("indicator %s has the value %d, not 0 or 1", m.IndicatorName(k), in.Value)
		}
	}
	if err := seen.distinct(len(m.Semis), func(k int) int { return m.Semis[k].Var }); err != nil {
		return fmt.Errorf("the list of semi-continuous variables %w", err)
	}
	return nil
}

func (m *Model) checkConditions(e *evaluator) error {
	for k, set := range m.Sets {
		isUsed := func(j int) bool { return !e.point[j].IsZero() }
		first := slices.IndexFunc(set.Vars, isUsed)
		beyond := set.Vars[min(first+set.Type, len(set.Vars)):]
		if other := slices.IndexFunc(beyond, isUsed); other >= 0 {
			return fmt.Errorf("set %s has both %s and %s away from zero", m.SetName(k), m.VarName(set.Vars[first]), m.VarName(beyond[other]))
		}
	}
	for k := range m.Indicators {
		if in := &m.Indicators[k]; in.IsOn(e.point) {
			if err := e.sum(in.Terms).within(in.Lower, in.Upper); err != nil {
				return fmt.Errorf("indicator %s is on, and its row %w", m.IndicatorName(k), err)
			}
		}
	}
	for _, semi := range m.Semis {
		if err := e.variable(semi.Var).within(semi.Lower, semi.Upper); err != nil && !e.point[semi.Var].IsZero() {
			return fmt.Errorf("variable %s %w, and not zero", m.VarName(semi.Var), err)
		}
	}
	return nil
}
