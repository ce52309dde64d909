package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/heuristic"
)

// legacy is what a run keeps from one stage to the next, beside its incumbent and its cuts.
type legacy struct {
	kinds heuristic.Neighbourhoods
	// improved is the incumbent as last seen between shifts, and improvedAt the work by then.
	improved   *incumbent
	improvedAt int64
	lore       Lore
	// felled is set once a tree has been felled, and persevered once the long rounds of cuts have followed.
	felled, persevered bool
	// strong and learning are the work of strong branching in earlier trees, and of earlier learners.
	strong, learning int64
	// pumped is the work of the pump, and strokes the number of its strokes.
	pumped  int64
	strokes int
	// presolving is the work of presolve, which earns the other techniques no share.
	presolving int64
	// partFailed is set once an independent part has proven too hard to solve by itself.
	partFailed bool
}

// Lore holds pseudocosts by the model's variable, with gains in units of the loss. It only guides.
type Lore map[int32][2]record

// lossPerCost returns the loss for each unit of the float cost.
func (st *stage) lossPerCost() float64 {
	return math.Ldexp(st.program.Unit.Float64(), st.program.Cost.Shift)
}

func (st *stage) bequeath() {
	if !st.plan.final {
		return
	}
	if st.learner != nil {
		st.learning += st.learner.Work()
	}
	costs, scale := &st.root.costs, st.lossPerCost()
	if len(st.workers) > 0 {
		costs, st.strong = &st.workers[0].costs, st.strong+st.workers[0].effort.strong
	}
	st.lore = Lore{}
	for _, j := range st.integers {
		records := costs.columns[j]
		if v, plain := st.program.Variable(j); plain && records != [2]record{} {
			records[lower].Gain *= scale
			records[upper].Gain *= scale
			if records[lower].Gain+records[upper].Gain < math.MaxFloat64 {
				st.lore[v] = records
			}
		}
	}
}

func (st *stage) inherit() {
	scale := st.lossPerCost()
	for _, j := range st.integers {
		v, plain := st.program.Variable(j)
		if !plain {
			continue
		}
		for end, r := range st.lore[v] {
			// The relaxation has changed, so the old trials count for less.
			gains, visits := min(1, (reliable-1)/max(r.Trials, 1)), min(1, (reliable-1)/max(r.Visits, 1))
			if r = (record{r.Gain * gains / scale, r.Trials * gains, r.Refuted * visits, r.Visits * visits, r.Implied * visits}); r.Gain < math.MaxFloat64 {
				st.root.costs.absorb(lesson{j, ends[end], r})
			}
		}
	}
}
