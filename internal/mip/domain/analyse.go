package domain

import (
	"math"

	"github.com/exactcut/exactcut/internal/proof"
)

// A conflict rests on some bounds, and each of those on earlier ones. Any set of
// bounds that the conflict can be traced back to cannot hold together, which is a
// clause if each of them is spent. Tracing stops once the last level has a single
// bound left (Marques-Silva and Sakallah, 1999; Achterberg, 2007).

// Lesson is a constraint that a conflict has taught.
type Lesson struct {
	*Constraint
	// Glue is the number of levels that a clause spans.
	Glue int
	// Level is the deepest of them but one: where the clause first concludes something.
	Level int
}

type analyser struct {
	// ground is the length of the history that holds for every point that matters.
	ground   int32
	premises *premises

	involved []bool  // by place on the trail
	touched  []int32 // the places that are involved
	waiting  []int32 // a heap of those that are not yet kept or traced, the latest first
	perLevel []int32 // how many of them each level has
	kept     []slot
	traced   []int32
	columns  []int32

	causes                   []int32
	weighed                  []cause
	explained                *Constraint
	explainedAt, latestCause int32
}

// Ground declares that the box holds every point that matters, and that there will
// be no backtracking past it.
func (d *Domain) Ground() { d.ground = int32(len(d.trail)) }

// Level returns the number of assumptions in the history.
func (d *Domain) Level() int {
	if len(d.trail) == 0 {
		return 0
	}
	return int(d.trail[len(d.trail)-1].level)
}

// Involved returns the columns that the last Analyse met, perhaps more than once.
func (d *Domain) Involved() []int32 { return d.columns }

// Analyse returns a clause that the current box violates, unless it finds none with
// at most longest supports. It needs a scribe if the program has proofs.
func (d *Domain) Analyse(s *proof.Scribe, c *Conflict, longest int) (Lesson, bool) {
	d.beginAnalysis()
	defer d.endAnalysis()
	now := int32(len(d.trail))
	switch {
	case d.crossed >= 0:
		e := &d.trail[d.crossed]
		if e.reason == nil || int32(d.crossed) < d.ground {
			return Lesson{}, false
		}
		// The reason fails under the opposite bound as it stood.
		c, now = &Conflict{source: e.reason}, int32(d.crossed)
	case c.source == nil:
		return Lesson{}, false
	}
	causes, shown := d.allCauses(c.source, now, -1), d.crossed < 0
	if !c.source.IsClause() && (!c.source.counting || !shown) {
		causes, shown = d.neededCauses(c.source, now, -1, 0)
	}
	if !shown {
		return Lesson{}, false
	}
	d.use(c.source)
	d.involve(causes)
	lesson, ok := d.trace(longest)
	if !ok {
		return Lesson{}, false
	}
	lesson.Constraint = &Constraint{supports: append(make([]slot, 0, len(d.kept)), d.kept...)}
	if s != nil {
		lesson.part = d.clauseRow(s, lesson.supports, c.source)
	}
	return lesson, true
}

func (d *Domain) beginAnalysis() {
	d.analyses++
	d.involved = append(d.involved, make([]bool, max(0, len(d.trail)-len(d.involved)))...)
	d.perLevel = append(d.perLevel[:0], make([]int32, d.Level()+1)...)
	d.kept, d.traced, d.columns, d.explained = d.kept[:0], d.traced[:0], d.columns[:0], nil
}

func (d *Domain) endAnalysis() {
	for _, at := range d.touched {
		d.involved[at], d.columns = false, append(d.columns, d.trail[at].Column)
	}
	d.Work += 25 * int64(len(d.touched))
	d.touched, d.waiting = d.touched[:0], d.waiting[:0]
}

// trace replaces the waiting bounds by their causes, or keeps them for the clause.
func (d *Domain) trace(longest int) (lesson Lesson, ok bool) {
	lastLevel, keptLevel := int32(math.MaxInt32), int32(-1)
	for len(d.waiting) > 0 {
		at := d.popWaiting()
		e := &d.trail[at]
		s := slotOf(e.Column, e.End)
		d.perLevel[e.level]--
		alone, usable := d.perLevel[e.level] == 0, d.isSpendable(s) && e.Value == d.owns[s.opposite()]
		inLast := len(d.kept) == 0 || e.level == lastLevel
		if e.reason != nil && (!usable || !alone || !inLast) {
			if causes := d.explain(at); !usable || inLast || d.shortens(causes, e.level, alone) {
				d.use(e.reason)
				d.involve(causes)
				d.traced = append(d.traced, at)
				continue
			}
		}
		if d.kept = append(d.kept, s); !usable || len(d.kept) > longest {
			return lesson, false
		}
		switch len(d.kept) {
		case 1:
			lastLevel = e.level
		case 2:
			lesson.Level = int(e.level)
		}
		if e.level != keptLevel {
			lesson.Glue, keptLevel = lesson.Glue+1, e.level
		}
	}
	return lesson, true
}

// shortens reports whether the causes of a bound should take its place: they are in
// the clause already, but for one that others of the same level may share.
func (d *Domain) shortens(causes []int32, level int32, alone bool) bool {
	fresh := 0
	for _, at := range causes {
		if !d.involved[at] {
			if fresh++; fresh > 1 || alone || d.trail[at].level != level {
				return false
			}
		}
	}
	return true
}

func (d *Domain) involve(causes []int32) {
	for _, at := range causes {
		if d.involved[at] {
			continue
		}
		d.involved[at], d.touched = true, append(d.touched, at)
		d.perLevel[d.trail[at].level]++
		heap, k := append(d.waiting, at), len(d.waiting)
		for ; k > 0 && heap[(k-1)/2] < at; k = (k - 1) / 2 {
			heap[k] = heap[(k-1)/2]
		}
		heap[k], d.waiting = at, heap
	}
}

func (d *Domain) popWaiting() int32 {
	heap, last := d.waiting, len(d.waiting)-1
	latest, moved, k := heap[0], heap[last], 0
	for child := 1; child < last; k, child = child, 2*child+1 {
		if child+1 < last && heap[child+1] > heap[child] {
			child++
		}
		if heap[child] < moved {
			break
		}
		heap[k] = heap[child]
	}
	heap[k], d.waiting = moved, heap[:last]
	return latest
}
