package exactlp

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/lppresolve"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const (
	// tameExp is the binary exponent beyond which a coefficient or a cost is
	// rescaled before it is rounded, so that float64's range is no limit.
	tameExp = 40
	// farBound is the size beyond which the first solve takes a bound for absent.
	farBound = 1e18
	// scalingPasses is enough for geometric scaling to settle.
	scalingPasses = 6
	// A small program with wild coefficients gets a pivot for each variable, and wildPivots
	// more. Beyond that the engine is lost, and more precision is the quicker way.
	wildPivots = 20
	// fineTolerance is about the least that float64 can tell from rounding error. Reaching it
	// may take finePivots, and a quarter of the pivots so far.
	fineTolerance, finePivots = 1e-12, 100
)

// engine is a program rounded to float64. There variable v is 2^(exp[v] +
// valueZoom) times as large, and its cost is 2^(costZoom - exp[v]) times as large.
type engine struct {
	lppresolve.LP
	exp                 []int
	valueZoom, costZoom int
	naturalCostZoom     int         // the costZoom that suits the costs
	naturalZoom         int         // the valueZoom that suits the bounds
	mostPivots          int         // in one solve, or 0 for no limit
	lp                  *simplex.LP // nil until needed
}

// needEngine returns the engine with its LP.
func (s *solver) needEngine(p *program) *engine {
	if s.engine == nil {
		s.engine = round(p)
	}
	if e := s.engine; e.lp == nil {
		e.lp = s.newLP(e.LP)
	}
	return s.engine
}

func (s *solver) newLP(data lppresolve.LP) *simplex.LP {
	lp := simplex.New(data.Cost, data.Lower, data.Upper, data.Rows)
	if s.opts.Noise != 0 {
		lp.SetNoise(s.opts.Noise, s.opts.NoiseSeed)
	}
	return lp
}

// solveCold finds a first basis. One that is optimal after presolve goes straight
// to the exact test; any other needs the whole LP for its ray.
func (s *solver) solveCold(ctx context.Context, p *program) simplex.Status {
	s.engine = round(p)
	if len(s.opts.Near) == p.size() {
		s.needEngine(p).lp.SetBasis(s.opts.Near)
	} else if reduction := lppresolve.Reduce(s.engine.LP); len(reduction.Rows) < len(p.rows) || len(reduction.Cost) < p.n {
		lp := s.newLP(reduction.LP)
		status := s.solveFinely(ctx, lp)
		if s.states = reduction.Restore(lp.Basis(nil), lp.ReducedCosts()); status == simplex.Optimal || ctx.Err() != nil {
			return simplex.Optimal
		} else if status == simplex.IterationLimit && s.engine.mostPivots > 0 {
			return status
		}
		s.needEngine(p).lp.SetBasis(s.states)
	}
	lp := s.needEngine(p).lp
	status := s.solveFloat(ctx, lp)
	s.states = lp.Basis(nil)
	return status
}

// solveFinely goes on from an optimum with finer tolerances, since an exact solve of a
// basis that is only nearly optimal is wasted. It keeps the first optimum if that fails.
func (s *solver) solveFinely(ctx context.Context, lp *simplex.LP) simplex.Status {
	if status := s.solveFloat(ctx, lp); status != simplex.Optimal {
		return status
	}
	first := lp.Basis(nil)
	lp.SetTolerances(fineTolerance, fineTolerance)
	if s.solveWithin(ctx, lp, finePivots+int(lp.Iterations()/4)) != simplex.Optimal {
		lp.SetBasis(first)
	}
	return simplex.Optimal
}

func (s *solver) solveFloat(ctx context.Context, lp *simplex.LP) simplex.Status {
	return s.solveWithin(ctx, lp, s.engine.mostPivots)
}

func (s *solver) solveWithin(ctx context.Context, lp *simplex.LP, pivots int) simplex.Status {
	before := lp.Iterations()
	defer func() { s.floatPivots += lp.Iterations() - before }()
	return lp.Solve(simplex.Limits{
		Iterations: pivots,
		Stop: func() bool {
			if s.opts.Progress != nil {
				s.opts.Progress(s.pivots() + lp.Iterations() - before)
			}
			return ctx.Err() != nil
		},
	})
}

