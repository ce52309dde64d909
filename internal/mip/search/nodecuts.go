package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/separate"
)

// Cuts below the root are derived from the root's box, so they hold everywhere. A
// worker's relaxation keeps those that its recent nodes have needed, and a pool some more.
// Both are looked at where a plunge starts. Only sums of the model's rows pay there.

const (
	// New cuts may take nodeCutShare of the work while a round gains as much as a
	// branching, which would halve the tree below. They take less in proportion.
	nodeCutShare = 0.2
	// A round adds up to nodeCutCount cuts, and each family may take nodeFamilyWork.
	nodeCutCount   = 12
	nodeFamilyWork = 5e5
	// A cut goes to the pool once it has had slack in idleNodes nodes.
	idleNodes  = 6
	nodePooled = 200
)

type nodeCutter struct {
	separator *separate.Separator
	pooled    []*program.Row
	// The rises of the cost that rounds and branchings have bought, and their numbers.
	roundGain, branchGain float64
	rounds, branchings    float64
	cutWork, nodeCuts     int64
}

func (w *worker) maySeparate(v *visit) bool {
	const firstRounds, leastWorth, dearRound = 5, 0.05, 3
	worth := 1.0
	if w.rounds >= firstRounds {
		worth = w.roundGain / w.rounds / w.usualGain(v.value)
		// Nor do they pay where a round costs as much as many nodes.
		worth *= min(1, dearRound*float64(w.Work())/float64(w.nodes)/(float64(w.cutWork)/w.rounds))
	}
	return float64(w.cutWork) < nodeCutShare*min(max(worth, leastWorth), 1)*float64(w.Work())
}

// usualGain returns the mean gain of a branching, and at least what floats can tell near value.
func (w *worker) usualGain(value float64) float64 { return w.branchGain/(w.branchings+1) + slop(value) }

// noteBranching records the gains that a branching of v is expected to have.
func (w *worker) noteBranching(v *visit, c *choice) {
	w.branchGain += min((c.gain[lower]+c.gain[upper])/2, w.cutoff()-v.value, program.Huge)
	w.branchings++
}

// cutNode runs a round of cuts if one is due, and reports whether it added any.
func (w *worker) cutNode(v *visit) bool {
	if !w.plan.uses(treeCuts) || w.options.NoCuts || !w.fresh || w.rootPoint == nil {
		return false
	}
	limits := separate.Limits{Cuts: nodeCutCount, Nonzeros: 500 + w.nonzeros/10, Without: w.plan.idleFamilies | ^separate.Aggregated}
	if w.maySeparate(v) {
		limits.Work = nodeFamilyWork + familyWorkPerTerm/2*int64(w.nonzeros)
	} else if !slices.ContainsFunc(w.pooled, w.isViolated) {
		return false
	}
	if w.separator == nil {
		w.separator = w.newSeparator()
	}
	start := w.Work()
	w.pooled = slices.DeleteFunc(w.pooled, w.lp.Holds)
	chosen := w.separator.Round(w.lp.LP, w.lp.Rows, w.pooled, limits)
	w.effort.overhead, w.separator.Work = w.effort.overhead+w.separator.Work, 0
	if len(chosen) > 0 {
		if w.lp.Add(chosen); w.gossip != nil {
			w.gossip.cuts = append(w.gossip.cuts, chosen...)
		}
		before := len(w.pooled)
		w.pooled = slices.DeleteFunc(w.pooled, w.lp.Holds)
		w.nodeCuts += int64(len(chosen) - before + len(w.pooled))
		w.solveLP(0, true)
	}
	if limits.Work > 0 {
		w.cutWork, w.rounds = w.cutWork+w.Work()-start, w.rounds+1
		w.roundGain += max(0, min(w.lp.Objective(), w.cutoff())-v.value)
	}
	return len(chosen) > 0
}

func (w *worker) isViolated(cut *program.Row) bool {
	const clearly = 1e-4
	w.effort.overhead += int64(len(cut.Index))
	side := cut.Sides[lower].Float
	return cut.Activity(w.lp.Point()) < side-clearly*(1+math.Abs(side)) && !w.lp.Holds(cut)
}

func (w *worker) shedCuts() {
	if w.plan.uses(treeCuts) {
		w.poolCuts(w.lp.Shed(idleNodes))
	}
}

func (w *worker) poolCuts(cuts []*program.Row) {
	for _, cut := range cuts {
		if !slices.Contains(w.pooled, cut) {
			w.pooled = append(w.pooled, cut)
		}
	}
	w.pooled = w.pooled[max(0, len(w.pooled)-nodePooled):]
}
