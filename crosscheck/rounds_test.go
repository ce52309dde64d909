package crosscheck_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/internal/testkit/cutkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// below returns m within the branches of a cut, with the cut's slack to be minimised.
func below(t *testing.T, m *model.Model, cut *crosscheck.JudgedCut) (part *model.Model, largest *big.Rat) {
	t.Helper()
	part, size := m.Clone(), 0.0
	part.Maximize = false
	part.Constant, _ = rational.FromFloat(-cut.Side)
	for j := range part.Vars {
		a := cut.Coefficients[m.VarName(j)]
		part.Vars[j].Cost, _ = rational.FromFloat(a)
		size = max(size, math.Abs(a))
		for _, branch := range cut.Branches {
			if words := strings.Fields(branch); words[0] == m.VarName(j) {
				value, err := rational.Parse(words[2])
				require.NoError(t, err)
				*map[string]*model.Bound{"<=": &part.Vars[j].Upper, ">=": &part.Vars[j].Lower}[words[1]] = model.At(value)
			}
		}
	}
	return part, new(big.Rat).SetFloat64(size)
}

// confirm checks a verdict by enumeration. An open continuous variable gets a far
// bound, so that the least slack is finite.
func confirm(t *testing.T, m *model.Model, cut *crosscheck.JudgedCut) {
	t.Helper()
	part, largest := below(t, m, cut)
	share := func(slack *big.Rat) float64 {
		f, _ := new(big.Rat).Quo(slack, largest).Float64()
		return -f
	}
	if cut.Verdict == "invalid" {
		point := make([]rational.Rat, len(m.Vars))
		for j := range point {
			point[j] = cut.Point[m.VarName(j)]
		}
		require.NoError(t, part.Check(point))
		require.Negative(t, part.Objective(point).Sign())
		require.Equal(t, max(share(part.Objective(point).Big()), math.SmallestNonzeroFloat64), cut.Amount)
	}
	if cut.Limit == nil {
		return
	}
	far, _ := rational.Parse("1e40")
	for j, v := range part.Vars {
		if !v.Lower.Finite {
			part.Vars[j].Lower = model.At(far.Neg())
		}
		if !v.Upper.Finite {
			part.Vars[j].Upper = model.At(far)
		}
	}
	if least := testkit.Enumerate(part); least != nil && least.Sign() < 0 {
		require.NotEqual(t, "valid", cut.Verdict)
		require.LessOrEqual(t, share(least), *cut.Limit)
	}
}

func TestEnumerationConfirmsEveryVerdict(t *testing.T) {
	twins := []crosscheck.Options{
		{Eps1: 1e-9, Eps2: 1e-7}, {}, {Eps1: 0.1, Eps2: 1e-3}, {Precision: crosscheck.Float32, Eps1: 1e-5, Eps2: 1e-9},
		{Precision: 8, Eps2: 0.02}, {Precision: crosscheck.Unrounded, Eps1: 0.2},
		{Eps2: 0.005, Rounds: crosscheck.Rounds{Safeguards: crosscheck.Safeguards{Drop: 0.05, RelaxSide: 1e-11, MaxRange: 1e6}}},
		{Precision: crosscheck.CDC6400, Rounds: crosscheck.Rounds{Safeguards: crosscheck.Safeguards{RelaxSide: 1e-9}}},
	}
	models := 160
	if testkit.IsLong() {
		models = 4000
	}
	rng, seen := rand.New(rand.NewPCG(16, 1)), map[string]int{}
	for k := range models {
		m := testkit.RandomMixed(rng, k%3 == 2)
		if !m.HasIntegers() || len(m.Vars) > 8 && !testkit.IsLong() {
			continue
		}
		o := twins[rng.IntN(len(twins))]
		o.Rounds.Count, o.Rounds.Dives, o.Rounds.Search, o.ListCuts = 4, k%2, k%4, true
		r, err := crosscheck.Run(t.Context(), m, o)
		require.NoError(t, err)
		require.Len(t, r.CutList, int(r.Cuts.Valid+r.Cuts.Invalid+r.Cuts.Unknown))
		for _, cut := range r.CutList {
			confirm(t, m, &cut)
			seen[cut.Verdict]++
			seen[cut.Cause]++
			seen["in a dive"] += min(len(cut.Branches), 1)
		}
	}
	t.Log(seen)
	for _, kind := range []string{"valid", "invalid", "inherited", "dropped_coefficient", "drift", "in a dive"} {
		assert.Positive(t, seen[kind], kind)
	}
}

