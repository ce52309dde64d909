package relaxation

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// Integrality is the distance within which a float value is proposed as an integer.
const Integrality = 1e-6

// Fraction is an integer column with a fractional value.
type Fraction struct {
	Column int32
	Value  float64
}

// Distance returns how far the column moves when the given end is set.
func (f Fraction) Distance(end program.End) float64 {
	if end == upper {
		return f.Value - math.Floor(f.Value)
	}
	return math.Ceil(f.Value) - f.Value
}

// Rounded returns the bound that setting the given end gives the column.
func (f Fraction) Rounded(end program.End) float64 { return math.Floor(f.Value) + float64(end.Other()) }

// Nearer returns the end to set for the column to move least.
func (f Fraction) Nearer() program.End { return program.EndOf(f.Distance(upper) < 0.5) }

// IsInside reports whether the box still leaves the column a choice.
func (f Fraction) IsInside(d *domain.Domain) bool {
	return f.Value > d.Box[f.Column][lower] && f.Value < d.Box[f.Column][upper]
}

// Fractions returns those of the LP's point, in the storage of dst.
func (r *LP) Fractions(dst []Fraction, d *domain.Domain) []Fraction {
	dst = dst[:0]
	for _, j := range r.BasicVariables() {
		if int(j) >= len(r.tolerance) || r.tolerance[j] == 0 {
			continue
		}
		const largestValue = 1e15
		f := Fraction{j, r.Value(int(j))}
		if math.Abs(f.Value-math.Round(f.Value)) > r.tolerance[j] && f.IsInside(d) && math.Abs(f.Value) < largestValue {
			dst = append(dst, f)
		}
	}
	return dst
}

// tolerances is stricter for a big-M column, where a tiny value lets much through.
func tolerances(p *program.Program) []float64 {
	const leak, finest = 1e-3, 1e-12
	tolerance := make([]float64, len(p.Columns))
	for j := range p.Columns {
		if p.Columns[j].Integer {
			tolerance[j] = Integrality
		}
	}
	for _, row := range p.Rows {
		if row.Cut || row.Wild {
			continue
		}
		least := math.Inf(1)
		for _, v := range row.Value {
			least = min(least, math.Abs(v))
		}
		for k, j := range row.Index {
			tolerance[j] = min(tolerance[j], max(finest, leak*least/math.Abs(row.Value[k])))
		}
	}
	return tolerance
}
