package lp

import (
	"bytes"

	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// setTypeSize returns the size of the "S1::" or "S2::" that text starts with, or zero.
func setTypeSize(text []byte) int {
	if len(text) < len("S1::") || reading.SetType(text[:2]) == 0 {
		return 0
	}
	if after, found := bytes.CutPrefix(trimLeft(text[2:]), []byte("::")); found {
		return len(text) - len(after)
	}
	return 0
}

// readNamedSet reads "name: S1:: x:1 y:2", where the name may be left out.
func (p *parser) readNamedSet() error {
	setName := p.readLabel()
	if p.kind != setType {
		return p.unexpected("S1:: or S2::")
	}
	return p.readSet(setName)
}

// readSet reads from a set's type on. Among the rows, a set ends with its line.
func (p *parser) readSet(setName string) error {
	kind, ownSection := reading.SetType(p.text[:2]), p.current == setsSection
	p.left.Reset()
	for p.advance(); p.kind == label && (ownSection || !p.firstWord) && !isEmpty(p.rest) && setTypeSize(trimLeft(p.rest)) == 0; {
		p.kind = name
		j, err := p.readDeclared()
		if err != nil {
			return err
		}
		weight, err := p.readSignedLimit()
		if err != nil {
			return err
		}
		if weight.Infinite {
			return p.Errorf("a weight cannot be infinite")
		}
		if err := p.AddTerm(&p.left, j, weight.Value); err != nil {
			return err
		}
	}
	return p.citingPrevious(func() error { return p.AddSet(setName, kind, p.left.Terms) })
}

// atXpressSet reports whether the row so far is "2 x + 3 y = S1", a set with its weights.
func (p *parser) atXpressSet(end reading.End) bool {
	return p.kind == name && end == reading.Both && reading.SetType(p.text) != 0 && !p.Columns.Has(p.text) && p.left.Constants == 0
}

// readIndicator reads the row after "z = 1 ->".
func (p *parser) readIndicator(rowName string, end reading.End) error {
	if end != reading.Both || len(p.left.Terms) != 1 || !p.left.Terms[0].Coef.Equal(rational.Int(1)) ||
		p.left.Constants > 0 || len(p.middle.Terms) > 0 || p.middle.Constant.Infinite {
		return p.Errorf("the condition before -> must be a binary variable, =, and 0 or 1")
	}
	if err := p.MakeIndicator(len(p.Model.Rows), p.left.Terms[0].Var, p.middle.Constant.Value); err != nil {
		return err
	}
	p.advance()
	return p.readComparisons(rowName, false)
}

// readSemi reads a variable, which Xpress may follow with its threshold: x >= 2.
func (p *parser) readSemi(integer bool) error {
	j, err := p.readDeclared()
	if err != nil {
		return err
	}
	p.MakeSemi(j)
	if v := &p.Model.Vars[j]; integer {
		v.Integer = true
	}
	if p.kind == comparison && p.end == reading.Lower {
		return p.readTrailingBound(j)
	}
	return nil
}
