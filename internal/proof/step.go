// Package proof writes the steps of branch and cut on demand.
//
// Most bounds and cuts that a search finds are never used. Each therefore holds
// only a recipe for its derivation, which runs when a written step first cites
// it. A certificate thus contains what its leaves depend on and little else.
package proof

import (
	"sync/atomic"

	"github.com/exactcut/exactcut/internal/proof/vipr"
)

// Line is a written row, read as a ≥ inequality.
type Line struct {
	Ref vipr.Ref
	// Flipped means that the file holds the ≤ form, so weights change sign.
	Flipped bool
}

// Step is a ≥ inequality that may not have been written yet. Goroutines may
// share it: if two derive it at once, it merely stands in the file twice.
type Step struct {
	written  atomic.Int64 // 0, or 2·(Ref+1) plus one if flipped
	derive   func(*Scribe) Line
	summands *summands // of a sum that is shorter than its claim
}

// Written returns the step of a line that exists.
func Written(line Line) *Step {
	s := &Step{}
	s.Set(line)
	return s
}

// Lazy returns a step that derive writes when it is first needed.
func Lazy(derive func(*Scribe) Line) *Step { return &Step{derive: derive} }

// Get returns the line of s, if it has been written.
func (s *Step) Get() (Line, bool) {
	code := s.written.Load()
	return Line{Ref: vipr.Ref(code>>1 - 1), Flipped: code&1 == 1}, code != 0
}

// Set records where s was written.
func (s *Step) Set(line Line) {
	code := int64(line.Ref+1) << 1
	if line.Flipped {
		code |= 1
	}
	s.written.Store(code)
}

// Line returns the line of s, writing it first if need be.
func (s *Step) Line(scribe *Scribe) Line {
	line, ok := s.Get()
	if !ok {
		line = s.derive(scribe)
		s.Set(line)
	}
	return line
}
