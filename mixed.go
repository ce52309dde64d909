package exactcut

import (
	"context"
	"math/big"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/mip/portfolio"
	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// solveMixed runs branch and cut, with the portfolio's methods in its pauses.
func solveMixed(ctx context.Context, j *job) (*outcome, error) {
	options := j.searchOptions()
	found, err := portfolio.Solve(ctx, j.model, options, j.proof)
	if err != nil {
		return nil, err
	}
	if found.Status == search.OpenRay {
		return j.decideOpenRay(ctx, options, found)
	}
	return searchOutcome(found), nil
}

func (j *job) searchOptions() search.Options {
	o := &j.options
	options := search.Options{Threads: o.Threads, NodeLimit: o.NodeLimit, NoCuts: o.NoCuts, NoPenalties: o.NoPenalties}
	if o.Gap != nil {
		options.Gap = rational.FromBig(o.Gap)
	}
	options.Start = exactValues(o.Start)
	if o.Progress != nil {
		options.Progress = func(s search.State) {
			j.report(Progress{
				Objective: known(s.Objective), Bound: known(s.Bound), point: &s.Incumbent, Pivots: s.Pivots, Cuts: s.Cuts, Nodes: s.Nodes,
			})
		}
	}
	return options
}

func known(b model.Bound) *big.Rat {
	if !b.Finite {
		return nil
	}
	return b.Value.Big()
}

func searchOutcome(found *search.Result) *outcome {
	out := &outcome{point: found.Point, bound: found.Bound, proof: found.Proof}
	out.Status, out.Pivots, out.Cuts, out.Nodes = Limit, found.Pivots, found.Cuts, found.Nodes
	switch found.Status {
	case search.Optimal:
		out.Status = Optimal
	case search.Infeasible:
		out.Status = Infeasible
	case search.NodeLimit:
		out.Reason = "node limit"
	case search.GapReached:
		out.Reason = "gap limit"
	case search.OpenRay, search.PointFound, search.Detoured, search.Cancelled:
	}
	return out
}

// decideOpenRay settles a model whose relaxation is unbounded. With rational data
// it is unbounded if it has any integer point (Meyer, 1974), and else infeasible.
func (j *job) decideOpenRay(ctx context.Context, options search.Options, first *search.Result) (*outcome, error) {
	out := searchOutcome(first)
	relaxation, err := exactlp.Solve(ctx, exactlp.FromModel(j.model), exactlp.Options{})
	if err != nil {
		return out, nil //nolint:nilerr // a cancellation is a limit, not a fault
	}
	if out.point == nil {
		flat := j.model.Clone()
		for k := range flat.Vars {
			flat.Vars[k].Cost = rational.Rat{}
		}
		options.FirstPoint, options.Progress, options.Spent = true, nil, first.Counts
		found, err := portfolio.Solve(ctx, flat, options, j.proof)
		if err != nil {
			return nil, err
		}
		out = searchOutcome(found)
		if out.bound = (model.Bound{}); out.point == nil {
			return out, nil
		}
	}
	// In whole steps, the ray leads from one integer point to another.
	out.Status, out.Reason, out.Ray = Unbounded, "", toBig(coprime.Ray(relaxation.Ray[:len(j.model.Vars)]))
	return out, nil
}
