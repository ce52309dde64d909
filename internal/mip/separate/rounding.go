package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// A sum of rows gives a different cut for each divisor, and for each choice of
// the bounds that its integer columns are measured from. Both are found by local
// search. Measuring the items of a cover from their upper bounds, with the
// largest as divisor, gives a lifted cover cut, or with variable bounds a flow
// cover cut.

const (
	mostDivisors = 8
	mostFlips    = 20
	// leastPromise is the estimated efficacy for which a cut is proposed.
	leastPromise = 1e-4
)

// mixedRow is Σ coef·t = side over t ≥ 0.
type mixedRow struct {
	rows     []int32
	integers sparse
	terms    []term
	side     float64
	proposal []summand
	// The continuous terms, by the sign of their coefficient: Σ |coef|·t and the
	// sum of their squares.
	flow, squares [2]float64
	divisors      []float64
	moving        []int
}

// term is an integer t, which is a column or, if column is -1, a row's slack.
type term struct {
	column             int32
	coef, value, width float64
	length             float64 // the squared length of t's gradient
	flipped            bool
}

func (m *mixedRow) addContinuous(coef, value, length float64) {
	sign := program.EndOf(coef < 0)
	m.flow[sign] += math.Abs(coef) * value
	m.squares[sign] += coef * coef * length
}

func (s *Separator) addSlack(i int32, weight float64) {
	m, row := &s.mixed, s.program.Rows[i]
	slack, end := s.slack(i)
	m.proposal, m.side = append(m.proposal, summand{row, weight, end}), m.side+weight*row.Sides[end].Float
	switch coef, length := -weight*end.Sign(), s.norms[i]*s.norms[i]; {
	case row.IsEquality():
	case hasIntegerSlack(row, end):
		unit := math.Ldexp(1, -row.Shift)
		m.terms = append(m.terms, term{column: -1, coef: coef * unit, value: slack / unit, length: length / (unit * unit)})
	case s.isVariableBound[i]:
		k := program.EndOf(s.program.Columns[row.Index[0]].Integer)
		m.addContinuous(coef, slack, row.Value[k]*row.Value[k]*s.metric[row.Index[k]])
	default:
		m.addContinuous(coef, slack, length)
	}
}

// variableBoundFor returns the variable bound to measure column j from, or row -1.
// Terms of one sign weigh far more in a cut than those of the other when f0 is
// near 0 or 1. So unless coef is 0, a column that is off its bounds is measured
// from a bound that makes coef·t negative.
func (s *Separator) variableBoundFor(j int32, coef float64) occurrence {
	near := &s.nearest[j]
	if coef == 0 || near.distance < interior || near.closest.row < 0 {
		return near.variable
	}
	if _, end := s.slack(near.closest.row); coef*s.program.Rows[near.closest.row].Value[near.closest.position]*end.Sign() < 0 {
		return near.closest
	}
	return occurrence{row: -1}
}

// measureSum rewrites the current sum over t ≥ 0. It fails on a free column.
func (s *Separator) measureSum(favoured float64) bool {
	m := &s.mixed
	defer m.integers.reset()
	m.terms, m.proposal, m.side, m.flow, m.squares = m.terms[:0], m.proposal[:0], 0, [2]float64{}, [2]float64{}
	for k, i := range m.rows {
		s.addSlack(i, s.summands[k].weight)
	}
	for _, j := range s.sum.index {
		a := s.sum.value[j]
		at := s.variableBoundFor(j, a*favoured)
		switch {
		case a == cancelled:
		case s.program.Columns[j].Integer:
			m.integers.add(j, a)
		case at.row >= 0 && at.row != m.rows[0]:
			row := s.program.Rows[at.row]
			weight := -a / row.Value[at.position]
			s.addSlack(at.row, weight)
			m.integers.add(row.Index[1-at.position], weight*row.Value[1-at.position])
		default:
			bound, sign := s.bounds[j][s.anchor[j]], s.anchor[j].Sign()
			m.side -= a * bound
			m.addContinuous(a*sign, (s.x[j]-bound)*sign, s.metric[j])
		}
	}
	for _, j := range m.integers.index {
		if a := m.integers.value[j]; a != cancelled {
			bound, sign := s.bounds[j][s.anchor[j]], s.anchor[j].Sign()
			m.side -= a * bound
			m.terms = append(m.terms, term{j, a * sign, (s.x[j] - bound) * sign, s.bounds[j][upper] - s.bounds[j][lower], 1, false})
		}
	}
	s.Work += 10 * int64(len(s.sum.index))
	return math.Abs(m.side) < program.Huge
}

