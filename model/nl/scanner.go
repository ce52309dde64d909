package nl

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"

	"github.com/exactcut/exactcut/model/internal/reading"
)

// scanner gives the fields of a file. The text and binary forms have the same
// fields in the same order. A binary file has no lines, so its messages cite the
// line that the text form would have.
//
// After the first fault, which err keeps, every field is zero.
type scanner struct {
	*reading.Source
	raw   *bufio.Reader    // nil in a text file
	order binary.ByteOrder // nil while the fields are text, as in every header
	rest  []byte           // of the current line
	text  []byte
	err   error
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *scanner) failf(format string, args ...any) { s.fail(s.Errorf(format, args...)) }

func (s *scanner) failRead(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		s.failf("the file is cut short")
	} else if s.raw != nil && err != nil {
		s.failf("%w", err)
	}
	s.fail(err)
}

// more moves to the next line, and reports whether there is one.
func (s *scanner) more() bool {
	for s.err == nil {
		var err error
		switch {
		case s.order != nil:
			_, err = s.raw.Peek(1)
		case s.raw != nil:
			s.rest, err = s.raw.ReadSlice('\n')
		default:
			s.rest, err = s.Line()
		}
		if errors.Is(err, io.EOF) {
			return false
		}
		s.At++
		s.failRead(err)
		s.rest, _, _ = bytes.Cut(s.rest, []byte("#"))
		if s.rest = bytes.TrimSpace(s.rest); s.order != nil || len(s.rest) > 0 {
			break
		}
	}
	return s.err == nil
}

// line moves to a line that must be there.
func (s *scanner) line() {
	if !s.more() {
		s.failRead(io.EOF)
	}
}

// bytes returns the next few bytes of a binary file.
func (s *scanner) bytes(size int) []byte {
	data, err := s.raw.Peek(size)
	if s.failRead(err); s.err != nil {
		return make([]byte, size)
	}
	_, _ = s.raw.Discard(size) // they were just seen
	return data
}

func (s *scanner) word() []byte {
	end := bytes.IndexAny(s.rest, " \t")
	if end < 0 {
		end = len(s.rest)
	}
	word := s.rest[:end]
	s.rest = bytes.TrimLeft(s.rest[end:], " \t")
	if end == 0 {
		s.failf("the line has too few fields")
	}
	return word
}

// letter returns the character that says what a line holds.
func (s *scanner) letter() (c byte) {
	switch {
	case s.err != nil:
	case s.order != nil:
		c = s.bytes(1)[0]
	default:
		c, s.rest = s.rest[0], bytes.TrimLeft(s.rest[1:], " \t")
	}
	return c
}

func (s *scanner) integer() int {
	if s.order != nil {
		return int(int32(s.order.Uint32(s.bytes(4))))
	}
	word := s.word()
	n, err := strconv.ParseInt(string(word), 10, 32)
	if err != nil || s.err != nil {
		s.failf("expected a whole number, but found %s", reading.Quote(word))
		return 0
	}
	return int(n)
}

func (s *scanner) short() int {
	if s.order != nil {
		return int(int16(s.order.Uint16(s.bytes(2))))
	}
	return s.integer()
}

func (s *scanner) count() int {
	n := s.integer()
	if n < 0 {
		s.failf("a count cannot be %d", n)
	}
	return max(n, 0)
}

// index returns the number of one of the header's size things.
func (s *scanner) index(thing string, size int) int {
	k := s.integer()
	if k < 0 || k >= size {
		s.failf("there is no %s %d: the header gives %d, counted from 0", thing, k, size)
		return 0
	}
	return k
}

func (s *scanner) name() string {
	if s.order == nil {
		return string(s.word())
	}
	size := s.count()
	if size > s.raw.Size() {
		s.failf("a name cannot be %d bytes long", size)
		return ""
	}
	return string(s.bytes(size))
}

// number returns the text of a real number, valid until the next field.
func (s *scanner) number() []byte {
	var x float64
	if s.order != nil {
		x = math.Float64frombits(s.order.Uint64(s.bytes(8)))
	} else {
		word := s.word()
		double, isDouble := printedDouble(word)
		if !isDouble {
			return word
		}
		x = double
	}
	s.text = strconv.AppendFloat(s.text[:0], x, 'g', -1, 64)
	return s.text
}

// printedDouble recognises a double in hexadecimal or as %.17g prints it. Whole
// numbers and other decimals mean what they spell.
func printedDouble(word []byte) (x float64, ok bool) {
	const digits = 17
	hexadecimal := bytes.ContainsAny(word, "xX")
	if !hexadecimal && (len(word) < digits || !bytes.ContainsRune(word, '.')) {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(word), 64)
	return x, err == nil && (hexadecimal || strconv.FormatFloat(x, 'g', digits, 64) == string(word))
}
