package shrink_test

import (
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/audit/peer"
	"github.com/exactcut/exactcut/internal/audit/shrink"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// padded adds 200 rows and 200 variables, all of which zeros satisfy. Some rows
// hold a bounded variable of m, so that the padding is no component of its own.
func padded(m *model.Model) *model.Model {
	const count = 200
	random, p, first := rand.New(rand.NewPCG(1, 2)), m.Clone(), len(m.Vars)
	small := func() rational.Rat { return rational.Int(1 + random.Int64N(9)) }
	for k := range count {
		v := model.Var{Lower: model.At(rational.Rat{}), Upper: model.At(small()), Integer: k%2 == 0, Cost: small()}
		if m.Maximize {
			v.Cost = v.Cost.Neg()
		}
		row := model.Row{
			Terms: []model.Term{{Var: first + k, Coef: small()}, {Var: first + (k+1+random.IntN(count-1))%count, Coef: small()}},
			Upper: model.At(rational.Int(10).Mul(small())),
		}
		if j := random.IntN(first); k%10 == 0 && m.Vars[j].Lower.Finite {
			row.Terms = append(row.Terms, model.Term{Var: j, Coef: rational.Int(-1)})
			row.Upper.Value = row.Upper.Value.Sub(m.Vars[j].Lower.Value)
		}
		p.Vars, p.Rows = append(p.Vars, v), append(p.Rows, row)
	}
	return p
}

// shrinkPadded reports false if the solver is right on the padded trap.
func shrinkPadded(tb testing.TB, name, program, trap string) (r *shrink.Result, wrong bool) {
	tb.Helper()
	testkit.Peer(tb, program)
	solver, err := peer.Named(name)
	require.NoError(tb, err)
	m, err := modelfile.Read(trap, modelfile.Options{})
	require.NoError(tb, err)
	opts := shrink.Options{Solver: solver, Format: dialect.LP, SolverLimit: 10 * time.Second}
	r, err = shrink.Run(tb.Context(), padded(m), opts)
	require.NoError(tb, err)
	if !r.Audit.Verdict.Refutes() {
		return r, false
	}
	assert.LessOrEqual(tb, len(r.Model.Rows), len(m.Rows), trap)
	assert.LessOrEqual(tb, len(r.Model.Vars), len(m.Vars), trap)
	return r, true
}

func TestAPaddedTrapShrinksToItsFirstSize(t *testing.T) {
	r, wrong := shrinkPadded(t, "glpk", "glpsol", testkit.Root(t, "testdata", "traps", "big-m-1e6.lp"))
	if !wrong {
		t.Skip("this release of GLPK is right")
	}
	assert.True(t, r.Minimal)
	point := make([]rational.Rat, len(r.Model.Vars))
	for j, n := range r.Answer.Claim.Values {
		point[j] = n.Value
	}
	assert.Error(t, r.Model.Check(point), "GLPK's point must still be infeasible")
}

// BenchmarkPaddedTraps shrinks each trap that CBC or GLPK gets wrong once it is
// padded, and fails unless it comes back to its first size.
func BenchmarkPaddedTraps(b *testing.B) {
	traps, err := filepath.Glob(testkit.Root(b, "testdata", "traps", "*.lp"))
	require.NoError(b, err)
	for _, solver := range [][2]string{{"cbc", "cbc"}, {"glpk", "glpsol"}} {
		for _, trap := range traps {
			b.Run(solver[0]+"/"+filepath.Base(trap), func(b *testing.B) {
				for b.Loop() {
					r, wrong := shrinkPadded(b, solver[0], solver[1], trap)
					if !wrong {
						b.SkipNow()
					}
					b.ReportMetric(float64(r.Runs), "runs")
					b.ReportMetric(float64(len(r.Model.Rows)), "rows")
					b.ReportMetric(float64(len(r.Model.Vars)), string(r.Audit.Verdict)+"-variables")
				}
			})
		}
	}
}
