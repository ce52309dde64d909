package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
)

// problem is the tests' own record of an LP, by which they judge the engine's answers.
type problem struct {
	cost, lower, upper []float64
	rows               []Row
	integers           []int
	sense, constant    float64
}

func (p *problem) build() *LP { return New(p.cost, p.lower, p.upper, p.rows) }

func (p *problem) bounds(j int) (lower, upper float64) {
	if n := len(p.cost); j >= n {
		return p.rows[j-n].Lower, p.rows[j-n].Upper
	}
	return p.lower[j], p.upper[j]
}

func (p *problem) clone() *problem {
	return &problem{cost: slices.Clone(p.cost), lower: slices.Clone(p.lower), upper: slices.Clone(p.upper), rows: slices.Clone(p.rows)}
}

func readProblem(t testing.TB, folder, file string) *problem {
	t.Helper()
	m, err := modelfile.Read(testkit.Shared(t, "data", folder, file), modelfile.Options{})
	require.NoError(t, err)
	side := func(b model.Bound, absent float64) float64 {
		if b.Finite {
			return b.Value.Float64()
		}
		return absent
	}
	p := &problem{sense: 1, constant: m.Constant.Float64()}
	if m.Maximize {
		p.sense = -1
	}
	for j, v := range m.Vars {
		p.cost = append(p.cost, p.sense*v.Cost.Float64())
		p.lower, p.upper = append(p.lower, side(v.Lower, -infinity)), append(p.upper, side(v.Upper, infinity))
		if v.Integer {
			p.integers = append(p.integers, j)
		}
	}
	for _, r := range m.Rows {
		row := Row{Lower: side(r.Lower, -infinity), Upper: side(r.Upper, infinity)}
		for _, term := range r.Terms {
			row.Index, row.Value = append(row.Index, int32(term.Var)), append(row.Value, term.Coef.Float64())
		}
		p.rows = append(p.rows, row)
	}
	return p
}

// randomBounds returns bounds of any kind, which mostly allow the value near.
func randomBounds(r *rand.Rand, near float64) (lower, upper float64) {
	if r.IntN(30) == 0 {
		near += float64(r.IntN(21) - 10)
	}
	lower, upper = near-float64(r.IntN(3)), near+float64(r.IntN(3))
	switch r.IntN(10) {
	case 0:
		return -infinity, infinity
	case 1, 2:
		return lower, infinity
	case 3, 4:
		return -infinity, upper
	}
	return lower, upper
}

// randomRow has small whole entries, for many ties, times a unit of its own.
func randomRow(r *rand.Rand, n int) Row {
	var row Row
	unit, density := math.Pow(10, float64(r.IntN(3)-1)), min(r.Float64(), 8*r.Float64()/float64(n+1))
	if r.IntN(8) == 0 {
		density = 0.9
	}
	activity := 0.0
	for j := range n {
		if r.Float64() < density {
			a := float64(r.IntN(9) - 4)
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, a*unit)
			activity += a * float64(j%3)
		}
	}
	row.Lower, row.Upper = randomBounds(r, activity)
	row.Lower, row.Upper = row.Lower*unit, row.Upper*unit
	return row
}

func randomProblem(r *rand.Rand, size int) *problem {
	p, n := &problem{}, r.IntN(size)
	for j := range n {
		lower, upper := randomBounds(r, float64(j%3))
		p.cost, p.lower, p.upper = append(p.cost, float64(r.IntN(7)-3)), append(p.lower, lower), append(p.upper, upper)
	}
	for range r.IntN(size) {
		p.rows = append(p.rows, randomRow(r, n))
	}
	return p
}

const testTolerance = 1e-6

// bound returns the lower bound on cost·x that row multipliers give.
func (p *problem) bound(cost, y []float64) float64 {
	d := append(slices.Clone(cost), y...)
	for i, row := range p.rows {
		for t, j := range row.Index {
			d[j] -= y[i] * row.Value[t]
		}
	}
	total := 0.0
	for j, dj := range d {
		side, upper := p.bounds(j)
		if dj < 0 {
			side = upper
		}
		if finite(side) || math.Abs(dj) > testTolerance {
			total += dj * side
		}
	}
	return total
}

// violation returns how far x is from feasible or, with ray, from a feasible direction.
func (p *problem) violation(x []float64, ray bool) float64 {
	worst := 0.0
	for i, row := range p.rows {
		worst = max(worst, math.Abs(activity(row, x)-x[len(p.cost)+i]))
	}
	for j, v := range x {
		lower, upper := p.bounds(j)
		if ray && finite(lower) {
			lower = 0
		}
		if ray && finite(upper) {
			upper = 0
		}
		worst = max(worst, lower-v, v-upper)
	}
	return worst
}

func activity(row Row, x []float64) float64 {
	sum := 0.0
	for t, j := range row.Index {
		sum += row.Value[t] * x[j]
	}
	return sum
}

func (p *problem) objective(x []float64) float64 {
	sum := 0.0
	for j, c := range p.cost {
		sum += c * x[j]
	}
	return sum
}

// requireProven checks a status by the evidence that comes with it.
func (p *problem) requireProven(t *testing.T, lp *LP, status Status) {
	t.Helper()
	switch status {
	case Optimal:
		require.Less(t, p.violation(lp.Values(), false), testTolerance)
		slack := testTolerance * (1 + math.Abs(lp.Objective()))
		require.InDelta(t, p.objective(lp.Values()), lp.Objective(), slack)
		require.InDelta(t, p.bound(p.cost, lp.Duals()), lp.Objective(), slack)
	case Infeasible:
		y := slices.Clone(lp.Farkas())
		largest := max(slices.Max(y), -slices.Min(y))
		for i := range y {
			y[i] /= largest
		}
		require.Positive(t, p.bound(make([]float64, len(p.cost)), y))
	case Unbounded:
		require.Less(t, p.violation(lp.Values(), false), 100*testTolerance)
		require.Less(t, p.violation(lp.Ray(), true), testTolerance)
		require.Negative(t, p.objective(lp.Ray()))
	default:
		require.Fail(t, "no answer", "%v", status)
	}
}
