package reading

import (
	"bytes"
	"errors"
	"math"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/internal/number/simplest"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Number returns the finite number that text spells.
func (s *Source) Number(text []byte) (rational.Rat, error) {
	if x, ok := shortDecimal(text); ok {
		return s.meant(text, x), nil
	}
	x, err := s.Budget().Number(text)
	switch {
	case errors.Is(err, rational.ErrRange), errors.Is(err, textfile.ErrLimit):
		return x, s.Errorf("%w", err)
	case err != nil:
		return x, s.BadNumber(text)
	}
	return s.meant(text, x), nil
}

// meant returns the fraction that x was rounded from, if the options ask for that.
func (s *Source) meant(text []byte, x rational.Rat) rational.Rat {
	switch {
	case len(text) <= int(simplest.Likely):
	case s.Options.Simplest:
		x, _ = simplest.Of(text, x, simplest.Likely)
	case !s.rounded && !s.Options.AsSpelled:
		s.watchRounding(text, x)
	}
	return x
}

// watchRounding warns of the first decimal that can hardly be anything but a
// rounded fraction.
func (s *Source) watchRounding(text []byte, x rational.Rat) {
	if fraction, found := simplest.Of(text, x, simplest.Evident); found {
		s.rounded = true
		s.Offer(simplestNumbers, "%s looks like %v rounded, but is taken as it stands; --numbers simplest reads such numbers as fractions", text, fraction)
	} else if s.Options.Alternative != nil {
		if _, found := simplest.Of(text, x, simplest.Likely); found {
			s.Allow(simplestNumbers)
		}
	}
}

// shortDecimal reads the plain decimals that make up nearly all of a file.
func shortDecimal(text []byte) (x rational.Rat, ok bool) {
	const wordDigits = 18
	if len(text) == 0 || len(text) > wordDigits {
		return x, false
	}
	sign := int64(1)
	if text[0] == '-' {
		sign, text = -1, text[1:]
	}
	num, den, point := int64(0), int64(1), false
	for _, c := range text {
		switch {
		case c-'0' <= 9:
			num, ok = num*10+int64(c-'0'), true
			if point {
				den *= 10
			}
		case c == '.' && !point:
			point = true
		default:
			return x, false
		}
	}
	if den == 1 {
		return rational.Int(sign * num), ok
	}
	return rational.New(sign*num, den), ok
}

// BadNumber says why text is not a finite number.
func (s *Source) BadNumber(text []byte) error {
	digitsOnly := bytes.ReplaceAll(bytes.ReplaceAll(text, []byte(","), nil), []byte("."), nil)
	_, err := rational.ParseBytes(digitsOnly)
	switch {
	case err == nil && bytes.ContainsRune(text, ','):
		return s.Errorf("%s has a decimal comma or a thousands separator; write numbers as 1234.5", Quote(text))
	case IsInfinity(bytes.TrimLeft(text, "+-")):
		return s.Errorf("%s can only be a bound or the side of a row", Quote(text))
	case bytes.HasSuffix(text, []byte("/0")):
		return s.Errorf("%s is not a number: the denominator is zero", Quote(text))
	}
	return s.Errorf("%s is not a number", Quote(text))
}

// IsInfinity reports whether word is inf or infinity.
func IsInfinity(word []byte) bool { return Is(word, "inf") || Is(word, "infinity") }

// Limit is a number where a bound or the side of a row belongs.
type Limit struct {
	Value    rational.Rat // for an infinity, its sign
	Infinite bool         // written as a word
	Exponent bool         // written with an exponent, as stand-ins for infinity are
}

// Limit returns the number or the infinity that text spells.
func (s *Source) Limit(text []byte) (Limit, error) {
	if x, ok := shortDecimal(text); ok {
		return Limit{Value: s.meant(text, x)}, nil
	}
	if word := bytes.TrimLeft(text, "+-"); IsInfinity(word) && len(text) <= len(word)+1 {
		if text[0] == '-' {
			return Limit{Value: rational.Int(-1), Infinite: true}, nil
		}
		return Limit{Value: rational.Int(1), Infinite: true}, nil
	}
	x, err := s.Number(text)
	return Limit{Value: x, Exponent: bytes.ContainsAny(text, "eEdD")}, err
}

// End is the end of an interval that a limit sets. Its value is the sign of the
// infinity that leaves this end open.
type End int

// The ends.
const (
	Lower End = -1
	Both  End = 0
	Upper End = 1
)

// Owner is what a limit belongs to.
type Owner bool

// The owners.
const (
	OfVariable Owner = false
	OfRow      Owner = true
)

// Programs take numbers for infinity from one of these two magnitudes up.
const (
	leastInfinity = 1e20
	usualInfinity = 1e30
)

// Bound decides whether a limit is a bound or the absence of one.
func (s *Source) Bound(l Limit, end End, owner Owner) (model.Bound, error) {
	open := end != Both && l.Value.Sign() == int(end)
	switch {
	case l.Infinite && open:
		return model.Bound{}, nil
	case l.Infinite:
		return model.Bound{}, s.Errorf("an infinity can only be a lower bound, as -inf, or an upper bound, as +inf")
	case s.Options.NoInfinity:
	case s.Options.Infinity.Sign() > 0:
		if open && l.Value.Abs().Cmp(s.Options.Infinity) >= 0 {
			return model.Bound{}, nil
		}
	case s.standsForInfinity(l, open, owner):
		return model.Bound{}, nil
	}
	return model.At(l.Value), nil
}

// standsForInfinity is the default rule. Writers use 1e30, 1e100 or the largest
// double for an absent bound, whereas a huge side of a row, or a number written
// out in full, is more likely meant.
func (s *Source) standsForInfinity(l Limit, open bool, owner Owner) bool {
	if _, _, small := l.Value.Words(); small || !open {
		return false
	}
	size := math.Abs(l.Value.Float64())
	if size < leastInfinity {
		return false
	}
	const shownDigits = 6
	text, exact := l.Value.Decimal(shownDigits)
	switch {
	case l.Exponent && exact && size == usualInfinity:
		s.Allow(noInfinity)
		return true
	case l.Exponent && size > usualInfinity && owner == OfVariable:
		s.Offer(noInfinity, "the bound %s is taken for infinity; --infinity none keeps it", text)
		return true
	}
	s.Offer(earlyInfinity, "%s is kept as a finite limit, though many solvers take it for infinity; --infinity 1e20 does so too", text)
	return false
}
