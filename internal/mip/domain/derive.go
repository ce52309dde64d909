package domain

import (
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
}

// Now returns the view of the current box.
func (d *Domain) Now() View { return View{domain: d, length: int32(len(d.trail))} }

// forDuals returns the box that Bound uses.
func (v View) forDuals() View { return View{v.domain, v.length, true} }

func (v View) find(j int32, end program.End) int32 {
	if v.own && v.domain.keepsOwn(j, end) {
		return 2*j + int32(end)
	}
	at := v.domain.current[j][end]
	for at >= v.length {
		at = v.domain.trail[at].previous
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
	return s.Derive(claim, v.cite(s, claim.Index, claim.Coef, parts, nil))
}

// cite gathers the lines of a derivation, and adds its side to sum if that is set.
func (v View) cite(s *proof.Scribe, index []int32, coef []wide.Int, parts []program.Part, sum *wide.Sum) *proof.Frame {
	s.Sum.Reserve(len(v.domain.Box))
	for k, j := range index {
		s.Sum.Add(j, coef[k])
	}
	for _, p := range parts {
		s.Sum.AddScaled(p.Weight.Neg(), p.Row.Index, p.Row.Coef)
	}
	return v.citeResidual(s, parts, sum)
}

// citeResidual is cite once s.Sum holds the claim less the parts.
func (v View) citeResidual(s *proof.Scribe, parts []program.Part, sum *wide.Sum) *proof.Frame {
	f := s.Begin()
	f.Index, f.Coef = s.Sum.Drain(f.Index, f.Coef)
	for _, p := range parts {
		if side := p.Side(); !p.Weight.IsZero() {
			f.Cite(side.Step.Line(s), p.Weight.Abs())
			if sum != nil {
				sum.Add(p.Weight, side.Value)
			}
		}
	}
	for k, j := range f.Index {
		negative := f.Coef[k].Sign() < 0
		at := v.find(j, program.EndOf(negative))
		f.Cite(v.domain.lineAt(s, at), f.Coef[k].Signed(negative))
		if c := &v.domain.trail[at].Change; sum != nil && (c.Value != 0 || !v.domain.integer[j]) {
			sum.Add(f.Coef[k], c.exact().Value)
		}
	}
	return f
}

// Refute writes the absurdity that c proves in the current box.
func (d *Domain) Refute(s *proof.Scribe, c *Conflict) proof.Line {
	now := d.Now()
	switch {
	case c.dual != nil:
		return now.forDuals().Derive(s, proof.Absurd(), c.dual.against(d.cutoff))
	case c.parts != nil:
		return now.Derive(s, proof.Absurd(), c.parts)
	}
	below, above := now.BoundLine(s, c.column, lower), now.BoundLine(s, c.column, upper)
	f := s.Begin()
	f.Cite(below, wide.Of(1))
	f.Cite(above, wide.Of(1))
	return s.Derive(proof.Absurd(), f)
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
	var side wide.Sum
	f := d.Now().forDuals().cite(s, p.Cost.Index, scaled, parts, &side)
	line := s.Derive(p.Claim(p.Cost.Index, scaled, side.Value(), lower), f)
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
