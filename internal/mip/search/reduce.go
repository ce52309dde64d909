package search

import (
	"fmt"
	"strings"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/presolve"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// presolve returns the program to search, or the verdict that the box is empty.
func (s *solver) presolve(d *domain.Domain, rows []*program.Row) (*program.Program, *verdict) {
	result := presolve.Reduce(s.ctx, d, rows, presolve.Options{Quick: !s.plan.thorough})
	s.presolving += result.Work
	var changes []string
	for _, t := range result.Tallies {
		if t.Changes > 0 {
			changes = append(changes, fmt.Sprintf("%s %d", t.Pass, t.Changes))
		}
	}
	if len(changes) > 0 {
		s.log.Notef("Presolve", "changes by %s", strings.Join(changes, ", "))
	}
	switch {
	case result.Program != nil:
		return result.Program, nil
	case s.scribe == nil:
		return nil, emptyBox
	}
	return nil, &verdict{line: result.Absurdity.Line(s.scribe)}
}
