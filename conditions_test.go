package exactcut_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// randomConditional has conditions of the kinds whose bits are set: 1 for sets, 2
// for indicators, 4 for semi-continuous variables. Many of its bounds are absent.
func randomConditional(t *testing.T, r *rand.Rand, kinds int) *model.Model {
	t.Helper()
	number := func(size int64) int64 { return r.Int64N(2*size+1) - size }
	interval := func(size int64, closed float64) model.Interval {
		low := number(size) - 1
		in := model.Between(low, low+r.Int64N(2*size))
		in.Lower.Finite, in.Upper.Finite = r.Float64() < closed, r.Float64() < closed
		return in
	}
	var b model.Builder
	var vars, binaries []model.Variable
	closed := []float64{1, 0.8, 0.6}[r.IntN(3)]
	for range 2 + r.IntN(4) {
		switch in, kind := interval(3, closed), r.IntN(6); {
		case kind == 0:
			vars = append(vars, b.Integer("", in.WithZero()))
		case kind == 1 && kinds&4 != 0:
			vars = append(vars, b.SemiInteger("", in))
		case kind <= 3 && kinds&4 != 0:
			vars = append(vars, b.SemiContinuous("", in))
		default:
			vars = append(vars, b.Continuous("", in.WithZero()))
		}
	}
	for range 1 + r.IntN(3) {
		binaries = append(binaries, b.Binary(""))
	}
	vars = append(vars, binaries...)
	terms := func() (terms []model.Term) {
		for range 2 + r.IntN(3) {
			terms = append(terms, vars[r.IntN(len(vars))].TimesRat(rational.New(number(4), 1+r.Int64N(2))))
		}
		return terms
	}
	b.Minimize(append(terms(), terms()...)...)
	b.Constant(rational.Int(number(2)))
	for range r.IntN(4) {
		b.Row("", interval(5, 0.7), terms()...)
	}
	for range (kinds & 1) * (1 + r.IntN(2)) {
		r.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
		[]func(string, ...model.Variable){b.SOS1, b.SOS2}[r.IntN(2)]("", vars[:2+r.IntN(len(vars)-1)]...)
	}
	for range (kinds >> 1 & 1) * (1 + r.IntN(5)) {
		b.Indicator("", binaries[r.IntN(len(binaries))], r.IntN(2), interval(3, 0.7), terms()...)
	}
	m, err := b.Model()
	require.NoError(t, err)
	m.Maximize = r.IntN(2) == 0
	return m
}

// pieces calls visit with each linear model that one choice for every condition leaves.
func pieces(m *model.Model, visit func(*model.Model)) {
	with := func(edit func(*model.Model)) {
		piece := m.Clone()
		edit(piece)
		pieces(piece, visit)
	}
	hold := func(piece *model.Model, j int, in model.Interval) {
		piece.Rows = append(piece.Rows, model.Row{Terms: []model.Term{model.Variable(j).Times(1)}, Lower: in.Lower, Upper: in.Upper})
	}
	switch {
	case len(m.Semis) > 0:
		for _, in := range []model.Interval{model.Exactly(0), m.Semis[0].Interval} {
			with(func(p *model.Model) { p.Semis = p.Semis[1:]; hold(p, m.Semis[0].Var, in) })
		}
	case len(m.Sets) > 0:
		set := m.Sets[0]
		for first := 0; first+set.Type <= len(set.Vars); first++ {
			with(func(p *model.Model) {
				p.Sets = p.Sets[1:]
				for k, j := range set.Vars {
					if k < first || k >= first+set.Type {
						hold(p, j, model.Exactly(0))
					}
				}
			})
		}
	case len(m.Indicators) > 0:
		j := m.Indicators[0].Var
		for value := range 2 {
			with(func(p *model.Model) {
				hold(p, j, model.Exactly(int64(value)))
				p.Indicators = nil
				for _, in := range m.Indicators {
					if in.Var != j {
						p.Indicators = append(p.Indicators, in)
					} else if in.Value == value {
						p.Rows = append(p.Rows, in.Row)
					}
				}
			})
		}
	default:
		visit(m)
	}
}

// byEnumeration returns the best answer of any piece, or nil if one does not end.
func byEnumeration(t *testing.T, m *model.Model) *exactcut.Result {
	t.Helper()
	best, settled := &exactcut.Result{Status: exactcut.Infeasible}, true
	pieces(m, func(piece *model.Model) {
		r, err := exactcut.Solve(t.Context(), piece, exactcut.Options{NodeLimit: 200})
		require.NoError(t, err)
		switch settled = settled && r.Status != exactcut.Limit; {
		case r.Status == exactcut.Infeasible || r.Status == exactcut.Limit || best.Status == exactcut.Unbounded:
		case r.Status == exactcut.Unbounded || best.Objective == nil || (r.Objective.Cmp(best.Objective) > 0) == m.Maximize:
			best = r
		}
	})
	if !settled {
		return nil
	}
	return best
}

func asRationals(values []*big.Rat) (exact []rational.Rat) {
	for _, x := range values {
		exact = append(exact, rational.FromBig(x))
	}
	return exact
}

