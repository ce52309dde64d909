// Package mps reads and writes the MPS format, fixed and free.
package mps

import (
	"bytes"
	"errors"
	"io"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/reading"
)

// Read reads a model in fixed or free MPS from r, which messages call name.
func Read(name string, r io.Reader, opts dialect.Options) (*model.Model, error) {
	p := &parser{Draft: reading.Draft{Source: reading.NewSource(name, r, opts)}, objective: none, column: none, typed: map[int]bool{}}
	p.Repeats = reading.FirstRepeats
	p.rhsSet = choice{what: "RHS", flag: "--rhs-set", wanted: opts.RHS}
	p.rangeSet = choice{what: "RANGES", flag: "--range-set", wanted: opts.Ranges}
	p.boundSet = choice{what: "BOUNDS", flag: "--bound-set", wanted: opts.Bounds}
	err := p.readLines()
	if err == nil {
		err = p.assemble()
	}
	return p.Finish(err, dialect.FreeLower)
}

// none is the index of no row or column.
const none = -1

type section int

const (
	start section = iota
	nameSection
	senseSection
	objectiveSection
	rowsSection
	userCutsSection
	columnsSection
	rhsSection
	rangesSection
	boundsSection
	setsSection
	indicatorsSection
	refusedSection
	ended
)

type parser struct {
	reading.Draft
	conditions
	section section
	feature reading.Feature // what a refusedSection holds
	words   [][]byte        // of the current line, once it is split

	senseStated   bool
	maximizeNote  int    // the line of PuLP's comment that the model is maximised
	objectiveName string // from OBJNAME

	rowNames  reading.Names
	rows      []row
	objective int

	column      int // the one being read
	columnLines []int
	inMarker    bool
	typed       map[int]bool // the columns with an LI, UI or SI bound
	entries     [][]entry

	rhsSet, rangeSet, boundSet choice
}

func (p *parser) readLines() error {
	for {
		line, err := p.Line()
		if err != nil {
			return p.atEnd(err)
		}
		p.At = p.LineNumber()
		if err := p.readLine(trimRight(line)); err != nil && !p.Refused() {
			return err
		}
	}
}

func (p *parser) atEnd(err error) error {
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case p.section == start:
		return p.Errorf("the file holds no model")
	case p.section != ended:
		return p.Errorf("the file ends without ENDATA, so it may be cut short")
	}
	return nil
}

func (p *parser) readLine(line []byte) error {
	text := trimLeft(line)
	switch {
	case len(text) == 0:
		return nil
	case p.isComment(line, text):
		if reading.Is(text, "*sense:maximize") {
			p.maximizeNote = p.At
		}
		p.Comment(text[1:])
		return nil
	}
	if isHeader, err := p.readHeader(text, len(text) < len(line)); isHeader {
		return err
	}
	return p.readData(line)
}

// isComment allows for an indented comment, where it cannot be data whose first
// name starts with an asterisk.
func (p *parser) isComment(line, text []byte) bool {
	if text[0] != '*' {
		return false
	}
	if len(text) == len(line) || p.section < columnsSection || p.section > rangesSection {
		return true
	}
	words := p.split(line)
	return string(words[0]) == "*" && (len(words) == 1 || !p.rowNames.Has(words[1]))
}

func (p *parser) readData(line []byte) error {
	switch p.section {
	case senseSection:
		return p.readSense(trimLeft(line))
	case objectiveSection:
		p.objectiveName = string(trimLeft(line))
	case rowsSection, userCutsSection:
		return p.readRow(line)
	case columnsSection:
		return p.readColumn(line)
	case rhsSection:
		return p.readSides(line, &p.rhsSet)
	case rangesSection:
		return p.readSides(line, &p.rangeSet)
	case boundsSection:
		return p.readBound(line)
	case setsSection:
		return p.readSetLine(line)
	case indicatorsSection:
		return p.readIndicator(line)
	case refusedSection:
		p.Refuse(p.feature)
	case ended:
		p.Warnf("text after ENDATA is ignored")
	case start, nameSection:
		return p.Errorf("expected a section such as ROWS, but found %s", reading.Quote(trimLeft(line)))
	}
	return nil
}

