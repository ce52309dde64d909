package textfile

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/exactcut/exactcut/rational"
)

// A short file can ask for much: by compression, by exponents (1e9999 takes six
// bytes to write and four thousand to hold), by many tiny items, or by nesting.
// These limits close each way, in every reader. Real files stay far below them.
const (
	// MaxLine allows for writers that put a whole objective on one line.
	MaxLine = 128 << 20
	// MaxDepth bounds the nesting of JSON and XML.
	MaxDepth = 32

	// MaxDecompressed bounds the text of a compressed file.
	MaxDecompressed = 64 << 30
	// MaxExpansion stops a decompression bomb long before MaxDecompressed would.
	MaxExpansion = 500
	// freeExpansion is exempt from MaxExpansion, because a small file can be very regular.
	freeExpansion = 32 << 20
	// maxWindow bounds what an xz or zstd decoder holds. Both tools stay within it at every level.
	maxWindow = 128 << 20

	// maxNumbers bounds the memory that exponents claim beyond what their text pays for.
	maxNumbers = 128 << 20

	// What a reader keeps may take freeHeld, and beyond that so many bytes for each
	// byte of text, and so many for each byte of the file as it is stored.
	freeHeld          = 32 << 20
	heldPerTextByte   = 16
	heldPerStoredByte = 400
)

// ErrLimit is in the chain of every error that says a file is beyond a limit.
var ErrLimit = errors.New("beyond the limit")

func beyond(what, format string, args ...any) error {
	return fmt.Errorf("%s %w of %s", what, ErrLimit, fmt.Sprintf(format, args...))
}

// Budget is what one file may still cost. A [Reader] charges it for decompression,
// and a parser for what it makes of the text. The zero value is ready, and several
// goroutines may use it at once. Its errors name the limit, but no file or line.
type Budget struct {
	stored, text  atomic.Int64 // the bytes read so far, before and after decompression
	numbers, held atomic.Int64
	streamed      bool
}

// Number is [rational.ParseBytes], charged for the memory that an exponent claims.
func (b *Budget) Number(text []byte) (rational.Rat, error) {
	x, err := rational.ParseBytes(text)
	if err != nil {
		return x, err
	}
	return x, b.ChargeNumber(x, len(text))
}

// ChargeNumber charges for x, which was parsed from the given number of bytes.
func (b *Budget) ChargeNumber(x rational.Rat, textSize int) error {
	const doubleSize = 140 // any double may be written with an exponent, free of charge
	if _, _, small := x.Words(); small {
		return nil
	}
	excess := (x.Num().BitLen()+x.Denom().BitLen())/8 - textSize - doubleSize
	if excess > 0 && b.numbers.Add(int64(excess)) > maxNumbers {
		return beyond("the numbers with huge exponents need memory", "%d MiB", maxNumbers>>20)
	}
	return nil
}

// Hold charges for bytes of memory that the parser keeps. A negative size gives them back.
func (b *Budget) Hold(size int) error {
	switch over := b.held.Add(int64(size)) - freeHeld; {
	case over <= 0:
	case over > heldPerTextByte*b.text.Load():
		return beyond("the file's many small entries need memory", "%d MiB plus %d times its text", freeHeld>>20, heldPerTextByte)
	case over > heldPerStoredByte*b.stored.Load():
		return beyond("the file needs memory", "%d MiB plus %d times its compressed size; decompress it first", freeHeld>>20, heldPerStoredByte)
	}
	return nil
}

// CheckDepth reports nesting beyond [MaxDepth].
func CheckDepth(depth int) error {
	if depth > MaxDepth {
		return beyond("the nesting is", "%d levels", MaxDepth)
	}
	return nil
}

// expand charges for bytes of text.
func (b *Budget) expand(size int) error {
	switch text, stored := b.text.Add(int64(size)), b.stored.Load(); {
	case text > MaxDecompressed && text > stored && !b.streamed:
		return beyond("the decompressed size is", "%d GiB", MaxDecompressed>>30)
	case text > freeExpansion+MaxExpansion*stored:
		return beyond("the decompressed size is", "%d times the compressed size; decompress the file first", MaxExpansion)
	}
	return nil
}
