package lp

import (
	"bytes"
	"errors"
	"io"

	"github.com/exactcut/exactcut/model/internal/reading"
)

type kind int

const (
	endOfFile kind = iota
	header         // opens a section
	label          // a name with its colon
	name
	number
	sign
	comparison
	times
	arrow   // of an indicator
	setType // S1:: or S2::
	feature // belongs to something that is refused
	stray
)

type token struct {
	kind      kind
	text      []byte // valid until the next token is read
	firstWord bool   // of its line
	end       reading.End
	section   section
	feature   reading.Feature
}

// lexer reads one token ahead. It decides what a word is from the rest of its line.
type lexer struct {
	reading.Draft
	token
	portability
	line, rest   []byte
	previous     kind
	previousLine int
	onRightSide  bool // only signs have come since a comparison
	current      section
	headerIndent int
	colonHeaders bool  // the header of the rows ends in a colon
	err          error // what ended the file early
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func isDigit(c byte) bool { return c-'0' <= 9 }

func trimLeft(text []byte) []byte {
	i := 0
	for i < len(text) && isBlank(text[i]) {
		i++
	}
	return text[i:]
}

// at returns text[i], or zero beyond the end.
func at(text []byte, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

func (l *lexer) advance() {
	l.previous, l.previousLine, l.firstWord = l.kind, l.At, false
	l.onRightSide = l.kind == comparison || l.kind == sign && l.onRightSide
	before := len(l.rest)
	if !l.skipToToken() {
		l.kind, l.text, l.rest, l.firstWord = endOfFile, nil, nil, true
		return
	}
	glued := !l.firstWord && len(l.rest) == before
	l.At = l.LineNumber()
	if l.scan(); l.kind == comparison && l.current != boundsSection {
		l.cbcStops = false
	}
	if glued && l.previous != sign && l.current != setsSection && l.kind != setType {
		l.watchGlued()
	}
}

// skipToToken passes blanks and comments, and reports whether a token follows.
func (l *lexer) skipToToken() bool {
	for {
		switch l.rest = trimLeft(l.rest); {
		case len(l.rest) == 0:
			if !l.nextLine() {
				return false
			}
		case l.rest[0] == '\\':
			l.readComment(l.rest[1:])
			l.rest = nil
		case l.rest[0] == '/' && at(l.rest, 1) == '*':
			opening := l.LineNumber()
			if l.rest, l.err = l.SkipBlockComment(l.rest); l.err != nil {
				return false
			}
			if l.LineNumber() > opening {
				l.line, l.firstWord = l.rest, true
			}
		default:
			return true
		}
	}
}

func (l *lexer) nextLine() bool {
	line, err := l.Line()
	if err != nil && !errors.Is(err, io.EOF) {
		l.err = err
	}
	l.line, l.rest, l.firstWord = line, line, true
	return err == nil
}

// readComment looks for notes, and for the name that writers give the model.
func (l *lexer) readComment(text []byte) {
	l.Comment(text)
	if l.current != start || l.Model.Name != "" {
		return
	}
	text = bytes.Trim(text, "*\\ \t")
	for _, prefix := range [...]string{"Problem name:", "Problem name     :", "Problem:", "Model "} {
		if title, found := bytes.CutPrefix(text, []byte(prefix)); found {
			l.Model.Name = string(trimLeft(title))
		}
	}
}

func (l *lexer) take(k kind, size int) { l.kind, l.text, l.rest = k, l.rest[:size], l.rest[size:] }

func (l *lexer) takeFeature(f reading.Feature, size int) {
	l.take(feature, size)
	l.feature = f
}

func (l *lexer) scan() {
	switch c, next := l.rest[0], at(l.rest, 1); {
	case c == '-' && next == '>':
		l.take(arrow, 2)
	case c == '+' || c == '-':
		l.take(sign, 1)
	case isDigit(c) || c == '.' && isDigit(next):
		l.scanNumber()
	case c == '<' || c == '>' || c == '=':
		var size int
		l.end, size = reading.Comparison(l.rest)
		l.take(comparison, size)
	case c == '[' || c == '^':
		l.takeFeature(reading.Quadratic, 1)
	case c == '*':
		l.take(times, 1)
		l.slipOfCBC("a multiplication sign")
	default:
		l.scanWord()
	}
}

func (l *lexer) scanNumber() {
	size := reading.NumberSize(l.rest)
	if exponent := l.fortranExponent(size); exponent > 0 {
		size += exponent
		l.slipOfCBC("an exponent with D")
	}
	if l.previous != sign && l.previous != comparison && l.takeLabel(size+nameSize(l.rest[size:])) {
		return
	}
	if after := trimLeft(l.rest[size:]); at(after, 0) == '/' {
		if divisor := trimLeft(after[1:]); reading.NumberSize(divisor) > 0 {
			l.take(number, len(l.rest)-len(divisor)+reading.NumberSize(divisor))
			l.text = bytes.Join(bytes.Fields(l.text), nil)
			return
		}
	}
	l.take(number, size+reading.MalformedTail(l.rest[size:]))
}

// fortranExponent returns the size of an exponent such as D+03 after the first
// size bytes. By the format 2d1 is twice the variable d1, so it is an exponent
// only where that reading fails or is far-fetched.
func (l *lexer) fortranExponent(size int) int {
	text := l.rest[size:]
	if at(text, 0)|('a'-'A') != 'd' {
		return 0
	}
	exponent := reading.ExponentSize(text)
	word := text[:nameSize(text)]
	if exponent == 0 || len(word) > exponent || l.Columns.Has(word) {
		return 0
	}
	signed, beforeName := len(word) < exponent, nameSize(trimLeft(text[exponent:])) > 0
	switch {
	case l.onRightSide || l.current == boundsSection || !signed && beforeName:
		return exponent
	case signed && bytes.ContainsRune(l.rest[:size], '.'):
		l.Warnf("%s is read as one number, not as a term in the variable %s", reading.Quote(l.rest[:size+exponent]), word)
		return exponent
	case signed || bytes.ContainsRune(l.rest[:size], '.'):
		l.Warnf("%s is read as a term in the variable %s; write an exponent with e", reading.Quote(l.rest[:size+exponent]), word)
	}
	return 0
}

func (l *lexer) scanWord() {
	size := nameSize(l.rest)
	if size > 0 && at(l.rest, size) == '*' && l.rest[size-1] == '/' {
		size-- // a comment opens
	}
	switch {
	case size == 0:
		l.scanStray()
	case l.firstWord && l.previous != sign && l.previous != times && l.takeHeader(size):
	case l.Options.SignsInNames && (at(l.rest, size) == '+' || at(l.rest, size) == '-'):
		if size += gluedNameSize(l.rest[size:]); !l.takeLabel(size) {
			l.take(name, size)
		}
	case l.takeLabel(size):
	default:
		l.take(name, size)
	}
}

// takeLabel takes the first size bytes as a label, if a colon follows.
func (l *lexer) takeLabel(size int) bool {
	after := trimLeft(l.rest[size:])
	if at(after, 0) != ':' {
		return false
	}
	if size := setTypeSize(l.rest); size > 0 {
		l.take(setType, size)
		return true
	}
	l.take(label, size)
	l.rest = after[1:]
	return true
}

// unexpected returns the fault that the current token is not what was wanted.
func (l *lexer) unexpected(wanted string) error {
	found := reading.Quote(l.text)
	switch l.kind {
	case feature:
		l.Refuse(l.feature)
	case arrow:
		if l.previous == comparison {
			l.Refuse(reading.Equivalence)
		}
	case endOfFile:
		found = "the end of the file"
	case label:
		found = "the label " + found
	case stray:
		found += strayHint(l.text)
	default:
	}
	if l.firstWord && l.previousLine > 0 && (l.kind == endOfFile || l.kind == header || l.kind == label) {
		l.At = l.previousLine // the unfinished statement is at fault
	}
	return l.Errorf("expected %s, but found %s", wanted, found)
}
