package simplest_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/number/simplest"
	"github.com/exactcut/exactcut/rational"
)

func of(t *testing.T, text string, margin simplest.Margin) (rational.Rat, bool) {
	t.Helper()
	x, err := rational.Parse(text)
	require.NoError(t, err)
	return simplest.Of([]byte(text), x, margin)
}

func TestRule(t *testing.T) {
	for text, want := range map[string]string{
		"0.666666666667": "2/3", "-0.666666666666": "-2/3", ".333333": "1/3", "6.666666666667E-01": "2/3",
		"0.66666666666666663": "2/3", "0.30000000000000004": "3/10", "2.9999999999999996": "3", "33333.3333333": "100000/3",
		"0.47619047619": "10/21", "0.142857142857142857142857142857": "1/7",
		"0.33333": "", "0.666666666665": "", "3.333330000000e-01": "", "0.999999999999": "", "1.00000000001": "",
		"1.00000000000000000001": "", "0.500000000000": "", "3.14159265359": "", "333333333333": "", "1e-400": "",
		"1.33333333333333e-400": "", "1.3333333333333e300": "", "333333333333/1000000000000": "",
	} {
		got, found := of(t, text, simplest.Likely)
		if assert.Equal(t, want != "", found, text) && found {
			assert.Equal(t, want, got.String(), text)
		}
	}
}

func TestPrintedFractionsComeBackAndNoiseStays(t *testing.T) {
	random, chance := rand.New(rand.NewPCG(1, 1)), 0
	for range 20_000 {
		want := rational.New(1+random.Int64N(999), 1+random.Int64N(999))
		for _, format := range []string{"%.12e", "%.15g", "%.17g", "%v"} {
			text := fmt.Sprintf(format, want.Float64())
			got, _ := of(t, text, simplest.Likely)
			require.Equal(t, want.String(), got.String(), text)
		}
		noise := fmt.Sprintf("%.12g", 100*random.Float64())
		_, evident := of(t, noise, simplest.Evident)
		require.False(t, evident, noise)
		if _, likely := of(t, noise, simplest.Likely); likely {
			chance++
		}
	}
	assert.Less(t, chance, 5)
}
