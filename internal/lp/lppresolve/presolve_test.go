package lppresolve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/lp/simplex"
)

// randomLP draws a feasible LP with short rows and tight bounds, so that all
// reductions occur.
func randomLP(r *rand.Rand) LP {
	around := func(centre float64) (lower, upper float64) {
		gaps := []float64{0, 0, 0, 1, 2, 9, math.Inf(1), math.Inf(1)}
		return centre - gaps[r.IntN(len(gaps))], centre + gaps[r.IntN(len(gaps))]
	}
	var lp LP
	point := make([]float64, 3+r.IntN(12))
	for j := range point {
		point[j] = float64(r.IntN(7) - 3)
		lower, upper := around(point[j])
		lp.Cost, lp.Lower, lp.Upper = append(lp.Cost, float64(r.IntN(9)-4)), append(lp.Lower, lower), append(lp.Upper, upper)
	}
	for range 1 + r.IntN(len(point)) {
		row, activity := simplex.Row{}, 0.0
		for _, j := range r.Perm(len(point))[:min(len(point), 1+r.IntN(4))] {
			value := float64((1 + r.IntN(3)) * (2*r.IntN(2) - 1))
			row.Index, row.Value, activity = append(row.Index, int32(j)), append(row.Value, value), activity+value*point[j]
		}
		if row.Lower, row.Upper = around(activity); r.IntN(4) == 0 {
			row.Lower, row.Upper = activity, activity
		}
		lp.Rows = append(lp.Rows, row)
	}
	return lp
}

func TestARestoredBasisIsOptimal(t *testing.T) {
	kinds := map[string]int{}
	for seed := range uint64(4000) {
		lp := randomLP(rand.New(rand.NewPCG(seed, 1)))
		reduction := Reduce(lp)
		small := simplex.New(reduction.Cost, reduction.Lower, reduction.Upper, reduction.Rows)
		whole := simplex.New(lp.Cost, lp.Lower, lp.Upper, lp.Rows)
		status := small.Solve(simplex.Limits{})
		basis := reduction.Restore(small.Basis(nil), small.ReducedCosts())
		whole.SetBasis(basis)
		require.Equal(t, status, whole.Solve(simplex.Limits{}), "seed %d", seed)
		if status != simplex.Optimal {
			continue
		}
		require.Zero(t, whole.Iterations(), "seed %d", seed)
		for v, state := range whole.Basis(nil) {
			if lower, upper := whole.Bounds(v); lower < upper || state == simplex.Basic {
				require.Equal(t, state, basis[v], "seed %d, variable %d", seed, v)
			}
		}
		for _, s := range reduction.steps {
			kinds[fmt.Sprintf("%T", s)]++
		}
	}
	assert.Len(t, kinds, 8, "every kind of step: %v", kinds)
}