func TestConditionsAgreeWithEnumeration(t *testing.T) {
	count, seen := 300, map[string]int{}
	if testkit.IsLong() {
		count *= 40
	}
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for seed := range count {
		m := randomConditional(t, rand.New(rand.NewPCG(uint64(seed), 14)), []int{1, 2, 2, 4, 7}[seed%5])
		want := byEnumeration(t, m)
		if want == nil {
			continue
		}
		got, err := exactcut.Solve(t.Context(), m, exactcut.Options{Certificate: path, NodeLimit: 100_000})
		branched := err != nil
		if branched {
			require.Regexp(t, `variable x\d+ needs an? (upper|lower) bound`, err.Error())
			got, err = exactcut.Solve(t.Context(), m, exactcut.Options{NodeLimit: 100_000})
			require.NoError(t, err, "seed %d", seed)
			requireSoundAtLimit(t, m, want, int64(1+seed%3))
		}
		require.Equal(t, want.Status, got.Status, "seed %d", seed)
		seen[fmt.Sprint(got.Status, branched)]++
		if got.Status == exactcut.Unbounded {
			require.NoError(t, certificate.CheckUnbounded(m, asRationals(got.Values), asRationals(got.Ray)), "seed %d", seed)
			continue
		}
		require.Equal(t, fmt.Sprint(want.Objective), fmt.Sprint(got.Objective), "seed %d", seed)
		if !branched {
			_, err := certificate.CheckFile(t.Context(), path, certificate.Options{Model: m, Threads: 1})
			require.NoError(t, err, "seed %d", seed)
		}
	}
	assert.Len(t, seen, 6, "every end, through the linear form and by branching: %v", seen)
}

func requireSoundAtLimit(t *testing.T, m *model.Model, want *exactcut.Result, nodes int64) {
	t.Helper()
	got, err := exactcut.Solve(t.Context(), m, exactcut.Options{NodeLimit: nodes})
	require.NoError(t, err)
	if got.Status != exactcut.Limit {
		require.Equal(t, want.Status, got.Status)
	} else if got.Bound != nil && want.Status != exactcut.Infeasible {
		require.Equal(t, exactcut.Optimal, want.Status)
		require.True(t, got.Bound.Cmp(want.Objective) == 0 || got.Bound.Cmp(want.Objective) > 0 == m.Maximize)
	}
}

// Dropping the fewest rows from a system over free variables needs a deep tree.
func TestLargestFeasibleSubsystem(t *testing.T) {
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 15))
		var b model.Builder
		x, y := b.Continuous("x", model.Free()), b.Continuous("y", model.Free())
		var gains []model.Term
		for range 8 {
			z := b.Binary("")
			gains = append(gains, z.Times(1+r.Int64N(int64(1+seed%3))))
			b.Indicator("", z, 1, model.AtLeast(r.Int64N(9)), x.Times(r.Int64N(9)-4), y.Times(r.Int64N(9)-4))
		}
		b.Maximize(gains...)
		m, err := b.Model()
		require.NoError(t, err)
		got, err := exactcut.Solve(t.Context(), m, exactcut.Options{})
		require.NoError(t, err)
		assert.Equal(t, byEnumeration(t, m).Objective.String(), got.Objective.String(), "seed %d", seed)
	}
}

func TestWhatKnowsOnlyRows(t *testing.T) {
	var b model.Builder
	x, y := b.Continuous("x", model.Between(0, 2)), b.Continuous("y", model.Between(0, 3))
	b.Maximize(x.Times(1), y.Times(1))
	b.SOS1("pick", x, y)
	m, err := b.Model()
	require.NoError(t, err)
	_, err = exactcut.Solve(t.Context(), m, exactcut.Options{Method: exactcut.CuttingPlanes})
	require.ErrorContains(t, err, "SOS constraints")

	// The relaxation's proof is none of the model's.
	path := filepath.Join(t.TempDir(), "proof.vipr")
	relaxed, err := exactcut.Solve(t.Context(), m, exactcut.Options{Relax: true, Certificate: path})
	require.NoError(t, err)
	assert.Equal(t, "5", relaxed.Objective.RatString())
	_, err = certificate.CheckFile(t.Context(), path, certificate.Options{Model: m})
	assert.ErrorContains(t, err, "not about this model")
}

func TestPublicModelsWithConditions(t *testing.T) {
	dir := testkit.Shared(t, "data", "special")
	for _, row := range testkit.Table(t, filepath.Join(dir, "expected.tsv")) {
		seconds, err := strconv.ParseFloat(row["scip_float_s"], 64)
		easy := err == nil || !strings.HasSuffix(row["file"], ".gz")
		if !testkit.IsLong() && (!easy || seconds > 0.05) {
			continue
		}
		m, err := modelfile.Read(filepath.Join(dir, row["file"]), modelfile.Options{})
		require.NoError(t, err)
		if require.True(t, m.HasConditions(), row["file"]); !easy {
			continue
		}
		result, err := exactcut.Solve(t.Context(), m, exactcut.Options{})
		require.NoError(t, err)
		want, err := strconv.ParseFloat(strings.TrimPrefix(row["objective"], "~"), 64)
		require.NoError(t, err)
		got, _ := result.Objective.Float64()
		assert.InEpsilon(t, want, got, 1e-5, row["file"])
	}
}
