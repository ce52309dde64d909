package search

import (
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// gossip is what a worker of a shared tree has found for its neighbour. Only one
// hears it, so that the cost does not grow with the number of threads.
type gossip struct {
	lessons []domain.Lesson
	cuts    []*program.Row
}

func (w *worker) confide(lesson domain.Lesson) {
	if w.gossip != nil {
		w.gossip.lessons = append(w.gossip.lessons, lesson)
	}
}

// overhear takes a neighbour's gossip, while no worker runs.
func (w *worker) overhear(g *gossip) {
	for _, lesson := range g.lessons {
		w.box.Remember(lesson)
	}
	w.poolCuts(g.cuts)
	*g = gossip{}
}
