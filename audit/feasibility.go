package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/rational"
)

// standing is what the check of a point leaves for the judgement of optimality.
type standing struct {
	// feasible is the solver's point or its repair, and objective is its value.
	feasible  []rational.Rat
	objective rational.Rat
	reach     reach
	// completion is the best point with the solver's integers, once it is known.
	completion *outcome
	// overclaims means that the point can be repaired, but that no feasible point
	// with its integers is as good as claimed.
	overclaims bool
}

// auditPoint audits a claim that a point is feasible or optimal.
func (a *auditor) auditPoint(ctx context.Context) error {
	a.point = printedPoint(a.model, a.claim.Values)
	a.rounded = a.point.rounded(a.model)
	a.value = evaluate(a.model, a.point, a.claim.Objective, a.tolerance)
	a.result.Violations = violations(a.model, a.point, a.tolerance)
	a.result.PointObjective, a.result.Claimed = new(a.value.asWritten), new(a.value.asWritten)
	if a.claim.Objective != nil {
		a.result.Claimed = new(a.claim.Objective.Value)
	}
	a.announce()

	err := a.judgeFeasibility(ctx)
	if errors.Is(err, errLimit) {
		if !a.result.Verdict.Refutes() {
			a.decide(Undecided, "The point is within the tolerance, but a limit came before its repair was settled.")
		}
	} else if err != nil {
		return err
	}
	if a.result.Verdict.Refutes() && a.claim.Omitted > 0 {
		a.note("The file leaves out %d of the %d variables, which count as zero. A file that was cut off looks the same.",
			a.claim.Omitted, len(a.model.Vars))
	}
	if a.opts.FeasibilityOnly {
		if a.claim.Status == claim.Optimal {
			a.note("Optimality was not audited.")
		}
		return nil
	}
	return a.searchFromPoint(ctx)
}

// judgeFeasibility gives the verdict that the point earns as a claim of
// feasibility alone.
func (a *auditor) judgeFeasibility(ctx context.Context) error {
	found := a.result.Violations
	afterRounding := found
	if slices.ContainsFunc(found, func(v Violation) bool { return v.Kind == Integrality }) {
		afterRounding = violations(a.model, a.rounded, a.tolerance)
	}
	a.explainLeaks(afterRounding)
	if worstSeverity(found) == Beyond {
		a.decide(InfeasiblePoint, "%s, which neither the printed digits nor the tolerance explain.", describe(&found[0]))
		return a.salvage(ctx)
	}
	if !a.value.consistent() {
		a.decide(WrongObjective, "The file states an objective of %s, but that of its point is %s.",
			show(*a.result.Claimed), show(a.value.asWritten))
		a.explainObjective()
	}
	feasible := a.point.values
	if len(found) > 0 {
		var err error
		if feasible, err = a.repair(ctx); errors.Is(err, errTooLarge) {
			a.judgeUnrepaired(afterRounding)
			return nil
		} else if err != nil {
			return err
		} else if feasible == nil {
			a.decideUnrepairable()
			return nil
		}
	}
	a.adopt(feasible)
	if a.result.Verdict == WrongObjective {
		return nil
	}
	return a.judgeRepair(ctx)
}

func (a *auditor) adopt(feasible []rational.Rat) {
	repair, reach := a.measure(feasible)
	a.standing.feasible, a.standing.objective, a.standing.reach = feasible, repair.Objective, reach
	if reach != unmoved {
		a.result.Repair = repair
	}
	a.offer(feasible)
}

// salvage keeps the integers of a refuted point as a start for the search.
func (a *auditor) salvage(ctx context.Context) error {
	if a.opts.FeasibilityOnly || a.opts.verdictOnly || !hasChoices(a.model) {
		return nil
	}
	ctx, cancel := a.afterVerdict(ctx)
	defer cancel()
	found, err := a.completion(ctx)
	if found.point != nil {
		a.offer(found.point)
	}
	return err
}

func (a *auditor) decideUnrepairable() {
	reason := "the model has no feasible point at all"
	if a.model.HasIntegers() {
		reason = "no feasible point has its integers"
	}
	if a.model.HasConditions() {
		reason = "no feasible point has its integers and its zeros"
	}
	a.decide(InfeasiblePoint, "%s. That is little, but %s.", describe(&a.result.Violations[0]), reason)
}

