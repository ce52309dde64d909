package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A partial point, such as a start or a list of the integers alone, says that
// some values of the other variables go with it. Those are solved for.

// startNodes keeps the completion of a start from becoming the whole search.
const startNodes = 500

// ErrNoCompletion is the reason why [Complete] found no point.
var ErrNoCompletion = errors.New("it gives no feasible point")

// Complete makes an exactly feasible point of m from a whole or partial one, such
// as [claim.DecodeStart] reads. A whole point that is feasible comes back as it is.
// Otherwise the integers that it gives are rounded and kept, and all else is solved
// for, with a short search if that includes integers. If there is no such point, or
// ctx ends first, the error wraps [ErrNoCompletion] and says why.
func Complete(ctx context.Context, m *model.Model, c *claim.Claim) ([]rational.Rat, error) {
	if err := validate(m, c, &Options{}); err != nil {
		return nil, err
	}
	if !c.Status.HasPoint() {
		return nil, fmt.Errorf("%w: the file says that the model %s", ErrNoCompletion, claimWords[c.Status])
	}
	p := printedPoint(m, c.Values)
	whole := len(c.Unknown) == 0 || c.MaybeZero
	if whole && m.Check(p.values) == nil {
		return p.values, nil
	}
	b, limits := integerBox(m, p), exactcut.Options{NodeLimit: startNodes}
	found, err := solveWithin(ctx, m, b, limits)
	if err == nil && hasUnknownIntegers(m, c) && (!whole || found.point == nil) {
		b.release(m, c.Unknown)
		withZeros := found.point
		limits.Start = convert(withZeros, rational.Rat.Big)
		if found, err = solveWithin(ctx, m, b, limits); found.point == nil {
			found.point = withZeros
		}
	}
	switch {
	case err != nil || found.point != nil:
		return found.point, err
	case found.status == limited:
		return nil, fmt.Errorf("%w: a limit came before the rest was solved for", ErrNoCompletion)
	}
	if found := violations(m, p.rounded(m), defaultTolerance); whole && len(found) > 0 {
		return nil, fmt.Errorf("%w. %s, and no feasible point has its integers", ErrNoCompletion, describe(&found[0]))
	}
	return nil, fmt.Errorf("%w: none has its integers", ErrNoCompletion)
}

func hasUnknownIntegers(m *model.Model, c *claim.Claim) bool {
	return slices.ContainsFunc(c.Unknown, func(j int) bool { return m.Vars[j].Integer })
}

// release gives variables their bounds in the model again.
func (b box) release(m *model.Model, variables []int) {
	for _, j := range variables {
		b[j] = model.Interval{Lower: m.Vars[j].Lower, Upper: m.Vars[j].Upper}
	}
}

// auditPartial audits a claim about a partial point.
func (a *auditor) auditPartial(ctx context.Context) error {
	c := a.claim
	if c.MaybeZero && c.Objective != nil && a.fits(c.Values) {
		return a.auditPoint(ctx)
	}
	values, err := a.fillIn(ctx)
	unknown := fmt.Sprintf("%d of the %d variables", len(c.Unknown), len(c.Values))
	switch {
	case c.MaybeZero && errors.Is(err, errTooLarge), c.MaybeZero && err == nil && (values == nil || !a.fits(values)):
		return a.auditPoint(ctx) // zeros are the likelier meaning
	case errors.Is(err, errLimit):
		a.announce()
		a.decide(Undecided, "The file gives no value for %s, and a limit came before they were solved for.", unknown)
		return nil
	case errors.Is(err, errTooLarge):
		a.announce()
		a.decide(Undecided, "The file gives no value for %s. Only a full audit solves for so many.", unknown)
		return nil
	case err != nil:
		return err
	case values == nil:
		a.announce()
		a.decide(InfeasiblePoint, "The file gives no value for %s, and no values of those make its point feasible.", unknown)
		if a.opts.FeasibilityOnly {
			return nil
		}
		return a.searchFromPoint(ctx)
	}
	filled := *c
	if filled.Values = values; c.MaybeZero {
		filled.Omitted -= len(c.Unknown)
	}
	a.claim, a.result.Completed = &filled, len(c.Unknown)
	a.note("The file gives no value for %s, so they were solved for.", unknown)
	return a.auditPoint(ctx)
}

// fits reports whether a point is feasible and has the stated objective, as far
// as the tolerance tells.
func (a *auditor) fits(values []claim.Number) bool {
	p := printedPoint(a.model, values)
	value := evaluate(a.model, p, a.claim.Objective, a.tolerance)
	return value.consistent() && worstSeverity(violations(a.model, p, a.tolerance)) != Beyond
}

// fillIn returns the claim's values with the unknown ones solved for, or nil if
// no feasible point is near those that it gives.
func (a *auditor) fillIn(ctx context.Context) ([]claim.Number, error) {
	c, m := a.claim, a.model
	p := printedPoint(m, c.Values)
	if c.Status == claim.Feasible && c.Objective == nil && hasUnknownIntegers(m, c) {
		m = withoutCosts(m) // any point will do, and the best may take long to find
	}
	for _, slack := range []rational.Rat{{}, a.tolerance, a.tolerance.Mul(stretch)} {
		b := nearBox(m, p, slack)
		if b.release(m, c.Unknown); a.opts.FeasibilityOnly && b.nonzeros(m) > quickRepair {
			return nil, errTooLarge
		}
		best, err := a.solveIn(ctx, m, b)
		if err != nil {
			return nil, err
		}
		if best.point == nil {
			continue
		}
		if values := a.filled(best.point); c.Objective == nil || a.fits(values) {
			return values, nil
		}
		// The solver's own values may have been worse than the best.
		stated, err := a.solveIn(ctx, withObjectiveAt(m, *c.Objective), b)
		if stated.point != nil {
			best = stated
		}
		return a.filled(best.point), err
	}
	return nil, nil
}

func (a *auditor) filled(point []rational.Rat) []claim.Number {
	values := slices.Clone(a.claim.Values)
	for _, j := range a.claim.Unknown {
		values[j] = claim.Number{Value: point[j]}
	}
	return values
}

func withoutCosts(m *model.Model) *model.Model {
	flat := *m
	flat.Vars = slices.Clone(m.Vars)
	for j := range flat.Vars {
		flat.Vars[j].Cost = rational.Rat{}
	}
	return &flat
}

// withObjectiveAt returns m with a row that holds its objective at a printed value.
func withObjectiveAt(m *model.Model, stated claim.Number) *model.Model {
	side := stated.Value.Sub(m.Constant)
	row := model.Row{Lower: model.At(side.Sub(stated.Radius)), Upper: model.At(side.Add(stated.Radius))}
	for j := range m.Vars {
		if cost := m.Vars[j].Cost; !cost.IsZero() {
			row.Terms = append(row.Terms, model.Term{Var: j, Coef: cost})
		}
	}
	held := *m
	held.Rows = append(slices.Clip(m.Rows), row)
	return &held
}
