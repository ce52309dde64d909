package cuts

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/rational"
)

// cutOf returns g0 and then each g, for a row of integer columns.
func cutOf(row []rational.Rat, formula arith.Formula) []rational.Rat {
	var m arith.Exact
	m.Reset(len(row))
	m.Append(row)
	(&arith.Recipe{Source: single(0), Integer: []bool{true, true, true, true, true}, Formula: formula}).Apply(&m)
	g := make([]rational.Rat, len(row))
	for j := range g {
		g[j] = m.At(1, j).Neg()
	}
	return g
}

func TestThePapersIdentities(t *testing.T) {
	random, one := rand.New(rand.NewPCG(1, 2)), rational.Int(1)
	for range 1000 {
		row := make([]rational.Rat, 5)
		for j := range row {
			row[j] = rational.New(random.Int64N(81)-40, 1+random.Int64N(12))
		}
		if row[0].IsInt() {
			continue
		}
		var convex, whole [len(formulas)][]rational.Rat
		for f := range Family(len(formulas)) {
			formula, _ := f.slack(false)
			convex[f], whole[f] = cutOf(row, formulas[f]), cutOf(row, formula)
		}
		for j, a := range row {
			require.Equal(t, a.Frac(), whole[Gomory][j])
			require.Equal(t, a.Neg().Frac(), whole[Complementary][j])
			require.Equal(t, whole[Dantzig][j], whole[Gomory][j].Add(whole[Complementary][j]))
			g := convex[Strengthened][j]
			for _, bound := range []rational.Rat{one, convex[Gomory][j], convex[Complementary][j]} {
				require.LessOrEqual(t, g.Cmp(bound), 0, "the depth 1/g is at least 1 and that of each parent")
			}
			require.True(t, g.Equal(convex[Gomory][j]) || g.Equal(convex[Complementary][j]))
			require.InDelta(t, g.Float64(), Coefficient(a.Float64(), row[0].Frac().Float64(), true), 1e-12)
		}
	}
}

func TestPenalty(t *testing.T) {
	// With f0 = 1/4 the entries give g = 1/2, 2/3, 0, 6 and 2.
	entries, integer := []float64{2.125, -0.5, 3, 1.5, -1.5}, []bool{true, true, true, false, false}
	for j, want := range []float64{2, 1.5, math.Inf(1), 1.0 / 6, 0.5} {
		assert.Equal(t, want, Penalty(0.25, entries[j:j+1], []float64{1}, integer[j:j+1]))
	}
	assert.Equal(t, 1.5, Penalty(0.25, entries, []float64{1, 1, 0, 60, 4}, integer))
}

func TestRules(t *testing.T) {
	// The greatest depths by column are 4, 5 and 2, so d·depth is 4, 10 and 6.
	candidates := []Candidate{
		{F0: 0.5, G: []float64{1, 0.2, 1}},
		{F0: 0.4, G: []float64{0.25, 1, 1}},
		{F0: 0.9, G: []float64{1, 1, 0.5}},
		{F0: 0.1, G: []float64{0, 1, 1}},
	}
	costs := []float64{1, 2, 3}
	for rule, want := range map[Rule]int{First: 0, V1: 1, V3: 2, V2: 3} {
		assert.Equal(t, want, rule.Choose(candidates, costs), rule)
	}
	assert.Equal(t, 1, V2.Choose(candidates[:3], costs), "no row has more zeros than that of v1")
	assert.Equal(t, -1, V1.Choose(nil, costs))
}
