package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
)

type auditObject struct {
	Verdict, Claimed, Optimum, Solution, Error string
	OtherReading                               string `json:"other_reading"`
	Violations                                 []struct{ Name, Absolute string }
	Values                                     map[string]string
	Version                                    int
}

func auditedTrap(t *testing.T, trap, solver string) (model, solution string) {
	t.Helper()
	return testkit.Root(t, "testdata", "traps", trap+".lp"), testkit.Root(t, "testdata", "audits", trap+"."+solver+".sol")
}

func TestAuditRefutesAndProves(t *testing.T) {
	model, solution := auditedTrap(t, "two-variable-window", "cbc")
	dir := t.TempDir()
	exact, proof := filepath.Join(dir, "exact.sol"), filepath.Join(dir, "proof.vipr")
	s := invoke(t, "audit", model, solution, "--json", "--solution", exact, "--certificate", proof)
	assert.Equal(t, exitFalse, s.exit)
	assert.Contains(t, s.stdout, `{"verdict":"suboptimal","claimed":"19712","optimum":"444","violations":[]`)
	assert.Equal(t, map[string]string{"x1": "0", "x2": "1"}, decoded[auditObject](t, s).Values)
	assert.Contains(t, invoke(t, "check", proof, "--model", model).stdout, "444")

	s = invoke(t, "audit", model, exact)
	assert.Equal(t, exitOK, s.exit)
	assert.Contains(t, s.stdout, "confirmed")
}

func TestAuditReadsTheOutputOfSolve(t *testing.T) {
	for _, trap := range []string{"two-by-two-lp", "forced-half", "unbounded-lp"} {
		model := testkit.Root(t, "testdata", "traps", trap+".lp")
		s := invokeWithInput(t, invoke(t, "solve", model, "--json").stdout, "audit", model, "-", "--json")
		assert.Equal(t, "confirmed", decoded[auditObject](t, s).Verdict, trap)
	}
}

func TestAuditPrintsViolationsBeforeTheVerdict(t *testing.T) {
	model, solution := auditedTrap(t, "big-m-1e6", "glpk")
	s := invoke(t, "audit", model, solution)
	assert.Equal(t, exitFalse, s.exit)
	assert.Regexp(t, `(?s)row +r2 +1 +0 +1 +1 +nothing.*Optimum +0.*coefficient\s+is\s+1e6.*Verdict +infeasible-point`, s.stdout)
}

func TestAuditAtItsLimit(t *testing.T) {
	model := tempFile(t, "m.lp", "max\n 5 x + 4 y + 3 z\nst\n 6 x + 4 y + 5 z <= 19\n 2 x + 7 y + z <= 17\ngeneral\n x y z\nend\n")
	s := invokeWithInput(t, "x 3", "audit", model, "-", "--time-limit", "1ns", "--json")
	assert.Equal(t, exitLimit, s.exit)
	assert.Equal(t, "undecided", decoded[auditObject](t, s).Verdict)
}

func TestAuditInDoubles(t *testing.T) {
	model := tempFile(t, "m.lp", "min\n x\nst\n 0.1 x + 0.2 y = 0.3\nbounds\n x = 1\n y = 1\nend\n")
	got := decoded[auditObject](t, invokeWithInput(t, "=infeas=", "audit", model, "-", "--numbers", "double", "--json"))
	assert.Equal(t, "confirmed wrong-status", got.Verdict+" "+got.OtherReading)
}

func TestAuditPageKeepsNamesAsText(t *testing.T) {
	model := tempFile(t, "m.mps", "NAME m\nROWS\n N c\n L <b>\nCOLUMNS\n <script> c -1 <b> 1\nRHS\n r <b> 1\nENDATA\n")
	page := filepath.Join(t.TempDir(), "a.html")
	s := invokeWithInput(t, "<script> 2", "audit", model, "-", "--report", page)
	require.Equal(t, exitFalse, s.exit, s.stderr)
	text := fileText(t, page)
	assert.Contains(t, text, "&lt;b&gt;: &lt;script&gt; &lt;= 1")
	assert.NotContains(t, text, "<script")
}

func TestAuditMisuse(t *testing.T) {
	model, solution := auditedTrap(t, "two-variable-window", "cbc")
	for want, args := range map[string][]string{
		"missing SOLUTION": {model},
		"only one of":      {"-", "-"},
		"need --manifest":  {model, solution, "--shard", "1/2"},
		"for one pair":     {"--manifest", "m", "--solution", "s"},
		"needs the search": {model, solution, "--feasibility-only", "--certificate", "c"},
		"not negative":     {model, solution, "--tolerance", "-1"},
		"also an input":    {model, solution, "--report", solution},
		"absent.sol":       {model, "absent.sol"},
		".lp:1:":           {model, model},
	} {
		s := invoke(t, append([]string{"audit"}, args...)...)
		assert.Equal(t, exitUsage, s.exit, want)
		assert.Contains(t, s.stderr, want)
	}
}

func TestAuditShardsCoverTheManifest(t *testing.T) {
	manifest, seen := testkit.Root(t, "testdata", "audits", "manifest.tsv"), map[string]string{}
	for k := 1; k <= 3; k++ {
		out, page := filepath.Join(t.TempDir(), "out.jsonl"), filepath.Join(t.TempDir(), "out.html")
		s := invoke(t, "audit", "--manifest", manifest, "--shard", fmt.Sprintf("%d/3", k), "--out", out, "--report", page)
		require.Equal(t, exitOK, s.exit, s.stdout+s.stderr)
		for line := range strings.Lines(fileText(t, out)) {
			var record auditObject
			require.NoError(t, json.Unmarshal([]byte(line), &record))
			name := filepath.Base(record.Solution)
			require.NotContains(t, seen, name)
			assert.Equal(t, 1, record.Version)
			assert.Contains(t, fileText(t, page), name)
			seen[name] = record.Verdict
		}
	}
	rows := testkit.Table(t, manifest)
	assert.Len(t, seen, len(rows))
	for _, row := range rows {
		assert.Equal(t, row["expect"], seen[row["solution"]])
	}
}

func TestAuditManifestExitsWithItsWorstPair(t *testing.T) {
	model := tempFile(t, "m.lp", "max\n x\nst\n x <= 1\nend\n")
	line := func(solution string) string { return model + "\t" + tempFile(t, "a.sol", solution) + "\n" }
	text := ""
	for _, step := range []struct {
		solution string
		exit     int
	}{{"x 1", exitOK}, {"status not solved", exitLimit}, {"x 2", exitFalse}, {"y 1", exitUsage}} {
		text = line(step.solution) + text
		s := invoke(t, "audit", "--manifest", tempFile(t, "list", text))
		assert.Equal(t, step.exit, s.exit, s.stdout)
		assert.Contains(t, s.stdout, fmt.Sprintf("1 of %d pair", strings.Count(text, "\n")))
	}
}
