package domain

import (
	"slices"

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
// cite a part whole, with the largest weight that any of them needs, and give back the excess
// through those bounds. That is free where they would be cited anyway, as by most duals.

const (
	// fanout is the number of parts into which a group is divided.
	fanout = 5
	// smallGroup is the size up to which a part between it and one column does not pay.
	smallGroup = 8
	// divisionCost is about what dividing it costs in the end, in citations for each column.
	divisionCost = 8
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

// chunk returns the size of the parts of g.
func (g *group) chunk() int {
	if size := len(g.row.Index); size > smallGroup {
		return (size + fanout - 1) / fanout
	}
	return 1
}

// part returns the part that holds the k-th column.
func (g *group) part(s *proof.Scribe, k int, derive deriver) *group {
	size, chunk := len(g.row.Index), g.chunk()
	if g.parts == nil {
		g.parts = make([]*group, (size+chunk-1)/chunk)
	}
	part := &g.parts[k/chunk]
	if from := k / chunk * chunk; *part == nil {
		index, coef := g.row.Index[from:min(size, from+chunk)], g.row.Coef[from:min(size, from+chunk)]
		*part = newGroup(index, coef, derive(s, index, coef, []program.Part{sidePart(&g.row, lower)}))
	}
	return *part
}

// member returns the restriction to the k-th column.
func (g *group) member(s *proof.Scribe, k int, derive deriver) *group {
	for len(g.row.Index) > 1 {
		g, k = g.part(s, k, derive), k%g.chunk()
	}
	return g
}

// share is what a sum has of one column of a group.
type share struct {
	weight wide.Int // on the bound that the group gives
	// absent means that the sum cites neither bound, so the excess would take one more citation.
	absent bool
}

// cover calls cite for parts of g that hold all columns with a weight, with their shares and the
// largest of those weights. A part pays rent for the citations that it adds, until dividing is cheaper.
func (g *group) cover(s *proof.Scribe, shares []share, derive deriver, cite func(*group, []share, wide.Int)) {
	most, extra := wide.Int{}, 0
	for _, x := range shares {
		if x.absent {
			extra++
		} else if x.weight.Cmp(most) > 0 {
			most = x.weight
		}
	}
	if extra == 0 || g.rent+extra <= divisionCost*len(shares) {
		g.rent += extra
		cite(g, shares, most)
		return
	}
	for from, chunk := 0, g.chunk(); from < len(shares); from += chunk {
		if some := shares[from:min(from+chunk, len(shares))]; hasWeight(some) {
			g.part(s, from, derive).cover(s, some, derive, cite)
		}
	}
}

func hasWeight(shares []share) bool {
	return slices.ContainsFunc(shares, func(x share) bool { return !x.weight.IsZero() })
}
