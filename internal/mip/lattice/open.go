package lattice

import (
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A ray is a direction in which a region has no end and the cost stays as it is. A row
// is open if some ray moves away from it, and else closed. The closed rows and the
// cost fix some columns' worth of a point, and bound them. Whatever their values, the
// open rows leave a cone of full dimension in the other columns, and that holds an
// integer point. So the open rows and those columns can be left out (Bromberger, 2018).

// project returns the bounded region that is left of r, whose cost has a least value.
func (s *search) project(r *region) *region {
	closed, forms := r.with(), [][]model.Term{r.cost.Terms}
	closed.rows = nil
	isOpen := s.openRows(r)
	for i := range r.rows {
		if !isOpen[i] {
			forms = append(forms, r.rows[i].Terms)
		}
	}
	c := s.newChange(r)
	steps := c.echelon(forms)
	if len(steps) == len(r.columns) {
		closed.rows, closed.bounded = r.rows, true
		return closed
	}
	r = c.region()
	*closed, closed.rows = *r, nil
	for i := range r.rows {
		if !isOpen[i] {
			closed.rows = append(closed.rows, r.rows[i])
		}
	}
	// No closed row holds the other columns, so any value will do for them.
	others := make([]*row, len(r.columns))
	for k := range others {
		others[k] = &row{}
	}
	for _, at := range steps {
		others[at.column] = nil
	}
	closed = s.fix(closed, others)
	closed.bounded = true
	closed.lift = func(y []rational.Rat) []rational.Rat {
		fixed := make([]*row, len(others))
		for k := range fixed {
			if others[k] == nil {
				fixed[k], y = &row{Row: model.Row{Lower: model.At(y[0])}}, y[1:]
			}
		}
		cone := s.fix(r, fixed)
		return cone.lift(s.cube(cone))
	}
	return closed
}

// openRows finds the open rows with one linear program: the rays form a cone, so one
// of them moves away from all those rows at once, by 1 or more.
func (s *search) openRows(r *region) []bool {
	zero := model.At(rational.Rat{})
	p := r.withoutCost().problem(nil)
	var oneSided []int
	for i := range p.Rows {
		at := &p.Rows[i]
		if at.Lower.Finite != at.Upper.Finite {
			slack := model.Term{Var: len(p.Cost), Coef: one}
			if at.Lower.Finite {
				slack.Coef = one.Neg()
			}
			at.Terms, oneSided = append(at.Terms[:len(at.Terms):len(at.Terms)], slack), append(oneSided, i)
			p.Cost, p.Lower, p.Upper = append(p.Cost, one.Neg()), append(p.Lower, zero), append(p.Upper, model.At(one))
		}
		at.Lower.Value, at.Upper.Value = rational.Rat{}, rational.Rat{}
	}
	p.Rows = append(p.Rows, model.Row{Terms: r.cost.Terms, Lower: zero, Upper: zero})
	isOpen := make([]bool, len(r.rows))
	if oneSided != nil {
		for place, slack := range s.solveLP(p, nil).X[len(r.columns):] {
			isOpen[oneSided[place]] = !slack.IsZero()
		}
	}
	return isOpen
}

// cube finds the cheapest place for a unit cube in r, and returns the integer point
// inside it, or nil if there is no room (Bromberger and Weidenbach, 2016).
func (s *search) cube(r *region) []rational.Rat {
	p := r.problem(nil)
	for i := range p.Rows {
		at := &p.Rows[i]
		var reach rational.Rat
		for _, t := range at.Terms {
			if r.columns[t.Var].integer {
				reach = reach.Add(t.Coef.Abs())
			}
		}
		reach = reach.Mul(half)
		at.Lower.Value, at.Upper.Value = at.Lower.Value.Add(reach), at.Upper.Value.Sub(reach)
	}
	centre := s.solveLP(p, nil).X
	for k, value := range centre {
		if r.columns[k].integer {
			centre[k] = round(value)
		}
	}
	return centre
}
