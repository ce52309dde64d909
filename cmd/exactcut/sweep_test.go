package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/testkit"
)

func succeeded(t *testing.T, args ...string) session {
	t.Helper()
	s := invoke(t, args...)
	require.Equal(t, exitOK, s.exit, s.stderr)
	return s
}

func TestCrosscheckExitsZeroWhateverTheTwinDid(t *testing.T) {
	path := tempFile(t, "m.lp", twoByTwo)
	right := decoded[sweep.Record](t, succeeded(t, "crosscheck", path, "--json"))
	assert.Equal(t, crosscheck.Agrees, right.Outcome)
	assert.Equal(t, "2", right.Exact.Objective.String())
	assert.Equal(t, []float64{1e-9, 1e-7}, []float64{right.Eps1, right.Eps2})
	assert.Empty(t, right.Samples)

	// The relaxed optimum (1.6, 0.8) with objective 2.4 is within 0.45 of whole numbers.
	wrong := decoded[sweep.Record](t, succeeded(t, "crosscheck", path, "--json", "--eps2", "0.45", "--samples", "--tie-tolerance", "0"))
	assert.Equal(t, crosscheck.InfeasiblePoint, wrong.Outcome)
	assert.EqualValues(t, 3, wrong.Dangers.MissedRow)
	assert.Len(t, wrong.Samples, int(wrong.Twin.Pivots))
	assert.Zero(t, wrong.Tolerances.Tie)

	assert.Regexp(t, `Outcome +stalled\n`, succeeded(t, "crosscheck", path, "--pivot-limit", "1").stdout)
}

func TestReportOfShardsIsTheReportOfTheWhole(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	common := []string{
		"sweep", testkit.Root(t, "testdata", "haldi", "fc4.lp"), tempFile(t, "m.lp", twoByTwo),
		"--eps1", "1e-9:1e-1:3", "--eps2", "1e-9,1e-6", "--rule", "v1,v2", "--precision", "float64,20", "--json",
	}
	whole := succeeded(t, append(common, "--report", in("whole.html"), "--csv", in("whole.csv"))...)
	assert.Equal(t, 2*3*2*2*2, decoded[sweepObject](t, whole).Runs)
	succeeded(t, append(common, "--shard", "1/2", "--out", in("1.jsonl"))...)
	succeeded(t, append(common, "--shard", "2/2", "--out", in("2.jsonl"))...)
	joined := succeeded(t, "report", in("2.jsonl"), in("1.jsonl"), "--json", "--out", in("joined.html"), "--csv", in("joined.csv"), "--svg", in("map.svg"))
	assert.Equal(t, whole.stdout, joined.stdout)
	assert.Equal(t, unstamped(t, in("whole.html")), unstamped(t, in("joined.html")))
	assert.Equal(t, fileText(t, in("whole.csv")), fileText(t, in("joined.csv")))
	assert.Contains(t, fileText(t, in("map.svg")), "ε1 = ε2")

	half := fileText(t, in("1.jsonl"))
	torn := invokeWithInput(t, half[:len(half)-9], "report", "-")
	assert.Contains(t, torn.stdout, "runs are missing")
	assert.Contains(t, torn.stderr, "unfinished record")
}

func TestSweepAndReportRefuseBadInput(t *testing.T) {
	path := tempFile(t, "m.lp", twoByTwo)
	for want, args := range map[string][]string{
		"from:to:count":              {"sweep", path, "--eps1", "1e-9:1e-3"},
		"K from 1":                   {"sweep", path, "--shard", "0/2"},
		"unknown precision":          {"sweep", path, "--precision", "float64,half"},
		"also an input":              {"sweep", path, "--out", path},
		"is not an ε":                {"crosscheck", path, "--eps2", "0.7"},
		"m.lp:1: not a sweep record": {"report", path},
		"no sweep records":           {"report", tempFile(t, "empty.jsonl", "")},
	} {
		s := invoke(t, args...)
		assert.Equal(t, exitUsage, s.exit, want)
		assert.Contains(t, s.stderr, want)
	}
}

func TestSweepTellsNamesakesApart(t *testing.T) {
	table := filepath.Join(t.TempDir(), "runs.csv")
	a, b := tempFile(t, "m.lp", twoByTwo), tempFile(t, "m.lp", strings.ReplaceAll(twoByTwo, "4", "5"))
	succeeded(t, "sweep", a, b, a, "--eps1", "1e-9", "--eps2", "1e-9", "--csv", table)
	assert.Equal(t, 3, strings.Count(fileText(t, table), "\n"))
	assert.Contains(t, fileText(t, table), filepath.ToSlash(b))
}

func TestAVariableNamedScriptStaysText(t *testing.T) {
	path := tempFile(t, "m.mps", `NAME <script>
ROWS
 N cost
 L <script>a
 L <script>b
COLUMNS
 M 'MARKER' 'INTORG'
 <script> cost -1 <script>a 7
 <script> <script>b -3
 <script>y cost -3 <script>a 3
 <script>y <script>b 7
 M 'MARKER' 'INTEND'
RHS
 R <script>a 45 <script>b 20
BOUNDS
 UP B <script> 9
 UP B <script>y 9
ENDATA
`)
	page := filepath.Join(t.TempDir(), "page.html")
	for _, args := range [][]string{
		{"solve", path, "--report"}, {"solve", path, "--method", "cuts", "--report"}, {"solve", path, "--relax", "--report"},
		{"crosscheck", path, "--eps1", "0.3", "--report"},
		{"report", renamedRecords(t, path, "<script>"), "--out"},
	} {
		succeeded(t, append(args, page)...)
		assert.NotContains(t, fileText(t, page), "<script", args)
		assert.Contains(t, fileText(t, page), "&lt;script&gt;", args)
		assert.NotRegexp(t, `(src|href)="(?:[^d]|d[^a])`, fileText(t, page), "the page fetches something")
	}
}

// renamedRecords sweeps a model, and gives it a name that not every system allows a file.
func renamedRecords(t *testing.T, path, name string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "runs.jsonl")
	succeeded(t, "sweep", path, "--eps1", "1e-9,0.3", "--eps2", "1e-9", "--out", out)
	return tempFile(t, "renamed.jsonl", strings.ReplaceAll(fileText(t, out), filepath.Base(path), name))
}
