package lpsolve

import (
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
)

type declaration int

const (
	noDeclaration declaration = iota
	integers
	binaries
	freeVariables
	semiContinuous
	semiInteger
	anySets // of the type that each states
	setsOfType1
	setsOfType2
)

// declarationAhead tells a keyword from a variable of the same name by what
// follows it: a list of names.
func (p *parser) declarationAhead() declaration {
	if after := skipBlanks(p.rest); p.kind != name || len(after) > 0 && nameSize(after) == 0 && !startsComment(after) && after[0] != ';' {
		return noDeclaration
	}
	var k reading.Keyword
	switch string(k.Fold(p.text)) {
	case "int", "integer", "general":
		return integers
	case "bin", "binary":
		return binaries
	case "free":
		return freeVariables
	case "sec":
		return semiContinuous
	case "sin":
		return semiInteger
	case "sos":
		return anySets
	case "sos1":
		return setsOfType1
	case "sos2":
		return setsOfType2
	}
	return noDeclaration
}

func (p *parser) readDeclaration(d declaration) error {
	if p.sets = noDeclaration; d >= anySets {
		p.sets = d
		return nil
	}
	for p.advance(); p.kind != semicolon; p.advance() {
		if p.kind == comma {
			continue
		}
		if p.kind != name {
			return p.unexpected("a variable or a semicolon")
		}
		if err := p.declare(d); err != nil {
			return err
		}
	}
	return nil
}

// declared returns the variable that the current token names.
func (p *parser) declared() int {
	j, isNew := p.Variable(p.text)
	if isNew {
		p.Warnf("the variable %s is declared, but not used so far", reading.Quote(p.text))
	}
	return j
}

func (p *parser) declare(d declaration) error {
	j := p.declared()
	switch v := &p.Model.Vars[j]; d {
	case integers:
		v.Integer = true
	case binaries:
		p.MakeBinary(j)
	case freeVariables:
		if p.Stated(j, reading.Lower) && v.Lower.Finite {
			return p.Errorf("%s is declared free, but has a lower bound", reading.Quote(v.Name))
		}
		if v.Upper.Finite {
			p.Warnf("%s is declared free, but keeps its upper bound", reading.Quote(v.Name))
		}
		p.SetBound(j, reading.Lower, model.Bound{})
	default:
		v.Integer = v.Integer || d == semiInteger
		p.MakeSemi(j)
	}
	return p.Charge(0)
}
