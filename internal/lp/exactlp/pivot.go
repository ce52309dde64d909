package exactlp

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/rational"
)

// patience is how many pivots in a row may leave the point where it is before
// Bland's rule, which is slow but cannot cycle, chooses until it moves again.
const patience = 20

// pivotToEnd is the primal simplex method in exact numbers, from a feasible
// vertex. It solves each basis afresh: it is the last resort, and seldom has far to go.
func (s *solver) pivotToEnd(ctx context.Context, p *program) (*proof, error) {
	for stalled, taken := 0, 0; ; stalled, taken = stalled+1, taken+1 {
		if found, err := s.testOptimal(ctx, p); found != nil || err != nil {
			return found, err
		}
		if taken == slowPivots && p.entries() <= largeTableau && s.rounds > 0 {
			if found, err := s.sharpen(ctx, p); found != nil || err != nil {
				return found, err
			}
		}
		entering := s.price(p, stalled >= patience)
		move := make([]rational.Rat, p.size())
		move[entering] = rational.Int(int64(-s.d[entering].sign))
		edge, err := p.primal(ctx, s.kernel, move)
		if err != nil {
			return nil, err
		}
		if found := p.proveUnbounded(s.x, edge); found != nil {
			return found, nil
		}
		leaving, moved, err := p.ratioTest(ctx, s.x, edge)
		if err != nil {
			return nil, err
		}
		if moved {
			stalled = -1
		}
		if err := s.exchange(ctx, p, entering, leaving, edge.Sign(leaving) > 0); err != nil {
			return nil, err
		}
	}
}

// price returns the variable whose reduced cost is furthest on the wrong side,
// or the first that is on it.
func (s *solver) price(p *program, first bool) int {
	best, bestExp := -1, 0
	for v := range p.size() {
		if p.isComplementary(s.x, s.d, v) {
			continue
		}
		if first {
			return v
		}
		exp := s.d[v].size.Exp
		if v >= p.n {
			exp += ratvec.Approx(p.scale[v-p.n]).Exp
		}
		if best < 0 || exp > bestExp {
			best, bestExp = v, exp
		}
	}
	return best
}

// ratioTest returns the first of the variables that stop a move from x along
// edge soonest, and whether the move has any length.
func (p *program) ratioTest(ctx context.Context, x, edge *ratvec.Vector) (leaving int, moved bool, err error) {
	var bestNum, bestDen *big.Int
	var left, right big.Int
	for v := range p.size() {
		sign := edge.Sign(v)
		bound := p.support(v, -sign)
		if sign == 0 || !bound.Finite {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, false, err
		}
		num, den := x.Gap(v, bound.Value)
		if num.Sign() == 0 {
			return v, false, nil
		}
		rateNum, rateDen := edge.Gap(v, rational.Rat{})
		num.Mul(num, rateDen)
		den.Mul(den, rateNum)
		if bestNum == nil || left.Mul(num, bestDen).CmpAbs(right.Mul(bestNum, den)) < 0 {
			leaving, bestNum, bestDen = v, num, den
		}
	}
	return leaving, true, nil
}

func (s *solver) exchange(ctx context.Context, p *program, entering, leaving int, atUpper bool) (err error) {
	s.vertex = vertex{states: slices.Clone(s.states)}
	s.states[entering] = simplex.Basic
	if s.states[leaving] = simplex.AtLower; atUpper {
		s.states[leaving] = simplex.AtUpper
	}
	if s.exactPivots++; s.opts.Progress != nil {
		s.opts.Progress(s.pivots())
	}
	s.kernel, err = p.factorRegular(ctx, s.states)
	return err
}
