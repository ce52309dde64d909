package lattice_test

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/mip/effort"
	"github.com/exactcut/exactcut/internal/mip/lattice"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Decode("test.lp", strings.NewReader(text), modelfile.Options{})
	require.NoError(t, err)
	return m
}

// whole returns all of m as a part.
func whole(m *model.Model) *lattice.Part {
	p := &lattice.Part{Model: m.Clone()}
	p.Model.Maximize, p.Model.Constant = false, rational.Rat{}
	for j, cost := range exactlp.FromModel(m).Cost {
		p.Vars, p.Model.Vars[j].Cost = append(p.Vars, j), cost
	}
	for i := range m.Rows {
		p.Rows = append(p.Rows, i)
	}
	return p
}

// budget is the work within which each model here must be decided.
const budget = 2e9

func solve(t *testing.T, p *lattice.Part) (verdict lattice.Verdict) {
	t.Helper()
	require.True(t, effort.Within(t.Context(), budget, func(meter *effort.Meter) {
		verdict = lattice.Solve(p, lattice.Options{Prove: true}, meter)
	}), "%+v", p.Model)
	return verdict
}

// proven solves m, and returns the claim of the checked certificate and its path.
func proven(t *testing.T, m *model.Model) (claim, path string) {
	t.Helper()
	p := whole(m)
	verdict := solve(t, p)
	if verdict.Unbounded {
		return "unbounded", ""
	}
	path = filepath.Join(t.TempDir(), "proof.vipr")
	w, err := vipr.Create(path, m)
	require.NoError(t, err)
	defer w.Discard()
	stated := vipr.Claim{Infeasible: p.Point == nil, Point: p.Point}
	var sum []vipr.Multiplier
	if verdict.Proof != nil {
		stated.Proof = verdict.Proof.Line(proof.NewScribe(w)).Ref
		sum = []vipr.Multiplier{{Row: stated.Proof, Weight: rational.Int(1)}}
	}
	if !stated.Infeasible {
		stated.Bound, stated.Proof = model.At(m.Objective(p.Point)), w.Bound(m.Objective(p.Point), sum)
	}
	require.NoError(t, w.Finish(stated))
	checked, err := certificate.CheckFile(t.Context(), path, certificate.Options{Model: m, Threads: 1})
	require.NoError(t, err, "%+v", m)
	return checked.String(), path
}

func claimOf(optimum model.Bound) string {
	return certificate.Claim{Infeasible: !optimum.Finite, Lower: optimum, Upper: optimum}.String()
}

func TestEqualityKnapsacks(t *testing.T) {
	dir := testkit.Shared(t, "data", "knapsacks")
	for k, row := range testkit.Table(t, filepath.Join(dir, "expected.tsv")) {
		t.Run(row["file"], func(t *testing.T) {
			m, err := modelfile.Read(filepath.Join(dir, row["file"]), modelfile.Options{})
			require.NoError(t, err)
			claim, path := proven(t, m)
			assert.Equal(t, claimOf(model.Bound{Finite: row["status"] == "optimal"}), claim)
			if k < 2 || testkit.IsLong() {
				assert.Equal(t, claim, testkit.SecondOpinion(t, path))
			}
		})
	}
}

// randomModel has a few integers in small boxes, and perhaps a last continuous
// variable that the first row, an equality, determines.
func randomModel(rng *rand.Rand) *model.Model {
	between := func(low, high int64) int64 { return low + rng.Int64N(high-low+1) }
	m := &model.Model{Maximize: rng.IntN(2) == 0, Constant: rational.New(between(-1, 1), 3)}
	var inside []rational.Rat
	for range between(1, 4) {
		low, high := between(-3, 0), between(0, 3)
		m.Vars = append(m.Vars, model.Var{Integer: true, Lower: model.At(rational.Int(low)), Upper: model.At(rational.Int(high))})
		inside = append(inside, rational.Int(between(low, high)))
	}
	if rng.IntN(3) == 0 {
		m.Vars, inside = append(m.Vars, model.Var{Lower: model.At(rational.Int(-1)), Upper: model.At(rational.New(3, 2))}), append(inside, rational.New(1, 3))
	}
	for j := range m.Vars {
		m.Vars[j].Cost = rational.New(between(-6, 6), between(1, 2))
	}
	size := []int64{4, 50, 1e15}[rng.IntN(3)]
	for i := range between(1, 3) {
		var r model.Row
		for j := range m.Vars {
			r.Terms = append(r.Terms, model.Term{Var: j, Coef: rational.New(between(1, size)*(2*between(0, 1)-1), between(1, 2))})
		}
		side := r.Activity(inside).Add(rational.Int(between(0, 3) / 3))
		r.Lower, r.Upper = model.At(side), model.At(side)
		if i > 0 || m.Vars[len(m.Vars)-1].Integer {
			r.Upper = model.Bound{Value: side.Add(rational.Int(between(0, 1) * between(0, size))), Finite: rng.IntN(4) > 0}
		}
		m.Rows = append(m.Rows, r)
	}
	return m
}

