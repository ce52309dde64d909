package claim

import "github.com/exactcut/exactcut/rational"

// gurobiStatuses holds the codes that assert more than a point. Any other is an
// early stop.
var gurobiStatuses = map[string]Status{"2": Optimal, "3": Infeasible, "4": InfeasibleOrUnbounded, "5": ImprovingRay}

// gurobiJSON reads Gurobi's JSON solution, which leaves out the zeros unless
// JSONSolDetail is set. Its .sol file is a plain list.
func (r *reader) gurobiJSON(info, vars *node) error {
	r.claim.Format, r.omission, r.countsFromZero = "Gurobi JSON", omitsZeros, true
	r.valuePrecision, r.objectivePrecision = doublePrecision, doublePrecision
	r.at = info.line
	code, objective := info.member("status"), info.member("objval")
	if code == nil || !isDigits(code.text) {
		return r.fail("SolutionInfo has no Status code")
	}
	status, known := gurobiStatuses[code.text]
	if !known {
		count := info.member("solcount")
		if status = Feasible; count != nil && count.text == "0" || vars == nil && objective == nil {
			status = None
		}
	}
	if r.claim.Status = status; !status.HasPoint() {
		return nil
	}
	if gap := info.member("mipgap"); gap != nil && status == Optimal {
		if value, err := rational.Parse(gap.text); err == nil && value.Sign() > 0 {
			r.claim.Gap = value
			r.note("The file calls its point optimal only to a relative gap of %s.", gap.text)
		}
	}
	if objective != nil {
		if err := r.setObjective(objective.text); err != nil {
			return err
		}
	}
	if vars == nil {
		return nil
	}
	for k := range vars.members {
		if v := &vars.members[k]; v.member("vtag") != nil && v.member("varname") == nil {
			return r.failAt(v.line, "the variables have tags but no names: write the file without VTag, or as .sol")
		}
	}
	return r.jsonValues(vars)
}
