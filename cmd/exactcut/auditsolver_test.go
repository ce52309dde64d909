package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
)

const twoItems = "max\n 5 x + 4 y\nst\n r: 6 x + 4 y <= 9\ngeneral\n x y\nend\n" // 8 at (0, 2)

// mockSolver returns a command for --run whose script gets the model and the solution.
func mockSolver(t *testing.T, script string) string {
	t.Helper()
	return testkit.Peer(t, "sh") + " '" + tempFile(t, "mock solver.sh", script) + "' {model} {solution}"
}

// watchTemporaryFiles fails the test if it leaves any behind.
func watchTemporaryFiles(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Cleanup(func() {
		left, err := os.ReadDir(dir)
		require.NoError(t, err)
		assert.Empty(t, left)
	})
}

func TestAuditRunsACommand(t *testing.T) {
	model := tempFile(t, "a b; $(c) {solution}.lp", twoItems)
	watchTemporaryFiles(t)
	for _, c := range []struct {
		script, verdict, says string
		exit                  int
	}{
		{`grep -q general "$1" && echo y 2 >"$2"`, "confirmed", "is the optimum", exitOK},
		{`echo x 1 >"$2"; exit 7`, "suboptimal", "the optimum is 8", exitFalse},
		{`echo y 2 >"$2"; echo assertion failed >&2; kill -KILL $$`, "crash", "assertion failed", exitFalse},
		{`exit 3`, "crash", "exit status 3", exitFalse},
	} {
		s := invoke(t, "audit", model, "--run", mockSolver(t, c.script), "--json")
		assert.Equal(t, c.exit, s.exit, c.script)
		assert.Equal(t, c.verdict, decoded[auditObject](t, s).Verdict, c.script)
		assert.Contains(t, s.stdout, c.says)
	}
	s := invokeWithInput(t, twoItems, "audit", "-", "--run", testkit.Peer(t, "sh")+` -c 'grep -q x2 "$0" && echo x2 2' {model}`)
	assert.Equal(t, exitOK, s.exit, "a copy of standard input, and an answer on standard output: %s", s.stderr)
}

func TestAuditKillsASolverWithItsChildren(t *testing.T) {
	model, pidFile := tempFile(t, "m.lp", twoItems), filepath.Join(t.TempDir(), "pid")
	watchTemporaryFiles(t)
	s := invoke(t, "audit", model, "--run", mockSolver(t, "exec sleep 600"), "--solver-time-limit", "50ms", "--json")
	got := decoded[auditObject](t, s)
	assert.Equal(t, exitFalse, s.exit)
	assert.Equal(t, "timeout 8", got.Verdict+" "+got.Optimum)

	s = invoke(t, "audit", model, "--run", mockSolver(t, `sleep 600 & echo $! >'`+pidFile+`'; echo y 2 >"$2"`))
	require.Equal(t, exitOK, s.exit, s.stderr)
	// The audit has waited for the child's pipes to close, so it has no command line any more.
	command, _ := os.ReadFile("/proc/" + strings.TrimSpace(fileText(t, pidFile)) + "/cmdline")
	assert.Empty(t, command)
}

func TestAuditRunsEachKnownSolver(t *testing.T) {
	for name, program := range map[string]string{"cbc": "cbc", "glpk": "glpsol", "highs": "highs", "scip": "scip", "lp_solve": "lp_solve"} {
		t.Run(name, func(t *testing.T) {
			testkit.Peer(t, program)
			for text, optimum := range map[string]string{
				twoItems: "8",
				"max: 1/3 x + 2 y + 10;\nc[1]: -1 <= x + y <= 4;\ny <= 1;\nint x;\n": "13",
				"min\n x + y\nst\n a: x + y >= 5\n b: x + y <= 3\nend\n":             "",
			} {
				s := invoke(t, "audit", tempFile(t, "model", text), "--solver", name, "--json")
				assert.Equal(t, exitOK, s.exit, s.stdout+s.stderr)
				assert.Equal(t, optimum, decoded[auditObject](t, s).Optimum)
			}
		})
	}
}

