package exactlp

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// program is a Problem with each row multiplied by a positive scale that makes
// its coefficients integers. The activities are variables like the columns, so
// costs and bounds run over both.
type program struct {
	n            int
	rows         [][]model.Term
	scale        []rational.Rat
	cost         []rational.Rat
	lower, upper []model.Bound
}

func newProgram(ctx context.Context, problem *Problem) (*program, error) {
	n, m := len(problem.Cost), len(problem.Rows)
	p := &program{
		n: n, rows: make([][]model.Term, m), scale: make([]rational.Rat, m),
		cost: make([]rational.Rat, n+m), lower: make([]model.Bound, n+m), upper: make([]model.Bound, n+m),
	}
	copy(p.cost, problem.Cost)
	copy(p.lower, problem.Lower)
	copy(p.upper, problem.Upper)
	for i := range problem.Rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := &problem.Rows[i]
		p.rows[i], p.scale[i] = integerTerms(row.Terms)
		p.lower[n+i] = model.Bound{Value: row.Lower.Value.Mul(p.scale[i]), Finite: row.Lower.Finite}
		p.upper[n+i] = model.Bound{Value: row.Upper.Value.Mul(p.scale[i]), Finite: row.Upper.Finite}
	}
	return p, ctx.Err()
}

// integerTerms returns the nonzero terms times their least common denominator,
// and that denominator.
func integerTerms(terms []model.Term) ([]model.Term, rational.Rat) {
	scale := rational.Int(1)
	if !slices.ContainsFunc(terms, func(t model.Term) bool { return !t.Coef.IsInt() || t.Coef.IsZero() }) {
		return terms, scale
	}
	for _, t := range terms {
		if product := times(t.Coef, scale); !product.IsInt() {
			scale = scale.Quo(rational.GCD(product, rational.Int(1)))
		}
	}
	scaled := make([]model.Term, 0, len(terms))
	for _, t := range terms {
		if !t.Coef.IsZero() {
			scaled = append(scaled, model.Term{Var: t.Var, Coef: times(t.Coef, scale)})
		}
	}
	return scaled, scale
}

// times returns x·scale for an integer scale, without a GCD if it clears x's denominator.
func times(x, scale rational.Rat) rational.Rat {
	num, den, short := x.Words()
	if s, _, ok := scale.Words(); ok && short && s%den == 0 {
		return rational.Int(num).Mul(rational.Int(s / den))
	}
	return x.Mul(scale)
}

func (p *program) size() int { return len(p.cost) }

func (p *program) isFixed(v int) bool { return p.lower[v].Finite && p.lower[v].Equal(p.upper[v]) }

func (p *program) crossed() []int {
	var crossed []int
	for v, lower := range p.lower {
		if lower.Finite && p.upper[v].Finite && lower.Value.Cmp(p.upper[v].Value) > 0 {
			crossed = append(crossed, v)
		}
	}
	return crossed
}

// rest returns the state nearest to wish in which v can be nonbasic.
func (p *program) rest(v int, wish simplex.State) simplex.State {
	switch {
	case p.upper[v].Finite && (wish == simplex.AtUpper || !p.lower[v].Finite):
		return simplex.AtUpper
	case p.lower[v].Finite:
		return simplex.AtLower
	}
	return simplex.AtZero
}

func (p *program) slackBasis() simplex.Basis {
	states := make(simplex.Basis, p.size())
	for v := range states {
		if states[v] = simplex.Basic; v < p.n {
			states[v] = p.rest(v, simplex.AtLower)
		}
	}
	return states
}

// fill writes a proof into res, in lowest terms and for the rows as they were given.
func (p *program) fill(ctx context.Context, res *Result, found *proof, pointOnly bool) (err error) {
	if found.x != nil {
		if res.X, res.Activities, err = p.split(ctx, found.x, rational.Rat.Quo); err != nil {
			return err
		}
		objective, scale := p.objective(found.x)
		value, err := objective.Rats(ctx, 0, 1)
		if err != nil {
			return err
		}
		res.Objective = value[0].Quo(scale)
	}
	switch found.status {
	case Optimal:
		if !pointOnly {
			res.ReducedCosts, res.Duals, err = p.duals(ctx, found.y)
		}
	case Infeasible:
		res.FarkasBounds, res.Farkas, err = p.split(ctx, found.d, rational.Rat.Mul)
	case Unbounded:
		res.Ray, err = found.ray.Rats(ctx, 0, p.n)
	}
	return err
}

func (p *program) duals(ctx context.Context, y *ratvec.Vector) (cols, rows []rational.Rat, err error) {
	d, err := p.reducedCosts(ctx, p.cost, y, 0, p.size())
	if err != nil {
		return nil, nil, err
	}
	return p.split(ctx, d, rational.Rat.Mul)
}

func (p *program) split(ctx context.Context, v *ratvec.Vector, unscale func(value, scale rational.Rat) rational.Rat) (cols, rows []rational.Rat, err error) {
	all, err := v.Rats(ctx, 0, p.size())
	if err != nil {
		return nil, nil, err
	}
	cols, rows = all[:p.n:p.n], all[p.n:]
	for i, scale := range p.scale {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if !scale.Equal(rational.Int(1)) {
			rows[i] = unscale(rows[i], scale)
		}
	}
	return cols, rows, nil
}
