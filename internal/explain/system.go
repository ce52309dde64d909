package explain

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// kind is a kind of condition on a point, or a set of kinds.
type kind uint8

const (
	row kind = 1 << iota
	lowerBound
	upperBound
	integrality
)

// member is one condition, of the row or the variable with that index.
type member struct {
	kind  kind
	index int
}

// system is a model with some of its members left out.
type system struct {
	model *model.Model
	out   []kind        // by index
	basis simplex.Basis // of the last relaxation, over the whole model
}

func newSystem(m *model.Model) *system {
	s := &system{model: m, out: make([]kind, max(len(m.Rows), len(m.Vars)))}
	for j, v := range m.Vars {
		s.set(member{lowerBound, j}, v.Lower.Finite)
		s.set(member{upperBound, j}, v.Upper.Finite)
		s.set(member{integrality, j}, v.Integer)
	}
	for i, r := range m.Rows {
		s.set(member{row, i}, r.Lower.Finite || r.Upper.Finite)
	}
	return s
}

func (s *system) has(c member) bool { return s.out[c.index]&c.kind == 0 }

func (s *system) set(c member, in bool) {
	if s.out[c.index] |= c.kind; in {
		s.out[c.index] &^= c.kind
	}
}

// indexes returns the rows that are in, and the variables that those mention. The
// other variables cannot conflict with anything.
func (s *system) indexes() (rows, vars []int) {
	mentioned := make([]bool, len(s.model.Vars))
	for i := range s.model.Rows {
		if s.has(member{row, i}) {
			rows = append(rows, i)
			for _, t := range s.model.Rows[i].Terms {
				mentioned[t.Var] = true
			}
		}
	}
	for j := range mentioned {
		if mentioned[j] {
			vars = append(vars, j)
		}
	}
	return rows, vars
}

func (s *system) members(kinds ...kind) (members []member) {
	rows, vars := s.indexes()
	for _, k := range kinds {
		indexes := vars
		if k == row {
			indexes = rows
		}
		for _, index := range indexes {
			if c := (member{k, index}); s.has(c) {
				members = append(members, c)
			}
		}
	}
	return members
}

// extract is a system as a model without an objective.
type extract struct {
	*model.Model
	rows, vars []int // their indexes in the whole model
}

func (s *system) extract() extract {
	m, e := s.model, extract{Model: &model.Model{Name: s.model.Name}}
	e.rows, e.vars = s.indexes()
	e.Vars, e.Rows = make([]model.Var, len(e.vars)), make([]model.Row, len(e.rows))
	place := make([]int, len(m.Vars))
	for k, j := range e.vars {
		place[j], e.Vars[k] = k, model.Var{Name: m.VarName(j), Integer: s.has(member{integrality, j})}
		if s.has(member{lowerBound, j}) {
			e.Vars[k].Lower = m.Vars[j].Lower
		}
		if s.has(member{upperBound, j}) {
			e.Vars[k].Upper = m.Vars[j].Upper
		}
	}
	for k, i := range e.rows {
		r := m.Rows[i]
		r.Name, r.Terms = m.RowName(i), slices.Clone(r.Terms)
		for t := range r.Terms {
			r.Terms[t].Var = place[r.Terms[t].Var]
		}
		e.Rows[k] = r
	}
	return e
}

// violated returns the members of block that fail at a point of e.
func (s *system) violated(block []member, e extract, values []rational.Rat) []member {
	m := s.model
	point := make([]rational.Rat, len(m.Vars))
	for j, v := range m.Vars {
		point[j], _ = valueIn(v)
	}
	for k, j := range e.vars {
		point[j] = values[k]
	}
	return slices.DeleteFunc(slices.Clone(block), func(c member) bool {
		switch c.kind {
		case lowerBound:
			return !below(point[c.index], m.Vars[c.index].Lower)
		case upperBound:
			return !above(point[c.index], m.Vars[c.index].Upper)
		case integrality:
			return point[c.index].IsInt()
		default:
			r := &m.Rows[c.index]
			activity := r.Activity(point)
			return !below(activity, r.Lower) && !above(activity, r.Upper)
		}
	})
}

// valueIn returns a value that v may take, if there is one.
func valueIn(v model.Var) (value rational.Rat, ok bool) {
	if v.Integer {
		v.Lower.Value, v.Upper.Value = v.Lower.Value.Ceil(), v.Upper.Value.Floor()
	}
	if v.Lower.Finite {
		value = v.Lower.Value
	} else if v.Upper.Finite {
		value = v.Upper.Value
	}
	return value, !above(value, v.Upper)
}