func TestExactRowsWithNoEpsilonGiveOnlyValidCuts(t *testing.T) {
	o := crosscheck.Options{Precision: crosscheck.Unrounded, Rounds: crosscheck.Rounds{Count: 6, Dives: 1, Points: 2}, ListCuts: true}
	rng, made := rand.New(rand.NewPCG(16, 2)), int64(0)
	for k := range 150 {
		m := testkit.RandomMixed(rng, k%2 == 1)
		r, err := crosscheck.Run(t.Context(), m, o)
		require.NoError(t, err)
		require.Equal(t, r.Cuts.Made, r.Cuts.Valid)
		require.Zero(t, r.Dangers)
		if made += r.Cuts.Made; k%10 == 0 {
			for _, cut := range r.CutList {
				confirm(t, m, &cut)
			}
		}
	}
	assert.Greater(t, made, int64(200))
}

// The relaxed optimum is x = 9/4, y = 15/4, and the row of y gives the cut
// 2x + 3y ≤ 15, which leads to the optimum 40 at (0, 5).
const furniture = "max\n 5 x + 8 y\nst\n x + y <= 6\n 5 x + 9 y <= 45\ngeneral\n x y\nend\n"

func TestOneRoundByHand(t *testing.T) {
	r, err := crosscheck.Run(t.Context(), cutkit.Parse(t, furniture), crosscheck.Options{
		Precision: crosscheck.Unrounded, Rounds: crosscheck.Rounds{Count: 1}, ListCuts: true, Samples: true,
	})
	require.NoError(t, err)
	require.Len(t, r.CutList, 2)
	for _, cut := range r.CutList {
		if cut.Source == "y" { // (3/4) s1 + (1/4) s2 ≥ 3/4
			assert.Equal(t, map[string]float64{"x": -2, "y": -3}, cut.Coefficients)
			assert.Equal(t, -15.0, cut.Side)
		}
	}
	assert.InDeltaSlice(t, []float64{41.25, 40, 1}, []float64{*r.FirstBound, *r.LastBound, *r.GapClosed}, 1e-9)
	assert.Equal(t, crosscheck.SourceRows{PerRound: 50, Fractional: 2, Taken: 2}, r.SourceRows)
	assert.Equal(t, 0.25, r.Windows.Eps2.Fraction)
	assert.Len(t, r.Samples, 1)
}

func TestSafeguardsAndSamples(t *testing.T) {
	reference := crosscheck.NewReference(cutkit.Parse(t, furniture))
	run := func(o crosscheck.Rounds, eps1 float64) *crosscheck.Report {
		o.Count = 1
		r, err := reference.Run(t.Context(), crosscheck.Options{Rounds: o, Eps1: eps1, Eps2: 1e-7})
		require.NoError(t, err)
		return r
	}
	assert.Equal(t, crosscheck.SourceRows{PerRound: 1, Fractional: 2, Taken: 1}, run(crosscheck.Rounds{Rows: 1}, 0).SourceRows)
	for _, g := range []crosscheck.Safeguards{{MaxRange: 1.2}, {MaxSupport: 1}, {SupportShare: 0.5}} {
		assert.Equal(t, 2, run(crosscheck.Rounds{Safeguards: g}, 0).SourceRows.Rejected, g)
	}
	assert.Zero(t, run(crosscheck.Rounds{Safeguards: crosscheck.Safeguards{MaxSupport: 1, SupportShare: 0.5}}, 0).SourceRows.Rejected)
	relaxed := run(crosscheck.Rounds{Safeguards: crosscheck.Safeguards{RelaxSide: 0.1}}, 0)
	assert.EqualValues(t, 2, relaxed.Cuts.Valid)
	assert.Less(t, *relaxed.GapClosed, 0.99)
	assert.Equal(t, 2, run(crosscheck.Rounds{}, 0.3).SourceRows.Rejected, "every fraction is 1/4 from an integer, so nothing is left")
}