// efficacy estimates that of the cut for a divisor. It is the better of two
// forms of the cut, which the sign of the returned divisor tells apart.
func (m *mixedRow) efficacy(divisor float64) (efficacy, signed float64) {
	scale := 1 / divisor
	f0 := m.side*scale - math.Floor(m.side*scale)
	const margin, largestSide = 0.01, 1e9
	if f0 < margin || f0 > 1-margin || math.Abs(m.side*scale) > largestSide {
		return 0, divisor
	}
	rising, falling := cuts.Coefficient(scale, f0, false), cuts.Coefficient(-scale, f0, false)
	violation := 1 - rising*m.flow[lower] - falling*m.flow[upper]
	for _, k := range m.moving {
		violation -= cuts.Coefficient(m.terms[k].coef*scale, f0, true) * m.terms[k].value
	}
	if violation <= 0 {
		return 0, divisor
	}
	plain, negated := falling*falling*m.squares[upper], rising*rising*m.squares[lower]
	for _, t := range m.terms {
		a := t.coef * scale
		g := cuts.Coefficient(a, f0, true)
		plain, negated = plain+(a-f0*g)*(a-f0*g)*t.length, negated+(a+(1-f0)*g)*(a+(1-f0)*g)*t.length
	}
	first, second := f0/math.Sqrt(plain+nearZero), (1-f0)/math.Sqrt(negated+nearZero)
	if second > first {
		return violation * second, -divisor
	}
	return violation * first, divisor
}

func (m *mixedRow) flip(k int) {
	t := &m.terms[k]
	m.side -= t.coef * t.width
	t.coef, t.value, t.flipped = -t.coef, t.width-t.value, !t.flipped
}

// bestDivisor tries the coefficients of the columns that are off their bounds.
func (m *mixedRow) bestDivisor() (best, divisor float64) {
	try := func(candidate float64) {
		if efficacy, signed := m.efficacy(candidate); efficacy > best*(1+nearZero) {
			best, divisor = efficacy, signed
		}
	}
	for _, candidate := range m.divisors {
		try(candidate)
	}
	if base := math.Abs(divisor); best > 0 {
		try(base / 2)
		try(base / 4)
		try(base / 8)
	}
	return best, divisor
}

func (m *mixedRow) search() (best, divisor float64) {
	m.moving, m.divisors = m.moving[:0], m.divisors[:0]
	largest := 0.0
	for k, t := range m.terms {
		if t.value > interior {
			m.moving = append(m.moving, k)
		}
		if t.column >= 0 && (t.value > interior || t.coef*m.side < 0) {
			largest = max(largest, math.Abs(t.coef))
		}
	}
	slices.SortFunc(m.moving, func(a, b int) int { return cmp.Compare(m.terms[b].value, m.terms[a].value) })
	for _, k := range m.moving {
		if size := math.Abs(m.terms[k].coef); m.terms[k].column >= 0 && len(m.divisors) < mostDivisors && !slices.Contains(m.divisors, size) {
			m.divisors = append(m.divisors, size)
		}
	}
	if len(m.divisors) == 0 {
		return 0, 0
	}
	if !slices.Contains(m.divisors, largest) {
		m.divisors = append(m.divisors, largest)
	}
	best, divisor = m.bestDivisor()
	for _, k := range m.moving[:min(len(m.moving), mostFlips)] {
		if t := &m.terms[k]; t.column < 0 || t.width > program.Huge {
			continue
		}
		m.flip(k)
		if efficacy, signed := m.bestDivisor(); efficacy > best*(1+nearZero) {
			best, divisor = efficacy, signed
		} else {
			m.flip(k)
		}
	}
	return best, divisor
}

// roundSum returns the best cut of the current sum of rows, for each way to
// choose its variable bounds.
func (s *Separator) roundSum() []Candidate {
	signs := []float64{0}
	if slices.ContainsFunc(s.sum.index, func(j int32) bool {
		return s.nearest[j].closest.row >= 0 && s.nearest[j].distance >= interior
	}) {
		signs = []float64{0, 1, -1}
	}
	var found []Candidate
	for _, favoured := range signs {
		found = append(found, s.roundMeasured(favoured)...)
	}
	return found
}

func (s *Separator) roundMeasured(favoured float64) []Candidate {
	m := &s.mixed
	if !s.measureSum(favoured) {
		return nil
	}
	best, divisor := m.search()
	s.Work += 5 * int64(len(m.divisors)*min(len(m.moving), mostFlips)*len(m.moving)+len(m.terms))
	if best < leastPromise {
		return nil
	}
	for k := range m.proposal {
		m.proposal[k].weight /= divisor
	}
	var flipped []int32
	for _, t := range m.terms {
		if t.flipped {
			flipped = append(flipped, t.column)
		}
	}
	return s.propose(nil, m.proposal, flipped)
}
