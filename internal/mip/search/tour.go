package search

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/heuristic"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// A neighbourhood is a part of the root's box that a scout has picked. A solver of
// its own searches it, and only that solver's incumbent comes back.

const (
	// One may take shortestSearch and searchShare of the work so far, and neighbourhoodNodes.
	shortestSearch     = 1.5e7
	searchShare        = 0.1
	neighbourhoodNodes = 500
	// leastCharge keeps those that end at once from being tried without end.
	leastCharge = 1e6
)

// tour is a series of neighbourhoods, with what their searches need of the stage. It
// ends at the first better point, which others should soon hear of.
type tour struct {
	kinds heuristic.Neighbourhoods
	// guides take turns, which are counted across tours.
	guides []heuristic.Guide
	turn   int
	rows   []*program.Row
	// One search may take allowance, and another starts while less than credit is spent.
	allowance, credit, spent int64
	excursions               []excursion
	improved                 bool
}

// newTour plans for a run that has taken the given work.
func (st *stage) newTour(work, credit int64, guides ...heuristic.Guide) *tour {
	return &tour{
		kinds: st.kinds, guides: guides, turn: st.excursions, rows: slices.Clone(st.root.lp.Rows),
		allowance: int64(shortestSearch + searchShare*float64(work)), credit: credit,
	}
}

func (t *tour) take(w *worker) {
	for ; t.spent < t.credit && !t.improved && !w.Stopped(); t.turn++ {
		e := excursion{t.kinds.Pick(w.best != nil), heuristic.Unfinished, shortestSearch}
		if guide := t.guides[t.turn%len(t.guides)]; guide.Point != nil {
			e = w.searchNear(t, e.kind, guide)
		}
		t.kinds.Record(e.kind, e.outcome, e.work)
		t.excursions, t.spent, t.improved = append(t.excursions, e), t.spent+e.work, e.outcome == heuristic.Improved
	}
}

// record learns from a tour. Another may have run meanwhile.
func (st *stage) record(t *tour) {
	for _, e := range t.excursions {
		st.kinds.Record(e.kind, e.outcome, e.work)
	}
}

// excursion is the search of one neighbourhood.
type excursion struct {
	kind    int
	outcome heuristic.Outcome
	work    int64
}

func (w *worker) searchNear(t *tour, kind int, guide heuristic.Guide) excursion {
	start := w.Work()
	outcome := w.scout.Neighbourhood(&t.kinds, kind, guide, func(d *domain.Domain) heuristic.Outcome {
		ctx, cancel := context.WithCancelCause(w.ctx)
		defer cancel(nil)
		sub := &solver{
			ctx: ctx, cancel: cancel, model: w.model, ledger: &ledger{}, plan: hastyPlan, workLimit: t.allowance, best: w.best,
			pulse:   func(work int64) { w.pace.reach(w.Work() + work) },
			options: Options{NodeLimit: neighbourhoodNodes, NoCuts: w.options.NoCuts, NoPenalties: w.options.NoPenalties},
		}
		status, _, _ := sub.run(d, t.rows)
		w.effort.overhead += sub.work + sub.presolving + 50*int64(w.nonzeros+len(d.Box))
		w.effort.pivots += sub.counts.Pivots
		switch {
		case w.adopt(sub.best):
			return heuristic.Improved
		case status == Optimal:
			return heuristic.Exhausted
		}
		return heuristic.Unfinished
	})
	return excursion{kind, outcome, max(w.Work()-start, leastCharge)}
}
