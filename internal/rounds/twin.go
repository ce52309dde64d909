package rounds

import (
	"math"
	"slices"
)

// Safeguards are what today's codes do to a finished cut Σ a·x ≥ b. It is scaled
// as theirs are: in the nonbasic variables its right side is f0. The zero value
// does nothing.
type Safeguards struct {
	Drop          float64 // a term with |a| up to this is removed, and b left as it is
	RelaxSide     float64 // b is lowered by RelaxSide + RelaxRelative·|b|
	RelaxRelative float64
	MaxRange      float64 // a cut is rejected if max |a| exceeds this times min |a|
	// A cut is rejected if it has more terms than MaxSupport and SupportShare of the columns together.
	MaxSupport   int
	SupportShare float64
}

// draft is a cut before the safeguards.
type draft struct {
	index []int32
	value []float64
	side  float64
}

// guarded applies the safeguards, and returns nil for a cut that is rejected.
// Like any code, it rejects one that is empty or has overflowed.
func (r *run) guarded(d *draft) *row {
	g := &r.Safeguards
	var index []int32
	var value []float64
	least, most := math.Inf(1), 0.0
	for k, a := range d.value {
		if size := math.Abs(a); size > g.Drop || math.IsNaN(a) {
			index, value = append(index, d.index[k]), append(value, a)
			least, most = min(least, size), max(most, size)
		}
	}
	side := r.round(d.side - r.round(g.RelaxSide+r.round(g.RelaxRelative*math.Abs(d.side))))
	support := float64(g.MaxSupport) + float64(g.SupportShare*float64(len(r.bounds)))
	switch {
	case len(index) == 0, !isFinite(most), !isFinite(side):
		return nil
	case g.MaxRange > 0 && most > g.MaxRange*least, support > 0 && float64(len(index)) > support:
		return nil
	}
	return cutRow(index, value, side)
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// distance returns what an ε is compared with: how far x is from an integer, or
// from zero if it belongs to a continuous variable.
func distance(x float64, integer bool) float64 {
	if integer {
		return math.Abs(x - math.Round(x))
	}
	return math.Abs(x)
}

// twinRow reads the tableau row x = a0 - Σ a·t of a basic column into r.seen,
// and returns the variables that it has.
func (r *run) twinRow(source int32) []int32 {
	clear(r.seen)
	index, value := r.lp.TableauRow(int(source))
	for k, v := range index {
		if rest := &r.basis[v]; !rest.fixed {
			r.seen[v] = float64(rest.sign) * r.round(value[k])
		}
	}
	return slices.Sorted(slices.Values(index)) // the order of a sum decides its rounding
}

// twinCut derives the strengthened cut of a row, rounding every result, or
// returns nil if a free variable stands in the way.
func (r *run) twinCut(source int32) *draft {
	round, n := r.round, len(r.bounds)
	value := round(r.lp.Value(int(source)))
	f0 := round(value - math.Floor(value))
	odds := round(f0 / round(1-f0))
	dense, side := make([]float64, n), f0
	for _, v := range r.twinRow(source) {
		rest, g := &r.basis[v], r.seen[v]
		switch {
		case r.Eps1Span.Within(distance(g, rest.integer), r.Eps1):
			continue
		case rest.free:
			return nil
		case rest.integer:
			if g = round(g - math.Floor(g)); g > f0 {
				g = round(round(1-g) * odds)
			}
		case g < 0:
			g = round(-g * odds)
		}
		g *= float64(rest.sign)
		side = round(side + round(g*round(r.restingValue(v))))
		if rest.row == nil {
			dense[v] = round(dense[v] + g)
			continue
		}
		for k, j := range rest.row.Index {
			dense[j] = round(dense[j] + round(g*round(rest.row.Value[k])))
		}
	}
	d := &draft{side: side}
	for j, a := range dense {
		if a != 0 {
			d.index, d.value = append(d.index, int32(j)), append(d.value, a)
		}
	}
	return d
}

func (r *run) restingValue(v int32) float64 {
	switch rest := &r.basis[v]; {
	case rest.row == nil:
		return rest.at.Float64()
	case rest.sign > 0:
		return rest.row.Lower
	default:
		return rest.row.Upper
	}
}

// Mantissa is the arithmetic in which the twin reads a row and derives its cut.
// The LP itself is always solved in float64.
type Mantissa struct {
	Bits    int  // from 1 to 53; 0 takes the shadow's rows and rounds the cut safely
	Chopped bool // towards zero, not to nearest
}

// round rounds a result that was computed in float64. The range stays that of float64.
func (m Mantissa) round(x float64) float64 {
	const full = 53
	x = float64(x) // this forbids fusing a product with the next sum
	if m.Bits == 0 || m.Bits == full || !isFinite(x) {
		return x
	}
	pattern, lost := math.Float64bits(x), full-m.Bits
	if !m.Chopped {
		pattern += 1<<(lost-1) - 1 + pattern>>lost&1 // ties to even
	}
	return math.Float64frombits(pattern >> lost << lost)
}
