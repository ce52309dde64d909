package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The records of removals. Their rows were fresh at the time.

// fixed is a column with a value.
type fixed struct {
	column int32
	value  rational.Rat
}

func (f fixed) Undo(x []rational.Rat) { x[f.column] = f.value }

// defined is a column that makes one side of a row tight.
type defined struct {
	row   *program.Row
	pivot int
	tight program.End
}

func (d defined) Undo(x []rational.Rat) {
	x[d.row.Index[d.pivot]] = d.row.Sides[d.tight].Value.Sub(d.row.ExactActivity(x)).Quo(d.row.Coef[d.pivot].Rat())
}

// interval is the values that a removed column may still take.
type interval struct {
	integer bool
	bounds  [2]model.Bound
}

func (r *reducer) interval(j int32) interval {
	return interval{r.isInteger(j), [2]model.Bound{r.bound(j, lower).Bound, r.bound(j, upper).Bound}}
}

// obey keeps the values x with rest + coef·x between the sides.
func (v *interval) obey(sides [2]model.Bound, rest rational.Rat, coef wide.Int) {
	for _, end := range ends {
		if !sides[end].Finite {
			continue
		}
		at, limit := towards(coef, end), sides[end].Value.Sub(rest).Quo(coef.Rat())
		if v.integer {
			limit = program.Inward(limit, at)
		}
		if isTighter(model.At(limit), v.bounds[at], at) {
			v.bounds[at] = model.At(limit)
		}
	}
}

// pick returns the value nearest to 0.
func (v *interval) pick() rational.Rat {
	for _, end := range ends {
		if isTighter(v.bounds[end], model.At(rational.Rat{}), end) {
			return v.bounds[end].Value
		}
	}
	return rational.Rat{}
}

func sidesOf(row *program.Row) [2]model.Bound {
	return [2]model.Bound{row.Sides[lower].Bound, row.Sides[upper].Bound}
}

// escaped is a column that satisfies all its rows by moving far enough.
type escaped struct {
	column int32
	interval
	rows []*program.Row
	coef []wide.Int
}

func (e *escaped) Undo(x []rational.Rat) {
	v := e.interval
	for k, row := range e.rows {
		v.obey(sidesOf(row), row.ExactActivity(x), e.coef[k])
	}
	x[e.column] = v.pick()
}

// absorbed lists the columns that one row lost, each of which widened its sides.
type absorbed struct {
	row    *program.Row
	slacks []slack
}

type slack struct {
	at int32
	interval
	sides [2]model.Bound // before it widened them
}

func (a *absorbed) Undo(x []rational.Rat) {
	rest := a.row.ExactActivity(x)
	for _, s := range slices.Backward(a.slacks) {
		coef := a.row.Coef[s.at]
		s.obey(s.sides, rest, coef)
		value := s.pick()
		x[a.row.Index[s.at]], rest = value, rest.Add(coef.Rat().Mul(value))
	}
}
