package simplex

// Status is the outcome of a solve.
type Status uint8

// The outcomes of a solve.
const (
	Optimal        Status = iota
	Infeasible            // see Farkas
	Unbounded             // the point is feasible; see Ray
	Cutoff                // the duals bound the objective above Limits.Cutoff
	IterationLimit        // the duals bound the objective, if the dual simplex was running
	Interrupted
	Failed // numerical trouble, or data that are not numbers
	running
)

func (s Status) String() string {
	return [...]string{"optimal", "infeasible", "unbounded", "cutoff", "iteration limit", "interrupted", "failed", "running"}[s]
}

// Limits says when a solve ends early. The zero value sets no limit.
type Limits struct {
	Iterations int // 0 for none
	Cutoff     float64
	HasCutoff  bool
	Stop       func() bool // polled now and then
}

const (
	// maxRounds bounds the alternation of dual and primal simplex, each of which
	// may leave a little for the other when its shifts are removed.
	maxRounds = 12
	// pollWork is the work between calls of Limits.Stop: some tens of microseconds.
	pollWork = 50_000
)

// run is the state of one call of Solve.
type run struct {
	stop          func() bool
	nextPoll      int64
	lastIteration int64
	attemptsLeft  int
	cutoff        float64 // scaled
	nextCutoff    int64   // the iteration before which the cutoff is not tested with shifts again
	firstPivot    int64
	confirmedAt   int64
	phaseOne      bool
	refusals      int
	noiseLevel    float64 // entries up to this size have proved false since the last pivot
	stalled       int
}

// Solve optimizes from the current basis.
func (lp *LP) Solve(limits Limits) Status {
	lp.views.farkas, lp.views.rayVariable = lp.views.farkas[:0], -1
	status := Failed
	switch {
	case lp.malformed:
	case lp.crossed > 0:
		status = Infeasible
	default:
		lp.begin(limits)
		status = lp.optimize()
		if status == Optimal && !finite(lp.objective) {
			status = Failed
		}
	}
	lp.run.stop, lp.views.valid = nil, 0
	return lp.noise.status(status)
}

func (lp *LP) begin(limits Limits) {
	const callWork = 100
	lp.work += callWork
	lp.run = run{
		stop: limits.Stop, nextPoll: lp.run.nextPoll, lastIteration: -1, cutoff: infinity,
		attemptsLeft: 5000 + 40*lp.m + 10*lp.n, firstPivot: lp.iterations, confirmedAt: lp.iterations,
	}
	if limits.Iterations > 0 {
		lp.run.lastIteration = lp.iterations + int64(limits.Iterations)
	}
	if limits.HasCutoff {
		lp.run.cutoff = limits.Cutoff * lp.costScale
	}
	lp.refresh()
}

func (lp *LP) optimize() Status {
	for round := range maxRounds {
		var status Status
		if !lp.cold && !lp.dualFeasible() && lp.chooseLeaving() < 0 {
			status = lp.primal()
			lp.restoreBounds()
		} else {
			status = lp.dualPhases(round == 0)
		}
		if status != Optimal || lp.dualFeasible() && lp.chooseLeaving() < 0 {
			return status
		}
		// What is left after several rounds is rounding error that the two
		// methods pass back and forth.
		if round >= maxRounds/3 {
			defer lp.loosen()()
		}
	}
	return Failed
}

// loosen widens the tolerances and returns the function that undoes it.
func (lp *LP) loosen() func() {
	const factor = 4
	primal, dual := lp.primalTolerance, lp.dualTolerance
	lp.primalTolerance, lp.dualTolerance = factor*primal, factor*dual
	return func() { lp.primalTolerance, lp.dualTolerance = primal, dual }
}

// dualPhases makes the point dual feasible, by shifting costs if nothing else
// will, runs the dual simplex, and returns to the true costs.
func (lp *LP) dualPhases(first bool) Status {
	// Up to this many wrong signs are shifted away and left to the primal simplex.
	const fewViolations = 3
	status, cold := Optimal, lp.cold
	lp.cold = false
	left := lp.flipToFeasible()
	if cold {
		lp.perturbCosts()
	}
	if first && (left > fewViolations || cold && left > 0) {
		status = lp.dualPhaseOne()
	}
	if status == Optimal {
		if lp.dualsSuspect {
			lp.forceDualFeasible()
		}
		status = lp.dual()
	}
	lp.removeShifts()
	if status == IterationLimit {
		lp.flipToFeasible()
	}
	return status
}

// dualPhaseOne minimizes the sum of the dual violations. That is the LP itself
// with each finite bound made 0 and each absent one ±1, in which every basis is
// dual feasible after flips, and the objective is minus that sum.
func (lp *LP) dualPhaseOne() Status {
	const freeReach = 1000 // hurries free variables into the basis
	for j := range lp.vars {
		v, lower, upper := &lp.vars[j], 0.0, 0.0
		switch {
		case v.flippable():
		case v.nearestState() == AtZero:
			lower, upper = -freeReach, freeReach
		case v.nearestState() == AtLower:
			upper = 1
		default:
			lower = -1
		}
		lp.relax(int32(j), lower, upper)
	}
	lp.stale |= staleValues
	lp.refresh()
	cutoff := lp.run.cutoff
	lp.run.phaseOne, lp.run.cutoff = true, -lp.dualTolerance
	status := lp.dual()
	lp.run.phaseOne, lp.run.cutoff = false, cutoff
	for _, saved := range lp.relaxed {
		// A variable with a very wide range must come back to its near end.
		if v := (variable{lower: saved.lower, upper: saved.upper}); !v.flippable() && lp.vars[saved.variable].state != Basic {
			lp.place(saved.variable, v.validState(v.nearestState()))
		}
	}
	lp.restoreBounds()
	lp.dualsSuspect = true
	if status == Cutoff || status == Infeasible {
		return Optimal
	}
	return status
}

// confirmCutoff reports whether the objective is past the cutoff for the true
// costs too. If not, the dual simplex can go on.
func (lp *LP) confirmCutoff() bool {
	if lp.run.phaseOne {
		return true
	}
	if lp.iterations < lp.run.nextCutoff {
		return false
	}
	if lp.drift > safeDrift {
		lp.computeValues()
	}
	perturbed := lp.shifts.perturbed
	lp.removeShifts()
	if lp.flipToFeasible() == 0 && lp.objective > lp.run.cutoff {
		return true
	}
	lp.forceDualFeasible()
	if perturbed {
		lp.perturbCosts()
	}
	lp.run.nextCutoff = lp.iterations + 2 + (lp.iterations-lp.run.firstPivot)/4
	return false
}

// checkLimits is called before each attempt at a pivot.
func (lp *LP) checkLimits() Status {
	const hopeless = 100 // refusals in a row
	r := &lp.run
	if lp.iterations == r.lastIteration {
		return IterationLimit
	}
	if r.attemptsLeft--; r.attemptsLeft < 0 || r.refusals > hopeless {
		return Failed
	}
	if r.stop != nil && lp.Work() >= r.nextPoll {
		if r.stop() {
			return Interrupted
		}
		r.nextPoll = lp.Work() + pollWork
	}
	return running
}

// stalls takes the objective's gain from a pivot, and reports whether there has
// been none for so long that ties must be broken.
func (lp *LP) stalls(gain float64) bool {
	const (
		noGain   = 1e-13
		patience = 25
	)
	if gain > noGain {
		lp.run.stalled = max(lp.run.stalled-2, 0)
		return false
	}
	if lp.run.stalled++; lp.run.stalled < patience {
		return false
	}
	lp.run.stalled = 0
	return true
}
