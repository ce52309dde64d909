package search

import (
	"github.com/exactcut/exactcut/internal/mip/heuristic"
	"github.com/exactcut/exactcut/internal/mip/separate"
)

// plan says how much effort a search gives to each technique. Under any plan it
// concludes only what is proven about the box and the cutoff that it was given.
type plan struct {
	cutRounds, dives int // at the root
	// strongAllowance is the work that strong branching may take beside its share.
	strongAllowance float64
	// nesting is how many levels of neighbourhoods may lie within this search.
	nesting int
	// margin is the share of the incumbent's loss by which a point must beat it to matter.
	margin float64
	// headStart is the work that the learner gets beside its share.
	headStart int64
	// youngestTree is the work, beyond the root's, after which the first tree may be felled.
	youngestTree int64
	// partWork is what the search of an independent part may take. If it needs more,
	// the whole is out of reach, and had better have a point and a bound.
	partWork int64
	// final means that the verdict matters, and not only the points.
	final bool
	// without is the techniques that do not run.
	without technique
	// idleFamilies is the cuts that are not looked for.
	idleFamilies separate.Family
}

// technique is a set of the parts of the search that a plan can leave out.
type technique uint8

const (
	slowPresolve technique = 1 << iota
	backjumping
	lessons
	treeCuts
	orbits
	felling
	pumping
)

func (p *plan) uses(t technique) bool { return p.without&t == 0 }

var (
	fullPlan = plan{
		cutRounds: 100, dives: heuristic.DiveRules, strongAllowance: 1.5e8, nesting: 1, headStart: 2e6, youngestTree: 2e8, partWork: 5e9, final: true,
	}
	// hastyPlan is for a neighbourhood, of which only the points count.
	hastyPlan = plan{cutRounds: 2, dives: 2, margin: 1e-5, without: ^lessons, idleFamilies: ^separate.Aggregated}
)
