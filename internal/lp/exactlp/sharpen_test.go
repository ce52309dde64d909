package exactlp

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/lp/precise"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func TestEachPrecisionEndsOnAProofFromAnyBasis(t *testing.T) {
	seen := map[Status]int{}
	for seed := range trials(400) {
		r := rand.New(rand.NewPCG(seed, 9))
		problem := randomProblem(r, r.IntN(9), r.IntN(9))
		p, err := newProgram(t.Context(), problem)
		require.NoError(t, err)
		for _, precision := range []int{precise.First, 2 * precise.First, precise.Exact} {
			if p.crossed() != nil {
				break
			}
			s := &solver{vertex: vertex{states: randomStates(r, problem)}}
			found, err := s.pivotDensely(t.Context(), p, precision)
			require.NoError(t, err)
			require.NotNil(t, found, "seed %d at %d bits", seed, precision)
			res := &Result{Status: found.status}
			require.NoError(t, p.fill(t.Context(), res, found, false))
			requireProof(t, problem, res)
			seen[res.Status]++
		}
	}
	assert.Len(t, seen, 3)
}

// delsarte returns the program whose optimum, negated and plus 1, bounds the size of a binary code.
func delsarte(length, distance int64) *Problem {
	n := length - distance + 1
	p := &Problem{Lower: make([]model.Bound, n), Upper: make([]model.Bound, n)}
	for j := range n {
		p.Cost, p.Lower[j].Finite = append(p.Cost, rational.Int(-1)), true
	}
	previous, current := make([]rational.Rat, n), make([]rational.Rat, n)
	for k := int64(1); k <= length; k++ {
		row := model.Row{Lower: model.At(rational.FromBigInt(new(big.Int).Binomial(length, k)).Neg())}
		for j := range n {
			if k == 1 {
				current[j] = rational.Int(1)
			}
			// Krawtchouk's polynomials, by their recurrence.
			next := current[j].Mul(rational.Int(length - 2*(distance+j))).Sub(previous[j].Mul(rational.Int(length - k + 2))).Quo(rational.Int(k))
			previous[j], current[j], row.Terms = current[j], next, append(row.Terms, model.Term{Var: int(j), Coef: next})
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

func TestCodeBoundsNeedNoExactPivot(t *testing.T) {
	// The extended Golay code and the extended Hamming code meet the bound.
	for code, size := range map[[2]int64]string{{24, 8}: "4096", {128, 4}: "1329227995784915872903807060280344576", {110, 22}: ""} {
		p := delsarte(code[0], code[1])
		res, err := Solve(t.Context(), p, Options{})
		require.NoError(t, err)
		requireProof(t, p, res)
		assert.Zero(t, res.ExactPivots)
		if size != "" {
			assert.Equal(t, size, rational.Int(1).Sub(res.Objective).String())
		}
	}
}
