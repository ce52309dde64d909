package rounds

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// interval is a lower and an upper bound, indexed by end.
type interval [2]model.Bound

const (
	lower = iota
	upper
)

func (in *interval) isFixed() bool { return in[lower].Finite && in[lower].Equal(in[upper]) }

func (in *interval) floats() (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if in[lower].Finite {
		low = in[lower].Value.Float64()
	}
	if in[upper].Finite {
		high = in[upper].Value.Float64()
	}
	return low, high
}

// row is a row of the LP as the twin has it, and as it is exactly. It is never
// modified once it is in an LP.
type row struct {
	simplex.Row
	// coef and sides are the true ones times scale, which makes coef integers.
	coef  []big.Int
	sides interval
	scale *big.Int
	// integral tells that the activity is an integer at every feasible point.
	integral bool
	// excess, for a cut, is the most by which a feasible point can violate it,
	// times scale. It is absent if no limit is proven.
	excess model.Bound
}

func modelRow(m *model.Model, given *model.Row) *row {
	r := &row{sides: interval{given.Lower, given.Upper}, integral: true, excess: model.At(rational.Rat{})}
	r.Lower, r.Upper = r.sides.floats()
	unit := rational.Int(1)
	for _, t := range given.Terms {
		if !t.Coef.IsInt() {
			unit = rational.GCD(unit, t.Coef)
		}
	}
	r.scale, r.coef = unit.Denom(), make([]big.Int, 0, len(given.Terms))
	for _, t := range given.Terms {
		if t.Coef.IsZero() {
			continue
		}
		r.Index, r.Value = append(r.Index, int32(t.Var)), append(r.Value, t.Coef.Float64())
		r.coef = append(r.coef, *t.Coef.Quo(unit).Num())
		r.integral = r.integral && t.Coef.IsInt() && m.Vars[t.Var].Integer
	}
	for end := range r.sides {
		r.sides[end].Value = r.sides[end].Value.Quo(unit)
	}
	return r
}

// cutRow returns the row Σ value·x ≥ side, whose numbers are finite.
func cutRow(index []int32, value []float64, side float64) *row {
	shift := 0
	for _, a := range value {
		_, exponent := dyadic(a)
		shift = max(shift, -exponent)
	}
	r := &row{
		Row:  simplex.Row{Index: index, Value: value, Upper: math.Inf(1)},
		coef: make([]big.Int, len(value)), scale: powerOfTwo(shift),
	}
	for k, a := range value {
		mantissa, exponent := dyadic(a)
		r.coef[k].Lsh(r.coef[k].SetInt64(mantissa), uint(exponent+shift))
	}
	r.setSide(side)
	return r
}

func (r *row) setSide(side float64) {
	exact, _ := rational.FromFloat(side)
	r.Lower, r.sides[lower] = side, model.At(exact.Mul(rational.FromBigInt(r.scale)))
}

// largest returns the magnitude of the largest coefficient.
func (r *row) largest() (size float64) {
	for _, a := range r.Value {
		size = max(size, math.Abs(a))
	}
	return size
}

// relative returns a violation of the scaled row as a share of its largest
// coefficient, which is how an LP that scales its rows meets it.
func (r *row) relative(violation rational.Rat) float64 {
	size, _ := rational.FromFloat(r.largest())
	share := violation.Quo(size.Mul(rational.FromBigInt(r.scale))).Float64()
	if violation.Sign() > 0 {
		return min(max(share, math.SmallestNonzeroFloat64), math.MaxFloat64)
	}
	return 0
}

// dyadic returns the odd mantissa and the exponent of a finite number.
func dyadic(x float64) (mantissa int64, exponent int) {
	if x == 0 {
		return 0, 0
	}
	const length = 53
	fraction, exponent := math.Frexp(x)
	mantissa = int64(fraction * (1 << length))
	zeros := bits.TrailingZeros64(uint64(mantissa))
	return mantissa >> zeros, exponent - length + zeros
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

// sum adds up products of a long integer and a fraction. Most of the fractions
// are bounds and whole, and those cost no GCD.
type sum struct {
	whole, term, word big.Int
	rest              rational.Rat
}

func (s *sum) addMul(n *big.Int, x rational.Rat) {
	if num, den, short := x.Words(); !short || den != 1 {
		s.rest = s.rest.Add(x.Mul(rational.FromBigInt(n)))
	} else if num != 0 {
		s.whole.Add(&s.whole, s.term.Mul(n, s.word.SetInt64(num)))
	}
}

func (s *sum) total() rational.Rat { return s.rest.Add(rational.FromBigInt(&s.whole)) }

// activity returns Σ coef·x.
func activity(index []int32, coef []big.Int, x []rational.Rat) rational.Rat {
	var s sum
	for k, j := range index {
		s.addMul(&coef[k], x[j])
	}
	return s.total()
}

// accumulator is a sparse vector of integers under construction.
type accumulator struct {
	value []big.Int
	index []int32
	met   []bool
	term  big.Int
}

func newAccumulator(n int) *accumulator {
	return &accumulator{value: make([]big.Int, n), met: make([]bool, n)}
}

func (a *accumulator) addMul(j int32, x, y *big.Int) {
	if a.met[j] {
		a.value[j].Add(&a.value[j], a.term.Mul(x, y))
		return
	}
	a.met[j], a.index = true, append(a.index, j)
	a.value[j].Mul(x, y)
}

// drain shows each nonzero to visit, which must not keep it, and empties a.
func (a *accumulator) drain(visit func(j int32, value *big.Int)) {
	for _, j := range a.index {
		if a.met[j] = false; a.value[j].Sign() != 0 {
			visit(j, &a.value[j])
		}
	}
	a.index = a.index[:0]
}

// ratio returns |num|/den to a few units of the last place, and never 0 for a
// number that is not.
func ratio(num, den *big.Int) float64 {
	if num.Sign() == 0 {
		return 0
	}
	top, exponent := leading(num)
	bottom, less := leading(den)
	return min(max(math.Ldexp(top/bottom, exponent-less), math.SmallestNonzeroFloat64), math.MaxFloat64)
}

// leading returns |n| roughly, as top·2^exponent.
func leading(n *big.Int) (top float64, exponent int) {
	const kept = 3 // words, enough where they have 32 bits
	words := n.Bits()
	skipped := max(len(words)-kept, 0)
	for k := len(words) - 1; k >= skipped; k-- {
		top = top*(1<<bits.UintSize) + float64(words[k])
	}
	return top, skipped * bits.UintSize
}
