package search

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/separate"
)

const (
	// A round stalls if it gains less than stallShare both of what all rounds have
	// gained and of the gap that is left. Once a tree has been felled, a gain that is
	// perseverance times smaller counts too, and more rounds may stall.
	stallShare   = 0.02
	gapStall     = 0.01
	mostStalls   = 3
	perseverance = 5
	lateStalls   = 10
	// A cut leaves the relaxation for the pool after oldAge rounds with slack.
	oldAge     = 2
	mostPooled = 3000
	// tableauCuts is the number of tableau rows that a round reads.
	tableauCuts     = 150
	aggregationWork = 2e7
	// The rounds may take cutAllowance, or cutShare of the work before them.
	cutAllowance = 1e8
	cutShare     = 1.5
	// A cut may have denseBase terms, and denseShare of the columns more.
	denseBase  = 100
	denseShare = 0.15
)

// cutter runs rounds of cuts at the root.
type cutter struct {
	*worker
	separator        *separate.Separator
	ages             map[*program.Row]int
	pool             []*program.Row
	implying         bool    // whether propagation still gives cuts
	first            float64 // the relaxation's cost before any round
	lastGain         float64
	rounds           int
	spent, allowance int64
}

// addCuts runs rounds until they no longer raise the bound.
func (w *worker) addCuts() *verdict {
	if w.options.NoCuts {
		return nil
	}
	if w.cutter == nil {
		w.cutter = &cutter{
			worker: w, separator: separate.New(w.box, w.rootPoint, w.scribe, w.stop), ages: map[*program.Row]int{}, first: w.lp.Objective(),
		}
		w.cutter.separator.MostTerms = int(denseBase + denseShare*float64(len(w.program.Columns)))
	}
	c, before, known := w.cutter, w.lp.Objective(), map[*program.Row]bool{}
	for _, row := range w.lp.Rows {
		known[row] = true
	}
	_, work := w.totals()
	c.implying, c.rounds, c.spent, c.allowance = w.plan.thorough, 0, 0, max(cutAllowance, int64(cutShare*float64(w.Work())))
	if w.fellings > 0 && w.fellings != w.cutFelling {
		c.allowance, w.cutFelling = work/2, w.fellings
	}
	closed := c.run()
	if closed == nil && w.lp.Objective()-before <= 100*slop(before) {
		// Cuts that gain nothing at the root only slow the nodes.
		w.lp.Remove(func(_ int, row *program.Row) bool { return !known[row] && len(row.Index) > longestPropagatedCut })
	}
	return closed
}

// resumeCuts goes on if the gains are worth having beside a new incumbent.
func (w *worker) resumeCuts() *verdict {
	if c := w.cutter; c != nil && c.isProgress(c.lastGain) {
		return c.run()
	}
	return nil
}

func (c *cutter) isProgress(gain float64) bool {
	value := c.lp.Objective()
	least := min(stallShare*(value-c.first), gapStall*(c.cutoff()-value))
	if c.fellings > 0 {
		least /= perseverance
	}
	return gain > max(least, 100*slop(value))
}

func (c *cutter) run() *verdict {
	defer c.log.Enter("cuts")()
	patience := mostStalls
	if c.fellings > 0 {
		patience = lateStalls
	}
	for stalls := 0; c.rounds < c.plan.cutRounds && stalls < patience && len(c.fractions) > 0 && c.spent < c.allowance; c.rounds++ {
		start, before, fractional := c.Work(), c.lp.Objective(), len(c.fractions)
		chosen := c.separate()
		if c.lastGain = 0; len(chosen) == 0 {
			break
		}
		c.retire(oldAge)
		c.lp.Add(chosen)
		c.cuts += int64(len(chosen))
		if optimal, closed := c.settleRoot(); closed != nil || !optimal {
			return closed
		}
		c.spent, c.lastGain = c.spent+c.Work()-start, c.lp.Objective()-before
		if stalls++; c.isProgress(c.lastGain) || 5*len(c.fractions) < 4*fractional {
			// A round that pays earns half of its work back.
			stalls, c.allowance = 0, c.allowance+(c.Work()-start)/2
		}
		if c.deservesRestart(earlyRestartShare) {
			break
		}
	}
	c.retire(1)
	return nil
}

func (c *cutter) separate() []*program.Row {
	s := c.separator
	s.Aim(c.rootPoint, c.lp.Rows)
	found := s.Parity(s.Tableau(s.Aggregated(nil, aggregationWork), c.lp.LP, tableauCuts))
	if before := len(found); c.implying {
		found = s.Implied(found)
		c.implying = len(found) > before || c.rounds == 0
	}
	for _, cut := range c.pool {
		found = append(found, separate.Known(cut))
	}
	// A round may add about a quarter to the rows and a half to the coefficients.
	chosen := s.Select(found, 100+len(c.program.Rows)/4, 2000+c.nonzeros/2)
	for _, cut := range chosen {
		c.ages[cut] = 0
	}
	c.pool = slices.DeleteFunc(c.pool, func(cut *program.Row) bool { _, active := c.ages[cut]; return active })
	c.effort.overhead, s.Work = c.effort.overhead+s.Work, 0
	return chosen
}

// retire ages the cuts with slack, and moves those of the given age to the pool.
func (c *cutter) retire(age int) {
	c.lp.Remove(func(i int, row *program.Row) bool {
		if row.Cut && c.lp.HasSlack(i) {
			if c.ages[row]++; c.ages[row] < age {
				return false
			}
			c.pool = append(c.pool, row)
			delete(c.ages, row)
			return true
		}
		delete(c.ages, row)
		return false
	})
	c.pool = c.pool[max(0, len(c.pool)-mostPooled):]
}
