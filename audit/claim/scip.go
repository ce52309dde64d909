package claim

import (
	"strings"

	"github.com/exactcut/exactcut/rational"
)

// SCIP writes a status, an objective and "name value (obj:cost)" for each value
// beyond 1e-9, to 15 digits. In exact mode the numbers are fractions.

func readSCIP(r *reader) error {
	r.claim.Format, r.omission = "SCIP", omitsZeros
	r.valuePrecision = precision{digits: 15, omitted: rational.New(1, 1e9)}
	r.objectivePrecision = precision{digits: 15}
	r.next()
	if key, status := keyed(r.line); key == "solution status" {
		if err := r.setStatus(status); err != nil || !r.claim.Status.HasPoint() {
			return err
		}
		if !r.next() {
			return r.cutOff("its objective")
		}
	}
	key, objective := keyed(r.line)
	if key == "no solution available" {
		return r.withoutPoint()
	}
	if key != "objective value" {
		return r.malformed(`"objective value:" and a number`)
	}
	if err := r.setObjective(objective); err != nil {
		return err
	}
	return r.scipValues()
}

func (r *reader) scipValues() error {
	withCosts, exact := false, r.objective.quotient
	for r.next() {
		fields := strings.Fields(r.line)
		last := fields[len(fields)-1]
		if strings.HasPrefix(strings.ToLower(last), "(obj:") && strings.HasSuffix(last, ")") {
			fields, withCosts = fields[:len(fields)-1], true
		} else if withCosts || strings.HasPrefix(last, "(") {
			return r.malformed("a name, a value and (obj:cost)")
		}
		if len(fields) == 2 && strings.HasPrefix(fields[0], "indslack_") && len(r.model.Indicators) > 0 && !r.names.has(fields[0]) {
			continue // SCIP's own variable for an indicator
		}
		if len(fields) == 2 && fields[1] == "unknown" { // in a partial solution
			if err := r.setUnknown(fields[0]); err != nil {
				return err
			}
			continue
		}
		if err := r.setFields(fields); err != nil {
			return err
		}
		exact = exact || strings.Contains(fields[len(fields)-1], "/")
	}
	if exact {
		r.claim.Format, r.valuePrecision, r.objectivePrecision = "SCIP exact", precision{}, precision{}
	}
	return nil
}
