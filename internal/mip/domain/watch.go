package domain

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// A linear constraint concludes nothing while its slack is at least the width of
// its widest term. A gauge follows the difference roughly, and the constraint is
// read only once that is negative. Backtracking gives no slack back: the next
// reading does. A wrong gauge can only miss a conclusion.

type watch struct {
	id     int32
	weight float32
}

type gauge struct {
	margin float32
	widest float32 // within the program's own bounds
	// narrowing is the part of the margin that is owed to terms narrower than that.
	narrowing float32
	queued    bool
}

// reading records that a gauge has counted on the box at a mark.
type reading struct{ id, mark int32 }

type linearSet struct {
	linear   []*Constraint // by id; the first is the cutoff
	gauges   []gauge
	readings []reading
	// watches lists, by slot, the constraints whose slack that bound reduces.
	watches [][]watch
	degrees []int32
	queue   []int32
	cutoff  *program.Row
}

func (ls *linearSet) cloneLinear() linearSet {
	return linearSet{
		linear: slices.Clone(ls.linear), gauges: slices.Clone(ls.gauges), readings: slices.Clone(ls.readings),
		watches: cloneLists(ls.watches), degrees: ls.degrees, queue: slices.Clone(ls.queue), cutoff: ls.cutoff,
	}
}

// Watch sets the rows that Propagate uses, beside the cutoff, and makes all due.
// It forgets what was learned.
func (d *Domain) Watch(rows []*program.Row) {
	slots := 2 * len(d.Box)
	d.linearSet = linearSet{cutoff: d.cutoff, degrees: make([]int32, slots)}
	d.clauseSet = clauseSet{standings: d.standings, clauseWatches: make([][]clauseWatch, slots), unread: len(d.trail)}
	var spare storage
	all := append(make([]Constraint, 0, 1+len(rows)), d.cutoffConstraint())
	for _, row := range rows {
		for _, end := range [...]program.End{lower, upper} {
			if !math.IsInf(row.Sides[end].Float, 0) {
				all = append(all, d.constraintOf(row, end, &spare))
			}
		}
	}
	for k := range all {
		c := &all[k]
		if c.id = -1; !c.IsClause() {
			d.linear = append(d.linear, c)
		} else {
			d.clauses, d.unwatched = append(d.clauses, c), append(d.unwatched, int32(len(d.clauses)))
		}
		for _, t := range c.terms {
			d.degrees[t.top]++
		}
		for _, s := range c.supports {
			d.degrees[s]++
		}
	}
	d.memory = memory{givenLinear: len(d.linear), givenClauses: len(d.clauses), allowance: firstClauses}
	d.rewatchLinear()
	for id := range d.linear {
		d.enqueue(int32(id))
	}
}

// rewatchLinear builds the watches and the gauges anew.
func (d *Domain) rewatchLinear() {
	counts, total := make([]int32, 2*len(d.Box)), 0
	for _, c := range d.linear {
		for _, t := range c.terms {
			counts[t.top]++
		}
		total += len(c.terms)
	}
	store := make([]watch, total)
	d.watches, d.gauges, d.readings = make([][]watch, len(counts)), d.gauges[:0], d.readings[:0]
	for s, count := range counts {
		d.watches[s], store = store[:0:count], store[count:]
	}
	for _, c := range d.linear {
		d.watchLinear(c)
	}
	d.Work += 4 * int64(len(counts))
}

// watchLinear gives c the next id.
func (d *Domain) watchLinear(c *Constraint) {
	widest, id := 0.0, int32(len(d.gauges))
	for _, t := range c.terms {
		d.watches[t.top] = append(d.watches[t.top], watch{id, float32(math.Abs(t.a))})
		widest = max(widest, math.Abs(t.a*(d.owns[t.top]-d.owns[t.top.opposite()])))
	}
	d.gauges = append(d.gauges, gauge{margin: -1, widest: float32(widest)})
	d.Work += 4 * int64(len(c.terms))
}

// cutoffConstraint is never a clause, since its side will move.
func (d *Domain) cutoffConstraint() Constraint {
	cost := d.Program.Cost
	c := Constraint{terms: make([]term, len(cost.Index)), side: math.Inf(-1), id: -1}
	for k, j := range cost.Index {
		c.terms[k] = term{-cost.Value[k], slotOf(j, program.EndOf(cost.Value[k] < 0))}
	}
	if d.cutoff != nil {
		c.side, c.part = -d.cutoff.Sides[upper].Float, sidePart(d.cutoff, upper)
	}
	return c
}

// SetCutoff sets the cost row whose upper side every point that matters obeys.
func (d *Domain) SetCutoff(row *program.Row) {
	if d.cutoff = row; len(d.linear) > 0 {
		d.linear[0] = &Constraint{terms: d.linear[0].terms, side: -row.Sides[upper].Float, part: sidePart(row, upper), id: -1}
		d.gauges[0].margin = -1
		d.enqueue(0)
	}
}

// Cutoff returns the row of SetCutoff, or nil.
func (d *Domain) Cutoff() *program.Row { return d.cutoff }

// Degree returns the number of sides whose slack a bound of column j reduces.
func (d *Domain) Degree(j int32, end program.End) int { return int(d.degrees[slotOf(j, end)]) }

// gauge records a reading of a constraint.
func (d *Domain) gauge(id int32, slack, widest float64) {
	g := &d.gauges[id]
	g.margin, g.narrowing = float32(slack-widest), g.widest-float32(widest)
	if g.narrowing > 0 && g.margin >= 0 {
		d.readings = append(d.readings, reading{id, int32(len(d.trail))})
	}
}

// widenGauges takes back the margins that counted on changes since mark.
func (d *Domain) widenGauges(mark int) {
	last := len(d.readings) - 1
	for ; last >= 0 && int(d.readings[last].mark) > mark; last-- {
		g := &d.gauges[d.readings[last].id]
		g.margin, g.narrowing = g.margin-g.narrowing, 0
	}
	d.readings = d.readings[:last+1]
}

// lowerGauges follows a bound that has moved by gain, and with wake set makes due
// the constraints that may now conclude something.
func (d *Domain) lowerGauges(s slot, gain float64, wake bool) {
	if d.watches == nil {
		return
	}
	watches, gauges, step := d.watches[s], d.gauges, float32(gain)
	d.Work += int64(len(watches))
	for _, w := range watches {
		g := &gauges[w.id]
		if g.margin -= w.weight * step; !(g.margin >= 0) && wake && !g.queued {
			g.queued, d.queue = true, append(d.queue, w.id)
		}
	}
}

func (d *Domain) enqueue(id int32) {
	if g := &d.gauges[id]; !g.queued {
		g.queued, d.queue = true, append(d.queue, id)
	}
}

func (d *Domain) clearQueue() {
	for _, id := range d.queue {
		d.gauges[id].queued = false
	}
	d.queue = d.queue[:0]
}