// enumerate returns the optimum of a randomModel over the completions of point.
func enumerate(m *model.Model, point []rational.Rat) (best model.Bound) {
	j := len(point)
	switch {
	case j == len(m.Vars):
		return model.Bound{Value: m.Objective(point), Finite: m.Check(point) == nil}
	case !m.Vars[j].Integer:
		r := &m.Rows[0]
		rest := r.Activity(append(slices.Clone(point), rational.Rat{}))
		return enumerate(m, append(point, r.Lower.Value.Sub(rest).Quo(r.Terms[j].Coef)))
	}
	for x := m.Vars[j].Lower.Value; x.Cmp(m.Vars[j].Upper.Value) <= 0; x = x.Add(rational.Int(1)) {
		if found := enumerate(m, append(point, x)); found.Finite && (!best.Finite || found.Value.Cmp(best.Value) > 0 == m.Maximize) {
			best = found
		}
	}
	return best
}

func TestRandomModelsAgreeWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 2))
	const trials = 400
	feasible := 0
	for range trials {
		m := randomModel(rng)
		optimum := enumerate(m, nil)
		claim, _ := proven(t, m)
		require.Equal(t, claimOf(optimum), claim, "%+v", m)
		if optimum.Finite {
			feasible++
		}
	}
	assert.InDelta(t, trials/2, feasible, trials/3, "both answers must be common")
}

// The cheapest way to pay an amount in coins, by dynamic programming.
func TestKnapsacksWithCostsAgreeWithDynamicProgramming(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 3))
	for range 12 {
		const amount, never = 60_001, 1 << 40
		var b model.Builder
		var coins, costs []model.Term
		cheapest := append([]int64{0}, slices.Repeat([]int64{never}, amount)...)
		for range 6 {
			x, coin, cost := b.Integer("", model.AtLeast(0)), 1000+rng.Int64N(3000), rng.Int64N(200)-50
			coins, costs = append(coins, x.Times(coin)), append(costs, x.Times(cost))
			for sum := coin; sum <= amount; sum++ {
				cheapest[sum] = min(cheapest[sum], cheapest[sum-coin]+cost)
			}
		}
		b.Row("", model.Exactly(amount), coins...)
		b.Minimize(costs...)
		m, err := b.Model()
		require.NoError(t, err)
		claim, _ := proven(t, m)
		assert.Equal(t, claimOf(model.Bound{Value: rational.Int(cheapest[amount]), Finite: cheapest[amount] < never/2}), claim)
	}
}

func TestUnboundedRegions(t *testing.T) {
	const free = "\nBounds\n x free\n y free\n z free\nGeneral\n x y z\nEnd\n"
	for text, want := range map[string]string{
		"Min\n x\nst\n 2 x + 4 y - 6 z = 1":                                 "infeasible",
		"Min\n x\nst\n x - 2 y = 0\n x - 2 z = 1":                           "infeasible",
		"Min\n x\nst\n x + c - 2 y = 0\n x + c - 2 z = 1":                   "infeasible",
		"Min\n x\nst\n x + y = 1\n x + y + 0 z = 2":                         "infeasible",
		"Min\n x\nst\n 3 x - 6 y + 9 z >= 1\n 3 x - 6 y + 9 z <= 2":         "infeasible",
		"Min\n x\nst\n 5 x - 10 y + c = 3\n c <= 2\n z >= x":                "infeasible",
		"Min\n x\nst\n x + y >= 2\n x + y <= 1\n z >= 0":                    "infeasible",
		"Min\n 0 x\nst\n 1000003 x + 999983 y - 777767 z = 1":               "range 0 0",
		"Min\n x\nst\n x - 7 y = 3\n x - 11 z = 5\n x >= 0":                 "range 38 38",
		"Min\n c\nst\n 6 x + 10 y + 14 z + c = 2.5":                         "range 1/2 1/2",
		"Max\n 6 x + 9 y\nst\n 6 x + 9 y + 0.5 c <= 100000001\n z - x >= 0": "range 99999999 99999999",
	} {
		claim, path := proven(t, parse(t, text+free))
		assert.Equal(t, want, claim, text)
		if testkit.IsLong() {
			t.Run("second opinion", func(t *testing.T) { assert.Equal(t, want, testkit.SecondOpinion(t, path)) })
		}
	}
}

