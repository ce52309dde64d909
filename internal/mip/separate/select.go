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

// Select derives up to most cuts with about mostNonzeros coefficients in all: deep
// and sparse ones first, and none nearly parallel to an earlier one.
func (s *Separator) Select(candidates []Candidate, most, mostNonzeros int) (chosen []*program.Row) {
	var violated, kept []scored
	for _, c := range candidates {
		length := len(c.preview.Index)
		s.Work += 2 * int64(length)
		if efficacy := s.Efficacy(c.preview); efficacy > leastEfficacy {
			const short = 10 // below this, length hardly matters
			violated = append(violated, scored{c, efficacy / math.Sqrt(math.Sqrt(float64(length+short))), s.norm(c.preview)})
		}
	}
	slices.SortStableFunc(violated, func(a, b scored) int { return cmp.Compare(b.score, a.score) })
	for _, c := range violated {
		if len(chosen) >= most || mostNonzeros < 0 || s.stop() {
			break
		}
		if s.isParallel(c, kept) {
			continue
		}
		if cut := c.realise(); cut != nil {
			chosen, kept, mostNonzeros = append(chosen, cut), append(kept, c), mostNonzeros-len(cut.Index)
		}
	}
	return chosen
}

func (s *Separator) isParallel(c scored, kept []scored) bool {
	defer s.dense.reset()
	for k, j := range c.preview.Index {
		s.dense.add(j, c.preview.Value[k]*s.metric[j])
	}
	return slices.ContainsFunc(kept, func(other scored) bool {
		s.Work += int64(len(other.preview.Index))
		return other.preview.Activity(s.dense.value) > mostParallel*c.norm*other.norm
	})
}
