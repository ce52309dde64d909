package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// amplStub writes: maximise x subject to 3x within sides, for an integer x if so asked.
func amplStub(t *testing.T, integers, sides string) string {
	t.Helper()
	text := "g3 1 1 0|1 1 1 0 0|0 0|0 0|0 0 0|0 0 0 0|0 " + integers + " 0 0 0|1 1|0 0|0 0 0 0 0|" +
		"C0|n0|O0 1|n0|r|" + sides + "|b|2 0|J0 1|0 3|G0 1|0 1|"
	return strings.TrimSuffix(tempFile(t, "a model.nl", strings.ReplaceAll(text, "|", "\n")), ".nl")
}

func TestAMPLAnswers(t *testing.T) {
	for _, c := range []struct{ integers, sides, option, message, ending string }{
		{"0", "1 7", "threads=1", "optimal; objective 7/3", "1|1|1|1|0.3333333333333333|2.3333333333333335|objno 0 0|"},
		{"1", "1 7", "threads=1", "optimal; objective 2", "1|0|1|1|2|objno 0 0|"},
		{"1", "1 7", "relax", "optimal; objective 7/3", "objno 0 0|"},
		{"1", "4 7", "threads=1", "infeasible", "1|0|1|0|objno 0 200|"},
		{"0", "2 7", "threads=1", "unbounded", "objno 0 300|"},
	} {
		stub := amplStub(t, c.integers, c.sides)
		s := invoke(t, stub, "-AMPL", c.option)
		require.Equal(t, exitOK, s.exit, s.stderr)
		sol := strings.ReplaceAll(fileText(t, stub+".sol"), "\n", "|")
		assert.Contains(t, s.stdout, c.message+"\n")
		assert.Contains(t, sol, c.message+"|")
		assert.True(t, strings.HasSuffix(sol, c.ending), sol)
	}
}

func TestAMPLOptions(t *testing.T) {
	stub := amplStub(t, "1", "1 7")
	t.Setenv("exactcut_options", `timelim = 60 relax 1 sense min solution="`+stub+` exact.txt"`)
	require.Equal(t, exitOK, invoke(t, stub+".nl", "-AMPL", "sense=max").exit)
	assert.Contains(t, fileText(t, stub+" exact.txt"), "objective 7/3")

	require.NoError(t, os.Remove(stub+".sol"))
	for option, cause := range map[string]string{
		"nonsense=1": `unknown option "nonsense"`, "gap": "gap needs a value", "threads=x": "threads", "report=" + stub + ".sol": "two outputs",
	} {
		s := invoke(t, stub, "-AMPL", option)
		assert.Equal(t, exitUsage, s.exit)
		assert.Contains(t, s.stderr, cause)
		assert.NoFileExists(t, stub+".sol")
	}
	assert.Equal(t, invoke(t, "version"), invoke(t, "-v"))
}
