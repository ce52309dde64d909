// Package heuristic looks for good points within a box.
//
// Nothing here is trusted, and nothing here concludes anything. A point is only
// offered, and the search keeps it if the model accepts it in exact arithmetic.
package heuristic

import (
	"math/rand/v2"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/relaxation"
)

const (
	lower = program.Lower
	upper = program.Upper
)

// Host is the search that a scout works for.
type Host interface {
	// Propagate reports whether the box may still hold a better point.
	Propagate() bool
	// Relax solves the relaxation, and reports whether it has an optimum that is good enough.
	Relax() bool
	// Offer reports whether a float point has given a new incumbent.
	Offer(x []float64) bool
	// Incumbent returns the values of the columns at the best point, or nil.
	Incumbent() []float64
	// Rate returns the expected rise of the cost for each unit that an end of a
	// column moves, relative to that of an average column.
	Rate(j int32, end program.End) float64
	// Work returns the counted work so far, that of the scout included.
	Work() int64
	Stopped() bool
}

// Survey is what scouts know of a program's structure. They may share it.
type Survey struct {
	program  *program.Program
	integers []int32
	locks    [][2]int32 // for each column, the rows that may break when that end moves
	rows     []*program.Row
	entries  [][]entry // by column
}

// entry is a coefficient of a column.
type entry struct {
	row   int32
	value float64
}

// NewSurvey reads the rows of p that are no cuts.
func NewSurvey(p *program.Program) *Survey {
	s := &Survey{program: p, locks: make([][2]int32, len(p.Columns)), entries: make([][]entry, len(p.Columns))}
	counts, total := make([]int32, len(p.Columns)), 0
	for _, row := range p.Rows {
		if row.Cut || row.Wild {
			continue
		}
		s.rows, total = append(s.rows, row), total+len(row.Index)
		for k, j := range row.Index {
			counts[j]++
			for _, end := range [...]program.End{lower, upper} {
				if row.Sides[end].Finite {
					s.locks[j][program.EndOf(row.Value[k]*end.Sign() > 0)]++
				}
			}
		}
	}
	store := make([]entry, total)
	for j, count := range counts {
		if s.entries[j], store = store[:0:count], store[count:]; p.Columns[j].Integer {
			s.integers = append(s.integers, int32(j))
		}
	}
	for i, row := range s.rows {
		for k, j := range row.Index {
			s.entries[j] = append(s.entries[j], entry{int32(i), row.Value[k]})
		}
	}
	return s
}

// Scout runs heuristics in the box and the relaxation of one goroutine, and
// leaves both as it found them.
type Scout struct {
	*Survey
	// Work counts what the scout does beside the box and the relaxation.
	Work  int64
	Dives Dives

	host   Host
	box    *domain.Domain
	lp     *relaxation.LP
	random *rand.Rand

	fractions []relaxation.Fraction
	moves     []move
	point     []float64
	snapshot  simplex.Snapshot
}

// NewScout returns a scout whose choices depend on seed alone.
func NewScout(survey *Survey, host Host, box *domain.Domain, lp *relaxation.LP, seed uint64) *Scout {
	return &Scout{Survey: survey, host: host, box: box, lp: lp, random: rand.New(rand.NewPCG(seed, 0))}
}

// suspend returns the function that takes the box and the relaxation back to where
// they are. Until then bounds keep no proofs.
func (s *Scout) suspend() (resume func()) {
	mark, proving := s.box.Mark(), s.box.Proving
	s.lp.Follow(s.box)
	s.lp.Save(&s.snapshot)
	s.box.Proving = false
	return func() {
		s.box.Backtrack(mark)
		s.lp.Restore(&s.snapshot)
		s.box.Proving = proving
	}
}

// Round offers the relaxation's point if each fraction can be rounded a way that
// breaks no row.
func (s *Scout) Round(fractions []relaxation.Fraction) bool {
	for _, f := range fractions {
		if locks := s.locks[f.Column]; locks[lower] > 0 && locks[upper] > 0 {
			return false
		}
	}
	s.point = append(s.point[:0], s.lp.Point()...)
	for _, f := range fractions {
		s.point[f.Column] = f.Rounded(program.EndOf(s.locks[f.Column][upper] == 0))
	}
	s.Work += 2 * int64(len(s.point))
	return s.host.Offer(s.point)
}
