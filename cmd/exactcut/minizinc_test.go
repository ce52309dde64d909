//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
)

func TestMiniZinc(t *testing.T) {
	minizinc := testkit.Peer(t, "minizinc")
	self, err := os.Executable()
	require.NoError(t, err)
	bin := t.TempDir()
	require.NoError(t, os.Symlink(self, filepath.Join(bin, "exactcut")))

	const knapsack = `include "alldifferent.mzn"; array[1..3] of var 0..9: x; constraint alldifferent(x);
		constraint 4*x[1] + 5*x[2] + 7*x[3] <= 30; solve maximize 5*x[1] + 6*x[2] + 9*x[3];`
	const pigeons = `include "alldifferent.mzn"; array[1..4] of var 1..3: x; constraint alldifferent(x); solve satisfy;`
	const marketSplit = `array[1..50] of var 0..1: x; function int: a(int: i, int: j) = (i*j*j*j + 31*i*i*j + 7*j*j) mod 997 mod 100;
		constraint forall(i in 1..6)(sum(j in 1..50)(a(i,j) * x[j]) = sum(j in 1..50)(a(i,j)) div 2); solve maximize sum(x);`
	for _, c := range []struct{ model, options, want string }{
		{knapsack, "threads=1", "x = [4, 0, 2];\n----------\n==========\n"},
		{pigeons, "threads=1", "=====UNSATISFIABLE=====\n"},
		{marketSplit, "node_limit=1", "=====UNKNOWN=====\n"},
	} {
		run := exec.Command(minizinc, "--solver", "exactcut", "--backend-flags", c.options, tempFile(t, "m.mzn", c.model))
		run.Env = append(os.Environ(), "MZN_SOLVER_PATH="+testkit.Root(t, "cmd", "exactcut"), "PATH="+bin, asProgram+"=1")
		output, err := run.Output()
		require.NoError(t, err)
		assert.Equal(t, c.want, string(output))
	}
}
