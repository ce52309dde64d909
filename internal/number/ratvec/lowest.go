package ratvec

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/rational"
)

// Reducing each entry by its own GCD with the denominator can cost more than
// finding the vector did. Two facts avoid most of those GCDs. First,
//
//	gcd(n, f·g) = h·gcd(n/h, g)  with h = gcd(n, f),
//
// so the denominator can be dealt with a factor at a time, and its long factors
// are determinants of blocks, which an entry either is a multiple of or shares
// next to nothing with. Second, gcd(n, f) divides the GCD of f with any multiple
// of n, so one GCD with the product of many entries shows all that any of them
// shares with f, for the price of one product each.
const (
	// directBits is the length of a denominator up to which plain GCDs are as cheap.
	directBits = 192
	// batch is how many entries go into one product: enough to hide the cost of
	// its GCD, and few enough that the small primes they share stay small.
	batch = 32
	// samples is how many entries are asked where a denominator splits.
	samples = 6
)

// reducer takes entries to lowest terms a batch at a time, in numbers that it reuses.
type reducer struct {
	factors   []*big.Int // of the denominator
	fractions []fraction

	quotient, product, wide, suspects, shared big.Int // scratch
	result                                    big.Rat
}

// fraction is num over den and the factors that are still to be dealt with.
type fraction struct{ num, den, remainder big.Int }

// Rats returns the entries from index from up to to, in lowest terms.
func (v *Vector) Rats(ctx context.Context, from, to int) ([]rational.Rat, error) {
	rats := slices.Clone(v.Short[from:to:to])
	var long []int
	for i := from; i < to; i++ {
		switch n := &v.Long[i]; {
		case n.Sign() == 0:
		case n.IsInt64() && v.Den.IsInt64():
			rats[i-from] = rats[i-from].Add(rational.New(n.Int64(), v.Den.Int64()))
		case v.Sign(i) == 0: // as is the reduced cost of every basic variable
			rats[i-from] = rational.Rat{}
		default:
			long = append(long, i)
		}
	}
	r := &reducer{fractions: make([]fraction, min(batch, len(long)))}
	if err := r.splitDenominator(ctx, v, long); err != nil {
		return nil, err
	}
	for group := range slices.Chunk(long, batch) {
		if err := r.reduce(ctx, v, group); err != nil {
			return nil, err
		}
		for k, i := range group {
			f := &r.fractions[k]
			r.result.SetInt(&f.num).Denom().Set(&f.den) // SetFrac would take the GCD again
			rats[i-from] = rational.FromBig(&r.result)
		}
	}
	return rats, nil
}

// splitDenominator peels long factors off the denominator that a sample of the
// entries does not split any further, for as long as that pays.
func (r *reducer) splitDenominator(ctx context.Context, v *Vector, entries []int) error {
	rest := v.Den
	for rest.BitLen() > directBits && len(entries) >= 4*samples {
		factor := new(big.Int).Set(rest)
		for k := range samples {
			if err := gcd(ctx, &r.shared, &v.Long[entries[(2*k+1)*len(entries)/(2*samples)]], factor); err != nil {
				return err
			}
			if 2*r.shared.BitLen() > factor.BitLen() {
				factor.Set(&r.shared)
			} else {
				factor.Quo(factor, &r.shared)
			}
		}
		if 3*factor.BitLen() < rest.BitLen() || factor.Cmp(rest) == 0 {
			break
		}
		r.factors, rest = append(r.factors, factor), new(big.Int).Quo(rest, factor)
	}
	r.factors = append(r.factors, rest)
	return nil
}

// reduce leaves a group of entries in the first fractions.
func (r *reducer) reduce(ctx context.Context, v *Vector, group []int) error {
	fractions := r.fractions[:len(group)]
	for k, i := range group {
		fractions[k].num.Set(v.scaledGap(i, v.Short[i]))
		fractions[k].den.SetInt64(1)
	}
	for _, factor := range r.factors {
		if err := r.cancel(ctx, fractions, factor); err != nil {
			return err
		}
	}
	for k, i := range group {
		if !v.Short[i].IsInt() {
			if err := r.cancel(ctx, fractions[k:k+1], v.denominator(v.Short[i])); err != nil {
				return err
			}
		}
	}
	return nil
}

// cancel divides each fraction by factor, and keeps it in lowest terms.
func (r *reducer) cancel(ctx context.Context, fractions []fraction, factor *big.Int) error {
	if r.product.SetInt64(0); factor.BitLen() > directBits && len(fractions) > 2 {
		r.product.SetInt64(1)
	}
	for k := range fractions {
		if err := ctx.Err(); err != nil {
			return err
		}
		f := &fractions[k]
		if r.quotient.QuoRem(&f.num, factor, &f.remainder); f.remainder.Sign() == 0 {
			f.num.Set(&r.quotient)
		} else if r.product.Sign() != 0 {
			r.quotient.QuoRem(r.wide.Mul(&r.product, &f.remainder), factor, &r.product)
		}
	}
	err := gcd(ctx, &r.suspects, &r.product, factor)
	for k := 0; k < len(fractions) && err == nil; k++ {
		if f := &fractions[k]; f.remainder.Sign() != 0 {
			err = r.divide(ctx, f, factor)
		}
	}
	return err
}

// divide divides f by factor, given the remainder of its numerator, and suspects
// that hold all that the two share.
func (r *reducer) divide(ctx context.Context, f *fraction, factor *big.Int) error {
	r.quotient.QuoRem(&f.remainder, &r.suspects, &r.wide)
	if err := gcd(ctx, &r.shared, &r.wide, &r.suspects); err != nil {
		return err
	}
	if r.shared.BitLen() > 1 {
		r.quotient.QuoRem(&f.num, &r.shared, &r.wide)
		f.num.Set(&r.quotient)
		factor, _ = r.quotient.QuoRem(factor, &r.shared, &r.wide)
	}
	f.den.Set(r.wide.Mul(&f.den, factor))
	return nil
}
