package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// Probing tries both values of a binary column x and propagates. One split on x
// then proves each of these:
//
//   - a value that ends in a conflict is denied;
//   - a bound that both values imply holds outright;
//   - a column that both values fix is a linear function of x;
//   - a side that one value satisfies with room to spare may lose that room to
//     the coefficient of x (Savelsbergh, 1994).

const (
	// One run may visit each coefficient probeVisits times, and leastProbeWork more.
	// A success earns probeReward times the length of an average column. All runs
	// together get mostProbeWork.
	probeVisits    = 15
	leastProbeWork = 2e6
	probeReward    = 400
	mostProbeWork  = 1.5e8
	// probePatience is the number of fruitless probes in a row that ends a run.
	probePatience = 1000
	// longestLifted is the length of the longest row that probing strengthens.
	longestLifted = 100
)

type prober struct {
	*trial
	trails [2][]inference // of the two branches
	// reached holds the bounds that the first branch moved, and where it left their columns.
	reached []outcome
	slot    []int32 // one more than each column's place in reached
	// found holds the bounds that are proven, but not yet propagated.
	found []fact
}

type outcome struct {
	column int32
	limits [2]float64
}

// lift is a side that is redundant in one branch.
type lift struct {
	row    int32
	branch program.End
}

func (r *reducer) probe() {
	var order []int32
	live := 0
	for j := range r.liveColumns {
		if live++; r.isBinary(j) {
			order = append(order, j)
		}
	}
	if len(order) == 0 {
		return
	}
	r.sortByPromise(order)
	p := prober{trial: r.newTrial(), slot: make([]int32, len(r.columns))}
	start, budget, fruitless := r.work, int64(probeVisits*r.nonzeros+leastProbeWork), 0
	reward := int64(probeReward * r.nonzeros / live)
	for _, j := range order {
		if spent := r.work - start; spent > budget || r.probeWork+spent > mostProbeWork || fruitless > probePatience || r.stopped() {
			break
		}
		if r.isGone(j) || p.limits[j] != r.box[j] {
			continue
		}
		before := r.changes
		r.columns[j].probes++
		p.probe(j)
		if p.commit(); r.changes > before {
			budget, fruitless = budget+reward*int64(r.changes-before), 0
		} else {
			fruitless++
		}
	}
	r.probeWork += r.work - start
}

// sortByPromise puts first the columns with the fewest probes, and of those the
// ones in many short rows, which imply much at little cost.
func (r *reducer) sortByPromise(columns []int32) {
	promise := make([]float64, len(r.columns))
	for _, row := range r.liveRows {
		for _, j := range row.Index {
			promise[j] += 1 / float64(len(row.Index))
		}
	}
	slices.SortStableFunc(columns, func(a, b int32) int {
		return cmp.Or(cmp.Compare(r.columns[a].probes, r.columns[b].probes), cmp.Compare(promise[b], promise[a]))
	})
}

// enter propagates the branch in which the given end of x meets the other.
func (p *prober) enter(x int32, end program.End) (conflict int32) {
	p.assume(x, end, p.limits[x][end.Other()])
	return p.propagate()
}

func (p *prober) probe(x int32) {
	var lifts []lift
	var columns []int32
	for _, end := range ends {
		if conflict := p.enter(x, end); conflict >= 0 {
			p.deny(x, end, conflict)
			columns, lifts = nil, nil
			break
		}
		p.trails[end] = append(p.trails[end][:0], p.trail...)
		if lifts = p.roomySides(lifts, x, end); end == lower {
			p.remember()
		} else {
			columns = p.common()
		}
		p.reset(false)
	}
	for _, o := range p.reached {
		p.slot[o.column] = 0
	}
	if p.reached = p.reached[:0]; len(columns)+len(lifts) > 0 {
		p.prove(x, columns, lifts)
	}
}

func (p *prober) splitOn(x int32) *disjunction {
	return p.split([]int32{x}, unitCoef, p.bound(x, lower).Value)
}

func (p *prober) deny(x int32, end program.End, conflict int32) {
	q, side := p.splitOn(x), p.sideFact(conflict)
	p.needExtent(p.start[conflict>>1], side.end.Other(), int32(len(p.trail)))
	p.suppose(q.branch[end])
	p.replay(p.supposeIfShort)
	facts := q.branch
	if facts[end] = p.contradiction(side); facts[end].isAbsurd() {
		p.found = append(p.found, q.join(facts))
	}
	p.retract()
	p.reset(false)
}

// supposeIfShort keeps chains of continuous bounds from growing ever longer numbers.
func (p *prober) supposeIfShort(f fact) {
	if wide.Denominator(f.Value).BitLen() <= 200 {
		p.suppose(f)
	}
}

func (p *prober) remember() {
	for _, step := range p.trail[1:] {
		if j := step.column; p.slot[j] == 0 {
			p.reached = append(p.reached, outcome{j, p.limits[j]})
			p.slot[j] = int32(len(p.reached))
		}
	}
}

