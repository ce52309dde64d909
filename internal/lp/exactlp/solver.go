package exactlp

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// solver moves from basis to basis. The programs that it is handed differ in
// costs and bounds only.
type solver struct {
	vertex
	opts   Options
	rounds int     // of refinement, before exact pivots take over
	engine *engine // nil until a basis has failed

	floatPivots, exactPivots int64
	refinements              int
}

// vertex is a basis and as much of its exact solution as has been needed.
type vertex struct {
	states simplex.Basis
	kernel *kernel
	x, y   *ratvec.Vector
	d      []price
}

func (s *solver) pivots() int64 { return s.floatPivots + s.exactPivots }

// run tries the cheap ways first; the last one cannot fail.
func (s *solver) run(ctx context.Context, p *program) (*proof, error) {
	ended := simplex.Optimal
	if len(s.opts.Start) == p.size() {
		s.states = slices.Clone(s.opts.Start)
	} else {
		ended = s.solveCold(ctx, p)
	}
	if found, err := s.readHint(ctx, p, ended, nil); found != nil || err != nil {
		return found, err
	}
	isSmall := p.entries() <= smallTableau && s.rounds > 0
	if isSmall && (ended == simplex.IterationLimit || ended == simplex.Failed) {
		s.vertex = vertex{states: p.slackBasis()} // the engine was lost, and its basis is worse than none
	} else if found, err := s.refine(ctx, p, nil); found != nil || err != nil {
		return found, err
	}
	if isSmall {
		if found, err := s.sharpen(ctx, p); found != nil || err != nil {
			return found, err
		}
	}
	if found, err := s.phaseOne(ctx, p); found != nil || err != nil {
		return found, err
	}
	return s.phaseTwo(ctx, p)
}

// needKernel, needPrimal and needDual compute what the vertex lacks.
func (s *solver) needKernel(ctx context.Context, p *program) (err error) {
	if s.kernel == nil {
		s.kernel, err = p.factorRepaired(ctx, s.states)
	}
	return err
}

func (s *solver) needPrimal(ctx context.Context, p *program) (err error) {
	if err = s.needKernel(ctx, p); err == nil && s.x == nil {
		s.x, err = p.primal(ctx, s.kernel, p.restingValues(s.states))
	}
	return err
}

func (s *solver) needDual(ctx context.Context, p *program) (err error) {
	if err = s.needKernel(ctx, p); err != nil || s.d != nil {
		return err
	}
	if s.y, err = p.multipliers(ctx, s.kernel, s.states, p.cost); err == nil {
		s.d, err = p.prices(ctx, s.y, pricedBits)
	}
	return err
}

// testOptimal solves the vertex, and returns a proof if it is optimal.
func (s *solver) testOptimal(ctx context.Context, p *program) (*proof, error) {
	if err := s.needPrimal(ctx, p); err != nil {
		return nil, err
	}
	if err := s.needDual(ctx, p); err != nil {
		return nil, err
	}
	return p.proveOptimal(s.x, s.y, s.d), nil
}

// phaseOne moves to a feasible vertex, or proves that there is none. Each round
// pushes the variables that violate a bound towards it, and keeps the others
// within theirs. If none arrives, the multipliers of that round are a proof.
func (s *solver) phaseOne(ctx context.Context, p *program) (*proof, error) {
	if err := s.needPrimal(ctx, p); err != nil {
		return nil, err
	}
	for !p.isFeasible(s.x) {
		relaxed := p.relax(s.x, s.needEngine(p).unit)
		s.y, s.d = nil, nil
		if _, err := s.phaseTwo(ctx, relaxed); err != nil {
			return nil, err
		}
		for v, push := range relaxed.cost {
			if s.states[v] != simplex.Basic && push.Sign() < 0 {
				s.states[v] = simplex.AtLower
			} else if s.states[v] != simplex.Basic && push.Sign() > 0 {
				s.states[v] = simplex.AtUpper
			}
		}
		if found, err := p.proveInfeasible(ctx, s.y); found != nil || err != nil {
			return found, err
		}
		s.y, s.d = nil, nil
	}
	return nil, nil
}

// relax returns a program for which x is feasible and whose cost is a weighted
// sum of x's violations.
func (p *program) relax(x *ratvec.Vector, weight func(v int) rational.Rat) *program {
	r := *p
	r.cost, r.lower, r.upper = make([]rational.Rat, p.size()), slices.Clone(p.lower), slices.Clone(p.upper)
	for v := range r.cost {
		switch p.violation(x, v) {
		case -1:
			r.cost[v], r.lower[v], r.upper[v] = weight(v).Neg(), model.Bound{}, p.lower[v]
		case 1:
			r.cost[v], r.lower[v], r.upper[v] = weight(v), p.upper[v], model.Bound{}
		}
	}
	return &r
}

// phaseTwo solves p from a feasible vertex.
func (s *solver) phaseTwo(ctx context.Context, p *program) (*proof, error) {
	feasible := s.vertex
	if found, err := s.refine(ctx, p, feasible.x); found != nil || err != nil {
		return found, err
	}
	if err := s.needPrimal(ctx, p); err != nil {
		return nil, err
	}
	if !p.isFeasible(s.x) {
		s.vertex = feasible
	}
	return s.pivotToEnd(ctx, p)
}
