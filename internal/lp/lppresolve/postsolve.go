package lppresolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
)

// solution is a basis with its reduced costs; that of a row's activity is the
// row's dual. Primal values are never needed. A nonbasic variable whose bounds
// coincide is kept at the one its reduced cost leans on, so that its state stays
// right when they part again.
type solution struct {
	states  simplex.Basis
	reduced []float64
}

// step is a reduction. Its undo takes an optimal solution after it to one before it.
type step interface{ undo(s *solution) }

// Restore returns the basis of the whole that corresponds to a basis of the
// reduced LP with the given reduced costs, activities included.
func (r *Reduction) Restore(basis simplex.Basis, reduced []float64) simplex.Basis {
	s := &solution{make(simplex.Basis, r.n+r.m), make([]float64, r.n+r.m)}
	for k, v := range r.kept {
		if s.states[v] = basis[k]; basis[k] == simplex.Basic {
			continue
		}
		s.reduced[v] = reduced[k]
		if i := k - len(r.Cost); i >= 0 && r.Rows[i].Lower == r.Rows[i].Upper || i < 0 && r.Lower[k] == r.Upper[k] {
			s.lean(v, reduced[k])
		}
	}
	for k := len(r.steps) - 1; k >= 0; k-- {
		r.steps[k].undo(s)
	}
	return s.states
}

// lean makes v nonbasic on the side that its reduced cost asks for.
func (s *solution) lean(v int32, reduced float64) {
	if s.states[v], s.reduced[v] = simplex.AtLower, reduced; reduced < 0 {
		s.states[v] = simplex.AtUpper
	}
}

func (s *solution) makeBasic(v int32) { s.states[v], s.reduced[v] = simplex.Basic, 0 }

// follow gives v the state of another variable, mirrored if they move opposite ways.
func (s *solution) follow(v, other int32, slope float64) {
	s.states[v] = s.states[other]
	if slope < 0 && s.states[v] == simplex.AtLower {
		s.states[v] = simplex.AtUpper
	} else if slope < 0 && s.states[v] == simplex.AtUpper {
		s.states[v] = simplex.AtLower
	}
}

func (s *solution) price(cost float64, column []entry) float64 {
	for _, e := range column {
		cost -= e.value * s.reduced[e.index]
	}
	return cost
}

type redundantRow struct{ row int32 }

func (r redundantRow) undo(s *solution) { s.makeBasic(r.row) }

type fixedColumn struct {
	col      int32
	state    simplex.State
	wasFixed bool
	cost     float64
	column   []entry
}

func (f fixedColumn) undo(s *solution) {
	if s.lean(f.col, s.price(f.cost, f.column)); !f.wasFixed {
		s.states[f.col] = f.state
	}
}

// tightening says which bounds of a column came from elsewhere.
type tightening struct {
	col          int32
	lower, upper bool
}

func (t tightening) holds(s *solution) bool {
	return t.lower && s.states[t.col] == simplex.AtLower || t.upper && s.states[t.col] == simplex.AtUpper
}

type singletonRow struct {
	row   int32
	value float64
	tightening
}

func (r singletonRow) undo(s *solution) {
	if s.makeBasic(r.row); r.holds(s) {
		s.follow(r.row, r.col, r.value)
		s.reduced[r.row] = s.reduced[r.col] / r.value
		s.makeBasic(r.col)
	}
}

// passedBounds is the first half of a doubleton equation's removal. If the column
// that stayed rests on a bound of the one that went, they change places.
type passedBounds struct {
	row   int32
	gone  entry
	value float64
	tightening
}

func (p passedBounds) undo(s *solution) {
	if p.holds(s) {
		change := s.reduced[p.col] / p.value
		s.lean(p.row, s.reduced[p.row]+change)
		s.follow(p.gone.index, p.col, -p.value*p.gone.value)
		s.reduced[p.gone.index] = -change * p.gone.value
		s.makeBasic(p.col)
	}
}

type substitution struct {
	row, col    int32
	pivot, cost float64
	column      []entry
}

func (u substitution) undo(s *solution) {
	s.lean(u.row, s.price(u.cost, u.column)/u.pivot)
	s.makeBasic(u.col)
}

// tightRow is an inequality that was found to hold with equality.
type tightRow struct {
	row      int32
	state    simplex.State
	wasFixed bool
}

func (t tightRow) undo(s *solution) {
	if !t.wasFixed && s.states[t.row] != simplex.Basic {
		s.states[t.row] = t.state
	}
}

// slackColumn is a column whose place the activity of its equation took.
type slackColumn struct {
	row, col int32
	value    float64
}

func (c slackColumn) undo(s *solution) {
	s.follow(c.col, c.row, -c.value)
	s.reduced[c.col] = -c.value * s.reduced[c.row]
	s.lean(c.row, s.reduced[c.row])
}

// forcingRow held each of its columns at a bound. Its dual becomes just large
// enough to justify all of them, and the column that needs most becomes basic.
type forcingRow struct {
	row     int32
	sign    float64
	entries []entry
}

func (f forcingRow) undo(s *solution) {
	dual, neediest := 0.0, int32(none)
	for _, e := range f.entries {
		if need := s.reduced[e.index] / e.value; need*f.sign > math.Abs(dual) {
			dual, neediest = need, e.index
		}
	}
	if s.makeBasic(f.row); neediest == none {
		return
	}
	s.lean(f.row, dual)
	for _, e := range f.entries {
		s.reduced[e.index] -= dual * e.value
	}
	s.makeBasic(neediest)
}
