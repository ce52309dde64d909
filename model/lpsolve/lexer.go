package lpsolve

import (
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/exactcut/exactcut/model/internal/reading"
)

type kind int

const (
	endOfFile kind = iota
	label          // a name with its colon
	name
	number
	sign
	comparison
	times
	comma
	semicolon
	stray
)

// lexer reads one token ahead. Lines mean nothing in this format.
type lexer struct {
	reading.Draft
	kind         kind
	text         []byte // valid until the next token is read
	end          reading.End
	rest         []byte
	previousLine int
	err          error // what ended the file early
}

func (l *lexer) advance() {
	l.previousLine = l.At
	if !l.skipToToken() {
		l.kind, l.text = endOfFile, nil
		return
	}
	l.At = l.LineNumber()
	switch c := l.rest[0]; {
	case c == '+' || c == '-':
		l.take(sign, 1)
	case c == '<' || c == '>' || c == '=':
		var size int
		l.end, size = reading.Comparison(l.rest)
		l.take(comparison, size)
	case c == '*':
		l.take(times, 1)
	case c == ',':
		l.take(comma, 1)
	case c == ';':
		l.take(semicolon, 1)
	case reading.NumberSize(l.rest) > 0:
		l.scanNumber()
	default:
		l.scanWord()
	}
}

func (l *lexer) take(k kind, size int) { l.kind, l.text, l.rest = k, l.rest[:size], l.rest[size:] }

func skipBlanks(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}

func startsComment(text []byte) bool {
	return len(text) > 1 && text[0] == '/' && (text[1] == '/' || text[1] == '*')
}

// skipToToken passes blanks and comments, and reports whether a token follows.
func (l *lexer) skipToToken() bool {
	for {
		switch l.rest = skipBlanks(l.rest); {
		case len(l.rest) > 0 && !startsComment(l.rest):
			return true
		case len(l.rest) > 0 && l.rest[1] == '*':
			if l.rest, l.err = l.SkipBlockComment(l.rest); l.err != nil {
				return false
			}
		case !l.nextLine():
			return false
		}
	}
}

func (l *lexer) nextLine() bool {
	var err error
	if l.rest, err = l.Line(); err != nil && !errors.Is(err, io.EOF) {
		l.err = err
	}
	return err == nil
}

func (l *lexer) scanNumber() {
	size := reading.NumberSize(l.rest)
	if after := l.rest[size:]; len(after) > 0 && after[0] == '/' && reading.NumberSize(after[1:]) > 0 {
		size += 1 + reading.NumberSize(after[1:])
	}
	l.take(number, size+reading.MalformedTail(l.rest[size:]))
}

func (l *lexer) scanWord() {
	size := nameSize(l.rest)
	if size == 0 {
		_, size = utf8.DecodeRune(l.rest)
		l.take(stray, size)
		return
	}
	l.take(name, size)
	if after := skipBlanks(l.rest); len(after) > 0 && after[0] == ':' {
		l.kind, l.rest = label, after[1:]
	}
}

// nameSize returns the size of the name that text starts with. Beyond the format's
// own characters, it allows letters of any script, and commas between brackets.
func nameSize(text []byte) int {
	const punctuation = "[]{}/.&#$%~'@^"
	i, depth := 0, 0
	for i < len(text) {
		r, size := utf8.DecodeRune(text[i:])
		switch {
		case unicode.IsLetter(r) || r == '_':
		case i == 0 || startsComment(text[i:]):
			return i
		case r == '[':
			depth++
		case r == ']':
			depth--
		case !unicode.IsDigit(r) && !strings.ContainsRune(punctuation, r) && (r != ',' || depth <= 0):
			return i
		}
		i += size
	}
	return i
}

// unexpected returns the fault that the current token is not what was wanted.
func (l *lexer) unexpected(wanted string) error {
	found := reading.Quote(l.text)
	switch l.kind {
	case endOfFile:
		found = "the end of the file"
	case label:
		found, l.At = "the label "+found, l.previousLine
	default:
	}
	return l.Errorf("expected %s, but found %s", wanted, found)
}
