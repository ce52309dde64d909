package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// cleaner turns raw bytes into clean text, a block at a time.
type cleaner struct {
	name       string
	raw        io.Reader
	budget     *Budget
	source     io.Reader // raw unwrapped; nil until the first read
	block      []byte
	held       []byte // the first bytes of a character that the block cut in two
	rewritten  []byte
	ready      []byte
	afterCR    bool
	lines      int // complete lines so far
	lineLength int // of the line that is still open
	err        error
}

func (c *cleaner) Read(p []byte) (int, error) {
	for len(c.ready) == 0 {
		if c.err != nil {
			return 0, c.err
		}
		c.err = c.refill()
	}
	n := copy(p, c.ready)
	c.ready = c.ready[n:]
	return n, nil
}

func (c *cleaner) refill() error {
	if c.source == nil {
		source, err := unwrap(c.raw)
		if err != nil {
			return &Error{File: c.name, Cause: bare(err)}
		}
		c.source, c.block = source, make([]byte, bufferSize)
	}
	held := copy(c.block, c.held)
	n, err := c.source.Read(c.block[held:])
	if fault := c.clean(c.block[:held+n], err != nil); fault != nil {
		err = fault
	}
	if fault := c.countLines(); fault != nil {
		err = fault
	}
	if err == nil || errors.Is(err, io.EOF) {
		return err
	}
	return &Error{File: c.name, Line: c.lines + 1, Cause: bare(err)}
}

func (c *cleaner) countLines() error {
	first := bytes.IndexByte(c.ready, '\n')
	if first < 0 {
		first = len(c.ready)
	}
	if c.lineLength += first; c.lineLength > MaxLine && !c.budget.streamed {
		c.ready = nil
		return beyond("the line's length is", "%d MiB", MaxLine>>20)
	}
	if first < len(c.ready) {
		c.lines += bytes.Count(c.ready, []byte{'\n'})
		c.lineLength = len(c.ready) - 1 - bytes.LastIndexByte(c.ready, '\n')
	}
	return nil
}

// clean makes the clean form of block ready. Most blocks need no change.
func (c *cleaner) clean(block []byte, last bool) error {
	c.held = nil
	if !c.afterCR && plainPrefix(block) == len(block) {
		c.ready = block
		return nil
	}
	out := c.rewritten[:0]
	defer func() { c.ready, c.rewritten = out, out }()
	for len(block) > 0 {
		if c.afterCR && block[0] == '\n' {
			block = block[1:]
		}
		c.afterCR = false
		plain := plainPrefix(block)
		out, block = append(out, block[:plain]...), block[plain:]
		if !last && !utf8.FullRune(block) || len(block) == 0 {
			c.held = block
			break
		}
		r, size := decode(block)
		if r == 0 {
			return errors.New("this is not a text file: it holds a zero byte")
		}
		out, block, c.afterCR = appendClean(out, r), block[size:], r == '\r'
	}
	return nil
}

// plainPrefix returns how many leading bytes are printable ASCII, tabs or newlines.
func plainPrefix(text []byte) int {
	const ones, highBits, wordSize = 0x0101010101010101, 0x8080808080808080, 8
	i := 0
	for ; i+wordSize <= len(text); i += wordSize {
		// Among ASCII bytes, adding 0x80-k sets the high bit of those from k up.
		w := binary.LittleEndian.Uint64(text[i:])
		printable := w + ones*(0x80-' ')
		tabOrNewline := (w + ones*(0x80-'\t')) &^ (w + ones*(0x80-'\n'-1))
		if (printable|tabOrNewline)&^w&highBits != highBits {
			break
		}
	}
	for i < len(text) && (text[i]-' ' < utf8.RuneSelf-' ' || text[i] == '\n' || text[i] == '\t') {
		i++
	}
	return i
}

// decode reads UTF-8, and takes any byte that is not UTF-8 for Windows-1252.
func decode(text []byte) (r rune, size int) {
	if r, size = utf8.DecodeRune(text); r != utf8.RuneError || size > 1 {
		return r, size
	}
	if r = charmap.Windows1252.DecodeByte(text[0]); r == utf8.RuneError {
		r = rune(text[0]) // an unassigned byte must still keep two names apart
	}
	return r, 1
}

func appendClean(out []byte, r rune) []byte {
	switch r {
	case '\r', '\u0085', '\u2028', '\u2029':
		return append(out, '\n')
	case '\ufeff', '\u200b', '\u200e', '\u200f', '\u2060', '\u00ad', '\x1a': // invisible marks, and the end mark of DOS
		return out
	case '≤', '≦', '⩽':
		return append(out, "<="...)
	case '≥', '≧', '⩾':
		return append(out, ">="...)
	case '−', '‐', '‑', '‒', '–', '—', '－':
		return append(out, '-')
	case '∞':
		return append(out, "inf"...)
	}
	if unicode.IsSpace(r) {
		return append(out, ' ')
	}
	return utf8.AppendRune(out, r)
}

// IsClean reports whether a reader would leave text as it is.
func IsClean(text string) bool {
	var scratch [utf8.UTFMax]byte
	for _, r := range text {
		if r-' ' < utf8.RuneSelf-' ' && r >= ' ' || r == '\t' || r == '\n' {
			continue
		}
		if r == 0 || r == utf8.RuneError || string(appendClean(scratch[:0], r)) != string(r) {
			return false
		}
	}
	return true
}
