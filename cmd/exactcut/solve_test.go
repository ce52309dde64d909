package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
)

// twoByTwo has its relaxed optimum where both rows are tight, at (8/5, 4/5). The
// objective is 2/5 of one row plus 1/5 of the other. Its integer optimum is 2.
const twoByTwo = `Maximize
 obj: x + y
Subject To
 wood: 2 x + y <= 4
 iron: x + 3 y <= 4
General
 x y
End
`

type solveReply struct {
	Status, Reason, Objective, Bound   string
	Values, Duals, Slacks, Farkas, Ray map[string]string
	ReducedCosts                       map[string]string `json:"reduced_costs"`
	Conflict                           []string
	Pivots, Cuts, Nodes                int
}

func solved(t *testing.T, exit int, args ...string) solveReply {
	t.Helper()
	s := invoke(t, append([]string{"solve", "--json"}, args...)...)
	require.Equal(t, exit, s.exit, s.stderr)
	return decoded[solveReply](t, s)
}

// marketSplit returns a model after Cornuéjols and Dawande, far too large for any
// known method to finish.
func marketSplit() string {
	const rows, columns = 16, 150
	random := rand.New(rand.NewPCG(1, 2))
	var costs, constraints, binaries strings.Builder
	for i := range rows {
		fmt.Fprintf(&costs, " + over%d + under%d", i, i)
		total := 0
		for j := range columns {
			weight := 1 + random.IntN(99)
			total += weight
			fmt.Fprintf(&constraints, " + %d x%d", weight, j)
		}
		fmt.Fprintf(&constraints, " - over%d + under%d = %d\n", i, i, total/2)
	}
	for j := range columns {
		fmt.Fprintf(&binaries, " x%d", j)
	}
	return fmt.Sprintf("Minimize\n%s\nSubject To\n%sBinary\n%s\nEnd\n", &costs, &constraints, &binaries)
}

func TestSolveByEitherMethodWithAProof(t *testing.T) {
	fc5 := testkit.Root(t, "testdata", "haldi", "fc5.lp")
	for _, method := range []string{"auto", "cuts"} {
		proof := filepath.Join(t.TempDir(), "proof.vipr.gz")
		reply := solved(t, exitOK, fc5, "--method", method, "--certificate", proof)
		assert.Equal(t, []string{"optimal", "76", "76"}, []string{reply.Status, reply.Objective, reply.Bound})
		assert.Len(t, reply.Values, 5)
		assert.Equal(t, exitOK, invoke(t, "check", proof, "--model", fc5).exit)
	}
}

func TestSolveRelaxationGivesDuals(t *testing.T) {
	path := tempFile(t, "m.lp", twoByTwo)
	solution := filepath.Join(t.TempDir(), "m.sol")
	reply := solved(t, exitOK, path, "--relax", "--solution", solution)
	assert.Equal(t, map[string]string{"x": "8/5", "y": "4/5"}, reply.Values)
	assert.Equal(t, map[string]string{"wood": "2/5", "iron": "1/5"}, reply.Duals)
	assert.Equal(t, map[string]string{"wood": "0", "iron": "0"}, reply.Slacks)
	assert.Equal(t, map[string]string{"x": "0", "y": "0"}, reply.ReducedCosts)
	assert.Contains(t, fileText(t, solution), "status optimal\nobjective 12/5\nbound 12/5\nvalues 2\nx 8/5\ny 4/5\n")

	text := invokeWithInput(t, twoByTwo, "solve", "-", "--relax").stdout
	assert.Regexp(t, `Objective +12/5 = 2\.4\n`, text)
	assert.Regexp(t, `\nx +8/5 = 1\.6 +0\n`, text)
	assert.Regexp(t, `\niron +0 +1/5 = 0\.2\n`, text)
	assert.Nil(t, solved(t, exitOK, path, "--relax", "--summary").Values)

	whole := fileText(t, solution)
	solved(t, exitOK, path, "--relax", "--summary", "--solution", solution)
	assert.Contains(t, whole, "wood 2/5\n")
	assert.Equal(t, whole, fileText(t, solution), "--summary changes only what is printed")
}

