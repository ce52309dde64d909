package separate

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

const (
	// weightBits is the precision, on the scale of the float rows, of weights that
	// are not recognised as short fractions.
	weightBits = 42
	// recognition is the relative error within which a float is taken for a fraction.
	recognition = 2e-12
)

// integerWeights returns weights on the integer rows, and a divisor, whose
// quotients are near the proposed weights. Any weights give a valid cut, but the
// true fractions give one with short coefficients that loses nothing.
func integerWeights(proposal []summand) (weights []wide.Int, divisor wide.Int) {
	weights = make([]wide.Int, len(proposal))
	var fractions program.CommonDenominator
	longestShift := 0
	for _, p := range proposal {
		if !(math.Abs(p.weight) < program.Huge) || p.row.Wild || !p.row.Sides[p.end].Finite {
			return nil, divisor
		}
		longestShift = max(longestShift, p.row.Shift)
		fractions.Admit(math.Ldexp(p.weight, -p.row.Shift), recognition)
	}
	if common, short := fractions.Value(); short {
		for i, p := range proposal {
			weights[i] = nearestInteger(p.weight*common, -p.row.Shift)
		}
		return weights, wide.Of(int64(common))
	}
	for i, p := range proposal {
		weights[i] = nearestInteger(p.weight, weightBits).Lsh(longestShift - p.row.Shift)
	}
	return weights, wide.Of(1).Lsh(weightBits + longestShift)
}

func nearestInteger(f float64, shift int) wide.Int {
	if f = math.Round(math.Ldexp(f, shift)); f == 0 {
		return wide.Int{}
	}
	mantissa, exponent := wide.Split(f)
	return mantissa.Lsh(exponent)
}
