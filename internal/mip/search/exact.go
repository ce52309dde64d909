package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The exact fallback. When floats cannot settle a node (its bound ties with the
// incumbent, a column has no finite bound, the data are beyond float64, or the
// simplex method failed), its linear program is solved exactly.

const (
	// exactWork is the cost of an exact solve for each coefficient and column, beside exactSetUp.
	exactWork  = 200
	exactSetUp = 3e4
)

// exactRows caches rows in the form that package exactlp takes.
type exactRows map[*program.Row]model.Row

func (cache *exactRows) of(row *program.Row) model.Row {
	converted, known := (*cache)[row]
	if !known {
		converted = model.Row{Terms: make([]model.Term, len(row.Index)), Lower: row.Sides[lower].Bound, Upper: row.Sides[upper].Bound}
		for k, j := range row.Index {
			converted.Terms[k] = model.Term{Var: int(j), Coef: row.Coef[k].Rat()}
		}
		if *cache == nil {
			*cache = exactRows{}
		}
		(*cache)[row] = converted
	}
	return converted
}

// exactRelaxation solves the relaxation of the box, from the float basis.
func (w *worker) exactRelaxation() (*exactlp.Result, error) {
	p, n := w.program, len(w.program.Columns)
	problem := &exactlp.Problem{Cost: make([]rational.Rat, n), Lower: make([]model.Bound, n), Upper: make([]model.Bound, n)}
	for k, j := range p.Cost.Index {
		problem.Cost[j] = p.Cost.Coef[k].Rat()
	}
	for j := range p.Columns {
		problem.Lower[j], problem.Upper[j] = p.Columns[j].Bounds[lower].Bound, p.Columns[j].Bounds[upper].Bound
	}
	for _, j := range w.integers {
		problem.Lower[j], problem.Upper[j] = w.box.Exact(j, lower), w.box.Exact(j, upper)
	}
	if len(w.exactRows) > 4*len(w.lp.Rows) {
		clear(w.exactRows) // most are cuts that are long gone
	}
	size := n
	for _, row := range w.lp.Rows {
		problem.Rows, size = append(problem.Rows, w.exactRows.of(row)), size+len(row.Index)
	}
	w.basis = w.lp.Basis(w.basis)
	result, err := exactlp.Solve(w.ctx, problem, exactlp.Options{Start: w.basis, Noise: w.options.Noise, NoiseSeed: w.options.NoiseSeed})
	if err != nil {
		return nil, err
	}
	w.effort.overhead += (exactSetUp + exactWork*int64(size)) * (1 + int64(result.Refinements) + result.ExactPivots)
	if w.effort.pivots += result.Pivots; result.Status == exactlp.Unbounded {
		return nil, errOpenRay
	}
	return result, nil
}

// solveExactly closes the box or chooses a branching, with no float involved.
func (w *worker) solveExactly(v *visit) (*verdict, *choice, error) {
	result, err := w.exactRelaxation()
	if err != nil {
		return nil, nil, err
	}
	if result.Status == exactlp.Infeasible {
		return w.refuteExactly(result), nil, nil
	}
	split := w.mostFractional(result.X)
	if split == nil {
		if err := w.accept(result.X); err != nil {
			return nil, nil, err
		}
	}
	if closed := w.boundExactly(result); closed != nil {
		return closed, nil, nil
	}
	v.value = min(max(program.Shifted(result.Objective, -w.program.Cost.Shift).Float64(), -program.Huge), program.Huge)
	w.lp.SetBasis(result.Basis)
	return nil, split, nil
}

func (w *worker) mostFractional(x []rational.Rat) *choice {
	var best *choice
	half, least := rational.New(1, 2), rational.Rat{}
	for _, j := range w.integers {
		if x[j].IsInt() {
			continue
		}
		if offset := x[j].Frac().Sub(half).Abs(); best == nil || offset.Cmp(least) < 0 {
			best, least = &choice{candidate: candidate{Fraction: relaxation.Fraction{Column: j}}, floor: x[j].Floor(), known: true}, offset
		}
	}
	if best != nil {
		best.Value = x[best.Column].Float64()
		// Plunge towards the nearer integer, which floats may not be able to tell.
		best.gain[program.EndOf(x[best.Column].Frac().Cmp(half) > 0)] = math.SmallestNonzeroFloat64
	}
	return best
}

// cite returns exact multipliers of the rows and of the bounds as summands.
func (w *worker) cite(s *proof.Scribe, rows []*program.Row, y, bounds []rational.Rat) []vipr.Multiplier {
	var from []vipr.Multiplier
	for i, row := range rows {
		if !y[i].IsZero() {
			from = append(from, row.Sides[program.EndOf(y[i].Sign() < 0)].Step.Line(s).Times(y[i].Abs()))
		}
	}
	for j, d := range bounds[:len(w.program.Columns)] {
		if !d.IsZero() {
			from = append(from, w.box.Now().BoundLine(s, int32(j), program.EndOf(d.Sign() < 0)).Times(d.Abs()))
		}
	}
	return from
}

func (w *worker) refuteExactly(result *exactlp.Result) *verdict {
	s := w.scribe
	if s == nil {
		return emptyBox
	}
	if len(result.Crossed) > 0 {
		return w.refute(w.crossing(result.Crossed[0]))
	}
	return &verdict{line: proof.Line{Ref: s.Combine(vipr.Absurdity(), w.cite(s, w.lp.Rows, result.Farkas, result.FarkasBounds))}}
}

// boundExactly closes the box if its exact optimum is no better than the incumbent.
func (w *worker) boundExactly(result *exactlp.Result) *verdict {
	cutoff, s := w.box.Cutoff(), w.scribe
	switch beyond := cutoff != nil && result.Objective.Cmp(cutoff.Sides[upper].Value) > 0; {
	case beyond && s == nil:
		return emptyBox
	case beyond:
		from := append(w.cite(s, w.lp.Rows, result.Duals, result.ReducedCosts), cutoff.Sides[upper].Step.Line(s).Times(rational.Int(1)))
		return &verdict{line: proof.Line{Ref: s.Combine(vipr.Absurdity(), from)}}
	case w.best != nil && w.program.Loss(result.Objective).Cmp(w.best.loss) >= 0:
		f := w.exactFloor(result)
		return f.verdict(s)
	}
	return nil
}

// exactFloor returns the bound of an exact optimum, to be written while the box
// is within its present one.
func (w *worker) exactFloor(result *exactlp.Result) floor {
	loss, rows := w.program.Loss(result.Objective), append([]*program.Row(nil), w.lp.Rows...)
	return floor{model.At(loss), func(s *proof.Scribe) proof.Line {
		return w.program.WriteLossBound(s, loss, w.cite(s, rows, result.Duals, result.ReducedCosts))
	}}
}

// crossing returns the conflict of a column, or a row after them, with crossed bounds.
func (w *worker) crossing(k int) *domain.Conflict {
	if n := len(w.program.Columns); k >= n {
		return domain.Violated(w.lp.Rows[k-n], lower, upper)
	}
	return domain.Crossed(int32(k))
}
