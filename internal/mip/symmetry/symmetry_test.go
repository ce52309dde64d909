package symmetry_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/symmetry"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const allowance = 1e9

// cycles returns the packing problem of disjoint cycles. The first column costs extra more.
func cycles(t *testing.T, extra rational.Rat, lengths ...int) *symmetry.Finder {
	t.Helper()
	var b model.Builder
	var costs []model.Term
	for _, length := range lengths {
		var vars []model.Variable
		for k := range length {
			vars = append(vars, b.Binary(""))
			costs = append(costs, vars[k].Times(1))
		}
		for k, x := range vars {
			b.Row("", model.AtMost(1), x.Times(1), vars[(k+1)%length].Times(1))
		}
	}
	costs[0].Coef = costs[0].Coef.Add(extra)
	b.Maximize(costs...)
	m, err := b.Model()
	require.NoError(t, err)
	return symmetry.New(program.FromModel(m, nil))
}

func TestOrbitsOfACycleShrinkWithEachBound(t *testing.T) {
	f := cycles(t, rational.Rat{}, 6)
	orbit, _ := f.Orbit(nil, 0, allowance)
	require.Equal(t, []int32{1, 2, 3, 4, 5}, orbit)

	first := symmetry.Bound{Column: 0, End: program.Lower, Value: 1}
	orbit, alike := f.Orbit([]symmetry.Bound{first}, 2, allowance)
	require.Equal(t, []int32{4}, orbit)
	require.True(t, alike)

	orbit, alike = f.Orbit([]symmetry.Bound{first, {Column: 2, End: program.Upper}}, 1, allowance)
	require.Empty(t, orbit)
	require.False(t, alike)
}

// Every vertex of a hexagon and of two triangles has two neighbours, so refinement alone joins them.
func TestLookingAlikeIsNotEnough(t *testing.T) {
	orbit, _ := cycles(t, rational.Rat{}, 3, 3, 6).Orbit(nil, 0, allowance)
	require.Equal(t, []int32{1, 2, 3, 4, 5}, orbit)
}

func TestADifferenceBelowFloatsBreaksASymmetry(t *testing.T) {
	tiny, err := rational.Parse("1e-40")
	require.NoError(t, err)
	orbit, _ := cycles(t, tiny, 6).Orbit(nil, 0, allowance)
	require.Empty(t, orbit)
}
