package claim_test

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// sample is max 2·x + y[1,2] + z over x integer and one row, cap.
func sample() *model.Model {
	return &model.Model{
		Maximize: true,
		Vars: []model.Var{
			{Name: "x", Cost: rational.Int(2), Integer: true},
			{Name: "y[1,2]", Cost: rational.Int(1)},
			{Name: "z", Cost: rational.Int(1)},
		},
		Rows: []model.Row{{Name: "cap"}},
	}
}

func decode(text string) (*claim.Claim, error) {
	return claim.Decode("a.sol", strings.NewReader(text), sample())
}

// answers all say x = 3, y = 2.5, z = 0. Those marked whole show where they end.
var answers = []struct {
	format, text string
	whole        bool
}{
	{"CBC", "Optimal - objective value 8.50000000\n      0 x   3   2\n**    1 y[1,2]   2.5   0\n", false},
	{"CBC", "Optimal - objective value 8.50000000\n 0 cap 7 1\n 0 x 3 2\n 1 y[1,2] 2.5 0\n 2 z 0 0\n", false},
	{"GLPK -o", `Problem:
Rows:       1
Columns:    3 (1 integer, 0 binary)
Status:     INTEGER OPTIMAL
Objective:  obj = 8.5 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 cap                         7                           7

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 x            *              3             0
     2 y[1,2]
                                 2.5             0
     3 z                           0             0

End of output
`, true},
	{"GLPK -w", "c Problem:\nc\ns mip 1 3 o 8.5\ni 1 7\nj 1 3\nj 2 2.5\nj 3 0\ne o f\n", true},
	{"lp_solve", "set_XXXX\n\nValue of objective function: 8.50000000\n\nActual values of the variables:\n" +
		"x   3\ny[1,2]   2.5\nz   0\n\nActual values of the constraints:\ncap   7\n", false},
	{"lp_solve", "Value of objective function: 2\nActual values of the variables:\nx 1\nz 1\n" +
		"Value of objective function: 8.5\nActual values of the variables:\nx 3\ny[1,2] 2.5\n", false},
	{"HiGHS", "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 8.5\n# Columns 3\n" +
		"x 3\ny[1,2] 2.5\nz 0\n# Rows 1\ncap 7\n", true},
	{"HiGHS", "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 8.5\n# Columns -2\nx 3 0\ny[1,2] 2.5 1\n", true},
	{"HiGHS", `Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf            3               Integer     x
        1                   0          inf          2.5               Continuous  y[1,2]
        2                   0          inf            0               Continuous  z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                -inf            7            7               cap

Model status: Optimal

Objective value: 8.5
`, false},
	{"SCIP", "solution status: optimal solution found\nobjective value:   8.5\nx   3 \t(obj:2)\ny[1,2]   2.5 \t(obj:1)\n", false},
	{"SCIP exact", "objective value:   17/2\nx   3 \t(obj:2)\ny[1,2]   5/2 \t(obj:1)\n", false},
	{"Gurobi", "# Solution for model m\n# Objective value = 8.5\nx 3\ny[1,2] 2.5000000000000000e+00\nz 0\n", true},
	{"COPT", "# Objective value 8.5\nx       3\ny[1,2]  2.5\nz       0\n", true},
	{"Gurobi JSON", `{"SolutionInfo": {"Status": 2, "ObjVal": "8.5", "MIPGap": 0, "SolCount": 1, "PoolObjVal": [8.5]},
		"Vars": [{"VarName": "x", "X": "3"}, {"VarName": "y[1,2]", "VTag": ["t"], "X": 2.5}]}`, true},
	{"CPLEX", `<?xml version = "1.0" encoding="ISO-8859-1"?>
<CPLEXSolution version="1.2"><header objectiveValue="8.5" solutionStatusValue="101" writeLevel="3"/>
<linearConstraints><constraint name="cap" slack="0"/></linearConstraints>
<variables><variable name="x" value="3"/><variable name="y[1,2]" value="2.5"/></variables></CPLEXSolution>`, true},
	{"MOSEK", `NAME                :
PROBLEM STATUS      : PRIMAL_FEASIBLE
SOLUTION STATUS     : INTEGER_OPTIMAL
PRIMAL OBJECTIVE    : 8.5

VARIABLES
INDEX      NAME       AT ACTIVITY   LOWER LIMIT   UPPER LIMIT
0          x          SB 3          0             NONE
1          y[1,2]     SB 2.5        0             NONE
2          z          LL 0          0             NONE
`, true},
	{"Xpress", "NAME          plan solution\n C      x 3.0000000000000000\n C      y[1,2] 2.5\n C      z 0\n S      cap 0\nENDATA\n", true},
	{"HiGHS", "3 1 : Number of columns and rows for primal or dual solution or basis\nT Primal solution\nT Dual solution\nF Basis\n" +
		"Columns\n3 1 \n2.5 0 \n0 -1 \nRows\n7 1 \n", true},
	{"HiGHS", "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 8.5\n# Columns -2\nc0 3 0\nc1 2.5 1\n", true},
	{"CBC", "Optimal - objective value 8.50000000\n 0 cons0 7 1\n 0 x0 3 2\n 1 x1 2.5 0\n", false},
	{"lp_solve", "Value of objective function: 8.5\nActual values of the variables:\nC1 3\nC2 2.5\nC3 0\n", false},
	{"MIPLIB", "=obj= 8.5\nx 3\ny[1,2] 2.5\n", false},
	{"exactcut", "exactcut-solution 1\nstatus optimal\nobjective 17/2\nvalues 3\nx 3\ny[1,2] 5/2\nz 0\nend\n", true},
	{"JSON", `{"status":"optimal","objective":"17/2","bound":"17/2","values":{"x":"3","y[1,2]":"5/2","z":"0"},"pivots":2}`, true},
	{"JSON", `{"x": 3, "y[1,2]": 2.5, "objective": 8.5}`, true},
	{"JSON", `[{"name": "x", "value": 3}, ["y[1,2]", 2.5]]`, true},
	{"name/value list", "// mine\nstatus: optimal\nobjective = 8.5\nx = 3;\ny[1,2]: 2.5\n", false},
	{"name/value list", "x,3\ny[1,2],2.5\nz,-0\n", false},
	{"table", "Run of Tuesday\n\nVariable;Value\n\"x\";\"3\"\n;\ny[1,2];2.5\n", false},
	{"table", ",value,name,cost\n0,3,x,2\n1,2.5,\"y[1,2]\",1\n2,8.5,objective,\n", false},
	{"table", "x\ty[1,2]\tz\n3\t2.5\t0\n", false},
}

