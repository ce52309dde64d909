// Package indicator solves a model whose indicator constraints have no proven
// big-M, by branching on their binary variables, the switches.
//
// It is a layer above branch and cut, which it gives models without conditions.
// A float LP only picks the switch to branch on, and any branch is valid. A node is
// closed by exact means alone: by the objective's range, by a clause that an exact
// LP proved, by an exact LP, or by solving it as a mixed-integer program.
package indicator

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/linearform"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Status says how a solve ended.
type Status uint8

// The ends of a solve.
const (
	Stopped Status = iota
	Optimal
	Infeasible
	Unbounded
)

// Result is an answer. Bound is proven, in the model's own sense.
type Result struct {
	Status     Status
	Point, Ray []rational.Rat
	Bound      model.Bound
}

// Options connects the tree to its caller.
type Options struct {
	// Linear solves a model that has no conditions.
	Linear func(*model.Model) (Result, error)
	// Node is called before each node, with the pivots since the last call. It
	// returns false to stop.
	Node func(pivots int64) bool
	// Progress is given the best point and bound now and then. It returns false to stop.
	Progress func(Result) bool
	// Start is a feasible point of the form, or nil.
	Start []rational.Rat
}

// literal is twice a switch's variable, plus a value for it.
type literal int32

func literalOf(j, value int) literal { return literal(2*j + value) }
func (l literal) variable() int      { return int(l >> 1) }
func (l literal) value() int         { return int(l & 1) }
func (l literal) not() literal       { return l ^ 1 }

// node is its parent with one more literal. The root has neither. Objectives in the
// tree are losses: negated if the model maximises.
type node struct {
	parent  *node
	literal literal
	floor   model.Bound // proven
	guess   float64     // at least the floor, and only for the order
	serial  int64
}

type queue []*node

func (q *queue) Len() int      { return len(*q) }
func (q *queue) Swap(a, b int) { (*q)[a], (*q)[b] = (*q)[b], (*q)[a] }
func (q *queue) Push(n any)    { *q = append(*q, n.(*node)) } //nolint:forcetypeassert // only nodes are pushed

func (q *queue) Less(a, b int) bool {
	x, y := (*q)[a], (*q)[b]
	return x.guess < y.guess || x.guess == y.guess && x.serial > y.serial
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

type tree struct {
	form    *linearform.Form
	options Options
	*objective
	*assignment
	lp *relaxation

	open     queue
	serial   int64
	best     []rational.Rat
	ray      []rational.Rat
	rejected []rational.Rat // the last point of a leaf that violated an indicator
}

// Solve solves a linear form. Points and rays are those of the form, but need be
// feasible only as far as the original's variables go.
func Solve(ctx context.Context, form *linearform.Form, options Options) (Result, error) {
	t := &tree{form: form, options: options, objective: newObjective(form.Model), assignment: newAssignment(form.Model)}
	t.lp = newRelaxation(ctx, form.Model, t.assignment)
	t.offer(options.Start)
	next := &node{guess: math.Inf(-1)}
	var visits, dives, reportAt int64
	diving := false
	for next != nil && t.ray == nil {
		if ctx.Err() != nil || !options.Node(t.lp.takePivots()) {
			return t.result(next), nil //nolint:nilerr // a cancellation is a limit, not a fault
		}
		children, stopped, err := t.visit(ctx, next)
		if err != nil || stopped {
			return t.result(next), err
		}
		// Dives find points, and the best guesses need the fewest nodes.
		const visitsPerDive = 4
		visits++
		fromQueue := len(children) == 0 || !diving && visitsPerDive*dives > visits && t.best != nil
		if next, diving = t.choose(children, fromQueue), !fromQueue; diving {
			dives++
		}
		if visits > reportAt && next != nil {
			const leastPause = 16
			if reportAt = visits + leastPause + int64(len(t.open)/8); !options.Progress(t.result(next)) {
				return t.result(next), nil
			}
		}
	}
	return t.result(nil), nil
}

// choose queues the children, and returns the first of them or the best open node.
func (t *tree) choose(children []*node, fromQueue bool) *node {
	for _, child := range slices.Backward(children) {
		if t.serial++; fromQueue || child != children[0] {
			child.serial = t.serial
			heap.Push(&t.open, child)
		}
	}
	switch {
	case !fromQueue:
		return children[0]
	case len(t.open) == 0:
		return nil
	}
	return heap.Pop(&t.open).(*node) //nolint:forcetypeassert // only nodes are pushed
}

// result returns what is known while the given node and the queue are open.
func (t *tree) result(current *node) Result {
	r := Result{Point: t.best, Ray: t.ray}
	switch {
	case t.ray != nil:
		r.Status = Unbounded
	case current == nil && t.best == nil:
		r.Status = Infeasible
	case current == nil:
		r.Status = Optimal
	default:
		least := model.Interval{Upper: t.bestLoss}
		for _, n := range append(slices.Clip(t.open), current) {
			if !n.floor.Finite {
				return r
			}
			least = least.Intersect(model.Interval{Upper: n.floor})
		}
		r.Bound = model.At(t.signed(least.Upper.Value))
	}
	return r
}

// offer keeps a point that is feasible in the original model, and says whether it is.
func (t *tree) offer(point []rational.Rat) bool {
	if point == nil || t.form.Original.Check(point[:len(t.form.Original.Vars)]) != nil {
		return false
	}
	if loss := t.signed(t.form.Objective(point)); !t.bestLoss.Finite || loss.Cmp(t.bestLoss.Value) < 0 {
		t.best, t.bestLoss = point, model.At(loss)
	}
	return true
}

// visit closes a node or returns its children, the one to dive into first.
func (t *tree) visit(ctx context.Context, n *node) (children []*node, stopped bool, err error) {
	if t.beaten(n.floor) || !t.enter(n, t.objective) {
		return nil, false, nil
	}
	n.floor = higher(n.floor, t.rangeFloor)
	if n.parent == nil {
		return t.solveRoot(ctx, n)
	}
	switch on, guess, verdict := t.lp.propose(t.objective); verdict {
	case branches:
		n.guess = max(n.guess, guess)
		return t.split(n, on), false, nil
	case closes:
		if closed, err := t.lp.prove(ctx, t.objective); closed || err != nil {
			return nil, err != nil, nil //nolint:nilerr // a cancellation is a limit, not a fault
		}
	case undecided:
	}
	return t.solveLeaf(n)
}

func higher(a, b model.Bound) model.Bound {
	return model.Interval{Lower: a}.Intersect(model.Interval{Lower: b}).Lower
}

// split returns the two children for the trigger of a violated indicator. Giving up
// the indicator comes first, because that keeps the relaxation feasible.
func (t *tree) split(n *node, on literal) (children []*node) {
	for _, l := range [...]literal{on.not(), on} {
		child := &node{parent: n, literal: l, floor: n.floor, guess: n.guess}
		if t.rangeFloor.Finite {
			child.floor = higher(n.floor, model.At(t.rangeFloor.Value.Add(t.price(l))))
		}
		if child.floor.Finite {
			child.guess = max(child.guess, child.floor.Value.Float64())
		}
		children = append(children, child)
	}
	return children
}
