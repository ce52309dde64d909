package lp

import (
	"bytes"

	"github.com/exactcut/exactcut/model/internal/reading"
)

type section int

const (
	start section = iota
	minimizeSection
	maximizeSection
	rowsSection
	userCutsSection
	boundsSection
	generalSection
	binarySection
	semiSection
	semiIntegerSection
	setsSection
	refusedSection
	endSection
)

// sectionOf returns the section that a lower-case word opens, or start.
func sectionOf(word []byte) (section, reading.Feature) {
	switch string(word) {
	case "min", "minimize", "minimise", "minimum":
		return minimizeSection, ""
	case "max", "maximize", "maximise", "maximum":
		return maximizeSection, ""
	case "st", "st.", "s.t.", "s.t", "subjectto", "suchthat", "subject to", "such that", "lazy constraints", "delayed rows",
		"subject", "such":
		return rowsSection, ""
	case "user cuts", "model cuts":
		return userCutsSection, ""
	case "bounds", "bound":
		return boundsSection, ""
	case "general", "generals", "gens", "gen", "integer", "integers", "ints", "int":
		return generalSection, ""
	case "binary", "binaries", "bins", "bin":
		return binarySection, ""
	case "end":
		return endSection, ""
	case "semi-continuous", "semi continuous", "semicontinuous", "semi", "semis", "s.c.":
		return semiSection, ""
	case "semi-integer", "semi-integers", "semi integers", "s.i.":
		return semiIntegerSection, ""
	case "sos", "sos1", "sos2":
		return setsSection, ""
	case "general constraints", "general constraint", "gencons", "g.c.":
		return refusedSection, reading.General
	case "pwlobj", "pwl":
		return refusedSection, reading.Piecewise
	case "partial integers", "p.i.":
		return refusedSection, reading.Partial
	case "scenario":
		return refusedSection, reading.Scenarios
	}
	return start, ""
}

// isRareKeyword reports whether HiGHS takes a keyword for a name.
func isRareKeyword(word []byte) bool {
	var k reading.Keyword
	switch string(k.Fold(word)) {
	case "int", "ints", "gens", "bins", "subject", "such", "scenario", "pwl", "sos1", "sos2":
		return true
	}
	return false
}

// headerOf finds the header of one or two words that text starts with, given the
// size of its first word.
func headerOf(text []byte, size int) (s section, f reading.Feature, headerSize int) {
	var k reading.Keyword
	word := k.Fold(text[:size])
	joint, after := byte(' '), trimLeft(text[size:])
	if at(text, size) == '-' {
		joint, after = '-', text[size+1:]
	}
	var other reading.Keyword
	if second := nameSize(after); second > 0 && len(word) > 0 && size+1+second <= len(k) {
		phrase := append(append(word, joint), other.Fold(after[:second])...)
		if s, f = sectionOf(phrase); s != start {
			return s, f, len(text) - len(after) + second
		}
	}
	s, f = sectionOf(word)
	return s, f, size
}

// takeHeader takes the header that opens the line, unless its word is used as the
// name of a row or a variable.
func (l *lexer) takeHeader(size int) bool {
	s, f, headerSize := headerOf(l.rest, size)
	if s == start {
		return false
	}
	after, indent := trimLeft(l.rest[headerSize:]), len(l.line)-len(l.rest)
	if at(after, 0) == ':' && isEmpty(after[1:]) {
		l.line = bytes.Clone(l.line) // isName may look at the next lines, which moves this one
		l.rest, after = l.line[indent:], l.line[len(l.line)-len(after):]
	}
	if l.current != start && headerSize == size && l.isName(s, l.rest[:size], after, indent) {
		return false
	}
	if l.take(header, headerSize); s == userCutsSection || s == rowsSection && l.current == rowsSection {
		l.slipOfCBC("a second section of rows")
	}
	if at(after, 0) == ':' {
		l.rest, l.colonHeaders = after[1:], l.colonHeaders || s == rowsSection
	} else if level := bytes.TrimSpace(after); len(level) == 1 && isDigit(level[0]) && reading.Is(l.text[:size], "lazy") {
		l.rest = nil // Gurobi's degree of laziness
	}
	l.section, l.feature, l.current, l.headerIndent = s, f, s, indent
	return true
}

// isName reports whether a keyword that opens a line is a name after all.
func (l *lexer) isName(s section, word, after []byte, indent int) bool {
	inObjective := l.current == minimizeSection || l.current == maximizeSection
	opensRows := inObjective && s == rowsSection
	switch at(after, 0) {
	case ':':
		if !isEmpty(after[1:]) && !opensRows {
			return l.current <= userCutsSection || l.current == setsSection
		}
		namesObjective := inObjective && l.previous == header
		return namesObjective || s <= maximizeSection || s == rowsSection && !inObjective || l.labelsRow(s, word)
	case '<', '>', '=', '*', '^':
		return true
	case '+', '-':
		return !opensRows || l.previous == header
	}
	if l.current == boundsSection && reading.Is(after[:nameSize(after)], "free") {
		return true
	}
	if !l.Columns.Has(word) {
		return false
	}
	mayBeName := l.current >= generalSection && l.current <= semiIntegerSection || l.previous == number && inObjective
	if !mayBeName {
		return false
	}
	isName := indent > l.headerIndent
	if isName {
		l.Warnf("%s is both a keyword and a variable; being indented, it is read as the variable", reading.Quote(word))
	} else {
		l.Warnf("%s is both a keyword and a variable; not being indented, it is read as the keyword", reading.Quote(word))
	}
	return isName
}

// isEmpty reports whether the rest of a line holds at most a comment.
func isEmpty(rest []byte) bool {
	rest = trimLeft(rest)
	return len(rest) == 0 || rest[0] == '\\'
}

// labelsRow decides on a keyword that stands alone with its colon. Among the rows
// it is a label if a row follows, unless this file's headers have colons.
func (l *lexer) labelsRow(s section, word []byte) bool {
	const look = 4 << 10
	if l.current != rowsSection && l.current != userCutsSection || l.colonHeaders || l.Options.KeywordSections {
		return false
	}
	ahead, _ := l.Peek(look) // the next read reports any fault
	for line := range bytes.Lines(ahead) {
		if line = bytes.TrimSpace(line); isEmpty(line) {
			continue
		}
		line, _, _ = bytes.Cut(line, []byte(`\`))
		isRow := bytes.ContainsAny(line, "+-<>=") || reading.NumberSize(line) > 0
		if isRow && s == boundsSection {
			l.Offer(reading.KeywordSections, "%s has a colon, so it names a row and opens no section; "+
				"drop the colon, or use --keyword-labels section", reading.Quote(word))
		}
		return isRow
	}
	return false
}