func values(c *claim.Claim) string {
	texts := make([]string, len(c.Values))
	for j, n := range c.Values {
		texts[j] = n.Value.String()
	}
	return strings.Join(texts, " ")
}

func TestEveryFormatGivesTheSameAnswer(t *testing.T) {
	for _, a := range answers {
		c, err := decode(a.text)
		require.NoError(t, err, a.text)
		assert.Equal(t, a.format, c.Format, a.text)
		assert.Equal(t, claim.Optimal, c.Status, a.text)
		assert.Equal(t, "3 5/2 0", values(c), a.text)
		if assert.Equal(t, strings.Contains(a.text, "8.5") || strings.Contains(a.text, "17/2"), c.Objective != nil, a.text) &&
			c.Objective != nil {
			assert.Equal(t, "17/2", c.Objective.Value.String(), a.text)
		}
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	edits := map[string]func(string) string{
		"byte-order mark":  func(s string) string { return "\ufeff" + s },
		"CRLF":             func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":               func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"no-break spaces":  func(s string) string { return strings.ReplaceAll(s, "  ", " \u00a0") },
		"tabs":             func(s string) string { return strings.ReplaceAll(s, "   ", "\t") },
		"blank lines":      func(s string) string { return "\n" + strings.ReplaceAll(s, "\n", " \n\n") },
		"no final newline": strings.TrimSpace,
		"UTF-16": func(s string) string {
			encoded := []byte{0xff, 0xfe}
			for _, unit := range utf16.Encode([]rune(s)) {
				encoded = append(encoded, byte(unit), byte(unit>>8))
			}
			return string(encoded)
		},
		"gzip": func(s string) string {
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			_, err := w.Write([]byte(s))
			require.NoError(t, err)
			require.NoError(t, w.Close())
			return packed.String()
		},
	}
	for _, a := range answers {
		clean, err := decode(a.text)
		require.NoError(t, err)
		for name, edit := range edits {
			c, err := decode(edit(a.text))
			require.NoError(t, err, "%s of %s", name, a.text)
			assert.Equal(t, clean, c, "%s of %s", name, a.text)
		}
	}
}

// A format that shows where it ends never turns a cut into another point.
func TestCutOffFilesAreRefused(t *testing.T) {
	for _, a := range answers {
		for n := range len(a.text) {
			if c, err := decode(a.text[:n]); a.whole && err == nil {
				assert.Equal(t, "3 5/2 0", values(c), a.text[:n])
			}
		}
	}
}

func TestStatuses(t *testing.T) {
	const point = "\n0 x 3 0\n"
	highs := func(status, primal string) string {
		return "Model status\n" + status + "\n# Primal solution values\n" + primal + "\nObjective 6\n# Columns -1\nx 3 0\n"
	}
	cplex := func(header string) string {
		return `<CPLEXSolution><header writeLevel="3" ` + header + `/></CPLEXSolution>`
	}
	mosek := func(problem, solution string) string {
		return "NAME :\nPROBLEM STATUS : " + problem + "\nSOLUTION STATUS : " + solution + "\nPRIMAL OBJECTIVE : 0\n"
	}
	for want, texts := range map[claim.Status][]string{
		claim.Feasible: {
			"Stopped on time - objective value 6" + point,
			"Optimal (within gap tolerance) - objective value 6" + point,
			"solution status: gap limit reached\nobjective value: 6\nx 3",
			"s mip 1 3 f 6\nj 1 3\nj 2 0\nj 3 0\ne o f",
			"Suboptimal solution\nValue of objective function: 6\nActual values of the variables:\nx 3",
			highs("Time limit reached", "Feasible"),
			cplex(`solutionStatusValue="102" primalFeasible="1"`),
			`{"SolutionInfo": {"Status": 9, "SolCount": 1, "ObjVal": 0}}`,
			`{"status": "limit", "values": {"x": "3"}}`,
			"status,TIME_LIMIT\nx,3",
		},
		claim.Optimal: {
			cplex(`solutionStatusValue="5" primalFeasible="0"`), cplex(`solutionStatusValue="115" primalFeasible="0"`),
			"c Problem:\nc Status: OPTIMAL\ns mip 2 3 o 6\nj 1 3\nj 2 0\nj 3 0\ne o f",
		},
		claim.Infeasible: {
			"c Problem:\nc Status: INFEASIBLE (FINAL)\n", "Problem:\nStatus: INTEGER EMPTY\nObjective: obj = 0 (MAXimum)\n",
			"Integer infeasible - objective value 6" + point, "=infeas=", "This problem is infeasible",
			"solution status: infeasible\nno solution available", "s bas 1 3 n i 0\ne o f", highs("Infeasible", "None"),
			cplex(`solutionStatusValue="103"`), mosek("PRIMAL_INFEASIBLE", "UNKNOWN"), "# status: infeasible",
			`{"SolutionInfo": {"Status": 3}}`, `{"status": "infeasible", "objective": null, "pivots": 3}`,
		},
		claim.Unbounded: {
			"c Problem:\nc Status: UNBOUNDED\ns mip 2 3 u 0\n",
			"Unbounded - objective value 0" + point, "This problem is unbounded", "s bas 1 3 f n 0\ne o f",
			"solution status: unbounded\nobjective value: +infinity",
			"Value of objective function: 1e+30\nActual values of the variables:\nz 1e+30",
		},
		claim.ImprovingRay: {
			cplex(`solutionStatusValue="118"`), mosek("DUAL_INFEASIBLE", "DUAL_INFEASIBLE_CER"), `{"SolutionInfo": {"Status": 5}}`,
		},
		claim.InfeasibleOrUnbounded: {
			highs("Primal infeasible or unbounded", "None"), "s ipt 1 3 n 0\ne o f", `{"SolutionInfo": {"Status": 4}}`,
		},
		claim.None: {
			highs("Empty", "None"), "Columns\nRows\nModel status: Time limit reached\nObjective value: inf",
			"Stopped on time (no integer solution - continuous used) - objective value 6" + point,
			"solution status: time limit reached\nno solution available", "s mip 1 3 u 0\ne o f", "Timeout",
			highs("Time limit reached", "Infeasible"), cplex(`solutionStatusValue="11" primalFeasible="0"`),
			mosek("UNKNOWN", "UNKNOWN"), `{"SolutionInfo": {"Status": 9, "SolCount": 0}}`, `{"status": "limit", "nodes": 4}`,
		},
	} {
		for _, text := range texts {
			c, err := decode(text)
			require.NoError(t, err, text)
			assert.Equal(t, want, c.Status, text)
		}
	}
}

func TestAMissingStatusIsSaidToMeanOptimal(t *testing.T) {
	c, err := decode("x 3")
	require.NoError(t, err)
	assert.Equal(t, claim.Optimal, c.Status)
	assert.Equal(t, 2, c.Omitted)
	assert.Contains(t, c.Notes[0], "states no status")
}

func TestAValueStandsForItsPrintedDigits(t *testing.T) {
	for text, radius := range map[string]string{
		"Optimal - objective value 0\n2 z 1.2345679e+08 0": "5",
		"Optimal - objective value 0\n2 z 80 0":            "5e-7",
		"Optimal - objective value 0\n2 z 123456789012 0":  "0.5",
		"Optimal - objective value 0\n2 z 0 0":             "0",
		"Optimal - objective value 0\n0 x 1 0":             "1e-8",
		"Actual values of the variables:\nz 0.00100123":    "5e-9",
		"objective value: 1\nz 0.5 (obj:1)":                "5e-16",
		"objective value: 1/2\nz 2 (obj:1)":                "0",
		"# Objective value = 1\nx 0\ny[1,2] 0\nz 0.25":     "5e-7",
		"z 1/3":                          "0",
		"z 1000000":                      "0",
		"z 0.5":                          "5e-7",
		"z 0.33":                         "0.005",
		"z 20.0000":                      "5e-5",
		"z 1.2345679e+08":                "5",
		"z 0.25\ny[1,2] 0.333333333":     "5e-10",
		"z 0\ny[1,2] 0.25\nx 1":          "0",
		"z 0." + strings.Repeat("3", 50): "0",
	} {
		c, err := decode(text)
		require.NoError(t, err, text)
		want, err := rational.Parse(radius)
		require.NoError(t, err)
		assert.Equal(t, want.String(), c.Values[2].Radius.String(), text)
	}
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "the file is empty",
		"# nothing":                             "gives no variable a value",
		"x 1\ny(1_2) 2":                         `:2: the model has no variable "y(1_2)": did you mean "y[1,2]"?`,
		"X 1":                                   `did you mean "x"?`,
		"x1 1\nx2 1":                            `no variable "x1"`,
		"x0 1\nx1 1\nc2 1":                      `no variable "x0"`,
		"Optimal - objective value 1\n0 x1 1 0": `no variable "x1"`,
		"cap 1":                                 "name of a row",
		"warehouse 1":                           "another model",
		"x 1\nz 2\nx 1":                         `:3: variable "x" is repeated: line 1`,
		"{\"x\": 1,\n\"x\": 2}":                 `:2: variable "x" is repeated`,
		"x 1\nz 0":                              `no value for "y[1,2]"`,
		"z 2,5":                                 "decimal comma",
		"name;value\nz;2,5":                     "decimal comma",
		"name;value;cost\nz;2,5;1":              "decimal comma",
		"name,value,cost\nz,2,5,1":              "decimal point",
		"z 2 5":                                 "more than one value",
		"x 1\nz nan":                            `:2: the value of "z"`,
		"z 1e999999999":                         "beyond the limits",
		"status splendid\nx 1":                  "is unknown",
		"status optimal\nstatus infeasible":     "second, different status",
		"=obj= 1\n=obj= 2":                      "second, different objective",
		"s mip 1 1000000000000 o 0":             "another model",
		"s bas 1 3 f f 0":                       "linear relaxation",
		"Optimal - objective value 1\n0 x 1":    "cut off",
		"Optimal - objective value 1\n0 x 1 0\n0 x 1 0":                                     "repeated",
		"objective value: 1\nx 1 (obj:2)\nz 1":                                              "cut off",
		"Value of objective function: 1":                                                    "-S3",
		"Model status\nOptimal\n# Primal solution values\nFeasible\n# Columns 999999999999": "cut off",
		"<html></html>":             "no CPLEXSolution",
		strings.Repeat("[", 10_000): "nesting is beyond the limit",
		`{"x": 1} {"x": 2}`:         "more text",
		`{"x": null}`:               `the value of "x"`,
		`{"SolutionInfo": {"Status": 2}, "Vars": [{"VTag": ["t"], "X": 1}]}`: "tags but no names",
	} {
		_, err := decode(text)
		if assert.ErrorContains(t, err, want, text) {
			assert.ErrorContains(t, err, "a.sol")
		}
	}
}

