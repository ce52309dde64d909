package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// If neither a row nor the cost objects to lowering a column, it may sit at its
// lower bound. Adding x ≥ l to each of its rows and to the cost proves the rows
// and the cost without it. If it has no bound and no cost, its rows can always be
// met, and go with it.

// costAllows reports whether moving column j towards end never costs.
func (r *reducer) costAllows(j int32, end program.End) bool {
	return float64(r.columns[j].cost.Sign())*end.Sign() >= 0
}

func (r *reducer) fixUnlocked() {
	for j := range r.liveColumns {
		c := &r.columns[j]
		free := [2]bool{c.locks[lower] == 0 && r.costAllows(j, lower), c.locks[upper] == 0 && r.costAllows(j, upper)}
		switch {
		case free[lower] && r.bound(j, lower).Finite:
			r.retire(j, lower)
		case free[upper] && r.bound(j, upper).Finite:
			r.retire(j, upper)
		case (free[lower] || free[upper]) && c.cost.IsZero():
			r.letEscape(j)
		}
	}
}

func (r *reducer) letEscape(j int32) {
	record := &escaped{column: j, interval: r.interval(j)}
	for _, e := range slices.Clone(r.columns[j].entries) {
		if row := r.fresh(e.row); row != nil && !row.Cut {
			record.rows, record.coef = append(record.rows, row), append(record.coef, row.Coef[slices.Index(row.Index, j)])
			r.replace(e.row, nil)
		}
	}
	r.records = append(r.records, record)
	r.remove(j)
}
