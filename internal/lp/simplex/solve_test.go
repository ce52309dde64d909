package simplex

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func forSeeds(t *testing.T, count int, test func(t *testing.T, r *rand.Rand)) {
	t.Helper()
	for seed := range count {
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(uint64(seed), 1))) }) {
			return
		}
	}
}

// solvedProblem returns a random problem that has an optimum, solved.
func solvedProblem(r *rand.Rand, size int) (*problem, *LP) {
	for {
		p := randomProblem(r, size)
		if lp := p.build(); len(p.cost) > 2 && len(p.rows) > 2 && lp.Solve(Limits{}) == Optimal {
			return p, lp
		}
	}
}

func TestRandomProblemsEndWithEvidence(t *testing.T) {
	seen := map[Status]int{}
	forSeeds(t, 3000, func(t *testing.T, r *rand.Rand) {
		p := randomProblem(r, []int{4, 12, 12, 40, 120}[r.IntN(5)])
		lp := p.build()
		status := lp.Solve(Limits{})
		p.requireProven(t, lp, status)
		seen[status]++
	})
	for _, status := range []Status{Optimal, Infeasible, Unbounded} {
		assert.Greater(t, seen[status], 200, "%v", status)
	}
}

// editor makes the same random changes to an LP and to the record of it.
type editor struct {
	*problem
	lp       *LP
	r        *rand.Rand
	snapshot [2]Snapshot
	saved    [2]*problem
	basis    Basis
}

func (e *editor) edit() {
	r, n, k := e.r, len(e.cost), e.r.IntN(2)
	switch j := r.IntN(n); r.IntN(14) {
	case 0:
		e.cost[j] = float64(r.IntN(7) - 3)
		e.lp.SetCost(j, e.cost[j])
	case 1:
		rows := []Row{randomRow(r, n), randomRow(r, n)}
		e.rows, e.saved = append(e.rows, rows...), [2]*problem{}
		e.lp.AddRows(rows)
	case 2:
		e.deleteRows()
	case 3:
		e.basis = e.lp.Basis(e.basis)
	case 4:
		if len(e.basis) > 0 && k == 0 {
			e.basis[r.IntN(len(e.basis))] = State(r.IntN(4))
		}
		e.lp.SetBasis(e.basis)
	case 5:
		e.lp.Save(&e.snapshot[k])
		e.saved[k] = e.clone()
	case 6, 7:
		if e.saved[k] != nil {
			e.lp.Restore(&e.snapshot[k])
			copy(e.lower, e.saved[k].lower)
			copy(e.upper, e.saved[k].upper)
		}
	case 8:
		e.lp = e.lp.Clone()
	case 9:
		e.lp.Solve(Limits{Iterations: 1 + k})
		e.lp.RefineDuals()
	default:
		e.lower[j], e.upper[j] = randomBounds(r, float64(j%3))
		e.lp.SetBounds(j, e.lower[j], e.upper[j])
	}
}

func (e *editor) deleteRows() {
	drop, kept := make([]bool, len(e.rows)), []Row{}
	for i, row := range e.rows {
		if drop[i] = e.r.IntN(len(e.rows)) < 2; !drop[i] {
			kept = append(kept, row)
		}
	}
	e.rows, e.saved = kept, [2]*problem{}
	e.lp.DeleteRows(drop)
}

func TestAnySequenceOfChangesResolves(t *testing.T) {
	forSeeds(t, 300, func(t *testing.T, r *rand.Rand) {
		p, lp := solvedProblem(r, []int{10, 30, 90}[r.IntN(3)])
		e := &editor{problem: p, lp: lp, r: r}
		for range 50 {
			for range 1 + r.IntN(5) {
				e.edit()
			}
			p.requireProven(t, e.lp, e.lp.Solve(Limits{}))
		}
	})
}

func TestEarlyExitsGiveABound(t *testing.T) {
	seen := map[Status]int{}
	forSeeds(t, 300, func(t *testing.T, r *rand.Rand) {
		p, lp := solvedProblem(r, 40)
		limits := Limits{Cutoff: lp.Objective() + r.Float64(), HasCutoff: true, Iterations: r.IntN(3)}
		for j, x := range slices.Clone(lp.Values()[:len(p.cost)]) {
			if x-0.5 > p.lower[j] && r.IntN(4) == 0 {
				p.upper[j] = x - 0.5
				lp.SetBounds(j, p.lower[j], p.upper[j])
			}
		}
		status := lp.Solve(limits)
		seen[status]++
		if status == Cutoff {
			assert.Greater(t, lp.Objective(), limits.Cutoff)
		}
		if status == Cutoff || status == IterationLimit {
			assert.InDelta(t, p.bound(p.cost, lp.Duals()), lp.Objective(), testTolerance)
		}
	})
	assert.Positive(t, seen[Cutoff])
	assert.Positive(t, seen[IterationLimit])
}

func TestRowsOfInverseAndTableauAgreeWithTheMatrix(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, r *rand.Rand) {
		p, lp := solvedProblem(r, 30)
		n := len(p.cost)
		j := int(lp.BasicVariables()[r.IntN(len(p.rows))])
		combined := make([]float64, n+len(p.rows))
		index, value := lp.InverseRow(j)
		for t, i := range index {
			combined[n+int(i)] -= value[t]
			for k, column := range p.rows[i].Index {
				combined[column] += value[t] * p.rows[i].Value[k]
			}
		}
		combined[j]--
		index, value = lp.TableauRow(j)
		for t, k := range index {
			combined[k] -= value[t]
		}
		for k, left := range combined {
			if lower, upper := p.bounds(k); lower != upper || lp.State(k) == Basic {
				assert.InDelta(t, 0, left, 1e-8)
			}
		}
	})
}

