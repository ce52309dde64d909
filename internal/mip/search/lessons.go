package search

import "github.com/exactcut/exactcut/internal/mip/domain"

// Each refuted box leaves lessons that prune others: a clause, and if the relaxation
// refuted it, the inequality of its duals. Short clauses go to all other workers,
// and the shortest to the root. The rest are gossip.

const (
	// Analysis may take studyAllowance, and studyShare of all work.
	studyAllowance = 1e7
	studyShare     = 0.1
	// A lesson may have longBase terms, and longShare of the integer columns more.
	longBase  = 30
	longShare = 0.1
	// A clause is passed on if it spans at most sharedGlue levels and sharedLength columns.
	sharedGlue   = 3
	sharedLength = 20
)

func (w *worker) mayStudy() bool {
	return w.plan.uses(lessons) && float64(w.effort.studying) < studyAllowance+studyShare*float64(w.Work())
}

// study learns from a conflict in the current box, which may be nil.
func (w *worker) study(conflict *domain.Conflict) {
	if conflict == nil || !w.mayStudy() {
		return
	}
	start, longest := w.Work(), int(longBase+longShare*float64(len(w.integers)))
	if lesson, ok := w.box.Generalise(w.scribe, conflict); ok && lesson.Len() <= 2*longest {
		w.box.Remember(lesson)
		w.confide(lesson)
	}
	if lesson, ok := w.box.Analyse(w.scribe, conflict, longest); ok {
		w.box.Remember(lesson)
		w.Learned(lesson)
		w.costs.blame(w.box.Involved())
	}
	w.effort.studying += w.Work() - start
}

// Learned keeps a clause for the others.
func (w *worker) Learned(lesson domain.Lesson) {
	if w != w.root && lesson.Glue <= sharedGlue && lesson.Len() <= sharedLength {
		w.lessons = append(w.lessons, lesson)
	} else {
		w.confide(lesson)
	}
}

// shareLessons passes on what w has learned.
func (st *stage) shareLessons(w *worker) {
	for _, lesson := range w.lessons {
		for _, other := range st.everyone() {
			if other != w {
				other.inbox.lessons = append(other.inbox.lessons, lesson)
			}
		}
		if lesson.Len() <= 1 {
			st.news = append(st.news, lesson)
		}
	}
	w.lessons = w.lessons[:0]
}