func TestSolverMisuse(t *testing.T) {
	model := tempFile(t, "m.lp", twoItems)
	out := filepath.Join(t.TempDir(), "small.lp")
	for want, args := range map[string][]string{
		"lp_solve":            {"audit", model, "--solver", "cplex"},
		"not both":            {"audit", model, "--solver", "cbc", "--run", "cbc {model}"},
		"unexpected argument": {"audit", model, "a.sol", "--solver", "cbc"},
		"lacks {model}":       {"audit", model, "--run", "cbc"},
		"not closed":          {"audit", model, "--run", "cbc '{model}"},
		"not on PATH":         {"audit", model, "--run", "no-such-solver {model}"},
		"wrote no solution":   {"audit", model, "--run", mockSolver(t, "true")},
		"missing --solver":    {"shrink", model, "--out", out},
		"missing --out":       {"shrink", model, "--solver", "cbc"},
		"end in .lp or .mps":  {"shrink", model, "--solver", "cbc", "--out", "small.txt"},
		"also an input":       {"shrink", model, "--run", mockSolver(t, "true"), "--out", model},
	} {
		s := invoke(t, args...)
		assert.Equal(t, exitUsage, s.exit, want)
		assert.Contains(t, s.stderr, want)
	}
}

func TestShrinkWritesABugReport(t *testing.T) {
	model := tempFile(t, "m.lp", "max\n 5 secret + 4 y + z\nst\n 6 secret + 4 y <= 9\n 777 z + y <= 1000.5\n y + z >= 1\ngeneral\n secret y\nend\n")
	stem := filepath.Join(t.TempDir(), "small")
	watchTemporaryFiles(t)
	solver := mockSolver(t, `if grep -q 777 "$1"; then echo =infeas=; else echo status not solved; fi >"$2"`)
	s := invoke(t, "shrink", model, "--run", solver, "--out", stem+".lp", "--report", stem+".html", "--json")
	require.Equal(t, exitOK, s.exit, s.stderr)
	assert.Contains(t, s.stdout, `{"verdict":"wrong-status","before":{"rows":3,"variables":3},"after":{"rows":1,"variables":1},"runs":`)
	assert.NotContains(t, fileText(t, stem+".lp"), "secret")
	assert.Contains(t, fileText(t, stem+".html"), "777 x1")
	assert.Equal(t, exitFalse, invoke(t, "audit", stem+".lp", "--run", solver).exit)
	assert.Equal(t, exitFalse, invoke(t, "audit", stem+".lp", stem+".wrong.sol").exit)
	assert.Equal(t, exitOK, invoke(t, "audit", stem+".lp", stem+".exact.sol").exit)
	assert.Equal(t, exitOK, invoke(t, "check", stem+".vipr", "--model", stem+".lp").exit)
}

func TestShrinkLeavesARightSolverAlone(t *testing.T) {
	out := filepath.Join(t.TempDir(), "small.lp")
	s := invoke(t, "shrink", tempFile(t, "m.lp", twoItems), "--run", mockSolver(t, `echo x2 2 >"$2"`), "--out", out)
	assert.Equal(t, exitFalse, s.exit, s.stderr)
	assert.NoFileExists(t, out)
}

func TestShrinkSaysWhenOnlyTheFileItselfShowsTheFault(t *testing.T) {
	solver := mockSolver(t, `if grep -q x2 "$1"; then echo x2 2; else echo =infeas=; fi >"$2"`)
	s := invoke(t, "shrink", tempFile(t, "m.lp", twoItems), "--run", solver, "--out", filepath.Join(t.TempDir(), "small.lp"))
	assert.Equal(t, exitLimit, s.exit, s.stderr)
	assert.Contains(t, s.stdout, "wrong-status")
}
