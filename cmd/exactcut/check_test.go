package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactcut/exactcut/internal/testkit"
)

const (
	checkedModel = "Minimize\n x\nSubject To\n need: 2 x >= 3\nGeneral\n x\nEnd\n"
	checkedProof = "VER 1.0\nVAR 1 x\nINT 1 0\nOBJ min 1 0 1\nCON 2 1\nlx G 0 1 0 1\nneed G 3 1 0 2\n" +
		"RTP range 2 2\nSOL 1 s 1 0 2\nDER 1\nbound G 2 OBJ { rnd 1 1 1/2 } -1\n"
)

func TestCheckAcceptsAProofOfTheModel(t *testing.T) {
	proof, lp := tempFile(t, "p.vipr", checkedProof), tempFile(t, "m.lp", checkedModel)
	for _, s := range []session{
		invoke(t, "check", proof, "--json"),
		invoke(t, "check", proof, "--json", "--model", lp, "--threads", "2"),
		invokeWithInput(t, checkedProof, "check", "-", "--json", "--model", lp),
		invokeWithInput(t, checkedModel, "check", proof, "--json", "--model", "-"),
	} {
		assert.Equal(t, exitOK, s.exit, s.stderr)
		assert.JSONEq(t, `{"valid": true, "claim": "range 2 2", "summary": "the minimum is 2"}`, s.stdout)
	}
	assert.Contains(t, invoke(t, "check", proof).stdout, "valid: range 2 2\n")
}

func TestCheckRejectsWithStepAndReason(t *testing.T) {
	forged := tempFile(t, "p.vipr", strings.Replace(checkedProof, "rnd", "lin", 1))
	s := invoke(t, "check", forged, "--json")
	assert.Equal(t, exitFalse, s.exit)
	assert.Equal(t, checkVerdict{
		Reason: forged + ":11: step bound: the combination gives >= 3/2, which does not imply >= 2", Line: 11, Step: "bound",
	}, decoded[checkVerdict](t, s))

	other := tempFile(t, "m.lp", strings.Replace(checkedModel, ">= 3", ">= 1", 1))
	s = invoke(t, "check", tempFile(t, "p.vipr", checkedProof), "--model", other)
	assert.Equal(t, exitFalse, s.exit)
	assert.Regexp(t, "^invalid: .*not about this model", s.stdout)
}

func TestCheckRefusesBadInput(t *testing.T) {
	proof := tempFile(t, "p.vipr", checkedProof)
	for cause, args := range map[string][]string{
		"missing CERTIFICATE":         {},
		"absent.vipr":                 {"absent.vipr"},
		"absent.lp":                   {proof, "--model", "absent.lp"},
		"--model needs":               {proof, "--model", ""},
		"both be standard input":      {"-", "--model", "-"},
		"m.lp:1: not a VIPR":          {tempFile(t, "m.lp", checkedModel)},
		"h.vipr:5: a count is beyond": {tempFile(t, "h.vipr", strings.Replace(checkedProof, "CON 2", "CON 1000000000000", 1))},
	} {
		s := invoke(t, append([]string{"check"}, args...)...)
		assert.Equal(t, exitUsage, s.exit, cause)
		assert.Contains(t, s.stderr, cause)
		assert.Empty(t, s.stdout)
	}
}

func TestCheckSaysItsResultInWords(t *testing.T) {
	for words, proof := range map[string]string{
		"the minimum is between 1.25 and 2":     strings.Replace(checkedProof, "range 2 2", "range 5/4 2", 1),
		"no feasible point has a value below 2": strings.Replace(checkedProof, "range 2 2", "range 2 inf", 1),
		"a feasible point has the value 2":      strings.Replace(checkedProof, "range 2 2", "range -inf 2", 1),
		"no point is feasible":                  "VER 1.0 VAR 0 INT 0 OBJ max 0 CON 1 0 r G 1 0 RTP infeas SOL 0 DER 0",
	} {
		assert.Contains(t, invokeWithInput(t, proof, "check", "-").stdout, words)
	}
	negated := tempFile(t, "m.lp", strings.Replace(checkedModel, "Minimize\n x", "Maximize\n - x", 1))
	assert.Contains(t, invokeWithInput(t, checkedProof, "check", "-", "--model", negated).stdout, "the maximum is -2.")
}

func TestCheckTakesWhatOthersWrite(t *testing.T) {
	for claim, path := range map[string]string{
		"range 2 inf":     testkit.Shared(t, "data", "misreads", "trailing-comment.vipr"),
		"range 3089 3089": testkit.Shared(t, "data", "certificates", "weak", "scip-p0033.vipr.gz"),
	} {
		assert.Equal(t, claim, decoded[checkVerdict](t, invoke(t, "check", path, "--json")).Claim)
	}
	s := invokeWithInput(t, strings.Replace(checkedProof, "rnd 1 1 1/2", "lin incomplete 1", 1), "check", "-")
	assert.Equal(t, exitUsage, s.exit)
	assert.Contains(t, s.stderr, "could not be completed")
}

func TestCheckVerifiesAPointAndARay(t *testing.T) {
	const open = "Maximize\n x + y + 7\nSubject To\n near: 2 x - 3 y <= 1\n far: 2 x - 3 y >= -1\nGeneral\n x y\nEnd\n"
	lp, written := tempFile(t, "m.lp", open), filepath.Join(t.TempDir(), "m.sol")
	invoke(t, "solve", lp, "--solution", written)
	assert.Equal(t, "unbounded", decoded[checkVerdict](t, invoke(t, "check", written, "--model", lp, "--json")).Claim)
	assert.Equal(t, exitUsage, invoke(t, "check", written).exit)

	const proof = "exactcut-solution 1\nstatus unbounded\nvalues 2\nx 2\ny 1\nray 2\nx 3/2\ny 1/1\nend\n"
	assert.Equal(t, exitOK, invokeWithInput(t, proof, "check", "-", "--model", lp).exit)
	for cause, edit := range map[string][2]string{
		"point is infeasible":  {"x 2", "x 3"},
		"not an integer":       {"x 2", "x 3/2"},
		"leaves row near":      {"x 3/2", "x 2"},
		"leaves row far":       {"x 3/2", "x 1"},
		"bounds of variable x": {"x 3/2\ny 1/1", "x -3\ny -2"},
		"does not improve":     {"x 3/2\ny 1/1", "x 0\ny 0"},
		"no variable z":        {"y 1/1", "z 1"},
		"x is given twice":     {"y 1/1", "x 1"},
	} {
		s := invokeWithInput(t, strings.Replace(proof, edit[0], edit[1], 1), "check", "-", "--model", lp)
		assert.Equal(t, exitFalse, s.exit, cause)
		assert.Contains(t, s.stdout, cause)
	}
	s := invokeWithInput(t, strings.Replace(proof, "unbounded", "optimal", 1), "check", "-", "--model", lp)
	assert.Equal(t, exitUsage, s.exit)
	assert.Contains(t, s.stderr, "audit")
}
