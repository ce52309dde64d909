package exactlp

import (
	"context"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/rational"
)

// negligible is the share of its largest entry below which an entry of a
// floating-point ray is taken for rounding error.
const negligible = 1e-9

// readHint tries to prove the engine's claim that p is infeasible or unbounded.
// It keeps only the few entries of the engine's ray that determine the others
// through the basis, and solves for those exactly.
func (s *solver) readHint(ctx context.Context, p *program, status simplex.Status, feasible *ratvec.Vector) (*proof, error) {
	if status != simplex.Infeasible && status != simplex.Unbounded {
		return nil, ctx.Err()
	}
	if err := s.needKernel(ctx, p); err != nil {
		return nil, err
	}
	if status == simplex.Infeasible {
		return s.testInfeasible(ctx, p, s.engine.farkasCosts(s.states))
	}
	return s.testUnbounded(ctx, p, s.engine.rayMoves(s.states), feasible)
}

// testInfeasible tries the duals of some costs as a proof.
func (s *solver) testInfeasible(ctx context.Context, p *program, costs []rational.Rat) (*proof, error) {
	y, err := p.multipliers(ctx, s.kernel, s.states, costs)
	if err != nil {
		return nil, err
	}
	return p.proveInfeasible(ctx, y)
}

// testUnbounded tries the ray that moves the nonbasic variables so, from a feasible
// point or else from the vertex.
func (s *solver) testUnbounded(ctx context.Context, p *program, moves []rational.Rat, feasible *ratvec.Vector) (*proof, error) {
	ray, err := p.primal(ctx, s.kernel, moves)
	if err == nil && feasible == nil {
		err = s.needPrimal(ctx, p)
		feasible = s.x
	}
	if err != nil {
		return nil, err
	}
	return p.proveUnbounded(feasible, ray), nil
}

// farkasCosts returns costs on the infeasible basic variables for which the
// engine's Farkas multipliers are the duals.
func (e *engine) farkasCosts(states simplex.Basis) []rational.Rat {
	costs, n := make([]float64, len(states)), len(states)-len(e.Rows)
	for i, y := range e.lp.Farkas() {
		costs[n+i] = -y
		for k, j := range e.Rows[i].Index {
			costs[j] += y * e.Rows[i].Value[k]
		}
	}
	for v, x := range e.lp.Values() {
		lower, upper := e.lp.Bounds(v)
		if pushed := costs[v] < 0 && x < lower || costs[v] > 0 && x > upper; !pushed || states[v] != simplex.Basic {
			costs[v] = 0
		}
	}
	return significant(costs, func(v int, cost rational.Rat) rational.Rat { return cost.Mul(e.unit(v)) })
}

// rayMoves returns how the engine's ray moves the nonbasic variables.
func (e *engine) rayMoves(states simplex.Basis) []rational.Rat {
	moves := slices.Clone(e.lp.Ray())
	for v, state := range states {
		if state == simplex.Basic {
			moves[v] = 0
		}
	}
	return significant(moves, func(v int, move rational.Rat) rational.Rat { return move.Quo(e.unit(v)) })
}

// significant returns the values relative to the largest, less the negligible ones.
func significant(values []float64, unscale func(v int, value rational.Rat) rational.Rat) []rational.Rat {
	largest := 0.0
	for _, value := range values {
		largest = max(largest, math.Abs(value))
	}
	exact := make([]rational.Rat, len(values))
	for v, value := range values {
		if math.Abs(value) > negligible*largest {
			share, _ := rational.FromFloat(value / largest)
			exact[v] = unscale(v, share)
		}
	}
	return exact
}
