package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/separate"
)

const (
	// Rounds live on a credit of work. Closing yield of the gap earns as much as the whole
	// run has cost, or as smallestRun if that is more.
	yield       = 0.08
	smallestRun = 2e7
	// The credit is at most creditShare of that. Without an incumbent to trust, the gap
	// is taken as gapFactor times what the rounds have gained, or as leastGap of what it seems.
	creditShare = 0.2
	gapFactor   = 3
	leastGap    = 0.1
	// That guess lets steady small gains go on for ever. So it holds only for blindWork, and
	// blindFactor times the work before. Then the heuristics get their turn.
	blindWork   = 1.5e8
	blindFactor = 3
	// After that, rounds must gain untriedTree times as much until a tree has proven hard.
	untriedTree = 3
	// So many rounds in a row may gain nothing: at first, and after a tree was felled.
	mostStalls = 3
	lateStalls = 12
	// A cut leaves the relaxation for the pool after oldAge rounds with slack, or lateAge on a wide face.
	oldAge     = 2
	lateAge    = 8
	mostPooled = 3000
	// Each family of cuts may take familyWork in a round, and more for each coefficient.
	familyWork        = 6e6
	familyWorkPerTerm = 100
	// A cut may have denseBase terms, and denseShare of the columns more.
	denseBase  = 50
	denseShare = 0.04
)

// cutter runs rounds of cuts at the root.
type cutter struct {
	*worker
	separator *separate.Separator
	ages      map[*program.Row]int
	pool      []*program.Row
	first     float64 // the relaxation's cost before any round
	// interrupted is set once the rounds have made way for the heuristics.
	interrupted bool
}

func (w *worker) newSeparator() *separate.Separator {
	s := separate.New(w.root.box, w.rootPoint, w.scribe, w.stop)
	s.MostTerms = int(denseBase + denseShare*float64(len(w.program.Columns)))
	return s
}

// addCuts runs rounds until they no longer raise the bound.
func (w *worker) addCuts() *verdict {
	if w.options.NoCuts {
		return nil
	}
	if w.cutter == nil {
		w.cutter = &cutter{
			worker: w, separator: w.newSeparator(), ages: map[*program.Row]int{}, first: w.lp.Objective(),
		}
	}
	c, before, known := w.cutter, w.lp.Objective(), map[*program.Row]bool{}
	for _, row := range w.lp.Rows {
		known[row] = true
	}
	c.separator.Wake()
	closed := c.run()
	// After a tree has been felled, the root's heuristics have nothing new to work on unless the cuts did much.
	w.explored = w.felled && w.lp.Objective()-before < headway/2*(w.cutoff()-before)
	if closed == nil && w.lp.Objective()-before <= 100*slop(before) {
		// Cuts that gain nothing at the root only slow the nodes.
		w.lp.Remove(func(_ int, row *program.Row) bool { return !known[row] && len(row.Index) > longestPropagatedCut })
	}
	return closed
}

// isBlind reports that the incumbent may be too poor to tell the gap.
func (c *cutter) isBlind() bool { return !c.felled && !c.interrupted && !c.isSeeded() }

// earnings returns the work that a rise of the relaxation's cost is worth.
func (c *cutter) earnings(gain, run float64) float64 {
	value := c.lp.Objective()
	gap := c.cutoff() - value + gain
	if c.isBlind() || gap > program.Huge {
		gap = min(gap, max(gapFactor*(value-c.first), leastGap*min(gap, leastGap*math.Abs(value))))
	} else if !c.felled {
		gap *= untriedTree
	}
	if gain <= 100*slop(value) || !(gap > 0) {
		return 0
	}
	return run * gain / (yield * gap)
}

// runWork returns the work against which that of the rounds is measured.
func (c *cutter) runWork() float64 {
	if !c.plan.final {
		return float64(c.workLimit)
	}
	_, work := c.totals()
	return max(float64(work), smallestRun)
}

func (c *cutter) run() *verdict {
	defer c.log.Enter("cuts")()
	patience, age, share := mostStalls, oldAge, creditShare/float64(1+c.restarts)
	persevering := c.felled && !c.persevered
	if persevering {
		patience, share, c.persevered = lateStalls, creditShare, true
	}
	// A round may add about a quarter to the rows.
	credit, deserved, quota := share*c.runWork(), int64(0), 100+len(c.program.Rows)/4
	if c.hasAide() {
		credit *= 2 // the first dive has not counted yet
	}
	blindUntil := blindWork + (1+blindFactor)*float64(c.Work())
	for rounds, stalls := 0, 0; rounds < c.plan.cutRounds && stalls < patience && len(c.fractions) > 0 && credit > 0; rounds++ {
		if c.isBlind() && float64(c.Work()) > blindUntil {
			c.interrupted = true
			break
		}
		c.forage()
		start, before, fractional := c.Work(), c.lp.Objective(), len(c.fractions)
		chosen := c.separate(quota, max(familyWork+familyWorkPerTerm*int64(c.nonzeros), deserved))
		separated := c.Work()
		if len(chosen) == 0 {
			break
		}
		c.retire(age)
		c.lp.Add(chosen)
		c.cuts += int64(len(chosen))
		if optimal, closed := c.settleRoot(); closed != nil || !optimal {
			return closed
		}
		run := c.runWork()
		spent, earned := float64(c.Work()-start), c.earnings(c.lp.Objective()-before, run)
		if 5*len(c.fractions) < 4*fractional {
			earned = max(earned, spent)
		}
		if stalls, deserved = stalls+1, 0; earned >= spent {
			// While rounds pay, finding cuts may cost as much as solving with them.
			stalls, deserved = 0, c.Work()-separated
		} else if persevering && areShort(chosen) {
			// On a wide face the point slips from one block of the model to the next,
			// and the bound moves only once all have their cuts.
			earned, quota, age = spent, max(quota, 2*len(chosen)), lateAge
		} else if rounds == 0 && areShort(chosen) {
			earned = spent // one round cannot tell such a face from cuts that are no use
		}
		if credit = min(credit-spent+earned, share*run+2*spent); c.deservesRestart(earlyRestartShare) {
			break
		}
	}
	c.retire(1)
	return nil
}

func areShort(cuts []*program.Row) bool {
	terms := 0
	for _, cut := range cuts {
		terms += len(cut.Index)
	}
	return terms <= longestPropagatedCut*len(cuts)
}

func (c *cutter) separate(count int, work int64) []*program.Row {
	s := c.separator
	// A round may add about a half to the coefficients.
	chosen := s.Round(c.lp.LP, c.lp.Rows, c.pool, separate.Limits{
		Cuts: count, Nonzeros: 2000 + c.nonzeros/2, Work: work, Without: c.plan.idleFamilies,
	})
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
