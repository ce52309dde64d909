package presolve

import (
	"sync"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// disjunction says that an integer form is at most some integer, or greater.
type disjunction struct {
	program *program.Program
	// branch holds the assumption that bounds each end of the form.
	branch [2]fact

	once  sync.Once // goroutines that cite it must cite the same assumptions
	lines proof.Split
}

// split returns the disjunction on Σ coef·x between floor and floor+1.
func (r *reducer) split(index []int32, coef []wide.Int, floor rational.Rat) *disjunction {
	q := &disjunction{program: r.program}
	q.branch[upper] = fact{index: index, coef: coef, end: upper, Bound: model.At(floor)}
	q.branch[lower] = fact{index: index, coef: coef, end: lower, Bound: model.At(floor.Add(rational.Int(1)))}
	if r.program.Proving {
		q.branch[upper].step = proof.Lazy(func(s *proof.Scribe) proof.Line { return q.write(s).Down })
		q.branch[lower].step = proof.Lazy(func(s *proof.Scribe) proof.Line { return q.write(s).Up })
	}
	return q
}

func (q *disjunction) write(s *proof.Scribe) proof.Split {
	q.once.Do(func() {
		down := &q.branch[upper]
		q.lines = s.Split(q.program.Claim(down.index, down.coef, down.Value, lower))
	})
	return q.lines
}

// join returns the weaker of two facts, each true in its branch. They bound the
// same end of the same terms, unless one is absurd.
func (q *disjunction) join(facts [2]fact) fact {
	f := facts[lower]
	if other := facts[upper]; f.isAbsurd() || !other.isAbsurd() && isTighter(f.Bound, other.Bound, f.end) {
		f = other
	}
	if !q.program.Proving || !f.Finite {
		return f
	}
	joined := f
	joined.step = proof.Lazy(func(s *proof.Scribe) proof.Line {
		var lines [2]proof.Line
		for end, f := range facts {
			if lines[end] = f.step.Line(s); lines[end].Flipped { // the format compares rows as they are written
				lines[end] = s.Scale(f.claim(q.program), lines[end], one.Rat(), false)
			}
		}
		return s.Join(f.claim(q.program), q.write(s), lines[upper], lines[lower])
	})
	return joined
}

// interpolate returns the line through two facts about the same terms, each true
// in its branch of a split on a binary column: their terms, and a multiple of that
// column which makes up the difference in their sides.
func (r *reducer) interpolate(q *disjunction, facts [2]fact) fact {
	f, x := facts[lower], q.branch[lower].index[0]
	slope := f.Value.Sub(facts[upper].Value)
	scale := wide.Denominator(slope)
	r.sum.AddScaled(scale, f.index, f.coef)
	r.sum.Add(x, wide.FromRat(slope).Neg())
	index, coef := r.sum.Drain(nil, nil)
	s := supposition{reducer: r}
	for _, end := range ends {
		s.suppose(q.branch[end])
		facts[end] = r.infer(index, coef, f.end, part{facts[end], scale})
		s.retract()
	}
	return q.join(facts)
}
