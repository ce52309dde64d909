package rounds

import (
	"context"
	"slices"
	"sync"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Program is a model with its relaxation solved. Any number of runs may share it.
type Program struct {
	model   *model.Model
	rows    []*row
	bounds  []interval // those of integers are rounded inwards
	implied []interval // bounds, and where it has none what the rows imply

	mu     sync.Mutex // cloning changes an LP
	root   *simplex.LP
	status simplex.Status
}

// New solves the relaxation of m in floating point.
func New(ctx context.Context, m *model.Model) (*Program, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if err := m.RequireLinear("crosscheck"); err != nil {
		return nil, err
	}
	n := len(m.Vars)
	p := &Program{model: m, bounds: make([]interval, n)}
	cost, low, high := make([]float64, n), make([]float64, n), make([]float64, n)
	for j, v := range m.Vars {
		if v.Integer {
			v.Lower.Value, v.Upper.Value = v.Lower.Value.Ceil(), v.Upper.Value.Floor()
		}
		p.bounds[j] = interval{v.Lower, v.Upper}
		low[j], high[j] = p.bounds[j].floats()
		cost[j] = p.sense() * v.Cost.Float64()
	}
	rows := make([]simplex.Row, len(m.Rows))
	for i := range m.Rows {
		p.rows = append(p.rows, modelRow(m, &m.Rows[i]))
		rows[i] = p.rows[i].Row
	}
	p.implyBounds()
	p.root = simplex.New(cost, low, high, rows)
	const pivotsPerVariable = 100 // far beyond need, unless the method cycles
	p.status = p.root.Solve(limits(ctx, pivotsPerVariable*(n+len(rows)+1)))
	return p, ctx.Err()
}

func limits(ctx context.Context, pivots int) simplex.Limits {
	return simplex.Limits{Iterations: pivots, Stop: func() bool { return ctx.Err() != nil }}
}

// sense is the factor that makes the objective one to minimise.
func (p *Program) sense() float64 {
	if p.model.Maximize {
		return -1
	}
	return 1
}

// implyBounds supplies missing bounds from the rows. The least error in a cut's
// coefficient on an unbounded variable would leave nothing to prove. They are only
// ever multiplied by such errors, so they are rounded outwards to integers.
func (p *Program) implyBounds() {
	const passes = 10
	p.implied = slices.Clone(p.bounds)
	for pass, found := 0, true; found && pass < passes; pass++ {
		found = false
		for i := range p.model.Rows {
			r := &p.model.Rows[i]
			if slices.ContainsFunc(r.Terms, p.lacksBound) {
				fromLower := p.implyFrom(r.Terms, r.Lower, lower)
				found = p.implyFrom(r.Terms, r.Upper, upper) || fromLower || found
			}
		}
	}
}

func (p *Program) lacksBound(t model.Term) bool {
	return !p.implied[t.Var][lower].Finite || !p.implied[t.Var][upper].Finite
}

// implyFrom uses one side of a row, and reports whether it gave a new bound.
func (p *Program) implyFrom(terms []model.Term, side model.Bound, end int) (found bool) {
	if !side.Finite {
		return false
	}
	// pressed is the end of a variable that takes the row towards the side.
	pressed := func(t model.Term) int {
		if t.Coef.Sign() > 0 {
			return end
		}
		return 1 - end
	}
	terms = slices.DeleteFunc(slices.Clone(terms), func(t model.Term) bool { return t.Coef.IsZero() })
	room, open := side.Value, 0
	for _, t := range terms {
		if far := p.implied[t.Var][1-pressed(t)]; far.Finite {
			room = room.Sub(t.Coef.Mul(far.Value))
		} else {
			open++
		}
	}
	for _, t := range terms {
		far, near := p.implied[t.Var][1-pressed(t)], &p.implied[t.Var][pressed(t)]
		if near.Finite || open > 1 || open == 1 && far.Finite {
			continue
		}
		limit := room.Quo(t.Coef)
		if far.Finite {
			limit = limit.Add(far.Value)
		}
		*near, found = model.At([...]func() rational.Rat{lower: limit.Floor, upper: limit.Ceil}[pressed(t)]()), true
	}
	return found
}

// Size counts the nonzeros, rows and columns of a model together.
func Size(m *model.Model) int {
	size := 1 + len(m.Vars) + len(m.Rows)
	for i := range m.Rows {
		size += len(m.Rows[i].Terms)
	}
	return size
}

// AffordableRows returns how many source rows a round takes by default. The tight
// cuts are a small multiple of that many; each is as wide as the model, and makes
// every exact number a mantissa longer. So the work on one row grows with the
// square of the count, and that on a round with its cube. The count depends on the
// model alone, so that runs with different ε can be compared.
func AffordableRows(m *model.Model) int {
	const (
		least, most = 3, 50
		work        = 60_000_000 // about half a second a round
		solveCost   = 2          // of a nonzero of the model, against one of a cut
		kernelWidth = 400        // lifting costs as much as this many columns
	)
	rows, size := most, Size(m)
	for rows > least && rows*rows*(rows*(len(m.Vars)+kernelWidth)+solveCost*size) > work {
		rows--
	}
	return rows
}
