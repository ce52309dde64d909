package crosscheck

import "github.com/exactcut/exactcut/rational"

// Report is the measurement of one twin. It depends on the model and the options
// alone, and every number in it is finite. Reports may share their parts, which
// must not be modified.
type Report struct {
	Exact      ExactRun   `json:"exact"`
	Twin       TwinRun    `json:"twin"`
	Outcome    Outcome    `json:"outcome"`
	Tolerances Tolerances `json:"tolerances"`

	// MaxDrift, MaxRelativeDrift, DigitsLost and MaxBits are the greatest values
	// of the fields of [Sample].
	MaxDrift         float64 `json:"max_drift"`
	MaxRelativeDrift float64 `json:"max_relative_drift"`
	DigitsLost       float64 `json:"digits_lost"`
	MaxBits          int     `json:"max_bits"`

	Dangers Dangers `json:"dangers"`
	Windows Windows `json:"safe_window"`
	// FirstDivergence, FirstInvalidCut and ShadowEnd are nil if there was none.
	FirstDivergence *Divergence `json:"first_divergence"`
	FirstInvalidCut *InvalidCut `json:"first_invalid_cut"`
	ShadowEnd       *ShadowEnd  `json:"shadow_end"`

	// RoundsReport is nil unless the twin made [Rounds].
	*RoundsReport

	// Samples has an element for each pivot that the shadow followed, or for each
	// round, if [Options.Samples] asks for it.
	Samples []Sample `json:"samples,omitempty"`
}

// ExactRun is the true answer, and what the twin's method took to find it in
// exact arithmetic. With [Rounds] it is the work of branch and cut, which may end
// with the status limit and its best point.
type ExactRun struct {
	Status    string        `json:"status"` // optimal, infeasible or unbounded
	Objective *rational.Rat `json:"objective"`
	Pivots    int64         `json:"pivots"`
	Cuts      int64         `json:"cuts"`
	// Note is set if that method did not prove the answer, and another had to.
	Note string `json:"note,omitempty"`
}

// TwinRun is what the floating-point code believes.
type TwinRun struct {
	Status string `json:"status"` // optimal, infeasible, unbounded or limit
	// Objective is that of its point, with integer variables rounded.
	Objective *float64 `json:"objective"`
	Pivots    int64    `json:"pivots"`
	Cuts      int64    `json:"cuts"`
	// Reason says why it stalled: the pivot limit, a cycle, an overflow or NaN, or
	// a cut too shallow to be noticed.
	Reason string `json:"reason,omitempty"`
}

// Outcome compares the twin's answer with the truth.
type Outcome string

// The outcomes.
const (
	Agrees          Outcome = "agrees"
	Suboptimal      Outcome = "suboptimal"
	InfeasiblePoint Outcome = "infeasible-point"
	WrongStatus     Outcome = "wrong-status"
	Stalled         Outcome = "stalled"
	// HarmfulCut is the outcome of [Rounds] in which a cut is violated by a feasible
	// point beyond the tolerance. Rounds need not reach an answer, so they agree if
	// neither that, a wrong status nor a stall is found.
	HarmfulCut Outcome = "harmful-cut"
)

// Dangers counts the paper's four dangers while the shadow lasts: for the value
// of each integer variable at each LP optimum, and each entry of a source row.
type Dangers struct {
	SpuriousCoefficient int64 `json:"spurious_coefficient"` // f is seen, but is 0
	SpuriousRow         int64 `json:"spurious_row"`         // f0 is seen, but is 0
	DroppedCoefficient  int64 `json:"dropped_coefficient"`  // f is taken for 0, but is not
	MissedRow           int64 `json:"missed_row"`           // f0 is taken for 0, but is not
}

// Windows holds the safe windows of the two ε.
type Windows struct {
	Eps1 Window `json:"eps1"`
	Eps2 Window `json:"eps2"`
}

// Window is the range of an ε that tells integers from fractions, over the
// numbers that [Dangers] counts: at least Noise, and below Fraction.
type Window struct {
	// Noise is the farthest that the twin saw a true integer from one.
	Noise float64 `json:"noise"`
	// Fraction is the nearest that a true fraction came to an integer, or 1/2.
	Fraction float64 `json:"fraction"`
	// ClosedAt is the pivot after which no ε was safe, or with [Rounds] the round in
	// which none was; or nil.
	ClosedAt *int64 `json:"closed_at"`
}

// Sample compares the twin's tableau with the shadow's after a pivot.
type Sample struct {
	Pivot int64 `json:"pivot"`
	Cuts  int64 `json:"cuts"`
	// Drift is the greatest error of an entry. RelativeDrift is the greatest
	// relative to the true entry, or to 1 if that is more.
	Drift         float64 `json:"drift"`
	RelativeDrift float64 `json:"relative_drift"`
	// DigitsLost is log10 of RelativeDrift over the unit roundoff, from 0 up to all
	// the digits that there are.
	DigitsLost float64 `json:"digits_lost"`
	// Bits is the length of the longest exact number, with each row over its
	// least common denominator.
	Bits int `json:"bits"`
	// Windows are the safe windows so far.
	Windows Windows `json:"safe_window"`
	*RoundSample
}

// Divergence is the first decision that exact arithmetic makes differently.
type Divergence struct {
	Pivot int64  `json:"pivot"` // the number of pivots before it
	Twin  string `json:"twin"`
	Exact string `json:"exact"`
}

// InvalidCut is a cut of the twin that the exact optimum violates by more than
// the feasibility tolerance. With [Rounds] it is one that any known feasible point
// violates at all, and its Amount and Danger are as in [RoundsReport].
type InvalidCut struct {
	Cut    int64  `json:"cut"`
	Pivot  int64  `json:"pivot"` // the number of pivots before it
	Source string `json:"source"`
	// Amount is how far below zero the cut's slack is at the optimum.
	Amount float64 `json:"amount"`
	// Danger is spurious_row or dropped_coefficient, in this cut or else in the
	// latest before it that had one; or else literal_slack or drift.
	Danger string `json:"danger"`
	// Inequality is the cut in the user's variables, rounded for display.
	Inequality string `json:"inequality"`
	*Witness
}

// ShadowEnd tells why the shadow could not follow the twin to its end.
type ShadowEnd struct {
	Pivot  int64  `json:"pivot"` // the number of pivots that it followed
	Reason string `json:"reason"`
}
