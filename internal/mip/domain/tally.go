package domain

import (
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// fact is a written row: Σ a·x ≥ side for some a, which for a bound is ±1.
type fact struct {
	line proof.Line
	side rational.Rat
}

// divided returns claim, which is the fact over a positive divisor, rounded if round is set.
func (known fact) divided(s *proof.Scribe, divisor wide.Int, claim proof.Claim, round bool) fact {
	if divisor == wide.Of(1) && known.side.Cmp(claim.Side) >= 0 {
		return known
	}
	return fact{s.Scale(claim, known.line, divisor.Rat().Inv(), round), claim.Side}
}

// tally is a sum of written rows, with its side.
type tally struct {
	*proof.Frame
	side wide.Sum
}

func (t *tally) add(known fact, weight wide.Int) {
	t.Cite(known.line, weight)
	t.side.Add(weight, known.side)
}

func (t *tally) addParts(s *proof.Scribe, parts ...program.Part) {
	for _, p := range parts {
		if side := p.Side(); !p.Weight.IsZero() {
			t.Cite(side.Step.Line(s), p.Weight.Abs())
			t.side.Add(p.Weight, side.Value)
		}
	}
}

// conclude writes the sum, whose terms the caller knows.
func (t *tally) conclude(s *proof.Scribe, p *program.Program, index []int32, coef []wide.Int) fact {
	side := t.side.Value()
	return fact{s.Derive(p.Claim(index, coef, side, lower), t.Frame), side}
}

// subtract adds Σ coef·x less the parts to s.Sum.
func subtract(s *proof.Scribe, p *program.Program, index []int32, coef []wide.Int, parts []program.Part) {
	s.Sum.Reserve(len(p.Columns))
	s.Sum.AddScaled(wide.Of(1), index, coef)
	for _, part := range parts {
		s.Sum.AddScaled(part.Weight.Neg(), part.Row.Index, part.Row.Coef)
	}
}

// drain starts a tally that holds the terms of s.Sum, and leaves that empty.
func drain(s *proof.Scribe) *tally {
	t := &tally{Frame: s.Begin()}
	t.Index, t.Coef = s.Sum.Drain(t.Index, t.Coef)
	return t
}
