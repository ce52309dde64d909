package presolve_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
)

func build(t *testing.T, b *model.Builder) *model.Model {
	t.Helper()
	m, err := b.Model()
	require.NoError(t, err)
	return m
}

func TestParallelRowsWithoutSides(t *testing.T) {
	var b model.Builder
	x, y := b.Integer("x", model.AtLeast(0)), b.Integer("y", model.AtLeast(0))
	b.Minimize(x.Times(1))
	m := build(t, &b)
	for range 3 {
		m.Rows = append(m.Rows, model.Row{Terms: []model.Term{x.Times(1), y.Times(1)}})
	}
	certify(t, m, new(big.Rat), filepath.Join(t.TempDir(), "proof.vipr"), everyPass)
}

// tied returns n integers that one long row holds, each equal to the one that partner names.
func tied(t *testing.T, n int, partner func(j int) int) *model.Model {
	t.Helper()
	var b model.Builder
	var sum []model.Term
	for j := range n {
		x := b.Integer("", model.Between(0, int64(10*n-j)))
		if sum = append(sum, x.Times(1)); j > 0 {
			b.Row("", model.Exactly(0), x.Times(1), model.Variable(partner(j)).Times(-1))
		}
	}
	b.Row("", model.AtLeast(int64(n)+1), sum...)
	b.Minimize(sum...)
	return build(t, &b)
}

func TestSubstitutionsTakeLinearWork(t *testing.T) {
	for name, partner := range map[string]func(int) int{"hub": func(int) int { return 0 }, "chain": func(j int) int { return j - 1 }} {
		work := func(n int) int64 {
			result := reduce(t, tied(t, n, partner), nil, everyPass)
			require.Empty(t, result.Program.Columns, name)
			require.Equal(t, fmt.Sprint(2*n), result.Program.Offset.String(), name)
			return result.Work
		}
		require.Less(t, work(20_000), 12*work(2000), name)
		certify(t, tied(t, 50, partner), big.NewRat(100, 1), filepath.Join(t.TempDir(), "proof.vipr"), everyPass)
	}
}

// 30·x - 77·y = 1 has the solutions x = 18 + 77·t, y = 7 + 30·t, too far apart for bounds to creep to.
func TestStridesOfUnboundedIntegers(t *testing.T) {
	var b model.Builder
	x, y := b.Integer("x", model.AtLeast(2_000_000_000)), b.Integer("y", model.AtLeast(0))
	b.Row("", model.Exactly(1), x.Times(30), y.Times(-77))
	b.Minimize(x.Times(1))
	result := certify(t, build(t, &b), big.NewRat(18+77*25_974_026, 1), filepath.Join(t.TempDir(), "proof.vipr"), everyPass)
	require.Empty(t, result.Program.Columns)
}

// On a board of 6 by 6 lights, where a switch flips its own light and those beside
// it, each pattern has just one solution.
func TestParitySolvesLightsOut(t *testing.T) {
	const n = 6
	rng := rand.New(rand.NewPCG(1, 3))
	var b model.Builder
	var switches []model.Term
	pressed, presses := make([]int64, n*n), int64(0)
	for k := range pressed {
		switches, pressed[k] = append(switches, b.Binary("").Times(1)), rng.Int64N(2)
		presses += pressed[k]
	}
	for light := range pressed {
		terms, flips := []model.Term{b.Integer("", model.AtLeast(0)).Times(-2)}, int64(0)
		for k := range pressed {
			if across, down := k%n-light%n, k/n-light/n; across*across+down*down <= 1 {
				terms, flips = append(terms, switches[k]), flips+pressed[k]
			}
		}
		b.Row("", model.Exactly(flips%2), terms...)
	}
	b.Minimize(switches...)
	result := certify(t, build(t, &b), big.NewRat(presses, 1), filepath.Join(t.TempDir(), "proof.vipr"), everyPass)
	require.Empty(t, result.Program.Columns)
	require.Positive(t, changesBy(result, "parity"))
}

