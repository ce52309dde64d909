package exactcut_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

func linearModel(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Decode("test.lp", strings.NewReader(text), modelfile.Options{})
	require.NoError(t, err)
	return m
}

func spellRats(values []*big.Rat) string {
	words := make([]string, len(values))
	for k, value := range values {
		words[k] = value.RatString()
	}
	return strings.Join(words, " ")
}

// proveLinear solves m, and requires a certificate that proves the answer.
func proveLinear(t *testing.T, m *model.Model) (res *exactcut.Result, path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "proof.vipr")
	res, err := exactcut.Solve(t.Context(), m, exactcut.Options{Certificate: path, Relax: true})
	require.NoError(t, err)
	claim, err := certificate.CheckFile(t.Context(), path, certificate.Options{Model: m.Relaxed()})
	require.NoError(t, err)
	require.Equal(t, linearClaim(res), claim.String())
	return res, path
}

func linearClaim(res *exactcut.Result) string {
	if res.Status == exactcut.Infeasible {
		return "infeasible"
	}
	return "range " + spellRats([]*big.Rat{res.Objective, res.Objective})
}

func TestLinearSensitivityIsInTheModelsSense(t *testing.T) {
	// The first two rows are tight: y1 + y2 = 3 and y1 + 3·y2 = 4.
	m := linearModel(t, "max\n 3x + 4y + z + 10\nst\n a: x + y + z <= 4\n b: x + 3y <= 7\n c: x - y >= -5\ngeneral\n x\nend")
	m.Rows[2].Upper = model.At(rational.Int(3))
	res, path := proveLinear(t, m)
	assert.Equal(t, "47/2", res.Objective.RatString())
	assert.Equal(t, "5/2 3/2 0", spellRats(res.Values))
	assert.Equal(t, "5/2 1/2 0", spellRats(res.Duals))
	assert.Equal(t, "0 0 -3/2", spellRats(res.ReducedCosts))
	assert.Equal(t, "0 0 2", spellRats(res.Slacks))
	assert.Equal(t, linearClaim(res), testkit.SecondOpinion(t, path))
}

func TestNoDualsKeepsThePointAndTheProof(t *testing.T) {
	m := linearModel(t, "max\n 3x + 4y\nst\n a: x + y <= 4\n b: x + 3y <= 7\nend")
	for _, path := range []string{"", filepath.Join(t.TempDir(), "proof.vipr")} {
		res, err := exactcut.Solve(t.Context(), m, exactcut.Options{NoDuals: true, Certificate: path})
		require.NoError(t, err)
		assert.Equal(t, "5/2 3/2", spellRats(res.Values))
		assert.Empty(t, slices.Concat(res.Duals, res.Slacks, res.ReducedCosts))
		if path != "" {
			assert.Equal(t, "range 27/2 27/2", testkit.SecondOpinion(t, path))
		}
	}
}

func TestLinearConflicts(t *testing.T) {
	const text = "min\n x\nst\n low: x + y >= 3\n idle: z <= 9\n high: x + y <= 2.99999999999999999999999\nend"
	res, _ := proveLinear(t, linearModel(t, text))
	assert.Equal(t, []string{"low", "high"}, res.Conflict)
	assert.Positive(t, res.Farkas[0].Sign())
	assert.Negative(t, res.Farkas[2].Sign())

	m := linearModel(t, text)
	m.Rows[1].Lower = model.At(rational.Int(10))
	res, _ = proveLinear(t, m)
	assert.Equal(t, []string{"idle"}, res.Conflict)

	m.Vars[1].Upper = model.At(rational.Int(-1))
	res, _ = proveLinear(t, m)
	assert.Equal(t, exactcut.Infeasible, res.Status)
	assert.Empty(t, res.Conflict)
}

func TestLinearRay(t *testing.T) {
	res, err := exactcut.Solve(t.Context(), linearModel(t, "max\n x\nst\n 2x - 3y = 1\nend"), exactcut.Options{})
	require.NoError(t, err)
	require.Equal(t, exactcut.Unbounded, res.Status)
	assert.Len(t, res.Values, 2)
	assert.Positive(t, res.Ray[0].Sign())
	assert.Equal(t, "3/2", new(big.Rat).Quo(res.Ray[0], res.Ray[1]).RatString())
}

func TestLinearProgressAndCancellation(t *testing.T) {
	m, err := modelfile.Read(testkit.Shared(t, "data", "netlib", "25fv47.mps.gz"), modelfile.Options{})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	res, err := exactcut.Solve(ctx, m, exactcut.Options{Progress: func(exactcut.Progress) { cancel() }})
	require.NoError(t, err)
	assert.Equal(t, exactcut.Limit, res.Status)
	assert.Nil(t, res.Objective)
}

func shuffleLinear(m *model.Model) {
	r := rand.New(rand.NewPCG(1, 1))
	r.Shuffle(len(m.Rows), func(a, b int) { m.Rows[a], m.Rows[b] = m.Rows[b], m.Rows[a] })
	place, vars := r.Perm(len(m.Vars)), slices.Clone(m.Vars)
	for j, v := range vars {
		m.Vars[place[j]] = v
	}
	for _, row := range m.Rows {
		for k := range row.Terms {
			row.Terms[k].Var = place[row.Terms[k].Var]
		}
	}
}

func TestNetlib(t *testing.T) {
	const secondOpinionRows = 100 // that checker is slow
	quick := strings.Fields(`afiro adlittle bandm boeing2 bore3d capri degen2 e226 etamacro forplan kb2 recipe scsd1 stair
		tuff bgprtr box1 cplex2 forest6 galenet itest6 klein1 pang qual refinery vol1`)
	for _, folder := range []string{"netlib", "netlib-infeasible"} {
		for _, row := range testkit.Table(t, testkit.Shared(t, "data", folder, "expected.tsv")) {
			name := strings.TrimSuffix(row["file"], ".mps.gz")
			if !testkit.IsLong() && !slices.Contains(quick, name) {
				continue
			}
			t.Run(folder+"/"+name, func(t *testing.T) {
				m, err := modelfile.Read(testkit.Shared(t, "data", folder, row["file"]), modelfile.Options{})
				require.NoError(t, err)
				res, path := proveLinear(t, m)
				requireNetlibAnswer(t, row, m.Constant, res)
				shuffleLinear(m)
				shuffled, _ := proveLinear(t, m)
				requireNetlibAnswer(t, row, m.Constant, shuffled)
				if len(m.Rows) < secondOpinionRows {
					assert.Equal(t, linearClaim(res), testkit.SecondOpinion(t, path))
				}
			})
		}
	}
}

func requireNetlibAnswer(t *testing.T, row map[string]string, constant rational.Rat, res *exactcut.Result) {
	t.Helper()
	require.Equal(t, row["status"], string(res.Status))
	if res.Status != exactcut.Optimal {
		return
	}
	text, rounded := strings.CutPrefix(row["objective"], "~")
	if !rounded {
		// The solver that made the table rounded the objective's constant to a double.
		double, _ := rational.FromFloat(constant.Float64())
		objective := rational.FromBig(res.Objective)
		require.Contains(t, []string{objective.String(), objective.Sub(constant).Add(double).String()}, text)
		return
	}
	want, ok := new(big.Rat).SetString(text)
	require.True(t, ok)
	miss, _ := want.Quo(new(big.Rat).Sub(want, res.Objective), want).Float64()
	require.InDelta(t, 0, miss, 1e-30)
}
