// Package lp reads and writes the CPLEX LP format. It reads the dialects of
// Gurobi, HiGHS, SCIP, GLPK and the modelling tools too.
package lp

import (
	"cmp"
	"io"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// Read reads a model in CPLEX LP format from r, which messages call name.
func Read(name string, r io.Reader, opts dialect.Options) (*model.Model, error) {
	var p parser
	p.Source = reading.NewSource(name, r, opts)
	err := p.readSections()
	if p.Refused() {
		p.findOtherFeatures()
	}
	if p.err != nil {
		err = p.err
	}
	if err == nil {
		p.boundBinaries()
		p.warnOfCBC()
	}
	return p.Finish(err, dialect.KeepZero)
}

type parser struct {
	lexer
	left, middle, right reading.Sum
	warm                int   // how many of the names ahead are in the cache
	binaries            []int // by variable, the line that made it binary, or zero
}

func (p *parser) readSections() error {
	if p.advance(); p.kind == name && reading.Is(p.text, "problem") {
		p.readTitle()
	}
	switch {
	case p.kind == endOfFile:
		return p.Errorf("the file holds no model")
	case p.kind != header || p.section > rowsSection:
		return p.unexpected("Minimize or Maximize")
	case p.section != rowsSection:
		if err := p.readObjective(); err != nil {
			return err
		}
	}
	for p.kind == header && p.section != endSection {
		if err := p.readSection(); err != nil {
			return err
		}
	}
	if p.kind == endOfFile {
		p.Warnf("the file ends without End, so it may be cut short")
		return nil
	}
	if p.advance(); p.kind != endOfFile {
		return p.Errorf("the model goes on after End")
	}
	return nil
}

// readTitle reads the name that QSopt writes after the word Problem.
func (p *parser) readTitle() {
	if p.advance(); !p.atSectionEnd() {
		p.Model.Name, p.rest = strings.TrimSpace(string(p.text)+string(p.rest)), nil
		p.advance()
	}
}

func (p *parser) readSection() error {
	s, f := p.section, p.feature
	if s == minimizeSection || s == maximizeSection {
		p.Refuse(reading.MultiObjective)
		return p.Errorf("a second objective")
	}
	for p.advance(); !p.atSectionEnd(); {
		var err error
		switch s {
		case userCutsSection:
			p.Warnf(reading.UserCutWarning)
			err = p.readRow()
		case rowsSection:
			err = p.readRow()
		case boundsSection:
			err = p.readBound()
		case generalSection, binarySection:
			err = p.readInteger(s == binarySection)
		case semiSection, semiIntegerSection:
			err = p.readSemi(s == semiIntegerSection)
		case setsSection:
			err = p.readNamedSet()
		default:
			p.Refuse(f)
			p.advance()
		}
		if err = cmp.Or(err, p.Charge(0)); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) atSectionEnd() bool { return p.kind == header || p.kind == endOfFile }

func (p *parser) readObjective() error {
	p.Model.Maximize = p.section == maximizeSection
	if reading.Is(trimLeft(p.rest), "multi-objectives") {
		p.Refuse(reading.MultiObjective)
	}
	if p.advance(); p.kind == label {
		p.Model.ObjectiveName = string(p.text)
		p.advance()
	}
	if err := p.readSum(&p.left, leftSide); err != nil {
		return err
	}
	if p.kind == label || p.kind == comparison {
		return p.Errorf("expected Subject To between the objective and the rows")
	}
	if !p.atSectionEnd() {
		return p.unexpected("+ or - before the next term, or Subject To")
	}
	constant, err := p.Finite(&p.left)
	if p.Options.DropObjectiveConstant {
		constant = rational.Rat{}
	}
	p.watchObjective(constant)
	p.SetObjective(p.left.Terms, constant)
	return err
}

// findOtherFeatures skims the rest of a refused file, so that its owner learns of
// every obstacle at once.
func (p *parser) findOtherFeatures() {
	var pending reading.Feature
	for ; p.kind != endOfFile; p.advance() {
		switch {
		case p.kind == header:
			pending = p.feature
		case pending != "":
			p.Refuse(pending)
		case p.kind == feature:
			p.Refuse(p.feature)
		}
	}
}
