package lifting

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/exactcut/exactcut/internal/number/ratvec"
)

// If u ≡ n/d modulo m and m is much larger than n·d, Euclid's algorithm on m and
// u meets a quotient of about m/(n·d), and its cofactor just then is d (Monagan,
// 2004). So a long quotient reveals the denominator as soon as there are digits
// enough, with no bound on its size. A false alarm only costs time.
const (
	// evidenceBits is the length of a quotient that is first taken for that sign.
	// One quotient in 2^36 is so long by chance, but data that are nearly powers
	// of p make many, so each further denominator needs more evidence.
	evidenceBits = 36
	// weightBits is the length of the weights with which the entries are added
	// up. The sum has the denominators of all, but for a prime q once in q times.
	weightBits = 16
	// mostSums is how many sums are asked, at most, for the primes that the
	// first one lost. A prime that all lose costs another round of lifting.
	mostSums = 8
	// lostBits bounds what a sum is expected to lose.
	lostBits = 24
)

// search looks for the denominator of what a lifter is expanding.
type search struct {
	*lifter
	random       rand.PCG
	euclid       ratvec.Euclid
	evidence     int
	weights      []int64
	sums         []int64 // the digits of the first sum
	modulus, sum big.Int
}

func newSearch(l *lifter) *search {
	s := &search{lifter: l, evidence: evidenceBits, weights: make([]int64, len(l.residual))}
	s.random.Seed(1, 2)
	return s
}

// denominator returns a number above 1 that probably clears the denominators of
// the solution, or nil if the digits so far reveal none.
func (s *search) denominator(ctx context.Context) (*big.Int, error) {
	steps := len(s.digits)
	s.modulus.Exp(s.radix.squares[0], big.NewInt(int64(steps)), nil)
	s.addUp()
	den, err := s.reconstruct(ctx, s.modulus.BitLen())
	if den == nil {
		return nil, err
	}
	for range min(mostSums, steps) - 1 {
		s.addUp()
		s.sum.Mul(&s.sum, den)
		lost, err := s.reconstruct(ctx, lostBits)
		if err != nil {
			return nil, err
		}
		if lost != nil {
			den.Mul(den, lost)
		}
	}
	if den.BitLen() == 1 {
		// If all digits are small, the same false alarm would hide the denominator for ever.
		s.evidence += evidenceBits
		return nil, nil
	}
	s.evidence *= 3
	return den, nil
}

// addUp sets sum to a new random combination of the entries.
func (s *search) addUp() {
	for j := range s.weights {
		s.weights[j] = int64(s.random.Uint64()>>(64-weightBits)) + 1
	}
	s.sums = s.sums[:0]
	var total int128
	for _, digits := range s.digits {
		for j, w := range s.weights {
			total = total.addMul(w, digits[j])
		}
		digit := int64(total.residue(s.field))
		s.sums, total = append(s.sums, digit), total.addMul(-1, digit).mul(s.inverseP)
	}
	s.radix.value(&s.sum, s.sums)
}

// reconstruct returns the denominator of sum if it shows and has at most the
// given length, or else nil.
func (s *search) reconstruct(ctx context.Context, mostBits int) (*big.Int, error) {
	e := &s.euclid
	e.Start(&s.modulus, s.sum.Mod(&s.sum, &s.modulus), true)
	for ; e.Cofactor().BitLen() <= mostBits; e.Step() {
		if e.QuotientBits() >= s.evidence {
			return new(big.Int).Abs(e.Cofactor()), nil
		}
		if err := ctx.Err(); err != nil || e.Done() {
			return nil, err
		}
	}
	return nil, nil
}
