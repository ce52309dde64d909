package audit

import (
	"context"
	"errors"
	"math/big"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// reach is how far a repair had to move the point.
type reach int

const (
	unmoved   reach = iota
	byDigits        // each value stayed in its printed interval
	bySlack         // or within the tolerance of it
	byStretch       // or within stretch times the tolerance
	byFar
)

// stretch is how much a model may magnify a small violation into a move, before
// the repaired point counts as another point.
var stretch = rational.Int(1000)

// quickRepair is the most nonzeros that an audit of feasibility alone will solve
// for. Being a constant, it keeps that audit linear in the size of the model.
const quickRepair = 20_000

var (
	errLimit    = errors.New("a limit came first")
	errTooLarge = errors.New("too large for an audit of feasibility alone")

	errContradiction = errors.New("internal fault, please report it: two exact results contradict each other")
)

// repair returns a feasible point with the solver's integers, trying the nearest
// places first, or nil if there is none.
func (a *auditor) repair(ctx context.Context) ([]rational.Rat, error) {
	if snapped := snap(a.model, a.rounded); snapped != nil {
		return snapped, nil
	}
	if a.tooLarge() {
		return nil, errTooLarge
	}
	face, tight := vertexFace(a.model, a.point)
	if found, err := a.solveIn(ctx, face, tight); err != nil || found.point != nil {
		return found.point, err
	}
	for _, slack := range []rational.Rat{{}, a.tolerance, a.tolerance.Mul(stretch)} {
		if found, err := a.solveIn(ctx, a.model, nearBox(a.model, a.point, slack)); err != nil || found.point != nil {
			return found.point, err
		}
	}
	found, err := a.completion(ctx)
	return found.point, err
}

func (a *auditor) tooLarge() bool {
	return a.opts.FeasibilityOnly && integerBox(a.model, a.point).nonzeros(a.model) > quickRepair
}

// completion returns the best point that has the solver's integers.
func (a *auditor) completion(ctx context.Context) (outcome, error) {
	if a.standing.completion == nil {
		if a.tooLarge() {
			return outcome{}, errTooLarge
		}
		found, err := a.solveIn(ctx, a.model, integerBox(a.model, a.point))
		if err != nil {
			return found, err
		}
		a.standing.completion = &found
	}
	return *a.standing.completion, nil
}

// solveIn optimises m within a box. Any point that it returns is feasible in the
// audited model.
func (a *auditor) solveIn(ctx context.Context, m *model.Model, b box) (outcome, error) {
	found, err := solveWithin(ctx, m, b, a.sideOptions())
	switch {
	case err != nil:
		return outcome{}, err
	case found.status == limited:
		return outcome{}, errLimit
	case found.point != nil && m != a.model && a.model.Check(found.point) != nil:
		return outcome{}, errContradiction
	}
	return found, nil
}

// solveWithin optimises m within a box. The start in opts, like the point that
// comes back, is one of m.
func solveWithin(ctx context.Context, m *model.Model, b box, opts exactcut.Options) (outcome, error) {
	r := restrict(m, b)
	if r == nil {
		return outcome{status: infeasible}, nil
	}
	found := outcome{status: optimal, point: r.fixed}
	if len(r.free) > 0 {
		if start := opts.Start; start != nil {
			opts.Start = convert(r.free, func(j int) *big.Rat { return start[j] })
		}
		var err error
		if found, err = solve(ctx, &r.rest, opts); err != nil || found.point == nil {
			return found, err
		}
		found.point = r.expand(found.point)
	}
	if err := m.Check(found.point); err != nil {
		return outcome{}, errors.Join(errContradiction, err)
	}
	return found, nil
}

// measure describes the move from the solver's point to a feasible one.
func (a *auditor) measure(values []rational.Rat) (*Repair, reach) {
	r, farthest := &Repair{Objective: a.model.Objective(values), Point: a.named(values)}, unmoved
	for j, x := range a.point.values {
		if values[j].Equal(x) {
			continue
		}
		move := values[j].Sub(x).Abs()
		if r.Moved++; move.Cmp(r.Distance) > 0 {
			r.Distance, r.Variable = move, a.model.VarName(j)
		}
		slack := a.tolerance.Mul(magnitude(x))
		switch excess := move.Sub(a.point.radii[j]); {
		case excess.Sign() <= 0:
			farthest = max(farthest, byDigits)
		case excess.Cmp(slack) <= 0:
			farthest = max(farthest, bySlack)
		case excess.Cmp(slack.Mul(stretch)) <= 0:
			farthest = max(farthest, byStretch)
		default:
			farthest = byFar
		}
	}
	return r, farthest
}
