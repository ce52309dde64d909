package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// A sum of rows gives a different cut for each divisor, and for each choice of the
// bounds that its columns are measured from. Both are found by local search. Measuring
// the items of a cover from their upper bounds, with the largest as divisor, gives a
// lifted cover cut. With arcs it gives a flow cover cut, or the cut around a set of nodes.

const (
	mostDivisors = 8
	mostFlips    = 20
	// blindFlips is how many are tried while no choice gives a cut.
	blindFlips = 5
	// leastPromise is the estimated efficacy for which a cut is proposed.
	leastPromise = 1e-4
)

// rule gives the coefficients of the cut Σ g·t ≥ 1 for one divisor.
type rule struct {
	scale, f0 float64
	slopes    [2]float64 // of a continuous t with a positive coefficient, and a negative one
}

func (m *mixedRow) rule(divisor float64) (r rule, usable bool) {
	r.scale = 1 / divisor
	side := m.side * r.scale
	r.f0 = side - math.Floor(side)
	const largestSide = 1e7
	if margin := finestFraction * (1 + math.Abs(side)); !(r.f0 > margin && r.f0 < 1-margin && math.Abs(side) < largestSide) {
		return r, false
	}
	r.slopes = [2]float64{cuts.Coefficient(r.scale, r.f0, false), cuts.Coefficient(-r.scale, r.f0, false)}
	return r, true
}

func (r *rule) continuous(t distance) float64 {
	return r.slopes[program.EndOf(t.coef < 0)] * math.Abs(t.coef)
}

// cost returns what a term adds to Σ g·t at the point, and whether that is with the bare flow.
func (r *rule) cost(t *term) (cost float64, bare bool) {
	if t.value != 0 {
		cost = cuts.Coefficient(t.coef*r.scale, r.f0, true) * t.value
	}
	if t.bound.row == nil {
		return cost, false
	}
	cost += r.continuous(t.slack) * t.slack.value
	if !t.shut {
		return cost, false
	}
	// At a tie, as for an idle arc, take the t whose sign costs less elsewhere.
	other := r.continuous(t.bare) * t.bare.value
	if other < cost-nearZero || other <= cost+nearZero && r.slopes[program.EndOf(t.bare.coef < 0)] < r.slopes[program.EndOf(t.slack.coef < 0)] {
		return other, true
	}
	return cost, false
}

// efficacy estimates that of the cut for a divisor. It is the better of two forms of
// the cut, which differ by a multiple of the sum and which the sign of the returned
// divisor tells apart.
func (m *mixedRow) efficacy(divisor float64, work *int64) (efficacy, signed float64) {
	r, usable := m.rule(divisor)
	if !usable {
		return 0, divisor
	}
	violation := 1 - r.slopes[lower]*m.flow[lower] - r.slopes[upper]*m.flow[upper]
	for k := 0; k < len(m.moving) && violation > leastPromise; k++ {
		cost, _ := r.cost(&m.terms[m.moving[k]])
		violation -= cost
		*work += 8
	}
	if *work += 20; violation <= leastPromise {
		return 0, divisor
	}
	*work += 12 * int64(len(m.terms))
	plain, negated := r.slopes[upper]*r.slopes[upper]*m.squares[upper], r.slopes[lower]*r.slopes[lower]*m.squares[lower]
	add := func(t distance, g float64) {
		a := t.coef * r.scale
		plain, negated = plain+(a-r.f0*g)*(a-r.f0*g)*t.length, negated+(a+(1-r.f0)*g)*(a+(1-r.f0)*g)*t.length
	}
	for k := range m.terms {
		t := &m.terms[k]
		if t.bound.row != nil {
			if _, bare := r.cost(t); bare {
				add(t.bare, r.continuous(t.bare))
				continue
			}
			add(t.slack, r.continuous(t.slack))
		}
		add(t.distance, cuts.Coefficient(t.coef*r.scale, r.f0, true))
	}
	const shortest = 1e-18 // the squared norm of a cut that is all rounding error
	first, second := r.f0/math.Sqrt(plain+shortest), (1-r.f0)/math.Sqrt(negated+shortest)
	if second > first {
		return violation * second, -divisor
	}
	return violation * first, divisor
}

// listDivisors takes the coefficients of the columns that are off their bounds, and the largest.
func (m *mixedRow) listDivisors() {
	m.moving, m.divisors = m.moving[:0], m.divisors[:0]
	largest := 0.0
	for k := range m.terms {
		t := &m.terms[k]
		if t.value > nearZero || t.slack.value > nearZero || t.bare.value > nearZero {
			m.moving = append(m.moving, k)
		}
		if t.column >= 0 && (t.value > nearZero || t.coef*m.side < 0) {
			largest = max(largest, math.Abs(t.coef))
		}
	}
	slices.SortFunc(m.moving, func(a, b int) int { return cmp.Compare(m.terms[b].value, m.terms[a].value) })
	for _, k := range m.moving {
		if size := math.Abs(m.terms[k].coef); m.terms[k].column >= 0 && len(m.divisors) < mostDivisors && !slices.Contains(m.divisors, size) {
			m.divisors = append(m.divisors, size)
		}
	}
	if len(m.divisors) > 0 && largest > 0 && !slices.Contains(m.divisors, largest) {
		m.divisors = append(m.divisors, largest)
	}
}

func (m *mixedRow) search(work *int64) (best, divisor float64) {
	improves := func(candidates ...float64) (improved bool) {
		for _, candidate := range candidates {
			if efficacy, signed := m.efficacy(math.Abs(candidate), work); efficacy > best*(1+nearZero) {
				best, divisor, improved = efficacy, signed, true
			}
		}
		return improved
	}
	if m.listDivisors(); len(m.divisors) == 0 {
		return 0, 0
	}
	if improves(m.divisors...) {
		improves(divisor/2, divisor/4, divisor/8)
	}
	for tried, k := range m.moving[:min(len(m.moving), mostFlips)] {
		if best == 0 && tried == blindFlips {
			break
		}
		t := &m.terms[k]
		if t.column < 0 || t.width > program.Huge {
			continue
		}
		if m.flip(k); !(best == 0 && improves(m.divisors...) || best > 0 && improves(divisor, t.coef)) {
			m.flip(k)
		}
	}
	return best, divisor
}

// roundSum appends the best cut of the current sum of rows.
func (s *Separator) roundSum(found []Candidate) []Candidate {
	m := &s.mixed
	if !s.measureSum() {
		return found
	}
	best, divisor := m.search(&s.Work)
	if best < leastPromise {
		return found
	}
	r, _ := m.rule(math.Abs(divisor))
	var flipped []int32
	for k := range m.terms {
		t := &m.terms[k]
		if t.flipped {
			flipped = append(flipped, t.column)
		}
		if _, bare := r.cost(t); bare {
			if x := t.bound.row.Index[program.EndOf(t.bound.row.Index[0] == t.column)]; t.bare.coef*s.sum.value[x]*s.anchor[x].Sign() < 0 {
				flipped = append(flipped, x)
			}
		} else if t.bound.row != nil {
			m.proposal = append(m.proposal, t.bound)
		}
	}
	for k := range m.proposal {
		m.proposal[k].weight /= divisor
	}
	return s.propose(found, m.proposal, flipped)
}
