package crosscheck_test

import (
	"context"
	"encoding/json"
	"math"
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
)

func haldiModel(t *testing.T, name string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(testkit.Root(t, "testdata", "haldi", name+".lp"), modelfile.Options{})
	require.NoError(t, err)
	return m
}

func measure(t *testing.T, m *model.Model, options crosscheck.Options) *crosscheck.Report {
	t.Helper()
	report, err := crosscheck.Run(t.Context(), m, options)
	require.NoError(t, err)
	_, err = json.Marshal(report)
	require.NoError(t, err, "every number is finite")
	return report
}

func TestTheUnroundedTwinRepeatsTheExactRun(t *testing.T) {
	models := []*model.Model{haldiModel(t, "fc1"), haldiModel(t, "fc4"), haldiModel(t, "ibm2"), haldiModel(t, "ibm3")}
	for seed := range uint64(12) {
		models = append(models, cutkit.Small(seed), cutkit.Mixed(seed), cutkit.Open(seed))
	}
	for k, m := range models {
		for rule := range cuts.Best + 1 {
			r := measure(t, m, crosscheck.Options{Cuts: cuts.Options{Rule: rule}, Precision: crosscheck.Unrounded})
			require.Equal(t, crosscheck.Agrees, r.Outcome, "model %d, %s", k, rule)
			require.Nil(t, r.FirstDivergence)
			require.Nil(t, r.FirstInvalidCut)
			require.Nil(t, r.ShadowEnd)
			require.Equal(t, r.Exact.Pivots, r.Twin.Pivots)
			require.Zero(t, r.MaxDrift)
			require.Zero(t, r.Dangers)
		}
	}
}

func TestDriftFallsAsPrecisionRises(t *testing.T) {
	m, before := haldiModel(t, "fc4"), math.Inf(1)
	for _, precision := range []crosscheck.Precision{crosscheck.Float32, crosscheck.CDC6400, crosscheck.Float64, 80, 200, 900} {
		eps := precision.Tolerances().Pivot
		r := measure(t, m, crosscheck.Options{Precision: precision, Eps1: eps, Eps2: eps, Samples: true})
		require.Equal(t, crosscheck.Agrees, r.Outcome)
		assert.Len(t, r.Samples, int(r.Twin.Pivots))
		assert.Positive(t, r.MaxDrift)
		assert.Less(t, r.MaxDrift, before, precision)
		assert.Less(t, r.DigitsLost, 5.0)
		before = r.MaxDrift
	}
	r := measure(t, m, crosscheck.Options{Precision: 2000, Eps1: 1e-300, Eps2: 1e-300})
	assert.InDelta(t, 2.5, r.DigitsLost, 2.4, "the errors are below the range of float64")
}

func TestSoftwareFloatsMatchTheHardware(t *testing.T) {
	for bits, hardware := range map[crosscheck.Precision]crosscheck.Precision{24: crosscheck.Float32, 53: crosscheck.Float64} {
		options := crosscheck.Options{Precision: bits, Eps1: 1e-6, Eps2: 1e-5, Samples: true}
		soft := measure(t, haldiModel(t, "ibm3"), options)
		options.Precision = hardware
		assert.Equal(t, measure(t, haldiModel(t, "ibm3"), options), soft)
	}
}

func TestMissedRow(t *testing.T) {
	// x = 0.99 passes for 1, which breaks the row.
	r := measure(t, cutkit.Parse(t, "max\n x\nst\n 100 x <= 99\ngeneral\n x\nend\n"), crosscheck.Options{Eps2: 0.02})
	assert.Equal(t, crosscheck.Dangers{MissedRow: 2}, r.Dangers, "the rows of z and x")
	assert.Equal(t, crosscheck.InfeasiblePoint, r.Outcome)
	assert.InDelta(t, 0.01, r.Windows.Eps2.Fraction, 1e-15)
	assert.Equal(t, &crosscheck.Divergence{Pivot: 1, Twin: "ends as optimal", Exact: "cuts from the row of z, with 1 nonzero coefficients"}, r.FirstDivergence)
}

func TestDroppedCoefficient(t *testing.T) {
	// z = 3/2 - s/100. Without its only coefficient the cut reads 0 ≥ 1.
	r := measure(t, cutkit.Parse(t, "max\n x\nst\n 100 x <= 150\ngeneral\n x\nend\n"), crosscheck.Options{Eps1: 0.02})
	assert.Equal(t, crosscheck.Dangers{DroppedCoefficient: 1}, r.Dangers)
	assert.Equal(t, crosscheck.WrongStatus, r.Outcome)
	assert.Equal(t, &crosscheck.InvalidCut{Cut: 1, Pivot: 1, Source: "z", Amount: 1, Danger: "dropped_coefficient", Inequality: "0 >= 1"}, r.FirstInvalidCut)
}

// In float64, 49·(1/49) is 1 - 2^-53.
const noiseOf49 = 0x1p-53

func TestSpuriousRow(t *testing.T) {
	// The second pivot makes x = 1/49, and so y = 49·x, which is truly 1.
	m := cutkit.Parse(t, "max\n y\nst\n 49 x <= 1\n y - 49 x <= 0\ngeneral\n y\nend\n")
	r := measure(t, m, crosscheck.Options{})
	assert.Equal(t, crosscheck.Dangers{SpuriousRow: 2}, r.Dangers, "the rows of z and y")
	assert.Equal(t, noiseOf49, r.Windows.Eps2.Noise)
	assert.Contains(t, r.ShadowEnd.Reason, "true value is an integer")
	assert.Equal(t, "spurious_row", r.FirstInvalidCut.Danger)
	assert.Equal(t, crosscheck.Suboptimal, r.Outcome)
	assert.Equal(t, crosscheck.Agrees, measure(t, m, crosscheck.Options{Eps2: noiseOf49}).Outcome)
}

