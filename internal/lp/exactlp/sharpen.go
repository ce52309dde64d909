package exactlp

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/precise"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/rational"
)

const (
	// A dense tableau of up to smallTableau entries is tried as soon as refinement has
	// failed. One of up to largeTableau waits for slowPivots exact pivots, which are
	// sparse and may be all that is needed.
	smallTableau, largeTableau = 1 << 16, 1 << 21
	slowPivots                 = 100
	// mostBits bounds the memory of a tableau at about 500 megabytes.
	mostBits = 1 << 32
)

func (p *program) entries() int { return (p.n + 1) * (len(p.rows) + 1) }

// sharpen runs the simplex method on a dense tableau, and doubles its precision until
// it ends on a basis that proves something. The last tableau is exact. If that would be
// too large it returns nil, and leaves the vertex as it was.
func (s *solver) sharpen(ctx context.Context, p *program) (*proof, error) {
	before, longest := s.vertex, 1
	for _, row := range p.rows {
		for _, t := range row {
			longest = max(longest, ratvec.Approx(t.Coef).Exp)
		}
	}
	// An exact entry is a minor, and an exact pivot costs about four rounded ones of its length.
	exactBits := min(p.n, len(p.rows)) * (longest + 2)
	for bits := precise.First; int64(min(bits, exactBits)) <= mostBits/int64(p.entries()); bits *= 2 {
		if 4*bits >= exactBits {
			bits = precise.Exact
		}
		if found, err := s.pivotDensely(ctx, p, bits); found != nil || err != nil {
			return found, err
		}
		if bits == precise.Exact {
			break
		}
	}
	s.vertex = before
	return nil, nil
}

// pivotDensely runs a dense tableau from the vertex, and tries to prove what it ends on.
func (s *solver) pivotDensely(ctx context.Context, p *program, precision int) (*proof, error) {
	if s.engine == nil {
		s.engine = round(p)
	}
	problem := &precise.Problem{
		Rows: p.rows, Cost: p.cost, Lower: p.lower, Upper: p.upper,
		Exp: s.engine.exp, ValueExp: s.engine.zoomForBounds(p), CostExp: s.engine.naturalCostZoom,
	}
	pivots := &s.floatPivots
	if precision == precise.Exact {
		pivots = &s.exactPivots
	}
	ended := precise.Solve(problem, precision, s.states, func() bool {
		if *pivots++; s.opts.Progress != nil {
			s.opts.Progress(s.pivots())
		}
		return ctx.Err() == nil
	})
	if !slices.Equal(ended.Basis, s.states) {
		s.vertex = vertex{states: ended.Basis}
	}
	switch ended.Status {
	case simplex.Optimal:
		return s.testOptimal(ctx, p)
	case simplex.Infeasible, simplex.Unbounded:
		signs := make([]rational.Rat, p.size())
		for v, sign := range ended.Signs {
			if signs[v] = rational.Int(int64(sign)); sign != 0 && precision != precise.Exact {
				signs[v] = signs[v].Mul(s.engine.unit(v))
			}
		}
		if err := s.needKernel(ctx, p); err != nil {
			return nil, err
		}
		if ended.Status == simplex.Infeasible {
			return s.testInfeasible(ctx, p, signs)
		}
		return s.testUnbounded(ctx, p, signs, nil)
	default:
		return nil, ctx.Err()
	}
}
