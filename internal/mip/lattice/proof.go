package lattice

import (
	"slices"

	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A change of coordinates does not change which combinations of rows are valid,
// so the multipliers found in the frame apply as they are to the model's rows and
// to assumptions on the directions.

// prover writes the part of a complete tree that the final answer rests on.
type prover struct {
	*search
	w       *vipr.Writer
	optimum rational.Rat // in the model's sense, with its constant
	goal    vipr.Row
	// assumed holds the upper and the lower bound in force on each coordinate.
	assumed [][2]vipr.Ref
}

func (s *search) prove(w *vipr.Writer) vipr.Ref {
	p := prover{search: s, w: w, goal: vipr.Absurdity(), assumed: make([][2]vipr.Ref, len(s.frame.directions))}
	if s.point != nil {
		p.optimum = s.model.Objective(s.point)
		p.goal = w.ObjectiveBound(p.optimum)
	}
	return p.subtree(s.root)
}

func (p *prover) subtree(at *node) vipr.Ref {
	if p.settled(at) {
		return p.leaf(at)
	}
	terms := p.frame.directions[at.direction]
	branches := [2]vipr.Row{
		{Sense: vipr.Less, Side: at.floor, Terms: terms},
		{Sense: vipr.Greater, Side: at.floor.Add(rational.Int(1)), Terms: terms},
	}
	var assumptions, proofs [2]vipr.Ref
	for side, branch := range branches {
		outer := p.assumed[at.direction]
		assumptions[side] = p.w.Assume(branch)
		p.assumed[at.direction][side] = assumptions[side]
		proofs[side] = p.subtree(at.children[side])
		p.assumed[at.direction] = outer
	}
	return p.w.Unsplit(p.goal, proofs[0], assumptions[0], proofs[1], assumptions[1])
}

func (p *prover) leaf(at *node) vipr.Ref {
	multipliers := make([]vipr.Multiplier, len(at.multipliers))
	for k, t := range at.multipliers {
		multipliers[k] = vipr.Multiplier{Row: p.leanedOn(t), Weight: t.Coef}
	}
	switch {
	case at.infeasible:
		return p.w.Combine(vipr.Absurdity(), multipliers)
	case p.grain.IsZero():
		return p.w.Bound(p.optimum, multipliers)
	}
	// Counted in grains the objective is an integer, so its bound can be rounded.
	terms := slices.Clone(p.objective.Terms)
	for k := range terms {
		terms[k].Coef = terms[k].Coef.Quo(p.grain)
	}
	for k := range multipliers {
		multipliers[k].Weight = multipliers[k].Weight.Quo(p.grain)
	}
	rounded := p.w.Round(vipr.Row{Sense: vipr.Greater, Side: p.value.Quo(p.grain), Terms: terms}, multipliers)
	return p.w.Bound(p.optimum, []vipr.Multiplier{{Row: rounded, Weight: p.grain}})
}

// leanedOn returns the row that a multiplier of the relaxation applies to.
func (p *prover) leanedOn(t model.Term) vipr.Ref {
	if t.Var < len(p.assumed) {
		return p.assumed[t.Var][max(t.Coef.Sign(), 0)]
	}
	return givenSide(p.w, p.model, p.sources[t.Var-len(p.assumed)], t.Coef.Sign())
}
