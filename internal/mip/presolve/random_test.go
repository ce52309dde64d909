package presolve_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/presolve"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func solve(t *testing.T, m *model.Model, w *vipr.Writer) *search.Result {
	t.Helper()
	r, err := search.Solve(t.Context(), m, search.Options{}, w)
	require.NoError(t, err)
	return r
}

func requireOptimum(t *testing.T, want *big.Rat, got *search.Result) {
	t.Helper()
	if want == nil {
		require.Equal(t, search.Infeasible, got.Status)
		return
	}
	require.Equal(t, search.Optimal, got.Status)
	require.Equal(t, want.RatString(), got.Objective.Value.String())
}

// requireSameOptimum solves what presolve has left, and leads its best point back.
func requireSameOptimum(t *testing.T, m *model.Model, want *big.Rat, p *program.Program) {
	t.Helper()
	var found *search.Result
	if p != nil {
		found = solve(t, p.Model(), nil)
	}
	if want == nil {
		require.True(t, p == nil || found.Status == search.Infeasible)
		return
	}
	require.NotNil(t, p)
	require.Equal(t, search.Optimal, found.Status)
	require.Equal(t, want.RatString(), p.Flip(found.Objective.Value).String())
	point := p.Restore(found.Point)
	require.NoError(t, m.Check(point))
	require.Equal(t, want.RatString(), m.Objective(point).String())
}

// citeAll writes every step that presolve has left, under one row that says nothing.
func citeAll(s *proof.Scribe, result presolve.Result) vipr.Ref {
	steps := []*proof.Step{result.Absurdity}
	if p := result.Program; p != nil {
		steps = append(steps, p.Link)
		for _, row := range p.Rows {
			steps = append(steps, row.Sides[0].Step, row.Sides[1].Step)
		}
		for _, c := range p.Columns {
			steps = append(steps, c.Bounds[0].Step, c.Bounds[1].Step)
		}
	}
	last := s.Derive(proof.Claim{}, s.Begin())
	for _, step := range steps {
		if step != nil {
			line, frame := step.Line(s), s.Begin()
			frame.Cite(last, wide.Of(1))
			frame.Cite(proof.Line{Ref: line.Ref}, wide.Of(0))
			last = s.Derive(proof.Claim{}, frame)
		}
	}
	return last.Ref
}

func everyPass(int) bool { return true }

func changesBy(result presolve.Result, pass string) int {
	return result.Tallies[slices.IndexFunc(result.Tallies, func(t presolve.Tally) bool { return t.Pass == pass })].Changes
}

func reduce(t *testing.T, m *model.Model, w *vipr.Writer, chosen func(pass int) bool) presolve.Result {
	t.Helper()
	p := program.FromModel(m, w)
	return presolve.ReduceBy(t.Context(), domain.New(p), p.Rows, presolve.Options{}, chosen)
}

// certify solves m with a certificate that also holds all that the chosen passes derive.
func certify(t *testing.T, m *model.Model, want *big.Rat, path string, chosen func(pass int) bool) presolve.Result {
	t.Helper()
	w, err := vipr.Create(path, m)
	require.NoError(t, err)
	defer w.Discard()
	result, found := reduce(t, m, w, chosen), solve(t, m, w)
	requireSameOptimum(t, m, want, result.Program)
	requireOptimum(t, want, found)
	row, weight := vipr.Absurdity(), rational.Int(1)
	if want != nil {
		if row = w.ObjectiveBound(found.Bound.Value); m.Maximize {
			weight = weight.Neg()
		}
	}
	last := w.Combine(row, []vipr.Multiplier{{Row: found.Proof, Weight: rational.Int(1)}, {Row: citeAll(proof.NewScribe(w), result), Weight: weight}})
	require.NoError(t, w.Finish(vipr.Claim{Infeasible: want == nil, Point: found.Point, Bound: found.Bound, Proof: last}))
	_, err = certificate.CheckFile(t.Context(), path, certificate.Options{Model: m})
	require.NoError(t, err)
	return result
}

// randomCase returns a model and its optimum, and a choice of passes. Leaving some
// out lets the others meet what they would rarely see.
func randomCase(seed uint64) (*model.Model, *big.Rat, func(int) bool) {
	rng := rand.New(rand.NewPCG(seed, 2))
	m := testkit.RandomStructured(rng)
	switch seed % 8 {
	case 0:
		m = testkit.RandomMixed(rng, true)
	case 1:
		testkit.Degenerate(rng, m)
	}
	want := testkit.Enumerate(m)
	if rng.IntN(8) == 0 {
		m = testkit.WithBoundsAsRows(rng, m)
	}
	mask := [...]uint64{math.MaxUint64, rng.Uint64(), rng.Uint64() & rng.Uint64()}[seed%3]
	return m, want, func(pass int) bool { return mask>>pass&1 == 1 }
}

func TestEveryPassKeepsTheOptimum(t *testing.T) {
	path, seeds, triggered := filepath.Join(t.TempDir(), "proof.vipr"), uint64(500), map[string]int{}
	if testkit.IsLong() {
		seeds *= 20
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m, want, chosen := randomCase(seed)
			plain := reduce(t, m, nil, chosen)
			requireSameOptimum(t, m, want, plain.Program)
			requireOptimum(t, want, solve(t, m, nil))
			for mode, result := range map[string]presolve.Result{"": plain, ", proven": certify(t, m, want, path, chosen)} {
				for _, tally := range result.Tallies {
					triggered[tally.Pass+mode] += min(tally.Changes, 1)
				}
			}
		})
	}
	delete(triggered, "components") // it needs a search, and has its own test
	delete(triggered, "components, proven")
	for pass, count := range triggered {
		require.GreaterOrEqual(t, count, 3, pass)
	}
}

// requireOthersAccept shows a certificate of an optimum to the checkers that are not ours.
func requireOthersAccept(t *testing.T, path string) {
	t.Helper()
	t.Run("checkvipr.py", func(t *testing.T) { require.Contains(t, testkit.SecondOpinion(t, path), "range") })
	testkit.RequireViprchk(t, path)
}

func TestOtherCheckersAcceptEveryPass(t *testing.T) {
	path, unseen := filepath.Join(t.TempDir(), "proof.vipr"), map[string]bool{}
	for _, tally := range certify(t, &model.Model{}, new(big.Rat), path, everyPass).Tallies {
		unseen[tally.Pass] = true
	}
	delete(unseen, "components")
	for seed := uint64(0); seed < 1000 && len(unseen) > 0; seed++ {
		m, want, chosen := randomCase(seed)
		if want == nil {
			continue // viprchk cannot read a claim of infeasibility
		}
		before := len(unseen)
		for _, tally := range certify(t, m, want, path, chosen).Tallies {
			if tally.Changes > 0 {
				delete(unseen, tally.Pass)
			}
		}
		if len(unseen) < before {
			requireOthersAccept(t, path)
		}
	}
	require.Empty(t, unseen)
}
