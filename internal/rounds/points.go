package rounds

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Point is a point that satisfies the model exactly.
type Point struct {
	Values []rational.Rat
	floats []float64
}

// newPoint returns nil for no values.
func newPoint(m *model.Model, values []*big.Rat) (*Point, error) {
	if values == nil {
		return nil, nil
	}
	p := &Point{}
	for _, value := range values {
		x := rational.FromBig(value)
		p.Values, p.floats = append(p.Values, x), append(p.floats, x.Float64())
	}
	if err := m.Check(p.Values); err != nil {
		return nil, fmt.Errorf("internal fault, please report it: a witness is infeasible: %w", err)
	}
	return p, nil
}

// AffordableNodes returns the default limit of a search for points. A limit on
// time would make the results depend on the machine.
func AffordableNodes(m *model.Model) int64 {
	const work, least, most = 3_000_000, 10, 5000
	return int64(min(max(work/Size(m), least), most))
}

// AffordablePoints returns how many points are sought by default.
func AffordablePoints(m *model.Model) int {
	const work, most = 100_000, 8
	return min(1+work/Size(m), most)
}

// FindPoints solves m as far as so many nodes go, and returns the result with up
// to count points. The first is the best. The others lie near it, where cuts are
// likeliest to be tight.
func FindPoints(ctx context.Context, m *model.Model, count int, nodes int64) (*exactcut.Result, []*Point, error) {
	result, err := exactcut.Solve(ctx, m, exactcut.Options{NodeLimit: nodes})
	if err != nil {
		return nil, nil, err
	}
	best, err := newPoint(m, result.Values)
	if err != nil || best == nil {
		return result, nil, firstOf(ctx, err)
	}
	points, rng := []*Point{best}, rand.New(rand.NewPCG(1, 1))
	for range count - 1 {
		const neighbourNodes = 10
		near, err := exactcut.Solve(ctx, neighbourhood(m, best, rng), exactcut.Options{NodeLimit: neighbourNodes})
		if err != nil {
			return nil, nil, err
		}
		p, err := newPoint(m, near.Values)
		if err := firstOf(ctx, err); err != nil {
			return nil, nil, err
		}
		isSame := func(q *Point) bool { return slices.EqualFunc(p.Values, q.Values, rational.Rat.Equal) }
		if p != nil && !slices.ContainsFunc(points, isSame) {
			points = append(points, p)
		}
	}
	return result, points, ctx.Err()
}

func firstOf(ctx context.Context, err error) error {
	if err != nil {
		return err
	}
	return ctx.Err()
}

// neighbourhood fixes most integers at a point, holds the others within 1 of it,
// and gives those random costs of the size of their own.
func neighbourhood(m *model.Model, centre *Point, rng *rand.Rand) *model.Model {
	const freedShare, freedAtLeast = 0.3, 20
	near := *m
	near.Vars = slices.Clone(m.Vars)
	share := max(freedShare, freedAtLeast/float64(len(m.Vars)+1))
	for j := range near.Vars {
		v, x := &near.Vars[j], centre.Values[j]
		if !v.Integer {
			continue
		}
		var reach rational.Rat
		if rng.Float64() < share {
			if reach = rational.Int(1); v.Cost.IsZero() {
				v.Cost = rational.Int(1)
			}
			v.Cost = v.Cost.Mul(rational.Int(rng.Int64N(6) - 2))
		}
		if low := x.Sub(reach); !v.Lower.Finite || low.Cmp(v.Lower.Value) > 0 {
			v.Lower = model.At(low)
		}
		if high := x.Add(reach); !v.Upper.Finite || high.Cmp(v.Upper.Value) < 0 {
			v.Upper = model.At(high)
		}
	}
	return &near
}

// search minimises the activity of a cut below the node, exactly. The bound that
// it proves goes into the cut, and it returns the best point that it met, if any.
func (r *run) search(cut *row) (*Point, error) {
	m := &model.Model{Vars: slices.Clone(r.model.Vars), Rows: r.model.Rows}
	for j := range m.Vars {
		m.Vars[j].Cost, m.Vars[j].Lower, m.Vars[j].Upper = rational.Rat{}, r.bounds[j][lower], r.bounds[j][upper]
	}
	for k, j := range cut.Index {
		m.Vars[j].Cost, _ = rational.FromFloat(cut.Value[k])
	}
	result, err := exactcut.Solve(r.ctx, m, exactcut.Options{NodeLimit: r.NodeLimit})
	if err := firstOf(r.ctx, err); err != nil {
		return nil, err
	}
	if result.Status == exactcut.Infeasible {
		r.prove(cut, cut.sides[lower])
	} else if result.Bound != nil {
		r.prove(cut, model.At(rational.FromBig(result.Bound).Mul(rational.FromBigInt(cut.scale))))
	}
	return newPoint(r.model, result.Values)
}
