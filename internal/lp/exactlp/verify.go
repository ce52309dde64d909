package exactlp

import (
	"context"

	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// An answer is right if this file, program.go and package ratvec are. The other
// files only propose values for the columns and multipliers for the rows; all
// that follows from those is computed here, from the rows themselves.

// proof is an answer that has passed its test.
type proof struct {
	status Status
	x, ray *ratvec.Vector // from withActivities
	y      *ratvec.Vector // the multipliers of the rows, if Optimal
	d      *ratvec.Vector // from reducedCosts, if Infeasible
}

// withActivities returns the values of the columns in x, followed by the
// activities of the rows.
func (p *program) withActivities(ctx context.Context, x *ratvec.Vector) (*ratvec.Vector, error) {
	all := ratvec.New(p.size(), x.Den)
	for j := range p.n {
		all.Share(j, x, j)
	}
	for i, row := range p.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		all.AddDot(p.n+i, row, x)
	}
	return all, nil
}

// reducedCosts returns d[from:to], for a d with d·x = cost·x for every x that
// withActivities can return: the cost, less y times the equations A·x - activities = 0.
func (p *program) reducedCosts(ctx context.Context, cost []rational.Rat, y *ratvec.Vector, from, to int) (*ratvec.Vector, error) {
	d := ratvec.New(to-from, y.Den)
	copy(d.Short, cost[min(from, len(cost)):])
	for i, row := range p.rows {
		if y.IsZero(i) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if v := p.n + i; from <= v && v < to {
			d.AddMul(v-from, rational.Int(1), y, i)
		}
		for _, t := range row {
			if from <= t.Var && t.Var < to {
				d.AddMul(t.Var-from, t.Coef.Neg(), y, i)
			}
		}
	}
	return d, nil
}

// price is a reduced cost's exact sign, and its size as a guide.
type price struct {
	sign int
	size ratvec.Float
}

// pricedBits is the memory for the reduced costs that are held at once. Each is
// as long as the determinant, and there may be far more of them than rows.
const pricedBits = 1 << 27

// prices reads the reduced costs of y, about the given bits of them at a time.
func (p *program) prices(ctx context.Context, y *ratvec.Vector, bits int) ([]price, error) {
	prices, window := make([]price, p.size()), 1+bits/y.Den.BitLen()
	for from := 0; from < len(prices); from += window {
		d, err := p.reducedCosts(ctx, p.cost, y, from, min(from+window, len(prices)))
		if err != nil {
			return nil, err
		}
		for k := range d.Short {
			if sign := d.Sign(k); sign != 0 {
				prices[from+k] = price{sign, d.Approx(k, rational.Rat{})}
			}
		}
	}
	return prices, nil
}

// violation returns -1 if x is below the bounds of v, 1 if above, and else 0.
func (p *program) violation(x *ratvec.Vector, v int) int {
	switch {
	case p.lower[v].Finite && x.Cmp(v, p.lower[v].Value) < 0:
		return -1
	case p.upper[v].Finite && x.Cmp(v, p.upper[v].Value) > 0:
		return 1
	}
	return 0
}

func (p *program) isFeasible(x *ratvec.Vector) bool {
	for v := range p.size() {
		if p.violation(x, v) != 0 {
			return false
		}
	}
	return true
}

// support returns the bound at which v, times a number of the given sign, is least.
func (p *program) support(v, sign int) model.Bound {
	if sign > 0 {
		return p.lower[v]
	}
	return p.upper[v]
}

// isComplementary reports whether x makes the term of v in d·x as small as its
// bounds allow.
func (p *program) isComplementary(x *ratvec.Vector, d []price, v int) bool {
	sign := d[v].sign
	bound := p.support(v, sign)
	return sign == 0 || bound.Finite && x.Cmp(v, bound.Value) == 0
}

// proveOptimal accepts a feasible x at which each term of d·x is least, for the prices d of y.
func (p *program) proveOptimal(x, y *ratvec.Vector, d []price) *proof {
	for v := range p.size() {
		if p.violation(x, v) != 0 || !p.isComplementary(x, d, v) {
			return nil
		}
	}
	return &proof{status: Optimal, x: x, y: y}
}

// proveInfeasible accepts multipliers y for which d·x, which is zero on the
// rows, is positive everywhere within the bounds.
func (p *program) proveInfeasible(ctx context.Context, y *ratvec.Vector) (*proof, error) {
	d, err := p.reducedCosts(ctx, nil, y, 0, p.size())
	if err != nil {
		return nil, err
	}
	var supports []model.Term
	for v := range p.size() {
		if sign := d.Sign(v); sign != 0 {
			bound := p.support(v, sign)
			if !bound.Finite {
				return nil, nil
			}
			supports = append(supports, model.Term{Var: v, Coef: bound.Value})
		}
	}
	if least, _ := scaledDot(supports, d); least.Sign(0) <= 0 {
		return nil, nil
	}
	return &proof{status: Infeasible, d: d}, nil
}

// proveUnbounded accepts a feasible x and a ray that lowers the cost and moves
// no variable towards a bound.
func (p *program) proveUnbounded(x, ray *ratvec.Vector) *proof {
	for v := range p.size() {
		if sign := ray.Sign(v); sign != 0 && p.support(v, -sign).Finite {
			return nil
		}
	}
	if slope, _ := p.objective(ray); slope.Sign(0) >= 0 || !p.isFeasible(x) {
		return nil
	}
	return &proof{status: Unbounded, x: x, ray: ray}
}

// objective is scaledDot for the cost.
func (p *program) objective(x *ratvec.Vector) (*ratvec.Vector, rational.Rat) {
	var terms []model.Term
	for v, cost := range p.cost {
		if !cost.IsZero() && !x.IsZero(v) {
			terms = append(terms, model.Term{Var: v, Coef: cost})
		}
	}
	return scaledDot(terms, x)
}

// scaledDot returns a vector whose one entry is the value of terms at x times a
// positive scale, and that scale.
func scaledDot(terms []model.Term, x *ratvec.Vector) (*ratvec.Vector, rational.Rat) {
	terms, scale := integerTerms(terms)
	sum := ratvec.New(1, x.Den)
	sum.AddDot(0, terms, x)
	return sum, scale
}
