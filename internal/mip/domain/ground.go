package domain

import (
	"sync/atomic"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
)

// A lesson's proof is written if the lesson is ever cited, when the box is long gone.
// So it keeps its own premises.

// premises holds, by slot, the tightest bound of the ground that a lesson has
// needed. Any goroutine may read it: a tighter bound than it expects serves as well.
type premises struct {
	program *program.Program
	bounds  []atomic.Pointer[premise]
}

type premise struct {
	fact
	at int32 // its place on the trail
}

func (d *Domain) groundPremises() *premises {
	if d.premises == nil {
		d.premises = &premises{d.Program, make([]atomic.Pointer[premise], 2*len(d.Box))}
	}
	return d.premises
}

func (d *Domain) recordGround(s *proof.Scribe, bound slot) {
	at := d.before(bound, d.ground)
	if at == int32(bound) {
		return
	}
	place := &d.groundPremises().bounds[bound]
	if known := place.Load(); known == nil || known.at != at {
		place.Store(&premise{d.factAt(s, at), at})
	}
}

func (d *Domain) recordGrounds(s *proof.Scribe, c *Constraint) {
	for _, t := range c.terms {
		d.recordGround(s, t.top)
	}
	for _, support := range c.supports {
		d.recordGround(s, support)
	}
}

func (p *premises) bound(s *proof.Scribe, bound slot) fact {
	if known := p.bounds[bound].Load(); known != nil {
		return known.fact
	}
	own := &p.program.Columns[bound.column()].Bounds[bound.end()]
	return fact{own.Step.Line(s), program.Oriented(own.Value, bound.end())}
}

func (p *premises) derive(s *proof.Scribe, index []int32, coef []wide.Int, parts []program.Part) fact {
	subtract(s, p.program, index, coef, parts)
	t := drain(s)
	t.addParts(s, parts...)
	t.addBounds(s, p.program, p.bound)
	return t.conclude(s, p.program, index, coef)
}
