package reduction

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/effort"
)

func metered(tb testing.TB, method func(*effort.Meter)) {
	tb.Helper()
	require.True(tb, effort.Within(tb.Context(), math.MaxInt64, method))
}

func randomInt(rng *rand.Rand, bits int) *big.Int {
	x := new(big.Int)
	for range bits/64 + 1 {
		x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(rng.Uint64()))
	}
	if x.Rsh(x, uint(64-bits%64)); rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func randomMatrix(rng *rand.Rand, rows, columns, bits int) [][]*big.Int {
	matrix := make([][]*big.Int, rows)
	for i := range matrix {
		for range columns {
			matrix[i] = append(matrix[i], randomInt(rng, bits))
		}
	}
	return matrix
}

// knapsack returns the unit vectors, each followed by some long numbers.
func knapsack(rng *rand.Rand, n, weights, bits int) [][]*big.Int {
	images := randomMatrix(rng, n, weights, bits)
	for k := range images {
		images[k] = append(unit(k, n), images[k]...)
	}
	return images
}

func product(x, y []*big.Int) *big.Int {
	sum := new(big.Int)
	for i := range x {
		sum.Add(sum, new(big.Int).Mul(x[i], y[i]))
	}
	return sum
}

func combination(weights []*big.Int, vectors [][]*big.Int) (sum []*big.Int) {
	for i := range vectors[0] {
		var column []*big.Int
		for _, v := range vectors {
			column = append(column, v[i])
		}
		sum = append(sum, product(weights, column))
	}
	return sum
}

// gramSchmidt returns the squared lengths of the orthogonal vectors, by the definition, in fractions.
func gramSchmidt(vectors [][]*big.Int) (squares []*big.Rat) {
	var mu [][]*big.Rat
	for k, v := range vectors {
		mu = append(mu, nil)
		for j, w := range vectors[:k+1] {
			r := new(big.Rat).SetInt(product(v, w))
			for i := range j {
				term := new(big.Rat).Mul(mu[j][i], mu[k][i])
				r.Sub(r, term.Mul(term, squares[i]))
			}
			if j == k {
				squares = append(squares, r)
			} else {
				mu[k] = append(mu[k], r.Quo(r, squares[j]))
			}
		}
	}
	return squares
}

func requireUnimodular(t *testing.T, matrix [][]*big.Int) {
	t.Helper()
	volume := big.NewRat(1, 1)
	for _, square := range gramSchmidt(matrix) {
		volume.Mul(volume, square)
	}
	require.Equal(t, "1", volume.RatString())
}

// A reduced basis has Gram-Schmidt vectors that fall slowly, and vectors little longer than those.
func TestReductionIsUnimodularAndReduces(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 1))
	for trial := range 45 {
		n := 2 + rng.IntN(4)
		images := knapsack(rng, n, 1+rng.IntN(n), []int{10, 60, 64, 200, 1100}[rng.IntN(5)])
		metered(t, func(meter *effort.Meter) {
			b := New(images, meter)
			[]func(){b.Reduce, func() { b.reduceExactly(n) }, func() { b.reduceBlocks(4) }}[trial%3]()
			requireUnimodular(t, b.Coordinates())
			var reduced [][]*big.Int
			for _, weights := range b.Coordinates() {
				reduced = append(reduced, combination(weights, images))
			}
			squares := gramSchmidt(reduced)
			for k := 1; k < n; k++ {
				fall, _ := new(big.Rat).Quo(squares[k-1], squares[k]).Float64()
				excess, _ := new(big.Rat).Quo(new(big.Rat).SetInt(product(reduced[k], reduced[k])), squares[k]).Float64()
				require.Less(t, fall, 1.4, "trial %d", trial)
				require.Less(t, excess, math.Pow(1.4, float64(k+1)), "trial %d", trial)
			}
		})
	}
}

func TestHermiteFormHasAShortKernel(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 2))
	for range 40 {
		n, bits := 2+rng.IntN(8), []int{5, 64, 150}[rng.IntN(3)]
		rank := 1 + rng.IntN(n-1)
		forms := randomMatrix(rng, rank, n, bits)
		forms = append(forms, combination(randomMatrix(rng, 1, rank, 3)[0], forms))
		metered(t, func(meter *effort.Meter) {
			vectors, pivots := Hermite(forms, n, meter)
			requireUnimodular(t, vectors)
			require.Len(t, pivots, rank)
			for count, f := range pivots {
				own := n - 1 - count
				assert.Equal(t, own, slices.IndexFunc(vectors, func(v []*big.Int) bool { return product(forms[f], v).Sign() != 0 }))
			}
			// The kernel's volume is at most the product of the forms' lengths.
			assert.LessOrEqual(t, product(vectors[0], vectors[0]).BitLen()/2, rank*(bits+2)/(n-rank)+2)
		})
	}
}

func TestSearchFindsAPlantedSubsetSum(t *testing.T) {
	const n = 40
	rng := rand.New(rand.NewPCG(8, 3))
	images, chosen := knapsack(rng, n, 1, n+4), make([]*big.Int, n)
	box := &Box{Lean: make([]float64, n+1)}
	for k := range images {
		images[k][k], chosen[k] = big.NewInt(2), big.NewInt(rng.Int64N(2))
		images[k][n].Lsh(images[k][n], 10)
		box.Offset, box.Reach, box.Spread = append(box.Offset, big.NewInt(-1)), append(box.Reach, big.NewInt(1)), append(box.Spread, 1)
	}
	sum := combination(chosen, images)[n]
	box.Offset, box.Reach, box.Spread = append(box.Offset, sum.Neg(sum)), append(box.Reach, new(big.Int)), append(box.Spread, 1)
	metered(t, func(meter *effort.Meter) {
		assert.True(t, New(images, meter).Search(box, 100, func(x []*big.Int) bool {
			return slices.EqualFunc(x, chosen, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
		}))
	})
}

// The kernel of ten equalities with 64-bit coefficients in 200 variables.
func BenchmarkKernel200(b *testing.B) {
	forms := randomMatrix(rand.New(rand.NewPCG(8, 4)), 10, 200, 64)
	for b.Loop() {
		metered(b, func(meter *effort.Meter) {
			Hermite(forms, 200, meter)
			b.ReportMetric(float64(meter.Spent()), "work/op")
		})
	}
}
