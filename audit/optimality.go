package audit

import (
	"context"
	"errors"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/rational"
)

// searchFromPoint runs the exact search after the point has been judged as a
// claim of feasibility, and then judges any claim of optimality.
func (a *auditor) searchFromPoint(ctx context.Context) error {
	open := a.claim.Status == claim.Optimal && (a.result.Verdict.Holds() || a.standing.overclaims)
	if !open && a.opts.verdictOnly {
		return nil
	}
	if !open || a.standing.overclaims {
		var cancel context.CancelFunc
		ctx, cancel = a.afterVerdict(ctx)
		defer cancel()
	}
	if open && hasChoices(a.model) {
		best, err := a.completion(ctx)
		if err != nil && !errors.Is(err, errLimit) {
			return err
		}
		if best.point != nil {
			a.offer(best.point)
		}
	}
	found, err := a.search(ctx, a.opts.Search)
	if err == nil && open && a.onTheEdge(found) {
		toTheEnd := a.opts.Search
		toTheEnd.Gap = nil
		found, err = a.search(ctx, toTheEnd)
	}
	if err != nil {
		return err
	}
	if a.standing.feasible != nil {
		if found.status == unbounded {
			a.offerAlongRay(found)
		}
		a.result.Gap = new(a.loss(a.standing.objective).Sub(a.loss(*a.result.Objective)))
	}
	if open {
		a.judgeOptimality(found)
	}
	return nil
}

// offerAlongRay goes far enough along the ray to beat the solver's point plainly.
func (a *auditor) offerAlongRay(found outcome) {
	if found.ray == nil {
		return
	}
	gain := a.loss(a.model.Objective(found.ray).Sub(a.model.Constant)).Neg()
	if gain.Sign() <= 0 {
		return
	}
	// A multiple of 1/common moves each integer variable by a whole number.
	common := one
	for j, x := range found.ray {
		if a.model.Vars[j].Integer {
			common = rational.GCD(common, x)
		}
	}
	steps := magnitude(*a.result.Objective).Quo(gain).Ceil().Quo(common)
	far := make([]rational.Rat, len(found.ray))
	for j, x := range a.result.Best.Values {
		far[j] = x.Add(steps.Mul(found.ray[j]))
	}
	if a.model.Check(far) == nil {
		a.offer(far)
	}
}

func (a *auditor) judgeOptimality(found outcome) {
	r := a.result
	switch best := *r.Objective; {
	case found.status == unbounded:
		a.decide(Suboptimal, "The file calls %s optimal, but the model is unbounded: a feasible point has %s.",
			show(*r.Claimed), show(best))
	case a.beatenBy(best):
		a.decideSuboptimal(best)
	case a.standing.overclaims:
	case found.status == optimal:
		a.decideOptimal(best)
	case r.Bound != nil && a.allowedGap().Sign() > 0 && !a.beatenBy(*r.Bound):
		a.decide(Repaired, "The point is optimal within the gap allowed: none is better than %s.", show(*r.Bound))
	default:
		a.decide(Undecided, "%s A limit came before its optimality was settled.", r.Summary)
	}
}

func (a *auditor) allowedGap() rational.Rat {
	if a.opts.Search.Gap == nil {
		return a.claim.Gap
	}
	return greater(rational.FromBig(a.opts.Search.Gap), a.claim.Gap)
}

// onTheEdge reports whether the search may have stopped at the allowed gap with
// the solver's point neither inside that gap nor outside it for sure.
func (a *auditor) onTheEdge(found outcome) bool {
	r := a.result
	return found.status == limited && a.opts.Search.Gap != nil && r.Bound != nil &&
		r.Objective.Sub(*r.Bound).Abs().Cmp(a.allowedGap().Mul(r.Objective.Abs())) <= 0 &&
		a.beatenBy(*r.Bound) && !a.beatenBy(*r.Objective)
}

// beatenBy reports whether a point with this objective refutes the claim.
//
// The integers are held to a stricter test than the rest. They were chosen, not
// computed, so no rounding error excuses a choice that another beats.
func (a *auditor) beatenBy(objective rational.Rat) bool {
	s, v := &a.standing, &a.value
	rival := a.loss(objective).Add(a.allowedGap().Mul(greater(objective.Abs(), s.objective.Abs())))
	if c := s.completion; c != nil && c.status == optimal {
		kept := a.loss(a.model.Objective(c.point))
		size := lesser(one, greater(kept.Abs(), objective.Abs()))
		if kept.Sub(rival).Cmp(a.tolerance.Mul(size)) > 0 {
			return true
		}
	}
	if a.leansOnTolerance() {
		// Within the printed digits the repair may lie at either end.
		repaired := a.loss(s.objective).Sub(v.radius).Sub(v.radius)
		if !v.exceeds(repaired, rival) {
			return false
		}
		if v.exceeds(a.loss(objective), v.claimed.high) { // its violations hide how poor it is
			return true
		}
	}
	return v.exceeds(lesser(v.claimed.low, v.claimed.high), rival)
}

func (a *auditor) decideSuboptimal(best rational.Rat) {
	r := a.result
	rival := "a feasible point has"
	if r.Optimum != nil {
		rival = "the optimum is"
	}
	if a.standing.overclaims || a.loss(*r.Claimed).Cmp(a.loss(best)) <= 0 {
		a.decide(Suboptimal, "The file calls %s optimal, but its point has %s once repaired, and %s %s.",
			show(*r.Claimed), show(a.standing.objective), rival, show(best))
		return
	}
	a.decide(Suboptimal, "The file calls %s optimal, but %s %s.", show(*r.Claimed), rival, show(best))
	a.explainGap(*r.Claimed, r.Claimed.Sub(best).Abs())
	a.explainScaling()
}

func (a *auditor) decideOptimal(optimum rational.Rat) {
	r := a.result
	if r.Verdict == Confirmed && r.Gap.IsZero() {
		a.decide(Confirmed, "The point is exactly feasible, and its objective of %s is the optimum.", show(optimum))
		return
	}
	excuse := a.excuse()
	if r.Gap.Sign() > 0 {
		// The optimum may be the very point that the solver meant.
		if repair, reach := a.measure(r.Best.Values); reach <= max(a.standing.reach, bySlack) {
			r.Repair, r.Gap = repair, new(rational.Rat)
		}
	}
	if beyond := lesser(a.value.claimed.low, a.value.claimed.high); beyond.Cmp(a.loss(optimum)) > 0 {
		if excuse = "the tolerance"; a.value.exceeds(beyond, a.loss(optimum)) && a.allowedGap().Sign() > 0 {
			excuse = "the gap allowed"
		}
	}
	a.decide(Repaired, "The claim holds up to %s. The optimum is %s.", excuse, show(optimum))
}
