package certificate

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/rational"
)

// sense is the direction of a row. Negating it turns the row around.
type sense int8

const (
	atMost  sense = -1
	equal   sense = 0
	atLeast sense = 1
)

func (s sense) String() string { return [...]string{"<=", "=", ">="}[s+1] }

// holds reports whether a left side that compares to the right side as order
// does (-1, 0 or 1) satisfies the row.
func (s sense) holds(order int) bool { return order == 0 || order == int(s) }

// implies reports whether a row of sense s implies a row of sense t with the same
// left side, given how the right side of the first compares to that of the second.
func (s sense) implies(t sense, order int) bool { return (s == equal || s == t) && t.holds(order) }

// form is a left side: nonzero integers over a positive denominator, by rising
// variable index. A form never changes, and rows share it.
type form struct {
	index []int32
	small []int64   // the numerators, if all fit
	large []big.Int // the numerators otherwise
	den   *big.Int  // nil if every coefficient is an integer
	// integral means that the form is an integer at every feasible point.
	integral bool
}

// row is the constraint "lhs sense rhs".
type row struct {
	lhs   *form
	rhs   rational.Rat
	sense sense
}

// newForm makes the form of the terms in v, whose numbers it may change.
func newForm(v *vector, integer []bool) (*form, error) {
	order := make([]int32, len(v.index))
	for k := range order {
		order[k] = int32(k)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(v.index[a], v.index[b]) })
	for k := 1; k < len(order); k++ {
		if j := v.index[order[k]]; j == v.index[order[k-1]] {
			return nil, invalid("variable index %d is repeated", j)
		}
	}
	order = slices.DeleteFunc(order, func(k int32) bool { return v.num[k].Sign() == 0 })
	f := &form{index: order, den: fractionalDenominator(v)}
	if slices.ContainsFunc(order, func(k int32) bool { return !v.num[k].IsInt64() }) {
		f.large = packed(v.num, order)
	} else {
		f.small = make([]int64, len(order))
	}
	f.integral = f.den == nil
	for place, k := range order {
		if f.large == nil {
			f.small[place] = v.num[k].Int64()
		}
		f.index[place] = v.index[k]
		f.integral = f.integral && integer[v.index[k]]
	}
	return f, nil
}

// fractionalDenominator returns a copy of the denominator of v. If all entries
// are integers in disguise, it divides the denominator out and returns nil.
func fractionalDenominator(v *vector) *big.Int {
	if v.den.Cmp(one) == 0 {
		return nil
	}
	for k := range v.num {
		if v.scratch.Rem(&v.num[k], &v.den).Sign() != 0 {
			return new(big.Int).Set(&v.den)
		}
	}
	for k := range v.num {
		v.num[k].Quo(&v.num[k], &v.den)
	}
	return nil
}

// packed returns copies of the chosen numbers that share one allocation.
func packed(numbers []big.Int, chosen []int32) []big.Int {
	size := 0
	for _, k := range chosen {
		size += len(numbers[k].Bits())
	}
	copies, words := make([]big.Int, len(chosen)), make([]big.Word, size)
	for place, k := range chosen {
		n := len(numbers[k].Bits())
		copies[place].SetBits(words[:0:n]).Set(&numbers[k])
		words = words[n:]
	}
	return copies
}

// numerator returns the k-th numerator, which must not be modified.
func (f *form) numerator(k int, scratch *big.Int) *big.Int {
	if f.large != nil {
		return &f.large[k]
	}
	return scratch.SetInt64(f.small[k])
}

func (f *form) denominator() *big.Int { return cmp.Or(f.den, one) }

func (f *form) equal(g *form) bool {
	if f == g {
		return true
	}
	if !slices.Equal(f.index, g.index) {
		return false
	}
	sameDen := f.denominator().Cmp(g.denominator()) == 0
	if sameDen && f.large == nil && g.large == nil {
		return slices.Equal(f.small, g.small)
	}
	var a, b big.Int
	for k := range f.index {
		left, right := f.numerator(k, &a), g.numerator(k, &b)
		if !sameDen {
			left, right = a.Mul(left, g.denominator()), b.Mul(right, f.denominator())
		}
		if left.Cmp(right) != 0 {
			return false
		}
	}
	return true
}

// absurd reports whether r has no terms and is false.
func (r *row) absurd() bool { return len(r.lhs.index) == 0 && !r.sense.holds(-r.rhs.Sign()) }

// dominates reports whether r implies other by inspection.
func (r *row) dominates(other *row) bool {
	return r.absurd() || r.lhs.equal(other.lhs) && r.sense.implies(other.sense, r.rhs.Cmp(other.rhs))
}
