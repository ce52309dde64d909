// Package explain says why a model has the answer that it has: what conflicts, what
// lets the objective run away, whether an optimum is the only one, and how far the
// data can move before it changes.
//
// Each statement is the exact answer to another model, which the solver gives. A
// search that ends at a limit decides nothing, and the explanation says so.
package explain

import (
	"context"
	"math/big"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Options steers an explanation. Its time is limited by its context.
type Options struct {
	Threads     int
	MemoryLimit int64
	// NodeLimit is for each search. Zero stands for a limit that grows with the nodes
	// of the solve, because a part of a model may have no search that ends.
	NodeLimit int64
	// NoRepair and NoRanges leave those parts out.
	NoRepair, NoRanges bool
	// Progress, if set, is told the task at hand and how many steps of it remain.
	Progress func(task string, left int)
}

// Explanation is what is known of an answer. What does not apply is nil.
type Explanation struct {
	Model  *model.Model
	Result *exactcut.Result
	// Point is the optimum, the best point at a limit, or the start of the ray.
	Point []rational.Rat

	Conflict *Conflict
	Repair   *Repair

	Ray []rational.Rat

	// Unique is nil if a limit came first. If false, Alternative is another optimum.
	Unique      *bool
	Alternative []rational.Rat
	// Binding are the rows that Point meets at a side.
	Binding []int
	// Ranges come with the optimum of a linear program.
	Ranges *Ranges
}

// Whole reports whether no limit left a question open. A repair need not be the least.
func (e *Explanation) Whole() bool {
	switch e.Result.Status {
	case exactcut.Infeasible:
		return e.Conflict != nil && e.Conflict.Irreducible
	case exactcut.Optimal:
		return e.Unique != nil && (e.Ranges == nil || e.Ranges.Missing() == 0)
	default:
		return e.Result.Status == exactcut.Unbounded
	}
}

// Rate is the change of the objective with each step along the ray.
func (e *Explanation) Rate() rational.Rat { return e.Model.Objective(e.Ray).Sub(e.Model.Constant) }

// Answer explains the result of solving m. When ctx ends it returns what is known.
func Answer(ctx context.Context, m *model.Model, r *exactcut.Result, options Options) (*Explanation, error) {
	if err := m.RequireLinear("explain"); err != nil {
		return nil, err
	}
	e := &Explanation{Model: m, Result: r, Point: fromBig(r.Values), Ray: fromBig(r.Ray)}
	if e.Ray != nil {
		e.Ray = coprime.Ray(e.Ray)
	}
	s := newSearcher(ctx, options, r.Nodes)
	switch r.Status {
	case exactcut.Infeasible:
		e.Conflict = s.conflict(m)
		if !options.NoRepair {
			e.Repair = s.repair(m)
		}
	case exactcut.Optimal:
		s.explainOptimum(e)
	default:
	}
	return e, s.err
}

func (s *searcher) explainOptimum(e *Explanation) {
	if e.Model.HasIntegers() {
		e.Binding = binding(e.Model, func(i int) rational.Rat { return e.Model.Rows[i].Activity(e.Point) })
		e.settle(s.otherMixedOptimum(e.Model, e.Point))
		return
	}
	if v := s.solveVertex(e.Model); v != nil {
		e.Point, e.Binding = v.X, binding(e.Model, func(i int) rational.Rat { return v.Activities[i] })
		if e.settle(s.otherLinearOptimum(v)); !s.options.NoRanges {
			e.Ranges = s.ranges(v, e.Unique != nil && *e.Unique)
		}
	}
}

func (e *Explanation) settle(other []rational.Rat, f finding) {
	if f != undecided {
		e.Unique, e.Alternative = new(f == noPoint), other
	}
}

func binding(m *model.Model, activity func(row int) rational.Rat) []int {
	rows := []int{}
	for i := range m.Rows {
		if at := model.At(activity(i)); at.Equal(m.Rows[i].Lower) || at.Equal(m.Rows[i].Upper) {
			rows = append(rows, i)
		}
	}
	return rows
}

// finding is the answer to whether a model has a point.
type finding uint8

const (
	undecided finding = iota
	somePoint
	noPoint
)

// searcher asks the solver the questions of one explanation.
type searcher struct {
	ctx     context.Context // a searcher lives for one call
	options Options
	// brief is the node limit of a search whose failure costs little, and patient
	// that of one on which a statement depends.
	brief, patient int64
	err            error // the solver's first fault
}

func newSearcher(ctx context.Context, options Options, nodesToSolve int64) *searcher {
	const leastNodes, margin, patience = 300, 2, 1000
	s := &searcher{ctx: runlog.With(ctx, nil), options: options, brief: leastNodes + margin*nodesToSolve}
	if s.patient = patience * s.brief; options.NodeLimit > 0 {
		s.brief, s.patient = options.NodeLimit, options.NodeLimit
	}
	return s
}

func (s *searcher) stopped() bool { return s.ctx.Err() != nil || s.err != nil }

func (s *searcher) report(task string, left int) {
	if s.options.Progress != nil {
		s.options.Progress(task, left)
	}
}

// solve optimises m, or with anyPoint stops at the first point.
func (s *searcher) solve(m *model.Model, nodes int64, anyPoint bool) *exactcut.Result {
	if s.stopped() {
		return &exactcut.Result{Status: exactcut.Limit}
	}
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	options := exactcut.Options{Threads: s.options.Threads, MemoryLimit: s.options.MemoryLimit, NodeLimit: nodes}
	if anyPoint {
		options.Progress = func(p exactcut.Progress) {
			if p.Objective != nil {
				cancel()
			}
		}
	}
	r, err := exactcut.Solve(ctx, m, options)
	if err != nil {
		s.err = err
		return &exactcut.Result{Status: exactcut.Limit}
	}
	return r
}

// findPoint looks for any point of m.
func (s *searcher) findPoint(m *model.Model, nodes int64) ([]rational.Rat, finding) {
	switch r := s.solve(m, nodes, true); {
	case r.Status == exactcut.Infeasible:
		return nil, noPoint
	case r.Values != nil:
		return fromBig(r.Values), somePoint
	}
	return nil, undecided
}

func fromBig(values []*big.Rat) []rational.Rat {
	if values == nil {
		return nil
	}
	point := make([]rational.Rat, len(values))
	for j, value := range values {
		point[j] = rational.FromBig(value)
	}
	return point
}

var one = rational.Int(1)

func below(x rational.Rat, lower model.Bound) bool { return lower.Finite && x.Cmp(lower.Value) < 0 }
func above(x rational.Rat, upper model.Bound) bool { return upper.Finite && x.Cmp(upper.Value) > 0 }
