// Package claim reads what a solver says about a model: a status, an objective
// and a point, each number with the interval that its printed digits stand for.
//
// [Read] tells the format by content. It knows the files of CBC, GLPK, lp_solve,
// HiGHS, SCIP, Gurobi, CPLEX, Xpress, MOSEK, COPT, MIPLIB and exactcut, and plain
// lists of names and values as text, CSV or JSON. A [Claim] can also be filled in
// directly, for an answer that never was a file.
package claim

import "github.com/exactcut/exactcut/rational"

// Status is what a solver asserts.
type Status string

// The assertions that solution files make.
const (
	// Optimal asserts that the point is feasible and that none is better.
	Optimal Status = "optimal"
	// Feasible asserts only that the point is feasible: the solver stopped early.
	Feasible Status = "feasible"
	// Infeasible asserts that no point is feasible.
	Infeasible Status = "infeasible"
	// Unbounded asserts that feasible points get better without end.
	Unbounded Status = "unbounded"
	// ImprovingRay asserts a direction that improves the objective and leaves no
	// row or bound, but not that any point is feasible. It is what Gurobi, CPLEX
	// and MOSEK mean by unbounded.
	ImprovingRay Status = "improving-ray"
	// InfeasibleOrUnbounded asserts that there is no optimum.
	InfeasibleOrUnbounded Status = "infeasible-or-unbounded"
	// None asserts nothing: the solver gave up without an answer.
	None Status = "none"
	// Crashed and TimedOut stand for a run that left no answer. No file states them.
	Crashed  Status = "crashed"
	TimedOut Status = "timed-out"
)

// HasPoint reports whether the status is an assertion about a point.
func (s Status) HasPoint() bool { return s == Optimal || s == Feasible }

// Claim is a solver's answer for one model.
type Claim struct {
	// Format names the layout of the file, such as "CBC".
	Format string
	Status Status
	// Objective is nil if the file states none.
	Objective *Number
	// Values has one entry for each variable of the model if Status.HasPoint.
	Values []Number
	// Omitted counts the values that are zero because the file leaves them out.
	Omitted int
	// Unknown lists the variables of a partial point that have no value, and are
	// to be solved for. MaybeZero means that they may have been left out as zeros.
	Unknown   []int
	MaybeZero bool
	// Maximized is the direction that the solver says it took, or nil.
	Maximized *bool
	// Gap is the relative gap that a claim of optimality itself admits.
	Gap rational.Rat
	// Notes say what the reader had to assume.
	Notes []string
}

// Number is a printed number. The solver's own lay within Radius of Value.
type Number struct {
	Value, Radius rational.Rat
}
