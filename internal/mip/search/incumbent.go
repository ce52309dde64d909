package search

import (
	"fmt"
	"math"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A float point is a proposal. Its integer columns are rounded, the continuous
// ones are solved for exactly, and the model itself has the last word.

// Offer makes an incumbent of a float point if it can, and reports whether it did.
func (w *worker) Offer(x []float64) bool {
	p := w.program
	if limit := w.bar(); p.Cost.Activity(x) > limit+1e3*slop(limit) {
		return false
	}
	exact := make([]rational.Rat, len(p.Columns))
	var key uint64
	for _, j := range w.integers {
		bounds := &p.Columns[j].Bounds
		value := min(max(math.Round(x[j]), bounds[lower].Float), bounds[upper].Float) + 0
		exact[j], _ = rational.FromFloat(value)
		key = (key ^ math.Float64bits(value) ^ key>>31) * 0x9e3779b97f4a7c15
		key++
	}
	if w.offered[key] {
		return false
	}
	if w.offered == nil {
		w.offered = map[uint64]bool{}
	}
	w.offered[key] = true
	if len(w.integers) < len(p.Columns) && !w.complete(exact) {
		return false
	}
	before := w.best
	return w.accept(exact) == nil && w.best != before
}

func (w *worker) offerIfIntegral() bool {
	w.scratch = w.lp.Fractions(w.scratch, w.box)
	return len(w.scratch) == 0 && w.Offer(w.lp.Values())
}

// accept makes an exact point of the program the incumbent, if it is better. A
// point that the model rejects is an error.
func (w *worker) accept(x []rational.Rat) error {
	p := w.program
	best := &incumbent{loss: p.Loss(p.Cost.ExactActivity(x))}
	if !best.beats(w.best) {
		return nil
	}
	best.point = p.Restore(x)
	w.effort.overhead += 20 * int64(w.nonzeros+p.Size)
	if err := w.model.Check(best.point); err != nil {
		return fmt.Errorf("internal fault, please report it: a point of the presolved model is infeasible: %w", err)
	}
	if actual := p.Flip(w.model.Objective(best.point)); !actual.Equal(best.loss) {
		return fmt.Errorf("internal fault, please report it: presolve turned the objective %s into %s", actual, best.loss)
	}
	w.adopt(best)
	return nil
}

// complete fills in the best continuous columns for the integer ones of x.
func (w *worker) complete(x []rational.Rat) bool {
	p := w.program
	problem, position := &exactlp.Problem{}, make([]int, len(p.Columns))
	for j := range p.Columns {
		if column := &p.Columns[j]; !column.Integer {
			position[j] = len(problem.Lower)
			problem.Lower, problem.Upper = append(problem.Lower, column.Bounds[lower].Bound), append(problem.Upper, column.Bounds[upper].Bound)
		}
	}
	problem.Cost = make([]rational.Rat, len(problem.Lower))
	for k, j := range p.Cost.Index {
		if !p.Columns[j].Integer {
			problem.Cost[position[j]] = p.Cost.Coef[k].Rat()
		}
	}
	for _, row := range p.Rows {
		if row.Cut || row.Integral {
			continue
		}
		rest := model.Row{Lower: row.Sides[lower].Bound, Upper: row.Sides[upper].Bound}
		var fixed wide.Sum
		for k, j := range row.Index {
			if p.Columns[j].Integer {
				fixed.Add(row.Coef[k], x[j])
			} else {
				rest.Terms = append(rest.Terms, model.Term{Var: position[j], Coef: row.Coef[k].Rat()})
			}
		}
		rest.Lower.Value, rest.Upper.Value = rest.Lower.Value.Sub(fixed.Value()), rest.Upper.Value.Sub(fixed.Value())
		problem.Rows = append(problem.Rows, rest)
		w.effort.overhead += 4 * exactWork * int64(len(row.Index))
	}
	result, err := exactlp.Solve(w.ctx, problem, exactlp.Options{Noise: w.options.Noise, NoiseSeed: w.options.NoiseSeed})
	if err != nil || result.Status == exactlp.Infeasible {
		return false
	}
	w.effort.pivots += result.Pivots
	for j := range p.Columns {
		if !p.Columns[j].Integer {
			x[j] = result.X[position[j]]
		}
	}
	return true
}
