package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// A column leaves its rows in one of two ways. A defined column is cancelled by
// multiples of its definition. Any other is replaced, in each side, by the bound
// that keeps the side true.

// definition is a row that gives a removed column its value. It has one side
// only if the other rows need no more.
type definition struct {
	row   *program.Row
	pivot wide.Int
}

func (r *reducer) remove(j int32) {
	c := &r.columns[j]
	r.gone[j], r.size, r.changes = true, r.size-1, r.changes+1
	for _, e := range c.entries {
		r.shapes[e.row].stale = true
		r.enqueue(e.row)
	}
}

// retire removes column j at a bound. Neither a row nor the cost may object.
func (r *reducer) retire(j int32, end program.End) {
	bound := r.bound(j, end)
	r.loss.subtract(r.columns[j].cost, bound)
	if r.columns[j].cost = (rational.Rat{}); !bound.Value.IsZero() {
		r.records = append(r.records, fixed{j, bound.Value})
	}
	r.remove(j)
}

// eliminate removes the column at a position of a row, to take the value at which
// the row is tight. It returns the row that the column's bounds turn into.
func (r *reducer) eliminate(row *program.Row, pivot int) *program.Row {
	j, tight := row.Index[pivot], program.EndOf(row.Sides[upper].Finite)
	r.records = append(r.records, defined{row, pivot, tight})
	if weight := r.columns[j].cost.Quo(row.Coef[pivot].Rat()); !weight.IsZero() {
		for k, other := range row.Index {
			c := &r.columns[other]
			c.cost = c.cost.Sub(weight.Mul(row.Coef[k].Rat()))
		}
		r.loss.subtract(weight, &row.Sides[program.EndOf(weight.Sign() < 0)])
	}
	for _, other := range row.Index {
		r.columns[other].growing = r.epoch
	}
	r.columns[j].definition = &definition{row, row.Coef[pivot]}
	r.remove(j)
	return r.combination([]program.Part{{Row: row, Weight: one}}, func(other int32) bool { return other == j })
}

// define adds a free column for a form, which is constant + Σ coef·x. It returns
// the row that says so, with the new column last.
func (r *reducer) define(index []int32, coef []wide.Int, constant rational.Rat, integer bool) (int32, *program.Row) {
	p := r.program
	y := p.Define(p.Form(index, coef, constant, &r.expansion), integer)
	r.columns, r.box = append(r.columns, columnState{growing: r.epoch}), append(r.box, unbounded)
	r.integer, r.gone, r.size = append(r.integer, integer), append(r.gone, false), r.size+1
	p.Columns[y].Implied = integer && !slices.ContainsFunc(index, func(j int32) bool { return !p.Columns[j].Implied })
	r.sum.Reserve(len(r.columns))
	row := p.NewRow(append(slices.Clip(index), y), append(slices.Clip(coef), one.Neg()))
	nothing := deduction{program: p} // in the model's variables, both sides read 0 ≥ 0
	step := nothing.conclude(nil, nil, lower).step
	for _, end := range ends {
		row.SetSide(end, constant.Neg(), step)
	}
	return y, row
}

// fresh returns row i without the columns that have gone, or nil if it is dropped.
func (r *reducer) fresh(i int32) *program.Row {
	if r.shapes[i].stale {
		r.set(i, r.rewritten(r.rows[i].Row))
	}
	return r.rows[i].Row
}

func (r *reducer) rewritten(row *program.Row) *program.Row {
	return r.combination(r.cancellation(row, -1), r.isGone)
}

// cancellation returns multiples of row and of definitions in whose sum no
// column is defined, but for the one to spare.
func (r *reducer) cancellation(row *program.Row, spare int32) []program.Part {
	own := one
	var positions []int
	for k, j := range row.Index {
		if d := r.columns[j].definition; d != nil && j != spare {
			r.resolve(j, d)
			positions, own = append(positions, k), lcm(own, scaleFor(row.Coef[k], d.pivot))
		}
	}
	parts := append(make([]program.Part, 0, 1+len(positions)), program.Part{Row: row, Weight: own})
	for _, k := range positions {
		d := r.columns[row.Index[k]].definition
		parts = append(parts, program.Part{Row: d.row, Weight: quotient(row.Coef[k].Mul(own), d.pivot).Neg()})
	}
	return parts
}

// resolve rewrites a definition that rests on later ones, so that a chain is walked once.
func (r *reducer) resolve(j int32, d *definition) {
	if parts := r.cancellation(d.row, j); len(parts) > 1 {
		d.row = r.combination(parts, nil)
		d.pivot = d.row.Coef[slices.Index(d.row.Index, j)]
	}
}

// scaleFor returns the least factor that makes coef a multiple of pivot.
func scaleFor(coef, pivot wide.Int) wide.Int { return quotient(pivot.Abs(), wide.GCD(pivot, coef)) }

func lcm(a, b wide.Int) wide.Int { return a.Mul(scaleFor(a, b)) }
