package sweep

import (
	"bytes"
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

func haldi(t testing.TB, name string) Model {
	t.Helper()
	m, err := modelfile.Read(testkit.Root(t, "testdata", "haldi", name), modelfile.Options{})
	require.NoError(t, err)
	return Model{name, m}
}

// smallPlan has 2 × 2 × 3 × 3 runs, some of which go wrong.
func smallPlan(t *testing.T) Plan {
	t.Helper()
	return Plan{
		Models: []Model{haldi(t, "fc5.lp"), haldi(t, "fc4.lp")},
		Twins: []crosscheck.Options{
			{Eps1: 1e-9, Eps2: 1e-9},
			{Precision: crosscheck.Float32, Cuts: cuts.Options{Rule: cuts.V1}, PivotLimit: 200},
		},
		Eps1: []float64{0, 1e-9, 1e-2}, Eps2: []float64{1e-14, 1e-6, 1e-1},
		File: filepath.Join(t.TempDir(), "runs.jsonl"),
	}
}

func carryOut(t *testing.T, plan Plan) (result *Result, file []byte) {
	t.Helper()
	result, err := Run(t.Context(), plan)
	require.NoError(t, err)
	file, err = os.ReadFile(plan.File)
	require.NoError(t, err)
	return result, file
}

func lines(t *testing.T, records []Record) string {
	t.Helper()
	var all []byte
	for _, r := range records {
		text, err := r.encode()
		require.NoError(t, err)
		all = append(all, text...)
	}
	return string(all)
}

func TestEachRecordIsItsOwnCrosscheck(t *testing.T) {
	plan := smallPlan(t)
	plan.Twins = plan.Twins[:1]
	result, _ := carryOut(t, plan)
	require.Len(t, result.Records, 18)
	sampled := 0
	for _, r := range result.Records {
		alone, err := crosscheck.Run(t.Context(), haldi(t, r.Model).Model, crosscheck.Options{Eps1: r.Eps1, Eps2: r.Eps2})
		require.NoError(t, err)
		if r.Samples != nil {
			sampled, r.Samples = sampled+1, nil
			assert.Equal(t, []float64{1e-9, 1e-6}, []float64{r.Eps1, r.Eps2})
		}
		assert.Equal(t, *alone, r.Report)
	}
	assert.Equal(t, len(plan.Models), sampled)
}

func TestConcurrentRunsWriteTheSameFile(t *testing.T) {
	_, want := carryOut(t, smallPlan(t))
	plan := smallPlan(t)
	plan.Threads = 5
	_, got := carryOut(t, plan)
	assert.Equal(t, string(want), string(got))
}

func TestShardsJoinToTheWhole(t *testing.T) {
	whole, _ := carryOut(t, smallPlan(t))
	for _, count := range []int{2, 3} {
		var records []Record
		for k := range count {
			plan := smallPlan(t)
			plan.Shard, plan.Shards = count-k, count
			_, file := carryOut(t, plan)
			part, torn, err := Read("part", bytes.NewReader(file))
			require.NoError(t, err)
			assert.Zero(t, torn)
			assert.Len(t, part, len(whole.Records)/count)
			records = append(records, part...)
		}
		joined, err := Join(append(records, records[:5]...))
		require.NoError(t, err)
		assert.Equal(t, lines(t, whole.Records), lines(t, joined))
	}
}

func TestAFileCutAnywhereResumesToTheSameBytes(t *testing.T) {
	plan := smallPlan(t)
	whole, want := carryOut(t, plan)
	first := bytes.IndexByte(want, '\n')
	for _, size := range []int{0, 1, first - 1, first, first + 1, first + 5, len(want) / 2, len(want) - 2, len(want)} {
		require.NoError(t, os.WriteFile(plan.File, want[:size], 0o600))
		result, got := carryOut(t, plan)
		assert.Equal(t, string(want), string(got), size)
		assert.Equal(t, lines(t, whole.Records), lines(t, result.Records))
		assert.Equal(t, bytes.Count(want[:min(size+1, len(want))], []byte("\n")), result.Resumed)
	}
}

func TestACancelledSweepKeepsWhatItFinished(t *testing.T) {
	plan := smallPlan(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan.Progress = func(done, _ int) {
		if done == 7 {
			cancel()
		}
	}
	result, err := Run(ctx, plan)
	require.NoError(t, err)
	assert.Equal(t, []int{7, 36}, []int{len(result.Records), result.Planned})
	result, _ = carryOut(t, plan)
	assert.Equal(t, []int{7, 36}, []int{result.Resumed, len(result.Records)})
}

func TestOtherSettingsAreOtherRuns(t *testing.T) {
	plan := smallPlan(t)
	carryOut(t, plan)
	plan.Twins[1].Tolerances = &crosscheck.Tolerances{Pivot: 1e-3}
	result, file := carryOut(t, plan)
	assert.Equal(t, 18, result.Resumed)
	assert.Equal(t, 36+18, bytes.Count(file, []byte("\n")))
}

func TestAFileOfSomethingElseIsLeftAlone(t *testing.T) {
	plan := smallPlan(t)
	_, records := carryOut(t, plan)
	plan.Models[0].Model.Constant = rational.Int(1)
	for text, want := range map[string]string{
		"my notes":                       "runs.jsonl:1: not a sweep record",
		`{"other": 1}` + "\n":            "runs.jsonl:1: not a sweep record",
		opening + "\n" + string(records): "runs.jsonl:1: not a sweep record",
		opening + `"version":3}`:         "up to version 2, not 3",
		opening + `"version":2,"outcome":"agrees","method":"rounds"}`:  "not those of the method",
		opening + `"version":1,"outcome":"agrees","grid":{"eps1":-1}}`: "no sweep has a grid",
		string(records): "a different model called fc5.lp",
	} {
		require.NoError(t, os.WriteFile(plan.File, []byte(text), 0o600))
		_, err := Run(t.Context(), plan)
		assert.ErrorContains(t, err, want)
		after, err := os.ReadFile(plan.File)
		require.NoError(t, err)
		assert.Equal(t, text, string(after))
	}
}

func TestABadPlanFailsBeforeAnyRun(t *testing.T) {
	for want, spoil := range map[string]func(*Plan){
		"needs a model":        func(p *Plan) { p.Eps2 = nil },
		"no shard 3 of 2":      func(p *Plan) { p.Shard, p.Shards = 3, 2 },
		"at most":              func(p *Plan) { p.Eps1 = make([]float64, mostRuns) },
		"eps1 is -1":           func(p *Plan) { p.Eps1[2] = -1 },
		"two different models": func(p *Plan) { p.Models[1].Name = p.Models[0].Name },
		"fc4.lp: the gomory":   func(p *Plan) { p.Twins[1].Cuts.Family, p.Models[1].Model.Vars[0].Integer = cuts.Gomory, false },
	} {
		plan := smallPlan(t)
		spoil(&plan)
		_, err := Run(t.Context(), plan)
		assert.ErrorContains(t, err, want)
		assert.NoFileExists(t, plan.File)
	}
}

func versionOne(t testing.TB) []byte {
	t.Helper()
	text, err := os.ReadFile("testdata/version1.jsonl")
	require.NoError(t, err)
	return text
}

func TestVersionOneResumes(t *testing.T) {
	plan := smallPlan(t)
	plan.Models, plan.Twins, plan.Eps1, plan.Eps2 = plan.Models[:1], plan.Twins[:1], []float64{1e-9, 1e-2}, []float64{1e-9}
	require.NoError(t, os.WriteFile(plan.File, versionOne(t), 0o600))
	result, _ := carryOut(t, plan)
	assert.Equal(t, 2, result.Resumed)
	assert.Equal(t, crosscheck.Agrees, result.Records[0].Outcome)
	assert.Equal(t, "76", result.Records[1].Exact.Objective.String())
}

func TestVersionTwoOpensWhole(t *testing.T) {
	text, err := os.ReadFile("testdata/version2.jsonl")
	require.NoError(t, err)
	records, _, err := Read("sample", bytes.NewReader(text))
	require.NoError(t, err)
	require.Len(t, records, 4)
	for k, line := range strings.SplitAfter(string(text), "\n")[:len(records)] {
		again, err := records[k].encode()
		require.NoError(t, err)
		assert.JSONEq(t, line, string(again))
	}
}

func TestCSVKeepsNamesAsText(t *testing.T) {
	records, _, err := Read("sample", bytes.NewReader(versionOne(t)))
	require.NoError(t, err)
	records[0].Model, records[1].Model = "=1+1", "a, \"b\"\nc"
	records[0].Exact.Objective = new(rational.Int(-7))
	var text strings.Builder
	require.NoError(t, WriteCSV(&text, records))
	table, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	require.NoError(t, err)
	assert.Equal(t, []string{"model", "'=1+1", "a, \"b\"\nc"}, []string{table[0][0], table[1][0], table[2][0]})
	assert.Equal(t, "-7", table[1][slices.Index(table[0], "exact_objective")])
	assert.Equal(t, "0.01", table[2][slices.Index(table[0], "eps1")])
}

func TestThinningKeepsTheEndsAndThePeak(t *testing.T) {
	samples := make([]crosscheck.Sample, 5000)
	for k := range samples {
		samples[k].Pivot = int64(k)
	}
	samples[1234].Drift = 1
	kept := thinned(samples)
	assert.LessOrEqual(t, len(kept), 102)
	assert.Subset(t, kept, []crosscheck.Sample{samples[0], samples[1234], samples[4999]})
}

func FuzzRead(f *testing.F) {
	f.Add(bytes.SplitAfter(versionOne(f), []byte("\n"))[1])
	f.Fuzz(func(t *testing.T, text []byte) {
		records, _, err := Read("fuzz", bytes.NewReader(text))
		if err != nil {
			return
		}
		written := lines(t, records)
		records, torn, err := Read("again", strings.NewReader(written))
		require.NoError(t, err)
		assert.Zero(t, torn)
		assert.Equal(t, written, lines(t, records))
	})
}