func TestNamesWithSpacesOrOfKeywords(t *testing.T) {
	m := &model.Model{Vars: []model.Var{{Name: "unit cost"}, {Name: "status"}, {Name: "objective"}}}
	for _, text := range []string{
		"status 2\nunit cost 1\nobjective 3",
		`{"unit cost": 1, "status": 2, "objective": 3}`,
		"Optimal - objective value 0\n0 unitcost 1 0\n1 status 2 0\n2 objective 3 0",
	} {
		c, err := claim.Decode("a.sol", strings.NewReader(text), m)
		require.NoError(t, err, text)
		assert.Equal(t, "1 2 3", values(c), text)
	}
}

func TestAccentsMatchHoweverComposed(t *testing.T) {
	m := &model.Model{Vars: []model.Var{{Name: "caf\u00e9"}, {Name: "the\u0301"}}}
	c, err := claim.Decode("a.sol", strings.NewReader("cafe\u0301 1\nth\u00e9 2"), m)
	require.NoError(t, err)
	assert.Equal(t, "1 2", values(c))
}

func FuzzDecode(f *testing.F) {
	for _, a := range answers {
		f.Add(a.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := decode(text)
		if err != nil {
			require.ErrorContains(t, err, "a.sol")
			return
		}
		require.NotEmpty(t, c.Status)
		require.Equal(t, c.Status.HasPoint(), len(c.Values) == 3)
		for _, n := range c.Values {
			require.GreaterOrEqual(t, n.Radius.Sign(), 0)
		}
	})
}
