package domain

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// slot names one bound of one column. The program's own bound stands at that
// place on the trail.
type slot int32

func slotOf(j int32, end program.End) slot { return slot(2*j) + slot(end) }

func (s slot) column() int32    { return int32(s >> 1) }
func (s slot) end() program.End { return program.End(s & 1) }
func (s slot) opposite() slot   { return s ^ 1 }

func (d *Domain) bound(s slot) float64 { return d.Box[s>>1][s&1] }

// term is a·x, with the bound of x at which that is greatest.
type term struct {
	a   float64
	top slot
}

// Constraint is an immutable inequality that holds for every point that matters.
// It is Σ a·x ≥ side, or else a clause: the columns of its supports are integers,
// and not all of these bounds cross the whole of their column's own range.
type Constraint struct {
	terms    []term
	side     float64
	supports []slot
	// counting means that every term is needed to explain a conclusion.
	counting bool
	// part is the same inequality in integers. Without a proof, a learned one has none.
	part program.Part
	// id is the place of a learned constraint among those of its domain.
	id int32
}

// Len returns the number of terms.
func (c *Constraint) Len() int { return len(c.terms) + len(c.supports) }

// IsClause reports whether c is a clause.
func (c *Constraint) IsClause() bool { return c.terms == nil }

func sidePart(row *program.Row, end program.End) program.Part {
	return program.Part{Row: row, Weight: wide.Of(1).Signed(end == upper)}
}

// smallInteger bounds the own bounds that clauses refer to, so that floats add
// them without rounding.
const smallInteger = 1 << 30

// isSpendable reports whether a clause can speak of s: the opposite own bound is a small integer.
func (d *Domain) isSpendable(s slot) bool {
	return d.integer[s>>1] && math.Abs(d.owns[s.opposite()]) < smallInteger && d.owns[s] != d.owns[s.opposite()]
}

// storage hands out the terms of many constraints from few allocations.
type storage struct {
	terms    []term
	supports []slot
}

func carve[T term | slot](spare *[]T, n int) []T {
	const block = 1 << 10
	if len(*spare) < n || *spare == nil {
		*spare = make([]T, max(n, block))
	}
	carved := (*spare)[:n:n]
	*spare = (*spare)[n:]
	return carved
}

// constraintOf returns one side of a row.
func (d *Domain) constraintOf(row *program.Row, end program.End, spare *storage) Constraint {
	sign := end.Sign()
	c := Constraint{side: sign * row.Sides[end].Float, part: sidePart(row, end)}
	unit, binary, need := row.Integral && row.Shift == 0 && !row.Wild, true, c.side
	top := func(k int) slot { return slotOf(row.Index[k], program.EndOf(sign*row.Value[k] > 0)) }
	for k := 0; k < len(row.Index) && unit; k++ {
		s := top(k)
		unit, binary = math.Abs(row.Value[k]) == 1 && d.isSpendable(s), binary && math.Abs(d.owns[s]-d.owns[s.opposite()]) == 1
		need -= sign * row.Value[k] * d.owns[s.opposite()]
	}
	if unit && need == 1 && isWhole(c.side) && len(row.Index) < 1<<20 {
		c.supports = carve(&spare.supports, len(row.Index))
		for k := range c.supports {
			c.supports[k] = top(k)
		}
		return c
	}
	c.terms, c.counting = carve(&spare.terms, len(row.Index)), unit && binary
	for k := range c.terms {
		c.terms[k] = term{sign * row.Value[k], top(k)}
	}
	return c
}
