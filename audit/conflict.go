package audit

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// An irreducible set of conflicting rows comes from a deletion filter (Chinneck
// and Dravnieks, 1991): free each row in turn, and leave it out if the rest are
// still infeasible. Each proof of infeasibility also discards all the rows to
// which it gives no multiplier, so the filter starts from few.

// findConflict returns nil if the linear relaxation of m is feasible, or if ctx
// ends before that is known.
func findConflict(ctx context.Context, m *model.Model) *Conflict {
	if c := crossedLimits(m); c != nil {
		return c
	}
	f := newFilter(m, nil)
	proof, err := exactlp.Solve(ctx, &f.problem, exactlp.Options{})
	if err != nil || proof.Status != exactlp.Infeasible {
		return nil
	}
	f = newFilter(m, proof.Farkas)
	irreducible := f.reduce(ctx)
	return f.conflict(m, irreducible)
}

// crossedLimits finds a conflict that needs no multipliers.
func crossedLimits(m *model.Model) *Conflict {
	crossed := func(lower, upper model.Bound) bool {
		return lower.Finite && upper.Finite && lower.Value.Cmp(upper.Value) > 0
	}
	for j := range m.Vars {
		if crossed(m.Vars[j].Lower, m.Vars[j].Upper) {
			return &Conflict{Rows: []string{}, Bounds: []string{boundText(m, j, -1), boundText(m, j, 1)}, Irreducible: true}
		}
	}
	for i := range m.Rows {
		if crossed(m.Rows[i].Lower, m.Rows[i].Upper) {
			return &Conflict{Rows: []string{m.RowName(i)}, Bounds: []string{}, Irreducible: true}
		}
	}
	return nil
}

func boundText(m *model.Model, j, side int) string {
	if side < 0 {
		return m.VarName(j) + " >= " + show(m.Vars[j].Lower.Value)
	}
	return m.VarName(j) + " <= " + show(m.Vars[j].Upper.Value)
}

// filter is some rows of a model, over just their variables. A row that has
// been deleted stays in place without sides, so that bases carry over.
type filter struct {
	problem exactlp.Problem
	rows    []int          // the model's index of each row
	farkas  []rational.Rat // the latest proof; zero for a deleted row
}

// newFilter takes the rows that have a multiplier, or all if farkas is nil.
func newFilter(m *model.Model, farkas []rational.Rat) *filter {
	f, position := &filter{}, map[int]int{}
	p := &f.problem
	for i, row := range m.Rows {
		if farkas != nil {
			if farkas[i].IsZero() {
				continue
			}
			f.farkas = append(f.farkas, farkas[i])
		}
		row.Terms = slices.Clone(row.Terms)
		for k, t := range row.Terms {
			if _, seen := position[t.Var]; !seen {
				position[t.Var] = len(p.Lower)
				p.Lower, p.Upper = append(p.Lower, m.Vars[t.Var].Lower), append(p.Upper, m.Vars[t.Var].Upper)
			}
			row.Terms[k].Var = position[t.Var]
		}
		p.Rows, f.rows = append(p.Rows, row), append(f.rows, i)
	}
	p.Cost = make([]rational.Rat, len(p.Lower))
	return f
}

// reduce reports whether it tested every row before ctx ended.
func (f *filter) reduce(ctx context.Context) bool {
	var warm exactlp.Options
	rows := f.problem.Rows
	for k := range rows {
		if f.farkas[k].IsZero() {
			continue
		}
		kept := rows[k]
		rows[k] = model.Row{Terms: kept.Terms}
		found, err := exactlp.Solve(ctx, &f.problem, warm)
		if err != nil {
			return false
		}
		if warm.Start = found.Basis; found.Status != exactlp.Infeasible {
			rows[k] = kept
			continue
		}
		f.farkas = found.Farkas
		for i := range rows {
			if f.farkas[i].IsZero() {
				rows[i] = model.Row{Terms: rows[i].Terms}
			}
		}
	}
	return true
}

func (f *filter) conflict(m *model.Model, irreducible bool) *Conflict {
	c := &Conflict{Rows: []string{}, Bounds: []string{}, Irreducible: irreducible}
	combined := make([]rational.Rat, len(m.Vars))
	for k, i := range f.rows {
		if f.farkas[k].IsZero() {
			continue
		}
		c.Rows = append(c.Rows, m.RowName(i))
		for _, t := range m.Rows[i].Terms {
			combined[t.Var] = combined[t.Var].Add(f.farkas[k].Mul(t.Coef))
		}
	}
	// The rows add up to combined·x ≥ something, which the bounds keep it below.
	for j, coef := range combined {
		if !coef.IsZero() {
			c.Bounds = append(c.Bounds, boundText(m, j, coef.Sign()))
		}
	}
	return c
}
