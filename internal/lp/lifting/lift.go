package lifting

import (
	"context"
	"math/big"

	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// lifter finds the digits of the solution of A·x = den·b. All digits are
// balanced, between -p/2 and p/2, so that those of an integer end in zeros
// whatever its sign.
//
// A step solves A·digit ≡ residual modulo p and goes on with
// (residual - A·digit)/p. That quotient is exact and fits in 128 bits, so it is
// computed modulo 2^128, as a product with the inverse of p. Numbers of several
// digits in A, b and den enter the residual a digit at a time, as in long
// multiplication.
type lifter struct {
	field    modular.Field
	inverseP int128
	solver   *modular.Solver
	radix    radix

	start, index []int32 // the last digits of A, by rows
	value        []int64
	tails        []tail    // the other digits of A
	sides        [][]int64 // the digits of b
	sideDigits   int       // the most in any side

	den      []int64
	digits   [][]int64 // of x, by step
	residual []int128
	residues []uint64
}

// tail is the negated rest of a coefficient, after its last digit.
type tail struct {
	row, col int
	digits   []int64
}

func newLifter(ctx context.Context, f modular.Field, solver *modular.Solver, rows [][]model.Term, b []rational.Rat) (*lifter, error) {
	nonzeros := 0
	for _, row := range rows {
		nonzeros += len(row)
	}
	l := &lifter{
		field: f, inverseP: inverse128(f.P), solver: solver, radix: newRadix(f),
		start: make([]int32, 1, len(rows)+1), index: make([]int32, 0, nonzeros), value: make([]int64, 0, nonzeros),
		sides: make([][]int64, len(rows)), residual: make([]int128, len(rows)), residues: make([]uint64, len(rows)),
	}
	slab := make([]int64, len(rows))
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, t := range row {
			last, ok := digit(f, t.Coef)
			if !ok {
				digits := l.radix.digits(t.Coef.Neg().Num())
				last, l.tails = -digits[0], append(l.tails, tail{i, t.Var, digits[1:]})
			}
			l.index, l.value = append(l.index, int32(t.Var)), append(l.value, last)
		}
		l.start = append(l.start, int32(len(l.index)))
		if side, ok := digit(f, b[i]); !ok {
			l.sides[i] = l.radix.digits(b[i].Num())
		} else if side != 0 {
			slab[i], l.sides[i] = side, slab[i:i+1]
		}
		l.sideDigits = max(l.sideDigits, len(l.sides[i]))
	}
	return l, nil
}

// solve sets x to the numerators of the solution and returns their denominator.
//
// It lifts until the digits reveal a denominator, and starts again with b
// multiplied by that. Once x is an integer vector the residual vanishes, which
// proves it right, and no entry needs a reconstruction or a long product of its
// own.
func (l *lifter) solve(ctx context.Context, x *ratvec.Vector) (*big.Int, error) {
	den, search := big.NewInt(1), newSearch(l)
	l.restart(den)
	for checkpoint := 2; !l.finished(); l.step() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(l.digits) < checkpoint {
			continue
		}
		// Checkpoints a sixth apart waste a twelfth of the steps on average.
		checkpoint += 1 + checkpoint/6
		factor, err := search.denominator(ctx)
		if err != nil {
			return nil, err
		}
		if factor != nil {
			l.restart(den.Mul(den, factor))
		}
	}
	return den, l.assemble(ctx, x)
}

func (l *lifter) restart(den *big.Int) {
	l.den, l.digits = l.radix.digits(den), l.digits[:0]
	clear(l.residual)
}

// finished reports whether the digits so far solve the system.
func (l *lifter) finished() bool {
	steps := len(l.digits)
	if steps < len(l.den)+l.sideDigits-1 {
		return false
	}
	for _, r := range l.residual {
		if r != (int128{}) {
			return false
		}
	}
	for _, t := range l.tails {
		for _, digits := range l.digits[max(0, steps-len(t.digits)):] {
			if digits[t.col] != 0 {
				return false
			}
		}
	}
	return true
}

func (l *lifter) step() {
	f, steps := l.field, len(l.digits)
	for i, r := range l.residual {
		l.residues[i] = r.residue(f)
		side := l.sides[i]
		for d, end := max(0, steps+1-len(l.den)), min(len(side), steps+1); d < end; {
			var sum int128
			for stop := min(end, d+productsPerSum); d < stop; d++ {
				sum = sum.addMul(side[d], l.den[steps-d])
			}
			l.feed(i, sum)
		}
	}
	for _, t := range l.tails {
		for d, end := 0, min(len(t.digits), steps); d < end; {
			var sum int128
			for stop := min(end, d+productsPerSum); d < stop; d++ {
				sum = sum.addMul(t.digits[d], l.digits[steps-1-d][t.col])
			}
			l.feed(t.row, sum)
		}
	}
	l.solver.Solve(l.residues)
	x := l.nextDigits()
	for j, r := range l.residues {
		x[j] = f.Balanced(r)
	}
	for i, r := range l.residual {
		value := l.value[l.start[i]:l.start[i+1]]
		for k, j := range l.index[l.start[i]:l.start[i+1]] {
			r = r.addMul(-value[k], x[j])
		}
		l.residual[i] = r.mul(l.inverseP)
	}
}

// productsPerSum products of two digits stay below p·2^64 in magnitude.
const productsPerSum = 16

// feed adds to the residual of row i.
func (l *lifter) feed(i int, sum int128) {
	l.residual[i] = l.residual[i].add(sum)
	l.residues[i] = l.field.Add(l.residues[i], sum.residue(l.field))
}

// nextDigits appends a vector to digits, one from before the restart if it can.
func (l *lifter) nextDigits() []int64 {
	steps := len(l.digits)
	if steps < cap(l.digits) && l.digits[:steps+1][steps] != nil {
		l.digits = l.digits[:steps+1]
	} else {
		l.digits = append(l.digits, make([]int64, len(l.residual)))
	}
	return l.digits[steps]
}

func (l *lifter) assemble(ctx context.Context, x *ratvec.Vector) error {
	digits := make([]int64, len(l.digits))
	var value big.Int
	for j := range x.Long {
		if err := ctx.Err(); err != nil {
			return err
		}
		for step := range digits {
			digits[step] = l.digits[step][j]
		}
		l.radix.value(&value, digits)
		x.Set(j, &value)
	}
	return nil
}