// judgeUnrepaired decides by the violations alone, where solving for the rest
// would take more than linear time.
func (a *auditor) judgeUnrepaired(afterRounding []Violation) {
	switch {
	case restrict(a.model, integerBox(a.model, a.point)) == nil:
		a.decideUnrepairable()
	case a.result.Verdict == WrongObjective:
	case worstSeverity(afterRounding) == Beyond:
		a.decide(Undecided, "%s once the integers are rounded. A full audit would try to repair that.", describe(&afterRounding[0]))
	default:
		a.decide(Repaired, "The point is feasible up to %s.", a.excuse())
		a.note("No exact point was sought: that takes a linear program too large for an audit of feasibility alone.")
	}
}

// judgeRepair decides whether the feasible point still bears out the claim.
func (a *auditor) judgeRepair(ctx context.Context) error {
	s, found := &a.standing, a.result.Violations
	// A violation can be small beside a huge term and yet take a long move to mend.
	large := slices.IndexFunc(found, func(v Violation) bool { return v.excess.Cmp(a.tolerance) > 0 })
	if s.reach == byFar && large >= 0 {
		a.decide(InfeasiblePoint, "%s, and no feasible point is near.", describe(&found[large]))
		return nil
	}
	if !a.leansOnTolerance() && a.value.exceeds(a.loss(s.objective), a.value.claimed.high) {
		best, err := a.completion(ctx)
		if errors.Is(err, errTooLarge) { // only a snapped point gets here, and its digits cover the difference
			best, err = outcome{status: unbounded}, nil
		}
		if err != nil {
			return err
		}
		if best.status == optimal && a.value.exceeds(a.loss(a.model.Objective(best.point)), a.value.claimed.high) {
			a.decideOverclaim(a.model.Objective(best.point))
			return nil
		}
	}
	if s.reach == unmoved && a.result.Claimed.Equal(a.value.asWritten) {
		a.decide(Confirmed, "The point is exactly feasible, with an objective of %s.", show(s.objective))
	} else {
		a.decide(Repaired, "The point is feasible up to %s. Its exact objective is %s.", a.excuse(), show(s.objective))
	}
	return nil
}

// leansOnTolerance reports whether the point visibly uses the tolerance, and an
// exact point lies within the tolerance of it. Large costs may then part the two
// objectives widely without any fault of the solver's.
func (a *auditor) leansOnTolerance() bool {
	return worstSeverity(a.result.Violations) == WithinTolerance && a.standing.reach <= bySlack
}

func (a *auditor) decideOverclaim(best rational.Rat) {
	points := "no feasible point"
	if a.model.HasConditions() {
		points += " with its integers and its zeros"
	} else if a.model.HasIntegers() {
		points += " with its integers"
	}
	if a.standing.reach <= byDigits {
		a.decide(WrongObjective, "The file states an objective of %s, but %s is better than %s.",
			show(*a.result.Claimed), points, show(best))
		return
	}
	a.standing.overclaims = true
	a.decide(InfeasiblePoint, "The point owes its objective of %s to its violations: %s is better than %s.",
		show(*a.result.Claimed), points, show(best))
}

// excuse names what it took to accept the claim.
func (a *auditor) excuse() string {
	misstated := a.claim.Objective != nil && a.value.claimed.low.Cmp(a.value.claimed.high) > 0
	if misstated || worstSeverity(a.result.Violations) == WithinTolerance {
		return "the tolerance"
	}
	return "the printed digits"
}

func describe(v *Violation) string {
	switch v.Kind {
	case Integrality:
		return fmt.Sprintf("The integer variable %s is %s", v.Name, show(v.Value))
	case Set:
		return fmt.Sprintf("In the special ordered set %s should be zero, but is %s", v.Name, show(v.Value))
	case SemiContinuous:
		return fmt.Sprintf("The semi-continuous variable %s is %s, neither zero nor within its bounds", v.Name, show(v.Value))
	case Indicator:
		return fmt.Sprintf("Indicator %s is on, and its row is violated by %s", v.Name, rough(v.Absolute))
	case Bound:
		return fmt.Sprintf("Variable %s passes its bound of %s by %s", v.Name, show(v.Limit), rough(v.Absolute))
	default:
		return fmt.Sprintf("Row %s is violated by %s", v.Name, rough(v.Absolute))
	}
}
