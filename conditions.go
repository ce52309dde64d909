package exactcut

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/exactcut/exactcut/internal/limit"
	"github.com/exactcut/exactcut/internal/linearform"
	"github.com/exactcut/exactcut/internal/mip/indicator"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// solveConditional solves a model with conditions through its linear form, and by
// branching on what that cannot state.
func solveConditional(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	if options.Method == CuttingPlanes {
		return nil, m.RequireLinear("the cutting-plane method")
	}
	started, form := time.Now(), linearform.Of(m)
	var start []rational.Rat
	if options.Start != nil {
		start = form.Extend(exactValues(options.Start), nil)
	}
	options.Start = toBig(start)
	if tell := options.Progress; tell != nil {
		options.Progress = func(p Progress) {
			if p.point != nil {
				p.point = new((*p.point)[:min(len(*p.point), len(m.Vars))])
			}
			tell(p)
		}
	}

	var result *Result
	var err error
	switch {
	case form.Obstacle() == nil:
		result, err = solve(ctx, form.Model, options)
	case options.certifies():
		err = fmt.Errorf("no certificate can be written: %w", form.Obstacle())
	default:
		result, err = (&brancher{options: options, form: form, started: started}).solve(ctx, start)
	}
	if err != nil {
		return nil, err
	}
	// Multipliers and the switches belong to the form, not to the user's model.
	result.Duals, result.Slacks, result.ReducedCosts, result.Farkas, result.Conflict = nil, nil, nil, nil, nil
	result.basis = nil
	result.Values, result.Ray = result.Values[:min(len(result.Values), len(m.Vars))], result.Ray[:min(len(result.Ray), len(m.Vars))]
	if result.Values != nil {
		if err := m.Check(exactValues(result.Values)); err != nil {
			return nil, fmt.Errorf("internal fault, please report it: the point of the linear form is infeasible: %w", err)
		}
	}
	return result, nil
}

// brancher runs the tree of package indicator under the caller's limits.
type brancher struct {
	options Options
	form    *linearform.Form
	started time.Time
	result  Result // holds the counts, and why the run was stopped
	latest  indicator.Result
}

func (b *brancher) solve(ctx context.Context, start []rational.Rat) (*Result, error) {
	runlog.From(ctx).Notef("Conditions", "%d rows are enforced by branching: %v", len(b.form.Indicators), b.form.Obstacle())
	found, err := indicator.Solve(ctx, b.form, indicator.Options{
		Linear: func(m *model.Model) (indicator.Result, error) { return b.solveLeaf(ctx, m) },
		Node:   b.countNode, Progress: b.report, Start: start,
	})
	if err != nil {
		return nil, err
	}
	r := &b.result
	r.Status = statusOfTree[found.Status]
	r.Values, r.Ray, r.Objective, r.Bound = toBig(found.Point), toBig(found.Ray), b.objective(found), known(found.Bound)
	switch {
	case r.Status == Optimal:
		r.Bound = b.objective(found)
	case r.Status == Limit && (r.Reason == "" || ctx.Err() != nil):
		r.Reason = limit.Reason(ctx)
	}
	return r, nil
}

var statusOfTree = []Status{indicator.Stopped: Limit, indicator.Optimal: Optimal, indicator.Infeasible: Infeasible, indicator.Unbounded: Unbounded}

func (b *brancher) objective(found indicator.Result) *big.Rat {
	if found.Point == nil {
		return nil
	}
	return b.form.Objective(found.Point).Big()
}

func (b *brancher) solveLeaf(ctx context.Context, m *model.Model) (indicator.Result, error) {
	o := Options{Threads: b.options.Threads, NoCuts: b.options.NoCuts, NoPenalties: b.options.NoPenalties}
	if b.options.NodeLimit > 0 {
		o.NodeLimit = max(1, b.options.NodeLimit-b.result.Nodes)
	}
	if b.options.Progress != nil {
		o.Progress = b.tell
	}
	r, err := solve(runlog.With(ctx, nil), m, o) // a log of every leaf would drown the tree's
	if err != nil {
		return indicator.Result{}, err
	}
	b.result.Pivots, b.result.Cuts, b.result.Nodes = b.result.Pivots+r.Pivots, b.result.Cuts+r.Cuts, b.result.Nodes+max(0, r.Nodes-1)
	b.result.Reason = r.Reason
	found := indicator.Result{Status: indicator.Status(slices.Index(statusOfTree, r.Status)), Point: exactValues(r.Values), Ray: exactValues(r.Ray)}
	if r.Bound != nil {
		found.Bound = model.At(rational.FromBig(r.Bound))
	}
	return found, nil
}

func (b *brancher) countNode(pivots int64) bool {
	if b.result.Pivots += pivots; b.options.NodeLimit > 0 && b.result.Nodes >= b.options.NodeLimit {
		b.result.Reason = "node limit"
		return false
	}
	b.result.Nodes++
	return true
}

func (b *brancher) report(found indicator.Result) bool {
	if b.latest = found; b.options.Progress != nil {
		b.tell(Progress{})
	}
	if b.options.Gap == nil || b.options.Gap.Sign() == 0 || found.Point == nil || !found.Bound.Finite {
		return true
	}
	objective := b.form.Objective(found.Point)
	if objective.Sub(found.Bound.Value).Abs().Cmp(objective.Abs().Mul(rational.FromBig(b.options.Gap))) > 0 {
		return true
	}
	b.result.Reason = "gap limit"
	return false
}

// tell reports the tree's progress. Of a running leaf only the counts are true of the whole.
func (b *brancher) tell(leaf Progress) {
	b.options.Progress(Progress{
		Objective: b.objective(b.latest), Bound: known(b.latest.Bound), Elapsed: time.Since(b.started), point: new(b.latest.Point),
		Pivots: b.result.Pivots + leaf.Pivots, Cuts: b.result.Cuts + leaf.Cuts, Nodes: b.result.Nodes + leaf.Nodes,
	})
}
