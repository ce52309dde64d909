package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/model"
)

// A column without a cost that stands in one row is that row's slack: it goes, and
// widens the sides by its range. An integer slack leaves gaps between its steps,
// so the sides must already be far enough apart to cover those.

func (r *reducer) projectSingletons() {
	slacks := map[int32][]int32{}
	var rows []int32
	for j := range r.liveColumns {
		if c := &r.columns[j]; c.degree == 1 && c.cost.IsZero() {
			for e := range r.constraints(j) {
				if slacks[e.row] == nil {
					rows = append(rows, e.row)
				}
				slacks[e.row] = append(slacks[e.row], e.at)
			}
		}
	}
	for _, i := range rows {
		row := r.rows[i].Row
		r.absorb(row, r.absorbable(row, slacks[i]))
	}
}

// absorbable returns those of the columns at the given positions that can be the
// row's slack, in the order in which they can.
func (r *reducer) absorbable(row *program.Row, positions []int32) []slack {
	step := func(k int32) wide.Int {
		if !r.isInteger(row.Index[k]) {
			return wide.Int{}
		}
		if row.Integral {
			return row.Coef[k].Abs().Sub(one)
		}
		return row.Coef[k].Abs()
	}
	slices.SortStableFunc(positions, func(a, b int32) int { return step(a).Cmp(step(b)) })
	var slacks []slack
	sides := sidesOf(row)
	for _, k := range positions {
		if sides[lower].Finite && sides[upper].Finite && sides[upper].Value.Sub(sides[lower].Value).Cmp(step(k).Rat()) < 0 {
			break
		}
		s := slack{k, r.interval(row.Index[k]), sides}
		slacks = append(slacks, s)
		for _, end := range ends {
			help := s.bounds[towards(row.Coef[k], end.Other())]
			sides[end] = model.Bound{Value: sides[end].Value.Sub(row.Coef[k].Rat().Mul(help.Value)), Finite: sides[end].Finite && help.Finite}
		}
	}
	return slacks
}

func (r *reducer) absorb(row *program.Row, slacks []slack) {
	if len(slacks) > 0 {
		r.records = append(r.records, &absorbed{row, slacks})
	}
	for _, s := range slacks {
		r.remove(row.Index[s.at])
	}
}
