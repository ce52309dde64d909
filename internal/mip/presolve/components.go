package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Columns that no chain of rows connects are separate programs. A search of them
// all would multiply their trees, so each but the largest is solved by itself, and
// leaves a constant.
//
// A certificate needs the bound on the part's share of the cost. A second search proves
// it, and starts from the optimum, since it may not be able to prune by the cost row.

// Outcome is what the search of a part has found.
type Outcome struct {
	Decided bool
	// Point is optimal, or nil if there is none.
	Point []rational.Rat
	// Proof is set if the part is proving. It bounds the cost row by its value at Point, or is absurd.
	Proof *proof.Step
}

type component struct {
	columns, rows []int32
	nonzeros      int
}

// components returns them smallest first. Cuts connect nothing.
func (r *reducer) components() []component {
	var found []component
	columnSeen, rowSeen := make([]bool, len(r.columns)), make([]bool, len(r.rows))
	for start := range r.liveColumns {
		if columnSeen[start] {
			continue
		}
		c := component{columns: []int32{start}}
		columnSeen[start] = true
		for head := 0; head < len(c.columns); head++ {
			for e := range r.constraints(c.columns[head]) {
				if c.nonzeros++; !rowSeen[e.row] {
					rowSeen[e.row], c.rows = true, append(c.rows, e.row)
					c.columns = appendUnseen(c.columns, r.rows[e.row].Index, columnSeen)
				}
			}
		}
		found = append(found, c)
	}
	slices.SortStableFunc(found, func(a, b component) int { return a.nonzeros - b.nonzeros })
	return found
}

func appendUnseen(list, candidates []int32, seen []bool) []int32 {
	for _, j := range candidates {
		if !seen[j] {
			seen[j], list = true, append(list, j)
		}
	}
	return list
}

func (r *reducer) solveComponents() {
	if r.solve == nil {
		return
	}
	all, position := r.components(), make([]int32, len(r.columns))
	for _, c := range all[:max(0, len(all)-1)] {
		slices.Sort(c.columns)
		slices.Sort(c.rows)
		if r.stopped() || !r.solveComponent(c, r.subprogram(c.columns, c.rows, position)) {
			r.solve = nil // a larger part would fare no better
			return
		}
	}
}

// solveComponent reports whether it has removed a component.
func (r *reducer) solveComponent(c component, part *program.Program) bool {
	unproven := *part
	unproven.Proving = false
	found := r.solve(&unproven, nil)
	if found.Decided && part.Proving && (found.Point == nil || len(part.Cost.Index) > 0) {
		found = r.solve(part, found.Point)
	}
	if !found.Decided {
		return false
	}
	if found.Point == nil {
		r.absurdity = &fact{Bound: model.At(rational.Int(1)), step: found.Proof}
		return false
	}
	r.loss.subtract(part.Unit, &program.Side{Bound: model.At(part.Cost.ExactActivity(found.Point)), Step: found.Proof})
	for _, i := range c.rows {
		r.replace(i, nil)
	}
	for k, j := range c.columns {
		r.columns[j].cost, r.records = rational.Rat{}, append(r.records, fixed{j, found.Point[k]})
		r.remove(j)
	}
	return true
}
