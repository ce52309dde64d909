package simplex

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/lu"
	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

const (
	// smallestPivot is the size below which an entry never becomes a pivot.
	smallestPivot = 1e-9
	// pivotShare is the least ratio of the chosen pivot to the largest one
	// passed on the way. Below it a shorter step is worth its stability.
	pivotShare = 0.1
	// fewBreakpoints is the number up to which no coarse selection is made.
	fewBreakpoints = 24
	firstBatch     = 64
)

// breakpoint is a variable whose reduced cost reaches zero at the dual step slack/rate.
type breakpoint struct {
	slack, rate float64
	drop        float64 // what flipping the variable takes off the slope
	variable    int32
}

// ratioTest is the bound-flipping ratio test with Harris's tolerance.
//
// Along the dual ray the objective rises at a slope that starts as the leaving
// variable's violation. At each breakpoint a variable must enter the basis or
// flip to its other bound, which lowers the slope. The step goes on while the
// slope is positive. Breakpoints within the tolerance of each other form a
// group, of which the largest pivot enters.
type ratioTest struct {
	points   []breakpoint
	groups   []group
	flips    []breakpoint
	screened []int32
	reach    float64 // no step beyond it can be taken
}

type group struct{ start, best int }

// chooseEntering returns the entering variable, or −1
// if the dual ray is unbounded, and lists the flips. The leaving variable is
// above its upper bound if sign is +1, and below its lower bound if −1.
func (lp *LP) chooseEntering(sign, violation float64) int32 {
	if lp.free > 0 {
		lp.orientFree(sign)
	}
	r, tolerance := &lp.ratios, lp.dualTolerance
	if lp.shifts.perturbed {
		tolerance = max(tolerance, perturbedTolerance)
	}
	lp.collectBreakpoints(sign, violation, tolerance)
	if left := r.formGroups(violation-lp.primalTolerance, tolerance); left > 0 {
		return -1
	}
	return r.choose()
}

// orientFree lets each free variable move the way that helps.
func (lp *LP) orientFree(sign float64) {
	for _, j := range lp.pivotRowIndex() {
		if lp.vars[j].state == AtZero {
			lp.direction[j] = math.Copysign(1, sign*lp.pivotRow.value[j])
		}
	}
}

// collectBreakpoints lists the breakpoints that the step may reach. It goes
// through the pivot row in growing batches, so that the first few give a limit
// which screens out nearly all the rest.
func (lp *LP) collectBreakpoints(sign, slope, tolerance float64) {
	r, row := &lp.ratios, &lp.pivotRow
	r.points, r.reach = r.points[:0], math.MaxFloat64
	total := len(row.index)
	if row.full {
		total = len(row.value)
	}
	r.screened = lu.Resized(r.screened, total+vector.Width)
	screen := vector.Screen{Alpha: row.value, Way: lp.direction, Cost: lp.reduced, Sign: sign, Floor: max(smallestPivot, lp.run.noiseLevel)}
	for start, batch := 0, firstBatch; start < total; start, batch = start+batch, 3*batch {
		end := min(start+batch, total)
		if screen.Reach = r.reach; row.full {
			lp.addBreakpoints(screen.Range(start, end, r.screened), sign, slope, tolerance)
			lp.work += int64((end - start) / vector.Speedup)
		} else {
			lp.addBreakpoints(screen.List(row.index[start:end], r.screened), sign, slope, tolerance)
			lp.work += int64(end - start)
		}
		if len(r.points) > fewBreakpoints || end == total {
			r.narrow(slope, tolerance)
		}
	}
}

func (lp *LP) addBreakpoints(variables []int32, sign, slope, tolerance float64) {
	points, reach := lp.ratios.points, lp.ratios.reach
	direction, reduced, value := lp.direction, lp.reduced, lp.pivotRow.value
	for _, j := range variables {
		rate, slack := sign*direction[j]*value[j], direction[j]*reduced[j]
		if slack > reach*rate {
			continue
		}
		v := &lp.vars[j]
		drop := rate * (v.upper - v.lower)
		points = append(points, breakpoint{slack, rate, drop, j})
		if limit := math.Abs(slack) + tolerance; drop >= slope && limit < reach*rate {
			reach = limit / rate
		}
	}
	lp.work += int64(3*len(variables) + 10*(len(points)-len(lp.ratios.points)))
	lp.ratios.points, lp.ratios.reach = points, reach
}

// harrisStep returns the longest step that leaves no reduced cost wrong by more
// than the tolerance.
func harrisStep(points []breakpoint, tolerance float64) float64 {
	step := infinity
	for t := range points {
		if b := &points[t]; b.slack+tolerance < step*b.rate {
			step = (b.slack + tolerance) / b.rate
		}
	}
	// The margin makes sure that the breakpoint that set the step is within it.
	return max(step, 0) * (1 + 1e-12)
}

// partition moves the breakpoints within step to the front, and returns their
// number and what they take off the slope.
func partition(points []breakpoint, step float64) (count int, drop float64) {
	for t := range points {
		if points[t].slack <= step*points[t].rate {
			drop += points[t].drop
			points[count], points[t] = points[t], points[count]
			count++
		}
	}
	return count, drop
}

// narrow discards far breakpoints, by trying steps that grow geometrically.
func (r *ratioTest) narrow(slope, tolerance float64) {
	const growth = 3
	kept := 0
	for _, b := range r.points {
		r.points[kept] = b
		kept += lu.Bit(b.slack <= r.reach*b.rate)
	}
	if r.points = r.points[:kept]; kept <= fewBreakpoints {
		return
	}
	step := 0.0
	for passed := 0; passed < len(r.points); {
		step = max(growth*step, harrisStep(r.points[passed:], tolerance))
		count, drop := partition(r.points[passed:], step)
		if count == 0 {
			return
		}
		passed += count
		if slope -= drop; slope <= 0 {
			r.points, r.reach = r.points[:passed], min(r.reach, step)
		}
	}
}

// formGroups orders the breakpoints into groups until the slope is spent, and
// returns what is left of it.
func (r *ratioTest) formGroups(slope, tolerance float64) float64 {
	r.groups = r.groups[:0]
	for start := 0; start < len(r.points); {
		count, drop := partition(r.points[start:], harrisStep(r.points[start:], tolerance))
		if count == 0 {
			break
		}
		best := start
		for t := start + 1; t < start+count; t++ {
			if r.points[t].rate > r.points[best].rate {
				best = t
			}
		}
		r.groups = append(r.groups, group{start, best})
		start += count
		if slope -= drop; slope <= 0 {
			break
		}
	}
	return slope
}

// choose picks the last group that has a sound pivot.
func (r *ratioTest) choose() int32 {
	largest := 0.0
	for _, g := range r.groups {
		largest = max(largest, r.points[g.best].rate)
	}
	for k := len(r.groups) - 1; k >= 0; k-- {
		if g := r.groups[k]; r.points[g.best].rate >= min(pivotShare*largest, 1) {
			r.flips = r.points[:g.start]
			return r.points[g.best].variable
		}
	}
	return -1
}
