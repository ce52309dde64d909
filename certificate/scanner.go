package certificate

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"slices"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/rational"
)

// readSize is the first size of the buffer. It is small because most
// certificates are; it doubles up to readSizeMost as more is read.
const (
	readSize     = 4 << 10
	readSizeMost = 64 << 10
)

// scanner splits text into words. A scanner without a reader works on buf alone,
// which is then the reason of one step.
type scanner struct {
	read    func([]byte) (int, error)
	budget  *textfile.Budget
	buf     []byte
	pos     int
	line    int
	midLine bool
	// inNames is set where a word within a line may start with % and be no comment.
	inNames bool
	err     error // why nothing more can be read
}

func newScanner(ctx context.Context, r io.Reader) *scanner {
	raw := &watchedReader{source: r}
	text, ok := r.(*textfile.Reader)
	if !ok {
		text = textfile.NewReader("", raw)
	}
	text.Stream()
	return &scanner{line: 1, budget: text.Budget(), buf: make([]byte, 0, readSize), read: func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		n, err := text.Read(p)
		return n, readFault(err, raw.err)
	}}
}

// watchedReader remembers a failure of its source, which is no fault of the text.
type watchedReader struct {
	source io.Reader
	err    error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.source.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		w.err = err
	}
	return n, err
}

// fill reads more text after the unread part, and reports whether it got any.
func (s *scanner) fill() bool {
	if s.read == nil || s.err != nil {
		return false
	}
	unread := s.buf[s.pos:]
	if cap(s.buf) < readSizeMost && len(s.buf) == cap(s.buf) || 2*len(unread) > cap(s.buf) {
		s.buf = make([]byte, 0, 2*cap(s.buf))
	}
	s.buf, s.pos = append(s.buf[:0], unread...), 0
	n := 0
	for n == 0 && s.err == nil {
		n, s.err = s.read(s.buf[len(s.buf):cap(s.buf)])
	}
	s.buf = s.buf[:len(s.buf)+n]
	return n > 0
}

// exhausted explains why there is no next word.
func (s *scanner) exhausted() error {
	switch {
	case s.read == nil:
		return invalid("the reason has fewer entries than it needs")
	case errors.Is(s.err, io.EOF):
		return invalid("the file ends early")
	}
	return s.err
}

// more skips blanks and comments, and reports whether a word follows.
func (s *scanner) more() bool {
	comment := false
	for ; s.pos < len(s.buf) || s.fill(); s.pos++ {
		switch c := s.buf[s.pos]; {
		case c == '\n':
			s.line++
			s.midLine, comment = false, false
		case c <= ' ' || comment:
		case c == '%' && (!s.midLine || !s.inNames || s.isLonePercent()):
			comment = true
		default:
			return true
		}
	}
	return false
}

func (s *scanner) isLonePercent() bool {
	return s.pos+1 == len(s.buf) && !s.fill() || s.buf[s.pos+1] <= ' '
}

// name is word for the name of a variable or a row.
func (s *scanner) name() ([]byte, error) {
	s.inNames = true
	word, err := s.word()
	s.inNames = false
	return word, err
}

// word returns the next word, which is valid until the next call.
func (s *scanner) word() ([]byte, error) {
	if !s.more() {
		return nil, s.exhausted()
	}
	s.midLine = true
	n := wordLength(s.buf[s.pos:])
	for s.pos+n == len(s.buf) && n <= maxWord && s.fill() {
		n += wordLength(s.buf[s.pos+n:])
	}
	if n > maxWord {
		return nil, unchecked("a word is longer than the limit of %d bytes", maxWord)
	}
	s.pos += n
	return s.buf[s.pos-n : s.pos], nil
}

// eachByte times a byte repeats it through a word, to test eight bytes at once.
const eachByte = 0x0101010101010101

// wordLength returns the number of bytes before the first blank.
func wordLength(text []byte) int {
	n := 0
	for ; n+8 <= len(text); n += 8 {
		x := binary.LittleEndian.Uint64(text[n:])
		if blank := (x - eachByte*(' '+1)) &^ x & (eachByte * 0x80); blank != 0 {
			return n + bits.TrailingZeros64(blank)/8
		}
	}
	for n < len(text) && text[n] > ' ' {
		n++
	}
	return n
}

