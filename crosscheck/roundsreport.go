package crosscheck

import "github.com/exactcut/exactcut/rational"

// RoundsReport is the part of a [Report] that only a twin with [Rounds] has. A
// violation is measured as a share of the cut's largest coefficient, and the
// tolerance is that of feasibility.
type RoundsReport struct {
	Cuts CutCounts `json:"cuts"`
	// Causes counts the invalid cuts by what accounts for at least half of the
	// violation: inherited, spurious_row, dropped_coefficient, dropped_term or drift.
	Causes          map[string]CauseCounts `json:"causes"`
	WorstInvalidCut *InvalidCut            `json:"worst_invalid_cut"`

	// FirstBound and LastBound are the twin's objective before and after the rounds
	// at the root. GapClosed is the share of the way from the first to the best
	// known point, at most 1. Each is nil if there is none.
	FirstBound *float64 `json:"first_bound"`
	LastBound  *float64 `json:"last_bound"`
	GapClosed  *float64 `json:"gap_closed"`

	SourceRows SourceRows `json:"source_rows"`
	// RoundsMade includes those of dives. SingularBases counts the rounds that had
	// no shadow, because their basis is none in exact arithmetic.
	RoundsMade    int `json:"rounds_made"`
	SingularBases int `json:"singular_bases"`
	KnownPoints   int `json:"known_points"`

	// CutList has every cut, if [Options.ListCuts] asks for it.
	CutList []JudgedCut `json:"cut_list,omitempty"`
}

// CutCounts counts cuts by what is proven of them. Made is the sum of the next three.
type CutCounts struct {
	Made    int64 `json:"made"`
	Valid   int64 `json:"valid"`   // no feasible point violates it
	Invalid int64 `json:"invalid"` // a known feasible point does
	Unknown int64 `json:"unknown"`
	// Harmful cuts are the invalid ones that are violated by more than the
	// tolerance. Harmless ones, of any verdict, are proven not to be.
	Harmful  int64 `json:"harmful"`
	Harmless int64 `json:"harmless"`
	// Inherited cuts are the invalid ones whose exact cut fails too, because its row
	// has the slack of an earlier invalid cut.
	Inherited int64 `json:"inherited"`
}

// CauseCounts counts the invalid cuts of one cause, and the harmful among them.
type CauseCounts struct {
	Invalid int64 `json:"invalid"`
	Harmful int64 `json:"harmful"`
}

// SourceRows states the sample of rows, summed over the rounds.
type SourceRows struct {
	PerRound   int `json:"per_round"`  // the most that a round takes
	Fractional int `json:"fractional"` // those that pass ε2
	Taken      int `json:"taken"`
	Rejected   int `json:"rejected"` // taken, but gave no cut that the safeguards allow
}

// Witness is the part of an [InvalidCut] that only a twin with [Rounds] has.
type Witness struct {
	Round     int  `json:"round"`
	Inherited bool `json:"inherited"`
	// Branches are the bounds of a dive, within which the cut was meant to hold.
	Branches []string `json:"branches,omitempty"`
	// Point has the nonzeros of the feasible point that is cut off.
	Point map[string]rational.Rat `json:"point,omitempty"`
}

// JudgedCut is the cut Σ Coefficients·x ≥ Side, whose numbers are exactly these floats.
type JudgedCut struct {
	Cut          int64              `json:"cut"`
	Source       string             `json:"source"`
	Coefficients map[string]float64 `json:"coefficients"`
	Side         float64            `json:"side"`
	Verdict      string             `json:"verdict"` // valid, invalid or unknown
	// Amount is the greatest violation that is known, and Limit the greatest that
	// is possible, or nil if none is proven.
	Amount float64  `json:"amount"`
	Limit  *float64 `json:"limit"`
	Cause  string   `json:"cause,omitempty"`
	Witness
}

// RoundSample is the part of a [Sample] that only a twin with [Rounds] has. Its
// counts are of all rounds so far.
type RoundSample struct {
	Round    int       `json:"round"`
	Dive     int       `json:"dive"` // 0 at the root
	Verdicts CutCounts `json:"verdicts"`
	// Objective is the twin's after the round, or nil if its LP has no optimum.
	Objective *float64 `json:"objective"`
}
