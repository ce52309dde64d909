package program

import "math"

// CommonDenominator recognises floats as short fractions, one after another. Its
// zero value has seen none.
type CommonDenominator struct{ value float64 }

// largestDenominator is about where chance alone would let a float pass for a fraction.
const largestDenominator = 1 << 32

// Admit extends the denominator so that x is a fraction over it, to within the
// given relative error. It uses the first convergent that is near enough.
func (c *CommonDenominator) Admit(x, tolerance float64) {
	common := max(c.value, 1)
	x = math.Abs(x) * common
	previous, q, rest := 0.0, 1.0, x-math.Floor(x)
	for q*common <= largestDenominator {
		if math.Abs(x*q-math.Round(x*q)) <= tolerance*x*q {
			c.value = q * common
			return
		}
		whole := math.Floor(1 / rest)
		previous, q, rest = q, whole*q+previous, 1/rest-whole
	}
	c.value = math.Inf(1)
}

// Value returns the denominator, an integer, if it has stayed short.
func (c *CommonDenominator) Value() (float64, bool) {
	return max(c.value, 1), c.value <= largestDenominator
}
