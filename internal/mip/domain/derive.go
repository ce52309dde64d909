package domain

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/rational"
)

// View is the box as it was at one moment. It stays valid for as long as the
// domain does not backtrack past that moment.
type View struct {
	domain *Domain
	length int32
	// own means that continuous columns keep the program's finite bounds.
	own bool
	// spared lists the implications whose unwritten bounds the view does without.
	spared []*implication
}

// Now returns the view of the current box.
func (d *Domain) Now() View { return View{domain: d, length: int32(len(d.trail))} }

// forDuals returns the box that Bound uses.
func (v View) forDuals() View { return View{domain: v.domain, length: v.length, own: true} }

func (v View) find(j int32, end program.End) int32 {
	if v.own && v.domain.keepsOwn(j, end) {
		return 2*j + int32(end)
	}
	at := v.domain.current[j][end]
	for at >= v.length {
		at = v.domain.trail[at].previous
	}
	if c := &v.domain.trail[at]; v.spared != nil && c.awaitsProof() && slices.Contains(v.spared, c.why.implied) {
		return v.domain.lastWritten(at)
	}
	return at
}

// BoundLine returns the line that proves a finite bound of column j.
func (v View) BoundLine(s *proof.Scribe, j int32, end program.End) proof.Line {
	return v.domain.lineAt(s, v.find(j, end))
}

// BoundStep returns the step behind BoundLine, or nil if no proof is wanted.
func (v View) BoundStep(j int32, end program.End) *proof.Step {
	if !v.domain.Proving {
		return nil
	}
	if w := v.domain.trail[v.find(j, end)].why; w.implied == nil {
		return w.step
	}
	return proof.Lazy(func(s *proof.Scribe) proof.Line { return v.BoundLine(s, j, end) })
}

func (d *Domain) lineAt(s *proof.Scribe, at int32) proof.Line {
	c := &d.trail[at].Change
	if line, written := c.why.step.Get(); written {
		return line
	}
	if c.why.implied == nil {
		return c.why.step.Line(s)
	}
	line := c.why.implied.derive(s, View{domain: d, length: at}, c)
	c.why.step.Set(line)
	return line
}

// Derive writes claim as the sum of parts and of the bounds that make up the
// difference in the coefficients. The caller knows that the side follows.
func (v View) Derive(s *proof.Scribe, claim proof.Claim, parts []program.Part) proof.Line {
	subtract(s, v.domain.Program, claim.Index, claim.Coef, parts)
	return s.Derive(claim, v.cite(s, parts).Frame)
}

func (v View) derive(s *proof.Scribe, index []int32, coef []wide.Int, parts []program.Part) fact {
	subtract(s, v.domain.Program, index, coef, parts)
	return v.cite(s, parts).conclude(s, v.domain.Program, index, coef)
}

// cite gathers the parts and the bounds that make up s.Sum.
func (v View) cite(s *proof.Scribe, parts []program.Part) *tally {
	return v.citeOwing(s, parts, v.debts(s))
}

// citeOwing settles the account, and closes it.
func (v View) citeOwing(s *proof.Scribe, parts []program.Part, a *account) *tally {
	defer a.close()
	for k := range a.debts {
		if x := &a.debts[k]; x.fixesMany() {
			x.shares = v.shares(s, a, x.implication)
		}
	}
	t := drain(s)
	t.addParts(s, parts...)
	for _, x := range a.debts {
		if x.shares != nil {
			a.groups = x.cover(s, View{domain: v.domain, length: x.at}, x.shares, a.groups)
		}
	}
	if len(a.groups) > 0 {
		t.addParts(s, a.groups...)
		subtract(s, v.domain.Program, t.Index, t.Coef, a.groups)
		t.Index, t.Coef = s.Sum.Drain(t.Index[:0], t.Coef[:0])
	}
	t.addBounds(s, v.domain.Program, v.bound)
	return t
}

func (v View) bound(s *proof.Scribe, bound slot) fact {
	return v.domain.factAt(s, v.find(bound.column(), bound.end()))
}

func (d *Domain) factAt(s *proof.Scribe, at int32) fact {
	known := fact{line: d.lineAt(s, at)}
	if c := &d.trail[at].Change; c.Value != 0 || !d.integer[c.Column] {
		known.side = program.Oriented(c.Exact().Value, c.End)
	}
	return known
}

// shares returns what s.Sum has of the columns of im. It returns nil unless all are fixed,
// since only then does a weight that moves from one bound to the other lose nothing.
func (v View) shares(s *proof.Scribe, a *account, im *implication) []share {
	shares, trail := a.newShares(len(im.columns)), v.domain.trail
	for k, j := range im.columns {
		bounds, coef := [2]*entry{&trail[v.find(j, lower)], &trail[v.find(j, upper)]}, s.Sum.At(j)
		switch c := bounds[program.EndOf(coef.Sign() < 0)]; {
		case bounds[lower].Value != bounds[upper].Value:
			return nil
		case coef.IsZero():
			shares[k].absent = true
		case c.awaitsProof() && c.why.implied == im:
			shares[k].weight = coef.Abs()
		}
	}
	return shares
}

// Refute writes the absurdity that c proves in the current box.
func (d *Domain) Refute(s *proof.Scribe, c *Conflict) proof.Line {
	now := d.Now()
	switch {
	case c.dual != nil:
		return now.forDuals().refute(s, c.dual.against(d.cutoff))
	case c.parts != nil:
		return now.refute(s, c.parts)
	}
	below, above := now.BoundLine(s, c.column, lower), now.BoundLine(s, c.column, upper)
	f := s.Begin()
	f.Cite(below, wide.Of(1))
	f.Cite(above, wide.Of(1))
	return s.Derive(proof.Absurd(), f)
}

func (v View) refute(s *proof.Scribe, parts []program.Part) proof.Line {
	subtract(s, v.domain.Program, nil, nil, parts)
	return s.Derive(proof.Absurd(), v.citeSparingly(s, parts, wide.Int{}).Frame)
}

// WriteBound derives the model's row for "Cost·x is at least cost", which u
// proves in the current box, after rounding if the cost row is integral.
func (d *Domain) WriteBound(s *proof.Scribe, u *Dual, cost rational.Rat) proof.Line {
	p := d.Program
	parts, weight := u.parts(p.Cost)
	scaled := make([]wide.Int, len(p.Cost.Coef))
	for k, c := range p.Cost.Coef {
		scaled[k] = c.Mul(weight)
	}
	line := d.Now().forDuals().derive(s, p.Cost.Index, scaled, parts).line
	from := line.Times(weight.Rat().Inv())
	if p.Cost.Integral {
		line = s.Scale(p.Claim(p.Cost.Index, p.Cost.Coef, cost, lower), line, from.Weight, true)
		from = line.Times(rational.Int(1))
	}
	return p.WriteLossBound(s, p.Loss(cost), []vipr.Multiplier{from})
}

// Assumed returns a row without floats whose sides are the assumptions of a
// split at Σ coef·x ≤ floor.
func Assumed(index []int32, coef []wide.Int, floor rational.Rat, split proof.Split) *program.Row {
	row := &program.Row{Index: index, Coef: coef, Wild: true}
	row.SetSide(upper, floor, proof.Written(split.Down))
	row.SetSide(lower, floor.Add(rational.Int(1)), proof.Written(split.Up))
	return row
}
