package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// Perry's closing proposal. Every integer point of a node satisfies the
// strengthened cut Σ g·t ≥ 1 of a fractional row, so it costs at least min d/g
// more than the relaxation. That penalty prunes a node without a pivot, and it
// estimates the gains of a column that has no history.
//
// The cut is a split, so a pruning penalty is proven as two safe bounds: one on
// each side of the split, from the duals moved along the tableau row.

const (
	// mostPenalties limits the rows that one node reads for columns without history.
	mostPenalties = 20
	// penaltyReach is the part of the gap that both expected gains of the best
	// column must cover, for its penalty to be worth reading.
	penaltyReach = 1
)

// tableauRow is x = a0 - Σ a·t over the nonbasic t ≥ 0.
type tableauRow struct {
	f0             float64
	index          []int32
	entries, costs []float64
	integer        []bool
}

func (w *worker) readRow(c *candidate) *tableauRow {
	index, value := w.lp.TableauRow(int(c.Column))
	r, columns := &w.tableau, w.program.Columns
	*r = tableauRow{c.Distance(upper), index, r.entries[:0], r.costs[:0], r.integer[:0]}
	for k, j := range index {
		a, cost := value[k], math.Abs(w.lp.ReducedCost(int(j)))
		const noise = 1e-9
		if state := w.lp.State(int(j)); math.Abs(a) < noise {
			a = 0
		} else if state == simplex.AtUpper {
			a = -a
		}
		r.entries, r.costs = append(r.entries, a), append(r.costs, cost)
		r.integer = append(r.integer, int(j) < len(columns) && columns[j].Integer)
	}
	w.effort.overhead += 15 * int64(len(index))
	return r
}

// gains returns the least rise of the cost on each side of a branching (Tomlin, 1971).
func (r *tableauRow) gains() [2]float64 {
	gain := [2]float64{program.Huge, program.Huge}
	for k, a := range r.entries {
		if a != 0 {
			step := 1 / cuts.Coefficient(a, r.f0, false)
			if r.integer[k] {
				step = max(step, 1)
			}
			end := program.EndOf(a > 0)
			gain[end] = min(gain[end], step*r.costs[k])
		}
	}
	return gain
}

// applyPenalties raises the gains of the leading candidates, and closes the box
// if a penalty reaches the cutoff.
func (w *worker) applyPenalties(v *visit, candidates []candidate) *verdict {
	gap, read := w.cutoff()-v.value, 0
	for k := range candidates {
		c := &candidates[k]
		promising := k == 0 && min(c.gain[lower], c.gain[upper]) > penaltyReach*gap
		if !promising && (read >= mostPenalties || w.costs.experience(c.Column) > 0) {
			continue
		}
		read++
		row := w.readRow(c)
		penalty := cuts.Penalty(row.f0, row.entries, row.costs, row.integer)
		if gap >= 0 && penalty > gap+slop(v.value) {
			if closed := w.pruneByPenalty(v, c, row, min(penalty, 2*gap+100*slop(v.value))); closed != nil {
				return closed
			}
		}
		for end, gain := range row.gains() {
			if gain = min(max(gain, penalty), gap); gain < program.Huge {
				if w.costs.columns[c.Column][end].Trials == 0 {
					c.gain[end] = gain + c.gain[end]/2
				} else {
					c.gain[end] = max(gain, c.gain[end])
				}
			}
		}
		c.score = w.score(c)
	}
	return nil
}

// splitOf returns the split behind the strengthened cut of a row, as π·x ≤ floor.
func (w *worker) splitOf(c *candidate, r *tableauRow) (direction *program.Row, floor float64) {
	index, coef := []int32{c.Column}, []wide.Int{wide.Of(1)}
	floor = math.Floor(c.Value)
	for k, j := range r.index {
		const largest = 1e6
		pi := math.Ceil(r.entries[k] - r.f0)
		if !r.integer[k] || pi == 0 || !(math.Abs(pi) < largest) {
			continue
		}
		if w.lp.State(int(j)) == simplex.AtUpper {
			pi = -pi
		}
		index, coef, floor = append(index, j), append(coef, wide.Of(int64(pi))), floor+pi*math.Round(w.lp.Value(int(j)))
	}
	return w.program.NewRow(index, coef), floor
}

func (w *worker) pruneByPenalty(v *visit, c *candidate, r *tableauRow, penalty float64) *verdict {
	direction, at := w.splitOf(c, r)
	floor, finite := rational.FromFloat(at)
	if !finite {
		return nil
	}
	direction.SetSide(upper, floor, nil)
	direction.SetSide(lower, floor.Add(rational.Int(1)), nil)
	rows, limit := append(slices.Clip(w.lp.Rows), direction), w.cutoff()
	duals := slices.Clone(w.lp.Duals())
	index, inverse := w.lp.InverseRow(int(c.Column))
	var proofs [2]*domain.Dual
	for end, step := range [2]float64{lower: -penalty / (1 - r.f0), upper: penalty / r.f0} {
		y := append(slices.Clip(duals), -math.Ldexp(step, direction.Shift))
		for k, i := range index {
			y[i] += step * inverse[k]
		}
		bound, dual := w.safeBoundOver(rows, y, true, v.value+penalty, limit)
		if !(bound > limit) {
			return nil
		}
		proofs[end] = dual.Clone()
	}
	if w.scribe == nil {
		return emptyBox
	}
	split := w.scribe.Split(w.program.Claim(direction.Index, direction.Coef, floor, lower))
	direction.Sides[upper].Step, direction.Sides[lower].Step = proof.Written(split.Down), proof.Written(split.Up)
	return join(w.scribe, &w.program.Objective, split, w.refute(proofs[upper].Conflict()), w.refute(proofs[lower].Conflict()))
}
