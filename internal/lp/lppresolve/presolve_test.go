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

// restores checks that an optimal basis of the reduced LP comes back as one of the whole.
func restores(t *testing.T, lp LP, seed uint64) (reduction *Reduction, optimal bool) {
	t.Helper()
	reduction = Reduce(lp)
	small := simplex.New(reduction.Cost, reduction.Lower, reduction.Upper, reduction.Rows)
	whole := simplex.New(lp.Cost, lp.Lower, lp.Upper, lp.Rows)
	status := small.Solve(simplex.Limits{})
	basis := reduction.Restore(small.Basis(nil), small.ReducedCosts())
	whole.SetBasis(basis)
	require.Equal(t, status, whole.Solve(simplex.Limits{}), "seed %d", seed)
	if status != simplex.Optimal {
		return reduction, false
	}
	require.Zero(t, whole.Iterations(), "seed %d", seed)
	for v, state := range whole.Basis(nil) {
		if lower, upper := whole.Bounds(v); lower < upper || state == simplex.Basic {
			require.Equal(t, state, basis[v], "seed %d, variable %d", seed, v)
		}
	}
	return reduction, true
}

func TestARestoredBasisIsOptimal(t *testing.T) {
	kinds := map[string]int{}
	for seed := range uint64(4000) {
		if reduction, optimal := restores(t, randomLP(rand.New(rand.NewPCG(seed, 1))), seed); optimal {
			for _, s := range reduction.steps {
				kinds[fmt.Sprintf("%T", s)]++
			}
		}
	}
	assert.Len(t, kinds, 8, "every kind of step: %v", kinds)
}

// randomNetwork draws a feasible flow problem in a closed network.
func randomNetwork(r *rand.Rand, nodes, arcs int, spare []float64) LP {
	lp := LP{Rows: make([]simplex.Row, nodes)}
	for arc := range arcs {
		from, flow := arc%nodes, float64(1+r.IntN(4))
		to := (from + 1 + r.IntN(1+arc/nodes*(nodes-2)/(arcs/nodes))) % nodes
		lp.Cost, lp.Lower, lp.Upper = append(lp.Cost, float64(1+r.IntN(20))), append(lp.Lower, 0), append(lp.Upper, flow+spare[r.IntN(len(spare))])
		for k, node := range []int{from, to} {
			row, sign := &lp.Rows[node], float64(1-2*k)
			row.Index, row.Value, row.Lower, row.Upper = append(row.Index, int32(arc)), append(row.Value, sign), row.Lower+sign*flow, row.Upper+sign*flow
		}
	}
	return lp
}

func TestAClosedNetworkLosesOneEquation(t *testing.T) {
	for seed := range uint64(50) {
		reduction, optimal := restores(t, randomNetwork(rand.New(rand.NewPCG(seed, 2)), 6, 90, []float64{1}), seed)
		require.True(t, optimal)
		require.Len(t, reduction.Rows, 5, "seed %d", seed)
	}
}

func TestSparseNetworksAreRestored(t *testing.T) {
	for seed := range uint64(1000) {
		_, optimal := restores(t, randomNetwork(rand.New(rand.NewPCG(seed, 3)), 10, 20, []float64{0, 2, 30, math.Inf(1)}), seed)
		require.True(t, optimal)
	}
}

func TestABoundMayFollowFromAFurtherRow(t *testing.T) {
	// x0 = x1 + x2, and the last two rows keep those at 3 and 4.
	free := func(capacity float64, last int32) bool {
		inf := math.Inf(1)
		return newReducer(LP{Cost: make([]float64, 4), Lower: make([]float64, 4), Upper: []float64{capacity, inf, inf, 9}, Rows: []simplex.Row{
			{Index: []int32{0, 1, 2}, Value: []float64{1, -1, -1}},
			{Index: []int32{1, 3}, Value: []float64{1, 1}, Lower: -inf, Upper: 3},
			{Index: []int32{2, last}, Value: []float64{9, -4}, Lower: -inf},
		}}).isImpliedFree(0)
	}
	assert.True(t, free(7, 3))
	assert.False(t, free(6, 3))
	assert.False(t, free(7, 0), "the bound of x0 cannot vouch for itself")
}
