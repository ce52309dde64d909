// Package dialect settles the points on which programs read the same model file
// differently. The zero [Options] follows the documentation of each format, and
// warns where another reading would give another model.
package dialect

import "github.com/exactcut/exactcut/rational"

// Options says how to read a model file.
type Options struct {
	// Warn, if not nil, receives each warning, with its file and line.
	Warn func(string)
	// Alternative, if not nil, receives each other reading that the file allows.
	Alternative func(Alternative)

	Format        Format
	Sense         Sense
	NegativeUpper NegativeUpper

	// Simplest reads a long decimal as the short fraction that it was printed from.
	// With d significant digits, that is a p/q less than one unit of the last digit
	// away, with |p|·q ≤ 10^(d−5). 16 or 17 digits count as 15.
	Simplest bool
	// AsSpelled is the default reading of numbers, without the warning of such decimals.
	AsSpelled bool
	// Zero, if positive, is the magnitude up to which a coefficient of a row is
	// dropped. By default all are kept, with a warning from 1e-9 down unless KeepTiny.
	Zero     rational.Rat
	KeepTiny bool

	// Infinity, if positive, is the magnitude from which a bound or a side of a
	// row is absent. By default that is 1e30 or more for a bound and just 1e30 for
	// a side, and only if written with an exponent.
	Infinity rational.Rat
	// NoInfinity makes every number finite.
	NoInfinity bool

	// UnboundedIntegers leaves an MPS column that is marked integer and has no
	// bounds without an upper bound. By default it is binary.
	UnboundedIntegers bool
	// CappedIntegers keeps the upper bound 1 of such a column until the file states
	// another. By default any bound lifts it.
	CappedIntegers bool
	// PlainObjectiveRHS takes the right-hand side of an MPS objective row for the
	// objective's constant. By default it is the constant negated.
	PlainObjectiveRHS bool
	// Objective, RHS, Ranges and Bounds name the N row and the sets to use in an
	// MPS file that has several. By default the first of each is used. In an .nl file,
	// Objective is a number, counted from 1.
	Objective, RHS, Ranges, Bounds string
	// AllSets uses every set of which none is named above.
	AllSets bool
	// FirstRepeats takes the first of two MPS entries for one coefficient or bound.
	// By default coefficients are added, and the last bound holds.
	FirstRepeats bool

	// The following concern CPLEX LP.

	BinaryBounds BinaryBounds
	// SignsInNames reads a-b as one name. By default it is a difference.
	SignsInNames bool
	// KeywordSections takes "bounds:" among the rows for a header. By default it
	// names a row.
	KeywordSections bool
	// DropRowConstants ignores a constant among the terms of a row, and
	// DropObjectiveConstant one in the objective.
	DropRowConstants, DropObjectiveConstant bool

	// IgnoreNotes reads a file that this module wrote as other programs do,
	// without the comments that restore names and ranged rows.
	IgnoreNotes bool
}

// Format is a file format. The zero value means that the content decides.
type Format string

// The formats.
const (
	LP       Format = "lp"        // CPLEX LP and its dialects
	LPSolve  Format = "lpsolve"   // lp_solve's LP format
	OPB      Format = "opb"       // linear pseudo-Boolean
	MPS      Format = "mps"       // fixed or free, as each line shows
	FixedMPS Format = "fixed-mps" // fields are told by their columns
	FreeMPS  Format = "free-mps"  // fields are told by the blanks between them
	NL       Format = "nl"        // AMPL's, text or binary
)

// Sense is a direction of optimisation. The zero value is the file's own.
type Sense string

// The senses.
const (
	Minimize Sense = "min"
	Maximize Sense = "max"
)

// NegativeUpper is what a negative upper bound does to a variable that has no
// stated lower bound. The zero value means FreeLower in MPS, and KeepZero elsewhere.
type NegativeUpper string

// The readings of a negative upper bound.
const (
	FreeLower NegativeUpper = "free" // the variable has no lower bound
	KeepZero  NegativeUpper = "zero" // the lower bound stays 0, so the model is infeasible
)

// BinaryBounds is what becomes of bounds that are stated for a binary variable.
// The zero value means IntersectBounds, with a warning.
type BinaryBounds string

// The readings of a binary variable's bounds.
const (
	IntersectBounds BinaryBounds = "intersect" // they hold, and so do 0 and 1
	KeepBounds      BinaryBounds = "keep"      // they replace 0 and 1
	CapBounds       BinaryBounds = "cap"       // the same, but an infinite upper bound becomes 1
	DropBounds      BinaryBounds = "drop"      // they are ignored
)
