package exactlp

import (
	"context"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/ratvec"
	"github.com/exactcut/exactcut/model"
)

// refinementRounds bounds the rounds of one refinement. Each gains some seven
// digits or more, and a basis that comes back ends it sooner.
const refinementRounds = 60

// refine tests the basis and has the floating-point simplex correct it, for as
// long as that leads somewhere. It returns nil if it proves nothing. A feasible
// point, if one is known, lets it prove p unbounded.
func (s *solver) refine(ctx context.Context, p *program, feasible *ratvec.Vector) (*proof, error) {
	var seen []simplex.Basis
	for round := 0; ; round++ {
		if found, err := s.testOptimal(ctx, p); found != nil || err != nil {
			return found, err
		}
		if round >= s.rounds || slices.ContainsFunc(seen, func(b simplex.Basis) bool { return slices.Equal(b, s.states) }) {
			return nil, nil
		}
		seen = append(seen, s.states)
		s.refinements++
		nearestDropped := s.needEngine(p).magnify(p, &s.vertex)
		status := s.solveFloat(ctx, s.engine.lp)
		if states := s.engine.lp.Basis(nil); !slices.Equal(states, s.states) {
			s.vertex = vertex{states: states}
		}
		if found, err := s.readHint(ctx, p, status, feasible); found != nil || err != nil {
			return found, err
		}
		if status == simplex.Unbounded && nearestDropped != math.MaxInt {
			// The ray ends at a bound that the engine was not shown.
			s.engine.naturalZoom, seen = -nearestDropped, nil
		} else if status != simplex.Optimal {
			return nil, nil
		}
	}
}

const (
	// farCorrection is how large a magnified bound or cost may be. A
	// correction seldom reaches so far, and rounding at that size would hide it.
	farCorrection = 1e9
	// nearCorrection is the size up to which costs are magnified in full.
	nearCorrection = 1
	// errorExp is the binary exponent to which the worst error is magnified: a
	// million times the engine's tolerance, whose own rounding then stays below that.
	errorExp = -10
	// mildZoom is as far as values are magnified while the costs are corrected,
	// which can move the point a long way.
	mildZoom = 16
	noError  = math.MinInt
)

// magnify loads the engine with p as seen from the vertex: the origin moves to
// x and the reduced costs become the costs, which leaves the optimal bases as
// they are. The worst error is magnified: that of the reduced costs while
// there is one, and then that of the values. It returns the binary exponent of the
// distance to the nearest bound that was too far to keep, or math.MaxInt.
func (e *engine) magnify(p *program, at *vertex) (nearestDropped int) {
	far := e.aim(e.worstErrors(p, at))
	nearestDropped = math.MaxInt
	distance := func(v int, bound model.Bound, absent float64) float64 {
		if !bound.Finite {
			return absent
		}
		gap := at.x.Approx(v, bound.Value)
		zoomed := -gap.Scaled(e.exp[v] + e.valueZoom)
		if math.Abs(zoomed) > far {
			nearestDropped = min(nearestDropped, gap.Exp+e.exp[v])
		}
		return zoomed
	}
	cost, lower, upper := make([]float64, p.size()), make([]float64, p.size()), make([]float64, p.size())
	for v := range p.size() {
		lower[v], upper[v] = tame(distance(v, p.lower[v], math.Inf(-1)), distance(v, p.upper[v], math.Inf(1)), far)
		if !p.isFixed(v) {
			cost[v] = e.correctionCost(at.d[v].size, v)
		}
	}
	e.lp.Replace(cost, lower, upper)
	e.lp.SetBasis(at.states)
	return nearestDropped
}

// correctionCost magnifies a reduced cost. Those that would grow too large are
// magnified less, but alike, so that a ratio test among them still chooses well.
func (e *engine) correctionCost(d ratvec.Float, v int) float64 {
	full := math.Abs(d.Scaled(e.costZoom - e.exp[v]))
	mild := math.Abs(d.Scaled(e.naturalCostZoom + mildZoom - e.exp[v]))
	return math.Copysign(min(full, max(nearCorrection, mild), farCorrection), d.Frac)
}

// aim sets the zooms for the given errors, and returns how far a bound may be.
func (e *engine) aim(primalError, dualError int) float64 {
	if dualError == noError {
		e.valueZoom = errorExp - primalError
		return farCorrection
	}
	if e.costZoom, e.valueZoom = errorExp-dualError, e.naturalZoom+mildZoom; primalError != noError {
		e.valueZoom = min(e.valueZoom, errorExp-primalError)
	}
	return farBound
}

// worstErrors returns the binary exponents, in the engine's units, of the
// largest violation of a bound and the largest reduced cost of the wrong sign.
func (e *engine) worstErrors(p *program, at *vertex) (primal, dual int) {
	primal, dual = noError, noError
	for v := range p.size() {
		if side := p.violation(at.x, v); side != 0 {
			primal = max(primal, at.x.Approx(v, p.support(v, -side).Value).Exp+e.exp[v])
		}
		if !p.isComplementary(at.x, at.d, v) {
			dual = max(dual, at.d[v].size.Exp-e.exp[v])
		}
	}
	return primal, dual
}
