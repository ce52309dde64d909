package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// proposeCliques grows a clique greedily from each vertex. They come heaviest first.
func (s *Separator) proposeCliques(found []Candidate, vertices []vertex) []Candidate {
	covered := make([]bool, len(vertices))
	for seed := range vertices {
		if covered[seed] {
			continue
		}
		members, weight := []int32{int32(seed)}, vertices[seed].weight
		for _, k := range vertices[seed].excludes {
			s.Work += 20
			if !slices.ContainsFunc(members, func(member int32) bool {
				_, excluded := slices.BinarySearch(vertices[k].excludes, member)
				return !excluded
			}) {
				members, weight = append(members, k), weight+vertices[k].weight
			}
		}
		if weight < 1+leastExcess {
			continue
		}
		clique, side := make([]literal, len(members)), -1.0
		preview := previewRow(make([]int32, len(members)), make([]float64, len(members)), 0)
		for k, member := range members {
			l := vertices[member].literal
			covered[member], clique[k], preview.Index[k], preview.Value[k] = true, l, l.column, -l.end.Sign()
			side -= l.end.Sign() * s.rest(l)
		}
		preview.Sides[lower].Float = side
		found = append(found, Candidate{preview: preview, realise: func() *program.Row { return s.deriveClique(clique) }})
	}
	return found
}

// deriveClique returns -Σ l ≥ -1 over the literals, leaving out any whose
// assumption does not make all earlier ones false. It then takes in literals that are
// false at the point, so that the point cannot slip through them.
func (s *Separator) deriveClique(clique []literal) *program.Row {
	d, mark := s.box, s.box.Mark()
	var members, excluded []literal
	var row *program.Row
	for k, limit := 0, d.Work+liftingWork; k < len(clique) || len(excluded) > 0 && k < len(clique)+mostLifted && d.Work < limit; k++ {
		var l literal
		if k < len(clique) {
			l = clique[k]
		} else {
			l, excluded = excluded[0], excluded[1:]
		}
		before := d.Now()
		q, feasible := s.assume(l)
		if feasible && !slices.ContainsFunc(members, func(m literal) bool {
			return m.column == l.column || d.Box[m.column][m.end.Other()] != s.rest(m)
		}) {
			excluded, members = s.stillExcluded(excluded, members == nil, mark), append(members, l)
			index, coef, side := s.cliqueTerms(members)
			var line proof.Line
			if d.Proving {
				var earlier []program.Part
				if row != nil {
					earlier = []program.Part{{Row: row, Weight: wide.Of(1)}}
				}
				line = s.proveBySplit(s.program.Claim(index, coef, side, lower), q, l, before, earlier)
			}
			row = s.provenRow(index, coef, side, line)
		}
		d.Backtrack(mark)
	}
	if row == nil || !(s.Efficacy(row) > leastEfficacy) {
		return nil
	}
	return row
}

// A clique takes in up to mostLifted literals beyond those that violate it, while its
// propagation has cost less than liftingWork.
const (
	mostLifted  = 30
	liftingWork = 2e5
)

// stillExcluded keeps the literals that the changes since mark make false. For the
// first member those are all that are false at the point too.
func (s *Separator) stillExcluded(excluded []literal, first bool, mark int) []literal {
	if first {
		for j, end := range s.box.Changed(mark + 1) {
			if l := (literal{j, end.Other()}); s.isBinary(j) && math.Abs(s.x[j]-s.rest(l)) < interior {
				excluded = append(excluded, l)
			}
		}
		// The point would take the cheapest way through.
		costs := s.lp.ReducedCosts()
		slices.SortFunc(excluded, func(a, b literal) int {
			return cmp.Or(cmp.Compare(math.Abs(costs[a.column]), math.Abs(costs[b.column])), cmp.Compare(a.column, b.column))
		})
		s.Work += 50 * int64(len(excluded))
	}
	return slices.DeleteFunc(excluded, func(l literal) bool { return s.box.Box[l.column][l.end.Other()] != s.rest(l) })
}

func (s *Separator) cliqueTerms(members []literal) (index []int32, coef []wide.Int, side rational.Rat) {
	total := int64(-1)
	for _, l := range members {
		sign := -int64(l.end.Sign())
		index, coef, total = append(index, l.column), append(coef, wide.Of(sign)), total+sign*int64(s.rest(l))
	}
	return index, coef, rational.Int(total)
}
