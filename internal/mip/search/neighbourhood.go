package search

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/heuristic"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// A neighbourhood is a part of the root's box that a scout has picked. A solver of
// its own searches it, and only that solver's incumbent comes back.

const (
	// Neighbourhoods may take neighbourhoodShare of the work, and more while they succeed.
	neighbourhoodShare = 0.08
	neighbourhoodNodes = 500
	shortestSearch     = 1.5e7
	// rootNeighbourhoods is the number of fruitless ones that the root tries.
	rootNeighbourhoods = 2
)

// neighbourhoods outlasts restarts.
type neighbourhoods struct {
	kinds              heuristic.Neighbourhoods
	spent              int64
	searched, improved int
}

// excursion is the search of one neighbourhood.
type excursion struct {
	kind    int
	outcome heuristic.Outcome
	work    int64
}

func (n *neighbourhoods) record(e excursion) {
	n.kinds.Record(e.kind, e.outcome, max(e.work, shortestSearch/10))
	if n.searched++; e.outcome == heuristic.Improved {
		n.improved++
	}
}

// searchRootNeighbourhoods runs before any node is solved.
func (w *worker) searchRootNeighbourhoods() {
	if w.plan.nesting == 0 {
		return
	}
	defer w.log.Enter("heuristics")()
	w.takeGuide()
	_, work := w.totals()
	allowance := shortestSearch + work/4
	for failures := 0; failures < rootNeighbourhoods && w.spent < shortestSearch+work/2 && !w.isSettled(); {
		e := w.searchNear(w.kinds.Pick(w.best != nil), w.guide, allowance)
		if w.record(e); e.outcome != heuristic.Improved {
			failures++
		}
		w.spent += max(e.work, shortestSearch/10)
	}
}

// searchNeighbourhoods runs between epochs, one for each worker.
func (st *stage) searchNeighbourhoods() {
	work := st.work/int64(len(st.workers)) + st.root.Work() + st.workers[0].Work()
	share := neighbourhoodShare * float64(2+3*st.improved) / float64(2+st.searched/3)
	if st.plan.nesting == 0 || float64(st.spent+shortestSearch/2) > min(max(share, neighbourhoodShare/4), 0.3)*float64(work) || st.Stopped() {
		return
	}
	defer st.log.Enter("heuristics")()
	excursions, kind := make([]excursion, len(st.workers)), st.kinds.Pick(st.best != nil)
	st.together(func(id int, w *worker) {
		guide := w.guide
		if (st.searched+id)%3 == 0 || guide.Point == nil {
			guide = st.root.guide
		}
		if guide.Point != nil {
			w.enter(nil)
			w.warm = nil
			excursions[id] = w.searchNear(kind, guide, shortestSearch+work/20)
		}
	})
	for _, e := range excursions {
		st.record(e)
	}
	st.spent += max(excursions[0].work, shortestSearch/10)
	st.share()
}

func (w *worker) searchNear(kind int, guide heuristic.Guide, allowance int64) excursion {
	start := w.Work()
	outcome := w.scout.Neighbourhood(&w.kinds, kind, guide, func(d *domain.Domain) heuristic.Outcome {
		sub := &solver{
			ctx: w.ctx, model: w.model, ledger: &ledger{}, plan: hastyPlan, workLimit: allowance, best: w.best,
			options: Options{NodeLimit: neighbourhoodNodes, NoCuts: w.options.NoCuts, NoPenalties: w.options.NoPenalties},
		}
		status, _, _ := sub.run(d, slices.DeleteFunc(slices.Clone(w.program.Rows), func(row *program.Row) bool { return row.Cut }))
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
	return excursion{kind, outcome, w.Work() - start}
}