func TestSolveExplainsInfeasibleAndUnbounded(t *testing.T) {
	path := tempFile(t, "m.lp", "min\n x\nst\n low: x + y >= 3\n idle: z <= 9\n high: x + y <= 2\nend\n")
	reply := solved(t, exitOK, path)
	assert.Equal(t, "infeasible", reply.Status)
	assert.Equal(t, []string{"low", "high"}, reply.Conflict)
	assert.Equal(t, "0", reply.Farkas["idle"])
	assert.Regexp(t, `(?s)conflict.*\nlow +\d.*\nhigh +-\d`, invoke(t, "solve", path, "--full").stdout)
	assert.Regexp(t, `(?s)low: x \+ y >= 3\n  high: x \+ y <= 2\n.*exactcut explain \S+ --sense=max`, invoke(t, "solve", path, "--sense", "max").stdout)

	path = tempFile(t, "m.lp", "max\n x\nst\n tie: x - y = 1\nend\n")
	reply = solved(t, exitOK, path)
	assert.Equal(t, "unbounded", reply.Status)
	assert.Empty(t, reply.Objective)
	assert.Regexp(t, `^[1-9]`, reply.Ray["x"])
	assert.Equal(t, reply.Ray["x"], reply.Ray["y"])

	proof := filepath.Join(t.TempDir(), "proof.vipr")
	s := invoke(t, "solve", path, "--certificate", proof)
	assert.Contains(t, s.stdout, "raises x by 1 and raises y by 1")
	assert.Contains(t, s.stderr, "no certificate was written")
	assert.NoFileExists(t, proof)
}

func TestSolveShortensOnlyLongValues(t *testing.T) {
	sevens := strings.Repeat("7", 60)
	path := tempFile(t, "m.lp", "max\n y\nst\n y <= 1\n "+sevens+" x = 1\nend\n")
	assert.Regexp(t, `(?s)\nx +≈ 1\.28571428571429e-60.*--full`, invoke(t, "solve", path).stdout)
	assert.Contains(t, invoke(t, "solve", path, "--full").stdout, "1.28571428571429e-60 ≈ 1/"+sevens)
	assert.Equal(t, "1/"+sevens, solved(t, exitOK, path).Values["x"])
}

func TestCutFlagsImplyTheirMethod(t *testing.T) {
	path := tempFile(t, "m.lp", twoByTwo)
	traced := invoke(t, "solve", path, "--trace", "--json")
	assert.Equal(t, "2", decoded[solveReply](t, traced).Objective)
	assert.Contains(t, traced.stderr, "wood")
	assert.Equal(t, "unproven", solved(t, exitOK, path, "--slack", "literal").Status)
	assert.Contains(t, invoke(t, "solve", path, "--method", "auto", "--rule", "v1").stderr, "--rule does not apply")
}

func TestLimitsExitThreeAndWriteTheBestKnown(t *testing.T) {
	path := tempFile(t, "m.lp", marketSplit())
	for _, limit := range [][]string{{"--time-limit", "0.05"}, {"--node-limit", "5"}, {"--memory-limit", "1K"}} {
		solution := filepath.Join(t.TempDir(), "m.sol")
		reply := solved(t, exitLimit, append(limit, path, "--threads", "1", "--solution", solution)...)
		assert.Equal(t, "limit", reply.Status)
		assert.NotEmpty(t, reply.Reason)
		assert.Contains(t, fileText(t, solution), "status limit\n")
	}
}

func TestALimitOnTheLiteralSlackExitsThree(t *testing.T) {
	reply := solved(t, exitLimit, tempFile(t, "m.lp", marketSplit()), "--slack", "literal", "--time-limit", "0.02")
	assert.Equal(t, "unproven", reply.Status)
}

func TestSolveRefusesBadModels(t *testing.T) {
	for want, path := range map[string]string{
		"absent.lp": filepath.Join(t.TempDir(), "absent.lp"),
		"empty.lp":  tempFile(t, "empty.lp", ""),
		"bad.lp:4":  tempFile(t, "bad.lp", "min\n x\nst\n c: x >= >= 1\nend\n"),
	} {
		s := invoke(t, "solve", path)
		assert.Equal(t, exitUsage, s.exit)
		assert.Contains(t, s.stderr, want)
		assert.Empty(t, s.stdout)
	}
}

// The model never finishes, so each refusal must come before the search.
func TestOutputsAreCheckedFirst(t *testing.T) {
	path := tempFile(t, "m.lp", marketSplit())
	dir := filepath.Dir(path)
	for _, flag := range []string{"--solution", "--certificate", "--report"} {
		for _, output := range []string{filepath.Join(dir, "absent", "out"), dir, filepath.Join(path, "out"), path} {
			s := invoke(t, "solve", path, flag, output)
			assert.Equal(t, exitUsage, s.exit)
			assert.Contains(t, s.stderr, "cannot write "+output)
		}
	}
	twice := filepath.Join(dir, "out")
	assert.Contains(t, invoke(t, "solve", path, "--solution", twice, "--report", twice).stderr, "two outputs")
	assert.Equal(t, marketSplit(), fileText(t, path))
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}
