package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
)

const (
	// nodeWork is the fixed cost of a node.
	nodeWork = 1500
	// mostPasses limits how often a box is tightened and solved again. Without finite
	// bounds that could go on for ever, and no limit on nodes would end it.
	mostPasses = 50
)

// visit is a node while it is being solved.
type visit struct {
	*node
	mark  int // the history of the box before the node's own changes
	value float64
	bound float64
	dual  *domain.Dual
}

// process closes n or splits it. After an error n is still open.
func (w *worker) process(n *node) error {
	if n.bound() > w.cutoff() {
		w.close(n, w.prune(n.from))
		return nil
	}
	w.nodes++
	w.effort.overhead += nodeWork
	w.enter(n.from)
	v := &visit{node: n, mark: w.box.Mark(), bound: n.bound()}
	if n.from != nil {
		v.dual = n.from.dual
		w.assume(n.from, n.side)
	}
	closed, split, err := w.solveNode(v)
	switch {
	case err != nil:
		return err
	case closed != nil:
		w.close(n, closed)
	default:
		w.branch(v, split)
	}
	return nil
}

func (w *worker) solveNode(v *visit) (*verdict, *choice, error) {
	for pass := 0; ; pass++ {
		first := pass == 0
		if conflict := w.box.Propagate(); conflict != nil {
			w.learn(v, first, math.Inf(1))
			w.study(conflict)
			return w.refute(conflict), nil, nil
		}
		if first {
			w.warmStart(v.node)
		}
		status, conflict := w.relax()
		if conflict != nil {
			w.learn(v, first, w.refutedValue(status))
			w.study(conflict)
			return w.refute(conflict), nil, nil
		}
		if w.Stopped() {
			return nil, nil, w.ctx.Err()
		}
		if status != simplex.Optimal {
			return w.solveExactly(v)
		}
		v.value = w.lp.Objective()
		w.learn(v, first, v.value)
		if !w.findFractions() {
			if w.Offer(w.lp.Point()) && pass < mostPasses {
				continue
			}
			return w.settleTie(v)
		}
		if w.isTied(v.value) {
			return w.settleTie(v)
		}
		if pass >= mostPasses {
			c := candidate{Fraction: w.fractions[0]}
			return nil, &choice{candidate: c, floor: c.floor()}, nil
		}
		if first && (w.lookForPoints(v) || w.cutNode(v)) {
			continue
		}
		if conflict := w.secure(v); conflict != nil {
			w.study(conflict)
			return w.refute(conflict), nil, nil
		}
		if split, closed := w.choose(v); split != nil || closed != nil {
			return closed, split, nil
		}
	}
}

// relax solves the relaxation, and proves what it can of a failure.
func (w *worker) relax() (simplex.Status, *domain.Conflict) {
	status := w.solveLP(0, true)
	conflict := w.refuteLP(status)
	if conflict == nil && status == simplex.Cutoff {
		status = w.solveLP(0, false)
		conflict = w.refuteLP(status)
	}
	return status, conflict
}

func (w *worker) refutedValue(status simplex.Status) float64 {
	if status == simplex.Infeasible {
		return math.Inf(1)
	}
	return w.lp.Objective()
}

// isTied reports a relaxation that floats would prune, but no safe bound did.
func (w *worker) isTied(value float64) bool {
	limit := w.bar()
	// The cutoff lies a step below the incumbent, which helps only if floats can see a step.
	if cost := w.program.Cost; cost.Integral && math.Ldexp(1, -cost.Shift) > slop(limit)/100 {
		return value > limit+1e3*slop(limit)
	}
	return value > limit-slop(limit)/100
}

// settleTie closes the box if short fractions show that it cannot beat the
// incumbent. Otherwise only the exact solve can tell.
func (w *worker) settleTie(v *visit) (*verdict, *choice, error) {
	if w.best == nil {
		return w.solveExactly(v)
	}
	var bound float64
	var dual *domain.Dual
	if bar, value := w.bar(), w.lp.Objective(); !w.program.HasCutoff() && value > bar+slop(bar) {
		bound, dual = w.safeBound(w.lp.Duals(), true, value, bar)
	} else {
		bound, dual = w.box.BoundByFractions(w.lp.Rows, w.lp.Duals(), true)
	}
	loss := lossOf(w.program, bound)
	if !loss.Finite || loss.Value.Cmp(w.best.loss) < 0 {
		return w.solveExactly(v)
	}
	closed := &verdict{loss: loss}
	if w.scribe != nil {
		closed.line = w.box.WriteBound(w.scribe, dual, costOf(w.program, bound))
	}
	return closed, nil, nil
}

// secure turns the relaxation's optimum into a proven bound and fixes by it.
func (w *worker) secure(v *visit) *domain.Conflict {
	const shareOfGap = 0.01
	allowed := 100 * slop(v.value)
	if limit := w.cutoff(); !math.IsInf(limit, 0) {
		allowed = shareOfGap * (limit - v.value)
	}
	bound, dual := w.safeBound(w.lp.Duals(), true, v.value, v.value-allowed)
	if bound > w.cutoff() {
		return dual.Conflict()
	}
	if math.IsInf(bound, -1) {
		return nil
	}
	var kept *domain.Dual
	if w.scribe != nil {
		kept = dual.Clone()
	}
	if bound > v.bound {
		v.bound, v.dual = bound, kept
	}
	w.box.FixByReducedCost(kept)
	return w.box.Propagate()
}

// branch opens the two children of v, and picks the one to plunge into.
func (w *worker) branch(v *visit, c *choice) {
	q := w.box.Disjoin(c.Column, c.floor)
	f := &fork{
		from: v.from, side: v.side, depth: v.depth(), column: c.Column, changes: w.box.Since(nil, v.mark),
		value: v.value, bound: v.bound, dual: v.dual, orbit: w.orbitOf(v.node, c),
	}
	if w.scribe != nil {
		f.split = q.Split(w.scribe)
	}
	w.path, w.marks, w.warm = append(w.path, f), append(w.marks, w.box.Mark()), f
	start := w.lp.Start()
	w.effort.overhead += 2 * int64(len(w.box.Box)+len(w.lp.Rows))
	w.noteBranching(v, c)
	var children [2]*node
	delay := 1e3 * slop(v.value) * float64((f.depth+1)/w.tierDepth())
	for _, end := range ends {
		f.sides[end] = q.Side(end)
		children[end] = &node{from: f, side: end, start: start, value: v.value + delay, distance: c.Distance(end)}
		if c.known {
			children[end].gain, children[end].distance = c.gain[end], 0
		}
	}
	first := w.preferredSide(&c.candidate)
	w.next = children[first]
	w.open.push(children[first.Other()])
}