func TestSpuriousCoefficient(t *testing.T) {
	// The pivot on 49 gives z the entry 49·(1/49) for the slack s, truly 1; the
	// second pivot makes z fractional, and the first cut comes from it.
	m := cutkit.Parse(t, "max\n 49 x + y\nst\n s: 49 x <= 49\n 2 y <= 1\ngeneral\n x y\nend\n")
	options := crosscheck.Options{Cuts: cuts.Options{Rule: cuts.First}, Eps2: 1e-9}
	r := measure(t, m, options)
	assert.Equal(t, crosscheck.Dangers{SpuriousCoefficient: 1}, r.Dangers)
	assert.Equal(t, noiseOf49, r.Windows.Eps1.Noise)
	assert.Equal(t, crosscheck.Agrees, r.Outcome)
	options.Eps1 = noiseOf49
	assert.Zero(t, measure(t, m, options).Dangers)
}

func TestTheLiteralSlackIsBlamed(t *testing.T) {
	r := measure(t, haldiModel(t, "fc5"), crosscheck.Options{Cuts: cuts.Options{Rule: cuts.V1, LiteralSlack: true}, Eps1: 1e-9, Eps2: 1e-7})
	assert.Equal(t, "76", r.Exact.Objective.String())
	assert.Equal(t, 75.0, *r.Twin.Objective)
	assert.Equal(t, crosscheck.Suboptimal, r.Outcome)
	assert.Equal(t, "literal_slack", r.FirstInvalidCut.Danger)
}

func TestContinuousVariablesAreSolvedForAnew(t *testing.T) {
	m := cutkit.Parse(t, "max\n x - 0.1 y\nst\n 3 x <= 1\n x - 1000 y <= 0\nbinary\n y\nend\n")
	assert.Equal(t, crosscheck.Agrees, measure(t, m, crosscheck.Options{Eps1: 1e-9, Eps2: 1e-9}).Outcome, "x = 1/3 is no float")
	assert.Equal(t, crosscheck.InfeasiblePoint, measure(t, m, crosscheck.Options{Eps2: 1e-3}).Outcome, "y = 1/3000 passes for 0")
}

func TestStalls(t *testing.T) {
	r := measure(t, haldiModel(t, "fc5"), crosscheck.Options{PivotLimit: 3})
	assert.Equal(t, crosscheck.Stalled, r.Outcome)
	assert.Equal(t, crosscheck.TwinRun{Status: "limit", Pivots: 3, Reason: "pivot limit"}, r.Twin)
	assert.Equal(t, "optimal", r.Exact.Status)
	for _, text := range []string{"max\n x\nst\n 1e39 x <= 1", "max\n 1e30 x\nst\n x <= 1e19"} {
		r = measure(t, cutkit.Parse(t, text+"\nend\n"), crosscheck.Options{Precision: crosscheck.Float32})
		assert.Contains(t, r.Twin.Reason, "overflow")
	}
}

func TestAbsurdSettingsEndInAnOutcome(t *testing.T) {
	precisions := []crosscheck.Precision{4, 8, crosscheck.Float32, crosscheck.CDC6400, crosscheck.Float64}
	outcomes, zeroPivots := map[crosscheck.Outcome]int{}, 0
	for seed := range uint64(600) {
		options := crosscheck.Options{
			Cuts: cuts.Options{Rule: cuts.Rule(seed / 5 % 5)}, Precision: precisions[seed%5],
			Eps1: []float64{0, 1e-3, 0.6}[seed/2%3], Eps2: []float64{0, 0, 1e-3, 0.3}[seed/3%4], PivotLimit: 150,
		}
		if seed%7 < 3 {
			options.Tolerances = &crosscheck.Tolerances{}
		}
		m := cutkit.Small(seed)
		if seed%2 == 0 {
			m = cutkit.Open(seed)
		} else if seed%3 == 0 {
			m = cutkit.Mixed(seed)
		}
		r := measure(t, m, options)
		if outcomes[r.Outcome]++; r.ShadowEnd != nil && strings.Contains(r.ShadowEnd.Reason, "true zero") {
			zeroPivots++
		}
	}
	assert.Len(t, outcomes, 5)
	assert.Positive(t, zeroPivots)
}

func TestASharedReferenceChangesNothing(t *testing.T) {
	m := haldiModel(t, "fc5")
	reference := crosscheck.NewReference(m)
	for cell := range 64 {
		options := crosscheck.Options{Eps1: math.Pow10(-1 - 2*(cell/8)), Eps2: math.Pow10(-1 - 2*(cell%8)), PivotLimit: 300}
		shared, err := reference.Run(t.Context(), options)
		require.NoError(t, err)
		require.Equal(t, measure(t, m, options), shared)
	}
}

func TestACancelledCallLeavesTheReferenceUsable(t *testing.T) {
	reference := crosscheck.NewReference(haldiModel(t, "fc5"))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	options := crosscheck.Options{Eps1: 1e-9, Eps2: 1e-7}
	_, err := reference.Run(ctx, options)
	require.ErrorIs(t, err, context.Canceled)
	r, err := reference.Run(t.Context(), options)
	require.NoError(t, err)
	assert.Equal(t, crosscheck.Agrees, r.Outcome)
}

func TestBadOptions(t *testing.T) {
	for _, options := range []crosscheck.Options{{Eps1: -1}, {Eps2: math.NaN()}, {Precision: 2}, {Precision: -9}, {PivotLimit: -1}} {
		_, err := crosscheck.Run(t.Context(), &model.Model{}, options)
		assert.Error(t, err)
	}
}