// circuit returns continuous products and exclusive ors of four binary inputs and
// of each other. Some lack a row, and so may be fractional.
func circuit(t *testing.T, rng *rand.Rand) *model.Model {
	t.Helper()
	gates := [][][4]int64{ // the coefficients of x, y and z, and the upper side
		{{-1, 0, 1, 0}, {0, -1, 1, 0}, {1, 1, -1, 1}},
		{{-1, -1, 1, 0}, {1, 1, 1, 2}, {1, -1, -1, 0}, {-1, 1, -1, 0}},
	}
	var b model.Builder
	var signals []model.Variable
	for range 4 {
		signals = append(signals, b.Binary(""))
	}
	var costs, budget []model.Term
	for range 3 {
		from, z := rng.Perm(len(signals)), b.Continuous("", model.Between(0, 1))
		for _, row := range gates[rng.IntN(2)] {
			if rng.IntN(12) > 0 {
				b.Row("", model.AtMost(row[3]), signals[from[0]].Times(row[0]), signals[from[1]].Times(row[1]), z.Times(row[2]))
			}
		}
		signals, budget = append(signals, z), append(budget, z.Times(2))
	}
	for _, x := range signals {
		costs = append(costs, x.Times(rng.Int64N(9)-5))
	}
	b.Row("", model.AtMost(3), budget...)
	b.Row("", model.AtLeast(1), budget...)
	b.Minimize(costs...)
	return build(t, &b)
}

func TestGatesAreIntegers(t *testing.T) {
	found := 0
	for seed := range uint64(24) {
		m := circuit(t, rand.New(rand.NewPCG(seed, 4)))
		result := reduce(t, m, nil, everyPass)
		requireSameOptimum(t, m, testkit.Enumerate(m), result.Program)
		found += min(1, changesBy(result, "integers at an optimum"))
	}
	require.Greater(t, found, 8)
}

// beside returns one model of two that share no variable.
func beside(a, b *model.Model) *model.Model {
	m, b := a.Clone(), b.Clone()
	for _, row := range b.Rows {
		for k := range row.Terms {
			row.Terms[k].Var += len(a.Vars)
		}
	}
	m.Vars, m.Rows, m.Constant = append(m.Vars, b.Vars...), append(m.Rows, b.Rows...), m.Constant.Add(b.Constant)
	return m
}

// knapsacks returns a model that presolve alone rarely settles. Some have no point,
// some no cost, and some a cost that does not move in steps.
func knapsacks(t *testing.T, rng *rand.Rand) *model.Model {
	t.Helper()
	var b model.Builder
	var costs, weights, sizes []model.Term
	kind := rng.IntN(5)
	for j := range 6 {
		add := b.Integer
		if j == 0 && kind == 0 {
			add = b.Continuous
		}
		x := add("", model.Between(0, 1+int64(j/4)))
		costs, weights, sizes = append(costs, x.Times(rng.Int64N(19)-9)), append(weights, x.Times(3+rng.Int64N(20))), append(sizes, x.Times(rng.Int64N(19)-9))
	}
	b.Row("", model.Between(45, 45+rng.Int64N(12)), weights...)
	b.Row("", model.Between(-9, 9), sizes...)
	if kind != 1 {
		b.Minimize(costs...)
	}
	return build(t, &b)
}

func TestComponentsAddUp(t *testing.T) {
	path, split := filepath.Join(t.TempDir(), "proof.vipr"), map[bool]int{}
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 5))
		m, want := &model.Model{Maximize: seed%2 == 0}, new(big.Rat)
		for range 3 {
			part := knapsacks(t, rng)
			part.Maximize = m.Maximize
			if optimum := testkit.Enumerate(part); optimum == nil || want == nil {
				want = nil
			} else {
				want.Add(want, optimum)
			}
			m = beside(m, part)
		}
		certify(t, m, want, path, everyPass)
		for _, proving := range [...]bool{false, true} {
			var w *vipr.Writer
			if proving {
				var err error
				w, err = vipr.Create(path, m)
				require.NoError(t, err)
				t.Cleanup(w.Discard)
			}
			var notes string
			ctx := runlog.With(t.Context(), runlog.New("", func(_, text string) { notes += text }))
			got, err := search.Solve(ctx, m, search.Options{Noise: float64(seed%3) * 1e-3, NoiseSeed: seed}, w)
			require.NoError(t, err)
			requireOptimum(t, want, got)
			if !strings.Contains(notes, "components") {
				continue
			}
			if split[proving]++; proving && want != nil && split[true] <= 4 {
				requireOthersAccept(t, path)
			}
		}
	}
	require.Greater(t, split[false], 10)
	require.Greater(t, split[true], 10)
}
