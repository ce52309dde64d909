package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/exactcut/exactcut/internal/mip/portfolio"
	"github.com/exactcut/exactcut/internal/mip/search"
)

// To prove a part's own best point can be as hard as the whole model, and is wasted if a
// better point lies elsewhere. So while points still come, a worker breaks off now and then
// to hunt: it searches the whole model for a point, and proves nothing.

const (
	// A hunt takes huntLength times as long as the first search did, or it would only repeat that.
	huntLength = 2
	// huntShare is the most of a worker's time that hunts take.
	huntShare = 0.25
)

// hunter is what a worker remembers between its hunts.
type hunter struct {
	length, hunted time.Duration
	// stale is the cutoff from which another hunt would find nothing new.
	stale bound
}

// planHunts learns from the record of the first search.
func (w *worker) planHunts(first *record) {
	if w.length == 0 {
		w.length, w.stale = time.Duration(huntLength*first.Seconds*float64(time.Second)), w.cutoff()
	}
}

// isHuntDue leaves a limited number of nodes to the parts.
func (w *worker) isHuntDue() bool {
	return w.options.NodeLimit == 0 && w.cutoff().cmp(w.stale) < 0 &&
		(w.hunted+w.length).Seconds() <= huntShare*time.Since(w.started).Seconds()
}

// hunt ends early if another worker asks for the part that waits meanwhile.
func (e *exchange) hunt(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, e.length)
	defer cancel()
	started, options := time.Now(), e.searchOptions(nil)
	e.stale, options.Progress = e.cutoff(), func(s search.State) {
		if e.sync(s.Incumbent); e.asked || e.err != nil {
			cancel()
		}
	}
	found, err := portfolio.Solve(ctx, e.Model, options, nil)
	if e.hunted += time.Since(started); err != nil {
		e.err = err
		return
	}
	e.hunts.add(Effort{Pivots: found.Pivots, Cuts: found.Cuts, Nodes: found.Nodes})
	if e.err = errors.Join(e.err, e.post(found.Point)); found.Status == search.Optimal {
		e.stale = e.cutoff()
	}
}
