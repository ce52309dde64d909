package certificate

import (
	"context"
	"math/big"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// checkSolutions reads the section SOL and checks its side of the claim.
func (p *problem) checkSolutions(ctx context.Context, claim Claim) error {
	count, err := p.in.section("SOL")
	if err != nil {
		return err
	}
	for range count {
		word, err := p.in.name()
		if err != nil {
			return err
		}
		name := string(word)
		value, err := p.checkSolution(ctx)
		if err != nil {
			return locate(err, p.in.line, name)
		}
		if !p.best.Finite || p.direction.holds(p.best.Value.Cmp(value)) {
			p.best = model.At(value)
		}
	}
	return locate(p.checkBest(claim), p.in.line, "SOL")
}

// checkBest compares the best solution with the claim. The test against the dual
// bound is not redundant: a cutoff makes the derivations speak only of points
// that are better than the best solution.
func (p *problem) checkBest(claim Claim) error {
	primal, dual := p.sides(claim)
	switch {
	case claim.Infeasible && p.best.Finite:
		return invalid("infeasibility is claimed, but a solution is given")
	case primal.Finite && (!p.best.Finite || !p.direction.holds(primal.Value.Cmp(p.best.Value))):
		return invalid("no solution reaches the claimed bound %s", brief(primal.Value))
	case dual.Finite && p.best.Finite && !p.direction.holds(p.best.Value.Cmp(dual.Value)):
		return invalid("a solution of value %s beats the claimed bound %s", brief(p.best.Value), brief(dual.Value))
	}
	return nil
}

// checkSolution reads a point, and returns its objective if it is feasible.
func (p *problem) checkSolution(ctx context.Context) (rational.Rat, error) {
	v := &p.terms
	if err := v.read(ctx, p.in, len(p.names)); err != nil {
		return rational.Rat{}, err
	}
	point := make([]*big.Int, len(p.names))
	for k, j := range v.index {
		if point[j] != nil {
			return rational.Rat{}, invalid("variable index %d is repeated", j)
		}
		if point[j] = &v.num[k]; p.integer[j] && v.scratch.Rem(point[j], &v.den).Sign() != 0 {
			return rational.Rat{}, invalid("the solution gives the integer variable %s a fractional value", shorten(p.names[j]))
		}
	}
	for i, name := range p.rowNames {
		r := p.rows.at(int32(i))
		if num, den := evaluate(r.lhs, point, &v.den); !r.sense.holds(compare(num, den, r.rhs)) {
			return rational.Rat{}, invalid("the solution breaks row %s: %s %s %s is false",
				shorten(name), brief(quotient(num, den)), r.sense, brief(r.rhs))
		}
		if err := ctx.Err(); err != nil {
			return rational.Rat{}, err
		}
	}
	return quotient(evaluate(p.objective, point, &v.den)), nil
}

// evaluate returns the value of f at point/scale. A nil coordinate is zero.
func evaluate(f *form, point []*big.Int, scale *big.Int) (num, den *big.Int) {
	num = new(big.Int)
	var coef, product big.Int
	for k, j := range f.index {
		if point[j] != nil {
			num.Add(num, product.Mul(f.numerator(k, &coef), point[j]))
		}
	}
	return num, new(big.Int).Mul(scale, f.denominator())
}

// compare returns the sign of num/den - x, for a positive den.
func compare(num, den *big.Int, x rational.Rat) int {
	left, right := x.Denom(), x.Num()
	return left.Mul(left, num).Cmp(right.Mul(right, den))
}

func quotient(num, den *big.Int) rational.Rat {
	return rational.FromBigInt(num).Quo(rational.FromBigInt(den))
}

func brief(x rational.Rat) string {
	const digits = 30
	if text := x.String(); len(text) <= 2*digits {
		return text
	}
	text, _ := x.Decimal(digits)
	return "about " + text
}
