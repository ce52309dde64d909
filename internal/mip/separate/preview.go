package separate

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// Candidate is a cut as floats foresee it. Most candidates are never chosen, so
// the exact derivation waits until one is.
type Candidate struct {
	preview *program.Row // only Index, Value and the float lower side are set
	realise func() *program.Row
	family  int
}

func previewRow(index []int32, value []float64, side float64) *program.Row {
	row := &program.Row{Index: index, Value: value}
	row.Sides[lower].Float = side
	return row
}

// propose appends the strengthened cut of a combination, if it looks short and
// deep enough. The flipped columns are measured from their further bound.
func (s *Separator) propose(found []Candidate, proposal []summand, flipped []int32) []Candidate {
	toggle := func() {
		for _, j := range flipped {
			s.anchor[j] = s.anchor[j].Other()
		}
	}
	toggle()
	preview := s.preview(proposal)
	toggle()
	if preview == nil || !(s.Efficacy(preview) > leastEfficacy) {
		return found
	}
	proposal = slices.Clone(proposal)
	return append(found, Candidate{preview: preview, realise: func() *program.Row {
		toggle()
		defer toggle()
		return s.derive(proposal)
	}})
}

// preview follows derive in floats.
func (s *Separator) preview(proposal []summand) *program.Row {
	sum := &s.dense
	defer sum.reset()
	b := 0.0
	for _, p := range proposal {
		b += p.weight * p.row.Sides[p.end].Float
		sum.addRow(p.weight, p.row)
		s.Work += 6 * int64(len(p.row.Index))
	}
	anchored := func(j int32) float64 {
		if bound := s.bounds[j][s.anchor[j]]; !math.IsInf(bound, 0) {
			return bound
		}
		return 0
	}
	for _, j := range sum.index {
		b -= sum.value[j] * anchored(j)
	}
	f0 := b - math.Floor(b)
	if !(f0 > finestFraction && f0 < 1-finestFraction) {
		return nil
	}
	side := -math.Floor(b)
	for _, j := range sum.index {
		sign := s.anchor[j].Sign()
		a := sign * sum.value[j]
		g := sign * (f0*cuts.Coefficient(a, f0, s.program.Columns[j].Integer) - a)
		sum.value[j], side = g+cancelled, side+g*anchored(j)
	}
	for _, p := range proposal {
		if p.row.IsEquality() {
			continue
		}
		sign, unit, integer := p.end.Sign(), 1.0, hasIntegerSlack(p.row, p.end)
		if integer {
			unit = math.Ldexp(1, -p.row.Shift)
		}
		a := -sign * p.weight * unit
		if g := sign * (f0*cuts.Coefficient(a, f0, integer) - a) / unit; math.Abs(g) > nearZero*math.Abs(p.weight) {
			sum.addRow(g, p.row)
			side += g * p.row.Sides[p.end].Float
		}
	}
	return s.collect(sum, side)
}

// collect returns the terms of sum that weakening would keep.
func (s *Separator) collect(sum *sparse, side float64) *program.Row {
	s.Work += 20 * int64(len(sum.index))
	largest, count := 0.0, 0
	for _, j := range sum.index {
		largest = max(largest, math.Abs(sum.value[j]))
	}
	least := max(largest/(1<<widestSpan), nearZero)
	for _, j := range sum.index {
		if math.Abs(sum.value[j]) > least {
			count++
		}
	}
	if count > s.MostTerms {
		return nil
	}
	index, value := make([]int32, 0, count), make([]float64, 0, count)
	for _, j := range sum.index {
		if g := sum.value[j]; math.Abs(g) > least {
			index, value = append(index, j), append(value, g)
		} else {
			side -= g * s.x[j]
		}
	}
	return previewRow(index, value, side)
}

// sparse accumulates a float combination of rows.
type sparse struct {
	value []float64
	index []int32
}

// cancelled stands for zero in an entry that is listed in the index.
const cancelled = 1e-100

func (v *sparse) add(j int32, x float64) {
	old := v.value[j]
	if old == 0 {
		v.index = append(v.index, j)
	}
	const noise = 1e-11
	if v.value[j] = old + x; math.Abs(old+x) <= noise*math.Abs(x) {
		v.value[j] = cancelled
	}
}

func (v *sparse) addRow(weight float64, row *program.Row) {
	for k, j := range row.Index {
		v.add(j, weight*row.Value[k])
	}
}

func (v *sparse) reset() {
	for _, j := range v.index {
		v.value[j] = 0
	}
	v.index = v.index[:0]
}
