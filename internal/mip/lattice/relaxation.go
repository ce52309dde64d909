package lattice

import (
	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
)

// The estimated cost of an exact solve: a fixed part, and parts that grow with
// the entries and with the pivots.
const (
	solveCost = 20_000
	entryCost = 400
	pivotCost = 20
)

// lpSolver solves relaxations and charges them to the budget.
type lpSolver struct {
	work      *meter
	lastBasis simplex.Basis
}

func (l *lpSolver) solve(p *exactlp.Problem, start simplex.Basis) (*exactlp.Result, error) {
	result, err := exactlp.Solve(l.work.ctx, p, exactlp.Options{Start: start})
	if err != nil {
		return nil, err
	}
	l.lastBasis = result.Basis
	entries := int64(len(p.Cost) + len(p.Rows))
	for i := range p.Rows {
		entries += int64(len(p.Rows[i].Terms))
	}
	perEntry := entryCost + pivotCost*result.Pivots + entryCost*(result.ExactPivots+int64(result.Refinements))
	return result, l.work.spend(solveCost + entries*perEntry)
}
