package domain

import (
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// Disjunction is x ≤ floor or x ≥ floor+1 for an integer column. Its assumptions
// are written when first cited, by one goroutine only.
type Disjunction struct {
	program *program.Program
	column  int32
	floor   rational.Rat
	split   *proof.Split
	sides   [2]Change
}

// Disjoin returns the disjunction on column j between floor and floor+1.
func (d *Domain) Disjoin(j int32, floor rational.Rat) *Disjunction {
	if d.Proving && d.disjunctions == nil {
		d.disjunctions = make([]*Disjunction, len(d.Box))
	}
	if d.Proving && d.disjunctions[j] != nil && d.disjunctions[j].floor.Equal(floor) {
		return d.disjunctions[j]
	}
	q := &Disjunction{program: d.Program, column: j, floor: floor}
	var down, up *proof.Step
	if d.Proving {
		d.disjunctions[j] = q
		down = proof.Lazy(func(s *proof.Scribe) proof.Line { return q.Split(s).Down })
		up = proof.Lazy(func(s *proof.Scribe) proof.Line { return q.Split(s).Up })
	}
	q.sides[upper] = NewChange(j, upper, floor, down)
	q.sides[lower] = NewChange(j, lower, floor.Add(rational.Int(1)), up)
	q.sides[lower].decided, q.sides[upper].decided = true, true
	return q
}

// Side returns the assumption that sets the given end of the column.
func (q *Disjunction) Side(end program.End) Change { return q.sides[end] }

// Split returns the two assumptions. After it, goroutines may share q.
func (q *Disjunction) Split(s *proof.Scribe) proof.Split {
	if q.split == nil {
		split := s.Split(q.program.BoundClaim(q.column, q.floor, lower))
		q.split = &split
	}
	return *q.split
}

// Deny returns the other side of q as a proven change, given a conflict in the
// current box, in which the side at end is the last assumption. The caller
// backtracks before applying it.
func (d *Domain) Deny(s *proof.Scribe, q *Disjunction, end program.End, c *Conflict) Change {
	other := q.sides[end.Other()]
	if other.decided = false; !d.Proving {
		return other
	}
	absurd, split := d.Refute(s, c), q.Split(s)
	value := other.Exact().Value
	claim := d.Program.BoundClaim(q.column, value, lower)
	if end == upper {
		return NewChange(q.column, lower, value, proof.Written(s.Join(claim, split, absurd, split.Up)))
	}
	return NewChange(q.column, upper, value, proof.Written(s.JoinUpper(claim, split, split.Down, absurd)))
}
