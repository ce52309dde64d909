package presolve

import (
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/rational"
)

// loss is what has left the columns' costs. It collects the sides that were
// subtracted from them, so that the new link to the model takes one step.
type loss struct {
	offset     rational.Rat
	maximize   bool
	own        *vipr.Row
	subtracted []weightedStep
}

type weightedStep struct {
	step   *proof.Step
	weight rational.Rat
}

func (r *reducer) takeObjective(o *program.Objective) {
	r.loss = loss{offset: o.Offset, maximize: o.Maximize, own: o.Own, subtracted: []weightedStep{{o.Link, rational.Int(1)}}}
	for k, j := range o.Cost.Index {
		r.columns[j].cost = o.Unit.Mul(o.Cost.Coef[k].Rat())
	}
}

// subtract notes that a multiple of some terms has left the costs. The side is
// their lower one if the multiple is positive.
func (l *loss) subtract(multiple rational.Rat, side *program.Side) {
	if multiple.IsZero() {
		return
	}
	if l.offset = l.offset.Add(multiple.Mul(side.Value)); side.Step != nil {
		l.subtracted = append(l.subtracted, weightedStep{side.Step, multiple.Abs()})
	}
}

// link ties the cost of p, which has the columns that remain, to the model.
func (l *loss) link(p *program.Program) {
	p.Offset, p.Maximize, p.Own = l.offset, l.maximize, l.own
	if subtracted := l.subtracted; p.Proving {
		p.Link = proof.Lazy(func(s *proof.Scribe) proof.Line {
			from := make([]vipr.Multiplier, len(subtracted))
			for k, e := range subtracted {
				from[k] = e.step.Line(s).Times(e.weight)
			}
			return p.WriteLink(s, &p.Objective, from)
		})
	}
}
