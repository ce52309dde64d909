package crosscheck

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/internal/dense/arith"
)

// Precision is the arithmetic of a twin. A positive value is the length in bits
// of a mantissa that is rounded to nearest, from [MinBits] to [MaxBits].
type Precision int

// The named arithmetics.
const (
	Float64 Precision = -iota
	Float32
	// CDC6400 truncates every result to 48 bits. It is a model of the paper's
	// machine, not an emulator.
	CDC6400
	// Unrounded computes in fractions, which leaves only the effect of ε.
	Unrounded
)

// The range of mantissa lengths.
const (
	MinBits = 4
	MaxBits = 4096
)

var precisionNames = []string{"float64", "float32", "cdc6400", "exact"}

// ParsePrecision reads "float64", "float32", "cdc6400", "exact" or a number of bits.
func ParsePrecision(text string) (Precision, error) {
	for k, name := range precisionNames {
		if strings.EqualFold(text, name) {
			return Precision(-k), nil
		}
	}
	if bits, err := strconv.Atoi(text); err == nil && bits >= MinBits && bits <= MaxBits {
		return Precision(bits), nil
	}
	return 0, fmt.Errorf("unknown precision %q: want %s, or a number of bits from %d to %d",
		text, strings.Join(precisionNames, ", "), MinBits, MaxBits)
}

// String returns the text that [ParsePrecision] reads.
func (p Precision) String() string {
	if p <= Float64 && p >= Unrounded {
		return precisionNames[-p]
	}
	return strconv.Itoa(int(p))
}

// MarshalText returns the name of p.
func (p Precision) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText reads the name of a precision.
func (p *Precision) UnmarshalText(text []byte) (err error) {
	*p, err = ParsePrecision(string(text))
	return err
}

// Bits returns the length of the mantissa, or 0 for [Unrounded].
func (p Precision) Bits() int {
	switch p {
	case Float64:
		return 53
	case Float32:
		return 24
	case CDC6400:
		return arith.ChoppedBits
	case Unrounded:
		return 0
	}
	return int(p)
}

// Tolerances are what the twin's simplex method overlooks, besides ε1 and ε2.
type Tolerances struct {
	// Pivot is the size up to which an entry has no sign, and is never a pivot.
	Pivot float64 `json:"pivot"`
	// Feasibility is how far below zero a variable may be.
	Feasibility float64 `json:"feasibility"`
	// Tie is the difference up to which two ratios are equal, relative to their
	// size or to 1 if that is more.
	Tie float64 `json:"tie"`
}

// Tolerances returns the defaults for p: each trusts three fifths of its digits.
// That is 1e-9 for float64, as is usual in simplex codes.
func (p Precision) Tolerances() Tolerances {
	if p == Unrounded {
		return Tolerances{}
	}
	const trusted, mostDigits = 0.6, 300 // a tolerance is a float64
	t := math.Pow10(-min(max(int(trusted*float64(p.Bits())*math.Log10(2)), 1), mostDigits))
	return Tolerances{Pivot: t, Feasibility: t, Tie: t}
}

func (p Precision) matrix(t arith.Tolerances) arith.Rounded {
	switch p {
	case Float64:
		return arith.NewDouble(t)
	case Float32:
		return arith.NewSingle(t)
	case CDC6400:
		return arith.NewChopped(t)
	case Unrounded:
		return arith.NewFractions(t)
	}
	return arith.NewSoftware(uint(p), t)
}
