package audit_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/audit/claim"
)

func TestPartialPoints(t *testing.T) {
	cplex := func(header, n string) string {
		return `<CPLEXSolution><header ` + header + `/><variable name="n" value="` + n + `"/></CPLEXSolution>`
	}
	for _, c := range []struct {
		why, model, solution string
		want                 audit.Verdict
		completed            int
	}{
		{"integers only", mixed, cbc("Optimal", "2.33333333", "n 1"), audit.Repaired, 1},
		{"a list of integers", mixed, "n 1", audit.Confirmed, 1},
		{"worse integers", mixed, "n 2", audit.Suboptimal, 1},
		{"zeros bear out the objective", mixed, cbc("Optimal", "4", "n 2"), audit.Suboptimal, 0},
		{"the objective tells of worse values", mixed, cbc("Optimal", "2.50000000", "n 1"), audit.Suboptimal, 1},
		{"no values give the objective", mixed, cbc("Optimal", "2.00000000", "n 1"), audit.InfeasiblePoint, 0},
		{"a start claims no optimum", mixed, "# MIP start\nn 2", audit.Confirmed, 1},
		{"a start may leave out integers", "min\n x\nst\n r: x + 2 y = 5\ngeneral\n x y\nend", "# MIP start\nx 3", audit.Confirmed, 1},
		{"a start that leads nowhere", mixed, "# MIP start\nn 0", audit.InfeasiblePoint, 0},
		{"a continuous value is kept", mixed, "# MIP start\nx -1", audit.InfeasiblePoint, 0},
		{"CPLEX's level 2", mixed, cplex(`writeLevel="2" solutionStatusValue="101"`, "1"), audit.Confirmed, 1},
		{"and a false objective", mixed, cplex(`writeLevel="2" solutionStatusValue="101" objectiveValue="2"`, "1"), audit.WrongObjective, 1},
		{"CPLEX's start", mixed, cplex(`MIPStartEffortLevel="0" writeLevel="2"`, "2"), audit.Confirmed, 1},
		{"SCIP's unknown", mixed, "objective value: 2.33333333333333\nn 1 (obj:2)\nx unknown (obj:1)", audit.Repaired, 1},
	} {
		r := run(t, load(t, c.model), c.solution, audit.Options{})
		assert.Equal(t, c.want, r.Verdict, "%s: %s", c.why, r.Summary)
		assert.Equal(t, c.completed, r.Completed, c.why)
	}
}

func TestComplete(t *testing.T) {
	for _, c := range []struct{ model, start, want string }{
		{mixed, "n 1\nx 1/2", "[1 1/2]"},
		{mixed, "n 1", "[1 1/3]"},
		{mixed, "n 0.9999999\nx 0.3333", "[1 1/3]"},
		{mixed, "x 0.3", "[1 1/3]"},
		{knapsack, "x 0", "[0 2]"},
		{knapsack, cbc("Optimal", "5", "x 1"), "[1 0]"},
		{knapsack, "x 2\ny 0", "Row r is violated by 3"},
		{mixed, "n 0", "none has its integers"},
		{mixed, "=infeas=", "says that the model is infeasible"},
	} {
		m := load(t, c.model)
		start, err := claim.DecodeStart("a.sol", strings.NewReader(c.start), m)
		require.NoError(t, err)
		point, err := audit.Complete(t.Context(), m, start)
		if c.want[0] == '[' {
			require.NoError(t, err, c.start)
			assert.Equal(t, c.want, fmt.Sprint(point), c.start)
		} else {
			require.ErrorIs(t, err, audit.ErrNoCompletion, c.start)
			assert.ErrorContains(t, err, c.want)
		}
	}
}
