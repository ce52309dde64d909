package audit_test

import (
	"context"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// The answers to these models are plain by inspection.
const (
	third     = "max\n x\nst\n r: 3 x <= 1\nend"                                      // 1/3
	knapsack  = "max\n 5 x + 4 y\nst\n r: 6 x + 4 y <= 9\ngeneral\n x y\nend"         // 8 at (0, 2)
	mixed     = "min\n 2 n + x\nst\n r: 3 x + 3 n >= 4\n s: x <= 1\ngeneral\n n\nend" // 7/3 at (1, 1/3)
	steep     = "min\n 1000000 x\nst\n r: x >= 0.0000001\nend"                        // 1/10
	hairline  = "min\n x\nst\n r: x >= 1\n s: x <= 0.9999999\nend"                    // infeasible
	endless   = "max\n x + n\nst\n r: x - 2 n <= 1\ngeneral\n n\nend"                 // unbounded
	gate      = "min\n - x + 3 y\nst\n r: x - 10000000 y <= 0\nbounds\n x <= 2\nbinary\n y\nend"
	hugeTerm  = "min\n 0 x\nst\n r: x + 10000000 y <= 10000005\nbinary\n y\nend"
	dearCount = "min\n 1000000000 y + x\nst\n r: x + y >= 1\nbinary\n y\nend" // 1 at y = 0
	noPoint   = "max\n z\nst\n r: x >= 2\n s: x <= 1\nend"                    // infeasible, with a ray
)

func load(t testing.TB, source string) *model.Model {
	t.Helper()
	if strings.HasSuffix(source, ".lp") {
		text, err := os.ReadFile(testkit.Root(t, "testdata", "traps", source))
		require.NoError(t, err)
		source = string(text)
	}
	m, err := modelfile.Decode("m.lp", strings.NewReader(source), modelfile.Options{})
	require.NoError(t, err)
	return m
}

func number(t testing.TB, text string) rational.Rat {
	t.Helper()
	x, err := rational.Parse(text)
	require.NoError(t, err)
	return x
}

// run audits a solution's text, and checks every point that comes back.
func run(t *testing.T, m *model.Model, solution string, opts audit.Options) *audit.Result {
	t.Helper()
	c, err := claim.Decode("a.sol", strings.NewReader(solution), m)
	require.NoError(t, err)
	r, err := audit.Run(t.Context(), m, c, opts)
	require.NoError(t, err)
	require.NotEmpty(t, r.Summary)
	if opts.Doubles {
		return r
	}
	if r.Best != nil {
		require.NoError(t, m.Check(r.Best.Values))
		require.Equal(t, m.Objective(r.Best.Values).String(), r.Objective.String())
	}
	if r.Repair != nil {
		require.NoError(t, m.Check(r.Repair.Point.Values))
	}
	return r
}

func cbc(status, objective string, values ...string) string {
	text := status + " - objective value " + objective + "\n"
	for k, v := range values {
		text += string(rune('0'+k)) + " " + v + " 0\n"
	}
	return text
}

func TestVerdicts(t *testing.T) {
	const ray = `{"SolutionInfo": {"Status": 5}}`
	for _, c := range []struct {
		why, model, solution string
		want                 audit.Verdict
	}{
		{"exact fractions", third, "objective 1/3\nx 1/3", audit.Confirmed},
		{"exact integers", knapsack, "y 2", audit.Confirmed},
		{"an early stop claims only feasibility", knapsack, cbc("Stopped on time", "5", "x 1"), audit.Confirmed},
		{"infeasible by a hair", hairline, "=infeas=", audit.Confirmed},
		{"infeasible by parity", "parity-free-integers.lp", "=infeas=", audit.Confirmed},
		{"unbounded", endless, "status unbounded", audit.Confirmed},
		{"either, and infeasible", hairline, "status infeasible or unbounded", audit.Confirmed},
		{"a ray needs no point", noPoint, ray, audit.Confirmed},

		{"rounded down, so feasible but not quite optimal", third, "x 0.333333", audit.Repaired},
		{"rounded up", third, "x 0.3333334", audit.Repaired},
		{"few digits", mixed, "n 1\nx 0.33", audit.Repaired},
		{"only the objective is rounded", third, "objective 0.33333333\nx 1/3", audit.Repaired},
		{"an integer within the tolerance", knapsack, "y 1.9999999", audit.Repaired},
		{"printing hides the last digit", "nine-digit-bound.lp", cbc("Optimal", "123456789.00000000", "x1 1.2345679e+08"), audit.Repaired},
		{"a tolerated violation times a large cost", steep, "objective 0\nx 0", audit.Repaired},
		{"a tolerated fraction times a large cost", dearCount, "objective 101\ny 0.0000001\nx 1", audit.Repaired},
		{"a fraction too small to be listed", "min\n y\nst\n r: x - 100000 y <= 0\nbinary\n y\nend", "objective value: 0\nx 5e-5", audit.Repaired},
		{"the file admits its gap", knapsack, `{"SolutionInfo": {"Status": 2, "MIPGap": 0.6}, "Vars": [{"VarName": "x", "X": 1}]}`, audit.Repaired},

		{"a worse integer point", knapsack, "x 1", audit.Suboptimal},
		{"a worse continuous point", third, "x 0.3", audit.Suboptimal},
		{"the right integers, the wrong rest", mixed, "n 1\nx 0.5", audit.Suboptimal},
		{"one short in a hundred million", "nine-digit-bound.lp", "x1 123456788", audit.Suboptimal},
		{"the objective shows what printing hides", "nine-digit-bound.lp", cbc("Optimal", "123456786.00000000", "x1 1.2345679e+08"), audit.Suboptimal},
		{"no point is optimal", endless, "x 1", audit.Suboptimal},
		{"the repair loses the trickle", "trickle-flow.lp", "x1 10\nx2 1e-6", audit.Suboptimal},

		{"a row", knapsack, "x 1\ny 1", audit.InfeasiblePoint},
		{"a bound", third, "x -1", audit.InfeasiblePoint},
		{"a fraction", knapsack, "y 1.5", audit.InfeasiblePoint},
		{"just beyond the tolerance", third, "x 0.333334000", audit.InfeasiblePoint},
		{"an early stop still claims feasibility", knapsack, cbc("Stopped on time", "10", "x 2"), audit.InfeasiblePoint},
		{"within the tolerance of an empty set", hairline, "x 1", audit.InfeasiblePoint},
		{"rounding closes the gate", "big-m-1e6.lp", "x1 1e-6\nx2 1", audit.InfeasiblePoint},
		{"the objective rests on the trickle", gate, "x 2\ny 2e-7", audit.InfeasiblePoint},
		{"small only beside a huge term", hugeTerm, "x 12\ny 1", audit.InfeasiblePoint},
		{"an integer off by one", "nine-digit-bound.lp", "x1 123456790", audit.InfeasiblePoint},

		{"too high", knapsack, "=obj= 9\ny 2", audit.WrongObjective},
		{"too low", knapsack, "=obj= 7\ny 2", audit.WrongObjective},
		{"the optimum, but not this point's", knapsack, "=obj= 8\nx 1", audit.WrongObjective},
		{"fits the digits, but no feasible point", third, "objective 0.33400000\nx 0.33", audit.WrongObjective},

		{"feasible after all", knapsack, "=infeas=", audit.WrongStatus},
		{"unbounded, not infeasible", endless, "=infeas=", audit.WrongStatus},
		{"bounded after all", third, "status unbounded", audit.WrongStatus},
		{"infeasible, not unbounded", noPoint, "status unbounded", audit.WrongStatus},
		{"neither", third, "status infeasible or unbounded", audit.WrongStatus},
		{"no ray either", hairline, ray, audit.WrongStatus},

		{"the solver gave up", knapsack, "solution status: time limit reached\nno solution available", audit.Undecided},
	} {
		t.Run(c.why, func(t *testing.T) {
			r := run(t, load(t, c.model), c.solution, audit.Options{})
			assert.Equal(t, c.want, r.Verdict, r.Summary)
		})
	}
}

func TestViolationsAreExactAndWorstFirst(t *testing.T) {
	m := load(t, "min\n x\nst\n small: x + y <= 100\n large: x - y >= 8\n printed: 3 z <= 2\nbounds\n x <= 50\ngeneral\n y\nend")
	r := run(t, m, "x 50.000010\ny 50.5\nz 0.666667", audit.Options{FeasibilityOnly: true})
	var got []string
	for _, v := range r.Violations {
		got = append(got, strings.Join([]string{string(v.Kind), v.Name, v.Absolute.String(), v.Relative.String(), string(v.Severity)}, " "))
	}
	assert.Equal(t, []string{
		"integrality y 1/2 1/2 beyond",
		"row large 849999/100000 849999/5050000 beyond",
		"row small 50001/100000 50001/10000000 beyond",
		"bound x 1/100000 1/5000000 tolerance",
		"row printed 1/1000000 1/2000001 printing",
	}, got)
}

func TestRepairReportsTheMoveAndTheCause(t *testing.T) {
	r := run(t, load(t, "trickle-flow.lp"), "x1 10\nx2 1e-6", audit.Options{})
	assert.Equal(t, []string{"x2 = 1e-6 counted as 0, but lets 10 units through row r1, whose coefficient is 1e7."}, r.Causes)
	assert.Equal(t, "x1 10 -7 7", strings.Join([]string{r.Repair.Variable, r.Repair.Distance.String(), r.Optimum.String(), r.Gap.String()}, " "))

	r = run(t, load(t, mixed), "n 1\nx 0.333333", audit.Options{})
	assert.Equal(t, "1/3000000", r.Repair.Distance.String())
	assert.Equal(t, "7/3", r.Repair.Objective.String())
}

func TestAWrongObjectiveNamesTheConvention(t *testing.T) {
	m := load(t, "max\n x + 10\nst\n r: x <= 1\nend")
	for stated, cause := range map[string]string{"1": "leaves out", "-9": "constant, 10, with the opposite sign", "-11": "has the opposite sign"} {
		r := run(t, m, "=obj= "+stated+"\nx 1", audit.Options{})
		assert.Equal(t, audit.WrongObjective, r.Verdict)
		assert.Contains(t, strings.Join(r.Causes, " "), cause)
	}
}

func TestAnUnboundedModelGivesABetterPoint(t *testing.T) {
	r := run(t, load(t, endless), "x 1001\nn 500", audit.Options{})
	assert.Equal(t, exactcut.Unbounded, r.Status)
	assert.Positive(t, r.Objective.Cmp(rational.Int(1501)))
}

func TestToleranceAndGap(t *testing.T) {
	loose := audit.Options{Search: exactcut.Options{Gap: big.NewRat(1, 10_000)}}
	verdict := func(source, solution string, opts audit.Options) audit.Verdict {
		return run(t, load(t, source), solution, opts).Verdict
	}
	assert.Equal(t, audit.InfeasiblePoint, verdict(knapsack, "y 1.999990", audit.Options{}))
	assert.Equal(t, audit.Repaired, verdict(knapsack, "y 1.999990", audit.Options{Tolerance: new(number(t, "1e-4"))}))
	assert.Equal(t, audit.InfeasiblePoint, verdict(knapsack, "y 1.9999999", audit.Options{Tolerance: new(rational.Rat)}))
	assert.Equal(t, audit.Repaired, verdict(third, "x 0.333333", audit.Options{Tolerance: new(rational.Rat)}))
	assert.Equal(t, audit.Repaired, verdict("nine-digit-bound.lp", "x1 123456000", loose))
	assert.Equal(t, audit.Suboptimal, verdict("nine-digit-bound.lp", "x1 123400000", loose))
}

func TestFeasibilityOnlyDoesNotSearch(t *testing.T) {
	opts := audit.Options{FeasibilityOnly: true}
	r := run(t, load(t, knapsack), "x 1", opts)
	assert.Equal(t, audit.Confirmed, r.Verdict)
	assert.Nil(t, r.Optimum)
	assert.Contains(t, r.Notes, "Optimality was not audited.")
	assert.Equal(t, audit.InfeasiblePoint, run(t, load(t, hairline), "x 1", opts).Verdict)
	assert.Equal(t, audit.InfeasiblePoint, run(t, load(t, "trickle-flow.lp"), "x1 10\nx2 1e-6", opts).Verdict)
	assert.Equal(t, audit.Undecided, run(t, load(t, knapsack), "=infeas=", opts).Verdict)
}

func TestTheTwoReadingsCanDiffer(t *testing.T) {
	m := load(t, "min\n x\nst\n r: 0.1 x + 0.2 y = 0.3\nbinary\n x y\nend") // as doubles, 0.1 + 0.2 is not 0.3
	r := run(t, m, "=infeas=", audit.Options{})
	assert.Equal(t, []audit.Verdict{audit.WrongStatus, audit.Confirmed}, []audit.Verdict{r.Verdict, r.OtherReading})
	assert.Contains(t, strings.Join(r.Notes, " "), "differs between the two readings")
	r = run(t, m, "=infeas=", audit.Options{Doubles: true})
	assert.Equal(t, []audit.Verdict{audit.Confirmed, audit.WrongStatus}, []audit.Verdict{r.Verdict, r.OtherReading})

	r = run(t, load(t, "min\n x\nst\n r: x >= 0.1\nend"), "x 0.1", audit.Options{Doubles: true})
	assert.Equal(t, []audit.Verdict{audit.Confirmed, audit.Confirmed}, []audit.Verdict{r.Verdict, r.OtherReading})
}

func TestFindingsComeFirstAndSurviveAnInterrupt(t *testing.T) {
	m, err := modelfile.Decode("m.lp", strings.NewReader(
		"max\n 5 x + 4 y + 3 z\nst\n r: 6 x + 4 y + 5 z <= 19\n s: 2 x + 7 y + z <= 17\ngeneral\n x y z\nend"), modelfile.Options{})
	require.NoError(t, err)
	for solution, want := range map[string]audit.Verdict{"x 2\ny 1": audit.Undecided, "=infeas=": audit.Undecided, "x 9": audit.InfeasiblePoint} {
		c, err := claim.Decode("a.sol", strings.NewReader(solution), m)
		require.NoError(t, err)
		ctx, cancel := context.WithCancel(t.Context())
		r, err := audit.Run(ctx, m, c, audit.Options{Findings: func(early *audit.Result) {
			assert.Empty(t, early.Status)
			assert.Equal(t, want == audit.InfeasiblePoint, len(early.Violations) > 0)
			cancel()
		}})
		cancel()
		require.NoError(t, err)
		assert.Equal(t, want, r.Verdict, solution)
		assert.Nil(t, r.Optimum)
	}
}

func TestBadClaimsAreErrors(t *testing.T) {
	m := load(t, third)
	for _, c := range []*claim.Claim{
		nil, {}, {Status: claim.Optimal},
		{Status: claim.Optimal, Values: []claim.Number{{Radius: rational.Int(-1)}}},
	} {
		_, err := audit.Run(t.Context(), m, c, audit.Options{})
		require.ErrorContains(t, err, "claim")
	}
}

func TestTamperedFiles(t *testing.T) {
	m := load(t, "small-lp.lp")
	_, err := claim.Read(testkit.Root(t, "testdata", "audits", "wide-cost-cover.cbc.sol"), load(t, "two-variable-window.lp"))
	require.ErrorContains(t, err, `no variable "x3"`)
	_, err = claim.Read(testkit.Root(t, "testdata", "audits", "big-m-1e6.glpk.sol"), load(t, "wide-cost-cover.lp"))
	require.ErrorContains(t, err, "another model")
	other, err := os.ReadFile(testkit.Root(t, "testdata", "audits", "two-variable-window.cbc.sol"))
	require.NoError(t, err)
	assert.True(t, run(t, m, string(other), audit.Options{}).Verdict.Refutes(), "the same names, another model")

	m = load(t, mixed)
	honest := cbc("Optimal", "2.33333333", "n 1", "x 0.33333333")
	require.Equal(t, audit.Repaired, run(t, m, honest, audit.Options{}).Verdict)
	assert.Equal(t, audit.InfeasiblePoint, run(t, m, strings.Replace(honest, "n 1", "n 0", 1), audit.Options{}).Verdict)
	assert.Equal(t, audit.WrongObjective, run(t, m, strings.Replace(honest, "n 1", "n 2", 1), audit.Options{}).Verdict)
	assert.Equal(t, audit.WrongObjective, run(t, m, strings.Replace(honest, "2.33333", "2.33343", 1), audit.Options{}).Verdict)
	cut := run(t, m, "objective value: 2.33333333\nn 1 (obj:2)", audit.Options{})
	assert.Equal(t, audit.InfeasiblePoint, cut.Verdict)
	assert.Contains(t, strings.Join(cut.Notes, " "), "cut off")
}

func TestKnownVerdicts(t *testing.T) {
	dir := testkit.Shared(t, "data", "audits")
	for _, row := range testkit.Table(t, filepath.Join(dir, "expected.tsv")) {
		pair := audit.Pair{Model: filepath.Join(dir, row["model"]), Solution: filepath.Join(dir, row["solution"])}
		t.Run(row["solution"], func(t *testing.T) {
			for e := range audit.RunAll(t.Context(), []audit.Pair{pair}, nil, audit.Options{}) {
				require.NoError(t, e.Err)
				assert.Contains(t, strings.Split(row["verdict"], "|"), string(e.Result.Verdict), e.Result.Summary)
			}
		})
	}
}
