package lp

import (
	"bytes"

	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// This file watches for text that has one sensible meaning, but that CBC or HiGHS
// reads as another model without complaint. CBC parts words only at blanks, and
// takes any word that it does not expect for a variable.

// slip is the first such place in a file.
type slip struct {
	what string
	line int
}

// portability is what the lexer has seen of them.
type portability struct {
	cbc, gluedSign slip
	// cbcStops is set if the last row has no comparison that CBC can see, so that
	// it refuses the file.
	cbcStops bool
}

func (l *lexer) slipOfCBC(what string) {
	if l.cbc.line == 0 {
		l.cbc = slip{what, l.At}
	}
}

// watchGlued looks at a token that touches the one before.
func (l *lexer) watchGlued() {
	switch inBounds := l.current == boundsSection; {
	case l.previous == name && l.kind == sign:
		if l.gluedSign.line == 0 {
			at := len(l.line) - len(l.rest) - 1
			word := l.line[bytes.LastIndexAny(l.line[:at], " \t:")+1:]
			l.gluedSign = slip{reading.Quote(word[:gluedNameSize(word)]), l.At}
		}
	case l.kind == comparison && !inBounds:
		l.cbcStops = true
	case l.kind == comparison, l.previous == comparison && inBounds:
		l.slipOfCBC("a bound without blanks around its comparison")
	case l.previous == label:
		l.slipOfCBC("a label without a blank after its colon")
	case l.previous == number && l.kind == sign:
		l.slipOfCBC("a sign without a blank before it")
	case l.previous == number && l.kind == name && l.text[0]|('a'-'A') == 'e':
		l.slipOfCBC("a name with e that touches its coefficient")
	case l.previous == number && l.kind == name && l.text[0]|('a'-'A') == 'x' && l.afterZero():
		l.Warnf("CBC misreads 0%s as a hexadecimal number, and HiGHS misreads it too; put a blank after the 0", l.text)
	}
}

// afterZero reports whether the number before the current name is a bare 0, and a
// hexadecimal digit follows the name's first letter.
func (l *lexer) afterZero() bool {
	before := l.line[:len(l.line)-len(l.rest)-len(l.text)]
	digits := before[len(bytes.TrimRight(before, "0123456789.")):]
	return string(digits) == "0" && (isDigit(at(l.text, 1)) || at(l.text, 1)|('a'-'A')-'a' < 6)
}

// gluedNameSize is nameSize for a name that runs on through signs.
func gluedNameSize(text []byte) int {
	if size := bytes.IndexAny(text, " \t<>=:\\"); size >= 0 {
		return size
	}
	return len(text)
}

// watchName looks at a new variable. HiGHS tries to read a number before a name,
// and knows a keyword anywhere on a line.
func (l *lexer) watchName() {
	var k reading.Keyword
	s, _ := sectionOf(k.Fold(l.text))
	if s != start && !isRareKeyword(l.text) {
		l.slipOfCBC("a variable that is named like a keyword")
	}
	if startsLikeNumber(l.text) || s != start && !isRareKeyword(l.text) {
		l.Warnf("HiGHS misreads the name %s, as a number or a keyword; exactcut convert writes the model with a stand-in", reading.Quote(l.text))
	}
}

// warnOfCBC reports what was seen, once the whole file is read.
func (l *lexer) warnOfCBC() {
	if l.cbcStops {
		return
	}
	if l.At = l.gluedSign.line; l.At != 0 {
		l.Offer(reading.SignsInNames, "%s is read as a sum, but CBC takes it for one name; "+
			"put blanks around the sign, or use --glued-signs name", l.gluedSign.what)
	}
	if l.At = l.cbc.line; l.At != 0 {
		l.Warnf("CBC misreads %s; exactcut convert writes the model in a form that it reads", l.cbc.what)
	}
}

// watchSides looks at a row with one comparison. The format has only terms on the
// left, and only a number on the right.
func (p *parser) watchSides() {
	switch {
	case len(p.middle.Terms) > 0:
		p.slipOfCBC("a variable on the right side")
	case p.middle.Constants > 1:
		p.slipOfCBC("a sum on the right side")
	case len(p.left.Terms) == 0 || p.left.Constant.Value.IsZero():
	case p.Options.DropRowConstants:
		p.left.Constant = reading.Limit{}
	default:
		p.slipOfCBC("a constant on the left side")
		p.Offer(reading.NoRowConstants, "the constant on the left side is moved to the right, but HiGHS drops it; --row-constants drop does so too")
	}
}

func startsLikeNumber(name []byte) bool {
	opening := name[:min(len(name), len("inf"))]
	return reading.Is(opening, "inf") || reading.Is(opening, "nan")
}

// watchObjective looks at the objective, whose variables are the only ones so far.
func (p *parser) watchObjective(constant rational.Rat) {
	line := p.At
	p.At = p.previousLine
	if !constant.IsZero() && !p.Model.Maximize {
		p.Offer(reading.NoObjectiveConstant, "the objective's constant is kept, but CBC drops it; --objective-constant drop does so too")
	}
	if len(p.left.Terms) > len(p.Model.Vars) {
		p.Warnf("HiGHS misreads an objective with two terms in one variable, of which it keeps the last; exactcut convert writes their sum")
	}
	p.At = line
}
