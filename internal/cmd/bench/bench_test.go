package main

import (
	"encoding/xml"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func writeFile(t *testing.T, path, text string) string {
	t.Helper()
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestJudge(t *testing.T) {
	known, err := readExpected(writeFile(t, filepath.Join(t.TempDir(), "expected.tsv"), "file\tstatus\tobjective\n"+
		"exact\toptimal\t1/3\nrough\toptimal\t~1000\nfine\toptimal\t~0.33333333333333333333333333333333e0\nnone\tinfeasible\t-\nopen\topen\t-\n"))
	require.NoError(t, err)
	for _, c := range []struct {
		model             string
		answer            answer
		maximize, rounded bool
		fault             string
	}{
		{model: "exact", answer: answer{optimal, "1/3", "1/3", 0}},
		{model: "exact", answer: answer{optimal, "0.3333333333", "", 0}, fault: "objective"},
		{model: "exact", answer: answer{optimal, "0.3333333333", "", 0}, rounded: true},
		{model: "exact", answer: answer{optimal, "0.3333333333333334", "0.3333333333333334", 0}, fault: lastDigits + "6.66667e-17"},
		{model: "exact", answer: answer{limit, "0.3333333333333333", "1/2", 0}, fault: "bound"},
		{model: "exact", answer: answer{Status: optimal}, fault: "objective"},
		{model: "exact", answer: answer{Status: infeasible}, fault: "is optimal"},
		{model: "exact", answer: answer{Status: limit}},
		{model: "exact", answer: answer{limit, "1", "0", 0}},
		{model: "exact", answer: answer{limit, "1", "1/2", 0}, fault: "bound"},
		{model: "exact", answer: answer{limit, "1/4", "0", 0}, fault: "objective"},
		{model: "exact", answer: answer{limit, "0", "1", 0}, maximize: true},
		{model: "exact", answer: answer{limit, "0", "1/4", 0}, maximize: true, fault: "bound"},
		{model: "rough", answer: answer{optimal, "1000.001", "", 0}},
		{model: "rough", answer: answer{optimal, "1000.1", "", 0}, fault: "objective"},
		{model: "fine", answer: answer{optimal, "1/3", "", 0}},
		{model: "fine", answer: answer{optimal, "0.333333333333333", "", 0}, fault: lastDigits},
		{model: "none", answer: answer{limit, "5", "", 0}, fault: "a point"},
		{model: "open", answer: answer{optimal, "5", "5", 0}},
	} {
		fault := known[c.model].judge(c.answer, c.maximize, c.rounded)
		assert.Equal(t, c.fault == "", fault == "", "%+v: %s", c, fault)
		assert.Contains(t, fault, c.fault)
	}
}

func TestTablesAreRemadeFromResults(t *testing.T) {
	dir := t.TempDir()
	saved := &results{path: filepath.Join(dir, "results.tsv")}
	add := func(name, solver, status string, seconds float64, fault string) {
		require.NoError(t, saved.add(record{
			runKey: runKey{series{"toys", 0, 15}, name, solver}, answer: answer{Status: status},
			usage: usage{seconds: seconds, megabytes: 10 * seconds}, integers: true, fault: fault,
		}))
	}
	add("a", plain, optimal, 1, "")
	add("a", "scip", limit, 15.2, "")
	add("b", plain, optimal, 7, "")
	add("b", "scip", optimal, 3, "")
	add("c", plain, limit, 15.1, "")
	add("c", "scip", limit, 15.1, "")

	var out strings.Builder
	svg := filepath.Join(dir, "profile.svg")
	require.NoError(t, run(t.Context(), []string{"-out", saved.path, "-profile", svg}, &out, io.Discard))
	assert.Contains(t, out.String(), "| exactcut | 3 | 2 | 0 | 70 |")
	// √(2·8) − 1 = 3 against √(16·4) − 1 = 7; neither solved c.
	assert.Contains(t, out.String(), "| exactcut | scip | 2 | 2 | 1 | 3.000 | 7.000 | 0.43 | 0.44 |")
	assert.Contains(t, out.String(), "| b | 7.00 | scip | 3.00 |")
	assert.Contains(t, out.String(), "| a | 1.00 | - |")
	drawing, err := os.ReadFile(svg)
	require.NoError(t, err)
	require.NoError(t, xml.Unmarshal(drawing, new(struct{})))

	_, factors, models := groupRecords(saved.records, &config{})[0].profile()
	assert.Equal(t, [][]float64{{1, 7.0 / 3}, {1}}, factors)
	assert.Equal(t, 3, models)

	add("e", plain, optimal, 1, lastDigits+"1e-17")
	add("f", certifying, optimal, 1, lastDigits+"2e-17")
	add("f", modelChecker, valid, 1, "")
	require.NoError(t, run(t.Context(), []string{"-out", saved.path}, &out, io.Discard))
	assert.Contains(t, out.String(), "| e | exactcut | 1e-17 | no |")
	assert.Contains(t, out.String(), "| f | certificate | 2e-17 | yes |")

	add("d", plain, optimal, 1, "the objective is wrong")
	require.ErrorIs(t, run(t.Context(), []string{"-out", saved.path}, io.Discard, io.Discard), errWrong)
}

func TestShuffleKeepsTheProblem(t *testing.T) {
	var b model.Builder
	var costs []model.Term
	for j := range int64(8) {
		x := b.Integer("", model.Between(j, j))
		b.Row("", model.Exactly(j*j), x.Times(j))
		costs = append(costs, x.Times(j))
	}
	b.Minimize(costs...)
	m, err := b.Model()
	require.NoError(t, err)
	shuffle(m, rand.New(rand.NewPCG(1, 1)))
	point := make([]rational.Rat, len(m.Vars))
	for j, v := range m.Vars {
		point[j] = v.Lower.Value
	}
	require.NoError(t, m.Check(point))
	assert.Equal(t, "140", m.Objective(point).String())
	assert.NotEqual(t, rational.Int(7), point[7])
}

func TestPeersAnswersAreRead(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"lp.lp":         "Minimize\n obj: x\nSubject To\n c: 2 x >= 3\nEnd\n",
		"lp-none.lp":    "Minimize\n obj: x\nSubject To\n c: x + y <= -3\nEnd\n",
		"mixed.lp":      "Minimize\n obj: x\nSubject To\n c: 2 x >= 3\nGeneral\n x\nEnd\n",
		"mixed-none.lp": "Minimize\n obj: x\nSubject To\n c: 2 x = 3\nGeneral\n x\nEnd\n",
		"expected.tsv":  "file\tstatus\tobjective\nlp.lp\toptimal\t3/2\nlp-none.lp\tinfeasible\t-\nmixed.lp\toptimal\t2\nmixed-none.lp\tinfeasible\t-\n",
	} {
		writeFile(t, filepath.Join(dir, name), text)
	}
	for name, p := range peers {
		t.Run(name, func(t *testing.T) {
			path := testkit.Peer(t, p.program)
			if name == "scip" {
				// A SCIP may be built without its exact mode.
				if out, _ := exec.CommandContext(t.Context(), path, "-c", "set exact enable TRUE quit").CombinedOutput(); !strings.Contains(string(out), "exact/enable = TRUE") {
					t.Skip("this SCIP has no exact mode")
				}
			}
			runs := "2"
			if p.forIntegers && p.forLinear {
				runs = "4"
			}
			args := []string{"-solvers", name, "-jobs", "2", "-out", filepath.Join(t.TempDir(), "results.tsv"), dir}
			var out, again strings.Builder
			require.NoError(t, run(t.Context(), args, &out, io.Discard))
			assert.Contains(t, out.String(), "| "+name+" | "+runs+" | "+runs+" | 0 |")
			require.NoError(t, run(t.Context(), args, io.Discard, &again))
			assert.Empty(t, again.String(), "finished runs are not repeated")
		})
	}
}
