package separate

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// Aggregation follows Marchand and Wolsey (2001). Start from one row, and keep
// adding short, tight rows that cancel a continuous column far from its
// bounds. A row with one continuous and one integer column is a variable bound,
// and serves as a bound of the former.

const (
	mostAggregated = 6
	// longestAggregated keeps long rows out of sums of several.
	longestAggregated = 1000
	// interior is the distance at which a column counts as off its bound.
	interior = 1e-6
)

type occurrence struct {
	row      int32
	position int32
}

type aggregator struct {
	rowsOf, variableBounds [][]occurrence // by continuous column
	isVariableBound        []bool
	norms, activities      []float64
	nearest                []nearestBound
	failures               []int8

	sum      sparse
	summands []summand
	mixed    mixedRow
}

// nearestBound is the distance of a continuous column from its closest bound.
type nearestBound struct {
	distance float64
	variable occurrence // row -1 for a simple bound
	closest  occurrence // among the variable bounds alone
}

func (s *Separator) indexRows() {
	p, n := s.program, len(s.program.Columns)
	s.rowsOf, s.variableBounds = make([][]occurrence, n), make([][]occurrence, n)
	s.nearest, s.sum.value, s.mixed.integers.value = make([]nearestBound, n), make([]float64, n), make([]float64, n)
	s.isVariableBound, s.failures = make([]bool, len(p.Rows)), make([]int8, len(p.Rows))
	s.norms, s.activities = make([]float64, len(p.Rows)), make([]float64, len(p.Rows))
	for i, row := range p.Rows {
		s.norms[i] = s.norm(row)
		s.isVariableBound[i] = len(row.Index) == 2 && p.Columns[row.Index[0]].Integer != p.Columns[row.Index[1]].Integer
		for k, j := range row.Index {
			switch at := (occurrence{int32(i), int32(k)}); {
			case p.Columns[j].Integer || row.Wild:
			case s.isVariableBound[i]:
				s.variableBounds[j] = append(s.variableBounds[j], at)
			case len(row.Index) <= longestAggregated && !row.Cut:
				s.rowsOf[j] = append(s.rowsOf[j], at)
			}
		}
	}
}

func (s *Separator) slack(i int32) (float64, program.End) {
	row := s.program.Rows[i]
	end := nearerSide(row, s.activities[i])
	return max(0, (s.activities[i]-row.Sides[end].Float)*end.Sign()), end
}

func (s *Separator) measure() {
	for i, row := range s.program.Rows {
		s.activities[i] = row.Activity(s.x)
		s.Work += int64(len(row.Index))
	}
	for j, bounds := range s.variableBounds {
		none, least := occurrence{row: -1}, math.Inf(1)
		best := nearestBound{math.Abs(s.x[j] - s.bounds[j][s.anchor[j]]), none, none}
		for _, at := range bounds {
			slack, _ := s.slack(at.row)
			if distance := slack / math.Abs(s.program.Rows[at.row].Value[at.position]); distance < least {
				least, best.closest = distance, at
			}
		}
		if least <= best.distance+nearZero {
			best.distance, best.variable = least, best.closest
		}
		s.nearest[j] = best
	}
}

// Aggregated appends cuts from single rows of the program and from short sums of them.
func (s *Separator) Aggregated(found []Candidate) []Candidate {
	s.measure()
	for i, row := range s.program.Rows {
		const patience, loose = 3, 0.5
		slack, _ := s.slack(int32(i))
		if row.Wild || row.Cut || slack > loose*s.norms[i] || s.isUnitRow(row) || s.failures[i] >= patience {
			s.failures[i] = max(0, s.failures[i]-1)
			continue
		}
		if s.stop() {
			break
		}
		if cut := s.aggregateFrom(int32(i)); cut != nil {
			found, s.failures[i] = append(found, cut...), 0
		} else {
			s.failures[i]++
		}
	}
	return found
}

// isUnitRow reports an integral row of ±1 coefficients, which rounding cannot improve.
func (s *Separator) isUnitRow(row *program.Row) bool {
	return row.Integral && !slices.ContainsFunc(row.Value, func(v float64) bool { return math.Abs(v) != 1 })
}

func (s *Separator) aggregateFrom(start int32) (found []Candidate) {
	defer s.sum.reset()
	s.summands, s.mixed.rows = s.summands[:0], s.mixed.rows[:0]
	for next, weight := start, 1.0; ; {
		row := s.program.Rows[next]
		_, end := s.slack(next)
		s.summands, s.mixed.rows = append(s.summands, summand{row, weight, end}), append(s.mixed.rows, next)
		s.sum.addRow(weight, row)
		if found = append(found, s.roundSum()...); len(s.summands) == mostAggregated {
			return found
		}
		if next, weight = s.nextRow(); next < 0 {
			return found
		}
	}
}

// nextRow returns the row to add and its weight, or -1.
func (s *Separator) nextRow() (next int32, weight float64) {
	next = -1
	best := 0.0
	for _, j := range s.sum.index {
		a, distance := s.sum.value[j], s.nearest[j].distance
		if a == cancelled || distance < interior {
			continue
		}
		for _, at := range s.rowsOf[j] {
			const loose, widest, slackWeight = 0.1, 1e5, 100
			row := s.program.Rows[at.row]
			slack, _ := s.slack(at.row)
			w := -a / row.Value[at.position]
			if slack /= s.norms[at.row]; slack > loose || math.Abs(w) > widest || math.Abs(w) < 1/widest || slices.Contains(s.mixed.rows, at.row) {
				continue
			}
			score := min(math.Abs(a)*distance, program.Huge) / (float64(len(row.Index)) * (1 + slackWeight*slack))
			if score > best {
				next, weight, best = at.row, w, score
			}
		}
	}
	return next, weight
}