func round(p *program) *engine {
	e := &engine{exp: make([]int, p.size()), LP: lppresolve.LP{
		Cost: make([]float64, p.n), Lower: make([]float64, p.n), Upper: make([]float64, p.n), Rows: make([]simplex.Row, len(p.rows)),
	}}
	for i, scale := range p.scale {
		e.exp[p.n+i] = 1 - ratvec.Approx(scale).Exp
	}
	if !e.roundRows(p) {
		if e.rescale(p); p.entries() <= smallTableau {
			e.mostPivots = p.size() + wildPivots
		}
		e.roundRows(p)
	}
	e.naturalZoom = e.zoomForBounds(p)
	e.valueZoom = e.naturalZoom
	for i := range e.Rows {
		e.Rows[i].Lower, e.Rows[i].Upper = e.roundBounds(p, p.n+i)
	}
	largest := math.MinInt
	for j, cost := range p.cost[:p.n] {
		if !cost.IsZero() {
			largest = max(largest, ratvec.Approx(cost).Exp-e.exp[j])
		}
	}
	if largest != math.MinInt && (largest > tameExp || largest < 0) {
		e.costZoom, e.naturalCostZoom = -largest, -largest
	}
	for j := range p.n {
		e.Cost[j] = ratvec.Approx(p.cost[j]).Scaled(e.costZoom - e.exp[j])
		e.Lower[j], e.Upper[j] = e.roundBounds(p, j)
	}
	return e
}

// zoomForBounds returns 0 if any bound is tame, and else what brings the median
// bound near 1.
func (e *engine) zoomForBounds(p *program) int {
	var exps []int
	for _, bounds := range [][]model.Bound{p.lower, p.upper} {
		for v, bound := range bounds {
			if !bound.Finite || bound.Value.IsZero() {
				continue
			}
			exp := ratvec.Approx(bound.Value).Exp + e.exp[v]
			if max(exp, -exp) <= tameExp {
				return 0
			}
			exps = append(exps, exp)
		}
	}
	if len(exps) == 0 {
		return 0
	}
	slices.Sort(exps)
	return -exps[len(exps)/2]
}

// roundRows rounds the rows, and reports whether all coefficients are tame.
func (e *engine) roundRows(p *program) bool {
	nonzeros, isTame := 0, true
	for _, row := range p.rows {
		nonzeros += len(row)
	}
	index, value := make([]int32, nonzeros), make([]float64, nonzeros)
	for i, terms := range p.rows {
		row := simplex.Row{Index: index[:0:len(terms)], Value: value[:0:len(terms)]}
		index, value = index[len(terms):], value[len(terms):]
		for _, t := range terms {
			a := ratvec.Approx(t.Coef)
			a.Exp += e.exp[p.n+i] - e.exp[t.Var]
			isTame = isTame && -tameExp <= a.Exp && a.Exp <= tameExp
			if a.Exp >= -2*tameExp {
				a.Exp = min(a.Exp, 2*tameExp)
				row.Index, row.Value = append(row.Index, int32(t.Var)), append(row.Value, a.Scaled(0))
			}
		}
		e.Rows[i] = row
	}
	return isTame
}

// rescale centres the exponents of each row and column on zero, and then brings
// the largest of each row there, since it is the small ones that can be spared.
func (e *engine) rescale(p *program) {
	for pass := range scalingPasses + 1 {
		cols := make([]span, p.n)
		for i, terms := range p.rows {
			var row span
			for _, t := range terms {
				row.add(ratvec.Approx(t.Coef).Exp - e.exp[t.Var])
			}
			if e.exp[p.n+i] = -row.middle(); pass == scalingPasses {
				e.exp[p.n+i] = -row.most
			}
			for _, t := range terms {
				cols[t.Var].add(ratvec.Approx(t.Coef).Exp + e.exp[p.n+i])
			}
		}
		for j := 0; j < p.n && pass < scalingPasses; j++ {
			e.exp[j] = cols[j].middle()
		}
	}
}

// span is the range of some exponents.
type span struct{ count, least, most int }

func (s *span) add(exp int) {
	if s.count++; s.count == 1 {
		s.least, s.most = exp, exp
	}
	s.least, s.most = min(s.least, exp), max(s.most, exp)
}

func (s *span) middle() int { return (s.least + s.most) / 2 }

func (e *engine) roundBounds(p *program, v int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if p.lower[v].Finite {
		lower = ratvec.Approx(p.lower[v].Value).Scaled(e.exp[v] + e.valueZoom)
	}
	if p.upper[v].Finite {
		upper = ratvec.Approx(p.upper[v].Value).Scaled(e.exp[v] + e.valueZoom)
	}
	return tame(lower, upper, farBound)
}

// tame drops a bound that is further than far on its open side, and pulls in
// one that is as far on the other.
func tame(lower, upper, far float64) (float64, float64) {
	if lower < -far {
		lower = math.Inf(-1)
	}
	if upper > far {
		upper = math.Inf(1)
	}
	upper = max(upper, -far)
	return min(lower, far, upper), upper
}

// unit returns 2^exp[v].
func (e *engine) unit(v int) rational.Rat {
	power := rational.FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(max(e.exp[v], -e.exp[v]))))
	if e.exp[v] < 0 {
		return power.Inv()
	}
	return power
}
