package search

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/separate"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
)

// puzzle is a small pure integer program, Σ coef·x ≥ side, over 0 ≤ x ≤ top.
type puzzle struct {
	top, costs []int64
	rows       [][]int64
	sides      []int64
}

func (z *puzzle) addRow(coef []int64, side int64) {
	z.rows, z.sides = append(z.rows, coef), append(z.sides, side)
}

func (z *puzzle) model(t *testing.T) *model.Model {
	t.Helper()
	var b model.Builder
	var vars []model.Variable
	for _, top := range z.top {
		vars = append(vars, b.Integer("", model.Between(0, top)))
	}
	sum := func(coef []int64) (terms []model.Term) {
		for j, a := range coef {
			if a != 0 {
				terms = append(terms, vars[j].Times(a))
			}
		}
		return terms
	}
	for i, coef := range z.rows {
		b.Row("", model.AtLeast(z.sides[i]), sum(coef)...)
	}
	b.Minimize(sum(z.costs)...)
	m, err := b.Model()
	require.NoError(t, err)
	return m
}

// optimum tries every point that no row has ruled out yet.
func (z *puzzle) optimum() *big.Rat {
	slacks, best := make([]int64, len(z.rows)), int64(math.MaxInt64)
	for i, coef := range z.rows {
		slacks[i] = -z.sides[i]
		for j, a := range coef {
			slacks[i] += max(a, 0) * z.top[j]
		}
	}
	var descend func(j int, cost int64, slacks []int64)
	descend = func(j int, cost int64, slacks []int64) {
		switch {
		case slices.Min(slacks) < 0:
		case j == len(z.top):
			best = min(best, cost)
		default:
			next := make([]int64, len(slacks))
			for x := range z.top[j] + 1 {
				for i, coef := range z.rows {
					next[i] = slacks[i] + coef[j]*x - max(coef[j], 0)*z.top[j]
				}
				descend(j+1, cost+z.costs[j]*x, next)
			}
		}
	}
	if descend(0, 0, slacks); best == math.MaxInt64 {
		return nil
	}
	return big.NewRat(best, 1)
}

// randomRow returns a few terms and a side that rules out a small part of the box.
func (z *puzzle) randomRow(rng *rand.Rand) (coef []int64, side int64) {
	coef, size := make([]int64, len(z.top)), []int64{1, 1, 1, 9}[rng.IntN(4)]
	for range 3 + rng.Int64N(size+1)/2 {
		coef[rng.IntN(len(coef))] = (1 + rng.Int64N(size)) * (2*rng.Int64N(2) - 1)
	}
	for j, a := range coef {
		side += min(a, 0) * z.top[j]
	}
	return coef, side + 1 + rng.Int64N(size)
}

// tangle returns clauses and knapsacks, about as many as leave a point half of the time.
func tangle(rng *rand.Rand) *puzzle {
	z := &puzzle{}
	for range 24 {
		z.top, z.costs = append(z.top, 1+rng.Int64N(11)/10*2), append(z.costs, rng.Int64N(19)-9)
	}
	for range 70 + rng.IntN(30) {
		z.addRow(z.randomRow(rng))
	}
	return z
}

// mirrored returns a puzzle of equal blocks, with rows that every rotation of the blocks
// keeps. Now and then one cost or one side spoils that.
func mirrored(rng *rand.Rand) *puzzle {
	const size = 4
	blocks := 3 + rng.IntN(3)
	z := &puzzle{}
	for range size {
		z.top, z.costs = append(z.top, 1+rng.Int64N(5)/4), append(z.costs, rng.Int64N(19)-12)
	}
	z.top, z.costs = slices.Repeat(z.top, blocks), slices.Repeat(z.costs, blocks)
	for range 4 + rng.IntN(5) {
		coef, side := z.randomRow(rng)
		for range blocks {
			coef = slices.Concat(coef[size:], coef[:size])
			z.addRow(coef, side)
		}
	}
	weights := []int64{-3 - rng.Int64N(20), -3 - rng.Int64N(20), -3 - rng.Int64N(20), -3 - rng.Int64N(20)}
	z.addRow(slices.Repeat(weights, blocks), -int64(blocks)*(15+rng.Int64N(20))-1)
	switch rng.IntN(6) {
	case 0:
		z.costs[rng.IntN(len(z.costs))]--
	case 1:
		z.sides[rng.IntN(len(z.sides))]--
	}
	return z
}

// searchBare runs one stage under a plan without presolve, which would leave little of so
// small a model. It checks the certificate if path is set.
func searchBare(t *testing.T, m *model.Model, options Options, p plan, path string) (*Result, *stage) {
	t.Helper()
	var w *vipr.Writer
	if path != "" {
		var err error
		w, err = vipr.Create(path, m)
		require.NoError(t, err)
		defer w.Discard()
	}
	s := &solver{ctx: t.Context(), model: m, options: options, scribe: proof.NewScribe(w), ledger: &ledger{}, plan: p, restarts: mostRestarts}
	given := program.FromModel(m, w)
	given.Columns = domain.New(given).Columns()
	st := s.newStage(given)
	status, final, err := st.solve()
	require.NoError(t, err)
	s.counts, _ = st.totals()
	r := s.result(&given.Objective, status, final)
	if w != nil {
		requireCertificate(t, m, r, w, path)
	}
	return r, st
}

