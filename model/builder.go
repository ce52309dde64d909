package model

import (
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/rational"
)

// Builder assembles a Model. Its zero value is ready to use. Its methods return
// no errors: the first fault is kept for [Builder.Model] to report.
type Builder struct {
	model Model
	names map[string]bool
	err   error
}

// Variable is a variable of a Builder. It is also an index into [Model.Vars]
// and into the values of a solution.
type Variable int

// Times returns the term coef·v.
func (v Variable) Times(coef int64) Term { return v.TimesRat(rational.Int(coef)) }

// TimesRat returns the term coef·v.
func (v Variable) TimesRat(coef rational.Rat) Term { return Term{Var: int(v), Coef: coef} }

// Interval is the set of values that a variable or a row may take. Its zero
// value is the whole line.
type Interval struct{ Lower, Upper Bound }

// Free returns the whole line.
func Free() Interval { return Interval{} }

// AtLeast returns [lower, ∞).
func AtLeast(lower int64) Interval { return Interval{Lower: At(rational.Int(lower))} }

// AtMost returns (-∞, upper].
func AtMost(upper int64) Interval { return Interval{Upper: At(rational.Int(upper))} }

// Between returns [lower, upper].
func Between(lower, upper int64) Interval {
	return Interval{At(rational.Int(lower)), At(rational.Int(upper))}
}

// Exactly returns [value, value].
func Exactly(value int64) Interval { return Between(value, value) }

// Number returns the number that text spells, such as "0.1" or "1/3".
func (b *Builder) Number(text string) rational.Rat {
	x, err := rational.Parse(text)
	b.fail(err)
	return x
}

// Continuous adds a variable that takes any value in the interval.
func (b *Builder) Continuous(name string, in Interval) Variable {
	if b.names[name] && name != "" {
		b.fail(fmt.Errorf("two variables are named %s", name))
	}
	if b.names == nil {
		b.names = map[string]bool{}
	}
	b.names[name] = true
	b.model.Vars = append(b.model.Vars, Var{Name: name, Lower: in.Lower, Upper: in.Upper})
	return Variable(len(b.model.Vars) - 1)
}

// Integer adds a variable that takes the integers in the interval.
func (b *Builder) Integer(name string, in Interval) Variable {
	v := b.Continuous(name, in)
	b.model.Vars[v].Integer = true
	return v
}

// Binary adds a variable that is 0 or 1.
func (b *Builder) Binary(name string) Variable { return b.Integer(name, Between(0, 1)) }

// SemiContinuous adds a variable that is zero or takes any value in the interval.
func (b *Builder) SemiContinuous(name string, in Interval) Variable {
	v := b.Continuous(name, in.WithZero())
	b.model.Semis = append(b.model.Semis, Semi{Var: int(v), Interval: in})
	return v
}

// SemiInteger adds a variable that is zero or an integer in the interval.
func (b *Builder) SemiInteger(name string, in Interval) Variable {
	v := b.SemiContinuous(name, in)
	b.model.Vars[v].Integer = true
	return v
}

// SOS1 lets at most one of the variables differ from zero.
func (b *Builder) SOS1(name string, vars ...Variable) { b.addSet(name, 1, vars) }

// SOS2 lets at most two of the variables differ from zero, and only neighbours.
func (b *Builder) SOS2(name string, vars ...Variable) { b.addSet(name, 2, vars) }

func (b *Builder) addSet(name string, kind int, vars []Variable) {
	set := Set{Name: name, Type: kind}
	for _, v := range vars {
		set.Vars = append(set.Vars, int(v))
	}
	b.model.Sets = append(b.model.Sets, set)
}

// Indicator is [Builder.Row] for a row that must hold only when the binary
// variable has the value, 0 or 1.
func (b *Builder) Indicator(name string, binary Variable, value int, in Interval, terms ...Term) {
	row := Row{Name: name, Terms: merged(terms), Lower: in.Lower, Upper: in.Upper}
	b.model.Indicators = append(b.model.Indicators, Indicator{Row: row, Var: int(binary), Value: value})
}

// Row requires the sum of the terms to lie in the interval. Terms in the same
// variable are added up.
func (b *Builder) Row(name string, in Interval, terms ...Term) {
	b.model.Rows = append(b.model.Rows, Row{Name: name, Terms: merged(terms), Lower: in.Lower, Upper: in.Upper})
}

// Minimize sets the objective to the least sum of the terms.
func (b *Builder) Minimize(terms ...Term) { b.setObjective(false, terms) }

// Maximize sets the objective to the greatest sum of the terms.
func (b *Builder) Maximize(terms ...Term) { b.setObjective(true, terms) }

// Constant sets the constant of the objective.
func (b *Builder) Constant(value rational.Rat) { b.model.Constant = value }

// Model returns a copy of what has been built, or the first fault.
func (b *Builder) Model() (*Model, error) {
	b.fail(b.model.Validate())
	if b.err != nil {
		return nil, b.err
	}
	return b.model.Clone(), nil
}

func (b *Builder) setObjective(maximize bool, terms []Term) {
	b.model.Maximize = maximize
	for j := range b.model.Vars {
		b.model.Vars[j].Cost = rational.Rat{}
	}
	for _, t := range merged(terms) {
		if t.Var < 0 || t.Var >= len(b.model.Vars) {
			b.fail(fmt.Errorf("the objective uses variable %d, but the model has %d", t.Var, len(b.model.Vars)))
			return
		}
		b.model.Vars[t.Var].Cost = t.Coef
	}
}

func (b *Builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func merged(terms []Term) []Term {
	sum := make([]Term, 0, len(terms))
	position := make(map[int]int, len(terms))
	for _, t := range terms {
		if k, seen := position[t.Var]; seen {
			sum[k].Coef = sum[k].Coef.Add(t.Coef)
			continue
		}
		position[t.Var] = len(sum)
		sum = append(sum, t)
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Coef.IsZero() })
}
