package rounds

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit/cutkit"
)

// The verdicts are tested by enumeration in package crosscheck.

func TestAMantissaRoundsAsTheHardwareDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for k := range 10_000 {
		x := rng.NormFloat64()
		if k%2 == 0 { // often a tie
			x = float64(rng.Int64N(1 << 26))
		}
		require.Equal(t, float64(float32(x)), Mantissa{Bits: 24}.round(x))
		chopped, _ := new(big.Float).SetPrec(48).SetMode(big.ToZero).SetFloat64(x).Float64()
		require.Equal(t, chopped, Mantissa{Bits: 48, Chopped: true}.round(x))
	}
}

func TestTheShadowMeasuresBelowTheLastPlace(t *testing.T) {
	third := number{powerOfTwo(900), new(big.Int).Lsh(big.NewInt(3), 900)}
	assert.InEpsilon(t, math.Ldexp(1.0/3, -54), third.errorOf(1.0/3), 1e-14)
	nearlyWhole := number{new(big.Int).Sub(one, powerOfTwo(2001)), powerOfTwo(2000)}
	assert.Equal(t, math.SmallestNonzeroFloat64, nearlyWhole.distance(true))
	assert.Equal(t, 2.0, nearlyWhole.distance(false))
}

func TestRowsImplyMissingBounds(t *testing.T) {
	p, err := New(t.Context(), cutkit.Parse(t,
		"min\n x\nst\n z - y <= 1\n 2 y - 7 x <= 0\n f + x = 0.5\n u - v <= 1\nbounds\n x <= 1\n f free\nend\n"))
	require.NoError(t, err)
	got := map[string][2]float64{}
	for j := range p.implied {
		low, high := p.implied[j].floats()
		got[p.model.VarName(j)] = [2]float64{low, high}
	}
	open := [2]float64{0, math.Inf(1)}
	assert.Equal(t, map[string][2]float64{"x": {0, 1}, "y": {0, 4}, "z": {0, 5}, "f": {-1, 1}, "u": open, "v": open}, got)
}
