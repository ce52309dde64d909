// Package presolve shrinks a program, in exact arithmetic.
//
// A certificate can only say what follows from the rows. So the small program is
// a relaxation: each of its columns stands for a form in the model's variables,
// and its rows are inferred from the model's (infer.go). It loses nothing, because
// each of its points leads back to a point of the model with the same loss
// (postsolve.go). The few reductions that are no relaxation run only when no
// certificate is wanted.
//
// Floats pick what to try, and decide nothing.
package presolve

import (
	"context"
	"math"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

const (
	lower = program.Lower
	upper = program.Upper
)

var ends = [...]program.End{lower, upper}

// cadence says how often a pass is worth its time.
type cadence struct {
	// share is the part of the rows and columns that must have changed since its last run.
	share    float64
	mostRuns int
}

var (
	often     = cadence{0.0005, 60}
	sometimes = cadence{0.01, 15}
	seldom    = cadence{0.02, 8}
	once      = cadence{0, 1}
)

// pass is one reduction. It starts on rows that are fresh and examined.
type pass struct {
	name string
	run  func(*reducer)
	cadence
	// A slow pass is left out of a quick presolve, and an unprovable one out of a proof.
	slow, unprovable bool
}

// passes lists the reductions. The first that is due runs next, and after each the
// changed rows are examined one by one (activity.go).
var passes = []pass{
	{name: "dual fixing", run: (*reducer).fixUnlocked, cadence: often},
	{name: "singleton columns", run: (*reducer).projectSingletons, cadence: often},
	{name: "doubleton equalities", run: (*reducer).substituteDoubletons, cadence: often},
	{name: "strides", run: (*reducer).countStrides, cadence: sometimes},
	{name: "parallel rows", run: (*reducer).mergeParallelRows, cadence: sometimes},
	{name: "single locks", run: (*reducer).substituteSingleLocks, cadence: sometimes},
	{name: "implied free columns", run: (*reducer).substituteFreeColumns, cadence: sometimes},
	{name: "dual bounds", run: (*reducer).tightenByLocks, cadence: sometimes, unprovable: true},
	{name: "continuous bounds", run: (*reducer).boundContinuousColumns, cadence: once},
	{name: "dominated columns", run: (*reducer).absorbDominatedColumns, cadence: seldom, slow: true},
	{name: "parallel columns", run: (*reducer).mergeParallelColumns, cadence: sometimes},
	{name: "implied integers", run: (*reducer).findImpliedIntegers, cadence: sometimes},
	{name: "integers at an optimum", run: (*reducer).findOptimalIntegers, cadence: sometimes, unprovable: true},
	{name: "parity", run: (*reducer).eliminateModTwo, cadence: seldom, slow: true},
	{name: "cliques", run: (*reducer).mergeCliques, cadence: seldom, slow: true},
	{name: "dominated rows", run: (*reducer).dropDominatedRows, cadence: seldom, slow: true},
	{name: "probing", run: (*reducer).probe, cadence: seldom, slow: true},
	{name: "sparsification", run: (*reducer).sparsify, cadence: seldom, slow: true},
	{name: "components", run: (*reducer).solveComponents, cadence: sometimes, slow: true},
}

// Options steers Reduce.
type Options struct {
	// Quick keeps to the passes that take linear time.
	Quick bool
	// Provable keeps to the passes that a proof could state, even if none is wanted.
	// Each integer column is then a form in the model's integers.
	Provable bool
	// Solve, if set, searches an independent part of the program, from a point or nil.
	Solve func(part *program.Program, start []rational.Rat) Outcome
}

// Result is the end of a presolve.
type Result struct {
	// Program is nil if there is no point. Absurdity then proves so, if a proof is wanted.
	Program   *program.Program
	Absurdity *proof.Step
	// Work is counted, in units near a nanosecond.
	Work int64
	// Tallies has an entry for each pass that could run.
	Tallies []Tally
}

// Tally counts the rows, columns and bounds that a pass changed, or led to change.
type Tally struct {
	Pass    string
	Changes int
}

// Reduce returns a smaller program with the same optimum as the given rows within
// the box of d. If ctx ends, it reduces less.
func Reduce(ctx context.Context, d *domain.Domain, rows []*program.Row, options Options) Result {
	return reduceBy(ctx, d, rows, options, func(k int) bool { return !passes[k].slow || !options.Quick })
}

func reduceBy(ctx context.Context, d *domain.Domain, rows []*program.Row, options Options, wanted func(k int) bool) Result {
	var chosen []pass
	for k, p := range passes {
		if wanted(k) && (!p.unprovable || !d.Proving && !options.Provable) {
			chosen = append(chosen, p)
		}
	}
	r := newReducer(ctx, d, rows)
	r.solve = options.Solve
	return r.run(chosen)
}

// history is what a pass has done so far.
type history struct {
	runs, fruitless int
	// Its last run began after the given number of changes, and took the given work.
	changes int
	work    int64
}

// isDue waits for four times as many changes after each run that found little.
func (p *pass) isDue(h *history, r *reducer) bool {
	const negligibleWork = 1e5
	news := float64(r.changes - h.changes)
	return h.runs == 0 || h.runs < p.mostRuns && news > 0 &&
		(h.work < negligibleWork || news > math.Ldexp(p.share*float64(r.size), 2*h.fruitless))
}

// runOnce returns the number of changes.
func (p *pass) runOnce(h *history, r *reducer) int {
	work := r.work
	h.runs, h.changes, r.work = h.runs+1, r.changes, r.work+int64(len(r.rows)+len(r.columns))
	p.run(r)
	h.work = r.work - work
	r.settle()
	if h.fruitless++; float64(r.changes-h.changes) > p.share*float64(r.size) {
		h.fruitless = 0
	}
	return r.changes - h.changes
}

func (r *reducer) run(passes []pass) Result {
	result := Result{Tallies: make([]Tally, len(passes))}
	for k := range passes {
		result.Tallies[k].Pass = passes[k].name
	}
	histories := make([]history, len(passes))
	r.settle()
	for k := 0; k < len(passes) && !r.stopped(); k++ {
		if passes[k].isDue(&histories[k], r) {
			if changes := passes[k].runOnce(&histories[k], r); changes > 0 {
				result.Tallies[k].Changes += changes
				k = -1
			}
		}
	}
	if r.absurdity != nil {
		result.Absurdity = r.absurdity.step
	} else {
		result.Program = r.renumbered()
	}
	const nanosecondsPerVisit = 8
	result.Work = nanosecondsPerVisit * r.work
	return result
}
