package audit_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/testkit"
)

// HiGHS is right on each of these models, in whichever style it says so.
func TestEveryStyleOfHiGHS(t *testing.T) {
	program := testkit.Peer(t, "highs")
	const interior = "solver = ipm\nrun_crossover = off\npresolve = off\n"
	for _, c := range []struct{ model, options string }{
		{mixed, ""},
		{"max\n 3 x + 2 a_name_of_many_letters\nst\n cap: 3 x + 7 a_name_of_many_letters <= 10\nbounds\n x <= 3\nend", ""},
		{"max\n 3 x + 2 y\nst\n cap: 2 x + 2 y <= 9\nbounds\n x <= 3\nend", interior},
		{"min\n x + y\nst\n a: x + y >= 5\n b: x + y <= 3\nend", ""},
		{"min\n x\nst\n r: 2 x = 1\ngeneral\n x\nend", ""},
		{"max\n x + y\nst\n r: x - y <= 1\nend", "presolve = off\n"},
		{endless, ""},
	} {
		dir, m := t.TempDir(), load(t, c.model)
		require.NoError(t, os.WriteFile(filepath.Join(dir, "m.lp"), []byte(c.model+"\n"), 0o600))
		for style := -1; style <= 4; style++ {
			options, name := fmt.Sprintf("write_solution_style = %d\n%s", style, c.options), fmt.Sprintf("style%d.sol", style)
			require.NoError(t, os.WriteFile(filepath.Join(dir, "options"), []byte(options), 0o600))
			highs := exec.CommandContext(t.Context(), program, "--options_file", "options", "--solution_file", name, "m.lp")
			highs.Dir = dir
			log, _ := highs.CombinedOutput() // it warns by its exit code
			text, err := os.ReadFile(filepath.Join(dir, name))
			require.NoError(t, err, "%s", log)
			if style == -1 && c.model != mixed && c.options != interior {
				continue // the old style cannot state a status
			}
			r := run(t, m, string(text), audit.Options{})
			assert.False(t, r.Verdict.Refutes(), "%s\n%s", r.Summary, text)
			// The glpsol styles have no word for "infeasible or unbounded".
			assert.True(t, r.Verdict.Holds() || c.model == endless && (style == 2 || style == 3), "%s\n%s", r.Summary, text)
		}
	}
}
