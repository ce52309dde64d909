package domain

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// The multipliers that refute one box sum to an inequality that holds in all
// (Witzig, Berthold and Heinz, 2017): Σ -d·x ≥ Σ y·side - cutoff, over the reduced
// costs d. Its continuous and its negligible terms are charged to the ground's
// bounds, and the others are rounded to a grid the way that those bounds allow.

// The largest coefficient keeps lessonBits, or writtenBits if a certificate pays for each digit.
const (
	lessonBits  = 16
	writtenBits = 10
)

// Generalise returns the inequality behind a conflict of the last Bound, and makes
// it the subject of Analyse. It needs a scribe if the program has proofs.
func (d *Domain) Generalise(s *proof.Scribe, c *Conflict) (Lesson, bool) {
	u := &d.last
	if c.dual != u || math.IsInf(d.proven, 0) || u.priced && d.cutoff == nil {
		return Lesson{}, false
	}
	largest := 0.0
	for j, r := range d.reduced {
		if d.integer[j] {
			largest = max(largest, math.Abs(r.centre))
		}
	}
	bits := lessonBits
	if s != nil {
		bits = writtenBits
	}
	_, exponent := math.Frexp(largest)
	if exponent -= bits; largest < 0x1p-100 || largest > 0x1p100 {
		return Lesson{}, false
	}
	side, size, terms := d.sides, math.Abs(d.sides), d.rounded[:0]
	if u.priced {
		limit := u.scale * d.cutoff.Sides[upper].Float
		side, size = side-limit, size+math.Abs(limit)
	}
	grid := math.Ldexp(1, exponent)
	for j, r := range d.reduced {
		if r.centre != 0 || r.radius != 0 {
			a, charge := d.roundTerm(int32(j), r, grid)
			if side, size = side+charge, size+math.Abs(charge); a != 0 {
				terms = append(terms, term{a, slotOf(int32(j), program.EndOf(a > 0))})
			}
		}
	}
	d.Work, d.rounded = d.Work+4*int64(len(d.reduced)), terms
	side = math.Floor((side-size*float64(len(d.reduced)+8)*program.Roundoff)/grid) * grid
	if !(math.Abs(side) < program.Huge) {
		return Lesson{}, false
	}
	// The copy is never nil, which would make it a clause.
	c.source = &Constraint{terms: append(make([]term, 0, len(terms)), terms...), side: side, id: -1}
	if s != nil {
		c.source.part = d.proofRow(s, c.source, exponent)
	}
	return Lesson{Constraint: c.source}, true
}

// roundTerm returns a multiple a of grid to stand for -r, and a lower bound on
// (a + r)·x within the ground, which may be -Inf.
func (d *Domain) roundTerm(j int32, r interval, grid float64) (a, charge float64) {
	var ground [2]float64
	for _, end := range [...]program.End{lower, upper} {
		if ground[end] = d.owns[slotOf(j, end)]; !d.keepsOwn(j, end) {
			ground[end] = d.trail[d.before(slotOf(j, end), d.ground)].Value
		}
	}
	reach := max(math.Abs(ground[lower]), math.Abs(ground[upper]))
	// The margin covers the rounding of these few operations.
	radius := r.radius*(1+8*program.Roundoff) + 4*program.Roundoff*math.Abs(r.centre)
	if !d.integer[j] || ground[lower] == ground[upper] || math.Abs(r.centre) < grid && reach < 1<<10 {
		if math.Abs(r.centre) <= radius {
			return 0, -3 * radius * reach
		}
		bound := ground[program.EndOf(r.centre < 0)]
		if math.IsInf(bound, 0) {
			return 0, math.Inf(-1)
		}
		return 0, r.centre*bound - radius*math.Abs(bound)
	}
	end := program.EndOf(math.Abs(ground[upper]) < math.Abs(ground[lower]))
	sign := end.Sign()
	a = sign * math.Ceil((radius-sign*r.centre)/grid) * grid
	return a, -2 * (grid + 2*radius) * math.Abs(ground[end])
}

// proofRow returns c, whose numbers are multiples of 2^exponent, in integers.
func (d *Domain) proofRow(s *proof.Scribe, c *Constraint, exponent int) program.Part {
	p, dual, cutoff := d.Program, d.last.Clone(), d.cutoff
	row := &program.Row{Index: make([]int32, len(c.terms)), Coef: make([]wide.Int, len(c.terms)), Wild: true}
	for k, t := range c.terms {
		mantissa, shift := wide.Split(t.a)
		row.Index[k], row.Coef[k] = t.top.column(), mantissa.Lsh(shift-exponent)
	}
	for j, r := range d.reduced {
		for _, end := range [...]program.End{lower, upper} {
			if (r.centre != 0 || r.radius != 0) && !d.keepsOwn(int32(j), end) {
				d.recordGround(s, slotOf(int32(j), end))
			}
		}
	}
	side, _ := rational.FromFloat(math.Ldexp(c.side, -exponent))
	ground := d.groundPremises()
	row.SetSide(lower, side, proof.Lazy(func(s *proof.Scribe) proof.Line {
		parts, shift := dual.against(cutoff), exponent-dual.unit(cutoff)
		for k := range parts {
			parts[k].Weight = parts[k].Weight.Lsh(max(0, -shift))
		}
		scale := wide.Of(1).Lsh(max(0, shift))
		scaled := make([]wide.Int, len(row.Coef))
		for k, a := range row.Coef {
			scaled[k] = a.Mul(scale)
		}
		return ground.derive(s, row.Index, scaled, parts).divided(s, scale, p.Claim(row.Index, row.Coef, side, lower), false).line
	}))
	return sidePart(row, lower)
}
