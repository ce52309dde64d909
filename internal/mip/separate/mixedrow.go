package separate

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// mixedRow is a sum of rows as Σ coef·t = side, over distances t ≥ 0 from bounds.
type mixedRow struct {
	terms []term
	side  float64
	// The continuous terms, by the sign of their coefficient: Σ |coef|·t and the
	// sum of their squares.
	flow, squares [2]float64
	proposal      []summand

	integers sparse
	users    []int32 // for each binary column, the flows of the sum that it bounds
	divisors []float64
	moving   []int
}

// distance is a t with its coefficient.
type distance struct {
	coef, value float64
	length      float64 // the squared length of t's gradient
}

// term is an integer t, which is a column or, if column is -1, a row's slack.
type term struct {
	distance
	column  int32
	flipped bool
	width   float64
	arc
}

// arc is a flow that a binary column switches, and that alone gives that column its
// coefficient. The term then comes with the slack of the variable bound. While the column
// is measured from the value that shuts the flow, the flow itself can replace both.
type arc struct {
	bound       summand // row nil if the term is no arc
	slack, bare distance
	shut        bool
}

func (m *mixedRow) addContinuous(t distance) {
	sign := program.EndOf(t.coef < 0)
	m.flow[sign] += math.Abs(t.coef) * t.value
	m.squares[sign] += t.coef * t.coef * t.length
}

func (m *mixedRow) flip(k int) {
	t := &m.terms[k]
	m.side -= t.coef * t.width
	t.coef, t.value, t.flipped, t.shut = -t.coef, t.width-t.value, !t.flipped, !t.shut
}

func (s *Separator) slackOf(l *line, weight float64) distance {
	length := l.norm * l.norm
	if l.isVariableBound {
		k := program.EndOf(s.binary[l.Index[0]])
		length = l.Value[k] * l.Value[k] * s.metric[l.Index[k]]
	}
	return distance{-weight * l.end.Sign(), l.slack, length}
}

func (s *Separator) addSlack(l *line, weight float64) {
	m := &s.mixed
	m.proposal, m.side = append(m.proposal, summand{l.Row, weight, l.end}), m.side+weight*l.Sides[l.end].Float
	switch t := s.slackOf(l, weight); {
	case l.Sides[lower].Float == l.Sides[upper].Float || l.IsEquality():
	case hasIntegerSlack(l.Row, l.end):
		unit := math.Ldexp(1, -l.Shift)
		m.terms = append(m.terms, term{column: -1, distance: distance{t.coef * unit, t.value / unit, t.length / (unit * unit)}})
	default:
		m.addContinuous(t)
	}
}

// fromBound returns a·x measured from an end of column j, and the constant that remains.
func (s *Separator) fromBound(j int32, a float64, end program.End) (t distance, constant float64) {
	bound := s.bounds[j][end]
	return distance{a * end.Sign(), (s.x[j] - bound) * end.Sign(), s.metric[j]}, a * bound
}

// switchOf returns the variable bound of a flow of the sum and its binary column, or nil.
func (s *Separator) switchOf(j int32) (*line, int32) {
	at := s.flows[j].bound
	if at.line < 0 || s.inSum[at.line] || s.sum.value[j] == cancelled {
		return nil, 0
	}
	return &s.lines[at.line], s.lines[at.line].Index[1-at.position]
}

// measureSum rewrites the current sum over t ≥ 0. It fails on a free column.
func (s *Separator) measureSum() bool {
	m := &s.mixed
	defer m.integers.reset()
	m.terms, m.proposal, m.side, m.flow, m.squares = m.terms[:0], m.proposal[:0], 0, [2]float64{}, [2]float64{}
	for _, part := range s.summed {
		s.addSlack(&s.lines[part.line], part.weight)
	}
	s.countUsers(1)
	for _, j := range s.sum.index {
		if a := s.sum.value[j]; a != cancelled {
			s.measureColumn(j, a)
		}
	}
	s.countUsers(-1)
	for _, j := range m.integers.index {
		if a := m.integers.value[j]; a != cancelled {
			t, constant := s.fromBound(j, a, s.anchor[j])
			m.side -= constant
			m.terms = append(m.terms, term{distance: t, column: j, width: s.bounds[j][upper] - s.bounds[j][lower]})
		}
	}
	s.Work += 25 * int64(len(s.sum.index))
	return math.Abs(m.side) < program.Huge
}

func (s *Separator) countUsers(step int32) {
	for _, j := range s.sum.index {
		if l, y := s.switchOf(j); l != nil {
			s.mixed.users[y] += step
		}
	}
}

func (s *Separator) measureColumn(j int32, a float64) {
	m, f := &s.mixed, &s.flows[j]
	if l, y := s.switchOf(j); l != nil {
		weight := -a / l.Value[f.bound.position]
		coef := weight * l.Value[1-f.bound.position]
		if m.users[y] == 1 && math.Abs(s.sum.value[y]) <= cancelled && s.addArc(j, y, a, coef, l, weight) {
			return
		}
		if f.variable <= f.simple+nearZero {
			s.addSlack(l, weight)
			m.integers.add(y, coef)
			return
		}
	}
	if s.program.Columns[j].Integer {
		m.integers.add(j, a)
		return
	}
	t, constant := s.fromBound(j, a, s.anchor[j])
	m.side -= constant
	m.addContinuous(t)
}

// addArc adds a·x as an arc, if some value of y makes its variable bound a simple one.
func (s *Separator) addArc(x, y int32, a, coef float64, l *line, weight float64) bool {
	m, side := &s.mixed, weight*l.Sides[l.end].Float
	for _, shutAt := range [...]program.End{lower, upper} {
		t, constant := s.fromBound(y, coef, shutAt)
		// The flow is then at the bound that the variable bound pushes it towards.
		bare, bareConstant := s.fromBound(x, a, program.EndOf(l.Value[s.flows[x].bound.position]*l.end.Sign() > 0))
		if !(math.Abs(side-constant+bareConstant) <= nearZero*math.Abs(coef)) {
			continue
		}
		m.side += side - constant
		m.terms = append(m.terms, term{t, y, shutAt != s.anchor[y], 1, arc{summand{l.Row, weight, l.end}, s.slackOf(l, weight), bare, true}})
		if t.value > 0.5 && s.flows[x].variable < bare.value {
			m.flip(len(m.terms) - 1)
		}
		return true
	}
	return false
}
