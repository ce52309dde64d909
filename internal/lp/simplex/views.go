package simplex

import "github.com/exactcut/exactcut/internal/lp/lu"

// views holds the unscaled results. Each is computed when first asked for, and
// stays valid until the next call that changes the LP.
type views struct {
	valid                  viewSet
	values, duals, reduced []float64
	multipliers, ray       []float64
	inverseRow, tableauRow sparseVector

	farkas       []lu.Entry // scaled
	rayVariable  int32
	rayDirection float64
}

type sparseVector struct {
	index []int32
	value []float64
}

type viewSet uint8

const (
	valuesView viewSet = 1 << iota
	dualsView
	reducedView
)

// needs reports whether a view must be computed, and counts it as valid from now.
func (lp *LP) needs(view viewSet) bool {
	lp.refresh()
	missing := lp.views.valid&view == 0
	lp.views.valid |= view
	return missing
}

// Objective returns the objective of the current basic solution. While the
// duals are feasible, that is the bound that they give.
func (lp *LP) Objective() float64 {
	lp.refresh()
	return lp.noise.blur(lp.objective / lp.costScale)
}

// Value returns the value of variable j.
func (lp *LP) Value(j int) float64 {
	lp.refresh()
	return lp.noise.blur(lp.valueOf(int32(j)) * lp.scale[j])
}

// Values returns the values of all n+m variables.
func (lp *LP) Values() []float64 {
	if lp.needs(valuesView) {
		values, scale := lu.Resized(lp.views.values, len(lp.vars)), lp.scale[:len(lp.vars)]
		for j := range lp.vars {
			values[j] = lp.vars[j].value * scale[j]
		}
		for p, j := range lp.head {
			values[j] = lp.basics[p].Value * scale[j]
		}
		lp.views.values = lp.noise.blurAll(values)
		lp.work += int64(len(values))
	}
	return lp.views.values
}

// BasicVariables returns the m basic variables, in no particular order.
func (lp *LP) BasicVariables() []int32 {
	lp.refresh()
	return lp.head
}

// Duals returns the row multipliers y, for which the reduced costs are c − Aᵀy.
// A positive one leans on its row's lower side. That of a row whose logical is
// basic and costs nothing is exactly zero.
func (lp *LP) Duals() []float64 {
	if lp.needs(dualsView) {
		duals, factor := lu.Resized(lp.views.duals, lp.m), 1/lp.costScale
		for i, y := range lp.duals {
			if lp.vars[lp.n+i].state == Basic {
				y = 0 - lp.cost[lp.n+i]
			}
			duals[i] = y * lp.unscale[lp.n+i] * factor
		}
		lp.views.duals = lp.noise.blurAll(duals)
		lp.work += int64(2 * lp.m)
	}
	return lp.views.duals
}

// ReducedCost returns the reduced cost of variable j. It is at hand unless j is
// fixed, when it takes a pass over the column.
func (lp *LP) ReducedCost(j int) float64 {
	lp.refresh()
	return lp.noise.blur(lp.currentReduced(j) * lp.unscale[j] / lp.costScale)
}

func (lp *LP) currentReduced(j int) float64 {
	switch {
	case lp.direction[j] != 0:
		return lp.reduced[j]
	case lp.vars[j].state == Basic:
		return 0
	}
	return lp.reducedCostOf(int32(j))
}

// ReducedCosts returns the reduced costs of all n+m variables.
func (lp *LP) ReducedCosts() []float64 {
	if lp.needs(reducedView) {
		reduced, factor := lu.Resized(lp.views.reduced, len(lp.vars)), 1/lp.costScale
		for j := range reduced {
			reduced[j] = lp.currentReduced(j) * lp.unscale[j] * factor
		}
		lp.views.reduced = lp.noise.blurAll(reduced)
		lp.work += int64(2 * len(reduced))
	}
	return lp.views.reduced
}

// Farkas returns, after Infeasible, m row multipliers that give a positive
// bound when taken as duals for zero costs. They are all zero if the cause is a
// variable whose own bounds cross.
func (lp *LP) Farkas() []float64 {
	multipliers := lu.Zeroed(lp.views.multipliers, lp.m)
	for _, e := range lp.views.farkas {
		if i := int(e.Index); i < lp.m {
			multipliers[i] = e.Value * lp.unscale[lp.n+i]
		}
	}
	lp.views.multipliers = lp.noise.blurAll(multipliers)
	return multipliers
}

// Ray returns, after Unbounded, a direction for all n+m variables along which
// the objective falls and no bound is met.
func (lp *LP) Ray() []float64 {
	lp.refresh()
	ray := lu.Zeroed(lp.views.ray, len(lp.vars))
	if q := lp.views.rayVariable; q >= 0 && int(q) < len(ray) {
		lp.loadColumn(q, -lp.views.rayDirection)
		lp.factors.Solve(&lp.correction, false)
		for t, p := range lp.correction.Index {
			ray[lp.head[p]] = lp.correction.First[t] * lp.scale[lp.head[p]]
		}
		ray[q] = lp.views.rayDirection * lp.scale[q]
	}
	lp.views.ray = lp.noise.blurAll(ray)
	return ray
}

// InverseRow returns the row multipliers ρ for which Σ ρ_i·(A_i·x − x_{n+i}) has
// coefficient 1 on basic variable j and 0 on the other basic variables. It is
// empty if j is not basic, and valid until the next call.
func (lp *LP) InverseRow(j int) (index []int32, value []float64) {
	index, value = lp.views.inverseRow.index[:0], lp.views.inverseRow.value[:0]
	if lp.State(j) != Basic {
		return index, value
	}
	lp.solveRowOf(j)
	for _, e := range lp.inverseRow {
		index = append(index, e.Index)
		value = append(value, e.Value*lp.unscale[lp.n+int(e.Index)]*lp.scale[j])
	}
	lp.views.inverseRow = sparseVector{index, lp.noise.blurAll(value)}
	return index, value
}

// TableauRow returns the equation x_j + Σ value·x_index = constant of basic
// variable j, over the nonbasic variables that are not fixed. It is empty if j
// is not basic, and valid until the next call.
func (lp *LP) TableauRow(j int) (index []int32, value []float64) {
	row := &lp.views.tableauRow
	if lp.State(j) != Basic {
		return nil, nil
	}
	lp.solveRowOf(j)
	lp.price()
	index = append(row.index[:0], lp.pivotRowIndex()...)
	value = lu.Resized(row.value, len(index))
	scale, unscale, alpha := lp.scale[j], lp.unscale, lp.pivotRow.value
	for t, k := range index {
		value[t] = alpha[k] * scale * unscale[k]
	}
	*row = sparseVector{index, lp.noise.blurAll(value)}
	lp.work += int64(len(index))
	return index, value
}

// solveRowOf computes the inverse row of basic variable j, and takes the chance
// to correct its weight.
func (lp *LP) solveRowOf(j int) {
	p := int(lp.vars[j].position)
	lp.basics[p].Weight = lp.computeInverseRow(p)
}
