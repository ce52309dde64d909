package explain

import (
	"golang.org/x/sync/errgroup"

	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Ranges says how far each number of a linear program can move while the others
// stay. They belong to the solution and not to a basis, so at a degenerate optimum
// they are still as wide as is true. Each end is the optimum of a linear program.
type Ranges struct {
	// Costs, by variable, are those at which the point stays optimal.
	Costs []Range
	// Sides, by row, are those over which the optimum changes at the rate of the
	// row's dual. The side is the one that binds, or else the nearer; both sides of
	// an equality move together.
	Sides []Range
	Duals []rational.Rat
}

// Range is an interval around a number of the model. An absent end is open.
type Range struct {
	// Now is the number, and absent for a row without sides.
	Now, Low, High model.Bound
	// Known is false if a limit came first.
	Known bool
}

// Missing counts the ranges that a limit left unknown.
func (r *Ranges) Missing() (count int) {
	for _, ranges := range [][]Range{r.Costs, r.Sides} {
		for k := range ranges {
			if !ranges[k].Known {
				count++
			}
		}
	}
	return count
}

// ranger finds the ranges of one optimum.
type ranger struct {
	*searcher
	*vertex
	cone, face *exactlp.Problem
	unique     bool
	degenerate bool // a basic variable is at a bound
}

func (s *searcher) ranges(v *vertex, unique bool) *Ranges {
	n, m := len(v.X), len(v.Duals)
	all, g := make([]Range, n+m), ranger{searcher: s, vertex: v, cone: v.cone(), face: v.face(), unique: unique}
	for k, state := range v.Basis {
		tight := k < n && (g.cone.Lower[k].Finite || g.cone.Upper[k].Finite) ||
			k >= n && (g.cone.Rows[k-n].Lower.Finite || g.cone.Rows[k-n].Upper.Finite)
		g.degenerate = g.degenerate || tight && state == simplex.Basic
	}
	var group errgroup.Group
	group.SetLimit(max(s.options.Threads, 1))
	for k := 0; k < len(all) && !s.stopped(); k++ {
		s.report("finding ranges", len(all)-k)
		group.Go(func() (err error) {
			defer crash.Guard()
			if k < n {
				all[k], err = g.costRange(k)
			} else {
				all[k], err = g.sideRange(k - n)
			}
			all[k].Known = err == nil
			return nil
		})
	}
	_ = group.Wait() // each range knows whether it was finished
	r := &Ranges{Costs: all[:n], Sides: all[n:]}
	for _, dual := range v.Duals {
		if v.model.Maximize {
			dual = dual.Neg()
		}
		r.Duals = append(r.Duals, dual)
	}
	return r
}

// costRange rests on this: the point is optimal while no direction of the cone has
// a negative cost. So the cost of x can rise by as much as the cheapest direction
// that lowers x by one costs, and likewise fall.
func (g ranger) costRange(j int) (Range, error) {
	r := Range{Now: model.At(g.model.Vars[j].Cost)}
	for _, step := range []rational.Rat{one, one.Neg()} {
		room, err := g.cheapestDirection(j, step)
		if err != nil {
			return r, err
		}
		if falls := (step.Sign() > 0) != g.model.Maximize; falls {
			r.Low = model.Bound{Value: r.Now.Value.Sub(room.Value), Finite: room.Finite}
		} else {
			r.High = model.Bound{Value: r.Now.Value.Add(room.Value), Finite: room.Finite}
		}
	}
	return r, nil
}

// cheapestDirection returns the least cost of moving variable j by step, if it can move so.
func (g ranger) cheapestDirection(j int, step rational.Rat) (model.Bound, error) {
	switch {
	case below(step, g.cone.Lower[j]) || above(step, g.cone.Upper[j]):
		return model.Bound{}, nil
	case g.Basis[j] != simplex.Basic && !g.degenerate: // nothing blocks the edge
		return model.At(g.ReducedCosts[j].Mul(step)), nil
	}
	p := clone(g.cone)
	p.Lower[j], p.Upper[j] = model.At(step), model.At(step)
	cheapest, err := exactlp.Solve(g.ctx, p, exactlp.Options{Start: g.Basis})
	if err != nil {
		return model.Bound{}, err
	}
	return model.Bound{Value: cheapest.Objective, Finite: cheapest.Status == exactlp.Optimal}, nil
}

// sideRange rests on this: the duals stay optimal while their face has a point. So
// the side can follow the row's activity over that face, once it is out of the way.
func (g ranger) sideRange(i int) (r Range, err error) {
	original, p := &g.problem.Rows[i], clone(g.face)
	freed, activity := &p.Rows[i], g.Activities[i]
	freed.Lower, freed.Upper = original.Lower, original.Upper
	// A side without a price can also move away from the points, as far as it likes.
	hasLow, hasHigh := true, true
	switch {
	case !original.Lower.Finite && !original.Upper.Finite:
		return r, nil
	case original.IsEquality():
		r.Now, freed.Lower, freed.Upper = original.Lower, model.Bound{}, model.Bound{}
	case isNearerUpper(original, activity):
		r.Now, freed.Upper, hasHigh = original.Upper, model.Bound{}, !g.Duals[i].IsZero()
	default:
		r.Now, freed.Lower, hasLow = original.Lower, model.Bound{}, !g.Duals[i].IsZero()
	}
	extreme := func(terms []model.Term) (model.Bound, error) {
		if g.unique && !r.Now.Value.Equal(activity) {
			return model.At(activity), nil
		}
		found, err := g.minimise(*p, terms, g.Basis)
		if err != nil || found.Status != exactlp.Optimal {
			return model.Bound{}, err
		}
		return model.At(found.Activities[i]), nil
	}
	if hasLow {
		r.Low, err = extreme(original.Terms)
	}
	if hasHigh && err == nil {
		r.High, err = extreme(negated(original.Terms))
	}
	return r, err
}

func isNearerUpper(r *model.Row, activity rational.Rat) bool {
	return !r.Lower.Finite || r.Upper.Finite && r.Upper.Value.Sub(activity).Cmp(activity.Sub(r.Lower.Value)) < 0
}
