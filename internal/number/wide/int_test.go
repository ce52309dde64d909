package wide

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/rational"
)

func nearBoundary(rng *rand.Rand) *big.Int {
	n := new(big.Int).Lsh(big.NewInt(1), []uint{0, 5, 61, 62, 63, 64, 65, 100, 125, 126, 127, 128, 200}[rng.IntN(13)])
	if rng.IntN(2) == 0 {
		n.Mul(n, big.NewInt(rng.Int64())).Rsh(n, 63)
	}
	if n.Add(n, big.NewInt(rng.Int64N(3)-1)); rng.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

func TestAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	same := func(want *big.Int, got Int) {
		t.Helper()
		if want.String() != string(got.Append(nil)) || want.BitLen() != got.BitLen() || (got.large == nil) != (want.BitLen() <= wordBits) {
			require.Failf(t, "wrong value or form", "want %s, got %s", want, got.Append(nil))
		}
	}
	for range 50_000 {
		a, b, n := nearBoundary(rng), nearBoundary(rng), rng.IntN(140)
		x, y := adopt(a), adopt(b)
		same(new(big.Int).Add(a, b), x.Add(y))
		same(new(big.Int).Sub(a, b), x.Sub(y))
		same(new(big.Int).Mul(a, b), x.Mul(y))
		same(new(big.Int).Lsh(a, uint(n)), x.Lsh(n))
		same(new(big.Int).Rsh(a, uint(n)), x.Rsh(n))
		same(new(big.Int).GCD(nil, nil, a, b), GCD(x, y))
		same(a, FromRat(x.Rat()))
		require.Equal(t, a.Cmp(b), x.Cmp(y))
		if b.Sign() > 0 {
			q, r := x.DivMod(y)
			same(new(big.Int).Div(a, b), q)
			same(new(big.Int).Mod(a, b), r)
		}
		if f, _ := a.Float64(); f != 0 {
			require.InEpsilon(t, f/8, x.Float(3), 0x1p-52)
		}
	}
}

func TestSumAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		var sum Sum
		want := new(big.Rat)
		for range 8 {
			weight, value := nearBoundary(rng), big.NewRat(rng.Int64N(2000)-1000, 1+rng.Int64N(1<<rng.IntN(40)))
			sum.Add(adopt(weight), rational.FromBig(value))
			want.Add(want, value.Mul(value, new(big.Rat).SetInt(weight)))
		}
		require.Equal(t, want.RatString(), sum.Value().String())
	}
}

func TestDigitsAgreeWithStrconv(t *testing.T) {
	for n := range uint64(10_000) {
		for _, factor := range []uint64{1, 1e4, 1e4 + 1, 1e8, 1e12 + 1, 1e15} {
			require.Equal(t, "x"+strconv.FormatUint(n*factor, 10), string(AppendUint([]byte("x"), n*factor)))
		}
	}
}
