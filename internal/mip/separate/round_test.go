package separate

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// network sends flow from node 0 over arcs with fixed charges, some with a huge capacity.
func network(b *model.Builder, rng *rand.Rand) {
	const nodes, arcs = 4, 5
	var costs []model.Term
	balances := make([][]model.Term, nodes)
	for a := range arcs {
		to := nodes - 1 - a%(nodes-1)
		from := rng.IntN(to)
		flow, open := b.Continuous("", model.AtLeast(0)), b.Binary("")
		b.Row("", model.AtMost(0), flow.Times(1), open.Times(-[]int64{4, 7, 100_000}[rng.IntN(3)]))
		balances[from], balances[to] = append(balances[from], flow.Times(-1)), append(balances[to], flow.Times(1))
		costs = append(costs, flow.Times(rng.Int64N(3)), open.Times(10+rng.Int64N(40)))
	}
	for _, terms := range balances[1:] {
		b.Row("", model.Exactly(1+rng.Int64N(2)), terms...)
	}
	b.Minimize(costs...)
}

// packing has pairs that exclude each other, and short rows over them and a few wider integers.
func packing(b *model.Builder, rng *rand.Rand) {
	const binaries, size = 7, 9
	var vars []model.Variable
	var costs []model.Term
	for j := range size {
		vars = append(vars, b.Integer("", model.Between(0, 1+2*int64(j/binaries))))
		costs = append(costs, vars[j].Times(-3-rng.Int64N(4)))
	}
	for range 12 {
		pair := rng.Perm(binaries)
		b.Row("", model.AtMost(1), vars[pair[0]].Times(1), vars[pair[1]].Times(1))
	}
	for range 4 {
		var terms []model.Term
		for _, j := range rng.Perm(size)[:3] {
			terms = append(terms, vars[j].Times(1+rng.Int64N(3)))
		}
		b.Row("", model.AtMost(2+rng.Int64N(4)), terms...)
	}
	b.Minimize(costs...)
}

// requireValid checks that the least activity of a cut, over all points of m, reaches its side.
func requireValid(t *testing.T, m *model.Model, cut *program.Row) {
	t.Helper()
	probe := m.Clone()
	for j := range probe.Vars {
		probe.Vars[j].Cost = rational.Rat{}
		if v := &probe.Vars[j]; !v.Integer {
			// The flows of a vertex are whole, and without cycles none exceeds the demand.
			v.Integer, v.Upper = true, model.At(rational.Int(6))
		}
	}
	for k, j := range cut.Index {
		probe.Vars[j].Cost = cut.Coef[k].Rat()
	}
	if least := testkit.Enumerate(probe); least != nil {
		require.GreaterOrEqual(t, least.Cmp(cut.Sides[lower].Value.Big()), 0)
	}
}

func TestEachFamilyKeepsEveryPoint(t *testing.T) {
	for family := range families {
		found := 0
		for seed := range uint64(24) {
			var b model.Builder
			[]func(*model.Builder, *rand.Rand){network, packing}[seed%2](&b, rand.New(rand.NewPCG(seed, 4)))
			m, err := b.Model()
			require.NoError(t, err)
			p := program.FromModel(m, nil)
			d, lp := domain.New(p), relaxation.New(p)
			if d.Watch(p.Rows); d.Propagate() != nil {
				continue
			}
			if lp.Follow(d); seed%3 == 0 {
				lp.SetNoise(1e-4, seed)
			}
			s := New(d, make([]float64, len(p.Columns)), nil, func() bool { return false })
			s.MostTerms = len(p.Columns)
			for round := 0; round < 2 && lp.Solve(simplex.Limits{}) == simplex.Optimal; round++ {
				s.Wake()
				cuts := s.Round(lp.LP, lp.Rows, nil, Limits{Cuts: 3, Nonzeros: 100, Work: 1e7, Without: ^Family(1 << family)})
				for _, cut := range cuts {
					requireValid(t, m, cut)
				}
				lp.Add(cuts)
				found += len(cuts)
			}
		}
		require.Greater(t, found, 5, "cuts of family %d", family)
	}
}
