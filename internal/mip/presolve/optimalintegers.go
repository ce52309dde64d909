package presolve

import (
	"math/bits"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Two kinds of continuous column may be taken for integers, though no form in the
// model's integers stands for them, and so no certificate can.
//
// One can move the way that its cost allows until a side or its bound stops it,
// and each of those stops it at an integer. The other is a gate: its short rows
// leave it one integer value for each value of a few binary columns, as the usual
// rows for a product or an exclusive or do.

const (
	longestGateRow = 5
	mostGateInputs = 8
)

func (r *reducer) findOptimalIntegers() {
	counts := r.continuousIn()
	var found, due []int32
	for j := range r.liveColumns {
		if !r.isInteger(j) {
			due = append(due, j)
		}
	}
	allowed := r.allow(20)
	for head := 0; head < len(due) && allowed(); head++ {
		j := due[head]
		if r.isInteger(j) || !r.stopsAtInteger(j, lower, counts) && !r.stopsAtInteger(j, upper, counts) && !r.isGate(j, counts) {
			continue
		}
		r.integer[j], found = true, append(found, j) // until it is replaced, below
		for e := range r.constraints(j) {
			if counts[e.row]--; counts[e.row] == 1 {
				index := r.rows[e.row].Index
				due = append(due, index[slices.IndexFunc(index, func(other int32) bool { return !r.isInteger(other) })])
			}
		}
	}
	for _, j := range found {
		r.integer[j] = false
		y, identity := r.define([]int32{j}, unitCoef, rational.Rat{}, true)
		r.program.Columns[y].Implied = true
		r.add(r.eliminate(identity, 0))
	}
}

// limitsToInteger reports whether a side limits the column of e to an integer. Rows
// are coprime, so a coefficient that divides all others is 1 or -1.
func (r *reducer) limitsToInteger(e entry, side program.End, continuous []int32) bool {
	return continuous[e.row] == 1 && r.coef(e).Abs() == one && r.rows[e.row].Sides[side].Value.IsInt()
}

func (r *reducer) stopsAtInteger(j int32, end program.End, continuous []int32) bool {
	if bound := r.bound(j, end); !r.costAllows(j, end) || bound.Finite && !bound.Value.IsInt() {
		return false
	}
	for e := range r.locking(j, end) {
		if !r.limitsToInteger(e, e.side(end), continuous) {
			return false
		}
	}
	return true
}

// gateLimit is a limit on a gate: constant, and a step for each input that is set.
type gateLimit struct {
	constant int64
	steps    [mostGateInputs]int64
}

func (r *reducer) isGate(j int32, continuous []int32) bool {
	var inputs []int32
	var limits [2][]gateLimit
	for _, end := range ends {
		if value, small := smallInteger(r.bound(j, end).Bound); small {
			limits[end] = append(limits[end], gateLimit{constant: value})
		}
		for e := range r.locking(j, end) {
			if len(r.rows[e.row].slots) <= longestGateRow && r.limitsToInteger(e, e.side(end), continuous) {
				if limit, ok := r.gateLimit(e, end, &inputs); ok {
					limits[end] = append(limits[end], limit)
				}
			}
		}
	}
	for set := range 1 << len(inputs) {
		r.work += int64(len(inputs) * (len(limits[lower]) + len(limits[upper])))
		if !slices.ContainsFunc(limits[lower], func(low gateLimit) bool {
			return slices.ContainsFunc(limits[upper], func(high gateLimit) bool { return low.at(set) >= high.at(set) })
		}) {
			return false
		}
	}
	return true
}

func (g *gateLimit) at(set int) int64 {
	value := g.constant
	for ; set != 0; set &= set - 1 {
		value += g.steps[bits.TrailingZeros(uint(set))]
	}
	return value
}

// smallInteger returns a number of which a few products cannot overflow.
func smallInteger(b model.Bound) (int64, bool) {
	n, den, short := b.Value.Words()
	return n, b.Finite && short && den == 1 && max(n, -n) < 1<<24
}

// gateLimit returns the limit that the row of e sets, if its other columns can be inputs.
func (r *reducer) gateLimit(e entry, end program.End, inputs *[]int32) (gateLimit, bool) {
	row, sign := r.rows[e.row].Row, int64(r.coef(e).Sign())
	side, ok := smallInteger(row.Sides[e.side(end)].Bound)
	limit, known := gateLimit{constant: sign * side}, *inputs
	for k, j := range row.Index {
		if k == int(e.at) {
			continue
		}
		if !slices.Contains(known, j) {
			known = append(known, j)
		}
		coef, small := smallInteger(model.At(row.Coef[k].Rat()))
		low, whole := smallInteger(r.bound(j, lower).Bound)
		if ok = ok && small && whole && r.isBinary(j) && len(known) <= mostGateInputs; !ok {
			return limit, false
		}
		limit.constant, limit.steps[slices.Index(known, j)] = limit.constant-sign*coef*low, -sign*coef
	}
	*inputs = known
	return limit, ok
}
