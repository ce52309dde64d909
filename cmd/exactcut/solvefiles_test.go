package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheLogTellsTheWholeRun(t *testing.T) {
	path, dir := tempFile(t, "m.lp", twoByTwo), t.TempDir()
	log, solution := filepath.Join(dir, "run.log"), filepath.Join(dir, "m.sol")
	s := succeeded(t, "solve", path, "--log", log, "--solution", solution)
	assert.Empty(t, s.stderr)
	const story = `(?s)^Version +exactcut.*\nCommand +exactcut solve.*2 variables \(2 integer\), 2 rows, 4 nonzeros\n` +
		`Magnitudes +matrix 1 to 3, costs 1, bounds none, sides 4\n.*\n\* +[\d.]+ +\d+ +\d+ +\d+ +2 .*Seconds .*reading.*\nStatus +optimal\n`
	assert.Regexp(t, story, fileText(t, log))
	assert.Regexp(t, `Wrote\s+\S+m\.sol\n`, fileText(t, log))

	s = succeeded(t, "solve", path, "--log", "-", "--json")
	assert.Regexp(t, story, s.stderr)
	assert.Equal(t, "2", decoded[solveReply](t, s).Objective)

	assert.Equal(t, exitUsage, invoke(t, "solve", tempFile(t, "bad.lp", "min\n x >="), "--log", log).exit)
	assert.Regexp(t, `(?s)\nError .*bad\.lp`, fileText(t, log))
	assert.Contains(t, invoke(t, "solve", path, "--log", path).stderr, "also an input")
}

func TestAStartMayBeWholeOrPartial(t *testing.T) {
	path := tempFile(t, "m.lp", "max\n 3 x + y + z\nst\n c: 2 x + y + 3 z <= 4.5\nbounds\n y <= 1\ngeneral\n x z\nend\n")
	for text, want := range map[string]string{
		"x 1\ny 0.5\nz 0\n": "objective 7/2",
		"x 1\n":             "objective 4",
		"x 9\ny 0\nz 0\n":   "is ignored",
	} {
		s := invokeWithInput(t, text, "solve", path, "--start", "-", "--log", "-", "--json")
		assert.Contains(t, s.stderr, want)
		assert.Equal(t, "13/2", decoded[solveReply](t, s).Objective)
	}
	assert.Equal(t, exitUsage, invoke(t, "solve", path, "--start", path+".absent").exit)

	best := tempFile(t, "best.sol", "x 1\n")
	succeeded(t, "solve", path, "--start", best, "--solution", best)
	assert.Contains(t, succeeded(t, "solve", path, "--start", best, "--log", "-").stderr, "13/2")
	assert.Contains(t, succeeded(t, "solve", path, "--start", best, "--relax").stderr, "only branch and cut")
	assert.Contains(t, invoke(t, "solve", path, "--start", best, "--log", best).stderr, "also an input")
}

func TestSolutionsInTheFormatOfMIPLIB(t *testing.T) {
	out := filepath.Join(t.TempDir(), "m.sol")
	write := func(name, text string) session {
		return invoke(t, "solve", tempFile(t, name, text), "--solution", out, "--solution-format", "miplib")
	}
	assert.Contains(t, write("m.lp", "max\n x\nst\n x >= 1\nend\n").stderr, "no solution was written")
	assert.Contains(t, write("m.mps", "NAME\nROWS\n N  obj\nCOLUMNS\n    a b       obj       1\nENDATA\n").stderr, `cannot hold the name "a b"`)
	assert.NoFileExists(t, out)

	write("m.lp", oddModel)
	assert.Equal(t, "=infeas=\n", fileText(t, out))
	const thirds = "max\n x - z\nst\n 3 x <= 2\n 4 y = 1\nend\n"
	write("m.lp", thirds)
	assert.Regexp(t, `^=obj= 0\.6{29}7\nx 0\.6{29}7\nz 0\ny 0\.25\n$`, fileText(t, out))
	succeeded(t, "audit", tempFile(t, "m.lp", thirds), out)
}
