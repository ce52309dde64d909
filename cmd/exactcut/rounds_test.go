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

// smallCoefficient has the row x = 1/2 + y/100 + w, and its optimum at y = 50.
const smallCoefficient = "min\n y + 200 w\nst\n x - 0.01 y - w = 0.5\nbounds\n x <= 9\n y <= 60\n w <= 1\ngeneral\n x\nend\n"

func TestCrosscheckOfRounds(t *testing.T) {
	path, page := tempFile(t, "m.lp", smallCoefficient), filepath.Join(t.TempDir(), "page.html")
	s := succeeded(t, "crosscheck", path, "--method", "rounds", "--eps1", "0.02", "--json", "--report", page)
	for _, want := range []string{`"method":"rounds"`, `"cuts":{"made":1,"valid":0,"invalid":1,"unknown":0,`, `"gap_closed":1,`, `"first_invalid_cut":{"cut":1,`, `"y":"50"`} {
		assert.Contains(t, s.stdout, want)
	}
	assert.Contains(t, fileText(t, page), "1 w &gt;= 0.5")

	exact := decoded[sweep.Record](t, succeeded(t, "crosscheck", path, "--rounds", "2", "--precision", "exact", "--json"))
	assert.Positive(t, exact.Cuts.Made)
	assert.Equal(t, exact.Cuts.Made, exact.Cuts.Valid)

	text := succeeded(t, "crosscheck", path, "--rounds", "1", "--eps1", "0.02", "--list-cuts", "--samples").stdout
	assert.Regexp(t, `1 +1 +x +1 +invalid +0.5 +0.5 +dropped_coefficient`, text)
	assert.Contains(t, text, "by more than 1e-6: 1 of 1")
}

func TestSweepOfRoundsInShardsAndResumed(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	sweepWith := func(flags ...string) session {
		return succeeded(t, append([]string{
			"sweep", testkit.Root(t, "testdata", "haldi", "fc6.lp"), tempFile(t, "m.lp", smallCoefficient), "--rounds", "3", "--dives", "1",
			"--eps1", "1e-9,0.02", "--eps2", "0,1e-3", "--relax-side", "0,1e-4", "--precision", "float32,float64", "--json",
		}, flags...)...)
	}
	whole := sweepWith("--threads", "1", "--out", in("whole.jsonl"), "--report", in("whole.html"), "--csv", in("whole.csv"))
	variants := decoded[sweepObject](t, whole).Variants
	require.Len(t, variants, 4)
	for _, v := range variants {
		assert.Positive(t, v.Outcomes[crosscheck.HarmfulCut])
		require.NotNil(t, v.Eps1)
		assert.Equal(t, 1e-9, *v.Eps1)
	}
	for _, want := range []string{"The precisions compared", "Strength against safety", "Mean gap closed", "Of all the safeguards"} {
		assert.Contains(t, fileText(t, in("whole.html")), want)
	}
	assert.NotRegexp(t, `[ ",+-](NaN|Inf)[ ",<]|%!`, fileText(t, in("whole.html")))

	sweepWith("--shard", "1/2", "--out", in("1.jsonl"))
	sweepWith("--shard", "2/2", "--out", in("2.jsonl"))
	joined := succeeded(t, "report", in("2.jsonl"), in("1.jsonl"), "--json", "--out", in("joined.html"), "--csv", in("joined.csv"))
	assert.Equal(t, whole.stdout, joined.stdout)
	assert.Equal(t, unstamped(t, in("whole.html")), unstamped(t, in("joined.html")))
	assert.Equal(t, fileText(t, in("whole.csv")), fileText(t, in("joined.csv")))

	records := fileText(t, in("whole.jsonl"))
	torn := tempFile(t, "torn.jsonl", records[:len(records)/3])
	assert.NotContains(t, succeeded(t, "report", torn, "--out", in("torn.html")).stdout, "Of all the safeguards")
	sweepWith("--threads", "2", "--out", torn)
	assert.Equal(t, records, fileText(t, torn))

	old := testkit.Root(t, "crosscheck", "sweep", "testdata", "version1.jsonl")
	succeeded(t, "report", old, torn, "--out", in("mixed.html"), "--csv", in("mixed.csv"))
}

func TestTheFirstRecordsOfASweepGetNoConclusion(t *testing.T) {
	out, page := filepath.Join(t.TempDir(), "runs.jsonl"), filepath.Join(t.TempDir(), "page.html")
	whole := succeeded(t, "sweep", tempFile(t, "m.lp", twoByTwo), "--eps1", "1e-9,1e-6", "--eps2", "1e-9,0.45", "--out", out)
	assert.Contains(t, whole.stdout, "Use ε1")
	for _, line := range strings.SplitAfter(fileText(t, out), "\n")[:4] {
		text := succeeded(t, "report", tempFile(t, "part.jsonl", line), "--out", page).stdout + fileText(t, page)
		assert.Contains(t, text, "3 of the grid's 4 runs are missing")
		assert.NotRegexp(t, "No pair|Use ε1|★", text)
	}
}

func TestFlagsOfTheOtherMethodAreRefused(t *testing.T) {
	path := tempFile(t, "m.lp", twoByTwo)
	for want, args := range map[string][]string{
		"--dives belongs to --method rounds":     {"sweep", path, "--method", "cuts", "--dives", "2"},
		"--rule belongs to --method cuts":        {"crosscheck", path, "--rounds", "2", "--rule", "v1"},
		"--list-cuts belongs to --method rounds": {"crosscheck", path, "--list-cuts"},
		"sweep takes lists":                      {"crosscheck", path, "--drop", "0,1e-9"},
		"cannot have 113 bits":                   {"sweep", path, "--method", "rounds", "--precision", "113"},
	} {
		s := invoke(t, args...)
		assert.Equal(t, exitUsage, s.exit, want)
		assert.Contains(t, s.stderr, want)
	}
}
