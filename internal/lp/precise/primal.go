package precise

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
)

// Result is how a solve ended.
type Result struct {
	// Status is Optimal, Infeasible, Unbounded, Interrupted, or Failed if the precision is too low.
	Status simplex.Status
	Basis  simplex.Basis
	// Signs has an entry for each variable. If Infeasible, it is the side on which it
	// passes a bound, and the sum of those excesses is least. If Unbounded, it is the way
	// in which the one nonbasic variable of the ray moves.
	Signs []int
}

// patience is how many pivots in a row may leave the point where it is before Bland's
// rule, which is slow but cannot cycle, chooses until it moves again.
const patience = 20

// Solve runs the primal simplex method from a basis, which may be infeasible or singular.
// The precision is Exact or a multiple of 64 bits. Before each pivot it asks whether to go on.
func Solve(p *Problem, precision int, start simplex.Basis, goOn func() bool) Result {
	t := newTableau(p, precision, start)
	result := Result{Status: simplex.Interrupted, Basis: t.states, Signs: make([]int, len(start))}
	if !t.enter(start, goOn) {
		return result
	}
	var lastFeasible simplex.Basis
	// Rounding could make the method cycle, so it gets far more pivots than it should need.
	for left, stalled := 10*(len(start)+1), 0; left > 0 || precision == Exact; left-- {
		t.gaugeNoise()
		costs, feasible := t.costs(result.Signs)
		c, trusted := t.price(costs, feasible, stalled >= patience)
		if !trusted || !feasible && lastFeasible != nil {
			break
		}
		result.Status = simplex.Infeasible
		if feasible {
			result.Status, lastFeasible = simplex.Optimal, append(lastFeasible[:0], t.states...)
		}
		if c < 0 {
			return result
		}
		if result.Status = simplex.Interrupted; !goOn() {
			return result
		}
		way := -costs[c].Sign()
		stop := t.ratioTest(c, way, result.Signs, stalled >= patience)
		if stop == nil {
			result.Status, result.Signs[t.nonbasic[c]] = simplex.Unbounded, way
			return result
		}
		if stalled++; stop.room.Sign() != 0 {
			stalled = 0
		}
		t.advance(c, stop)
	}
	if result.Status = simplex.Failed; lastFeasible != nil {
		result.Basis = lastFeasible
	}
	return result
}

func (t *tableau) advance(c int, to *stop) {
	if to.row < 0 {
		t.flip(c)
	} else {
		t.pivot(to.row, c, to.state)
	}
}

// gaugeNoise keeps half of the precision below the largest value, and the largest cost, so far.
func (t *tableau) gaugeNoise() {
	if t.precision == Exact {
		return
	}
	for r := range t.basic {
		t.valueNoise = max(t.valueNoise, t.value(r).BitLen()-int(t.precision)/2)
	}
	for c := range t.nonbasic {
		t.costNoise = max(t.costNoise, t.entries[len(t.basic)][c].BitLen()-int(t.precision)/2)
	}
}

// enter pivots the basic columns of start in, as far as they are independent.
func (t *tableau) enter(start simplex.Basis, goOn func() bool) bool {
	for c := range t.nonbasic {
		best := -1
		for r, v := range t.basic {
			entry := &t.entries[r][c]
			if start[c] == simplex.Basic && start[v] != simplex.Basic && t.sign(entry) != 0 && (best < 0 || entry.CmpAbs(&t.entries[best][c]) > 0) {
				best = r
			}
		}
		if best < 0 {
			continue
		}
		if !goOn() {
			return false
		}
		t.pivot(best, c, t.rest(t.basic[best], start[t.basic[best]]))
	}
	return true
}

// excess returns by how much the value of row r is above one of its bounds, in scratch.
func (t *tableau) excess(r, end int) *big.Int {
	return t.t.Sub(t.value(r), t.s.Mul(t.bounds[t.basic[r]][end], &t.den))
}

// costs returns the reduced costs: those of the sum of the violations while there are
// any. It records in sides where each variable passes a bound.
func (t *tableau) costs(sides []int) (costs []big.Int, feasible bool) {
	clear(sides)
	for r, v := range t.basic {
		for end, bound := range t.bounds[v] {
			if side := 2*end - 1; bound != nil && t.excess(r, end).Sign() == side && t.t.BitLen() > t.valueNoise {
				sides[v] = side
			}
		}
		if sides[v] != 0 && costs == nil {
			costs = make([]big.Int, len(t.nonbasic))
		}
		for c := 0; c < len(costs) && sides[v] != 0; c++ {
			costs[c].Add(&costs[c], t.s.Mul(&t.entries[r][c], t.t.SetInt64(int64(sides[v]))))
		}
	}
	if costs == nil {
		return t.entries[len(t.basic)][:len(t.nonbasic)], true
	}
	return costs, false
}