// bareStage returns a stage with neither presolve nor a certificate, for a test to step through.
func bareStage(t *testing.T, m *model.Model, options Options, p plan) *stage {
	t.Helper()
	s := &solver{ctx: t.Context(), model: m, options: options, ledger: &ledger{}, plan: p, restarts: mostRestarts}
	return s.newStage(program.FromModel(m, nil))
}

// treeOnly leaves the tree all the work, and fells it early.
var treeOnly = plan{final: true, youngestTree: 1e5}

func TestLessonsAgreeWithEnumeration(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	var settled, studied int
	for seed := range seeds(60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			z := tangle(rand.New(rand.NewPCG(seed, 2)))
			m, want := z.model(t), z.optimum()
			for _, options := range []Options{{}, {Threads: 2}, {Noise: []float64{1e-6, 1e-2}[seed%2], NoiseSeed: seed}} {
				got, st := searchBare(t, m, options, treeOnly, path)
				requireAnswer(t, want, got)
				if len(st.workers) > 0 && st.workers[0].costs.allBlamed > 0 {
					studied++
				}
			}
			got, st := searchBare(t, m, Options{}, plan{final: true, headStart: 1e9}, path)
			requireAnswer(t, want, got)
			if st.learner.verdict != nil && st.learner.search.Conflicts > 0 {
				settled++
			}
		})
	}
	require.Greater(t, studied, 20, "trees that learned a clause")
	require.Greater(t, settled, 20, "models that the learner settled")
}

func TestLessonsSatisfyAnotherChecker(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for seed := range uint64(3) {
		m := tangle(rand.New(rand.NewPCG(seed, 2))).model(t)
		for _, p := range []plan{treeOnly, {final: true, headStart: 1e9}} {
			want := "infeasible"
			if got, _ := searchBare(t, m, Options{}, p, path); got.Status == Optimal {
				want = fmt.Sprintf("range %[1]s %[1]s", got.Objective.Value)
				testkit.RequireViprchk(t, path)
			}
			require.Equal(t, want, testkit.SecondOpinion(t, path))
		}
	}
}

func TestEachFamilyOfCutsSatisfiesOtherCheckers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for _, family := range []separate.Family{separate.Aggregated, separate.Tableau, separate.Parity, separate.Implied} {
		p, checked := plan{final: true, cutRounds: 10, without: ^treeCuts, idleFamilies: ^family}, 0
		for seed := uint64(0); seed < 40 && checked < 2; seed++ {
			m := network(t, rand.New(rand.NewPCG(seed, 5)))
			if family == separate.Parity {
				m = tangle(rand.New(rand.NewPCG(seed, 2))).model(t)
			}
			// A cut that the root keeps is tight there, so the proof leans on it.
			if got, st := searchBare(t, m, Options{}, p, path); got.Status == Optimal && len(st.root.lp.Rows) > len(st.program.Rows) {
				require.Equal(t, fmt.Sprintf("range %[1]s %[1]s", got.Objective.Value), testkit.SecondOpinion(t, path))
				testkit.RequireViprchk(t, path)
				checked++
			}
		}
		require.Equal(t, 2, checked, "proofs with cuts of family %d", family)
	}
}

func TestOrbitsAgreeWithEnumeration(t *testing.T) {
	orbits := 0
	for seed := range seeds(150) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			z := mirrored(rand.New(rand.NewPCG(seed, 3)))
			m, want := z.model(t), z.optimum()
			for _, options := range []Options{{}, {Threads: 2}, {Noise: 1e-3, NoiseSeed: seed}} {
				got, st := searchBare(t, m, options, treeOnly, "")
				requireAnswer(t, want, got)
				for _, w := range st.workers {
					orbits += w.orbitsFound
				}
			}
		})
	}
	require.Greater(t, orbits, 100)
}

func TestThePumpAgreesWithEnumeration(t *testing.T) {
	found := 0
	for seed := range seeds(100) {
		z := mirrored(rand.New(rand.NewPCG(seed, 3)))
		m, want := z.model(t), z.optimum()
		for _, options := range []Options{{}, {Noise: 1e-2, NoiseSeed: seed}} {
			st := bareStage(t, m, options, treeOnly)
			if _, strokes := st.root.scout.Pump(st.root.scout.NewPumping(st.root.lp), 1e6); st.root.best != nil && strokes > 1 {
				require.NoError(t, m.Check(st.root.best.point))
				found++
			}
			status, final, err := st.solve()
			require.NoError(t, err)
			requireAnswer(t, want, st.result(&st.program.Objective, status, final))
		}
	}
	require.Greater(t, found, 10)
}

// The checker vouches for each answer.
func TestCutsBelowTheRootAreProven(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.vipr")
	var cuts int64
	for seed := range seeds(12) {
		m := network(t, rand.New(rand.NewPCG(seed, 5)))
		for _, options := range []Options{{}, {Threads: 2}, {Noise: 1e-5, NoiseSeed: seed}} {
			got, _ := searchBare(t, m, options, treeOnly, path)
			require.LessOrEqual(t, got.Status, Infeasible)
			cuts += got.Cuts
		}
	}
	require.Greater(t, cuts, int64(50))
}
