package certificate

import (
	"bytes"
	"context"
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/exactcut/exactcut/rational"
)

// vector is a list of indexed fractions as read from the file: the terms of a
// row, a point, or the multipliers of a step. It is held as integers over one
// denominator, so that sums need no GCD. Its storage is reused.
type vector struct {
	index []int32
	num   []big.Int
	den   big.Int

	// Denominators tend to be powers of two times a few odd numbers, so each
	// distinct odd part is divided into den only once.
	dens    []denominator
	odd     []big.Int
	oddAt   map[big.Word]int32 // a place in odd, by the number's lowest word
	scratch big.Int
}

// denominator is the odd part at some place, times a power of two.
type denominator struct{ place, twos int32 }

var one = big.NewInt(1)

// read reads a count and that many pairs of an index below size and a value.
func (v *vector) read(ctx context.Context, in *scanner, size int) error {
	count, err := in.count()
	if err != nil {
		return err
	}
	if count > size {
		return invalid("%d entries are announced, but there are only %d distinct indices", count, size)
	}
	v.index, v.num, v.dens, v.odd, v.oddAt = v.index[:0], v.num[:0], v.dens[:0], v.odd[:0], nil
	extend(&v.odd).SetInt64(1)
	var twos int32
	for range count {
		i, err := in.index(size)
		if err != nil {
			return err
		}
		word, err := in.word()
		if err != nil {
			return err
		}
		den, err := v.parse(in, extend(&v.num), word)
		if err != nil {
			return err
		}
		v.index, v.dens, twos = append(v.index, i), append(v.dens, den), max(twos, den.twos)
	}
	return v.unify(ctx, twos)
}

// parse sets num to the numerator of word and returns its denominator.
func (v *vector) parse(in *scanner, num *big.Int, word []byte) (denominator, error) {
	top, bottom, isFraction := bytes.Cut(word, []byte{'/'})
	plain := setInteger(num, top)
	if plain && !isFraction {
		return denominator{}, nil
	}
	if !plain || !setInteger(&v.scratch, bottom) || v.scratch.Sign() <= 0 {
		x, err := in.parseNumber(word)
		if err != nil {
			return denominator{}, err
		}
		num.Set(x.Num())
		v.scratch.Set(x.Denom())
	}
	twos := v.scratch.TrailingZeroBits()
	return denominator{v.placeOf(v.scratch.Rsh(&v.scratch, twos)), int32(twos)}, nil
}

// placeOf returns a place in v.odd that holds the given number.
func (v *vector) placeOf(odd *big.Int) int32 {
	key := odd.Bits()[0]
	place := v.oddAt[key] // if absent, the place of 1
	if v.odd[place].Cmp(odd) != 0 {
		if v.oddAt == nil {
			v.oddAt = map[big.Word]int32{}
		}
		place = int32(len(v.odd))
		v.oddAt[key] = place
		extend(&v.odd).Set(odd)
	}
	return place
}

// unify brings all entries over their least common denominator, which has the
// given number of twos.
func (v *vector) unify(ctx context.Context, twos int32) error {
	v.den.SetInt64(1)
	if len(v.odd) == 1 && twos == 0 {
		return nil
	}
	for k := range v.odd {
		includeFactor(&v.den, &v.odd[k], &v.scratch)
		if err := affordable(ctx, v.den.BitLen()+int(twos), len(v.num)); err != nil {
			return err
		}
	}
	for k := range v.odd {
		v.odd[k].Set(v.scratch.Quo(&v.den, &v.odd[k]))
	}
	for k, den := range v.dens {
		v.num[k].Lsh(v.scratch.Mul(&v.num[k], &v.odd[den.place]), uint(twos-den.twos))
	}
	v.den.Lsh(&v.den, uint(twos))
	return nil
}

// includeFactor raises multiple to the least common multiple of itself and n.
// For related numbers that seldom takes more than one short division.
func includeFactor(multiple, n, scratch *big.Int) {
	if multiple.Cmp(one) == 0 {
		multiple.Set(n)
	} else if scratch.Rem(multiple, n).Sign() != 0 {
		scratch.GCD(nil, nil, scratch, n)
		multiple.Mul(multiple, scratch.Quo(n, scratch))
	}
}

// affordable refuses to put count numbers over a denominator of too many bits.
func affordable(ctx context.Context, size, count int) error {
	if size > maxDenominatorBits || int64(size)*int64(count) > maxScaledBits {
		return unchecked("a common denominator of %d bits for %d numbers is beyond the limit", size, count)
	}
	return ctx.Err()
}

// extend lengthens a list by one and returns the new element, which keeps the
// storage of whatever stood there before.
func extend[T any](list *[]T) *T {
	n := len(*list)
	if n == cap(*list) {
		var zero T
		*list = append(*list, zero)
	}
	*list = (*list)[:n+1]
	return &(*list)[n]
}

// setInteger sets z to the value of text if that is digits after an optional
// minus sign. It is where most of the time goes, so it fills z's words directly.
func setInteger(z *big.Int, text []byte) bool {
	negative := len(text) > 0 && text[0] == '-'
	if negative {
		text = text[1:]
	}
	// Past this length the quadratic loop below loses to rational's parser.
	const long = 4000
	switch {
	case len(text) == 0:
		return false
	case len(text) > long:
		x, err := rational.ParseBytes(text)
		if err != nil || !x.IsInt() || text[0]-'0' > 9 {
			return false
		}
		z.Set(x.Num())
	default:
		words, ok := appendWords(z.Bits()[:0], text)
		if z.SetBits(words); !ok {
			return false
		}
	}
	if negative {
		z.Neg(z)
	}
	return true
}

// appendWords converts decimal digits to binary, a word's worth at a time.
func appendWords(words []big.Word, digits []byte) ([]big.Word, bool) {
	const (
		chunk = bits.UintSize / 4
		base  = 1e8 + (1e16-1e8)*(bits.UintSize/64) // ten to the power of chunk
	)
	for n := (len(digits)-1)%chunk + 1; len(digits) > 0; digits, n = digits[n:], chunk {
		value, ok := shortValue(digits[:n])
		if !ok {
			return words, false
		}
		carry := uint(value)
		for k, w := range words {
			high, low := bits.Mul(uint(w), base)
			low, c := bits.Add(low, carry, 0)
			words[k], carry = big.Word(low), high+c
		}
		if carry != 0 {
			words = append(words, big.Word(carry))
		}
	}
	return words, true
}

// shortValue returns the value of at most 19 digits.
func shortValue(digits []byte) (value uint64, ok bool) {
	for ; len(digits) >= 8; digits = digits[8:] {
		x := binary.LittleEndian.Uint64(digits) ^ (eachByte * '0')
		if (x|(x+eachByte*6))&(eachByte*0xf0) != 0 {
			return 0, false
		}
		// Join neighbours into numbers of two, four and eight digits.
		x = (x*10 + x>>8) & 0x00ff00ff00ff00ff
		x = (x*100 + x>>16) & 0x0000ffff0000ffff
		value = value*1e8 + (x*10000+x>>32)&0xffffffff
	}
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		value = value*10 + uint64(c-'0')
	}
	return value, true
}
