package lattice

import (
	"slices"

	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A system of equalities has no mixed-integer solution exactly if some combination
// of them has integer coefficients, on integer variables only, and a fractional
// side. Elimination finds that combination. Row operations remove the continuous
// variables. Euclid's algorithm on the columns then leaves a row with one
// variable, whose value is either fractional or can be substituted. The column
// operations are unimodular, so coefficients that are integers after them were
// integers before, and they need no record.

// maxEntries bounds the dense system at about 25 megabytes.
const maxEntries = 1 << 20

// clash is such a combination: a weight for some of the constraints.
type clash struct{ weights []model.Term }

// system holds one line for each equality: its coefficients, its side, and the
// weights with which it arises from the original equalities.
type system struct {
	lines   [][]rational.Rat
	integer []bool // for each column of coefficients
	sources []int  // the constraint behind each weight
	work    *meter
}

// findClash returns nil if the equalities have a solution, or if it gives up.
func findClash(m *model.Model, constraints []model.Row, work *meter) *clash {
	s := newSystem(m, constraints, work)
	side := len(s.integer)
	for len(s.lines) > 0 {
		line, column, err := s.takeLine()
		switch {
		case err != nil:
			return nil
		case column < 0 && !line[side].IsZero():
			return s.clash(line, line[side].Mul(rational.Int(2)))
		case column < 0:
		case s.integer[column] && !line[side].Quo(line[column]).IsInt():
			return s.clash(line, line[column])
		case s.eliminate(line, column) != nil:
			return nil
		}
	}
	return nil
}

// newSystem collects the equality rows and the fixed variables that they hold.
func newSystem(m *model.Model, constraints []model.Row, work *meter) *system {
	s := &system{work: work}
	column := map[int]int{}
	var rows []int
	for i := len(m.Vars); i < len(constraints); i++ {
		if !constraints[i].IsEquality() {
			continue
		}
		rows = append(rows, i)
		for _, t := range constraints[i].Terms {
			if _, seen := column[t.Var]; !seen {
				column[t.Var] = len(s.integer)
				s.integer = append(s.integer, m.Vars[t.Var].Integer)
				if constraints[t.Var].IsEquality() {
					s.sources = append(s.sources, t.Var)
				}
			}
		}
	}
	s.sources = append(s.sources, rows...)
	side, width := len(s.integer), len(s.integer)+1+len(s.sources)
	if len(s.sources) > maxEntries/width {
		return s
	}
	for k, i := range s.sources {
		line := make([]rational.Rat, width)
		for _, t := range constraints[i].Terms {
			line[column[t.Var]] = t.Coef
		}
		line[side], line[side+1+k] = constraints[i].Lower.Value, rational.Int(1)
		s.lines = append(s.lines, line)
	}
	return s
}

// takeLine removes the next line, and returns it with a column to eliminate: a
// continuous one, the only integer one that is left, or -1 if there is none.
func (s *system) takeLine() (line []rational.Rat, column int, err error) {
	line = s.lines[0]
	defer func() { s.lines = s.lines[1:] }()
	for {
		terms := sparse(line[:len(s.integer)])
		if len(terms) == 0 {
			return line, -1, nil
		}
		if k := slices.IndexFunc(terms, func(t model.Term) bool { return !s.integer[t.Var] }); k >= 0 {
			return line, terms[k].Var, nil
		}
		least := slices.MinFunc(terms, func(a, b model.Term) int { return a.Coef.Abs().Cmp(b.Coef.Abs()) })
		if len(terms) == 1 {
			return line, least.Var, nil
		}
		if err := s.reduceColumns(terms, least); err != nil {
			return nil, 0, err
		}
	}
}

// reduceColumns is one round of Euclid's algorithm on the terms of the first line.
func (s *system) reduceColumns(terms []model.Term, least model.Term) error {
	for _, t := range terms {
		if t.Var == least.Var {
			continue
		}
		times, cost := t.Coef.Quo(least.Coef).Add(rational.New(1, 2)).Floor(), int64(4*len(s.lines))
		for _, line := range s.lines {
			if !line[least.Var].IsZero() {
				line[t.Var] = line[t.Var].Sub(times.Mul(line[least.Var]))
				cost += ratCost(line[t.Var])
			}
		}
		if err := s.work.spend(cost); err != nil {
			return err
		}
	}
	return nil
}

// eliminate uses a line to clear a column in all the others.
func (s *system) eliminate(line []rational.Rat, column int) error {
	terms := sparse(line)
	for _, other := range s.lines {
		if other[column].IsZero() {
			continue
		}
		times, cost := other[column].Quo(line[column]), int64(0)
		for _, t := range terms {
			other[t.Var] = other[t.Var].Sub(times.Mul(t.Coef))
			cost += ratCost(other[t.Var])
		}
		if err := s.work.spend(cost); err != nil {
			return err
		}
	}
	return nil
}

func (s *system) clash(line []rational.Rat, divisor rational.Rat) *clash {
	weights := sparse(line[len(s.integer)+1:])
	for k, t := range weights {
		weights[k] = model.Term{Var: s.sources[t.Var], Coef: t.Coef.Quo(divisor)}
	}
	return &clash{weights}
}

// write splits on the combination's left side, and returns the absurdity. Each
// branch contradicts the fractional value that the equalities give it.
func (c *clash) write(m *model.Model, constraints []model.Row, w *vipr.Writer) vipr.Ref {
	coefs, multipliers := make([]rational.Rat, len(m.Vars)), make([]vipr.Multiplier, len(c.weights))
	var value rational.Rat
	for k, weight := range c.weights {
		r := &constraints[weight.Var]
		for _, t := range r.Terms {
			coefs[t.Var] = coefs[t.Var].Add(weight.Coef.Mul(t.Coef))
		}
		value = value.Add(weight.Coef.Mul(r.Lower.Value))
		multipliers[k] = vipr.Multiplier{Row: givenSide(w, m, weight.Var, 1), Weight: weight.Coef}
	}
	terms, one := sparse(coefs), rational.Int(1)
	sum := w.Combine(vipr.Row{Sense: vipr.Equal, Side: value, Terms: terms}, multipliers)
	down := w.Assume(vipr.Row{Sense: vipr.Less, Side: value.Floor(), Terms: terms})
	up := w.Assume(vipr.Row{Sense: vipr.Greater, Side: value.Ceil(), Terms: terms})
	below := w.Combine(vipr.Absurdity(), []vipr.Multiplier{{Row: sum, Weight: one}, {Row: down, Weight: one.Neg()}})
	above := w.Combine(vipr.Absurdity(), []vipr.Multiplier{{Row: sum, Weight: one.Neg()}, {Row: up, Weight: one}})
	return w.Unsplit(vipr.Absurdity(), below, down, above, up)
}
