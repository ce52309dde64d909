// Package exactlp solves linear programs exactly.
//
// The floating-point simplex proposes a basis, and package lifting solves it in
// exact numbers. If it is not optimal, its errors are magnified and handed back
// to the floating-point simplex (iterative refinement; Gleixner, Steffy and
// Wolter, 2016). If that does not help either, exact pivots finish the job.
//
// However an answer was found, it is returned only if it passes the tests in
// verify.go, which know nothing of bases.
package exactlp

import (
	"context"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Problem is to minimise Cost·x within the bounds Lower and Upper and the rows.
// With n columns, variable n+i is the activity of row i. No row may name a
// column twice.
type Problem struct {
	Cost         []rational.Rat
	Lower, Upper []model.Bound
	Rows         []model.Row
}

// FromModel returns the linear relaxation of m, without the objective's constant,
// and with the costs negated if m maximises. It shares the rows of m.
func FromModel(m *model.Model) *Problem {
	n := len(m.Vars)
	p := &Problem{Cost: make([]rational.Rat, n), Lower: make([]model.Bound, n), Upper: make([]model.Bound, n), Rows: m.Rows}
	for j := range m.Vars {
		v := &m.Vars[j]
		if p.Cost[j], p.Lower[j], p.Upper[j] = v.Cost, v.Lower, v.Upper; m.Maximize {
			p.Cost[j] = v.Cost.Neg()
		}
	}
	return p
}

// Options changes how an answer is found, never whether it is right.
type Options struct {
	// Start is a basis to test first. It may be wrong or singular; if its length
	// does not fit the problem it is ignored.
	Start simplex.Basis
	// Near is the basis of a similar problem, from which the floating-point simplex
	// sets out if there is no Start. It is ignored likewise.
	Near simplex.Basis
	// PointOnly leaves out the Duals and ReducedCosts, once they have been verified.
	PointOnly bool
	// Progress, if set, is told the pivots so far, often.
	Progress func(pivots int64)
	// Noise, for tests, disturbs the floating-point simplex by this relative amount.
	Noise float64
	// NoiseSeed seeds that disturbance.
	NoiseSeed uint64
}

// Status says how a problem ended.
type Status int

// A problem that is infeasible is never called unbounded.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
)

func (s Status) String() string { return [...]string{"optimal", "infeasible", "unbounded"}[s] }

// Result is an answer with its proof. A positive multiplier or reduced cost
// leans on a lower bound, and a negative one on an upper bound.
type Result struct {
	Status Status
	// X is an optimal point, or a feasible one if Unbounded. Objective and
	// Activities are its cost and the values of the rows.
	X, Activities []rational.Rat
	Objective     rational.Rat
	// Duals is y, and ReducedCosts is Cost - Aᵀy, if Optimal.
	Duals, ReducedCosts []rational.Rat
	// Farkas is y, and FarkasBounds is -Aᵀy, if Infeasible: the bounds that the two
	// lean on add up to 0 ≥ a positive number. They are zero if Crossed is not empty.
	Farkas, FarkasBounds []rational.Rat
	// Crossed lists the variables whose lower bound exceeds their upper bound.
	Crossed []int
	// Ray is a direction that stays feasible and lowers the cost, if Unbounded.
	Ray []rational.Rat
	// Basis is the last basis, and the optimal one if Optimal.
	Basis simplex.Basis
	// Pivots counts all pivots, and ExactPivots those taken in exact numbers.
	Pivots, ExactPivots int64
	// Refinements counts the times that the floating-point simplex had to correct a basis.
	Refinements int
}

// Solve solves p, which it only reads. The only error is that of ctx.
func Solve(ctx context.Context, p *Problem, opts Options) (*Result, error) {
	return solve(ctx, p, opts, refinementRounds)
}

func solve(ctx context.Context, problem *Problem, opts Options, rounds int) (*Result, error) {
	p, err := newProgram(ctx, problem)
	if err != nil {
		return nil, err
	}
	if crossed := p.crossed(); crossed != nil {
		return &Result{
			Status: Infeasible, Crossed: crossed, Basis: p.slackBasis(),
			Farkas: make([]rational.Rat, len(p.rows)), FarkasBounds: make([]rational.Rat, p.n),
		}, nil
	}
	s := &solver{opts: opts, rounds: rounds}
	found, err := s.run(ctx, p)
	if err != nil {
		return nil, err
	}
	res := &Result{Status: found.status, Basis: s.states, Pivots: s.pivots(), ExactPivots: s.exactPivots, Refinements: s.refinements}
	if err := p.fill(ctx, res, found, opts.PointOnly); err != nil {
		return nil, err
	}
	return res, nil
}
