package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
)

type readingObject struct {
	Verdict, Summary string
	HoldsUnder       struct{ Flags string } `json:"holds_under"`
}

func TestAuditOfMisreadFiles(t *testing.T) {
	dir, audited := testkit.Root(t, "testdata", "misreads"), 0
	for _, row := range testkit.Table(t, filepath.Join(dir, "expected.tsv")) {
		if row["solution"] == "-" {
			continue
		}
		audited++
		args := []string{"audit", filepath.Join(dir, row["model"]), filepath.Join(dir, row["solution"]), "--json"}
		s := invoke(t, args...)
		got := decoded[readingObject](t, s)
		switch row["expect"] {
		case "holds":
			assert.Equal(t, exitOK, s.exit, "%s: %s", row["solution"], got.Summary)
		case "reading":
			assert.Regexp(t, "^The claim holds under another reading of the model: --", got.Summary, row["solution"])
			assert.Contains(t, got.Summary, got.HoldsUnder.Flags)
			assert.Equal(t, exitOK, invoke(t, append(args, strings.Fields(got.HoldsUnder.Flags)...)...).exit, got.Summary)
		default:
			assert.Equal(t, row["expect"], got.Verdict, row["solution"])
		}
	}
	require.NotZero(t, audited)
}

func TestAuditTriesOnlyReadingsThatFit(t *testing.T) {
	const (
		body    = "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 4\nENDATA\n"
		cbcZero = "Optimal - objective value 0\n0 x 0 0\n"
		glpkMax = "c Problem:\nc Objective: c = 4 (MAXimum)\ns bas 1 1 f f 4\nj 1 b 4 0\ne o f\n"
		both    = "NAME m\nROWS\n N c\nCOLUMNS\n m 'MARKER' 'INTORG'\n x c -1\n m 'MARKER' 'INTEND'\nRHS\n b c 5\nBOUNDS\n LO b x 0\nENDATA\n"
	)
	for _, c := range []struct{ why, model, solution, flags string }{
		{"CBC ignores OBJSENSE", "NAME m\nOBJSENSE\n MAX\n" + body, cbcZero, "--sense min"},
		{"SCIP does not", "NAME m\nOBJSENSE\n MAX\n" + body, "solution status: optimal\nobjective value: 0\n", ""},
		{"an LP file leaves no doubt", "max\n x\nst\n x <= 4\nend\n", cbcZero, ""},
		{"wrong under either", "NAME m\nOBJSENSE\n MAX\n" + body, "Optimal - objective value 1\n0 x 1 0\n", ""},
		{"GLPK says what it did", "NAME m\n" + body, glpkMax, "--sense max"},
		{"two at once", both, "s mip 0 1 o 4\nj 1 1\ne o f\n", "--objective-rhs plain --marked-integers capped"},
		{"doubles", "min\n x\nst\n 0.1 x + 0.2 y = 0.3\nbounds\n x = 1\n y = 1\nend\n", "=infeas=", "--numbers double"},
	} {
		s := invokeWithInput(t, c.model, "audit", "-", tempFile(t, "a.sol", c.solution), "--json")
		assert.Equal(t, exitFalse, s.exit, c.why)
		assert.ElementsMatch(t, strings.Fields(c.flags), strings.Fields(decoded[readingObject](t, s).HoldsUnder.Flags), c.why)
	}
}

func TestAuditFollowsNamesToTheirReading(t *testing.T) {
	s := invokeWithInput(t, "Buy(milk) 2\nBuy(tea) 2\n", "audit", released(t, "notes.lp"), "-", "--json")
	assert.Equal(t, exitOK, s.exit, s.stderr)
	assert.Regexp(t, "^The solution fits only another reading.*--ignore-notes", decoded[readingObject](t, s).Summary)
}

func TestAuditNamesAMisreadingThatHasNoFlag(t *testing.T) {
	model := tempFile(t, "m.lp", "max\n inflow\nst\n r: inflow <= 4\nend\n")
	s := invokeWithInput(t, "Model status\nInfeasible\n", "audit", model, "-", "--json")
	assert.Regexp(t, `"causes":\["[^"]*m.lp:2: HiGHS misreads`, s.stdout)
}

func TestAuditManifestTriesReadings(t *testing.T) {
	dir := testkit.Root(t, "testdata", "misreads")
	manifest := tempFile(t, "list", filepath.Join(dir, "two-thirds.lp")+"\t"+filepath.Join(dir, "two-thirds.cbc.sol"))
	assert.Contains(t, invoke(t, "audit", "--manifest", manifest, "--json").stdout, `"flags":"--numbers simplest"`)
}
