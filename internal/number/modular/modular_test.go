package modular

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFieldAgainstBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	f := First()
	for range 20 {
		p := new(big.Int).SetUint64(f.P)
		require.True(t, p.ProbablyPrime(0))
		words := []uint64{0, 1, f.P / 2, f.P/2 + 1, f.P - 1, f.P, 1 << Bits, ^uint64(0), r.Uint64(), r.Uint64()}
		for _, high := range words {
			for _, low := range words {
				want := new(big.Int).SetUint64(high)
				want.Lsh(want, 64).Add(want, new(big.Int).SetUint64(low))
				require.Equal(t, want.Mod(want, p).Uint64(), f.Reduce(high, low))
			}
			a := high % f.P
			require.Zero(t, f.Add(a, f.Neg(a)))
			require.Less(t, f.Neg(a), f.P)
			require.Equal(t, a, f.Residue(f.Balanced(a)))
			require.LessOrEqual(t, max(f.Balanced(a), -f.Balanced(a)), int64(f.P/2))
			if a != 0 {
				require.EqualValues(t, 1, f.Mul(a, f.Inv(a)))
			}
		}
		f = f.Next()
	}
}

func sparse(dense [][]uint64) [][]Entry {
	rows := make([][]Entry, len(dense))
	for i, row := range dense {
		for j, value := range row {
			if value != 0 {
				rows[i] = append(rows[i], Entry{int32(j), value})
			}
		}
	}
	return rows
}

// rank is plain Gaussian elimination.
func rank(f Field, dense [][]uint64) int {
	var echelon [][]uint64
	for _, row := range dense {
		row = slices.Clone(row)
		for _, above := range echelon {
			lead := slices.IndexFunc(above, func(v uint64) bool { return v != 0 })
			factor := f.Neg(f.Mul(row[lead], f.Inv(above[lead])))
			for j := range row {
				row[j] = f.Add(row[j], f.Mul(factor, above[j]))
			}
		}
		if slices.Max(row) != 0 {
			echelon = append(echelon, row)
		}
	}
	return len(echelon)
}

func TestPivotsPickALargestRegularPartWhichSolves(t *testing.T) {
	f := First()
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 2))
		height, width, perRow := 1+r.IntN(60), 1+r.IntN(60), 1+r.IntN(6)
		if seed%50 == 0 { // long enough for inner products to need a third word
			height, width, perRow = 300, 300, 20
		}
		dense := make([][]uint64, height)
		for i := range dense {
			dense[i] = make([]uint64, width)
			for range perRow {
				dense[i][r.IntN(width)] = f.Residue(r.Int64N(5) - 2)
			}
		}
		lu, err := Factor(t.Context(), f, sparse(dense), width)
		require.NoError(t, err)
		require.Len(t, lu.Rows, rank(f, dense))

		part := make([][]uint64, len(lu.Rows))
		for k, i := range lu.Rows {
			for _, j := range lu.Cols {
				part[k] = append(part[k], dense[i][j])
			}
		}
		requireSolves(t, r, f, part)
	}
}

func requireSolves(t *testing.T, r *rand.Rand, f Field, a [][]uint64) {
	t.Helper()
	lu, err := Factor(t.Context(), f, sparse(a), len(a))
	require.NoError(t, err)
	require.Len(t, lu.Rows, len(a))
	x, plain, transposed := make([]uint64, len(a)), make([]uint64, len(a)), make([]uint64, len(a))
	for j := range x {
		x[j] = r.Uint64N(f.P)
	}
	for i, row := range a {
		for j, value := range row {
			plain[i], transposed[j] = f.Add(plain[i], f.Mul(value, x[j])), f.Add(transposed[j], f.Mul(value, x[i]))
		}
	}
	lu.Solver(false).Solve(plain)
	lu.Solver(true).Solve(transposed)
	require.Equal(t, x, plain)
	require.Equal(t, x, transposed)
}
