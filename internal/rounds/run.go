package rounds

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/rational"
)

// Options describes a run. No field has a default.
type Options struct {
	Mantissa
	Safeguards
	Eps1, Eps2 float64
	// Rounds are made at the root, and again in each of the Dives, where each
	// follows a branching. A round takes at most Rows source rows.
	Rounds, Dives, Rows int
	// PivotLimit is the most pivots after one round.
	PivotLimit int
	// Points are the feasible points that are known.
	Points []*Point
	// Search is the most cuts for which a solve of NodeLimit nodes looks for the
	// worst point. It takes those whose violation may or may not exceed Tolerance.
	Search    int
	NodeLimit int64
	Tolerance float64
}

// Observer is told what a run finds. A distance is what an ε is compared with.
type Observer interface {
	// Value gives the distances of a basic integer variable, and Entry those of
	// an entry of a source row, in the twin and in truth.
	Value(seen, truth float64)
	Entry(seen, truth float64)
	Cut(*Cut)
	// Round follows the calls that belong to a round.
	Round(*Round)
}

// Round sums a round up.
type Round struct {
	Dive int // from 1; 0 at the root
	// Fractional counts the rows that pass ε2, Taken the sample of them, and
	// Rejected those of the sample that gave no cut.
	Fractional, Taken, Rejected int
	// Singular tells that the basis is none in exact arithmetic, and had no shadow.
	Singular bool
	// Drift is the greatest error of a number, and RelativeDrift the greatest
	// relative to the number or to 1. Bits is the length of the longest denominator.
	Drift, RelativeDrift float64
	Bits                 int
	// Pivots counts from the start. Objective is the LP's after the round, if Status is optimal.
	Pivots    int64
	Status    simplex.Status
	Objective float64
}

// Result is the state of the root after its last round.
type Result struct {
	Status simplex.Status
	// Integral tells that every integer variable passed for an integer.
	Integral bool
	// Relaxed tells that the relaxation was solved. First and Last are then its
	// objective, and the last that the root had at an optimum.
	Relaxed     bool
	First, Last float64
	// Pivots includes those of the relaxation and of the dives.
	Pivots int64
	// Any ε within the spans gives the very same run.
	Eps1Span, Eps2Span arith.Span
}

type run struct {
	*node
	Options
	Result
	ctx      context.Context
	observer Observer
	points   []*Point
	searches int
	rng      *rand.Rand

	// These belong to the current round.
	summary Round
	basis   []rest
	shadow  *shadow
	seen    []float64 // the twin's row, by variable
	scratch *accumulator
}

// Run makes the rounds. It depends on the model and the options alone.
func (p *Program) Run(ctx context.Context, options Options, observer Observer) (*Result, error) {
	all := arith.Span{Below: math.Inf(1)}
	r := &run{
		node: p.rootNode(), Options: options, ctx: ctx, observer: observer, points: slices.Clone(options.Points),
		rng: rand.New(rand.NewPCG(1, 1)), scratch: newAccumulator(len(p.bounds)),
	}
	r.Result = Result{Status: r.status, Relaxed: r.status == simplex.Optimal, Pivots: r.lp.Iterations(), Eps1Span: all, Eps2Span: all}
	if !r.Relaxed {
		return &r.Result, nil
	}
	r.First, r.Last = r.objective(), r.objective()
	for k, more := 0, true; k < r.Rounds && more; k++ {
		var err error
		if more, err = r.makeRound(0); err != nil {
			return nil, err
		}
		if r.Status, r.Integral = r.status, r.summary.Fractional == 0; r.status == simplex.Optimal {
			r.Last = r.objective()
		}
	}
	root := r.node
	for dive := 0; dive < r.Dives && len(r.Points) > 0 && root.status == simplex.Optimal; dive++ {
		r.node = root.clone()
		if err := r.dive(dive+1, r.Points[dive%len(r.Points)]); err != nil {
			return nil, err
		}
	}
	return &r.Result, nil
}

// dive branches towards a point, on a random fractional variable before each round.
func (r *run) dive(number int, target *Point) error {
	const integrality = 1e-6 // a tree's own tolerance, which is not ε2
	for range r.Rounds {
		fractional := slices.DeleteFunc(r.basicIntegers(), func(j int32) bool { return distance(r.lp.Value(int(j)), true) <= integrality })
		if len(fractional) == 0 {
			break
		}
		j := int(fractional[0])
		below, _ := rational.FromFloat(math.Floor(r.lp.Value(j)))
		if target.Values[j].Cmp(below) <= 0 {
			r.branch(Branch{j, true, below})
		} else {
			r.branch(Branch{j, false, below.Add(rational.Int(1))})
		}
		if r.solve(); r.status != simplex.Optimal {
			break
		}
		if _, err := r.makeRound(number); err != nil || r.status != simplex.Optimal {
			return err
		}
	}
	return r.ctx.Err()
}

// basicIntegers lists them in a random order. To prefer the most fractional, as a
// solver would, would hide from ε2 the rows that it is there for. The draws do not
// depend on the basis, so runs with different ε favour the same variables.
func (r *run) basicIntegers() []int32 {
	var columns []int32
	seed := r.rng.Uint64()
	for _, j := range r.lp.BasicVariables() {
		if int(j) < len(r.bounds) && r.model.Vars[j].Integer {
			columns = append(columns, j)
		}
	}
	draw := func(j int32) uint64 { return rand.NewPCG(seed, uint64(j)).Uint64() }
	slices.SortFunc(columns, func(j, k int32) int { return cmp.Or(cmp.Compare(draw(j), draw(k)), cmp.Compare(j, k)) })
	return columns
}

func (r *run) solve() {
	before := r.lp.Iterations()
	r.status = r.lp.Solve(limits(r.ctx, r.PivotLimit))
	r.Pivots += r.lp.Iterations() - before
}

// makeRound cuts and solves again, and reports whether another round could differ.
func (r *run) makeRound(dive int) (more bool, err error) {
	r.summary, r.basis = Round{Dive: dive}, r.rests()
	r.seen = make([]float64, len(r.basis))
	if r.shadow, err = newShadow(r.ctx, r.basis, len(r.bounds)); err != nil {
		return false, err
	}
	s := &r.summary
	sources := slices.DeleteFunc(r.basicIntegers(), func(j int32) bool { return !r.isFractional(j) })
	s.Singular, s.Fractional, s.Taken = r.shadow == nil, len(sources), min(len(sources), r.Rows)
	var fresh []*row
	for _, source := range sources[:s.Taken] {
		d, err := r.derive(source)
		if err != nil {
			return false, err
		}
		if d.cut == nil {
			s.Rejected++
			continue
		}
		verdict, err := r.judge(source, d)
		if err != nil {
			return false, err
		}
		r.observer.Cut(verdict)
		fresh = append(fresh, d.cut)
	}
	if len(fresh) > 0 {
		r.replaceCuts(fresh)
		r.solve()
	}
	s.Pivots, s.Status, s.Objective = r.Pivots, r.status, r.objective()
	r.observer.Round(s)
	return r.status == simplex.Optimal && (len(fresh) > 0 || s.Taken < s.Fractional), r.ctx.Err()
}
