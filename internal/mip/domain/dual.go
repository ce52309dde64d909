package domain

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// Any multipliers y give a valid bound (Neumaier and Shcherbina, 2004):
//
//	c·x = Σ y·(row·x) + d·x ≥ Σ y·side + min of d·x over the box,  d = c - Σ y·row.
//
// So nothing need be assumed about the simplex method that proposed them. Each d
// is known to within a multiple of the sum of its terms' magnitudes, and the
// minimum is taken over that interval too.

// Dual is a set of multipliers. It bounds the cost if it is priced, and
// otherwise 0, which refutes the box when the bound is positive.
type Dual struct {
	rows   []*program.Row
	y      []float64
	priced bool
	scale  float64 // the weight of the float cost row
	// whole means that every multiplier times a coefficient is an integer.
	whole bool
}

// Clone returns a copy that outlives the next call of Bound.
func (u *Dual) Clone() *Dual {
	return &Dual{slices.Clone(u.rows), slices.Clone(u.y), u.priced, u.scale, u.whole}
}

// Conflict returns the conflict that u proves, if its bound is beyond the cutoff.
func (u *Dual) Conflict() *Conflict { return &Conflict{dual: u} }

type interval struct{ centre, radius float64 }

type bounder struct {
	last    Dual
	reduced []interval
	rounded []term  // scratch space for Generalise
	proven  float64 // times last.scale
	// sides is the sum of the weighted sides of last, rounded down.
	sides float64
}

// Bound returns a proven lower bound on the float cost within the box, or on 0
// if priced is false, from the multipliers y of rows. It first rounds them to
// multiples of grid, a power of two, or of a finer one, which keeps the proof short. The Dual is
// valid until the next call. The bound is -Inf if a needed bound is infinite.
func (d *Domain) Bound(rows []*program.Row, y []float64, priced bool, grid float64) (float64, *Dual) {
	u := &d.last
	*u = Dual{rows: u.rows[:0], y: u.y[:0], priced: priced, scale: 1}
	grid = max(grid, program.Tiny)
	// The row with the longest integers sets the unit of a proof, so the others get more bits for nothing.
	const mostFreeBits = 8
	longest := 0
	for i := 0; i < len(y) && d.Proving; i++ {
		if math.Abs(y[i]) > grid/2 {
			longest = max(longest, rows[i].Shift)
		}
	}
	for i, weight := range y {
		if !(math.Abs(weight) > grid/2) {
			continue
		}
		step := max(grid/float64(int(1)<<min(max(longest-rows[i].Shift, 0), mostFreeBits)), program.Tiny)
		weight = math.RoundToEven(weight/step) * step
		if math.Abs(weight) < program.Huge && !math.IsInf(rows[i].Sides[program.EndOf(weight < 0)].Float, 0) {
			u.rows, u.y = append(u.rows, rows[i]), append(u.y, weight)
		}
	}
	d.proven = math.Inf(-1)
	if !priced || !d.Program.Cost.Wild {
		d.proven = d.evaluate(u)
	}
	return d.proven, u
}

// keepsOwn reports a finite bound of the program on a continuous column. The duals
// were found under it, so a tighter one would gain little and need its own proof.
func (d *Domain) keepsOwn(j int32, end program.End) bool {
	const largest = 1e9 // beyond this, a bound magnifies rounding errors too much
	return !d.integer[j] && math.Abs(d.trail[2*j+int32(end)].Value) < largest
}

func (d *Domain) dualBox(j int32) [2]float64 {
	box := d.Box[j]
	if !d.integer[j] {
		for end := range box {
			if d.keepsOwn(j, program.End(end)) {
				box[end] = d.trail[2*int(j)+end].Value
			}
		}
	}
	return box
}