// skip consumes prefix if the next word starts with it.
func (s *scanner) skip(prefix string) bool {
	if !s.more() {
		return false
	}
	for len(s.buf)-s.pos < len(prefix) {
		if !s.fill() {
			return false
		}
	}
	if string(s.buf[s.pos:s.pos+len(prefix)]) != prefix {
		return false
	}
	s.pos += len(prefix)
	return true
}

// keyword reads a word that must be one of the choices, and returns which.
func (s *scanner) keyword(choices ...string) (int, error) {
	word, err := s.word()
	if err != nil {
		return 0, err
	}
	for k, choice := range choices {
		if string(word) == choice {
			return k, nil
		}
	}
	return 0, invalid("found %q where one of %q belongs", shorten(string(word)), slices.Clone(choices))
}

// natural reads a whole number; any beyond maxCount comes back as maxCount+1.
func (s *scanner) natural(what string) (int, error) {
	word, err := s.word()
	if err != nil {
		return 0, err
	}
	return parseNatural(word, what)
}

func parseNatural(word []byte, what string) (int, error) {
	var n int64
	for _, c := range word {
		if c-'0' > 9 {
			return 0, invalid("%q is not a valid %s", shorten(string(word)), what)
		}
		n = min(n*10+int64(c-'0'), maxCount+1)
	}
	return int(n), nil
}

func (s *scanner) count() (int, error) {
	n, err := s.natural("count")
	if n > maxCount {
		return 0, unchecked("a count is beyond the limit of %d", maxCount)
	}
	return n, err
}

// section reads a keyword and the count after it.
func (s *scanner) section(name string) (int, error) {
	if _, err := s.keyword(name); err != nil {
		return 0, err
	}
	return s.count()
}

func (s *scanner) index(size int) (int32, error) {
	i, err := s.natural("index")
	switch {
	case err != nil:
		return 0, err
	case i > maxCount:
		return 0, invalid("an index is out of range: it must be below %d", size)
	case i >= size:
		return 0, invalid("index %d is out of range: it must be below %d", i, size)
	}
	return int32(i), nil
}

func (s *scanner) number() (rational.Rat, error) {
	word, err := s.word()
	if err != nil {
		return rational.Rat{}, err
	}
	return s.parseNumber(word)
}

func (s *scanner) parseNumber(word []byte) (rational.Rat, error) {
	x, err := s.budget.Number(word)
	switch {
	case errors.Is(err, rational.ErrRange), errors.Is(err, textfile.ErrLimit):
		return x, unchecked("%v", err)
	case err != nil:
		return x, invalid("%v", err)
	}
	return x, nil
}

// appendReason appends the text up to the next closing brace to dst, without its comments.
func (s *scanner) appendReason(dst []byte) ([]byte, error) {
	for start := len(dst); len(dst)-start <= maxReason; {
		text, _, closed := bytes.Cut(s.buf[s.pos:], []byte{'}'})
		text, _, commented := bytes.Cut(text, []byte{'%'})
		if need := len(dst) + len(text); need > cap(dst) {
			// Pages that are never touched cost nothing, and copying does.
			dst = append(make([]byte, 0, need+min(3*need, maxReason/4)), dst...)
		}
		dst = append(dst, text...)
		s.line += bytes.Count(text, []byte{'\n'})
		switch s.pos += len(text); {
		case commented:
			dst = append(dst, ' ')
			s.more()
		case closed:
			s.pos++
			s.midLine = true
			return dst, nil
		case !s.fill():
			return dst, s.exhausted()
		}
	}
	return dst, unchecked("a reason is longer than the limit of %d bytes", maxReason)
}

// finish makes sure that nothing follows, which also verifies the checksum of compressed data.
func (s *scanner) finish() error {
	switch {
	case s.more() && s.read == nil:
		return invalid("the reason has more entries than it announces")
	case s.more():
		return invalid("there is more text after the announced number of derivations")
	case errors.Is(s.err, io.EOF):
		return nil
	}
	return s.err
}
