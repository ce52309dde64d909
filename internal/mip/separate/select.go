package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// mostParallel is the cosine above which a cut adds too little to a chosen one.
const mostParallel = 0.9

type scored struct {
	Candidate
	score, norm float64
}

// share is a coefficient of a chosen cut, divided by the cut's norm.
type share struct {
	cut   int32
	value float64
}

// choose derives cuts within the limits: deep and
// sparse ones first, and none nearly parallel to an earlier one.
func (s *Separator) choose(candidates []Candidate, limits Limits) (chosen []*program.Row) {
	most, mostNonzeros := limits.Cuts, limits.Nonzeros
	var violated []scored
	for _, c := range candidates {
		length := len(c.preview.Index)
		s.Work += 2 * int64(length)
		if c.preview.Activity(s.x) >= c.preview.Sides[lower].Float {
			continue
		}
		if efficacy := s.Efficacy(c.preview); efficacy > leastEfficacy {
			const short = 10 // below this, length hardly matters
			violated = append(violated, scored{c, efficacy / math.Sqrt(math.Sqrt(float64(length+short))), s.norm(c.preview)})
		}
	}
	slices.SortStableFunc(violated, func(a, b scored) int { return cmp.Compare(b.score, a.score) })
	shares, cosines := make([][]share, len(s.x)), sparse{value: make([]float64, most)}
	for _, c := range violated {
		if len(chosen) >= most || mostNonzeros < 0 || c.score < leastScore*violated[0].score || s.isSpent() {
			break
		}
		if s.isParallel(c, shares, &cosines) {
			continue
		}
		if cut := c.realise(); cut != nil {
			for k, j := range c.preview.Index {
				shares[j] = append(shares[j], share{int32(len(chosen)), c.preview.Value[k] / c.norm})
			}
			if c.family >= 0 {
				s.histories[c.family] = history{}
			}
			chosen, mostNonzeros = append(chosen, cut), mostNonzeros-len(cut.Index)
		}
	}
	return chosen
}

// leastScore is the part of the best cut's score that a cut must have.
const leastScore = 1e-3

func (s *Separator) isParallel(c scored, shares [][]share, cosines *sparse) bool {
	defer cosines.reset()
	for k, j := range c.preview.Index {
		value := c.preview.Value[k] * s.metric[j] / c.norm
		for _, other := range shares[j] {
			cosines.add(other.cut, value*other.value)
		}
		s.Work += 5 + 2*int64(len(shares[j]))
	}
	return slices.ContainsFunc(cosines.index, func(cut int32) bool { return cosines.value[cut] > mostParallel })
}
