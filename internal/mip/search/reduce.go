package search

import (
	"context"
	"fmt"
	"strings"

	"github.com/exactcut/exactcut/internal/host"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/presolve"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/rational"
)

// presolve returns the program to search, or the verdict that the box is empty.
func (s *solver) presolve(d *domain.Domain, rows []*program.Row) (*program.Program, *verdict) {
	// The tree of a part is saved as splits on the model's integers.
	result := presolve.Reduce(s.ctx, d, rows, presolve.Options{Quick: !s.plan.uses(slowPresolve), Provable: s.options.Part != nil, Solve: s.solvePart})
	s.presolving += result.Work
	var changes []string
	for _, t := range result.Tallies {
		if t.Changes > 0 {
			changes = append(changes, fmt.Sprintf("%s %d", t.Pass, t.Changes))
		}
	}
	if len(changes) > 0 {
		s.log.Notef("Presolve", "changes by %s", strings.Join(changes, ", "))
	}
	switch {
	case result.Program != nil:
		return result.Program, nil
	case s.scribe == nil:
		return nil, emptyBox
	}
	return nil, &verdict{line: result.Absurdity.Line(s.scribe)}
}

// solvePart searches a part that presolve has split off. Once it has failed, it
// tries no other.
func (s *solver) solvePart(part *program.Program, start []rational.Rat) presolve.Outcome {
	if s.partFailed {
		return presolve.Outcome{}
	}
	ctx, cancel := context.WithCancelCause(s.ctx)
	defer cancel(nil)
	o := &s.options
	sub := &solver{
		ctx: host.Yielding(ctx), cancel: cancel, ledger: &ledger{}, plan: s.plan, workLimit: s.plan.partWork, counts: s.counts,
		options: Options{NodeLimit: o.NodeLimit, NoCuts: o.NoCuts, NoPenalties: o.NoPenalties, Noise: o.Noise, NoiseSeed: o.NoiseSeed},
	}
	if part.Proving {
		part = part.Apart()
		sub.model, sub.scribe, sub.plan.dives, sub.plan.nesting = part.Model(), s.scribe, 0, 0
	} else {
		sub.model = part.Model()
		part = program.FromModel(sub.model, nil)
	}
	sub.suggest(&part.Objective, start)
	status, final, err := sub.run(domain.New(part), part.Rows)
	s.counts, s.presolving = sub.counts, s.presolving+sub.work+sub.presolving
	if s.partFailed = err != nil || status != Optimal; s.partFailed {
		return presolve.Outcome{}
	}
	return sub.outcome(part, final)
}

// outcome states the verdict that has ended the search of a part.
func (s *solver) outcome(part *program.Program, final *verdict) presolve.Outcome {
	found := presolve.Outcome{Decided: true}
	if s.best != nil {
		found.Point = s.best.point
	}
	if line := final.line; s.scribe != nil {
		if s.best != nil {
			from := s.ledger.discharge(s.scribe, line, s.best.loss).Times(rational.Int(1))
			line = proof.Line{Ref: s.scribe.Combine(part.LossBound(s.scribe, s.best.loss), []vipr.Multiplier{from})}
		}
		found.Proof = proof.Written(line)
	}
	return found
}
