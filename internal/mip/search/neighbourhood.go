package search

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// A neighbourhood fixes most integer columns at likely values, and hands what is
// left to a short search of its own: the columns that the relaxation leaves
// integral (RENS; Berthold, 2014), or those on which it agrees with the incumbent
// (RINS; Danna, Rothberg and Le Pape, 2005).

const (
	// Neighbourhoods may take neighbourhoodShare of the work, and more while they succeed.
	neighbourhoodShare = 0.08
	leastFixed         = 0.4
	neighbourhoodNodes = 500
	shortestSearch     = 1.5e7
)

type neighbourhoods struct {
	spent              int64
	searched, improved int
}

// searchRootNeighbourhood runs before any node is solved.
func (w *worker) searchRootNeighbourhood() {
	if w.trusting {
		return
	}
	allowance := shortestSearch + w.work()/2
	w.searchNear(w.rootPoint, nil, allowance)
	if w.best != nil {
		w.searchNear(w.rootPoint, w.best, allowance)
	}
}

// searchNeighbourhoods runs between epochs, one for each worker.
func (st *stage) searchNeighbourhoods() {
	work := st.workers[0].work()
	share := neighbourhoodShare * float64(2+3*st.improved) / float64(2+st.searched/3)
	if st.trusting || float64(st.spent+shortestSearch/2) > min(max(share, neighbourhoodShare/4), 0.3)*float64(work) || st.stopped() {
		return
	}
	before, spent := st.best, make([]int64, len(st.workers))
	st.together(func(id int, w *worker) {
		start := w.work()
		w.point = append(w.point[:0], w.lp.Values()[:len(st.program.Columns)]...)
		if len(w.guide) > 0 {
			copy(w.point, w.guide)
		}
		near := w.best
		if (st.searched+id)%4 == 3 {
			near = nil
		}
		w.searchNear(w.point, near, shortestSearch+work/20)
		spent[id] = w.work() - start
	})
	st.searched, st.spent = st.searched+1, st.spent+max(spent[0], shortestSearch/10)
	if st.share(); st.best != before {
		st.improved++
	}
}

// searchNear searches around the point x, and around near too unless that is nil.
func (w *worker) searchNear(x []float64, near *incumbent, allowance int64) {
	d := w.root.box.Clone()
	d.Proving = false
	free, fixed := 0, 0
	var loose []int32
	fix := func(j int32, low, high float64) {
		if box := d.Box[j]; low <= box[upper] && high >= box[lower] {
			d.Apply(domain.Guess(j, lower, low))
			d.Apply(domain.Guess(j, upper, high))
		}
	}
	value := func(j int32) float64 { return w.program.Value(j, near.point).Float64() }
	for _, j := range w.integers {
		if d.IsFixed(j) || !(math.Abs(x[j]) < 1e15) {
			continue
		}
		free++
		switch {
		case near == nil:
			fix(j, math.Floor(x[j]+integrality), math.Ceil(x[j]-integrality))
		case math.Abs(x[j]-value(j)) < 0.1:
			fix(j, value(j), value(j))
		default:
			loose = append(loose, j)
		}
		if d.IsFixed(j) {
			fixed++
		}
	}
	w.random.Shuffle(len(loose), func(a, b int) { loose[a], loose[b] = loose[b], loose[a] })
	for _, j := range loose {
		if float64(fixed) < leastFixed*float64(free) && math.Abs(value(j)) < 1e15 {
			fix(j, value(j), value(j))
			fixed++
		}
	}
	if float64(fixed) < leastFixed*float64(free) {
		return
	}
	sub := &solver{
		ctx: w.ctx, model: w.model, ledger: &ledger{}, trusting: true, workLimit: allowance, best: w.best,
		options: Options{NodeLimit: neighbourhoodNodes, NoCuts: w.options.NoCuts, NoPenalties: w.options.NoPenalties},
	}
	var rows []*program.Row
	for _, row := range w.program.Rows {
		if !row.Cut {
			rows = append(rows, row)
		}
	}
	_, _, _ = sub.run(d, rows) // only its incumbent counts, however it ends
	w.effort.overhead += sub.work + 150*int64(w.nonzeros+len(d.Box))
	w.effort.pivots += sub.counts.Pivots
	w.adopt(sub.best)
}
