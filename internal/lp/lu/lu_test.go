package lu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// fixture is a random matrix and a basis of it, judged by multiplying back.
type fixture struct {
	Solver
	r       *rand.Rand
	rows    int
	columns Matrix
	basis   []int32
}

func newFixture(seed uint64, rows, perColumn int) *fixture {
	f := &fixture{r: rand.New(rand.NewPCG(seed, 1)), rows: rows}
	f.columns.Reset()
	for range 3 * rows {
		for _, i := range f.sample(1 + f.r.IntN(perColumn)) {
			f.columns.Entries = append(f.columns.Entries, Entry{float64(1+f.r.IntN(3)) * float64(1-2*f.r.IntN(2)), int32(i)})
		}
		f.columns.EndLine()
	}
	for _, j := range f.r.Perm(4 * rows)[:rows] {
		f.basis = append(f.basis, int32(j))
	}
	return f
}

// sample returns up to count distinct rows.
func (f *fixture) sample(count int) []int {
	rows := make([]int, count)
	for k := range rows {
		rows[k] = f.r.IntN(f.rows)
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

func (f *fixture) column(j int32) []Entry {
	if n := int32(f.columns.Lines()); j >= n {
		return []Entry{{-1, j - n}}
	}
	return f.columns.Line(int(j))
}

// factorize repairs the basis in the way that Factorize promises will work.
func (f *fixture) factorize(t *testing.T) {
	t.Helper()
	if f.Factorize(&f.columns, f.rows, f.basis, DefaultThreshold) {
		return
	}
	var repaired []int32
	for p, j := range f.basis {
		if f.Pivoted(p) {
			repaired = append(repaired, j)
		}
	}
	for i := range f.rows {
		if !f.Covered(i) {
			repaired = append(repaired, int32(f.columns.Lines()+i))
		}
	}
	f.basis = repaired
	require.True(t, f.Factorize(&f.columns, f.rows, f.basis, DefaultThreshold))
}

func requireZero(t *testing.T, residual []float64, size float64) {
	t.Helper()
	require.Less(t, max(slices.Max(residual), -slices.Min(residual)), 1e-9*(1+size))
}

// solve solves for column j and a second one, and checks both results.
func (f *fixture) solve(t *testing.T, j int32) Solution {
	t.Helper()
	var x Solution
	other := f.column(f.r.Int32N(int32(4 * f.rows)))
	f.Load(f.column(j), 1)
	f.LoadSecond(other)
	f.Solve(&x, true)
	first, second, size := make([]float64, f.rows), make([]float64, f.rows), 0.0
	subtract(first, f.column(j), -1)
	subtract(second, other, -1)
	for k, p := range x.Index {
		subtract(first, f.column(f.basis[p]), x.First[k])
		subtract(second, f.column(f.basis[p]), x.Second[k])
		size = max(size, math.Abs(x.First[k]), math.Abs(x.Second[k]))
	}
	requireZero(t, first, size)
	requireZero(t, second, size)
	return x
}

func (f *fixture) requireTransposed(t *testing.T, c, y []Entry) {
	t.Helper()
	dense, residual := make([]float64, f.rows), make([]float64, f.rows)
	subtract(dense, y, -1)
	for p, j := range f.basis {
		residual[p] = Dot(dense, f.column(j))
	}
	subtract(residual, c, 1)
	requireZero(t, residual, max(slices.Max(dense), -slices.Min(dense)))
}

// pivot exchanges a random column into the basis, checking each solve on the way.
func (f *fixture) pivot(t *testing.T) {
	t.Helper()
	var c []Entry
	for _, p := range f.sample(1 + f.r.IntN(min(f.rows, 100))) {
		c = append(c, Entry{f.r.Float64(), int32(p)})
	}
	f.requireTransposed(t, c, f.SolveTransposed(c, nil))

	j := f.r.Int32N(int32(4 * f.rows))
	x, best := f.solve(t, j), 0
	for k, v := range x.First {
		if math.Abs(v) > math.Abs(x.First[best]) {
			best = k
		}
	}
	p := x.Index[best]
	f.requireTransposed(t, []Entry{{1, p}}, f.InverseRow(int(p), nil))
	f.Update(int(p), x.First[best])
	f.basis[p] = j
}

func TestSolvesStayRightThroughUpdates(t *testing.T) {
	for _, rows := range []int{1, 2, 7, 63, 64, 65, 128, 250} {
		for _, perColumn := range []int{2, 6, 60} {
			t.Run(fmt.Sprint(rows, "x", perColumn), func(t *testing.T) {
				f := newFixture(uint64(rows), rows, perColumn)
				for range 2 {
					f.factorize(t)
					for f.Updates() < f.room() {
						f.pivot(t)
					}
					assert.GreaterOrEqual(t, f.Wear(math.MaxInt32), 1.0)
				}
			})
		}
	}
}

// Past 64 words, a zone has several.
func TestLargeBasesSolve(t *testing.T) {
	for _, rows := range []int{3734, 64 * wordSlots, 9000} {
		f := newFixture(5, rows, 3)
		f.factorize(t)
		for range 70 {
			f.pivot(t)
		}
	}
}

func TestMiscountedBasesAreRepairable(t *testing.T) {
	for _, extra := range []int{-150, -1, 1, 150} {
		f := newFixture(1, 200, 8)
		f.basis = f.basis[:200+min(extra, 0)]
		for j := range extra {
			f.basis = append(f.basis, int32(5*j))
		}
		require.False(t, f.Factorize(&f.columns, f.rows, f.basis, DefaultThreshold))
		f.factorize(t)
		f.pivot(t)
	}
}

func TestRestoreReturnsToAnySavedBasis(t *testing.T) {
	f := newFixture(2, 90, 6)
	f.factorize(t)
	var saved [3]Factors
	var bases [3][]int32
	for range 1000 {
		switch k, action := f.r.IntN(3), f.r.IntN(20); {
		case action == 0 || f.Updates() == f.room():
			f.factorize(t)
		case action < 4:
			saved[k].CopyFrom(&f.Factors)
			bases[k] = slices.Clone(f.basis)
		case action < 8 && bases[k] != nil:
			f.Restore(&saved[k])
			f.basis = slices.Clone(bases[k])
		default:
			f.pivot(t)
		}
	}
}
