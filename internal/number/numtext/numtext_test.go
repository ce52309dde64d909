package numtext

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactcut/exactcut/rational"
)

func overPowerOfThree(num, exponent int64) *big.Rat {
	return new(big.Rat).SetFrac(big.NewInt(num), new(big.Int).Exp(big.NewInt(3), big.NewInt(exponent), nil))
}

func TestPrinterAgreesWithMathBig(t *testing.T) {
	var p Printer
	for num := int64(-10); num <= 10; num++ {
		for _, exponent := range []int64{0, 2, 100, 101} {
			x := overPowerOfThree(num, exponent)
			assert.Equal(t, "x "+x.RatString(), string(p.Append([]byte("x "), rational.FromBig(x))))
		}
	}
}

func TestBrief(t *testing.T) {
	assert.Equal(t, "-7", Brief(rational.Int(-7)))
	assert.Equal(t, "141/5 = 28.2", Brief(rational.New(141, 5)))
	assert.Equal(t, "2/3 ≈ 0.666666666666667", Brief(rational.New(2, 3)))
	assert.Equal(t, "≈ 1.94032521748263e-48", Brief(rational.FromBig(overPowerOfThree(1, 100))))
}
