package lattice

import (
	"context"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// branch is an assumed bound on a column, within those of its parents. The root is nil.
type branch struct {
	parent      *branch
	column, end int
	value       rational.Rat
	assumed     *proof.Step
}

// last returns the tightest branch on one end of a column, or nil.
func (b *branch) last(column, end int) *branch {
	for b != nil && (b.column != column || b.end != end) {
		b = b.parent
	}
	return b
}

// within returns the part of r inside a branch.
func (r *region) within(at *branch) *region {
	var rows []row
	for ; at != nil; at = at.parent {
		next := row{Row: model.Row{Terms: single(at.column)}}
		*next.side(at.end), next.proofs[at.end] = model.At(at.value), at.assumed
		rows = append(rows, next)
	}
	return r.with(rows...)
}

// problem returns the relaxation of r inside a branch.
func (r *region) problem(at *branch) *exactlp.Problem {
	n := len(r.columns)
	p := &exactlp.Problem{Cost: dense(r.cost.Terms, n), Lower: make([]model.Bound, n), Upper: make([]model.Bound, n)}
	for i := range r.rows {
		p.Rows = append(p.Rows, r.rows[i].Row)
	}
	for ; at != nil; at = at.parent {
		if side := &[2][]model.Bound{p.Lower, p.Upper}[at.end][at.column]; !side.Finite {
			*side = model.At(at.value)
		}
	}
	return p
}

func dense(terms []model.Term, n int) []rational.Rat {
	values := make([]rational.Rat, n)
	for _, t := range terms {
		values[t.Var] = t.Coef
	}
	return values
}

// The estimated cost of an exact solve: a fixed part, and for each entry a part of its
// own and one for each pivot.
const (
	solveWork = 30_000
	entryWork = 300
	pivotWork = 5
)

// solveLP solves a linear program and charges it.
func (s *search) solveLP(p *exactlp.Problem, start simplex.Basis) *exactlp.Result {
	entries := int64(len(p.Cost) + len(p.Rows))
	for i := range p.Rows {
		entries += int64(len(p.Rows[i].Terms))
	}
	result, err := exactlp.Solve(s.meter.Context(), p, exactlp.Options{Start: start})
	if err != nil {
		s.meter.Abandon()
	}
	solves := 1 + result.ExactPivots + int64(result.Refinements)
	work := solves*(solveWork+entries*entryWork) + entries*pivotWork*result.Pivots
	for _, x := range result.Activities {
		work += solves * ratWork(x)
	}
	s.meter.Spend(work)
	return result
}

// solveAgain solves a linear program for a proof, which is written whole once it is begun.
func solveAgain(p *exactlp.Problem, start simplex.Basis) *exactlp.Result {
	result, _ := exactlp.Solve(context.Background(), p, exactlp.Options{Start: start}) // the only error is the context's
	return result
}
