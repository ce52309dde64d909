package arith

import "math"

// Formula describes a family of cuts as data, so that the paper's mathematics
// stands once and each arithmetic only evaluates it. An integer column with
// f = 0 gets g = 0. Either every case has a divisor or none has.
type Formula struct {
	Small, Large       Case // an integer column with 0 < f ≤ f0, and with f > f0
	Positive, Negative Case // a continuous column, for which f is the entry itself
}

// Case is the expression (Times·f + Plus) / Over, with Times and Plus in -1..1.
type Case struct {
	Times, Plus int64
	Over        Divisor
}

// Divisor is what a Case divides by.
type Divisor uint8

// The divisors: 1, f0 and 1 - f0.
const (
	Unit Divisor = iota
	Down
	Up
)

// Undivided returns the formula without its divisors.
func (f Formula) Undivided() Formula {
	f.Small.Over, f.Large.Over, f.Positive.Over, f.Negative.Over = Unit, Unit, Unit, Unit
	return f
}

// pick returns the case for a nonzero f. For an integer column, above tells
// whether f > f0, and for a continuous one whether f > 0.
func (f *Formula) pick(integer, above bool) *Case {
	switch {
	case integer && above:
		return &f.Large
	case integer:
		return &f.Small
	case above:
		return &f.Positive
	}
	return &f.Negative
}

// Float returns g for the entry a, in float64 and with no tolerance.
func (f *Formula) Float(a, f0 float64, integer bool) float64 {
	threshold := 0.0
	if integer {
		a, threshold = a-math.Floor(a), f0
	}
	if a == 0 {
		return 0
	}
	c := f.pick(integer, a > threshold)
	return (float64(c.Times)*a + float64(c.Plus)) / [...]float64{Unit: 1, Down: f0, Up: 1 - f0}[c.Over]
}
