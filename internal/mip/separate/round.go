package separate

import (
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/program"
)

// Family is a set of ways to find cuts.
type Family uint8

// The families, in the order in which they run.
const (
	Aggregated Family = 1 << iota
	Tableau
	Parity
	// Implied propagates in the box, whose rows must be watched.
	Implied
)

// families has the function of each. It works until s.isSpent.
var families = [...]func(s *Separator, found []Candidate) []Candidate{
	(*Separator).aggregated, (*Separator).tableau, (*Separator).parity, (*Separator).implied,
}

// longestRest is the most rounds that a family sits out after finding nothing that was chosen.
const longestRest = 8

type history struct{ resting, rest int }

// Limits bounds a round.
type Limits struct {
	Cuts, Nonzeros int
	// Work is what each family may take. With none, only the pool is looked at.
	Work    int64
	Without Family
}

// Round returns cuts that the optimum of lp violates, new ones or those of the pool. The
// rows are those of lp.
func (s *Separator) Round(lp *simplex.LP, rows, pool []*program.Row, limits Limits) []*program.Row {
	s.lp, s.wanted = lp, limits.Cuts
	s.aim(lp.Values(), rows)
	var found []Candidate
	for _, cut := range pool {
		found = append(found, Candidate{preview: cut, realise: func() *program.Row { return cut }, family: -1})
	}
	for k, find := range families {
		h := &s.histories[k]
		if limits.Work == 0 {
			break
		}
		if h.resting--; h.resting >= 0 || limits.Without&(1<<k) != 0 {
			continue
		}
		before := len(found)
		s.limit = s.spent() + limits.Work
		found = find(s, found)
		for at := before; at < len(found); at++ {
			found[at].family = k
		}
		h.resting, h.rest = h.rest, min(2*h.rest+1, longestRest)
	}
	const leastChoice = 1e6
	s.limit = s.spent() + 2*limits.Work + leastChoice
	return s.choose(found, limits)
}

// Wake ends the rest of all families.
func (s *Separator) Wake() { clear(s.histories) }

func (s *Separator) spent() int64 { return s.Work + s.lp.Work() + 2*s.box.Work }

func (s *Separator) isSpent() bool { return s.spent() > s.limit || s.stop() }