// readHeader starts a section, if text is its header. Data may start in the first
// column and use the keywords as names, so the rest of the line has a say.
func (p *parser) readHeader(text []byte, indented bool) (isHeader bool, err error) {
	word, rest := cutWord(text)
	if len(rest) > 0 && (rest[0] == '$' || rest[0] == '*') && !indented && p.section >= rowsSection && !p.startsWithRow(rest) {
		rest = nil
	}
	if indented && len(rest) > 0 && p.section >= rowsSection {
		return false, nil
	}
	next, feature := sectionOf(word)
	switch {
	case next == start && len(rest) == 0 && !indented && p.section >= rowsSection && p.section < refusedSection:
		return true, p.Errorf("%s is not a section of an MPS file", reading.Quote(word))
	case next == start, len(rest) > 0 && p.isData(rest), indented && p.section == objectiveSection && p.objectiveName == "":
		return false, nil
	case p.section == ended && (next < setsSection || next == ended): // a quadratic part or sets may follow the first ENDATA
		return false, nil
	}
	p.section, p.feature = next, feature
	return true, p.readArgument(rest)
}

func (p *parser) startsWithRow(text []byte) bool {
	word, _ := cutWord(text)
	return p.rowNames.Has(word)
}

// isData reports whether a line that starts with a keyword and goes on with rest
// is data: only data has two more words once the rows have begun.
func (p *parser) isData(rest []byte) bool {
	word, more := cutWord(rest)
	if p.section < columnsSection || p.section > rangesSection {
		return false
	}
	return len(more) > 0 || looksNumeric(word) && !p.rowNames.Has(word)
}

func (p *parser) readArgument(argument []byte) error {
	switch {
	case len(argument) == 0:
	case p.section == nameSection:
		p.Model.Name = modelName(argument)
	case p.section == senseSection:
		return p.readSense(argument)
	case p.section == objectiveSection:
		p.objectiveName = string(argument)
	case p.section != refusedSection && argument[0] != '$' && argument[0] != '*':
		p.Warnf("%s after the name of the section is ignored", reading.Quote(argument))
	}
	return nil
}

// modelName drops the remarks that often follow the name after a gap.
func modelName(argument []byte) string {
	name, _, _ := bytes.Cut(argument, []byte("  "))
	return string(name)
}

func (p *parser) readSense(text []byte) error {
	var k reading.Keyword
	maximize := false
	switch string(k.Fold(text)) {
	case "max", "maximize", "maximise", "maximum":
		maximize = true
	case "min", "minimize", "minimise", "minimum":
	default:
		return p.Errorf("the objective sense must be MIN or MAX, not %s", reading.Quote(text))
	}
	if p.senseStated && maximize != p.Model.Maximize {
		return p.Errorf("the objective sense contradicts an earlier one")
	}
	p.Model.Maximize, p.senseStated = maximize, true
	if maximize && p.Options.Sense == "" {
		p.Allow(reading.IgnoredSense) // CBC says so aloud, so this needs no warning
	}
	return nil
}

// sectionOf returns start if word names no section.
func sectionOf(word []byte) (section, reading.Feature) {
	var k reading.Keyword
	switch string(k.Fold(word)) {
	case "name":
		return nameSection, ""
	case "objsense", "objsens":
		return senseSection, ""
	case "objname":
		return objectiveSection, ""
	case "rows", "lazycons", "delayedrows":
		return rowsSection, ""
	case "usercuts", "modelcuts":
		return userCutsSection, ""
	case "columns":
		return columnsSection, ""
	case "rhs":
		return rhsSection, ""
	case "ranges":
		return rangesSection, ""
	case "bounds":
		return boundsSection, ""
	case "endata":
		return ended, ""
	case "quadobj", "qmatrix", "qsection", "qcmatrix", "quadratic", "hessian":
		return refusedSection, reading.Quadratic
	case "csection":
		return refusedSection, reading.Cones
	case "sos", "sets":
		return setsSection, ""
	case "indicators":
		return indicatorsSection, ""
	case "gencons":
		return refusedSection, reading.General
	case "pwlobj", "pwlnam", "pwlcon", "pwl":
		return refusedSection, reading.Piecewise
	case "scenarios":
		return refusedSection, reading.Scenarios
	}
	return start, ""
}