func TestCrossedBoundsAndEmptyModel(t *testing.T) {
	claim, _ := proven(t, &model.Model{Vars: []model.Var{{Integer: true, Lower: model.At(rational.Int(1)), Upper: model.At(rational.Int(0))}}})
	assert.Equal(t, "infeasible", claim)
	claim, _ = proven(t, &model.Model{Constant: rational.Int(4)})
	assert.Equal(t, "range 4 4", claim)
}

// An odd cycle of x_i + x_{i+1} = 2·y_i + 1 has no solution.
func TestParityIsRefutedOnALongCycle(t *testing.T) {
	const length = 201
	var b model.Builder
	var x []model.Variable
	for range length {
		x = append(x, b.Integer("", model.Free()))
	}
	for i := range length {
		b.Row("", model.Exactly(1), x[i].Times(1), x[(i+1)%length].Times(1), b.Integer("", model.Free()).Times(-2))
	}
	m, err := b.Model()
	require.NoError(t, err)
	claim, _ := proven(t, m)
	assert.Equal(t, "infeasible", claim)
}

func TestUnboundedModelGetsAPoint(t *testing.T) {
	p := whole(parse(t, "Max\n x\nst\n 1009 x - 997 y = 5\nGeneral\n x y\nEnd\n"))
	require.True(t, solve(t, p).Unbounded)
	require.NoError(t, p.Model.Check(p.Point))
}

func TestRandomStubbornProgramsAreProven(t *testing.T) {
	for seed := range uint64(150) {
		m, planted := testkit.RandomStubborn(rand.New(rand.NewPCG(seed, 14)))
		claim, _ := proven(t, m)
		require.False(t, planted != nil && claim == "infeasible", "seed %d", seed)
	}
}

// knapsack is to fill two rows with about half of their items, or else to fall short by little.
func knapsack(t *testing.T, items int, shift int64) *model.Model {
	t.Helper()
	rng := rand.New(rand.NewPCG(8, 4))
	var b model.Builder
	var x []model.Variable
	for range items {
		x = append(x, b.Binary(""))
	}
	var shortfalls []model.Term
	for range 2 {
		shortfall, sum := b.Integer("", model.AtLeast(0)).Times(1), shift
		terms := []model.Term{shortfall}
		for k := range x {
			weight := rng.Int64N(1 << (items / 2))
			terms, sum = append(terms, x[k].Times(weight)), sum+weight*int64(k%2)
		}
		b.Row("", model.Exactly(sum), terms...)
		shortfalls = append(shortfalls, shortfall)
	}
	b.Minimize(shortfalls...)
	m, err := b.Model()
	require.NoError(t, err)
	return m
}

func TestProbeFindsAPointAtATightBound(t *testing.T) {
	p := whole(knapsack(t, 36, 0))
	require.True(t, effort.Within(t.Context(), budget, func(meter *effort.Meter) { lattice.Probe(p, model.Bound{}, meter) }))
	require.NotNil(t, p.Point)
	assert.Equal(t, "0", p.Value.String())
}

// The tree here outgrows one frame, so layers get frames of their own.
func TestLayersAgreeWithEnumeration(t *testing.T) {
	const items = 20
	m := knapsack(t, items, 1)
	sides, least := [2]int64{}, int64(1<<62)
	var weights [items][2]int64
	for i := range sides {
		sides[i] = m.Rows[i].Upper.Value.Num().Int64()
		for _, term := range m.Rows[i].Terms {
			if term.Var < items {
				weights[term.Var][i] = term.Coef.Num().Int64()
			}
		}
	}
	var try func(k int, first, second int64)
	try = func(k int, first, second int64) {
		if least = min(least, first+second); k < items {
			if try(k+1, first, second); weights[k][0] <= first && weights[k][1] <= second {
				try(k+1, first-weights[k][0], second-weights[k][1])
			}
		}
	}
	try(0, sides[0], sides[1])
	claim, _ := proven(t, m)
	assert.Equal(t, claimOf(model.At(rational.Int(least))), claim)
}

func TestRefusedNodeEndsTheSearch(t *testing.T) {
	p, nodes := whole(knapsack(t, 20, 1)), 0
	assert.False(t, effort.Within(t.Context(), budget, func(meter *effort.Meter) {
		lattice.Solve(p, lattice.Options{Node: func() bool { nodes++; return nodes < 3 }}, meter)
	}))
	assert.Equal(t, 3, nodes)
}
