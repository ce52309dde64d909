package nl

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// Each row and objective has an expression tree beside its linear terms. Mostly it
// is a constant, but a tree of sums and constant multiples is linear all the same.

// form is constant + Σ terms. A variable may appear more than once.
type form struct {
	terms    []model.Term
	constant rational.Rat
}

func (f form) plus(g form) form {
	return form{append(f.terms, g.terms...), f.constant.Add(g.constant)}
}

// times works in place.
func (f form) times(factor rational.Rat) form {
	for k := range f.terms {
		f.terms[k].Coef = f.terms[k].Coef.Mul(factor)
	}
	return form{f.terms, f.constant.Mul(factor)}
}

// The operators that can keep a tree linear.
const (
	opPlus   = 0
	opMinus  = 1
	opTimes  = 2
	opDivide = 3
	opNegate = 16
	opSum    = 54
)

var operatorNames = map[int]string{
	4: "mod", 5: "a power", 6: "less", 11: "min", 12: "max", 13: "floor", 14: "ceil", 15: "abs", 35: "if",
	37: "tanh", 38: "tan", 39: "sqrt", 40: "sinh", 41: "sin", 42: "log10", 43: "log", 44: "exp", 45: "cosh", 46: "cos",
	47: "atanh", 48: "atan2", 49: "atan", 50: "asinh", 51: "asin", 52: "acosh", 53: "acos", 55: "div", 57: "round", 58: "trunc",
	59: "count", 60: "numberof", 64: "a piecewise-linear term", 76: "a power", 77: "a power", 78: "a power",
}

// Definitions may cite one another, so a short file could spell a vast model.
const (
	maxDepth      = 100_000
	maxFactorBits = 1 << 16
)

// errRefused ends the reading. [reading.Source.Conclude] words the refusal.
var errRefused = errors.New("refused")

func (r *reader) refuse(feature reading.Feature) {
	if r.err == nil {
		r.Refuse(feature)
		r.fail(errRefused)
	}
}

func (r *reader) refuseNonlinear(what string) {
	r.refuse(reading.Feature("nonlinear expressions (here " + what + ")"))
}

// expression reads a tree, which is written in prefix order with a node to a line.
func (r *reader) expression(depth int) form {
	if depth > maxDepth {
		r.failf("the expression is nested deeper than the limit of %d", maxDepth)
	}
	r.line()
	return r.node(r.letter(), depth)
}

func (r *reader) node(letter byte, depth int) form {
	switch letter {
	case 'n':
		return form{constant: r.finite()}
	case 's':
		return form{constant: rational.Int(int64(r.short()))}
	case 'l':
		return form{constant: rational.Int(int64(r.integer()))}
	case 'v':
		return r.variable(r.index("variable", r.header.vars+r.header.definitions))
	case 'o':
		return r.operation(r.integer(), depth+1)
	default:
		r.failf("%q starts no expression", letter)
		return form{}
	}
}

func (r *reader) variable(j int) form {
	if j < r.header.vars {
		return form{terms: []model.Term{{Var: j, Coef: rational.Int(1)}}}
	}
	f, isDefined := r.defined[j]
	if !isDefined {
		r.failf("variable %d is used before its V segment", j)
	}
	const termSize = 32
	if err := r.Budget().Hold(termSize * len(f.terms)); err != nil {
		r.failf("%w", err)
	}
	return form{slices.Clone(f.terms), f.constant}
}

func (r *reader) operation(op, depth int) (f form) {
	switch op {
	case opPlus:
		return r.expression(depth).plus(r.expression(depth))
	case opMinus:
		return r.expression(depth).plus(r.expression(depth).times(rational.Int(-1)))
	case opNegate:
		return r.expression(depth).times(rational.Int(-1))
	case opSum:
		r.line()
		for n := r.count(); n > 0 && r.err == nil; n-- {
			f = f.plus(r.expression(depth))
		}
	case opTimes, opDivide:
		return r.product(op, r.expression(depth), r.expression(depth))
	default:
		name, isNamed := operatorNames[op]
		if !isNamed {
			name = fmt.Sprintf("operator %d", op)
		}
		r.refuseNonlinear(name)
	}
	return f
}

func (r *reader) product(op int, f, factor form) form {
	if op == opTimes && len(factor.terms) > 0 {
		f, factor = factor, f
	}
	switch x := factor.constant; {
	case len(factor.terms) > 0 && op == opTimes:
		r.refuseNonlinear("a product of variables")
	case len(factor.terms) > 0:
		r.refuseNonlinear("a division by a variable")
	case x.Num().BitLen()+x.Denom().BitLen() > maxFactorBits:
		r.failf("a factor is longer than the limit of %d bits", maxFactorBits)
	case op == opTimes:
		return f.times(x)
	case x.IsZero():
		r.failf("the expression divides by zero")
	default:
		return f.times(x.Inv())
	}
	return form{}
}
