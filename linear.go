package exactcut

import (
	"context"
	"slices"
	"time"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// linearProgressInterval is short enough for a live display to look alive.
const linearProgressInterval = 100 * time.Millisecond

// solveLinear solves a model without integer variables.
func solveLinear(ctx context.Context, j *job) (*outcome, error) {
	m, out := j.model, &outcome{proof: vipr.NoRef}
	var reported time.Time
	options := exactlp.Options{Near: j.options.basis, PointOnly: j.options.NoDuals && j.proof == nil, Progress: func(pivots int64) {
		out.Pivots = pivots
		if j.options.Progress != nil && time.Since(reported) >= linearProgressInterval {
			reported = time.Now()
			j.report(Progress{Pivots: pivots})
		}
	}}
	res, err := exactlp.Solve(ctx, exactlp.FromModel(m), options)
	if err != nil {
		out.Status = Limit
		return out, nil //nolint:nilerr // the only error is that of ctx, and a limit is an answer
	}
	out.Pivots, out.point, out.basis = res.Pivots, res.X, res.Basis
	switch res.Status {
	case exactlp.Optimal:
		if out.Status = Optimal; !j.options.NoDuals {
			out.Slacks = toBig(slacks(m, res.Activities))
			out.Duals, out.ReducedCosts = toBig(inSense(m, res.Duals...)), toBig(inSense(m, res.ReducedCosts...))
		}
		if j.proof != nil {
			value := inSense(m, res.Objective)[0].Add(m.Constant)
			out.proof = j.proof.Bound(value, leanOnBounds(j.proof, res.Duals, res.ReducedCosts))
		}
	case exactlp.Infeasible:
		out.Status, out.Farkas, out.Conflict = Infeasible, toBig(res.Farkas), conflictingRows(m, res)
		if j.proof != nil {
			out.proof = j.proof.Combine(vipr.Absurdity(), contradiction(j.proof, res))
		}
	case exactlp.Unbounded:
		out.Status, out.Ray = Unbounded, toBig(res.Ray)
	}
	return out, nil
}

// inSense takes values of the minimised objective to the model's own sense.
func inSense(m *model.Model, values ...rational.Rat) []rational.Rat {
	if !m.Maximize {
		return values
	}
	negated := make([]rational.Rat, len(values))
	for k, value := range values {
		negated[k] = value.Neg()
	}
	return negated
}

// slacks returns the distance of each activity from the nearer side of its row,
// or zero if the row has no side.
func slacks(m *model.Model, activities []rational.Rat) []rational.Rat {
	slacks := make([]rational.Rat, len(m.Rows))
	for i, activity := range activities {
		row := &m.Rows[i]
		if row.Lower.Finite {
			slacks[i] = activity.Sub(row.Lower.Value)
		}
		// Comparing with the short middle spares a product of two long fractions.
		middle := row.Lower.Value.Add(row.Upper.Value).Mul(rational.New(1, 2))
		if row.Upper.Finite && (!row.Lower.Finite || activity.Cmp(middle) > 0) {
			slacks[i] = row.Upper.Value.Sub(activity)
		}
	}
	return slacks
}

// conflictingRows names the rows that a proof of infeasibility uses. There are
// none if the bounds of a variable cross.
func conflictingRows(m *model.Model, res *exactlp.Result) []string {
	if len(res.Crossed) > 0 && res.Crossed[0] >= len(m.Vars) {
		return []string{m.RowName(res.Crossed[0] - len(m.Vars))}
	}
	var names []string
	for i, weight := range res.Farkas {
		if !weight.IsZero() {
			names = append(names, m.RowName(i))
		}
	}
	return names
}

// contradiction returns multipliers that sum to 0 ≥ a positive number.
func contradiction(w *vipr.Writer, res *exactlp.Result) []vipr.Multiplier {
	if len(res.Crossed) == 0 {
		return leanOnBounds(w, res.Farkas, res.FarkasBounds)
	}
	lower, upper, k := w.VarLower, w.VarUpper, res.Crossed[0]
	if n := len(res.FarkasBounds); k >= n {
		lower, upper, k = w.RowLower, w.RowUpper, k-n
	}
	return []vipr.Multiplier{{Row: lower(k), Weight: rational.Int(1)}, {Row: upper(k), Weight: rational.Int(-1)}}
}

// leanOnBounds puts each positive weight on the lower side of its row or
// variable, and each negative one on the upper side.
func leanOnBounds(w *vipr.Writer, rows, vars []rational.Rat) []vipr.Multiplier {
	lean := func(weights []rational.Rat, lower, upper func(int) vipr.Ref) (multipliers []vipr.Multiplier) {
		for k, weight := range weights {
			if sign := weight.Sign(); sign > 0 {
				multipliers = append(multipliers, vipr.Multiplier{Row: lower(k), Weight: weight})
			} else if sign < 0 {
				multipliers = append(multipliers, vipr.Multiplier{Row: upper(k), Weight: weight})
			}
		}
		return multipliers
	}
	return slices.Concat(lean(rows, w.RowLower, w.RowUpper), lean(vars, w.VarLower, w.VarUpper))
}
