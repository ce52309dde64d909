// Package opb reads the linear OPB format of the pseudo-Boolean competitions, in
// which every variable is binary and integers may have any size:
//
//   - a comment
//     min: -1 x1 +2 ~x2 ;
//     +1 x1 +1 x2 >= 1 ;
//
// The literal ~x is 1 − x.
package opb

import (
	"bytes"
	"errors"
	"io"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// Read reads a model in OPB format from r, which messages call name.
func Read(name string, r io.Reader, opts dialect.Options) (*model.Model, error) {
	var p parser
	opts.NoInfinity = opts.NoInfinity || opts.Infinity.IsZero() // the format has no stand-in for infinity
	p.Source = reading.NewSource(name, r, opts)
	err := p.readStatements()
	if p.err != nil {
		err = p.err
	}
	return p.Finish(err, dialect.KeepZero)
}

type parser struct {
	reading.Draft
	word, rest  []byte // word is empty at the end of the file
	left, right reading.Sum
	err         error // what ended the file early
}

func (p *parser) advance() {
	for p.rest = bytes.TrimLeft(p.rest, " \t"); len(p.rest) == 0; {
		line, err := p.Line()
		if err != nil {
			if p.word = nil; !errors.Is(err, io.EOF) {
				p.err = err
			}
			return
		}
		if p.rest = bytes.TrimLeft(line, " \t"); len(p.rest) > 0 && p.rest[0] == '*' {
			p.rest = nil
		}
	}
	p.At = p.LineNumber()
	size := wordSize(p.rest)
	p.word, p.rest = p.rest[:size], p.rest[size:]
}

func isComparison(c byte) bool { return c == '<' || c == '>' || c == '=' }

func isSign(c byte) bool { return c == '+' || c == '-' }

func isLetter(c byte) bool { return c|('a'-'A')-'a' < 26 || c == '_' }

func wordSize(text []byte) int {
	switch {
	case text[0] == ';':
		return 1
	case isComparison(text[0]):
		_, size := reading.Comparison(text)
		return size
	}
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == ':':
			return i + 1
		case c == ' ' || c == '\t' || c == ';' || isComparison(c) || isSign(c):
			return i
		}
	}
	return len(text)
}

func (p *parser) unexpected(wanted string) error {
	if len(p.word) == 0 {
		return p.Errorf("expected %s, but found the end of the file", wanted)
	}
	return p.Errorf("expected %s, but found %s", wanted, reading.Quote(p.word))
}

func (p *parser) readStatements() (err error) {
	switch p.advance(); string(p.word) {
	case "":
		return p.Errorf("the file holds no model")
	case "soft:":
		p.Refuse(reading.Soft)
		return nil
	case "min:", "max:":
		err = p.readObjective()
	}
	for err == nil && len(p.word) > 0 {
		err = p.readConstraint()
	}
	return err
}

func (p *parser) readObjective() error {
	p.Model.Maximize = string(p.word) == "max:"
	p.advance()
	if err := p.readSum(); err != nil {
		return err
	}
	p.SetObjective(p.left.Terms, p.left.Constant.Value)
	return p.endStatement()
}

func (p *parser) readConstraint() error {
	if err := p.readSum(); err != nil {
		return err
	}
	if word := string(p.word); word != ">=" && word != "=" && word != "<=" {
		return p.unexpected("a coefficient, >=, = or <=")
	}
	end, _ := reading.Comparison(p.word)
	p.advance()
	side, err := p.readInteger()
	if err != nil {
		return err
	}
	p.right.Constant.Value = side
	if err := p.Compare("", &p.left, end, &p.right); err != nil {
		return err
	}
	return p.endStatement()
}

func (p *parser) endStatement() error {
	if string(p.word) != ";" {
		return p.unexpected("a semicolon")
	}
	p.advance()
	return nil
}

func (p *parser) readInteger() (rational.Rat, error) {
	if !isInteger(p.word) {
		return rational.Rat{}, p.unexpected("an integer")
	}
	x, err := p.Number(p.word)
	p.advance()
	return x, err
}

func isInteger(word []byte) bool {
	if len(word) > 0 && isSign(word[0]) {
		word = word[1:]
	}
	return len(word) > 0 && !bytes.ContainsFunc(word, func(r rune) bool { return r < '0' || r > '9' })
}

func isLiteral(word []byte) bool {
	word = bytes.TrimPrefix(word, []byte("~"))
	return len(word) > 0 && isLetter(word[0]) && word[len(word)-1] != ':'
}

func (p *parser) readSum() error {
	p.left.Reset()
	for len(p.word) > 0 && (isSign(p.word[0]) || p.word[0]-'0' <= 9) {
		coef, err := p.readInteger()
		if err != nil {
			return err
		}
		if !isLiteral(p.word) {
			return p.unexpected("a variable after the coefficient")
		}
		name, negated := bytes.CutPrefix(p.word, []byte("~"))
		if negated {
			p.left.Constant.Value, coef = p.left.Constant.Value.Add(coef), coef.Neg()
		}
		j, isNew := p.Variable(name)
		if isNew {
			p.MakeBinary(j)
		}
		if err := p.AddTerm(&p.left, j, coef); err != nil {
			return err
		}
		if p.advance(); isLiteral(p.word) {
			p.Refuse(reading.Products)
			return p.unexpected("a coefficient")
		}
	}
	return nil
}
