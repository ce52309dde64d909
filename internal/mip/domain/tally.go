package domain

import (
	"slices"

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

// A run of bounds ends at one column in usualRun, chosen by its number, so that a bound
// more or less changes only one run. It is worth a lemma from shortestRun on.
const (
	usualRun    = 8
	shortestRun = 3
	longestRun  = 4 * usualRun
)

// addBounds adds the bounds that make up the terms of the tally.
func (t *tally) addBounds(s *proof.Scribe, p *program.Program, bound func(*proof.Scribe, slot) fact) {
	var facts [longestRun]fact
	from := 0
	for k, j := range t.Index {
		known := bound(s, slotOf(j, program.EndOf(t.Coef[k].Sign() < 0)))
		facts[k-from] = known
		t.side.Add(t.Coef[k].Abs(), known.side)
		if end := k + 1; end == len(t.Index) || end-from == longestRun || uint32(j)*0x9e3779b1>>16%usualRun == 0 {
			t.citeRun(s, p, t.Index[from:end], t.Coef[from:end], facts[:end-from])
			from = end
		}
	}
}

func (t *tally) citeRun(s *proof.Scribe, p *program.Program, index []int32, coef []wide.Int, facts []fact) {
	// Weights of one size make the same run whatever that is.
	unit := coef[0].Abs()
	scaled := func(k int) wide.Int { return wide.Of(int64(coef[k].Sign())) }
	if slices.ContainsFunc(coef, func(c wide.Int) bool { return c.Abs() != unit }) {
		unit, scaled = wide.Of(1), func(k int) wide.Int { return coef[k] }
	}
	run, usable := proof.Run{}, len(index) >= shortestRun
	for k := 0; k < len(index) && usable; k++ {
		run, usable = run.With(facts[k].line, facts[k].side, scaled(k).Abs())
	}
	write := func() proof.Line {
		for k, j := range index {
			s.Sum.Add(j, scaled(k))
		}
		lemma := drain(s)
		for k, known := range facts {
			lemma.add(known, scaled(k).Abs())
		}
		lemma.Merge()
		return lemma.conclude(s, p, lemma.Index, lemma.Coef).line
	}
	if usable {
		if line, known := s.Lemma(run, write); known {
			t.Cite(line, unit)
			return
		}
	}
	for k, known := range facts {
		t.Cite(known.line, coef[k].Abs())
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
