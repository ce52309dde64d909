package simplex

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/lu"
	"github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// Snapshot holds the bounds, basis, factors and solution of an LP. The zero
// value is ready for Save, and reuse saves allocation.
type Snapshot struct {
	point
	factors            lu.Factors
	owner              *LP
	shape, costVersion int
	drift              float64
}

// history tracks how an LP differs from the snapshot it last saved or restored,
// so that going back costs as little as what was changed.
type history struct {
	base        *Snapshot
	trail       []int32 // the variables that may differ from base
	shape       int     // counts the changes to the set of rows
	costVersion int
}

func (h *history) forget(vars []variable) {
	for _, j := range h.trail {
		vars[j].trailed = false
	}
	h.base, h.trail = nil, h.trail[:0]
}

// touch must be called for each variable that changes.
func (lp *LP) touch(j int32) {
	if v := &lp.vars[j]; !v.trailed {
		v.trailed = true
		lp.history.trail = append(lp.history.trail, j)
	}
}

// tracks reports whether the trail lists all differences from s.
func (lp *LP) tracks(s *Snapshot) bool {
	return lp.history.base == s && s.owner == lp && s.shape == lp.history.shape
}

// Save records the state of the LP in s. Views stay valid.
func (lp *LP) Save(s *Snapshot) {
	// Worn factors would be renewed after every Restore, instead of once here.
	const worn = 0.6
	lp.refresh()
	if lp.wear() > worn {
		lp.refactorize()
		lp.dualFeasible()
	}
	if lp.tracks(s) {
		for _, j := range lp.history.trail {
			lp.vars[j].trailed = false
			s.vars[j], s.direction[j] = lp.vars[j], lp.direction[j]
		}
		lp.history.trail = lp.history.trail[:0]
	} else {
		lp.history.forget(lp.vars)
		s.copyVariables(&lp.point)
		lp.work += int64(len(lp.vars))
	}
	s.copySolution(&lp.point)
	s.factors.CopyFrom(&lp.factors.Factors)
	s.owner, s.shape, s.costVersion, s.drift = lp, lp.history.shape, lp.history.costVersion, lp.drift
	lp.history.base = s
	lp.work += int64(len(lp.vars)/4 + lp.m)
}

// Restore goes back to the bounds and basis in s. Costs and rows stay as they
// are. If the rows have changed since, or s is from another LP, it is no faster
// than setting the columns' bounds and the basis one by one.
func (lp *LP) Restore(s *Snapshot) {
	if s.owner != lp || s.shape != lp.history.shape {
		lp.restoreSlowly(s)
		return
	}
	if lp.tracks(s) {
		for _, j := range lp.history.trail {
			lp.vars[j], lp.direction[j] = s.vars[j], s.direction[j]
			if s.direction[j] != 0 {
				lp.enliven(j)
			}
		}
	} else {
		lp.copyVariables(&s.point)
		lp.enlivenAll()
	}
	lp.history.base, lp.history.trail, lp.changed = s, lp.history.trail[:0], lp.changed[:0]
	lp.copySolution(&s.point)
	lp.factors.Restore(&s.factors)
	lp.stale, lp.views.valid, lp.drift = 0, 0, s.drift
	if s.costVersion != lp.history.costVersion {
		lp.stale = staleSolution
	}
	lp.work += int64(len(lp.vars)/4 + lp.m)
}

func (lp *LP) enlivenAll() {
	for j, way := range lp.direction[:lp.n] {
		if way != 0 {
			lp.enliven(int32(j))
		}
	}
	lp.work += int64(2 * len(lp.vars))
}

func (lp *LP) restoreSlowly(s *Snapshot) {
	basis := make(Basis, len(s.vars))
	for j, v := range s.vars {
		basis[j] = v.state
		if j < min(lp.n, s.owner.n) {
			lp.SetBounds(j, v.lower*s.owner.scale[j], v.upper*s.owner.scale[j])
		}
	}
	lp.SetBasis(basis)
}

func (p *point) copyVariables(src *point) {
	p.vars = append(p.vars[:0], src.vars...)
	p.direction = append(p.direction[:0], src.direction...)
}

func (p *point) copySolution(src *point) {
	p.reduced = append(p.reduced[:0], src.reduced...)
	p.duals = append(p.duals[:0], src.duals...)
	p.head = append(p.head[:0], src.head...)
	p.basics = append(p.basics[:0], src.basics...)
	p.listed = append(p.listed[:0], src.listed...)
	p.infeasible = append(lu.Resized(p.infeasible, len(src.head)+vector.Width)[:0], src.infeasible...)
	p.objective, p.free, p.movable, p.crossed = src.objective, src.free, src.movable, src.crossed
	p.unlisted, p.scans = src.unlisted, src.scans
	p.dualsSuspect, p.cold = src.dualsSuspect, src.cold
}

// Clone returns an independent copy of the LP, with its basis and its counts.
// It may change lp, as any other method may.
func (lp *LP) Clone() *LP {
	lp.refresh()
	c := &LP{
		n: lp.n, m: lp.m, costScale: lp.costScale, malformed: lp.malformed, strictUntil: lp.strictUntil, drift: lp.drift,
		primalTolerance: lp.primalTolerance, dualTolerance: lp.dualTolerance,
		noise: lp.noise, random: lp.random, iterations: lp.iterations, work: lp.Work(),
	}
	c.rows.CopyFrom(&lp.rows)
	c.columns.CopyFrom(&lp.columns)
	from := lp.byVariable()
	for k, s := range c.byVariable() {
		*s = slices.Clone(*from[k])
	}
	c.copyVariables(&lp.point)
	c.copySolution(&lp.point)
	c.history.trail = slices.Clone(lp.history.trail)
	c.factors.Restore(&lp.factors.Factors)
	c.live.reset(&c.rows, c.n)
	c.enlivenAll()
	return c
}
