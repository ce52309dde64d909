package lpsolve

import (
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// readSet reads "name: x:5, y:9 <= type:priority". The name and the weights may be
// left out, and under sos1 or sos2 the rest too.
func (p *parser) readSet() error {
	setName := ""
	if after := skipBlanks(p.rest); p.kind == label && (len(after) == 0 || nameSize(after) > 0) {
		setName = string(p.text)
		p.advance()
	}
	for p.left.Reset(); p.kind == name || p.kind == label; {
		if err := p.readMember(); err != nil {
			return err
		}
	}
	kind, err := p.readSetType()
	switch {
	case err != nil:
		return err
	case p.kind != semicolon || len(p.left.Terms) == 0:
		return p.unexpected("a member of the set, or a semicolon after the last")
	}
	return p.AddSet(setName, kind, p.left.Terms)
}

func (p *parser) readMember() (err error) {
	j, weighted := p.declared(), p.kind == label
	weight := rational.Int(int64(len(p.left.Terms) + 1))
	if p.advance(); weighted {
		if weight, err = p.readSigned(); err != nil {
			return err
		}
	}
	if p.kind == comma {
		p.advance()
	}
	return p.AddTerm(&p.left, j, weight)
}

func (p *parser) readSigned() (rational.Rat, error) {
	factor := p.readSigns()
	if p.kind != number {
		return factor, p.unexpected("a number")
	}
	x, err := p.Number(p.text)
	p.advance()
	return x.Mul(factor), err
}

func (p *parser) readSetType() (int, error) {
	fixed := int(p.sets - anySets)
	if p.kind != comparison || p.end != reading.Upper {
		if fixed == 0 {
			return 0, p.unexpected("<= and the type of the set")
		}
		return fixed, nil
	}
	p.advance()
	count, err := p.readSigned()
	if err == nil && string(p.text) == ":" {
		p.advance()
		_, err = p.readSigned() // a priority for branching
	}
	switch kind, _, _ := count.Words(); {
	case err != nil:
		return 0, err
	case fixed != 0:
		if !count.Equal(rational.Int(int64(fixed))) {
			p.Warnf("the set has the type %d of its section, and %v is taken for its priority", fixed, count)
		}
		return fixed, nil
	case count.IsInt() && (kind == 1 || kind == 2):
		return int(kind), nil
	}
	p.Refuse(reading.HigherSets)
	return 0, p.Errorf("the type of a set must be 1 or 2")
}
