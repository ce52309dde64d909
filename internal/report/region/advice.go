package region

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
)

// Advised returns the cell to use, if the sweep is whole and has a safe one.
func (m *Map) Advised() (Place, bool) {
	best := m.best()
	return best, m.Missing() == 0 && m.IsSafe(best)
}

// best returns the best cell, safe or not. Of those where the most models come out right, it
// is the one deepest inside their region, then the one with the fewest pivots,
// then the one nearest the region's middle.
func (m *Map) best() Place {
	if m.IsRounds() {
		return Best(Settings(m)).Place
	}
	most := 0
	for _, cell := range m.cells {
		most = max(most, cell.Count(crosscheck.Agrees))
	}
	good := map[Place]bool{}
	var sum Place
	for p, cell := range m.cells {
		if cell.Count(crosscheck.Agrees) == most {
			good[p], sum = true, Place{sum.I + p.I, sum.J + p.J}
		}
	}
	offCentre := func(p Place) int {
		i, j := p.I*len(good)-sum.I, p.J*len(good)-sum.J
		return i*i + j*j
	}
	return slices.MinFunc(slices.Collect(maps.Keys(m.core(good))), func(a, b Place) int {
		return cmp.Or(cmp.Compare(m.At(a).Pivots(), m.At(b).Pivots()),
			cmp.Compare(offCentre(a), offCentre(b)), cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J))
	})
}

// core peels a region from its edges, and returns the last cells to go. What lies
// beyond the grid is untested, so it counts as outside.
func (m *Map) core(region map[Place]bool) map[Place]bool {
	reach := Place{min(len(m.Eps1)-1, 1), min(len(m.Eps2)-1, 1)}
	if reach == (Place{}) {
		return region
	}
	for {
		inner := map[Place]bool{}
		for p := range region {
			surrounded := true
			for i := p.I - reach.I; i <= p.I+reach.I; i++ {
				for j := p.J - reach.J; j <= p.J+reach.J; j++ {
					surrounded = surrounded && region[Place{i, j}]
				}
			}
			if surrounded {
				inner[p] = true
			}
		}
		if len(inner) == 0 {
			return region
		}
		region = inner
	}
}

// Advice says in plain words which ε to use.
func (m *Map) Advice() string {
	if missing := m.Missing(); missing > 0 {
		return fmt.Sprintf("No advice yet: %d of the grid's %d runs are missing.", missing, missing+len(m.Runs))
	}
	if m.IsRounds() {
		best := Best(Settings(m))
		return best.Advice(best.Pair())
	}
	best := m.best()
	pair := m.pair(best)
	subject := "the model comes"
	if len(m.Models) > 1 {
		subject = fmt.Sprintf("all %d models come", len(m.Models))
	}
	if !m.IsSafe(best) {
		if m.planned == (sweep.Extent{}) {
			return "No advice: these records hold no safe cell, and do not say whether their sweep was finished. " +
				"Run its command again to find out."
		}
		advice := "No pair of ε on this grid is safe; try more precision."
		if right := m.At(best).Count(crosscheck.Agrees); right > 0 {
			advice += fmt.Sprintf(" The best is %s, where %d of %d models come out right.", pair, right, len(m.Models))
		}
		return advice
	}
	advice := fmt.Sprintf("Use %s: %s out right there.", pair, subject)
	if len(m.cells) > 1 {
		advice += fmt.Sprintf(" Holding one, the other may range: ε1 %s, ε2 %s.",
			span(m.Eps1, best.I, func(i int) bool { return m.IsSafe(Place{i, best.J}) }),
			span(m.Eps2, best.J, func(j int) bool { return m.IsSafe(Place{best.I, j}) }))
	}
	if m.planned == (sweep.Extent{}) {
		advice += " These records do not say whether their sweep was finished."
	}
	return advice
}

// span words the unbroken stretch of safe values around index at.
func span(values []float64, at int, isSafe func(int) bool) string {
	low, high := at, at
	for isSafe(low - 1) {
		low--
	}
	for isSafe(high + 1) {
		high++
	}
	if low == high {
		return "only " + Text(values[at])
	}
	return fmt.Sprintf("from %s to %s", Text(values[low]), Text(values[high]))
}

// Sides splits the runs into those with ε1 below, at and above ε2.
func (m *Map) Sides() (sides [3]Cell) {
	for _, r := range m.Runs {
		side := cmp.Compare(r.Eps1, r.Eps2) + 1
		sides[side] = append(sides[side], r)
	}
	return sides
}

// Blame names what is behind a run that failed: the danger behind its first
// invalid cut, or else the likeliest of the dangers that were counted.
func Blame(r *crosscheck.Report) string {
	switch d := r.Dangers; {
	case r.Outcome == crosscheck.InfeasiblePoint && d.MissedRow > 0:
		return "missed_row"
	case r.FirstInvalidCut != nil:
		return r.FirstInvalidCut.Danger
	case d.SpuriousRow > 0:
		return "spurious_row"
	case d.DroppedCoefficient > 0:
		return "dropped_coefficient"
	case d.MissedRow > 0:
		return "missed_row"
	case d.SpuriousCoefficient > 0:
		return "spurious_coefficient"
	}
	return "drift"
}
