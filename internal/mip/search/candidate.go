package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// integrality is the distance within which a float value is proposed as an integer.
const integrality = 1e-6

// candidate is an integer column with a fractional value.
type candidate struct {
	column int32
	value  float64
	// gain estimates the rise of the cost when the given end of the column moves.
	gain  [2]float64
	score float64
}

// distance returns how far the column moves when the given end is set.
func (c *candidate) distance(end program.End) float64 {
	if end == upper {
		return c.value - math.Floor(c.value)
	}
	return math.Ceil(c.value) - c.value
}

// rounded returns the bound that setting the given end gives the column.
func (c *candidate) rounded(end program.End) float64 {
	return math.Floor(c.value) + float64(end.Other())
}

// fractional returns the candidates of the relaxation's point, in the storage of dst.
func (w *worker) fractional(dst []candidate) []candidate {
	dst = dst[:0]
	columns := w.program.Columns
	for _, j := range w.lp.BasicVariables() {
		if int(j) >= len(columns) || !columns[j].Integer {
			continue
		}
		value, box := w.lp.Value(int(j)), w.box.Box[j]
		const largestValue = 1e15
		if math.Abs(value-math.Round(value)) > w.tolerance[j] && value > box[lower] && value < box[upper] && math.Abs(value) < largestValue {
			dst = append(dst, candidate{column: j, value: value})
		}
	}
	return dst
}

// tolerances is stricter for a big-M column, where a tiny value lets much through.
func tolerances(p *program.Program) []float64 {
	const leak, finest = 1e-3, 1e-12
	tolerance := slices.Repeat([]float64{integrality}, len(p.Columns))
	for _, row := range p.Rows {
		if row.Cut || row.Wild {
			continue
		}
		least := math.Inf(1)
		for _, v := range row.Value {
			least = min(least, math.Abs(v))
		}
		for k, j := range row.Index {
			tolerance[j] = max(finest, min(tolerance[j], leak*least/math.Abs(row.Value[k])))
		}
	}
	return tolerance
}
