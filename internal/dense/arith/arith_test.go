package arith

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/rational"
)

func randomRow(random *rand.Rand, width, bits int) []rational.Rat {
	row := make([]rational.Rat, width)
	for j := range row {
		if random.IntN(5) > 0 {
			row[j] = rational.New(random.Int64()>>(63-bits)*int64(1-2*random.IntN(2)), 1+random.Int64N(6))
		}
	}
	return row
}

// The reference works entry by entry in fractions, and shares no kernel with
// Exact. The sizes put the numbers on both sides of every overflow.
func TestExactAgreesWithPlainFractions(t *testing.T) {
	const height, width = 5, 5
	mixed := Formula{Case{1, 0, Down}, Case{-1, 1, Up}, Case{1, 0, Down}, Case{-1, 0, Up}}
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		exact, plain := &Exact{}, NewFractions(Tolerances{})
		both := func(do func(Matrix)) { do(exact); do(plain) }
		both(func(m Matrix) { m.Reset(width) })
		for range height {
			row := randomRow(random, width, []int{2, 4, 8, 15, 20, 31, 62, 63}[seed%8])
			both(func(m Matrix) { m.Append(row) })
		}
		for range 8 {
			i, k, j := random.IntN(height), random.IntN(height), 1+random.IntN(width-1)
			if !plain.IsZero(i, j) {
				both(func(m Matrix) { m.Pivot(i, j) })
			}
			both(func(m Matrix) { m.AppendSum([]Multiple{{i, 3}, {k, -2}}) })
			if plain.Fractional(i) {
				recipe := Recipe{[]Multiple{{i, 1}}, []bool{false, true, false, true, true}, mixed}
				if random.IntN(2) == 0 {
					recipe.Formula = mixed.Undivided()
				}
				both(recipe.Apply)
			}
			requireSame(t, random, plain, exact, width)
			for plain.Len() > height {
				both(func(m Matrix) { m.Remove(height) })
			}
		}
	}
}

func requireSame(t *testing.T, random *rand.Rand, plain Rounded, exact *Exact, width int) {
	t.Helper()
	cell := func() Cell { return Cell{random.IntN(plain.Len()), random.IntN(width)} }
	near := make([]float64, width)
	for i := range plain.Len() {
		exact.Approximate(i, near)
		for j := range width {
			want := plain.At(i, j)
			if !want.Equal(exact.At(i, j)) || want.Sign() != exact.Sign(i, j) || math.Abs(near[j]-want.Float64()) > 1e-15*math.Abs(near[j]) {
				require.Failf(t, "entries differ", "(%d, %d): %s and %s", i, j, want, exact.At(i, j))
			}
		}
		require.True(t, plain.Fractional(i) == exact.Fractional(i) && plain.Floor(i).Equal(exact.Floor(i)))
		require.Equal(t, plain.CompareOffsets(i, 0), exact.CompareOffsets(i, 0))
		require.InDelta(t, plain.Distance(i, 1, true), exact.Distance(i, 1, true), 1e-15)
		if a, b, c, d := cell(), cell(), cell(), cell(); !plain.IsZero(b.Row, b.Col) && !plain.IsZero(d.Row, d.Col) {
			require.Equal(t, plain.Compare(a, b, c, d), exact.Compare(a, b, c, d))
			require.Zero(t, exact.Compare(a, b, a, b))
		}
	}
	require.Equal(t, plain.Bits(), exact.Bits(), "rows are in lowest terms")
}

func TestCompareSeesADifferenceBeyondFloat64(t *testing.T) {
	for _, n := range []int64{1 << 30, 1 << 49, 1 << 62} {
		var m Exact
		m.Reset(2)
		m.Append([]rational.Rat{rational.Int(n + 1), rational.Int(n)})
		m.Append([]rational.Rat{rational.Int(n), rational.Int(n - 1)})
		assert.Equal(t, -1, m.Compare(Cell{0, 0}, Cell{0, 1}, Cell{1, 0}, Cell{1, 1}), "(n+1)/n < n/(n-1)")
	}
}

func TestChoppedTruncatesLikeBigFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() float64 {
		if random.IntN(3) == 0 {
			return float64(1 + random.IntN(9))
		}
		return chop(math.Ldexp(random.NormFloat64(), random.IntN(140)-70), 0)
	}
	var c chopped
	for range 20000 {
		x, y := draw(), draw()
		for got, op := range map[float64]func(z, x, y *big.Float) *big.Float{
			c.sub(x, y): (*big.Float).Sub, c.mul(x, y): (*big.Float).Mul, c.quo(x, y): (*big.Float).Quo,
		} {
			if want, _ := op(new(big.Float).SetPrec(ChoppedBits).SetMode(big.ToZero), big.NewFloat(x), big.NewFloat(y)).Float64(); want != got {
				require.Equal(t, want, got, "%x and %x", x, y)
			}
		}
	}
}

func TestDriftIsTheTrueError(t *testing.T) {
	long, err := rational.Parse("123456789012345678901234567890123456789012345678901/7000000000000000000000000000000000000000000000003")
	require.NoError(t, err)
	for _, x := range []rational.Rat{rational.New(1, 3), rational.New(-(1<<62 + 1), 7), long} {
		for _, twin := range []Rounded{NewSingle(Tolerances{}), NewDouble(Tolerances{}), NewChopped(Tolerances{}), NewSoftware(200, Tolerances{})} {
			var truth Exact
			for _, m := range []Matrix{&truth, twin} {
				m.Reset(1)
				m.Append([]rational.Rat{x})
			}
			want := twin.At(0, 0).Sub(x).Abs().Float64()
			absolute, relative := twin.Drift(&truth)
			got, _ := absolute.Float64()
			share, _ := relative.Float64()
			assert.InEpsilon(t, want, got, 1e-9)
			assert.InEpsilon(t, want/max(1, math.Abs(x.Float64())), share, 1e-9)
		}
	}
}
