package precise

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestShortProductsAgreeWithLongOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	random := func() *big.Int {
		x := new(big.Int)
		for range 5 {
			x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(rng.Uint64()|-rng.Uint64N(2)))
		}
		return x.Mul(x.Rsh(x, 55+rng.UintN([]uint{70, 280}[rng.IntN(2)])), big.NewInt(2*rng.Int64N(2)-1))
	}
	refused := 0
	for range 20_000 {
		x, f, g := random(), random(), random()
		want, a, b := new(big.Int).Set(x), shortOf(f), shortOf(g)
		if addProduct(x, &a, &b) {
			want.Add(want, f.Rsh(f.Mul(f, g), First))
		} else {
			refused++
		}
		require.LessOrEqual(t, want.Sub(want, x).BitLen(), 2)
	}
	require.Positive(t, refused)
}
