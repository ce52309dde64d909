package separate

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// A row with one binary column and one other is a variable bound of the other. Columns
// that are not binary are called flows here, as in the networks where they matter most.

const (
	// interior is the distance at which a column counts as off its bound.
	interior = 1e-6
	// longestAggregated keeps long rows out of sums of several.
	longestAggregated = 1000
	// looseRow is the slack, relative to its norm, that keeps a row out of sums.
	looseRow = 0.1
)

// line is a row of the relaxation, measured at the point.
type line struct {
	*program.Row
	end             program.End // the nearer side
	slack, norm     float64
	isVariableBound bool
	// burden is what its length and slack cost a sum: in any walk, and in one with a direction.
	burden [2]float64
}

type occurrence struct {
	line     int32
	position int32
}

// flow is a column that is not binary, measured at the point.
type flow struct {
	// simple and variable are its distances from its nearest bounds of either kind.
	simple, variable float64
	bound            occurrence   // that variable bound, or line -1
	lines            []occurrence // the rows that could cancel it
	lightest         [2]float64   // the least of their burdens
}

func (f *flow) distance() float64 { return min(f.simple, f.variable) }

// measure reads the rows at the point.
func (s *Separator) measure(rows []*program.Row) {
	for j := range s.flows {
		f := &s.flows[j]
		*f = flow{math.Abs(s.x[j] - s.bounds[j][s.anchor[j]]), math.Inf(1), occurrence{line: -1}, f.lines[:0], [2]float64{math.Inf(1), math.Inf(1)}}
	}
	s.lines = s.lines[:0]
	for i, row := range rows {
		activity := row.Activity(s.x)
		end := program.EndOf(row.Sides[upper].Float-activity < activity-row.Sides[lower].Float)
		l := line{Row: row, end: end, slack: max(0, (activity-row.Sides[end].Float)*end.Sign()), norm: s.norm(row)}
		l.isVariableBound = len(row.Index) == 2 && !row.Wild && s.binary[row.Index[0]] != s.binary[row.Index[1]] && l.slack < program.Huge
		const slackWeight = 100
		length, looseness := float64(len(row.Index)), 1+slackWeight*l.slack/l.norm
		l.burden = [2]float64{length * looseness, math.Sqrt(math.Sqrt(length)) * looseness}
		s.lines = append(s.lines, l)
		s.Work += 10 + 3*int64(len(row.Index))
		switch {
		case l.isVariableBound:
			s.noteVariableBound(occurrence{int32(i), int32(program.EndOf(s.binary[row.Index[0]]))})
		case !row.Cut && len(row.Index) <= longestAggregated && l.slack <= looseRow*l.norm:
			for k, j := range row.Index {
				if f := &s.flows[j]; !s.binary[j] && f.simple > interior {
					f.lines = append(f.lines, occurrence{int32(i), int32(k)})
					f.lightest = [2]float64{min(f.lightest[0], l.burden[0]), min(f.lightest[1], l.burden[1])}
				}
			}
		}
	}
}

// noteVariableBound keeps the nearest of a flow's variable bounds, and of equals
// the one that its binary column moves least.
func (s *Separator) noteVariableBound(at occurrence) {
	slope := func(at occurrence) float64 {
		values := s.lines[at.line].Value
		return math.Abs(values[1-at.position] / values[at.position])
	}
	l := &s.lines[at.line]
	f, distance := &s.flows[l.Index[at.position]], l.slack/math.Abs(l.Value[at.position])
	if distance < f.variable-nearZero || distance <= f.variable+nearZero && f.bound.line >= 0 && slope(at) < slope(f.bound) {
		f.variable, f.bound = distance, at
	}
}

// hasIntegerSlack reports whether the distance from a side is always an integer.
func hasIntegerSlack(row *program.Row, end program.End) bool {
	return row.Integral && row.Sides[end].Value.IsInt()
}
