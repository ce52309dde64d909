package lifting

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// randomInteger returns a nonzero integer of up to about the given length.
func randomInteger(r *rand.Rand, bits int) rational.Rat {
	n := big.NewInt(1)
	for left := r.IntN(bits); left > 0; left -= 32 {
		step := min(left, 32)
		n.Lsh(n, uint(step)).Add(n, big.NewInt(r.Int64N(1<<step)))
	}
	return rational.FromBigInt(n).Mul(rational.Int(2*r.Int64N(2) - 1))
}

func requireSolves(t *testing.T, s *System, b []rational.Rat) {
	t.Helper()
	for transposed, rows := range map[bool][][]model.Term{false: s.rows, true: s.cols} {
		v, err := s.Solve(t.Context(), slices.Clone(b), transposed)
		require.NoError(t, err)
		x, err := v.Rats(t.Context(), 0, len(b))
		require.NoError(t, err)
		for i, terms := range rows {
			require.True(t, (&model.Row{Terms: terms}).Activity(x).Equal(b[i]))
		}
	}
}

func TestSolutionsSatisfyTheirSystems(t *testing.T) {
	solved := 0
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		lengths := []int{2, 20, 64, 200, 2500}
		coefBits, sideBits := lengths[r.IntN(5)], lengths[r.IntN(5)]
		n := r.IntN(30)
		if max(coefBits, sideBits) > 200 {
			n %= 5
		}
		rows, b := make([][]model.Term, n), make([]rational.Rat, n)
		for i := range rows {
			cols := slices.Concat(r.Perm(n)[:min(n, r.IntN(4))], []int{i})
			slices.Sort(cols)
			for _, j := range slices.Compact(cols) {
				rows[i] = append(rows[i], model.Term{Var: j, Coef: randomInteger(r, coefBits)})
			}
			if r.IntN(3) > 0 {
				b[i] = randomInteger(r, sideBits).Quo(randomInteger(r, 1+r.IntN(2)*sideBits))
			}
		}
		s, err := Factor(t.Context(), modular.First(), rows, n)
		require.NoError(t, err)
		if s.Regular() {
			requireSolves(t, s, b)
			solved++
		}
	}
	require.Greater(t, solved, 150)
}

// Multiples of the prime have digits that look like the end of a number, or like
// those of a shorter fraction.
func TestNumbersMadeOfThePrime(t *testing.T) {
	p, one := rational.Int(int64(modular.First().P)), rational.Int(1)
	power := one
	for range 12 {
		power = power.Mul(p)
		rows := [][]model.Term{
			{{Var: 0, Coef: power.Add(rational.Int(3))}, {Var: 1, Coef: power}},
			{{Var: 0, Coef: power.Neg()}, {Var: 1, Coef: one}},
		}
		s, err := Factor(t.Context(), modular.First(), rows, 2)
		require.NoError(t, err)
		require.True(t, s.Regular())
		for _, b := range [][]rational.Rat{{one, one}, {rational.Int(3), {}}, {power, power.Add(one)}, {p.Inv(), one}} {
			requireSolves(t, s, b)
		}
	}
}

func TestSmallBlocksKeepTheirOwnDenominators(t *testing.T) {
	const n, size = 600, 3
	for _, coupling := range []int{0, 30, 600} {
		r := rand.New(rand.NewPCG(uint64(coupling), 2))
		rows, b := make([][]model.Term, n), make([]rational.Rat, n)
		rowAt, colAt := r.Perm(n), r.Perm(n)
		for i := range n {
			first := i / size * size
			for j := first; j < first+size; j++ {
				if i == j || r.IntN(4) > 0 {
					rows[rowAt[i]] = append(rows[rowAt[i]], model.Term{Var: colAt[j], Coef: rational.Int(1 + r.Int64N(999))})
				}
			}
			if first > 0 && r.IntN(n) < coupling {
				rows[rowAt[i]] = append(rows[rowAt[i]], model.Term{Var: colAt[r.IntN(first)], Coef: rational.Int(1)})
			}
			b[i] = rational.Int(r.Int64N(9))
		}
		s, err := Factor(t.Context(), modular.First(), rows, n)
		require.NoError(t, err)
		require.True(t, s.Regular())
		requireSolves(t, s, b)
		if coupling == 0 {
			x, err := s.Solve(t.Context(), b, false)
			require.NoError(t, err)
			require.Equal(t, "1", x.Den.String())
		}
	}
}
