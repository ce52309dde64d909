package proof

import (
	"sync/atomic"

	"github.com/exactcut/exactcut/internal/number/wide"
)

// Presolve restates a long row each time a few of its terms change, and mostly only the
// next restatement cites it. So the first sum to need such a step takes over its premises.

// Premise is a step with a positive weight.
type Premise struct {
	Step   *Step
	Weight wide.Int
}

type summands struct {
	premises []Premise
	taken    atomic.Bool
}

// Sum returns the lazy step for a claim of so many terms that is the sum of premises.
func Sum(premises []Premise, terms int, claim func() Claim) *Step {
	step := Lazy(func(s *Scribe) Line {
		f := s.Begin()
		s.citeAll(f, premises, wide.Of(1))
		f.Merge()
		return s.Derive(claim(), f)
	})
	if len(premises) <= terms+2 {
		step.summands = &summands{premises: premises}
	}
	return step
}

func (s *Scribe) citeAll(f *Frame, premises []Premise, factor wide.Int) {
	for _, p := range premises {
		weight := factor.Mul(p.Weight)
		if _, written := p.Step.Get(); !written && p.Step.summands != nil && !p.Step.summands.taken.Swap(true) {
			s.citeAll(f, p.Step.summands.premises, weight)
		} else {
			f.Cite(p.Step.Line(s), weight)
		}
	}
}
