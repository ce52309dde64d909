package domain_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// tightModel returns a model with long, awkward numbers, and a point that meets
// every row and half the bounds with nothing to spare. The costs are a positive
// sum of the rows, so the point is optimal and those weights are its duals: any
// rounding error that is not charged shows as a bound beyond it.
func tightModel(rng *rand.Rand) (m *model.Model, point, duals []rational.Rat) {
	number := func() rational.Rat {
		return rational.New(rng.Int64N(1<<rng.IntN(60)+1)+1, rng.Int64N(1<<rng.IntN(20))+1).Mul(rational.Int(2*rng.Int64N(2) - 1))
	}
	m = &model.Model{}
	for range 1 + rng.IntN(8) {
		v, x := model.Var{Integer: rng.IntN(2) == 0}, number()
		if v.Integer {
			x = x.Floor()
		}
		v.Lower, v.Upper = model.At(x), model.At(x.Add(rational.Int(1+rng.Int64N(5))))
		if rng.IntN(2) == 0 {
			v.Lower, v.Upper = model.At(x.Sub(number().Abs())), model.At(x)
		}
		m.Vars, point = append(m.Vars, v), append(point, x)
	}
	for range 1 + rng.IntN(4) {
		row, weight := model.Row{}, number().Abs()
		for j := range m.Vars {
			coef := number()
			row.Terms = append(row.Terms, model.Term{Var: j, Coef: coef})
			m.Vars[j].Cost = m.Vars[j].Cost.Add(weight.Mul(coef))
		}
		row.Lower = model.At(row.Activity(point))
		m.Rows, duals = append(m.Rows, row), append(duals, weight)
	}
	return m, point, duals
}

func requireInside(t *testing.T, d *domain.Domain, point []rational.Rat) {
	t.Helper()
	for j, x := range point {
		require.LessOrEqual(t, new(big.Rat).SetFloat64(d.Box[j][program.Lower]).Cmp(x.Big()), 0)
		require.GreaterOrEqual(t, new(big.Rat).SetFloat64(d.Box[j][program.Upper]).Cmp(x.Big()), 0)
	}
}

func TestRoundingNeverCutsOffATightPoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	finite, tightened := 0, 0
	for range 3000 {
		m, point, duals := tightModel(rng)
		p := program.FromModel(m, nil)
		d, optimum := domain.New(p), p.Cost.ExactActivity(point)
		cutoff := *p.Cost
		cutoff.SetSide(program.Upper, optimum, nil)
		d.SetCutoff(&cutoff)
		y := make([]float64, len(duals))
		for i, row := range p.Rows {
			unit := m.Rows[i].Terms[0].Coef.Quo(row.Coef[0].Rat())
			y[i] = program.Shifted(duals[i].Mul(unit).Quo(p.Unit), row.Shift-p.Cost.Shift).Float64()
		}
		mark := d.Mark()
		bound, _ := d.Bound(p.Rows, y, true, 0)
		if rng.IntN(4) == 0 {
			bound, _ = d.BoundByFractions(p.Rows, y, true)
		}
		if !math.IsInf(bound, -1) {
			finite++
			require.LessOrEqual(t, new(big.Rat).SetFloat64(bound).Cmp(program.Shifted(optimum, -p.Cost.Shift).Big()), 0)
			d.FixByReducedCost(nil)
		}
		d.Watch(p.Rows)
		require.Nil(t, d.Propagate())
		requireInside(t, d, point)
		tightened += min(1, d.Mark()-mark)
	}
	require.Greater(t, finite, 2000)
	require.Greater(t, tightened, 1000)
}

func TestFractionsBoundFreeColumnsExactly(t *testing.T) {
	var b model.Builder
	x, y := b.Continuous("x", model.Free()), b.Continuous("y", model.Free())
	b.Row("", model.AtLeast(7), x.Times(2), y.Times(1))
	b.Row("", model.AtLeast(8), x.Times(1), y.Times(2))
	b.Minimize(x.Times(1), y.Times(1)) // a third of each row: at least 5
	m, err := b.Model()
	require.NoError(t, err)
	p := program.FromModel(m, nil)
	d, thirds := domain.New(p), []float64{1.0 / 3, 1.0/3 + 1e-14}

	bound, _ := d.Bound(p.Rows, thirds, true, 0)
	require.Equal(t, math.Inf(-1), bound)
	bound, _ = d.BoundByFractions(p.Rows, thirds, true)
	require.Equal(t, 5.0, bound)
	bound, _ = d.BoundByFractions(p.Rows, []float64{0.5, 0.25}, true)
	require.Equal(t, math.Inf(-1), bound)
}
