package domain

import (
	"slices"
	"sync/atomic"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// A clause says that its columns' distances from their own bounds sum to 1 or more.
// That is one side of a split. On the other all those bounds are spent, and the
// changes that the analysis traced lead to the conflict again. The proof is written
// if the clause is ever cited, when the box is long gone, so it keeps its own premises.

// fact is a written row: Σ a·x ≥ side for some a, which for a bound is ±1.
type fact struct {
	line proof.Line
	side rational.Rat
	at   int32 // for a bound of the ground, its place on the trail
}

// groundFacts holds, by slot, the tightest bound of the ground that a lesson has
// needed. Any goroutine may read it: a tighter bound than it expects serves as well.
type groundFacts []atomic.Pointer[fact]

func (d *Domain) groundFacts() groundFacts {
	if d.facts == nil {
		d.facts = make(groundFacts, 2*len(d.Box))
	}
	return d.facts
}

func (d *Domain) recordGround(s *proof.Scribe, bound slot) {
	at := d.before(bound, d.ground)
	if at == int32(bound) {
		return
	}
	if known := d.groundFacts()[bound].Load(); known == nil || known.at != at {
		d.facts[bound].Store(&fact{d.lineAt(s, at), program.Oriented(d.trail[at].exact().Value, bound.end()), at})
	}
}

// premises are the bounds that a derivation may cite.
type premises struct {
	program *program.Program
	ground  groundFacts
	derived map[slot]fact
}

func (p *premises) bound(s *proof.Scribe, bound slot) fact {
	if known, ok := p.derived[bound]; ok {
		return known
	}
	if known := p.ground[bound].Load(); known != nil {
		return *known
	}
	own := &p.program.Columns[bound.column()].Bounds[bound.end()]
	return fact{line: own.Step.Line(s), side: program.Oriented(own.Value, bound.end())}
}

// derive writes the best side for Σ coef·x that parts and the bounds give.
func (p *premises) derive(s *proof.Scribe, index []int32, coef []wide.Int, parts []program.Part) fact {
	s.Sum.Reserve(len(p.program.Columns))
	for k, j := range index {
		s.Sum.Add(j, coef[k])
	}
	for _, part := range parts {
		s.Sum.AddScaled(part.Weight.Neg(), part.Row.Index, part.Row.Coef)
	}
	f := s.Begin()
	f.Index, f.Coef = s.Sum.Drain(f.Index, f.Coef)
	var sum wide.Sum
	for _, part := range parts {
		f.Cite(part.Side().Step.Line(s), part.Weight.Abs())
		sum.Add(part.Weight, part.Side().Value)
	}
	for k, j := range f.Index {
		known := p.bound(s, slotOf(j, program.EndOf(f.Coef[k].Sign() < 0)))
		f.Cite(known.line, f.Coef[k].Abs())
		sum.Add(f.Coef[k].Abs(), known.side)
	}
	side := sum.Value()
	return fact{line: s.Derive(p.program.Claim(index, coef, side, lower), f), side: side}
}

// inference is a traced change.
type inference struct {
	bound  slot
	value  float64
	reason *program.Row
	end    program.End
}

// conclude derives the bound of an inference.
func (p *premises) conclude(s *proof.Scribe, step inference) {
	j, end := step.bound.column(), step.bound.end()
	value, _ := rational.FromFloat(step.value)
	claim := p.program.BoundClaim(j, value, end)
	if known, ok := p.derived[step.bound]; ok && known.side.Cmp(claim.Side) >= 0 {
		return
	}
	a := step.reason.Coef[slices.Index(step.reason.Index, j)].Signed(step.end == upper)
	found := p.derive(s, claim.Index, []wide.Int{a}, []program.Part{sidePart(step.reason, step.end)})
	if a.Abs() != wide.Of(1) || found.side.Cmp(claim.Side) < 0 {
		found = fact{line: s.Scale(claim, found.line, a.Abs().Rat().Inv(), p.program.Columns[j].Integer), side: claim.Side}
	}
	p.derived[step.bound] = found
}

// spend derives, from the upper side of row, that each of the supports is spent.
// Halving the row keeps that from being quadratic.
func (p *premises) spend(s *proof.Scribe, row *program.Row, supports []slot) {
	if len(supports) == 1 {
		side := &row.Sides[upper]
		p.derived[supports[0]] = fact{line: side.Step.Line(s), side: side.Value.Neg()}
		return
	}
	for _, span := range [...][2]int{{0, len(supports) / 2}, {len(supports) / 2, len(supports)}} {
		half := &program.Row{Index: row.Index[span[0]:span[1]], Coef: row.Coef[span[0]:span[1]], Wild: true}
		negated := p.program.Claim(half.Index, half.Coef, rational.Rat{}, upper).Coef
		found := p.derive(s, half.Index, negated, []program.Part{sidePart(row, upper)})
		half.SetSide(upper, found.side.Neg(), proof.Written(found.line))
		p.spend(s, half, supports[span[0]:span[1]])
	}
}

// clauseRow returns the clause of the analysis at hand, which source has ended, in integers.
func (d *Domain) clauseRow(s *proof.Scribe, supports []slot, source *Constraint) program.Part {
	row := &program.Row{Index: make([]int32, len(supports)), Coef: make([]wide.Int, len(supports)), Wild: true}
	floor := int64(0)
	for k, support := range supports {
		sign := int64(support.opposite().end().Sign())
		row.Index[k], row.Coef[k], floor = support.column(), wide.Of(sign), floor+sign*int64(d.owns[support.opposite()])
	}
	steps, last := make([]inference, len(d.traced)), source
	d.recordGrounds(s, source)
	for k, at := range d.traced {
		e := &d.trail[at]
		steps[k] = inference{slotOf(e.Column, e.End), e.Value, e.reason.part.Row, program.EndOf(e.reason.part.Weight.Sign() < 0)}
		if e.reason != last {
			last = e.reason
			d.recordGrounds(s, last)
		}
	}
	p, ground, violated := d.Program, d.groundFacts(), []program.Part{source.part}
	row.SetSide(lower, rational.Int(floor+1), proof.Lazy(func(s *proof.Scribe) proof.Line {
		known := &premises{program: p, ground: ground, derived: make(map[slot]fact, len(supports)+len(steps))}
		var split proof.Split
		if len(supports) > 0 {
			split = s.Split(p.Claim(row.Index, row.Coef, rational.Int(floor), lower))
			known.spend(s, Assumed(row.Index, row.Coef, rational.Int(floor), split), supports)
		}
		for _, step := range slices.Backward(steps) {
			known.conclude(s, step)
		}
		absurd := known.derive(s, nil, nil, violated)
		if len(supports) == 0 {
			return s.Scale(proof.Absurd(), absurd.line, absurd.side.Inv(), false)
		}
		return s.Join(p.Claim(row.Index, row.Coef, rational.Int(floor+1), lower), split, absurd.line, split.Up)
	}))
	return sidePart(row, lower)
}

func (d *Domain) recordGrounds(s *proof.Scribe, c *Constraint) {
	for _, t := range c.terms {
		d.recordGround(s, t.top)
	}
	for _, support := range c.supports {
		d.recordGround(s, support)
	}
}
