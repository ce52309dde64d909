package main

import (
	"fmt"
	"strings"

	"github.com/exactcut/exactcut/rational"
)

// expectation is a model's known answer. Its zero value knows nothing.
type expectation struct {
	status    string
	objective rational.Rat
	tolerance rational.Rat // relative; zero if the objective is exact
}

var (
	// roughTolerance suits a number from a floating-point solver, or one that a
	// peer printed with few digits.
	roughTolerance = rational.New(1, 100_000)
	// fineTolerance suits a published value of fineDigits digits or more.
	fineTolerance = rational.New(1, 1e13).Mul(rational.New(1, 1e13))
)

const fineDigits = 30

// A table's exact value can itself be a little off, where the solver that made it
// passed some number of the model through a double. An optimum within
// lastDigitsTolerance of it is therefore reported apart, with whether a
// certificate settles the matter.
const lastDigits = "differs from the table in the last digits, by "

var lastDigitsTolerance = rational.New(1, 1e12)

// readExpected reads the columns file, status and objective. A rounded objective
// starts with a tilde. Without the file, nothing is known.
func readExpected(path string) (map[string]expectation, error) {
	rows, err := readTable(path)
	known := map[string]expectation{}
	for k, row := range rows {
		e := expectation{status: row["status"]}
		switch e.status {
		case optimal:
			if row["objective"] == "-" {
				continue // nobody has stated it
			}
			text, rounded := strings.CutPrefix(row["objective"], "~")
			if e.objective, err = rational.Parse(text); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", path, k+2, err)
			}
			if rounded && len(text) > fineDigits {
				e.tolerance = fineTolerance
			} else if rounded {
				e.tolerance = roughTolerance
			}
		case infeasible, unbounded:
		default:
			continue
		}
		known[row["file"]] = e
	}
	return known, err
}

// judge returns how the answer contradicts what is known, or "". At a limit, the
// known optimum must lie between the bound and the incumbent.
func (e expectation) judge(a answer, maximize, rounded bool) string {
	switch {
	case e.status == "" || a.Status == failed:
		return ""
	case a.Status != limit && a.Status != e.status:
		return "the model is " + e.status + ", not " + a.Status
	case e.status == infeasible && a.Objective != "":
		return "a point is reported for an infeasible model"
	case e.status == unbounded && a.Status == limit && a.Bound != "":
		return "a bound is reported for an unbounded model"
	case e.status != optimal:
		return ""
	}
	if rounded {
		e.tolerance = roughTolerance
	}
	better := -1
	if maximize {
		better = 1
	}
	known, _ := e.objective.Decimal(fineDigits)
	remark := ""
	if side, ok := e.compare(a.Objective); side == better || a.Status == optimal && (!ok || side != 0) {
		difference, near := e.nearMiss(a)
		if !near {
			return "the objective contradicts the known optimum " + known
		}
		remark, e.tolerance = lastDigits+difference, lastDigitsTolerance
	}
	if side, _ := e.compare(a.Bound); side == -better {
		return "the bound is beyond the known optimum " + known
	}
	return remark
}

// nearMiss reports whether the answer's objective agrees with the table but for
// the last digits.
func (e expectation) nearMiss(a answer) (difference string, near bool) {
	e.tolerance = lastDigitsTolerance
	x, err := rational.Parse(a.Objective)
	side, _ := e.compare(a.Objective)
	difference, _ = x.Sub(e.objective).Decimal(6)
	return difference, err == nil && side == 0
}

// compare returns on which side of the known objective a number lies, and false
// if the text is no number.
func (e expectation) compare(text string) (side int, ok bool) {
	x, err := rational.Parse(text)
	if err != nil {
		return 0, false
	}
	scale := e.objective.Abs()
	if scale.Cmp(rational.Int(1)) < 0 {
		scale = rational.Int(1)
	}
	difference := x.Sub(e.objective)
	if difference.Abs().Cmp(e.tolerance.Mul(scale)) > 0 {
		return difference.Sign(), true
	}
	return 0, true
}