// common returns the columns that both branches fix, or bound at the same end.
func (p *prober) common() []int32 {
	var columns []int32
	for _, step := range p.trail[1:] {
		j := step.column
		if p.slot[j] == 0 || p.isGone(j) {
			continue
		}
		a, b := p.reached[p.slot[j]-1].limits, p.limits[j]
		p.slot[j] = 0
		if a[lower] == a[upper] && b[lower] == b[upper] && p.columns[j].tied != p.epoch ||
			p.looksLikeProgress(j, lower, min(a[lower], b[lower]), 0) || p.looksLikeProgress(j, upper, max(a[upper], b[upper]), 0) {
			columns = append(columns, j)
		}
	}
	return columns
}

// roomySides appends the rows of x that the present branch satisfies with room to spare.
func (p *prober) roomySides(lifts []lift, x int32, branch program.End) []lift {
	if len(p.trail) == 1 {
		return lifts // tightenCoefficients has seen to that
	}
	for e := range p.locking(x, branch) {
		row, end := p.rows[e.row].Row, e.side(branch)
		if p.shapes[e.row].has[end.Other()] || len(row.Index) > longestLifted || row.Wild {
			continue
		}
		least := 0.0
		for k, j := range row.Index {
			least += row.Value[k] * p.limits[j][end^program.EndOf(row.Value[k] < 0)]
		}
		const leastGain = 1e-3
		if p.work += int64(len(row.Index)); (least-row.Sides[end].Float)*end.Sign() > leastGain*math.Abs(e.value) {
			lifts = append(lifts, lift{e.row, branch})
		}
	}
	return lifts
}

// prove derives both branches exactly, as far as the columns and the rows need it.
func (p *prober) prove(x int32, columns []int32, lifts []lift) {
	q := p.splitOn(x)
	bounds, extents := make([][2][2]fact, len(columns)), make([]fact, len(lifts))
	for _, branch := range ends {
		p.replayBranch(q, branch, columns, lifts)
		for k, j := range columns {
			bounds[k][lower][branch], bounds[k][upper][branch] = p.boundFact(j, lower), p.boundFact(j, upper)
		}
		for k, l := range lifts {
			if row := p.rows[l.row].Row; l.branch == branch {
				end, _ := onlySide(row)
				extents[k] = p.infer(row.Index, row.Coef, end)
			}
		}
		p.retract()
	}
	for _, b := range bounds {
		p.conclude(q, b)
	}
	for k, l := range lifts {
		p.strengthen(q, l, extents[k])
	}
}

func (p *prober) replayBranch(q *disjunction, branch program.End, columns []int32, lifts []lift) {
	p.recall(p.trails[branch])
	length := int32(len(p.trail))
	for _, j := range columns {
		p.need(j, lower, length)
		p.need(j, upper, length)
	}
	for _, l := range lifts {
		if row := p.rows[l.row].Row; l.branch == branch {
			end, _ := onlySide(row)
			p.needExtent(row, end, length)
		}
	}
	p.suppose(q.branch[branch])
	p.replay(p.supposeIfShort)
	p.reset(false)
}

// conclude is given each bound of a column in each branch.
func (p *prober) conclude(q *disjunction, bounds [2][2]fact) {
	isFixed := func(branch program.End) bool {
		return bounds[lower][branch].Finite && bounds[lower][branch].Equal(bounds[upper][branch].Bound)
	}
	if isFixed(lower) && isFixed(upper) && !bounds[lower][lower].Equal(bounds[lower][upper].Bound) {
		p.replace(p.add(nil), p.rowOf(false, p.interpolate(q, bounds[lower]), p.interpolate(q, bounds[upper])))
		p.columns[bounds[lower][lower].index[0]].tied = p.epoch
		p.columns[q.branch[lower].index[0]].tied = p.epoch
		return
	}
	p.found = append(p.found, q.join(bounds[lower]), q.join(bounds[upper]))
}

// strengthen is given the extent of the row in the branch that has room.
func (p *prober) strengthen(q *disjunction, l lift, extent fact) {
	const finestRoom = 1 << 10
	row := p.rows[l.row].Row
	side := sideOf(row, extent.end)
	room := program.Oriented(extent.Value.Sub(side.Value), side.end)
	if _, den, short := room.Words(); !short || den > finestRoom {
		room = room.Floor()
	}
	if !extent.Finite || room.Sign() <= 0 {
		return
	}
	facts := [2]fact{side, side}
	facts[l.branch] = extent
	facts[l.branch].Value = side.Value.Add(program.Oriented(room, side.end))
	p.replace(l.row, p.rowOf(false, p.interpolate(q, facts)))
}

// commit takes the proven bounds, and what follows from them.
func (p *prober) commit() {
	for _, f := range p.found {
		if !f.Finite {
			continue
		}
		p.narrowIfShort(f)
		if j := f.index[0]; (p.box[j][f.end]-p.limits[j][f.end])*f.end.Sign() > 0 {
			p.assume(j, f.end, p.box[j][f.end])
		}
	}
	p.found = p.found[:0]
	conflict := p.propagate()
	for k := range p.trail {
		p.trail[k].needed = true
	}
	if p.replay(p.narrowIfShort); conflict >= 0 {
		p.refute(p.sideFact(conflict))
	}
	p.reset(conflict < 0)
}
