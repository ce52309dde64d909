package exactcut

import (
	"errors"
	"io"
	"math/big"
	"time"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/rational"
)

// Method is an algorithm for models with integer variables.
type Method uint8

const (
	// Auto is branch and cut, or the exact simplex method if nothing is an integer.
	Auto Method = iota
	// CuttingPlanes is Perry's pure cutting-plane method on a dense exact tableau.
	CuttingPlanes
)

// Options steers [Solve]. The zero value solves to optimality on one thread.
type Options struct {
	Method Method
	// Cuts selects the variant of CuttingPlanes.
	Cuts cuts.Options
	// Trace, if set, receives every tableau and cut of CuttingPlanes as text.
	Trace io.Writer
	// Relax solves the linear relaxation: no variable need be an integer.
	Relax bool

	// TimeLimit, NodeLimit and MemoryLimit (in bytes, for the whole process) end
	// the run with status Limit. Zero means no limit.
	TimeLimit   time.Duration
	NodeLimit   int64
	MemoryLimit int64
	// Gap, if positive, ends branch and cut with status Limit once
	// |objective - bound| ≤ Gap·|objective| is proven.
	Gap *big.Rat
	// Threads is the number of parallel searchers. For a given count, the same
	// input gives the same answer and counts. Zero means one.
	Threads int
	// NoCuts and NoPenalties switch off those parts of branch and cut, to measure them.
	NoCuts, NoPenalties bool
	// NoDuals leaves out a linear program's duals, slacks and reduced costs. With long
	// numbers, their lowest terms can take more time and memory than the solve.
	NoDuals bool

	// Start is a point for branch and cut to improve on, with a value for each
	// variable. Unless it is exactly feasible, Result.StartUnused gives the fault.
	Start []*big.Rat
	// Previous is the result for a similar model, whose variables and rows are
	// matched by name. A linear program starts from its basis, and any other from
	// its point if there is no Start.
	Previous *Result
	// Certificate is the path of a VIPR proof to write, compressed if it ends in
	// ".gz". The file appears only when it is whole.
	Certificate string
	// CertificateTo, if set, receives the proof as plain text at the end of the run.
	// Until then the steps are kept in a temporary file.
	CertificateTo io.Writer
	// Progress, if set, is called from time to time, by one goroutine at once.
	Progress func(Progress)

	basis simplex.Basis // carried over from Previous
}

// Progress is the state of a run. Objective and Bound are nil while unknown.
type Progress struct {
	Objective, Bound    *big.Rat
	Pivots, Cuts, Nodes int64
	Elapsed             time.Duration

	point *[]rational.Rat // a pointer keeps the type comparable
}

// Values returns the best point so far, by variable, or nil while there is none.
func (p Progress) Values() []*big.Rat {
	if p.point == nil {
		return nil
	}
	return toBig(*p.point)
}

func (o *Options) certifies() bool { return o.Certificate != "" || o.CertificateTo != nil }

func (o *Options) validate() error {
	switch {
	case o.Method > CuttingPlanes:
		return errors.New("unknown method")
	case o.TimeLimit < 0 || o.NodeLimit < 0 || o.MemoryLimit < 0 || o.Threads < 0:
		return errors.New("limits and the thread count cannot be negative")
	case o.Gap != nil && o.Gap.Sign() < 0:
		return errors.New("the gap cannot be negative")
	case o.Method != CuttingPlanes && (o.Trace != nil || o.Cuts.LiteralSlack):
		return errors.New("a trace and the literal slack belong to the cutting-plane method")
	case o.Cuts.LiteralSlack && o.certifies():
		return errors.New("a run with the literal slack proves nothing, so it has no certificate")
	}
	return o.Cuts.Validate()
}
