package cluster

import (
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
	err                   error
}

func (e *exchange) trade(best []rational.Rat) (advice search.Advice) {
	now := time.Now()
	if e.ripe.IsZero() {
		e.looked, e.ripe = now, now.Add(treeShare*now.Sub(e.started))
	}
	if now.Sub(e.looked) >= lookInterval {
		e.looked, e.asked, e.err = now, e.isAskedFor(e.id), e.post(best)
		own := e.cutoff()
		if e.look(); e.cutoff().cmp(own) < 0 {
			advice.Point = e.point
		}
	}
	due := e.asked || e.options.Interval > 0 && now.Sub(e.started) >= e.options.Interval
	advice.Stop = e.err != nil || e.saves && due && !now.Before(e.ripe)
	return advice
}
