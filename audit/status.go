package audit

import (
	"context"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// claimWords completes "The file says that the model ...", and lists every status.
var claimWords = map[claim.Status]string{
	claim.Optimal:               "has an optimum",
	claim.Feasible:              "is feasible",
	claim.Infeasible:            "is infeasible",
	claim.Unbounded:             "is unbounded",
	claim.ImprovingRay:          "is unbounded if it is feasible",
	claim.InfeasibleOrUnbounded: "is infeasible or unbounded",
	claim.None:                  "was not solved",
	claim.Crashed:               "made the solver crash",
	claim.TimedOut:              "took the solver too long",
}

func gaveNoAnswer(c *claim.Claim) bool {
	return c.Status == claim.None || c.Status == claim.Crashed || c.Status == claim.TimedOut
}

// auditStatus audits a claim that comes without a point.
func (a *auditor) auditStatus(ctx context.Context) error {
	a.announce()
	says := "The file says that the model " + claimWords[a.claim.Status]
	if a.opts.FeasibilityOnly && a.claim.Status == claim.Crashed {
		a.decide(Crash, "The solver crashed.")
		return nil
	}
	if a.opts.FeasibilityOnly {
		a.decide(Undecided, "%s. It has no point to check, and only a full audit can settle that.", says)
		return nil
	}
	if gaveNoAnswer(a.claim) {
		var cancel context.CancelFunc
		ctx, cancel = a.afterVerdict(ctx)
		defer cancel()
	}
	found, err := a.search(ctx, a.opts.Search)
	if err != nil {
		return err
	}
	verdict, err := a.judgeStatus(ctx, found)
	switch {
	case a.claim.Status == claim.None:
		a.decide(Undecided, "The solver stopped without an answer, so its file claims nothing. In fact %s.", a.truth(found))
	case a.claim.Status == claim.Crashed:
		a.decide(Crash, "The solver crashed on the model. In fact %s.", a.truth(found))
	case a.claim.Status == claim.TimedOut && found.status == limited:
		a.decide(Undecided, "The solver met its time limit, and the model is not settled: %s.", a.truth(found))
	case a.claim.Status == claim.TimedOut:
		a.decide(Timeout, "The solver met its time limit without an answer. In fact %s.", a.truth(found))
	case verdict == Confirmed:
		a.decide(verdict, "%s. The exact search agrees: %s.", says, a.truth(found))
	case verdict == WrongStatus:
		a.decide(verdict, "%s, but %s.", says, a.truth(found))
		a.explainScaling()
	default:
		a.decide(verdict, "%s. A limit came before that was settled.", says)
	}
	return err
}

func (a *auditor) judgeStatus(ctx context.Context, found outcome) (Verdict, error) {
	feasible := a.result.Best != nil
	bounded := found.status == optimal || found.status == limited && a.result.Bound != nil
	var holds, fails bool
	switch a.claim.Status {
	case claim.Infeasible:
		holds, fails = found.status == infeasible, feasible || found.status == unbounded
	case claim.Unbounded:
		holds, fails = found.status == unbounded, bounded || found.status == infeasible
	case claim.InfeasibleOrUnbounded:
		holds, fails = found.status == infeasible || found.status == unbounded, feasible && bounded
	case claim.ImprovingRay:
		if holds, fails = found.status == unbounded, feasible && bounded; found.status == infeasible {
			cone, err := solve(ctx, recessionCone(a.model), a.sideOptions())
			if err != nil {
				return Undecided, err
			}
			if holds, fails = cone.status == unbounded, cone.status == optimal; holds {
				a.note("The model has an improving ray, which is all that this solver means by unbounded.")
			} else if fails {
				a.note("Nor has the model an improving ray, which is what this solver means by unbounded.")
			}
		}
	default:
	}
	switch {
	case holds:
		return Confirmed, nil
	case fails:
		return WrongStatus, nil
	}
	return Undecided, nil
}

// truth says what the search found, as the end of a sentence.
func (a *auditor) truth(found outcome) string {
	r := a.result
	switch {
	case found.status == optimal:
		return "it has an optimum of " + show(*r.Optimum)
	case found.status != limited:
		return "it is " + string(found.status)
	case r.Best != nil && r.Bound != nil:
		return "it has an optimum between " + show(*r.Bound) + " and " + show(*r.Objective)
	case r.Best != nil:
		return "it has a feasible point with an objective of " + show(*r.Objective)
	case r.Bound != nil:
		return "no point is better than " + show(*r.Bound)
	}
	return "the exact search met its limit too"
}

// recessionCone returns the linear program of the directions in which a point of
// m can move for ever. It is unbounded exactly if one of them improves.
func recessionCone(m *model.Model) *model.Model {
	cone := m.Relaxed()
	for j := range cone.Vars {
		cone.Vars[j].Lower.Value, cone.Vars[j].Upper.Value = rational.Rat{}, rational.Rat{}
	}
	for i := range cone.Rows {
		cone.Rows[i].Lower.Value, cone.Rows[i].Upper.Value = rational.Rat{}, rational.Rat{}
	}
	return cone
}
