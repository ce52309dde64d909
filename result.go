package exactcut

import (
	"math/big"
	"time"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/rational"
)

// Status says how a run ended.
type Status string

// Optimal, Infeasible and Unbounded are proven in exact arithmetic.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Limit      Status = "limit"    // a limit or a cancellation came first
	Unproven   Status = "unproven" // any end of a run with the literal slack
)

// Result is the answer of [Solve]. Numbers are in the model's own sense and
// include the objective's constant; what is unknown or does not apply is nil.
type Result struct {
	Status Status
	// Reason says in words what ended a run with status Limit or Unproven.
	Reason string
	// Values is the best feasible point found, by variable; Objective is its value.
	Values    []*big.Rat
	Objective *big.Rat
	// Bound is proven: no feasible point is better.
	Bound *big.Rat

	// Duals and Slacks, by row, and ReducedCosts, by variable, come with the
	// optimum of a linear program. A dual is the objective's rate of change with
	// the row's side, and a slack the distance to the nearer side.
	Duals, Slacks, ReducedCosts []*big.Rat
	// Farkas proves a linear program infeasible: with these multipliers, positive
	// on lower sides and negative on upper ones, the rows sum to one that no point
	// within the bounds satisfies. Conflict names the rows that take part.
	Farkas   []*big.Rat
	Conflict []string
	// Ray is a direction from Values along which the objective improves for ever.
	Ray []*big.Rat

	// Certified reports that the certificate asked for was written. The format cannot
	// state that a model is unbounded, so that answer has no certificate.
	Certified bool
	// StartUnused says why Options.Start or Options.Previous was not used. It is
	// empty if it was, or if there was none.
	StartUnused string

	Pivots, Cuts, Nodes int64
	// GuardedCuts counts the Cuts of CuttingPlanes that the termination guard chose.
	GuardedCuts int64
	// GuardRestarted reports that the guard began again from the bound, with Gomory's
	// cut or, on a mixed model, with the rule best.
	GuardRestarted bool
	Elapsed        time.Duration

	names *names
	basis simplex.Basis // the last one of a linear program
}

func toBig(values []rational.Rat) []*big.Rat {
	if values == nil {
		return nil
	}
	out := make([]*big.Rat, len(values))
	for k, value := range values {
		out[k] = value.Big()
	}
	return out
}

func exactValues(values []*big.Rat) []rational.Rat {
	if values == nil {
		return nil
	}
	exact := make([]rational.Rat, len(values))
	for k, value := range values {
		exact[k] = rational.FromBig(value)
	}
	return exact
}
