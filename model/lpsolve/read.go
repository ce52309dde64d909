// Package lpsolve reads the LP format of lp_solve, in which every statement ends
// with a semicolon. For CPLEX's format of the same name see package lp.
package lpsolve

import (
	"bytes"
	"io"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// Read reads a model in lp_solve's LP format from r, which messages call name.
func Read(name string, r io.Reader, opts dialect.Options) (*model.Model, error) {
	p := parser{rowNamed: map[string]int{}}
	p.Source = reading.NewSource(name, r, opts)
	err := p.readStatements()
	if p.err != nil {
		err = p.err
	}
	return p.Finish(err, dialect.KeepZero)
}

type parser struct {
	lexer
	left, middle, right reading.Sum
	sets                declaration // the section of sets that is open, if any
	rowNamed            map[string]int
}

func (p *parser) readStatements() error {
	if p.advance(); p.kind == endOfFile {
		return p.Errorf("the file holds no model")
	}
	err := p.readObjective()
	for err == nil {
		if p.advance(); p.kind == endOfFile {
			break
		}
		switch d := p.declarationAhead(); {
		case d != noDeclaration:
			err = p.readDeclaration(d)
		case p.kind == semicolon:
		case p.sets != noDeclaration:
			err = p.readSet()
		default:
			err = p.readConstraint()
		}
	}
	return err
}

// readObjective, like the readers of the other statements, stops at the semicolon.
func (p *parser) readObjective() error {
	directed := p.kind == label
	if directed {
		var k reading.Keyword
		switch string(k.Fold(p.text)) {
		case "max", "maximize", "maximise", "maximum":
			p.Model.Maximize = true
		case "min", "minimize", "minimise", "minimum":
		default:
			return p.Errorf("the file must open with the objective, as min: or max:, not with %s", reading.Quote(p.text))
		}
		p.advance()
	}
	if err := p.readSum(&p.left); err != nil {
		return err
	}
	if p.kind != semicolon {
		return p.unexpected("a semicolon after the objective")
	}
	if !directed && len(p.left.Terms) > 0 && p.Options.Sense == "" {
		p.Model.Maximize = true
		p.Offer(reading.Minimized, "an objective without min: or max: is maximised, though some versions of lp_solve minimise it; --sense min does so too")
	}
	constant, err := p.Finite(&p.left)
	p.SetObjective(p.left.Terms, constant)
	return err
}

// readSum reads terms, between which the format lets the plus sign be left out.
func (p *parser) readSum(sum *reading.Sum) error {
	sum.Reset()
	for p.kind == sign || p.kind == number || p.kind == name {
		if p.kind != sign && !sum.IsEmpty() {
			if p.declarationAhead() != noDeclaration {
				return p.missingSemicolon()
			}
			p.Warnf("no sign stands before %s, so it is added, as in lp_solve", reading.Quote(p.text))
		}
		if err := p.readTerm(sum, p.readSigns()); err != nil {
			return err
		}
	}
	return nil
}

// readSigns reads any run of signs, and returns 1 or -1.
func (p *parser) readSigns() rational.Rat {
	factor := rational.Int(1)
	for ; p.kind == sign; p.advance() {
		if p.text[0] == '-' {
			factor = factor.Neg()
		}
	}
	return factor
}

// missingSemicolon keeps a declaration from being read as more terms of a sum.
func (p *parser) missingSemicolon() error {
	p.At = p.previousLine
	return p.Errorf("expected a semicolon before %s", reading.Quote(p.text))
}

func (p *parser) readTerm(sum *reading.Sum, coef rational.Rat) error {
	if p.kind != number && (p.kind != name || !reading.IsInfinity(p.text)) {
		return p.readVariable(sum, coef)
	}
	limit, err := p.Limit(p.text)
	if err != nil {
		return err
	}
	limit.Value = limit.Value.Mul(coef)
	switch p.advance(); {
	case p.kind == number:
		return p.Errorf("two numbers follow each other; is a sign or a semicolon missing, or does a blank part the digits?")
	case p.declarationAhead() != noDeclaration && p.At > p.previousLine:
		return p.missingSemicolon()
	case p.kind != times && p.kind != name:
		return p.AddConstant(sum, limit)
	case limit.Infinite:
		return p.Errorf("a coefficient cannot be infinite")
	case p.kind == times:
		p.advance()
	}
	return p.readVariable(sum, limit.Value)
}

func (p *parser) readVariable(sum *reading.Sum, coef rational.Rat) error {
	switch {
	case p.kind != name:
		return p.unexpected("a number or a variable")
	case reading.Is(p.text, "nan") || reading.IsInfinity(p.text):
		return p.Errorf("%s is neither a finite number nor a variable", reading.Quote(p.text))
	case bytes.HasSuffix(p.text, []byte("^2")): // a legal name, but surely not meant as one
		p.Refuse(reading.Quadratic)
	}
	j, isNew := p.Variable(p.text)
	if isNew {
		p.WarnOfDivision(p.text)
	}
	if err := p.AddTerm(sum, j, coef); err != nil {
		return err
	}
	if p.advance(); p.kind != times {
		return nil
	}
	if p.advance(); p.kind == name {
		p.Refuse(reading.Quadratic)
	}
	return p.Errorf("a coefficient must stand before its variable")
}
