// Package numtext turns exact numbers into text, quickly however long they are.
package numtext

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/rational"
)

// Printer writes many fractions in full. The values of a basic solution share a
// few long denominators, so it converts each of those once. Its zero value is
// ready to use.
type Printer struct {
	denominators map[string][]byte
	key          []byte
}

// Append appends x in lowest terms.
func (p *Printer) Append(dst []byte, x rational.Rat) []byte {
	if _, _, short := x.Words(); short || x.IsInt() {
		return x.Append(dst)
	}
	return p.AppendBig(dst, x.Big())
}

// AppendBig is Append for a big.Rat.
func (p *Printer) AppendBig(dst []byte, x *big.Rat) []byte {
	if dst = appendInt(dst, x.Num()); x.IsInt() {
		return dst
	}
	den := x.Denom()
	if den.IsInt64() {
		return appendInt(append(dst, '/'), den)
	}
	size := (den.BitLen() + 7) / 8
	p.key = den.FillBytes(slices.Grow(p.key[:0], size)[:size])
	text, ok := p.denominators[string(p.key)]
	if !ok {
		if p.denominators == nil {
			p.denominators = map[string][]byte{}
		}
		text = den.Append([]byte{'/'}, 10)
		p.denominators[string(p.key)] = text
	}
	return append(dst, text...)
}

func appendInt(dst []byte, n *big.Int) []byte {
	if n.IsInt64() {
		return strconv.AppendInt(dst, n.Int64(), 10)
	}
	return n.Append(dst, 10)
}

// Digits returns about how many digits x has in full, without converting it.
func Digits(x rational.Rat) int {
	if _, _, short := x.Words(); short {
		return len(x.String())
	}
	return int(float64(x.Num().BitLen()+x.Denom().BitLen()) * math.Log10(2))
}

const (
	decimalDigits = 15 // what a float64 can always hold, for comparing with other solvers
	plainDigits   = 30 // an integer up to this long is read more easily than its decimal
)

// Decimal returns "= 28.2" or "≈ 0.333333333333333", to stand beside x. It is
// empty for an integer that needs none.
func Decimal(x rational.Rat) string {
	if x.IsInt() && Digits(x) <= plainDigits {
		return ""
	}
	text, exact := x.Decimal(decimalDigits)
	if exact {
		return "= " + text
	}
	return "≈ " + text
}

// Pair returns x in full with its decimal beside it, as "141/5 = 28.2". The decimal
// comes first if x is too long to take in at a glance.
func Pair(x rational.Rat) string {
	const glance = 12
	sign, decimal, needed := strings.Cut(Decimal(x), " ")
	switch {
	case !needed:
		return x.String()
	case Digits(x) > glance:
		return decimal + " " + sign + " " + x.String()
	}
	return x.String() + " " + sign + " " + decimal
}

// LongestBrief is the most digits that [Brief] shows in full.
const LongestBrief = plainDigits

// Brief is [Pair], but gives only the decimal of a number too long for a table.
func Brief(x rational.Rat) string {
	if Digits(x) > LongestBrief {
		return Decimal(x)
	}
	return Pair(x)
}

// Count returns "1 cut" or "2 cuts".
func Count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.FormatInt(int64(n), 10) + " " + noun
}
