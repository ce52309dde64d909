package indicator

import (
	"context"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// tolerance is how far a float point may violate an indicator, or a float bound
// miss the cutoff, unnoticed. It decides only which exact step is tried.
const tolerance = 1e-7

// relaxation is the LP of the current node. The rows of the indicators follow the
// model's, and have no sides until their triggers are on.
type relaxation struct {
	model *model.Model
	*assignment
	exact  *exactlp.Problem
	float  *simplex.LP
	sides  [][2]float64 // of each indicator
	limits simplex.Limits
	pivots int64 // of the exact solves, less those of the float LP that were reported
}

func floats(lower, upper model.Bound) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if lower.Finite {
		low = lower.Value.Float64()
	}
	if upper.Finite {
		high = upper.Value.Float64()
	}
	return low, high
}

func newRelaxation(ctx context.Context, m *model.Model, a *assignment) *relaxation {
	r := &relaxation{model: m, assignment: a, exact: exactlp.FromModel(m)}
	r.exact.Rows = slices.Clone(m.Rows)
	for k := range m.Indicators {
		low, high := floats(m.Indicators[k].Lower, m.Indicators[k].Upper)
		r.exact.Rows, r.sides = append(r.exact.Rows, model.Row{Terms: m.Indicators[k].Terms}), append(r.sides, [2]float64{low, high})
	}
	n := len(m.Vars)
	cost, lower, upper, rows := make([]float64, n), make([]float64, n), make([]float64, n), floatRows(r.exact.Rows)
	for j := range n {
		cost[j] = r.exact.Cost[j].Float64()
		lower[j], upper[j] = floats(m.Vars[j].Lower, m.Vars[j].Upper)
	}
	const pivotsPerVariable = 20 // beyond that the float method is lost
	r.float = simplex.New(cost, lower, upper, rows)
	r.limits = simplex.Limits{Iterations: pivotsPerVariable * (n + len(rows)), Stop: func() bool { return ctx.Err() != nil }}
	return r
}

func floatRows(exact []model.Row) []simplex.Row {
	rows := make([]simplex.Row, len(exact))
	for i, row := range exact {
		rows[i].Lower, rows[i].Upper = floats(row.Lower, row.Upper)
		for _, t := range row.Terms {
			rows[i].Index, rows[i].Value = append(rows[i].Index, int32(t.Var)), append(rows[i].Value, t.Coef.Float64())
		}
	}
	return rows
}

// addClauses appends the clauses so far as rows.
func (r *relaxation) addClauses() {
	rows := r.clauseRows()
	r.exact.Rows = append(r.exact.Rows, rows...)
	r.float.AddRows(floatRows(rows))
}

func (r *relaxation) takePivots() int64 {
	pivots := r.pivots + r.float.Iterations()
	r.pivots -= pivots
	return pivots
}

func (r *relaxation) trigger(k int) literal {
	return literalOf(r.model.Indicators[k].Var, r.model.Indicators[k].Value)
}

// switchBounds returns the bounds of switch j at the current node.
func (r *relaxation) switchBounds(j int) (lower, upper int64) {
	switch {
	case r.holds[literalOf(j, 0)]:
		return 0, 0
	case r.holds[literalOf(j, 1)]:
		return 1, 1
	}
	return 0, 1
}

func (r *relaxation) setBounds(j int, lower, upper float64) {
	if low, high := r.float.Bounds(j); low != lower || high != upper {
		r.float.SetBounds(j, lower, upper)
	}
}

// verdict is what the float LP suggests for a node.
type verdict uint8

const (
	undecided verdict = iota
	branches
	closes
)

// propose solves the float LP. With branches it returns the trigger of the most
// violated indicator, and a guess at the node's least loss.
func (r *relaxation) propose(o *objective) (on literal, guess float64, v verdict) {
	firstRow := len(r.model.Vars) + len(r.model.Rows)
	for _, j := range r.switches {
		lower, upper := r.switchBounds(j)
		r.setBounds(j, float64(lower), float64(upper))
	}
	for k, sides := range r.sides {
		if !r.holds[r.trigger(k)] {
			sides = [2]float64{math.Inf(-1), math.Inf(1)}
		}
		r.setBounds(firstRow+k, sides[0], sides[1])
	}
	if status := r.float.Solve(r.limits); status == simplex.Infeasible {
		return 0, 0, closes
	} else if status != simplex.Optimal {
		return 0, 0, undecided
	}
	guess = r.float.Objective() + o.constant.Float64()
	margin := tolerance * (1 + math.Abs(guess))
	if o.bestLoss.Finite && guess > min(o.cutoff().Float64()+margin, o.bestLoss.Value.Float64()-margin) {
		return 0, 0, closes
	}
	x, most := r.float.Values(), tolerance
	for k, sides := range r.sides {
		l := r.trigger(k)
		degree := 1 - math.Abs(x[l.variable()]-float64(l.value()))
		if score := degree * max(sides[0]-x[firstRow+k], x[firstRow+k]-sides[1], 0); score > most && r.isOpen(l) {
			on, most, v = l, score, branches
		}
	}
	return on, guess - margin, v
}

// prove solves the node's LP exactly, and reports whether that closes the node. A
// proof of infeasibility becomes a clause of the literals that it uses.
func (r *relaxation) prove(ctx context.Context, o *objective) (closed bool, err error) {
	for _, j := range r.switches {
		lower, upper := r.switchBounds(j)
		r.exact.Lower[j], r.exact.Upper[j] = model.At(rational.Int(lower)), model.At(rational.Int(upper))
	}
	rows := r.exact.Rows[len(r.model.Rows):][:len(r.sides)]
	for k := range rows {
		if rows[k] = r.model.Indicators[k].Row; !r.holds[r.trigger(k)] {
			rows[k].Lower, rows[k].Upper = model.Bound{}, model.Bound{}
		}
	}
	found, err := exactlp.Solve(ctx, r.exact, exactlp.Options{Start: r.float.Basis(nil)})
	if err != nil {
		return false, err
	}
	r.pivots += found.Pivots
	if found.Status == exactlp.Infeasible && len(found.Crossed) == 0 {
		r.learn(r.usedLiterals(found))
	}
	return found.Status == exactlp.Infeasible || found.Status == exactlp.Optimal && o.beaten(model.At(found.Objective.Add(o.constant))), nil
}

func (r *relaxation) usedLiterals(proof *exactlp.Result) (used []literal) {
	for k, weight := range proof.Farkas[len(r.model.Rows):][:len(r.sides)] {
		if !weight.IsZero() {
			used = append(used, r.trigger(k))
		}
	}
	for _, l := range r.trail {
		// The value 1 raises a lower bound, on which a positive weight leans.
		if proof.FarkasBounds[l.variable()].Sign() == 2*l.value()-1 {
			used = append(used, l)
		}
	}
	return used
}
