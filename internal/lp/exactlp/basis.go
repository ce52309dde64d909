package exactlp

import (
	"context"

	"github.com/exactcut/exactcut/internal/lp/lifting"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// kernel is the part of a basis that needs solving: the tight rows, whose
// activities are nonbasic, in the basic columns.
type kernel struct {
	rows, cols []int
	place      []int32 // of each column in cols, or nonbasic
	system     *lifting.System
}

const nonbasic = -1

func (p *program) factor(ctx context.Context, field modular.Field, states simplex.Basis) (*kernel, error) {
	most := min(p.n, len(p.rows))
	k := &kernel{place: make([]int32, p.n), rows: make([]int, 0, most), cols: make([]int, 0, most)}
	for j, state := range states[:p.n] {
		if k.place[j] = nonbasic; state == simplex.Basic {
			k.place[j], k.cols = int32(len(k.cols)), append(k.cols, j)
		}
	}
	nonzeros := 0
	for i, state := range states[p.n:] {
		if state != simplex.Basic {
			k.rows = append(k.rows, i)
			for _, t := range p.rows[i] {
				if k.place[t.Var] != nonbasic {
					nonzeros++
				}
			}
		}
	}
	rows, terms := make([][]model.Term, len(k.rows)), make([]model.Term, 0, nonzeros)
	for r, i := range k.rows {
		for _, t := range p.rows[i] {
			if place := k.place[t.Var]; place != nonbasic {
				terms = append(terms, model.Term{Var: int(place), Coef: t.Coef})
			}
		}
		rows[r], terms = terms, terms[len(terms):]
	}
	var err error
	k.system, err = lifting.Factor(ctx, field, rows, len(k.cols))
	return k, err
}

// factorRepaired changes states into a basis, by as little as it can, and factors it.
func (p *program) factorRepaired(ctx context.Context, states simplex.Basis) (*kernel, error) {
	for v, state := range states {
		if state != simplex.Basic {
			states[v] = p.rest(v, state)
		}
	}
	k, err := p.factor(ctx, modular.First(), states)
	if err != nil || k.system.Regular() {
		return k, err
	}
	rows, cols := k.system.Pivots()
	for _, r := range without(len(k.rows), rows) {
		states[p.n+k.rows[r]] = simplex.Basic
	}
	for _, c := range without(len(k.cols), cols) {
		states[k.cols[c]] = p.rest(k.cols[c], simplex.AtLower)
	}
	return p.factorRegular(ctx, states)
}

// without returns the numbers below n that are not in taken.
func without(n int, taken []int32) []int {
	isTaken, rest := make([]bool, n), []int(nil)
	for _, i := range taken {
		isTaken[i] = true
	}
	for i := range n {
		if !isTaken[i] {
			rest = append(rest, i)
		}
	}
	return rest
}

// factorRegular factors a basis that is known to be nonsingular. Only the
// finitely many primes that divide its determinant can fail.
func (p *program) factorRegular(ctx context.Context, states simplex.Basis) (*kernel, error) {
	for field := modular.First(); ctx.Err() == nil; field = field.Next() {
		if k, err := p.factor(ctx, field, states); err != nil || k.system.Regular() {
			return k, err
		}
	}
	return nil, ctx.Err()
}

// restingValues returns the values of the nonbasic variables, and zero for the others.
func (p *program) restingValues(states simplex.Basis) []rational.Rat {
	values := make([]rational.Rat, len(states))
	for v, state := range states {
		switch state {
		case simplex.AtLower:
			values[v] = p.lower[v].Value
		case simplex.AtUpper:
			values[v] = p.upper[v].Value
		default:
		}
	}
	return values
}

// primal returns the values of all variables, given those of the nonbasic ones
// among zeros.
func (p *program) primal(ctx context.Context, k *kernel, values []rational.Rat) (*ratvec.Vector, error) {
	b := make([]rational.Rat, len(k.rows))
	for r, i := range k.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b[r] = values[p.n+i]
		for _, t := range p.rows[i] {
			if value := values[t.Var]; !value.IsZero() {
				b[r] = b[r].Sub(t.Coef.Mul(value))
			}
		}
	}
	basic, err := k.system.Solve(ctx, b, false)
	if err != nil {
		return nil, err
	}
	return p.withActivities(ctx, scatter(basic, k.cols, values[:p.n]))
}

// multipliers returns the y that leaves the basic variables no reduced cost.
func (p *program) multipliers(ctx context.Context, k *kernel, states simplex.Basis, cost []rational.Rat) (*ratvec.Vector, error) {
	b, loose := make([]rational.Rat, len(k.cols)), make([]rational.Rat, len(p.rows))
	for c, j := range k.cols {
		b[c] = cost[j]
	}
	for i, row := range p.rows {
		if states[p.n+i] != simplex.Basic || cost[p.n+i].IsZero() {
			continue
		}
		loose[i] = cost[p.n+i].Neg()
		for _, t := range row {
			if c := k.place[t.Var]; c != nonbasic {
				b[c] = b[c].Sub(t.Coef.Mul(loose[i]))
			}
		}
	}
	tight, err := k.system.Solve(ctx, b, true)
	if err != nil {
		return nil, err
	}
	return scatter(tight, k.rows, loose), nil
}

// scatter returns the vector others with the entries of part at the given places.
func scatter(part *ratvec.Vector, places []int, others []rational.Rat) *ratvec.Vector {
	whole := ratvec.Of(others, part.Den)
	for k, place := range places {
		whole.Share(place, part, k)
	}
	return whole
}
