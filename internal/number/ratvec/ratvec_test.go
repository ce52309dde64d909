package ratvec

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/rational"
)

func randomInt(r *rand.Rand, bytes int) *big.Int {
	data := make([]byte, bytes)
	for k := range data {
		data[k] = byte(1 + r.IntN(255))
	}
	return new(big.Int).SetBytes(data)
}

// blockVector returns entries that share all sorts of factors with their
// denominator, and their values.
func blockVector(r *rand.Rand) (*Vector, []*big.Rat) {
	factors, den := []*big.Int{big.NewInt(1000), big.NewInt(6)}, big.NewInt(6000)
	for range r.IntN(5) {
		factors = append(factors, randomInt(r, 1+r.IntN(120)))
		den.Mul(den, factors[len(factors)-1])
	}
	v, rarity := New(r.IntN(150), den), 2+r.IntN(40)
	values := make([]*big.Rat, len(v.Short))
	for i := range values {
		v.Long[i].Mul(randomInt(r, 1+r.IntN(100)), big.NewInt(r.Int64N(5)-2))
		for _, factor := range factors {
			if r.IntN(rarity) == 0 {
				v.Long[i].Mul(&v.Long[i], factor)
			}
		}
		v.Short[i] = rational.New(r.Int64N(5)-2, 1+r.Int64N(9))
		values[i] = new(big.Rat).SetFrac(&v.Long[i], den)
		values[i].Add(values[i], v.Short[i].Big())
	}
	return v, values
}

func TestEntriesAgainstBig(t *testing.T) {
	for seed := range uint64(80) {
		r := rand.New(rand.NewPCG(seed, 1))
		v, values := blockVector(r)
		rats, err := v.Rats(t.Context(), 0, len(values))
		require.NoError(t, err)
		for i, value := range values {
			require.Equal(t, value.RatString(), rats[i].String())
			require.Zero(t, v.Cmp(i, rats[i]))
			other := rational.New(r.Int64N(5)-2, 3)
			gap := new(big.Rat).Sub(value, other.Big())
			require.Equal(t, gap.Sign(), v.Cmp(i, other))
			require.Zero(t, gap.Cmp(new(big.Rat).SetFrac(v.Gap(i, other))))
			var mantissa big.Float
			exp := new(big.Float).SetRat(gap).MantExp(&mantissa)
			want, _ := mantissa.Float64()
			require.InDelta(t, want, v.Approx(i, other).Scaled(-exp), 1e-14)
		}
	}
}

func TestEuclidKeepsItsInvariant(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		shared := randomInt(r, 1+r.IntN(20))
		m := new(big.Int).Mul(randomInt(r, 1+r.IntN(100)), shared)
		u := new(big.Int).Mul(randomInt(r, 1+r.IntN(100)), shared)
		u.Mod(u, m)
		var e Euclid
		for e.Start(m, u, true); !e.Done(); e.Step() {
			rest := new(big.Int).Mul(e.Cofactor(), u)
			require.Zero(t, rest.Mod(rest, m).Cmp(&e.r1))
		}
		require.Zero(t, new(big.Int).GCD(nil, nil, m, u).Cmp(&e.r0))
	}
}

func TestAVeryLongGCDIsRightAndCanBeCancelled(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	a, b := randomInt(r, promptBits/8+9), randomInt(r, promptBits/8+5)
	a.Mul(a, big.NewInt(-77))
	b.Mul(b, big.NewInt(77))
	got := new(big.Int)
	require.NoError(t, gcd(t.Context(), got, a, b))
	assert.Equal(t, new(big.Int).GCD(nil, nil, a, b).String(), got.String())

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, gcd(ctx, got, a, b), context.Canceled)
}
