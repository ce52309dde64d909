// Package model states a mixed-integer linear program in exact numbers,
//
//	minimise or maximise  Constant + Σ Cost·x
//	subject to            Lower ≤ Σ Coef·x ≤ Upper  for each row,
//	                      Lower ≤ x ≤ Upper, and x an integer where so marked,
//
// with any special ordered sets, indicator constraints and semi-continuous
// variables, and evaluates points against it. Build one with a [Builder], fill in the
// fields directly, or read a file with package modelfile.
package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/rational"
)

// Model is a mixed-integer linear program.
type Model struct {
	Name          string
	Maximize      bool
	ObjectiveName string
	Constant      rational.Rat
	Vars          []Var
	Rows          []Row

	// The conditions. Code that knows only rows must refuse them: see [Model.RequireLinear].
	Sets       []Set
	Indicators []Indicator
	Semis      []Semi
}

// Var is a variable. Its zero value is continuous and free.
type Var struct {
	Name         string
	Cost         rational.Rat
	Lower, Upper Bound
	Integer      bool
}

// Row is the constraint Lower ≤ Σ Terms ≤ Upper. No variable appears twice.
type Row struct {
	Name         string
	Terms        []Term
	Lower, Upper Bound
}

// Term is a coefficient times the variable with index Var.
type Term struct {
	Var  int
	Coef rational.Rat
}

// Bound is one end of an interval. Its zero value is no bound at all.
type Bound struct {
	Value  rational.Rat
	Finite bool
}

// At returns the finite bound at value.
func At(value rational.Rat) Bound { return Bound{Value: value, Finite: true} }

// Equal reports whether b and c are both absent or have the same value.
func (b Bound) Equal(c Bound) bool {
	return b.Finite == c.Finite && (!b.Finite || b.Value.Equal(c.Value))
}

// IsEquality reports whether both sides of r are the same number.
func (r *Row) IsEquality() bool { return r.Lower.Finite && r.Lower.Equal(r.Upper) }

// HasIntegers reports whether any variable must be an integer.
func (m *Model) HasIntegers() bool {
	return slices.ContainsFunc(m.Vars, func(v Var) bool { return v.Integer })
}

// Validate reports a term that names no variable or repeats one, and a malformed
// condition. Crossed bounds are no fault: they make the model infeasible.
func (m *Model) Validate() error {
	if m == nil {
		return errors.New("the model is nil")
	}
	seen := &marks{model: m, last: make([]int, len(m.Vars))}
	for i := range m.Rows {
		if err := seen.terms(m.Rows[i].Terms); err != nil {
			return fmt.Errorf("row %s %w", m.RowName(i), err)
		}
	}
	return m.validateConditions(seen)
}

// marks tests lists of variables, one after another.
type marks struct {
	model *Model
	last  []int // by variable, the last list that held it
	list  int
}

func (s *marks) terms(terms []Term) error {
	return s.distinct(len(terms), func(k int) int { return terms[k].Var })
}

func (s *marks) distinct(count int, variable func(int) int) error {
	s.list++
	for k := range count {
		j := variable(k)
		if j < 0 || j >= len(s.last) {
			return fmt.Errorf("uses variable %d, but the model has %d", j, len(s.last))
		}
		if s.last[j] == s.list {
			return fmt.Errorf("has two terms in %s", s.model.VarName(j))
		}
		s.last[j] = s.list
	}
	return nil
}

// VarName returns the name of variable j, or x1, x2, ... if it has none.
func (m *Model) VarName(j int) string {
	if name := m.Vars[j].Name; name != "" {
		return name
	}
	return fmt.Sprintf("x%d", j+1)
}

// RowName returns the name of row i, or r1, r2, ... if it has none.
func (m *Model) RowName(i int) string {
	if name := m.Rows[i].Name; name != "" {
		return name
	}
	return fmt.Sprintf("r%d", i+1)
}

// Clone returns a copy that shares nothing mutable with m.
func (m *Model) Clone() *Model {
	c := *m
	c.Vars, c.Rows = slices.Clone(m.Vars), slices.Clone(m.Rows)
	for i := range c.Rows {
		c.Rows[i].Terms = slices.Clone(c.Rows[i].Terms)
	}
	c.Sets, c.Indicators, c.Semis = slices.Clone(m.Sets), slices.Clone(m.Indicators), slices.Clone(m.Semis)
	for k := range c.Sets {
		c.Sets[k].Vars = slices.Clone(c.Sets[k].Vars)
	}
	for k := range c.Indicators {
		c.Indicators[k].Terms = slices.Clone(c.Indicators[k].Terms)
	}
	return &c
}

// Relaxed returns a copy of m in which no variable must be an integer, and that
// has no conditions.
func (m *Model) Relaxed() *Model {
	c := m.Clone()
	c.Sets, c.Indicators, c.Semis = nil, nil, nil
	for j := range c.Vars {
		c.Vars[j].Integer = false
	}
	return c
}

// AsDoubles returns a copy of m with each number replaced by the nearest
// float64, which is the model that a floating-point solver sees. A bound beyond
// the range of float64 vanishes if it overflows on its open side; any other
// overflow is an error.
func (m *Model) AsDoubles() (*Model, error) {
	c := m.Clone()
	var err error
	round := func(x *rational.Rat, kind, name string) {
		rounded, ok := rational.FromFloat(x.Float64())
		if !ok && err == nil {
			text, _ := x.Decimal(6)
			err = fmt.Errorf("%s %s holds %s, which is beyond the range of a double", kind, name, text)
		}
		*x = rounded
	}
	roundBound := func(b *Bound, open int, kind, name string) {
		if _, ok := rational.FromFloat(b.Value.Float64()); !ok && b.Value.Sign() == open {
			*b = Bound{}
		}
		round(&b.Value, kind, name)
	}
	round(&c.Constant, "the", "objective")
	for j := range c.Vars {
		v, name := &c.Vars[j], c.VarName(j)
		round(&v.Cost, "the cost of", name)
		roundBound(&v.Lower, -1, "variable", name)
		roundBound(&v.Upper, 1, "variable", name)
	}
	roundRow := func(r *Row, name string) {
		for k := range r.Terms {
			round(&r.Terms[k].Coef, "row", name)
		}
		r.Terms = slices.DeleteFunc(r.Terms, func(t Term) bool { return t.Coef.IsZero() })
		roundBound(&r.Lower, -1, "row", name)
		roundBound(&r.Upper, 1, "row", name)
	}
	for i := range c.Rows {
		roundRow(&c.Rows[i], c.RowName(i))
	}
	for k := range c.Indicators {
		roundRow(&c.Indicators[k].Row, c.IndicatorName(k))
	}
	for k := range c.Semis {
		semi := &c.Semis[k]
		roundBound(&semi.Lower, -1, "variable", c.VarName(semi.Var))
		roundBound(&semi.Upper, 1, "variable", c.VarName(semi.Var))
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}