func (d *Domain) evaluate(u *Dual) float64 {
	if d.reduced == nil {
		d.reduced = make([]interval, len(d.Box))
	}
	reduced := d.reduced
	clear(reduced)
	if cost := d.Program.Cost; u.priced {
		for k, j := range cost.Index {
			c := u.scale * cost.Value[k]
			reduced[j] = interval{c, math.Abs(c)}
		}
	}
	sum, size, exact := 0.0, 0.0, u.whole
	for i, row := range u.rows {
		y, values := u.y[i], row.Value[:len(row.Index)]
		side := row.Sides[program.EndOf(y < 0)].Float
		sum, size, exact = sum+y*side, size+math.Abs(y*side), exact && isWhole(math.Ldexp(side, row.Shift))
		for k, j := range row.Index {
			product, r := y*values[k], &reduced[j]
			r.centre -= product
			r.radius += math.Abs(product)
		}
		d.Work += int64(len(values))
	}
	d.Work += int64(len(reduced))
	relative, terms := float64(len(u.rows)+4)*program.Roundoff, len(u.rows)+4
	d.sides = sum - size*relative
	for j := range reduced {
		r, box := &reduced[j], d.dualBox(int32(j))
		if u.whole && r.radius < exactIntegers {
			r.radius = 0
		}
		r.radius *= relative
		var reach, term float64
		switch {
		case r.centre > r.radius:
			term, reach = r.centre*box[lower], math.Abs(box[lower])
		case r.centre < -r.radius:
			term, reach = r.centre*box[upper], math.Abs(box[upper])
		case r.radius > 0:
			reach = 2 * max(math.Abs(box[lower]), math.Abs(box[upper]))
		}
		if reach != 0 {
			if math.IsInf(reach, 0) {
				return math.Inf(-1)
			}
			loss := r.radius * reach
			sum, size, terms = sum+(term-loss), size+math.Abs(term)+loss, terms+1
			exact = exact && loss == 0 && isWhole(reach)
		}
	}
	if exact && size < exactIntegers {
		return sum
	}
	return program.Tame(sum-size*float64(terms)*program.Roundoff, lower)
}

// FixByReducedCost tightens the integer and the unbounded columns that cannot
// move far without the last Bound passing the cutoff, or 0 if it is not priced.
// The box must be as it was then. With a proof, kept is a clone of that Dual.
func (d *Domain) FixByReducedCost(kept *Dual) {
	slack := -d.proven
	if d.last.priced {
		if d.cutoff == nil {
			return
		}
		slack = math.FMA(d.cutoff.Sides[upper].Float, d.last.scale, -d.proven) * (1 + 2*program.Roundoff)
	}
	if !(slack >= 0) || math.IsInf(slack, 0) {
		return
	}
	source := inequality{dual: kept, cutoff: d.cutoff}
	var shared *implication
	for j, r := range d.reduced {
		least, width := math.Abs(r.centre)-r.radius, d.Box[j][upper]-d.Box[j][lower]
		if least > 0 && least*width > slack && (d.integer[j] || math.IsInf(width, 0)) {
			a := math.Copysign(least, -r.centre)
			shared = d.limit(&source, shared, nil, int32(j), a, d.dualBox(int32(j))[program.EndOf(a > 0)], slack)
		}
	}
}

// unit returns the exponent of the unit in which all weights of u are integers.
func (u *Dual) unit(cost *program.Row) int {
	least := math.MaxInt32
	if u.priced {
		_, exponent := wide.Split(u.scale)
		least = exponent - cost.Shift
	}
	for i, row := range u.rows {
		_, exponent := wide.Split(u.y[i])
		least = min(least, exponent-row.Shift)
	}
	return least
}

// parts returns u in integers, and the weight of the cost row on that scale.
func (u *Dual) parts(cost *program.Row) (parts []program.Part, costWeight wide.Int) {
	least := u.unit(cost)
	costMantissa, costExponent := wide.Split(u.scale)
	parts = make([]program.Part, len(u.rows), len(u.rows)+1)
	for i, row := range u.rows {
		mantissa, exponent := wide.Split(u.y[i])
		parts[i] = program.Part{Row: row, Weight: mantissa.Lsh(exponent - row.Shift - least)}
	}
	if u.priced {
		costWeight = costMantissa.Lsh(costExponent - cost.Shift - least)
	}
	return parts, costWeight
}

// against returns u in integers, together with the cutoff if it is priced.
func (u *Dual) against(cutoff *program.Row) []program.Part {
	parts, weight := u.parts(cutoff)
	if u.priced {
		parts = append(parts, program.Part{Row: cutoff, Weight: weight.Neg()})
	}
	return parts
}
