// Package backjump searches a box as a satisfiability solver would: it guesses,
// propagates, learns a clause from each conflict, and jumps back to where that
// clause concludes something. It solves no relaxation on the way, so it meets a
// hundred conflicts in the time of one node.
//
// It only chooses guesses. Every conclusion is that of package domain.
package backjump

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
)

const (
	// A restart comes once the glue of recent clauses is restartMargin times the usual,
	// but only after shortestRun conflicts.
	restartMargin = 1.05
	shortestRun   = 20
	// rephasing is the number of conflicts after which the guesses follow the guide again.
	rephasing = 1000
	// hopelessGlue is where the guesses are tried the other way.
	hopelessGlue = 60
)

// Host is the search that this one works for.
type Host interface {
	// Leaf is called when nothing is left to guess. It returns a conflict in the box,
	// if it can prove one.
	Leaf() *domain.Conflict
	// Learned passes on each clause.
	Learned(domain.Lesson)
	// Work returns the counted work so far, that of the box included.
	Work() int64
	Stopped() bool
}

// Search keeps its clauses and its order of columns from one run to the next.
type Search struct {
	// Conflicts counts those met so far, and DeadEnds the restarts for want of a clause.
	Conflicts, DeadEnds int64

	box     *domain.Domain
	scribe  *proof.Scribe
	host    Host
	proving bool

	order        order
	phase, guide []program.End
	marks        []int // the history of the box before each guess

	recentGlue, usualGlue float64
	restarted, rephased   int64
	// eager guesses raise every column. That decides much at once where rows pick one of many.
	eager bool
}

// New returns a search in d, whose rows must be watched. The scribe may be nil.
func New(d *domain.Domain, scribe *proof.Scribe, host Host) *Search {
	n := len(d.Box)
	s := &Search{box: d, scribe: scribe, host: host, proving: d.Proving, phase: make([]program.End, n), guide: make([]program.End, n)}
	s.order.reset(n)
	cost := d.Program.Cost
	for j := range int32(n) {
		s.guide[j] = program.Upper
		if d.Program.Columns[j].Integer {
			const faint = 1e-9 // a first order that any conflict overrides
			s.order.activity[j] = faint * float64(d.Degree(j, program.Lower)+d.Degree(j, program.Upper))
			s.order.push(j)
		}
	}
	for k, j := range cost.Index {
		s.guide[j] = program.EndOf(cost.Value[k] > 0)
	}
	copy(s.phase, s.guide)
	return s
}

// Follow makes the guesses lean towards x.
func (s *Search) Follow(x []float64) {
	for j := range s.guide {
		own := &s.box.Program.Columns[j].Bounds
		s.guide[j] = program.EndOf(x[j]-own[program.Lower].Float < own[program.Upper].Float-x[j])
	}
	var raised []int32
	for j, end := range s.guide {
		if end == program.Lower && s.box.Program.Columns[j].Integer {
			raised = append(raised, int32(j))
		}
	}
	s.order.bump(raised)
	copy(s.phase, s.guide)
	s.rephased = s.Conflicts
}

// Glue returns the usual number of levels in a clause. Low glue marks a search that suits the model.
func (s *Search) Glue() float64 { return s.usualGlue }

// Ground returns the history of the box before the first guess, which holds for every point that matters.
func (s *Search) Ground() int {
	if len(s.marks) > 0 {
		return s.marks[0]
	}
	return s.box.Mark()
}

// Rewind takes back all guesses.
func (s *Search) Rewind() { s.jump(0) }

// Run goes on until the host has done the given work. It returns a conflict if it finds
// one that rests on no guess.
func (s *Search) Run(until int64) *domain.Conflict {
	for {
		conflict := s.box.Propagate()
		if len(s.marks) == 0 {
			if conflict != nil {
				return conflict
			}
			s.box.Ground()
		}
		switch {
		case conflict != nil:
			s.learn(conflict)
		case s.host.Work() > until || s.host.Stopped():
			return nil
		case s.Conflicts-s.restarted >= shortestRun && s.recentGlue > min(restartMargin*s.usualGlue, 2*hopelessGlue):
			s.restart()
		case !s.guess():
			if len(s.marks) == 0 {
				s.DeadEnds++
				return nil // the relaxation of this box is the tree's business
			}
			s.learn(s.host.Leaf())
		}
	}
}

func (s *Search) guess() bool {
	for j, ok := s.order.pop(); ok; j, ok = s.order.pop() {
		s.box.Work += 20
		first := s.phase[j]
		if s.eager {
			first = program.Lower
		}
		for _, end := range [...]program.End{first, first.Other()} {
			if change, possible := s.box.Spend(j, end); possible {
				s.marks, s.box.Proving = append(s.marks, s.box.Mark()), false
				s.box.Apply(change)
				return true
			}
		}
	}
	return false
}

func (s *Search) learn(conflict *domain.Conflict) {
	var lesson domain.Lesson
	ok := conflict != nil
	if ok {
		s.box.Generalise(s.scribe, conflict)
		lesson, ok = s.box.Analyse(s.scribe, conflict, math.MaxInt32)
	}
	if !ok {
		s.deadEnd()
		return
	}
	s.Conflicts++
	s.order.bump(s.box.Involved())
	const recent, usual = 1.0 / 32, 1.0 / 4096
	s.recentGlue += (float64(lesson.Glue) - s.recentGlue) * max(recent, 1/float64(s.Conflicts))
	s.usualGlue += (float64(lesson.Glue) - s.usualGlue) * max(usual, 1/float64(s.Conflicts))
	s.jump(min(lesson.Level, len(s.marks)-1))
	s.box.Remember(lesson)
	s.host.Learned(lesson)
}

// deadEnd starts again with one guess the other way, since no clause keeps the
// search from coming back.
func (s *Search) deadEnd() {
	s.DeadEnds++
	const stride = 7919 // a prime, to visit the levels in no obvious order
	var column int32
	var end program.End
	for column, end = range s.box.Changed(s.marks[int(s.DeadEnds*stride)%len(s.marks)]) {
		break
	}
	s.jump(0)
	s.phase[column] = end.Other()
	s.order.bump([]int32{column})
}

func (s *Search) restart() {
	s.jump(0)
	s.restarted = s.Conflicts
	s.eager = s.recentGlue > hopelessGlue && !s.eager || s.eager && s.recentGlue < s.usualGlue
	if s.Conflicts-s.rephased > rephasing+s.Conflicts/20 {
		copy(s.phase, s.guide)
		s.rephased = s.Conflicts
	}
}

// jump keeps the given number of guesses.
func (s *Search) jump(level int) {
	if level >= len(s.marks) {
		return
	}
	for j, end := range s.box.Changed(s.marks[level]) {
		if s.box.Program.Columns[j].Integer {
			s.phase[j] = end
			s.order.push(j)
		}
	}
	s.box.Work += 8 * int64(s.box.Mark()-s.marks[level])
	s.box.Backtrack(s.marks[level])
	s.marks, s.box.Proving = s.marks[:level], s.proving && level == 0
}
