package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// verdict closes a box: it holds no point that matters, or, if loss is finite,
// none with a smaller loss.
type verdict struct {
	line proof.Line // unset without a certificate
	loss model.Bound
}

// floor is a proven bound on the whole box, whose proof is written if it is used.
type floor struct {
	loss  model.Bound
	write func(*proof.Scribe) proof.Line
}

func (f *floor) raise(loss model.Bound, write func(*proof.Scribe) proof.Line) {
	if loss.Finite && (!f.loss.Finite || loss.Value.Cmp(f.loss.Value) > 0) {
		*f = floor{loss, write}
	}
}

func (f *floor) verdict(s *proof.Scribe) *verdict {
	if !f.loss.Finite {
		return nil
	}
	v := &verdict{loss: f.loss}
	if s != nil {
		v.line = f.write(s)
	}
	return v
}

// emptyBox is the verdict of every refutation when nothing is written.
var emptyBox = &verdict{}

func refutation(s *proof.Scribe, d *domain.Domain, c *domain.Conflict) *verdict {
	if s == nil {
		return emptyBox
	}
	return &verdict{line: d.Refute(s, c)}
}

// join returns the verdict on a box from those on the two sides of a split.
func join(s *proof.Scribe, o *program.Objective, split proof.Split, down, up *verdict) *verdict {
	least := down
	if !down.loss.Finite || up.loss.Finite && up.loss.Value.Cmp(down.loss.Value) < 0 {
		least = up
	}
	if s == nil {
		return least
	}
	if !least.loss.Finite {
		return &verdict{line: s.Join(proof.Absurd(), split, down.line, up.line)}
	}
	claim := o.LossBound(s, least.loss.Value)
	return &verdict{proof.Line{Ref: s.Unsplit(claim, down.line.Ref, split.Down.Ref, up.line.Ref, split.Up.Ref)}, least.loss}
}

// costOf returns the bound on Cost·x that a finite safe bound proves.
func costOf(p *program.Program, bound float64) rational.Rat {
	value, _ := rational.FromFloat(bound)
	if value = program.Shifted(value, p.Cost.Shift); p.Cost.Integral {
		value = value.Ceil()
	}
	return value
}

// lossOf is costOf as a loss.
func lossOf(p *program.Program, bound float64) model.Bound {
	if math.IsInf(bound, 0) {
		return model.Bound{}
	}
	return model.At(p.Loss(costOf(p, bound)))
}

// constantLoss returns the floor of a program without costs.
func constantLoss(p *program.Program) floor {
	return floor{model.At(p.Offset), func(s *proof.Scribe) proof.Line { return p.WriteLossBound(s, p.Offset, []vipr.Multiplier{}) }}
}