// price returns the column along whose edge the cost falls most steeply, or the first
// on which it falls, or -1 if there is none.
// It is not trusted if the entries have grown so long that too little precision is left.
func (t *tableau) price(costs []big.Int, feasible, first bool) (best int, trusted bool) {
	noise := t.entryNoise
	if feasible {
		noise = t.costNoise
	}
	var open []int
	for c, v := range t.nonbasic {
		move, bounds := -costs[c].Sign(), t.bounds[v]
		isFixed := bounds[0] != nil && bounds[1] != nil && bounds[0].Cmp(bounds[1]) == 0
		if !isFixed && costs[c].BitLen() > noise && (move > 0 && t.states[v] != simplex.AtUpper || move < 0 && t.states[v] != simplex.AtLower) {
			open = append(open, c)
		}
	}
	switch {
	case open == nil:
		return -1, true
	case first:
		return slices.MinFunc(open, func(a, b int) int { return t.nonbasic[a] - t.nonbasic[b] }), true
	}
	unit := len(t.den.Bits())
	den, squares := size(&t.den, unit), make([]float64, len(open))
	for _, row := range t.entries[:len(t.basic)] {
		for k, c := range open {
			x := size(&row[c], unit)
			squares[k] += float64(x * x)
		}
	}
	steepest := -1.0
	for k, c := range open {
		if slope := size(&costs[c], unit) / math.Sqrt(squares[k]+float64(den*den)); slope > steepest {
			best, steepest = c, slope
		}
	}
	if t.precision == Exact {
		return best, true
	}
	// A pivot multiplies two entries, so the error grows with the square of the longest.
	_, lost := math.Frexp(slices.Max(squares) / (den * den))
	t.entryNoise = max(t.entryNoise, lost)
	return best, t.entryNoise <= int(t.precision)*3/4
}

// wordScales[reach+k] is what a word counts k places further up. The squares stay within a float64.
const reach = 384 / bits.UintSize

var wordScales = func() (scales [2*reach + 1]float64) {
	for k := range scales {
		scales[k] = math.Ldexp(1, (k-reach)*bits.UintSize)
	}
	return scales
}()

// size returns about |x|, in a unit of so many words. Far from that unit it gives out.
func size(x *big.Int, unit int) float64 {
	words := x.Bits()
	n := len(words)
	if n == 0 {
		return 0
	}
	top := float64(words[n-1])
	if n > 1 {
		top += float64(float64(int(words[n-2]>>1)) * (2.0 / (1 << bits.UintSize)))
	}
	return top * wordScales[reach+max(-reach, min(n-unit, reach))]
}

// stop is a bound that ends a move after room/rate: that of a row, or else the column's own.
type stop struct {
	row        int
	state      simplex.State
	room, rate big.Int
}

// ratioTest returns what ends the move of column c first, or nil. A variable that passes
// a bound stops at it on its way back. Of equal stops it takes the first variable's, or the largest pivot.
func (t *tableau) ratioTest(c, way int, sides []int, first bool) (best *stop) {
	if bounds := t.bounds[t.nonbasic[c]]; bounds[0] != nil && bounds[1] != nil {
		best = &stop{row: -1}
		best.room.Mul(t.s.Sub(bounds[1], bounds[0]), best.rate.Set(&t.den))
	}
	next := &stop{}
	for r, v := range t.basic {
		move := way * t.sign(&t.entries[r][c])
		end := max(move, 0)
		if sides[v] != 0 {
			end = max(sides[v], 0)
		}
		if move == 0 || move == sides[v] || t.bounds[v][end] == nil {
			continue
		}
		next.row, next.state = r, [2]simplex.State{simplex.AtLower, simplex.AtUpper}[end]
		if next.rate.Abs(&t.entries[r][c]); next.room.Abs(t.excess(r, end)).BitLen() <= t.valueNoise {
			next.room.SetInt64(0)
		}
		if best == nil {
			best, next = next, &stop{}
		} else if t.isSooner(next, best, first) {
			best, next = next, best
		}
	}
	return best
}

func (t *tableau) isSooner(a, b *stop, first bool) bool {
	if order := t.s.Mul(&a.room, &b.rate).Cmp(t.t.Mul(&b.room, &a.rate)); order != 0 || b.row < 0 {
		return order < 0
	}
	if first {
		return t.basic[a.row] < t.basic[b.row]
	}
	return a.rate.Cmp(&b.rate) > 0
}
