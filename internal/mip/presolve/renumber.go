package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/model"
)

// subprogram returns the program of some columns, and of rows that have no others.
// It stands alone: its loss is its own cost. Position is scratch space.
func (r *reducer) subprogram(columns, rows, position []int32) *program.Program {
	old := r.program
	p := &program.Program{
		Columns: make([]program.Column, len(columns)), Origins: old.Of(columns), Rows: make([]*program.Row, len(rows)),
		Size: old.Size, Generation: old.Generation + 1, Proving: old.Proving,
	}
	var costs []model.Term
	for k, j := range columns {
		p.Columns[k], position[j] = old.Columns[j], int32(k)
		if cost := r.columns[j].cost; !cost.IsZero() {
			costs = append(costs, model.Term{Var: k, Coef: cost})
		}
	}
	for at, i := range rows {
		moved := *r.rows[i].Row
		moved.Index = slices.Clone(moved.Index)
		for k, j := range moved.Index {
			moved.Index[k] = position[j]
		}
		p.Rows[at] = &moved
	}
	index, coef, unit := program.Primitive(costs)
	p.Cost, p.Unit = p.NewRow(index, coef), unit
	return p
}

// renumbered returns the program that remains.
func (r *reducer) renumbered() *program.Program {
	var rows []int32
	for i := range r.liveRows {
		rows = append(rows, i)
	}
	kept := slices.Collect(r.liveColumns)
	p := r.subprogram(kept, rows, make([]int32, len(r.columns)))
	p.Postsolve = &program.Postsolve{Earlier: r.program.Postsolve, Given: r.given, Width: len(r.columns), Kept: kept, Records: r.records}
	r.loss.link(p)
	return p
}
