package dialect

// Alternative is another reading that a file allows, and that gives another model.
type Alternative struct {
	// Flag chooses the reading on the command line, as in "--binary-bounds keep".
	Flag string
	// Apply chooses it in the options.
	Apply func(*Options)
	// Solvers are known to read the file so. If there are none, the reading depends
	// on how a solver was run, or on what the author meant.
	Solvers []Solver
	// Line is the first that the reading affects.
	Line int
}

// Solver is a program that reads model files.
type Solver string

// The solvers whose readings are tested.
const (
	CBC      Solver = "cbc"
	GLPK     Solver = "glpk"
	HiGHS    Solver = "highs"
	LPSolver Solver = "lp_solve"
	SCIP     Solver = "scip"
)
