package cluster

import (
	"cmp"
	"context"
	"time"

	"github.com/exactcut/exactcut/internal/mip/search"
	"github.com/exactcut/exactcut/rational"
)

const (
	// lookInterval keeps a thousand workers from swamping a shared file system.
	lookInterval = time.Second
	// treeShare is how many times as long as its root a part runs before it is saved,
	// since each new part pays for a root again.
	treeShare = 4
)

// exchange is the link between a running search and the folder.
type exchange struct {
	*worker
	id                    string
	saves, asked          bool
	started, looked, ripe time.Time
	hunts                 Effort // without seconds, which the part's include
	err                   error
}

// sync posts a point and reads the news of the folder, unless it has just done so.
func (e *exchange) sync(best []rational.Rat) bool {
	if time.Since(e.looked) < lookInterval {
		return false
	}
	e.looked, e.asked, e.err = time.Now(), e.isAskedFor(e.id), cmp.Or(e.err, e.post(best))
	e.look()
	return true
}

func (e *exchange) trade(ctx context.Context, best []rational.Rat) (advice search.Advice) {
	now := time.Now()
	if e.ripe.IsZero() {
		e.looked, e.ripe = now, now.Add(treeShare*now.Sub(e.started))
	}
	if e.sync(best) {
		if e.saves && !e.asked && e.err == nil && e.isHuntDue() {
			e.hunt(ctx)
		}
		if best == nil || e.loss.Cmp(e.flip(e.Model.Objective(best))) < 0 {
			advice.Point = e.point
		}
	}
	due := e.asked || e.options.Interval > 0 && now.Sub(e.started) >= e.options.Interval
	advice.Stop = e.err != nil || e.saves && due && !now.Before(e.ripe)
	return advice
}
