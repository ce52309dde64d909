package domain

import (
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
)

// One inequality often bounds many columns. To prove one of those bounds, every other
// term must be replaced by its own bound, which for all of them is quadratic. So the
// inequality is restricted to a part of the columns, and so on down to one, and the
// bounds share the restrictions above them.
//
// If it says that their distances from some bounds sum to 0, a derivation may instead
// cite it whole, with the largest weight that any of them needs, and give back the excess
// through those bounds. That is free where they would be cited anyway, as by most duals.

const (
	// fanout is the number of parts into which a group is divided.
	fanout = 5
	// smallGroup is the size up to which a part between it and one column does not pay.
	smallGroup = 8
	// divisionCost is about what proving its members costs, in citations for each.
	divisionCost = 4
)

// group is a written ≥ row over the columns that it bounds.
type group struct {
	row   program.Row
	parts []*group
	// rent counts the citations that citing it whole has added.
	rent int
}

func newGroup(index []int32, coef []wide.Int, known fact) *group {
	g := &group{row: program.Row{Index: index, Coef: coef, Wild: true}}
	g.row.SetSide(lower, known.side, proof.Written(known.line))
	return g
}

func (g *group) fact(s *proof.Scribe) fact {
	side := &g.row.Sides[lower]
	return fact{line: side.Step.Line(s), side: side.Value}
}

// deriver writes the best side for Σ coef·x that parts and some bounds give.
type deriver func(s *proof.Scribe, index []int32, coef []wide.Int, parts []program.Part) fact

// member returns the restriction to the k-th column.
func (g *group) member(s *proof.Scribe, k int, derive deriver) *group {
	for size := len(g.row.Index); size > 1; size = len(g.row.Index) {
		chunk := (size + fanout - 1) / fanout
		if size <= smallGroup {
			chunk = 1
		}
		if g.parts == nil {
			g.parts = make([]*group, (size+chunk-1)/chunk)
		}
		part := &g.parts[k/chunk]
		if from := k / chunk * chunk; *part == nil {
			index, coef := g.row.Index[from:min(size, from+chunk)], g.row.Coef[from:min(size, from+chunk)]
			*part = newGroup(index, coef, derive(s, index, coef, []program.Part{sidePart(&g.row, lower)}))
		}
		g, k = *part, k%chunk
	}
	return g
}

// isWorthCiting pays the rent for one use that adds extra citations, for as long as
// that has cost less than dividing would.
func (g *group) isWorthCiting(extra int) bool {
	if extra > 0 && g.rent+extra > divisionCost*len(g.row.Index) {
		return false
	}
	g.rent += extra
	return true
}