func TestALargeEps1CutsTheOptimumOff(t *testing.T) {
	// The row is x = 1/2 + y/100, with y a continuous variable that must reach 50.
	m := cutkit.Parse(t, "min\n y + 200 w\nst\n x - 0.01 y - w = 0.5\nbounds\n x <= 9\n y <= 60\n w <= 1\ngeneral\n x\nend\n")
	r, err := crosscheck.Run(t.Context(), m, crosscheck.Options{Rounds: crosscheck.Rounds{Count: 1}, Eps1: 0.02})
	require.NoError(t, err)
	require.NotNil(t, r.FirstInvalidCut)
	assert.Equal(t, crosscheck.HarmfulCut, r.Outcome)
	assert.Equal(t, crosscheck.CutCounts{Made: 1, Invalid: 1, Harmful: 1}, r.Cuts)
	assert.Equal(t, "1 w >= 0.5", r.FirstInvalidCut.Inequality)
	assert.Equal(t, 0.5, r.FirstInvalidCut.Amount)
	assert.Equal(t, "dropped_coefficient", r.FirstInvalidCut.Danger)
	assert.Equal(t, "50", r.FirstInvalidCut.Point["y"].String())
	assert.Equal(t, crosscheck.Dangers{DroppedCoefficient: 1}, r.Dangers)
}

func TestRememberedRoundsAreTheRunsThemselves(t *testing.T) {
	m, err := modelfile.Read(testkit.Root(t, "testdata", "haldi", "fc6.lp"), modelfile.Options{})
	require.NoError(t, err)
	shared := crosscheck.NewReference(m)
	for cell := range 16 {
		o := crosscheck.Options{Rounds: crosscheck.Rounds{Count: 5, Points: 1}, Eps1: math.Pow10(cell/4*5 - 17), Eps2: math.Pow10(cell%4*5 - 17)}
		got, err := shared.Run(t.Context(), o)
		require.NoError(t, err)
		want, err := crosscheck.Run(t.Context(), m, o)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
}

// The cuts on this model give a basis whose inverse has only small digits in the
// base of the lifting's prime, which once made the shadow run for ever.
func TestTheShadowEndsOnFloatsNearAPowerOfTwo(t *testing.T) {
	m, err := modelfile.Read(testkit.Shared(t, "data", "modern", "timtab1.mps.gz"), modelfile.Options{})
	require.NoError(t, err)
	r, err := crosscheck.Run(t.Context(), m, crosscheck.Options{
		Rounds: crosscheck.Rounds{Count: 10, Rows: 10, Points: 1, NodeLimit: 1}, Eps1: 1e-15, Eps2: 1e-15,
	})
	require.NoError(t, err)
	assert.Positive(t, r.Cuts.Made)
}

func TestRoundsRefuseWhatTheyCannotDo(t *testing.T) {
	one := crosscheck.Rounds{Count: 1}
	for want, o := range map[string]crosscheck.Options{
		"need a count":       {Rounds: crosscheck.Rounds{Dives: 1}},
		"between 0 and 1000": {Rounds: crosscheck.Rounds{Count: -1}},
		"at least 1":         {Rounds: crosscheck.Rounds{Count: 1, Safeguards: crosscheck.Safeguards{MaxRange: 0.5}}},
		"safeguard is NaN":   {Rounds: crosscheck.Rounds{Count: 1, Safeguards: crosscheck.Safeguards{Drop: math.NaN()}}},
		"cannot have 64":     {Rounds: one, Precision: 64},
		"no family":          {Rounds: one, Cuts: cuts.Options{Rule: cuts.V1}},
		"tie tolerance":      {Rounds: one, Tolerances: &crosscheck.Tolerances{Tie: 1e-9}},
	} {
		assert.ErrorContains(t, o.Validate(), want)
	}
}
