// Package separate finds cuts for branch and cut.
//
// Nearly every cut here is Perry's strengthened cut of some combination of rows: a row
// of the simplex tableau, or a few rows of the model with their variable bounds,
// which gives mixed-integer rounding, cover and flow cover cuts. Floating point
// proposes the combination and rates it with the formula in package cuts. The cut
// is then derived in integers, and proven by one split. Implied bounds and cliques
// come from propagation instead.
package separate

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
)

const (
	lower = program.Lower
	upper = program.Upper
	// leastFraction keeps the f0 of a tableau row away from 0 and 1, where coefficients
	// explode. A sum of model rows may go down to finestFraction, as a big-M needs.
	leastFraction  = 0.005
	finestFraction = 1e-6
	// leastEfficacy is the distance by which a cut must pass the point.
	leastEfficacy = 1e-5
	// nearZero is where a float counts as zero in choosing cuts.
	nearZero = 1e-9
)

// Separator finds cuts that are valid within the box of a domain. That domain
// must not backtrack past them.
type Separator struct {
	program *program.Program
	box     *domain.Domain
	scribe  *proof.Scribe
	stop    func() bool
	// MostTerms limits the length of a cut.
	MostTerms int
	// Work counts the coefficients visited, weighted to be near nanoseconds.
	Work int64

	x []float64 // the point to cut off
	// metric is the squared size of each column. Distances and angles are taken in
	// those units, or all cuts on one big-M column would look parallel.
	metric []float64
	bounds [][2]float64
	anchor []program.End // the bound from which each column is measured

	lp        *simplex.LP
	limit     int64 // of the work of the family at hand
	wanted    int   // the cuts that the round may add
	histories []history

	binary []bool
	lines  []line
	flows  []flow

	base, direction wide.Vector
	scratch         program.Row
	dense           sparse
	aggregator
}

// New returns a separator for the box of d, in which x is a typical point. It
// polls stop, and scribe may be nil.
func New(d *domain.Domain, x []float64, scribe *proof.Scribe, stop func() bool) *Separator {
	n := len(d.Box)
	s := &Separator{program: d.Program, box: d, scribe: scribe, stop: stop, bounds: make([][2]float64, n), anchor: make([]program.End, n)}
	s.dense.value = make([]float64, n)
	s.base.Reserve(n)
	s.direction.Reserve(n)
	s.metric = make([]float64, n)
	for j, box := range d.Box {
		size := 1.0
		if !d.Program.Columns[j].Integer {
			const largest = 1e7
			if size = box[upper] - box[lower]; !(size < largest) {
				size = math.Abs(x[j])
			}
			size = min(max(size, 1), largest)
		}
		s.metric[j] = size * size
	}
	s.histories = make([]history, len(families))
	s.binary, s.flows = make([]bool, n), make([]flow, n)
	s.sum.value, s.mixed.integers.value, s.mixed.users = make([]float64, n), make([]float64, n), make([]int32, n)
	s.failures, s.rounded = map[*program.Row]int8{}, map[uint64]bool{}
	return s
}

// aim sets the point to cut off and the rows of its relaxation, until the next call.
func (s *Separator) aim(x []float64, rows []*program.Row) {
	s.x = append(s.x[:0], x[:len(s.bounds)]...)
	for j := range s.bounds {
		for end := range s.bounds[j] {
			s.bounds[j][end] = s.box.Box[j][end]
			if s.usesOwnBound(int32(j), program.End(end)) {
				s.bounds[j][end] = s.program.Columns[j].Bounds[end].Float
			}
		}
		s.anchor[j] = program.EndOf(s.bounds[j][upper]-x[j] < x[j]-s.bounds[j][lower])
		const largest = 1 << 30
		s.binary[j] = s.program.Columns[j].Integer && s.bounds[j][upper]-s.bounds[j][lower] <= 1 && math.Abs(s.bounds[j][lower]) < largest
	}
	s.measure(rows)
	s.inSum = make([]bool, len(rows))
}

// usesOwnBound prefers the bound of a continuous column that the relaxation has.
func (s *Separator) usesOwnBound(j int32, end program.End) bool {
	column := &s.program.Columns[j]
	return !column.Integer && column.Bounds[end].Finite
}

// Efficacy returns the distance by which the point violates the lower side of cut.
func (s *Separator) Efficacy(cut *program.Row) float64 {
	return (cut.Sides[lower].Float - cut.Activity(s.x)) / s.norm(cut)
}

func (s *Separator) norm(row *program.Row) float64 {
	sum := 0.0
	for k, j := range row.Index {
		sum += row.Value[k] * row.Value[k] * s.metric[j]
	}
	return max(math.Sqrt(sum), nearZero)
}

// summand is a row of a proposed combination. Its slack is measured from end.
type summand struct {
	row    *program.Row
	weight float64
	end    program.End
}
