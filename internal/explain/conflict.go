package explain

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/model"
)

// Conflict is a part of a model that has no point.
type Conflict struct {
	// Model holds the rows and bounds of the conflict and nothing else, under their
	// own names. A variable is an integer only if the conflict needs that.
	Model *model.Model
	// Irreducible means that without any one row or bound, the others have a point
	// that is an integer wherever the whole model asks for one. Without a row, they
	// have one even within all the bounds of the whole model.
	Irreducible bool
}

// Rows returns the names of the conflict's rows.
func (c *Conflict) Rows() []string {
	names := make([]string, len(c.Model.Rows))
	for i := range names {
		names[i] = c.Model.RowName(i)
	}
	return names
}

// Bounds returns the conflict's bounds, such as "x >= 0".
func (c *Conflict) Bounds() []string {
	bounds := []string{}
	for _, v := range c.Model.Vars {
		if v.Lower.Finite {
			bounds = append(bounds, v.Name+" >= "+spell.Number(v.Lower.Value))
		}
		if v.Upper.Finite {
			bounds = append(bounds, v.Name+" <= "+spell.Number(v.Upper.Value))
		}
	}
	return bounds
}

// Integers returns the names of the variables whose integrality takes part.
func (c *Conflict) Integers() (names []string) {
	for _, v := range c.Model.Vars {
		if v.Integer {
			names = append(names, v.Name)
		}
	}
	return names
}

// LinearConflict returns a conflict of m's linear relaxation. It returns nil if that
// is feasible, or if ctx ends before that is known.
func LinearConflict(ctx context.Context, m *model.Model) *Conflict {
	return newSearcher(ctx, Options{}, 0).conflict(m.Relaxed())
}

// A deletion filter (Chinneck and Dravnieks, 1991; for integers, Guieu and Chinneck,
// 1999) takes a member out of an infeasible system, and leaves it out if the rest
// is still infeasible. Four things save most of its trials:
//
//   - A Farkas proof discards every member to which it gives no multiplier.
//   - Its rank mostly shows that the bounds which remain are all needed.
//   - Without one, members are tried in blocks, which halve from pass to pass.
//   - A point that violates just one member shows that member to be needed.

// conflict takes a linear program, or a model that is known to be infeasible.
func (s *searcher) conflict(m *model.Model) *Conflict {
	if c := emptyDomain(m); c != nil {
		return c
	}
	f := &filter{searcher: s, system: newSystem(m), needed: map[member]bool{}}
	if _, found := f.tryRelaxation(f.system.extract()); found != noPoint && !m.HasIntegers() {
		return nil
	}
	// Rows go first, because a reader minds them most, and while all bounds stand
	// the searches end.
	irreducible := f.reduce("finding the conflict's rows", row)
	irreducible = f.reduce("finding the conflict's bounds", lowerBound, upperBound) && irreducible
	f.reduce("finding the conflict's integers", integrality)
	return &Conflict{Model: f.system.extract().Model, Irreducible: irreducible}
}

// emptyDomain finds a conflict within one variable or between the sides of one row.
func emptyDomain(m *model.Model) *Conflict {
	for j, v := range m.Vars {
		if _, ok := valueIn(v); !ok {
			alone := model.Var{Name: m.VarName(j), Lower: v.Lower, Upper: v.Upper, Integer: !above(v.Lower.Value, v.Upper)}
			return &Conflict{Model: &model.Model{Name: m.Name, Vars: []model.Var{alone}}, Irreducible: true}
		}
	}
	if i := slices.IndexFunc(m.Rows, crossed); i >= 0 {
		s := &system{model: m, out: make([]kind, max(len(m.Rows), len(m.Vars)))}
		for k := range s.out {
			s.out[k] = row | lowerBound | upperBound | integrality
		}
		s.set(member{row, i}, true)
		return &Conflict{Model: s.extract().Model, Irreducible: true}
	}
	return nil
}

func crossed(r model.Row) bool { return r.Lower.Finite && above(r.Lower.Value, r.Upper) }

// filter shrinks a system, which is infeasible throughout.
type filter struct {
	*searcher
	system *system
	needed map[member]bool
	// proven holds the members that a Farkas proof of the system uses, or is nil if
	// the system's relaxation is feasible.
	proven map[member]bool
}

// reduce leaves only needed members of the given kinds, and reports whether it could
// settle them all.
func (f *filter) reduce(task string, kinds ...kind) bool {
	open := func() []member {
		return slices.DeleteFunc(f.system.members(kinds...), func(c member) bool { return f.needed[c] })
	}
	pass := func(size int, nodes int64) {
		left := open()
		for len(left) > 0 && !f.stopped() {
			f.report(task, len(left))
			block := left[:min(size, len(left))]
			if left = left[len(block):]; f.tryWithout(block, nodes) {
				f.useProof(kinds)
				left = slices.DeleteFunc(left, func(c member) bool { return !f.system.has(c) || f.needed[c] })
			}
		}
	}
	f.useProof(kinds)
	for size := len(open()); f.proven == nil && size > 1; size = min(size, len(open())) / 2 {
		pass(size, f.brief)
	}
	pass(1, f.brief)
	if f.patient > f.brief && kinds[0] != integrality { // to keep one integer too many does no harm
		pass(1, f.patient)
	}
	return len(open()) == 0
}

// useProof settles what members of the given kinds it can without a trial.
func (f *filter) useProof(kinds []kind) {
	if f.proven == nil {
		return
	}
	for _, c := range f.system.members(kinds...) {
		f.system.set(c, f.proven[c])
	}
	if kinds[0] == lowerBound && f.needsAllBounds() {
		for _, c := range f.system.members(kinds...) {
			f.needed[c] = true
		}
	}
}

// tryWithout leaves block out for good if the rest is infeasible.
func (f *filter) tryWithout(block []member, nodes int64) bool {
	for _, c := range block {
		f.system.set(c, false)
	}
	rest := f.system.extract()
	point, found := f.tryRelaxation(rest)
	if found == somePoint && rest.HasIntegers() && rest.Check(point) != nil {
		if point, found = f.findPoint(rest.Model, nodes); found == noPoint {
			f.proven = nil
		}
	}
	if found == noPoint {
		return true
	}
	for _, c := range block {
		f.system.set(c, true)
	}
	if found == somePoint {
		if violated := f.system.violated(block, rest, point); len(violated) == 1 {
			f.needed[violated[0]] = true
		}
	}
	return false
}
