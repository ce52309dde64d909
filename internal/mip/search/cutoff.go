package search

import (
	"slices"
	"sync"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/rational"
)

// Once there is an incumbent, only better points matter. If the cost moves in
// whole steps, the search assumes that it is at least one step better; the other
// side of that split is the claim itself, and is joined in at the very end.
// Otherwise it keeps the points that are no worse, which the format allows outright.

// incumbent is a feasible point of the model.
type incumbent struct {
	point []rational.Rat
	loss  rational.Rat
}

func (a *incumbent) beats(b *incumbent) bool { return a != nil && (b == nil || a.loss.Cmp(b.loss) < 0) }

// ledger lists the cutoffs that a proof has assumed.
type ledger struct {
	mu      sync.Mutex
	assumed []assumedCutoff
}

type assumedCutoff struct {
	program *program.Program
	split   proof.Split
}

// cutoff returns the cost row of p with the upper side that an incumbent's loss allows.
func (l *ledger) cutoff(p *program.Program, loss rational.Rat) *program.Row {
	row, limit := *p.Cost, p.CostAt(loss)
	derive := func(s *proof.Scribe) proof.Line {
		inverse := p.Unit.Inv()
		from := []vipr.Multiplier{
			{Row: s.Cutoff(p.Flip(loss)), Weight: p.Flip(inverse)},
			p.Link.Line(s).Times(inverse.Neg()),
		}
		return proof.Line{Ref: s.Combine(p.CostRow(vipr.Less, limit), from), Flipped: true}
	}
	if row.Integral {
		limit = limit.Ceil().Sub(rational.Int(1))
		derive = func(s *proof.Scribe) proof.Line {
			split := s.Split(p.Claim(row.Index, row.Coef, limit, lower))
			l.mu.Lock()
			defer l.mu.Unlock()
			l.assumed = append(l.assumed, assumedCutoff{p, split})
			return split.Down
		}
	}
	var step *proof.Step
	if p.Proving {
		step = proof.Lazy(derive)
	}
	row.SetSide(upper, limit, step)
	return &row
}

// discharge turns a line that rests on cutoffs into one that does not. The line
// is absurd or shows that the objective is no better than bound.
func (l *ledger) discharge(s *proof.Scribe, line proof.Line, bound rational.Rat) proof.Line {
	// A later program may rest on the cutoffs of an earlier one, so it goes first.
	// Citing its link may also add those cutoffs to the ledger.
	for len(l.assumed) > 0 {
		slices.SortStableFunc(l.assumed, func(a, b assumedCutoff) int { return a.program.Generation - b.program.Generation })
		last := len(l.assumed) - 1
		c := l.assumed[last]
		l.assumed = l.assumed[:last]
		beyond := c.program.WriteLossBound(s, c.program.Flip(bound), []vipr.Multiplier{c.split.Up.Times(rational.Int(1))})
		line.Ref = s.Unsplit(c.program.LossBound(s, c.program.Flip(bound)), line.Ref, c.split.Down.Ref, beyond.Ref, c.split.Up.Ref)
	}
	return line
}
