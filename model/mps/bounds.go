package mps

import (
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// boundType is the meaning of a code in BOUNDS.
type boundType struct {
	end                           reading.End
	valued, integer, binary, semi bool
}

func boundTypeOf(code []byte) (t boundType, known bool) {
	var k reading.Keyword
	switch string(k.Fold(code)) {
	case "lo":
		return boundType{end: reading.Lower, valued: true}, true
	case "up":
		return boundType{end: reading.Upper, valued: true}, true
	case "fx":
		return boundType{end: reading.Both, valued: true}, true
	case "li":
		return boundType{end: reading.Lower, valued: true, integer: true}, true
	case "ui":
		return boundType{end: reading.Upper, valued: true, integer: true}, true
	case "mi":
		return boundType{end: reading.Lower}, true
	case "pl":
		return boundType{end: reading.Upper}, true
	case "fr":
		return boundType{end: reading.Both}, true
	case "bv":
		return boundType{binary: true}, true
	case "sc":
		return boundType{semi: true}, true
	case "si":
		return boundType{semi: true, integer: true}, true
	}
	return t, false
}

func (p *parser) readBound(line []byte) error {
	code, _ := cutWord(trimLeft(line))
	t, known := boundTypeOf(code)
	if !known {
		return p.Errorf("the type of a bound must be LO, UP, FX, FR, MI, PL, BV, LI, UI, SC or SI, not %s", reading.Quote(code))
	}
	var c card
	if err := p.boundCard(line, t, &c); err != nil {
		return err
	}
	given := c.pairs[0]
	j, err := p.findColumn(given.key)
	if err != nil {
		return err
	}
	var limit reading.Limit
	if len(given.value) > 0 {
		if limit, err = p.Limit(given.value); err != nil {
			return err
		}
	}
	if !p.boundSet.admits(c.name, p.Source) {
		return nil
	}
	if t.integer {
		p.Model.Vars[j].Integer, p.typed[j] = true, true
	}
	if t.semi {
		return p.makeSemi(j, limit, len(given.value) > 0)
	}
	return p.applyBound(j, t, limit)
}

func (p *parser) boundCard(line []byte, t boundType, c *card) error {
	if p.fixedCard(line, &p.Columns, c) && len(c.code) > 0 && len(c.pairs[1].key) == 0 &&
		(len(c.pairs[0].value) > 0 || !t.valued && p.Columns.Has(c.pairs[0].key)) {
		return nil
	}
	words, err := p.freeWords(line, &p.Columns)
	if err != nil {
		return err
	}
	*c = card{}
	switch words = words[1:]; {
	case len(words) == 3:
		c.name, c.pairs[0] = words[0], pair{words[1], words[2]}
	case len(words) == 2 && p.Columns.Has(words[1]) && !t.valued:
		c.name, c.pairs[0].key = words[0], words[1]
	case len(words) == 2 && looksNumeric(words[1]):
		c.pairs[0] = pair{words[0], words[1]}
	case len(words) == 2 && !t.valued:
		c.pairs[0].key = words[1]
	case len(words) == 1 && !t.valued:
		c.pairs[0].key = words[0]
	default:
		return p.Errorf("expected a type, a set, a column and a number, but found %s", reading.Quote(trimLeft(line)))
	}
	return nil
}

func (p *parser) applyBound(j int, t boundType, limit reading.Limit) error {
	v := &p.Model.Vars[j]
	if t.valued {
		return p.SetLimit(j, t.end, limit)
	}
	// Writers fill the unused field with 0, with infinity, or for BV with 1.
	if filler := limit.Value.IsZero() || limit.Infinite || limit.Exponent || t.binary && limit.Value.Equal(rational.Int(1)); !filler {
		p.Warnf("this type of bound takes no number, so the one given for %s is ignored", reading.Quote(v.Name))
	}
	switch {
	case !t.binary:
		p.SetBound(j, t.end, model.Bound{})
	case !p.Options.FirstRepeats || !p.Stated(j, reading.Both):
		p.MakeBinary(j)
	}
	return nil
}

// boundMarkedIntegers applies the oldest rule of the format: a column between
// markers that has no bounds at all is binary.
func (p *parser) boundMarkedIntegers() {
	if p.Options.UnboundedIntegers {
		return
	}
	for j := range p.Model.Vars {
		v := &p.Model.Vars[j]
		if !v.Integer || p.Stated(j, reading.Upper) || p.typed[j] {
			continue
		}
		switch p.At = p.columnLines[j]; {
		case p.Options.CappedIntegers:
			v.Upper = model.At(rational.Int(1))
		case p.Stated(j, reading.Lower):
			p.At = p.StatedAt(j, reading.Lower)
			p.Offer(reading.CappedIntegers, "the integer column %s has only a lower bound, so it has no upper one; "+
				"--marked-integers capped keeps the upper bound 1, as GLPK does", reading.Quote(v.Name))
		default:
			v.Upper = model.At(rational.Int(1))
			p.Offer(reading.UnboundedIntegers, "the integer column %s has no bounds, so it is binary; "+
				"--marked-integers unbounded lifts its upper bound", reading.Quote(v.Name))
		}
	}
}
