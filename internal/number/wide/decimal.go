package wide

import (
	"encoding/binary"
	"math/bits"
)

// A certificate is mostly short integers. Eight digits are found at once, in the bytes of one word.

const (
	octet     = 100_000_000
	zeroOctet = 0x3030303030303030
)

// octetOf returns the eight digits of n < octet, the first in the lowest byte.
func octetOf(n uint64) uint64 {
	// Each product and shift divides all lanes, and is exact for the values that a lane can hold.
	fours := n/10_000 | n%10_000<<32
	hundreds := fours * 10_486 >> 20 & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	return tens | (twos-10*tens)<<8
}

// AppendUint appends n in decimal to dst. It may overwrite seven more bytes of spare capacity.
func AppendUint(dst []byte, n uint64) []byte {
	if n < 10 {
		return append(dst, '0'+byte(n))
	}
	if n >= octet {
		return appendOctet(AppendUint(dst, n/octet), n%octet)
	}
	digits := octetOf(n)
	zeros := bits.TrailingZeros64(digits|1<<56) / 8
	return binary.LittleEndian.AppendUint64(dst, (digits|zeroOctet)>>(8*zeros))[:len(dst)+8-zeros]
}

func appendOctet(dst []byte, n uint64) []byte {
	return binary.LittleEndian.AppendUint64(dst, octetOf(n)|zeroOctet)
}

// Append appends x in decimal to dst, as AppendUint does.
func (x Int) Append(dst []byte) []byte {
	if x.large != nil {
		return x.large.Append(dst, 10)
	}
	if x.high < 0 {
		dst = append(dst, '-')
	}
	high, low := x.magnitude()
	if high == 0 {
		return AppendUint(dst, low)
	}
	top := high / (octet * octet)
	middle, bottom := bits.Div64(high%(octet*octet), low, octet*octet)
	dst = Int{low: middle, high: int64(top)}.Append(dst)
	return appendOctet(appendOctet(dst, bottom/octet), bottom%octet)
}
