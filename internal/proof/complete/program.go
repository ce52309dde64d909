package complete

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// byProgram minimises the goal's left side over the given rows, the stated ones
// and the global ones, and returns the duals.
func byProgram(ctx context.Context, g *goal, rows []cited) (weights, error) {
	for i := range g.Stated {
		row, _ := g.Earlier(i)
		rows = append(rows, cited{i, row})
	}
	for _, i := range g.Global {
		if row, ok := g.Earlier(i); ok {
			rows = append(rows, cited{i, row})
		}
	}
	// Rows with one term become bounds, which keeps the basis small.
	bounds := make([][]cited, g.Vars)
	rows = slices.DeleteFunc(rows, func(row cited) bool {
		if len(row.Terms) == 1 {
			bounds[row.Terms[0].Var] = append(bounds[row.Terms[0].Var], row)
		}
		return len(row.Terms) == 1
	})
	p := &exactlp.Problem{}
	one := rational.Int(1)
	for j := range bounds {
		_, _, lower := tightest(bounds[j], one)
		_, _, upper := tightest(bounds[j], one.Neg())
		upper.Value = upper.Value.Neg()
		p.Cost, p.Lower, p.Upper = append(p.Cost, g.terms[j]), append(p.Lower, lower), append(p.Upper, upper)
	}
	for _, row := range rows {
		p.Rows = append(p.Rows, model.Row{Terms: row.Terms, Lower: row.Lower, Upper: row.Upper})
	}
	result, err := exactlp.Solve(ctx, p, exactlp.Options{})
	if err != nil {
		return nil, err
	}
	found := weights{}
	lean := func(j int, coef rational.Rat) {
		if !coef.IsZero() {
			i, weight, _ := tightest(bounds[j], coef)
			found[i] = found[i].Add(weight)
		}
	}
	onRows, onBounds := result.Farkas, result.FarkasBounds
	switch {
	case len(result.Crossed) > 0: // a row of a certificate has one side, so this is a variable
		lean(result.Crossed[0], one)
		lean(result.Crossed[0], one.Neg())
		return found, nil
	case result.Status == exactlp.Optimal && result.Objective.Cmp(g.side) >= 0:
		onRows, onBounds = result.Duals, result.ReducedCosts
	case result.Status != exactlp.Infeasible:
		return nil, errTooWeak
	}
	for k, weight := range onRows {
		found[rows[k].index] = found[rows[k].index].Add(weight)
	}
	for j, coef := range onBounds {
		lean(j, coef)
	}
	return found, nil
}
