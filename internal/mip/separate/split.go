package separate

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The exact derivation. Measure every column and every row's slack from one of
// its bounds, as t ≥ 0. With integer weights the combination reads Σ A·t = B, and
// the proposal divides it by D. Write B = D·β + r with 0 < r < D. For an integer
// t write A = D·π + R with r - D < R ≤ r, which is the paper's choice between the
// Gomory cut and its complement; for a continuous t, π = 0 and R = A. Then
//
//	Σ G·t ≥ -(D-r)·β,  G = -(D-r)·π - min(R, 0),
//
// holds on both sides of the split π·t ≤ β or π·t ≥ β+1. It is the strengthened
// cut less a multiple of the combination, a form that needs no division.

// splitCut is a cut over the columns, with what its proof needs.
type splitCut struct {
	index []int32
	coef  []wide.Int
	side  rational.Rat

	direction            program.Row // π over the columns
	floor                rational.Rat
	down, up             []program.Part // the rows that each side of the split adds
	downWeight, upWeight wide.Int
}

// division holds D, r and D-r.
type division struct{ divisor, rest, complement wide.Int }

func (v *division) term(a wide.Int, integer bool) (pi, remainder, g wide.Int) {
	remainder = a
	if integer {
		if pi, remainder = a.DivMod(v.divisor); remainder.Cmp(v.rest) > 0 {
			pi, remainder = pi.Add(wide.Of(1)), remainder.Sub(v.divisor)
		}
		g = v.complement.Mul(pi).Neg()
	}
	if remainder.Sign() < 0 {
		g = g.Sub(remainder)
	}
	return pi, remainder, g
}

func (s *Separator) exactBound(j int32, end program.End) model.Bound {
	if s.usesOwnBound(j, end) {
		return s.program.Columns[j].Bounds[end].Bound
	}
	return s.box.Exact(j, end)
}

// derive returns the cut of a proposal as a row, or nil if it gives none that
// cuts off the point.
func (s *Separator) derive(proposal []summand) *program.Row {
	weights, divisor := integerWeights(proposal)
	if weights == nil {
		return nil
	}
	var side wide.Sum
	for i, p := range proposal {
		s.base.AddScaled(weights[i], p.row.Index, p.row.Coef)
		side.Add(weights[i], p.row.Sides[p.end].Value)
		s.Work += 25 * int64(len(p.row.Index))
	}
	index, coef := s.base.Drain(s.scratch.Index[:0], s.scratch.Coef[:0])
	s.scratch.Index, s.scratch.Coef = index, coef
	s.Work += 150 * int64(len(index)+len(proposal))
	anchors := make([]program.End, len(index))
	for k, j := range index {
		anchors[k] = s.anchorFor(j, coef[k], divisor)
		bound := s.exactBound(j, anchors[k])
		if !bound.Finite {
			if _, rest := coef[k].DivMod(divisor); !rest.IsZero() || !s.program.Columns[j].Integer {
				return nil
			}
		}
		side.Add(coef[k].Neg(), bound.Value)
	}
	b := side.Value()
	if !b.IsInt() {
		scale := wide.Denominator(b)
		const longestScale = 20
		if scale.BitLen() > longestScale || divisor.BitLen() > 2*longestScale {
			scale = wide.Of(1).Lsh(max(0, 2*longestScale-divisor.BitLen()))
		}
		scaleAll(coef, scale)
		scaleAll(weights, scale)
		// Rounding B up is safe: only Σ A·t ≤ B is used.
		divisor, b = divisor.Mul(scale), b.Mul(scale.Rat()).Ceil()
	}
	beta, rest := wide.FromRat(b).DivMod(divisor)
	if f0 := rest.Float(0) / divisor.Float(0); !(f0 > finestFraction/2 && f0 < 1-finestFraction/2) {
		return nil
	}
	v := &division{divisor, rest, divisor.Sub(rest)}
	return s.finish(s.round(v, beta, proposal, weights, &s.scratch, anchors))
}

func scaleAll(values []wide.Int, scale wide.Int) {
	for k := range values {
		values[k] = values[k].Mul(scale)
	}
}

// anchorFor is the proposed anchor, unless the column's remainder is mere
// rounding error and the other bound makes it vanish from the cut.
func (s *Separator) anchorFor(j int32, a, divisor wide.Int) program.End {
	if s.program.Columns[j].Integer {
		return s.anchor[j]
	}
	vanishing := program.EndOf(a.Sign() < 0)
	const negligible = 1e-8
	if math.Abs(a.Float(0)*(s.x[j]-s.bounds[j][vanishing])) < negligible*divisor.Float(0) && a.BitLen()+27 < divisor.BitLen() {
		return vanishing
	}
	return s.anchor[j]
}

// round applies the formula and rewrites the cut and the split over the columns.
func (s *Separator) round(v *division, beta wide.Int, proposal []summand, weights []wide.Int, base *program.Row, anchors []program.End) *splitCut {
	cut := &splitCut{downWeight: v.complement, upWeight: v.rest}
	var side, floor wide.Sum
	side.Add(v.complement.Mul(beta).Neg(), rational.Int(1))
	floor.Add(beta, rational.Int(1))
	proving := s.box.Proving
	for k, j := range base.Index {
		flip := anchors[k] == upper
		pi, _, g := v.term(base.Coef[k].Signed(flip), s.program.Columns[j].Integer)
		bound := s.exactBound(j, anchors[k]).Value
		s.base.Add(j, g.Signed(flip))
		side.Add(g.Signed(flip), bound)
		if proving {
			s.direction.Add(j, pi.Signed(flip))
			floor.Add(pi.Signed(flip), bound)
		}
	}
	for i, p := range proposal {
		if p.row.IsEquality() {
			cut.up = append(cut.up, program.Part{Row: p.row, Weight: weights[i].Neg()})
			continue
		}
		flip, bound := p.end == upper, p.row.Sides[p.end].Value
		pi, remainder, g := v.term(weights[i].Signed(!flip), hasIntegerSlack(p.row, p.end))
		s.base.AddScaled(g.Signed(flip), p.row.Index, p.row.Coef)
		side.Add(g.Signed(flip), bound)
		if !proving {
			continue
		}
		s.direction.AddScaled(pi.Signed(flip), p.row.Index, p.row.Coef)
		floor.Add(pi.Signed(flip), bound)
		if part := (program.Part{Row: p.row, Weight: remainder.Abs().Signed(flip)}); remainder.Sign() < 0 {
			cut.down = append(cut.down, part)
		} else {
			cut.up = append(cut.up, part)
		}
	}
	cut.index, cut.coef = s.base.Drain(nil, nil)
	cut.direction.Index, cut.direction.Coef = s.direction.Drain(nil, nil)
	cut.side, cut.floor = side.Value(), floor.Value()
	return cut
}

// prove writes the cut, with the split as its reason. It may have been weakened
// by the bounds of view since round made it.
func (c *splitCut) prove(s *proof.Scribe, p *program.Program, view domain.View) proof.Line {
	split := s.Split(p.Claim(c.direction.Index, c.direction.Coef, c.floor, lower))
	assumed := domain.Assumed(c.direction.Index, c.direction.Coef, c.floor, split)
	claim := p.Claim(c.index, c.coef, c.side, lower)
	down := view.Derive(s, claim, append([]program.Part{{Row: assumed, Weight: c.downWeight.Neg()}}, c.down...))
	up := view.Derive(s, claim, append([]program.Part{{Row: assumed, Weight: c.upWeight}}, c.up...))
	return s.Join(claim, split, down, up)
}
