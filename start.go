package exactcut

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A start and an earlier result only propose: the point is checked against the
// model, and the basis is where the floating-point simplex begins.

// settleStart leaves a feasible Start or none, and takes a basis from Previous. It
// returns the reason why what was offered goes unused.
func (o *Options) settleStart(ctx context.Context, m *model.Model) (unused error) {
	start, previous := o.Start, o.Previous
	o.Start = nil
	switch {
	case start == nil && previous == nil:
	case o.Method == CuttingPlanes:
		return errors.New("the cutting-plane method takes no start")
	case !m.HasIntegers() && !m.HasConditions():
		if previous != nil {
			o.basis = previous.basisFor(m)
		}
		if start != nil {
			return errors.New("the simplex method starts from no point, only from the basis of a previous result")
		} else if o.basis == nil {
			return errors.New("the previous result has no basis")
		}
	case start != nil:
		if unused = checkStart(m, start); unused == nil {
			o.Start = start
		}
	case previous.Values == nil:
		return errors.New("the previous result has no point")
	default:
		point, err := previous.pointFor(ctx, m)
		o.Start, unused = toBig(point), err
	}
	return unused
}

func checkStart(m *model.Model, values []*big.Rat) error {
	if k := slices.Index(values, nil); k >= 0 {
		return fmt.Errorf("the value at index %d is nil", k)
	}
	return m.Check(exactValues(values))
}

// basisFor carries the result's basis over to a changed model, by name. A new row
// is basic and a new variable is not, which keeps the basis square.
func (r *Result) basisFor(m *model.Model) simplex.Basis {
	if r.basis == nil {
		return nil
	}
	vars, rows := r.names.indices()
	basis := make(simplex.Basis, 0, len(m.Vars)+len(m.Rows))
	carry := func(index map[string]int, name string, offset int, state simplex.State) {
		if k, found := index[name]; found {
			state = r.basis[offset+k]
		}
		basis = append(basis, state)
	}
	for j := range m.Vars {
		carry(vars, m.VarName(j), 0, simplex.AtLower)
	}
	for i := range m.Rows {
		carry(rows, m.RowName(i), len(r.names.ofVars), simplex.Basic)
	}
	return basis
}

// pointFor carries the result's point over to a changed model, by name. The integers
// keep their values as far as their bounds allow, and the rest are solved for again.
func (r *Result) pointFor(ctx context.Context, m *model.Model) ([]rational.Rat, error) {
	point, fixed := make([]rational.Rat, len(m.Vars)), exactlp.FromModel(m)
	for j, v := range m.Vars {
		x := &point[j]
		if value := r.Value(m.VarName(j)); value != nil {
			*x = rational.FromBig(value)
		}
		if !v.Integer {
			continue
		}
		if *x = x.Add(rational.New(1, 2)).Floor(); v.Lower.Finite && x.Cmp(v.Lower.Value) < 0 {
			*x = v.Lower.Value.Ceil()
		} else if v.Upper.Finite && x.Cmp(v.Upper.Value) > 0 {
			*x = v.Upper.Value.Floor()
		}
		fixed.Lower[j], fixed.Upper[j] = model.At(*x), model.At(*x)
	}
	if slices.ContainsFunc(m.Vars, func(v model.Var) bool { return !v.Integer }) {
		if best, err := exactlp.Solve(ctx, fixed, exactlp.Options{}); err == nil && best.X != nil && m.Check(best.X) == nil {
			return best.X, nil
		}
	}
	if err := m.Check(point); err != nil {
		return nil, fmt.Errorf("the previous point does not fit the changed model: %w", err)
	}
	return point, nil
}
