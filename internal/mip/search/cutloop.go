package search

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/separate"
)

const (
	// A round stalls if it gains less than stallShare both of what all rounds have
	// gained and of the gap that is left.
	stallShare = 0.02
	gapStall   = 0.01
	mostStalls = 3
	// A cut leaves the relaxation for the pool after oldAge rounds with slack.
	oldAge     = 2
	mostPooled = 3000
	// tableauCuts is the number of tableau rows that a round reads.
	tableauCuts     = 150
	cutAllowance    = 1e9
	aggregationWork = 2e7
	// A cut may have denseBase terms, and denseShare of the columns more.
	denseBase  = 100
	denseShare = 0.15
)

// cutter runs rounds of cuts at the root.
type cutter struct {
	*worker
	separator *separate.Separator
	ages      map[*program.Row]int
	pool      []*program.Row
	implying  bool    // whether propagation still gives cuts
	first     float64 // the relaxation's cost before any round
	lastGain  float64
	rounds    int
	spent     int64
}

// addCuts runs rounds until they no longer raise the bound.
func (w *worker) addCuts() *verdict {
	if w.options.NoCuts {
		return nil
	}
	c := &cutter{
		worker: w, separator: separate.New(w.box, w.rootPoint, w.scribe, w.stop), ages: map[*program.Row]int{},
		implying: w.plan.thorough, first: w.lp.Objective(),
	}
	c.separator.MostTerms = int(denseBase + denseShare*float64(len(w.program.Columns)))
	w.cutter = c
	closed := c.run()
	if closed == nil && w.restarts == 0 && w.lp.Objective()-c.first <= 100*slop(c.first) {
		// Cuts that gain nothing at the root only slow the nodes.
		w.lp.Remove(func(_ int, row *program.Row) bool { return row.Cut && len(row.Index) > longestPropagatedCut })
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
	return gain > 100*slop(value) && gain > min(stallShare*(value-c.first), gapStall*(c.cutoff()-value))
}

func (c *cutter) run() *verdict {
	defer c.log.Enter("cuts")()
	for stalls := 0; c.rounds < c.plan.cutRounds && stalls < mostStalls && len(c.fractions) > 0 && c.spent < cutAllowance; c.rounds++ {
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
			stalls = 0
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