func TestReducedCostsFollowFromDuals(t *testing.T) {
	forSeeds(t, 50, func(t *testing.T, r *rand.Rand) {
		p, lp := solvedProblem(r, 40)
		lp.RefineDuals()
		want := append(slices.Clone(p.cost), lp.Duals()...)
		for i, row := range p.rows {
			for k, j := range row.Index {
				want[j] -= lp.Duals()[i] * row.Value[k]
			}
		}
		assert.InDeltaSlice(t, want, lp.ReducedCosts(), 1e-10)
	})
}

func TestReplaceTakesCostsOnLogicals(t *testing.T) {
	lp := New([]float64{1, 1}, []float64{0, 0}, []float64{9, 9}, []Row{{[]int32{0, 1}, []float64{100, 200}, 100, infinity}})
	require.Equal(t, Optimal, lp.Solve(Limits{}))
	lp.Replace([]float64{0, 1, -0.01}, []float64{0, 0, 0}, []float64{2, 9, 600})
	require.Equal(t, Optimal, lp.Solve(Limits{}))
	assert.InDeltaSlice(t, []float64{2, 2, 600}, lp.Values(), 1e-12)
	assert.InDelta(t, -4, lp.Objective(), 1e-12)
}

func TestCrossedBoundsAreInfeasibleUntilMended(t *testing.T) {
	lp := New([]float64{1}, []float64{2}, []float64{1}, nil)
	assert.Equal(t, Infeasible, lp.Solve(Limits{}))
	lp.SetBounds(0, 2, 3)
	require.Equal(t, Optimal, lp.Solve(Limits{}))
	assert.InDelta(t, 2, lp.Objective(), 0)
}

func TestStopInterruptsAndTheSolveResumes(t *testing.T) {
	p, _ := solvedProblem(rand.New(rand.NewPCG(3, 3)), 100)
	lp := p.build()
	require.Equal(t, Interrupted, lp.Solve(Limits{Stop: func() bool { return true }}))
	p.requireProven(t, lp, lp.Solve(Limits{}))
}

func TestWildDataNeverPanicsOrHangs(t *testing.T) {
	wild := []float64{math.NaN(), infinity, -infinity, 1e308, -1e308, 1e150, -1e150, 1e-300, 5e-324, 1e18, -1e18, 1e-13}
	forSeeds(t, 2000, func(t *testing.T, r *rand.Rand) {
		p := randomProblem(r, 14)
		lists := [][]float64{p.cost, p.lower, p.upper}
		for _, row := range p.rows {
			lists = append(lists, row.Value)
		}
		choices := wild[r.IntN(len(wild)):]
		for _, list := range lists {
			if len(list) > 0 && r.IntN(2) == 0 {
				list[r.IntN(len(list))] = choices[r.IntN(len(choices))]
			}
		}
		lp := p.build()
		assert.Less(t, lp.Solve(Limits{}), running)
		assert.Len(t, lp.Values(), len(p.cost)+len(p.rows))
		assert.Len(t, lp.Ray(), len(p.cost)+len(p.rows))
		assert.Len(t, lp.Farkas(), len(p.rows))
		assert.Less(t, lp.Clone().Solve(Limits{}), running)
	})
}

func TestNoiseIsSeededAndInherited(t *testing.T) {
	_, lp := solvedProblem(rand.New(rand.NewPCG(5, 5)), 30)
	clean := slices.Clone(lp.Values())
	lp.SetNoise(1e-3, 7)
	clone := lp.Clone()
	assert.NotEqual(t, clean, lp.Values())
	assert.Equal(t, lp.Values(), clone.Values())
	lies := 0
	for range 200 {
		if lp.Solve(Limits{}) != Optimal {
			lies++
		}
	}
	assert.Positive(t, lies)
	lp.SetNoise(0, 0)
	assert.Equal(t, clean, lp.Values())
}

// blocks returns many independent small systems of equations, each solved by ones.
func blocks(r *rand.Rand, count int) *problem {
	const size = 3
	p := &problem{}
	for j := range count * size {
		p.cost, p.lower, p.upper = append(p.cost, 1), append(p.lower, 0), append(p.upper, infinity)
		var row Row
		for k := j - j%size; k < j-j%size+size; k++ {
			a := float64(1 + r.IntN(3))
			if k == j {
				a += 10
			}
			row.Index, row.Value, row.Lower = append(row.Index, int32(k)), append(row.Value, a), row.Lower+a
		}
		row.Upper = row.Lower
		p.rows = append(p.rows, row)
	}
	return p
}

func TestSparsePivotsDoNotPayForEveryRow(t *testing.T) {
	p := blocks(rand.New(rand.NewPCG(1, 1)), 2000)
	lp := p.build()
	require.Equal(t, Optimal, lp.Solve(Limits{}))
	assert.InDelta(t, len(p.cost), lp.Objective(), 1e-6)
	assert.Less(t, lp.Work()/lp.Iterations(), int64(len(p.rows)))
}
