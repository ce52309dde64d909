// Package simplest finds the short fraction that a long decimal was printed from.
//
// A decimal of d significant digits stands for p/q if it is less than one unit of
// its last digit away, and |p|·q ≤ 10^(d−5). At most about one decimal in 15,000 has such
// a fraction by chance. A number of 16 or 17 digits shows the noise of a double,
// so it counts as 15 digits. Integers stand for themselves.
package simplest

import (
	"math"

	"github.com/exactcut/exactcut/rational"
)

// Margin is by how many digits a fraction must be shorter than its decimal.
type Margin int

const (
	// Likely is the rule above.
	Likely Margin = 5
	// Evident is a margin that a thousandth as many decimals reach by chance. It also
	// asks for toolDigits.
	Evident Margin = 8
)

const (
	toolDigits   = 12 // modelling tools print at least so many, and fixed MPS has room for fewer
	cleanDigits  = 15 // a double holds so many
	doubleDigits = 17 // and is printed with at most so many
	// longestFraction bounds the digits of |p|·q, so that doubles suffice to propose it.
	longestFraction = 12
)

// Of returns the fraction that text, a decimal with the value x, was printed from,
// if that is another number than x.
func Of(text []byte, x rational.Rat, margin Margin) (fraction rational.Rat, found bool) {
	if len(text) <= int(margin) || x.IsInt() {
		return x, false
	}
	var room [2 * doubleDigits]byte
	digits := appendSignificant(room[:0], text)
	kept := len(digits)
	if kept <= doubleDigits {
		kept = min(kept, cleanDigits)
	}
	if kept <= int(margin) || margin == Evident && kept < toolDigits {
		return x, false
	}
	fraction, found = lastConvergent(math.Abs(x.Float64()), math.Pow10(min(kept-int(margin), longestFraction)))
	if !found {
		return x, false
	}
	// Nearly every proposal is far off, which doubles show cheaply.
	if off := math.Abs(fraction.Float64()/x.Abs().Float64() - 1); off > 2*math.Pow10(1-min(kept, cleanDigits)) {
		return x, false
	}
	units, err := rational.Parse(string(digits[:kept]) + "." + string(digits[kept:]))
	if err != nil {
		return x, false
	}
	unit := x.Abs().Quo(units)
	if distance := fraction.Sub(x.Abs()).Abs(); distance.IsZero() || distance.Cmp(unit) >= 0 {
		return x, false
	}
	return fraction.Mul(rational.Int(int64(x.Sign()))), true
}

// appendSignificant appends the digits of a decimal from the first that is not
// zero. A quotient has none.
func appendSignificant(digits, text []byte) []byte {
	inExponent := false
	for _, c := range text {
		switch {
		case c == '/':
			return nil
		case c > '9':
			inExponent = true
		case !inExponent && (c > '0' || c == '0' && len(digits) > 0):
			digits = append(digits, c)
		}
	}
	return digits
}

// lastConvergent returns the last convergent p/q of x with 0 < p·q ≤ limit. Any
// fraction within 1/(2q²) of x is a convergent, as all that the rule admits are.
func lastConvergent(x, limit float64) (fraction rational.Rat, found bool) {
	p, q, oldP, oldQ := 1.0, 0.0, 0.0, 1.0
	for {
		whole := math.Floor(x)
		nextP, nextQ := whole*p+oldP, whole*q+oldQ
		if fits := nextP*nextQ <= limit && nextP <= limit; !fits {
			break
		}
		p, q, oldP, oldQ, x = nextP, nextQ, p, q, 1/(x-whole)
	}
	if p*q == 0 {
		return fraction, false
	}
	return rational.New(int64(p), int64(q)), true
}
