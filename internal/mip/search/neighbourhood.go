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
	// Neighbourhoods may take rootShare of the root's work, and then neighbourhoodShare
	// of all, or hungryFactor times that.
	rootShare          = 0.25
	neighbourhoodShare = 0.05
	// One may take shortestSearch and searchShare of the work so far, and neighbourhoodNodes.
	shortestSearch     = 1.5e7
	searchShare        = 0.1
	neighbourhoodNodes = 500
	// leastCharge keeps those that end at once from being tried without end.
	leastCharge = 1e6
)

// outing is what the search of a neighbourhood needs of the stage.
type outing struct {
	kinds heuristic.Neighbourhoods
	kind  int
	rows  []*program.Row
	work  int64 // of the run so far
}

func (st *stage) outing(hasIncumbent bool, work int64) outing {
	return outing{st.kinds, st.kinds.Pick(hasIncumbent), slices.Clone(st.root.lp.Rows), work}
}

// excursion is the search of one neighbourhood.
type excursion struct {
	kind    int
	outcome heuristic.Outcome
	work    int64
}

// searchRootNeighbourhoods runs before any node is solved. A success costs nothing.
func (w *worker) searchRootNeighbourhoods() *verdict {
	if w.plan.nesting == 0 {
		return nil
	}
	defer w.log.Enter("heuristics")()
	w.takeGuide()
	_, work := w.totals()
	const mostTries = 12
	// A root that cheap is likely to have a cheap tree.
	credit := int64(rootShare*float64(w.Work())) - shortestSearch/2 - w.foraged.wasted
	for try := 0; try < mostTries && credit > 0 && !w.isSettled() && !w.explored; try++ {
		w.forage()
		e := w.searchNear(w.outing(w.best != nil, work), w.guide)
		if w.kinds.Record(e.kind, e.outcome, e.work); e.outcome != heuristic.Improved {
			credit -= e.work
		} else if conflict := w.fixAtRoot(); conflict != nil {
			return w.refute(conflict)
		} else if w.deservesRestart(earlyRestartShare) {
			break
		}
	}
	return nil
}

// searchNeighbourhoods runs between epochs, for as long as they have credit. Even with
// several threads they come one after another, so that each builds on the last one's point.
func (st *stage) searchNeighbourhoods() {
	_, work := st.totals()
	st.excursionCredit += int64(neighbourhoodShare * st.appetite * float64(max(0, work-st.credited)))
	// A thread that has no node to solve may as well spend the credit early.
	early := st.hasAide() && st.excursionCredit >= 0 && st.countOpen() < len(st.workers)
	if st.credited = work; st.plan.nesting == 0 || st.excursionCredit < shortestSearch/2 && !early || st.away != nil {
		return
	}
	if st.hasAide() {
		if guide := st.nextGuide(); guide.Point != nil {
			st.sendNear(guide, work/int64(len(st.workers)/2))
		}
		return
	}
	defer st.log.Enter("heuristics")()
	for w := st.workers[0]; st.excursionCredit > 0 && !st.Stopped(); st.share() {
		o := st.outing(st.best != nil, work)
		e := excursion{o.kind, heuristic.Unfinished, shortestSearch}
		if guide := st.nextGuide(); guide.Point != nil {
			w.enter(nil)
			w.warm = nil
			e = w.searchNear(o, guide)
		}
		st.kinds.Record(e.kind, e.outcome, e.work)
		st.excursionCredit -= e.work
	}
}

// nextGuide returns the optimum of a recent node, or now and then the root's.
func (st *stage) nextGuide() heuristic.Guide {
	if st.excursions++; st.excursions%3 != 0 && st.workers[0].guide.Point != nil {
		return st.workers[0].guide
	}
	return st.root.guide
}

func (w *worker) searchNear(o outing, guide heuristic.Guide) excursion {
	start, allowance := w.Work(), int64(shortestSearch+searchShare*float64(o.work))
	outcome := w.scout.Neighbourhood(&o.kinds, o.kind, guide, func(d *domain.Domain) heuristic.Outcome {
		ctx, cancel := context.WithCancelCause(w.ctx)
		defer cancel(nil)
		sub := &solver{
			ctx: ctx, cancel: cancel, model: w.model, ledger: &ledger{}, plan: hastyPlan, workLimit: allowance, best: w.best,
			pulse:   func(work int64) { w.pace.reach(w.Work() + work) },
			options: Options{NodeLimit: neighbourhoodNodes, NoCuts: w.options.NoCuts, NoPenalties: w.options.NoPenalties},
		}
		status, _, _ := sub.run(d, o.rows)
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
	return excursion{o.kind, outcome, max(w.Work()-start, leastCharge)}
}
