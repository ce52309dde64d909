package reading

import (
	"bytes"
	"errors"
	"io"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// This file serves the two algebraic formats, CPLEX's and lp_solve's.

// Comparison returns the size of the operator that text starts with, and the end
// that it limits on the expression to its left. In both formats < means ≤.
func Comparison(text []byte) (end End, size int) {
	switch string(text[:min(2, len(text))]) {
	case "<=", "=<":
		return Upper, 2
	case ">=", "=>":
		return Lower, 2
	case "==":
		return Both, 2
	}
	switch text[0] {
	case '<':
		return Upper, 1
	case '>':
		return Lower, 1
	}
	return Both, 1
}

func digitsEnd(text []byte, i int) int {
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	return i
}

// NumberSize returns the size of the unsigned decimal that text starts with.
func NumberSize(text []byte) int {
	i := digitsEnd(text, 0)
	if i < len(text) && text[i] == '.' {
		if i = digitsEnd(text, i+1); i == 1 {
			return 0
		}
	}
	if i > 0 && i < len(text) && text[i]|('a'-'A') == 'e' {
		i += ExponentSize(text[i:])
	}
	return i
}

// ExponentSize returns the size of the exponent whose letter text starts with, or
// zero if no digits follow.
func ExponentSize(text []byte) int {
	i := 1
	if i < len(text) && (text[i] == '+' || text[i] == '-') {
		i++
	}
	if end := digitsEnd(text, i); end > i {
		return end
	}
	return 0
}

// MalformedTail returns the size of what continues a number where none can go on,
// as in 1,5 or 1.2.3 or 1_000. Taken with the number, it makes that a fault
// instead of the start of a name.
func MalformedTail(text []byte) int {
	i := 0
	for i+1 < len(text) && (text[i] == ',' || text[i] == '.' || text[i] == '\'' || text[i] == '_') && text[i+1]-'0' <= 9 {
		i = digitsEnd(text, i+1)
	}
	return i
}

// WarnOfDivision points out a name such as x/2, which both formats allow.
func (s *Source) WarnOfDivision(name []byte) {
	if slash := bytes.LastIndexByte(name, '/'); slash >= 0 && slash+1+NumberSize(name[slash+1:]) == len(name) {
		s.Warnf("%s is read as one name; to divide, write a coefficient such as 1/2 x", Quote(name))
	}
}

// Sum is one side of a comparison as it was written.
type Sum struct {
	Terms     []model.Term
	Constant  Limit
	Constants int // how many numbers stood alone
}

// Reset empties the sum and keeps its memory.
func (s *Sum) Reset() { *s = Sum{Terms: s.Terms[:0]} }

// IsEmpty reports whether nothing at all was written.
func (s *Sum) IsEmpty() bool { return len(s.Terms) == 0 && s.Constants == 0 }

// AddTerm adds coef times variable j to sum.
func (d *Draft) AddTerm(sum *Sum, j int, coef rational.Rat) error {
	sum.Terms = append(Grown(sum.Terms), model.Term{Var: j, Coef: coef})
	return d.Charge(TermSize)
}

// AddConstant adds a number that stands alone to sum.
func (s *Source) AddConstant(sum *Sum, l Limit) error {
	if sum.Constants++; sum.Constants > 1 {
		if l.Infinite || sum.Constant.Infinite {
			return s.Errorf("an infinity cannot be part of a sum")
		}
		l = Limit{Value: sum.Constant.Value.Add(l.Value)}
	}
	sum.Constant = l
	return nil
}

// Finite returns the constant of a sum that is not a bare limit.
func (s *Source) Finite(sum *Sum) (rational.Rat, error) {
	if sum.Constant.Infinite {
		return rational.Rat{}, s.Errorf("an infinity cannot be part of a sum")
	}
	return sum.Constant.Value, nil
}

// Compare adds the row "left end right", where either side may hold variables.
func (d *Draft) Compare(name string, left *Sum, end End, right *Sum) error {
	if len(left.Terms) == 0 && (len(right.Terms) > 0 || left.Constant.Infinite) {
		left, right, end = right, left, -end
	}
	constant, err := d.Finite(left)
	if err != nil {
		return err
	}
	limit := right.Constant
	if len(right.Terms) > 0 {
		value, err := d.Finite(right)
		if err != nil {
			return err
		}
		limit = Limit{Value: value}
	}
	for _, t := range right.Terms {
		left.Terms = append(left.Terms, model.Term{Var: t.Var, Coef: t.Coef.Neg()})
	}
	row := model.Row{Name: name, Terms: left.Terms}
	if err := d.SetSide(&row, end, limit, constant); err != nil {
		return err
	}
	return d.AddRow(row)
}

// CheckRange reports a double comparison that states no interval.
func (s *Source) CheckRange(left *Sum, first, second End, right *Sum) error {
	switch {
	case len(left.Terms) > 0 || len(right.Terms) > 0 || left.IsEmpty():
		return s.Errorf("with two comparisons, the variables must stand between two numbers")
	case first != second || first == Both:
		return s.Errorf("two comparisons must both be <= or both be >=")
	}
	return nil
}

// Enclose adds the row "left end middle end right".
func (d *Draft) Enclose(name string, left, middle, right *Sum, end End) error {
	constant, err := d.Finite(middle)
	row := model.Row{Name: name, Terms: middle.Terms}
	if err == nil {
		err = d.SetSide(&row, -end, left.Constant, constant)
	}
	if err == nil {
		err = d.SetSide(&row, end, right.Constant, constant)
	}
	if err != nil {
		return err
	}
	return d.AddRow(row)
}

// SkipBlockComment returns what follows the /* comment */ that text starts with,
// reading more lines if need be.
func (s *Source) SkipBlockComment(text []byte) ([]byte, error) {
	opening := s.LineNumber()
	for text = text[len("/*"):]; ; {
		if _, rest, closed := bytes.Cut(text, []byte("*/")); closed {
			return rest, nil
		}
		var err error
		if text, err = s.Line(); errors.Is(err, io.EOF) {
			s.At = opening
			return nil, s.Errorf("the comment that opens here never closes")
		} else if err != nil {
			return nil, err
		}
	}
}
