package audit

import (
	"encoding/json"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/rational"
)

// Verdict is the outcome of an audit.
type Verdict string

// The verdicts.
const (
	// Confirmed means that the claim is exactly true as written.
	Confirmed Verdict = "confirmed"
	// Repaired means that it is true up to the tolerance or the printed digits.
	Repaired Verdict = "repaired"
	// Suboptimal means that a point was called optimal, but a better one exists.
	Suboptimal Verdict = "suboptimal"
	// InfeasiblePoint means that the point is neither feasible nor repairable.
	InfeasiblePoint Verdict = "infeasible-point"
	// WrongObjective means that the stated objective is not that of the point.
	WrongObjective Verdict = "wrong-objective"
	// WrongStatus means that a claim of infeasibility or unboundedness is false.
	WrongStatus Verdict = "wrong-status"
	// Crash means that the solver died, or failed without an answer.
	Crash Verdict = "crash"
	// Timeout means that the solver passed its time limit on a model that the exact
	// search settled.
	Timeout Verdict = "timeout"
	// Undecided means that a limit came first: the audit's, or the solver's own
	// if its file claims nothing.
	Undecided Verdict = "undecided"
)

// Holds reports whether the verdict is in the solver's favour.
func (v Verdict) Holds() bool { return v == Confirmed || v == Repaired }

// Refutes reports whether the verdict finds the claim false, or the solver at fault.
func (v Verdict) Refutes() bool {
	return v == Suboptimal || v == InfeasiblePoint || v == WrongObjective || v == WrongStatus || v == Crash || v == Timeout
}

// Result is all that an audit found. Objectives are in the model's own sense and
// include its constant; those that are not known are nil.
type Result struct {
	Verdict Verdict `json:"verdict"`
	// Claimed is the stated objective, or else that of the point as written.
	Claimed *rational.Rat `json:"claimed"`
	// Optimum is the proven optimum.
	Optimum *rational.Rat `json:"optimum"`
	// Violations are those of the point as written, the worst first.
	Violations []Violation `json:"violations"`
	// Summary gives the reason for the verdict in a sentence.
	Summary string `json:"summary"`

	Format string       `json:"format"`
	Claim  claim.Status `json:"claim"`
	// PointObjective is the objective of the point as written.
	PointObjective *rational.Rat `json:"point_objective,omitempty"`
	Tolerance      rational.Rat  `json:"tolerance"`
	// Completed counts the values of a partial point that were solved for.
	Completed int `json:"completed,omitempty"`
	// Repair is nil if the point needs none or none was found.
	Repair *Repair `json:"repair,omitempty"`

	// Status is how the exact search ended. It is empty if there was none.
	Status exactcut.Status `json:"status,omitempty"`
	// Certified reports that the certificate asked for was written.
	Certified bool `json:"certified,omitempty"`
	// Best is the best exactly feasible point that is known, and Objective its value.
	Best      *Point        `json:"values,omitempty"`
	Objective *rational.Rat `json:"objective,omitempty"`
	// Bound is a proven bound on the optimum.
	Bound *rational.Rat `json:"bound,omitempty"`
	// Gap is by how much Best beats the solver's point, after any repair.
	Gap *rational.Rat `json:"gap,omitempty"`
	// Conflict is given where the model is infeasible even without integrality.
	Conflict *Conflict `json:"conflict,omitempty"`

	// Causes explain in plain words what probably misled the solver.
	Causes []string `json:"causes,omitempty"`
	// Notes say what the audit assumed or left out.
	Notes []string `json:"notes,omitempty"`
	// OtherReading is the verdict with the model's numbers read the other way (see
	// [Options.Doubles]). It is empty if that was not tried or not settled.
	OtherReading Verdict `json:"other_reading,omitempty"`
	// HoldsUnder is a reading of the model's file under which a refuted claim holds.
	HoldsUnder *Reading `json:"holds_under,omitempty"`
	Seconds    float64  `json:"seconds"`
}

// Reading is another way to read a model's file, and the verdict under it.
type Reading struct {
	// Flags choose it on the command line.
	Flags   string  `json:"flags"`
	Verdict Verdict `json:"verdict"`
}

// Repair is an exactly feasible point made from the solver's.
type Repair struct {
	Objective rational.Rat `json:"objective"`
	// Distance is the longest move of any variable, and Variable is that one.
	Distance rational.Rat `json:"distance"`
	Variable string       `json:"variable"`
	// Moved counts the variables that changed.
	Moved int   `json:"moved"`
	Point Point `json:"values"`
}

// Conflict is a set of rows that no point satisfies within the variables' bounds.
type Conflict struct {
	Rows []string `json:"rows"`
	// Bounds are those that the contradiction uses, such as "x >= 0".
	Bounds []string `json:"bounds"`
	// Irreducible means that without any one of the rows the rest can be
	// satisfied. It is false only if a limit came first.
	Irreducible bool `json:"irreducible"`
}

// Point holds a name and a value for each variable, in the model's order.
type Point struct {
	Names  []string
	Values []rational.Rat
}

// MarshalJSON returns an object of names and exact values, in the model's order.
func (p Point) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	for j, name := range p.Names {
		key, err := json.Marshal(name)
		if err != nil {
			return nil, err
		}
		if j > 0 {
			text = append(text, ',')
		}
		text = append(append(text, key...), ':', '"')
		text = append(p.Values[j].Append(text), '"')
	}
	return append(text, '}'), nil
}
