package mps

import (
	"cmp"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// row is what the file has said of a row so far.
type row struct {
	kind       byte // 'n', 'e', 'l' or 'g'
	size       int  // how many entries it has
	lastColumn int
	place      int // in the model
	rhs, width side
}

// side is a right-hand side or a range. Its line is zero if none was given.
type side struct {
	reading.Limit
	line int
}

func (p *parser) readRow(line []byte) error {
	var c card
	if !p.fixedCard(line, &p.rowNames, &c) || len(c.code) == 0 || len(c.name) == 0 || len(c.pairs[0].key) > 0 {
		words, err := p.freeWords(line, nil)
		switch {
		case err != nil:
			return err
		case len(words) == 6 && reading.Is(words[0], "n") && looksNumeric(words[2]):
			p.Refuse(reading.MultiObjective) // a priority, a weight and two tolerances
		case len(words) != 2:
			return p.Errorf("expected the type and the name of a row, but found %s", reading.Quote(trimLeft(line)))
		}
		c.code, c.name = words[0], words[1]
	}
	kind := c.code[0] | ('a' - 'A')
	if len(c.code) > 1 || kind != 'n' && kind != 'e' && kind != 'l' && kind != 'g' {
		return p.Errorf("the type of a row must be N, E, L or G, not %s", reading.Quote(c.code))
	}
	i, isNew := p.rowNames.Add(c.name)
	if !isNew {
		return p.Errorf("the row %s is declared twice", reading.Quote(c.name))
	}
	p.rows = append(reading.Grown(p.rows), row{kind: kind, lastColumn: none})
	if p.section == userCutsSection {
		p.Warnf(reading.UserCutWarning)
	}
	if kind == 'n' {
		p.considerObjective(i)
	}
	return p.Charge(reading.RowSize + len(c.name))
}

func (p *parser) wantedObjective() string { return cmp.Or(p.Options.Objective, p.objectiveName) }

func (p *parser) considerObjective(i int) {
	switch name, wanted := p.rowNames.Name(i), p.wantedObjective(); {
	case wanted == name, wanted == "" && p.objective == none:
		p.objective, p.Model.ObjectiveName = i, name
	case wanted == "":
		p.Warnf("the N row %s is dropped, because the objective is the first, %s; --objective-row chooses another",
			reading.Quote(name), reading.Quote(p.Model.ObjectiveName))
	}
}

func (p *parser) findRow(name []byte) (int, error) {
	i, found := p.rowNames.Find(name)
	if !found {
		return 0, p.Errorf("the row %s is not declared in ROWS", reading.Quote(name))
	}
	return i, nil
}

// readSides reads a line of RHS or RANGES.
func (p *parser) readSides(line []byte, set *choice) error {
	var c card
	if err := p.entryCard(line, &c); err != nil {
		return err
	}
	used := set.admits(c.name, p.Source)
	for _, given := range c.pairs {
		if len(given.key) == 0 {
			break
		}
		i, err := p.findRow(given.key)
		if err != nil {
			return err
		}
		limit, err := p.Limit(given.value)
		if err == nil && used {
			err = p.setSide(i, limit, set.what)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) setSide(i int, limit reading.Limit, what string) error {
	target := &p.rows[i].rhs
	if p.section == rangesSection {
		target = &p.rows[i].width
	}
	if target.line != 0 && p.Options.FirstRepeats {
		return nil
	}
	if target.line != 0 && !p.Options.AllSets && (target.Infinite != limit.Infinite || !target.Value.Equal(limit.Value)) {
		return p.Errorf("the row %s has another %s value on line %d", reading.Quote(p.rowNames.Name(i)), what, target.line)
	}
	*target = side{limit, p.At}
	return nil
}

// sides works out the interval of a row from its type, right-hand side and range.
func (p *parser) sides(r *row, into *model.Row) error {
	end := reading.Both
	switch {
	case r.kind == 'l':
		end = reading.Upper
	case r.kind == 'g':
		end = reading.Lower
	case r.width.line != 0:
		end = reading.End(-r.width.Value.Sign())
	}
	p.At = r.rhs.line
	if err := p.SetSide(into, end, r.rhs.Limit, rational.Rat{}); err != nil || r.width.line == 0 || end == reading.Both {
		return err
	}
	p.At = r.width.line
	if !into.Lower.Finite && !into.Upper.Finite {
		return p.Errorf("the row %s has a range, but its right-hand side is infinite", reading.Quote(into.Name))
	}
	limit := r.width.Limit
	limit.Value = limit.Value.Abs()
	width, err := p.Bound(limit, reading.Upper, reading.OfRow)
	switch {
	case !width.Finite:
	case end == reading.Lower:
		into.Upper = model.At(r.rhs.Value.Add(width.Value))
	default:
		into.Lower = model.At(r.rhs.Value.Sub(width.Value))
	}
	return err
}

func (p *parser) setConstant() error {
	if p.objective == none || p.rows[p.objective].rhs.Value.IsZero() {
		return nil
	}
	rhs := p.rows[p.objective].rhs
	p.At = rhs.line
	switch {
	case rhs.Infinite:
		return p.Errorf("the objective's constant is infinite")
	case p.Options.PlainObjectiveRHS:
		p.Model.Constant = rhs.Value
	default:
		const shownDigits = 17
		p.Model.Constant = rhs.Value.Neg()
		text, _ := p.Model.Constant.Decimal(shownDigits)
		p.Offer(reading.PlainObjectiveRHS, "the objective's right-hand side is negated to give the constant %s; "+
			"--objective-rhs plain keeps its sign, as GLPK does", text)
	}
	return nil
}
