package lp

import (
	"bytes"

	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// place is where a sum stands. Nothing marks the end of a row, so a right side
// ends with its line. The format allows only a number there; we also take
// variables that are known already, which no slip of the keyboard is.
type place bool

const (
	leftSide  place = false
	rightSide place = true
)

func (p *parser) readLabel() (text string) {
	if p.kind == label {
		text = p.Columns.Keep(p.text)
		p.advance()
	}
	return text
}

func (p *parser) readRow() error {
	rowName := p.readLabel()
	if p.kind == setType {
		return p.readSet(rowName)
	}
	return p.readComparisons(rowName, true)
}

// readComparisons reads a row after its label. At the start of a statement it may
// turn out to be a set, or the condition of an indicator.
func (p *parser) readComparisons(rowName string, atStart bool) error {
	first, err := p.readLeftSide()
	if err != nil {
		return err
	}
	if atStart && p.atXpressSet(first) {
		kind := reading.SetType(p.text)
		p.advance()
		return p.endRow(func() error { return p.AddSet(rowName, kind, p.left.Terms) })
	}
	second := rightSide
	if len(p.left.Terms) == 0 && p.left.Constants > 0 {
		second = leftSide
	}
	mayBeOver := second == leftSide && p.lineEndsWithNumber()
	if err := p.readSide(&p.middle, second); err != nil {
		return err
	}
	if p.kind == arrow && atStart {
		return p.readIndicator(rowName, first)
	}
	if mayBeOver && (len(p.middle.Terms) > 0 || p.middle.Constants > 1) {
		return p.citingPrevious(func() error {
			return p.Errorf("these terms could continue the row before or open a new one; join the lines, or give the new row a name")
		})
	}
	if p.kind != comparison || p.firstWord && second == rightSide {
		return p.endRow(func() error {
			p.watchSides()
			return p.Compare(rowName, &p.left, first, &p.middle)
		})
	}
	return p.readRange(rowName, first)
}

// readRange reads a row from its second comparison on.
func (p *parser) readRange(rowName string, first reading.End) error {
	last := p.end
	p.advance()
	if err := p.readSide(&p.right, rightSide); err != nil {
		return err
	}
	return p.endRow(func() error {
		if err := p.CheckRange(&p.left, first, last, &p.right); err != nil {
			return err
		}
		p.slipOfCBC("a row with two comparisons")
		return p.Enclose(rowName, &p.left, &p.middle, &p.right, first)
	})
}

// lineEndsWithNumber reports whether a signed number is all that is left of the line.
func (p *parser) lineEndsWithNumber() bool {
	rest := trimLeft(p.rest)
	if p.kind == sign {
		rest = trimLeft(rest[reading.NumberSize(rest):])
	}
	return (p.kind == sign || p.kind == number) && (len(rest) == 0 || rest[0] == '\\')
}

// readLeftSide reads a sum, which may be empty after a label, and its comparison.
func (p *parser) readLeftSide() (reading.End, error) {
	if p.kind == comparison && p.previous != label && p.previous != arrow {
		return 0, p.unexpected("the name or the first term of a row")
	}
	if err := p.readSum(&p.left, leftSide); err != nil {
		return 0, err
	}
	if p.kind != comparison {
		return 0, p.unexpected("+ or - before the next term, or <=, >= or =")
	}
	end := p.end
	p.advance()
	return end, nil
}

func (p *parser) readSide(sum *reading.Sum, where place) error {
	if err := p.readSum(sum, where); err != nil {
		return err
	}
	if sum.IsEmpty() {
		return p.unexpected("a number after the comparison")
	}
	return nil
}

// endRow checks that the row is over, and adds it with messages citing its line.
func (p *parser) endRow(add func() error) error {
	if !p.firstWord && p.kind != label {
		return p.unexpected("the end of the row")
	}
	return p.citingPrevious(add)
}

// citingPrevious runs a step whose subject is the token before the current one.
func (p *parser) citingPrevious(step func() error) error {
	line := p.At
	p.At = p.previousLine
	err := step()
	p.At = line
	return err
}

func (p *parser) readSum(sum *reading.Sum, where place) error {
	sum.Reset()
	for p.kind == sign || sum.IsEmpty() && (p.kind == number || p.kind == name) || p.signIsInName(where) {
		if where == rightSide && p.firstWord && !sum.IsEmpty() {
			break
		}
		if err := p.readTerm(sum, where); err != nil {
			return err
		}
	}
	return nil
}

// signIsInName reports whether a term follows whose sign the name before may have
// taken, as in x+3 y when that is read CBC's way.
func (p *parser) signIsInName(where place) bool {
	return p.Options.SignsInNames && where == leftSide && p.kind == name && p.previous == name
}

// readSigns reads any run of signs, and reports whether it negates.
func (p *parser) readSigns() (negative bool) {
	for ; p.kind == sign; p.advance() {
		if negative {
			p.slipOfCBC("a sign after a minus sign")
		}
		negative = negative != (p.text[0] == '-')
	}
	return negative
}

func (p *parser) atLimit() bool {
	return p.kind == number || p.kind == name && reading.IsInfinity(p.text)
}

func (p *parser) readLimit(negative bool) (reading.Limit, error) {
	limit, err := p.Limit(p.text)
	if negative {
		limit.Value = limit.Value.Neg()
	}
	p.advance()
	return limit, err
}

func (p *parser) readTerm(sum *reading.Sum, where place) error {
	negative := p.readSigns()
	if !p.atLimit() {
		if negative {
			return p.readVariable(sum, rational.Int(-1), where)
		}
		return p.readVariable(sum, rational.Int(1), where)
	}
	suspect := where == leftSide && p.exponentIsVariable()
	limit, err := p.readLimit(negative)
	switch {
	case err != nil:
		return err
	case p.kind == times:
		p.advance()
	case p.kind != name || where == rightSide && p.firstWord:
		return p.citingPrevious(func() error {
			if suspect {
				p.Warnf("a constant with an exponent stands among the terms; if its e starts a variable, put a blank before that")
			}
			if p.kind == sign && (p.current == minimizeSection || p.current == maximizeSection) {
				p.slipOfCBC("a constant before the last term of the objective")
			}
			return p.AddConstant(sum, limit)
		})
	}
	if limit.Infinite {
		return p.Errorf("a coefficient cannot be infinite")
	}
	return p.readVariable(sum, limit.Value, where)
}

// exponentIsVariable reports whether the current number, such as 2e1, could be
// meant as a term in a variable of the model.
func (p *parser) exponentIsVariable() bool {
	e := max(bytes.IndexByte(p.text, 'e'), bytes.IndexByte(p.text, 'E'))
	return e > 0 && p.Columns.Has(p.text[e:e+nameSize(p.text[e:])])
}

func (p *parser) readVariable(sum *reading.Sum, coef rational.Rat, where place) error {
	if p.kind != name {
		return p.unexpected("a number or a variable")
	}
	p.warmNames()
	j, isNew := p.Variable(p.text)
	if isNew {
		if err := p.checkNewVariable(where); err != nil {
			return err
		}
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

// warmNames prepares the look-ups ahead, in a model with many variables.
func (p *parser) warmNames() {
	const manyNames, leastPause, look = 1 << 15, 32, 4 << 10
	if p.warm--; p.warm <= 0 && p.Columns.Len() > manyNames {
		ahead := p.Buffered()
		p.warm = max(leastPause, p.Columns.Warm(p.rest[:min(len(p.rest), look)], ahead[:min(len(ahead), look)]))
	}
}

// checkNewVariable catches what the format would take for a name, but no one means as one.
func (p *parser) checkNewVariable(where place) error {
	switch last := p.text[len(p.text)-1]; {
	case where == rightSide:
		return p.Errorf("expected a number on the right side, but found %s, which is no variable so far", reading.Quote(p.text))
	case reading.Is(p.text, "nan") || reading.IsInfinity(p.text):
		return p.Errorf("%s is neither a finite number nor a variable", reading.Quote(p.text))
	case (last == ',' || last == ';') && p.Columns.Has(p.text[:len(p.text)-1]):
		return p.Errorf("%s ends in a separator%s", reading.Quote(p.text), strayHint([]byte{last}))
	}
	if p.isList(p.text) {
		return p.Errorf("%s looks like a list, but each variable must stand apart, between blanks", reading.Quote(p.text))
	}
	p.WarnOfDivision(p.text)
	p.watchName()
	return nil
}

// isList reports whether a name is known variables with commas between them.
func (p *parser) isList(text []byte) bool {
	first, rest, isJoined := bytes.Cut(text, []byte(","))
	second, _, _ := bytes.Cut(rest, []byte(","))
	return isJoined && p.Columns.Has(first) && p.Columns.Has(second)
}
