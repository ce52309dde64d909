// Package region finds, in the records of a sweep, where ε1 and ε2 are safe.
package region

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/number/numtext"
)

// Outcomes lists the outcomes, agreement first.
var Outcomes = []crosscheck.Outcome{
	crosscheck.Agrees, crosscheck.Suboptimal, crosscheck.InfeasiblePoint, crosscheck.WrongStatus, crosscheck.Stalled,
}

// RoundsOutcomes lists those that rounds can have.
var RoundsOutcomes = []crosscheck.Outcome{crosscheck.Agrees, crosscheck.HarmfulCut, crosscheck.WrongStatus, crosscheck.Stalled}

// Place is a cell of a map, as indices into its Eps1 and Eps2.
type Place struct{ I, J int }

// Map is the runs of one variant, laid out over ε1 × ε2.
type Map struct {
	sweep.Variant
	Tolerances crosscheck.Tolerances
	Models     []string
	Eps1, Eps2 []float64 // ascending
	Runs       []*sweep.Record
	cells      map[Place]Cell
	planned    sweep.Extent // zero if no record states it
}

// Maps sorts joined records into a map for each variant.
func Maps(records []sweep.Record) []*Map {
	var maps []*Map
	for k := range records {
		r := &records[k]
		at := slices.IndexFunc(maps, func(m *Map) bool { return m.Variant == r.Variant && m.Tolerances == r.Tolerances })
		if at < 0 {
			at, maps = len(maps), append(maps, &Map{Variant: r.Variant, Tolerances: r.Tolerances})
		}
		maps[at].Runs = append(maps[at].Runs, r)
	}
	for _, m := range maps {
		m.layOut()
	}
	return maps
}

// Of returns the map of one model, over the same grid.
func (m *Map) Of(model string) *Map {
	part := &Map{Variant: m.Variant, Tolerances: m.Tolerances, Eps1: slices.Clone(m.Eps1), Eps2: slices.Clone(m.Eps2)}
	for _, r := range m.Runs {
		if r.Model == model {
			part.Runs = append(part.Runs, r)
		}
	}
	part.layOut()
	part.planned = m.planned
	part.planned.Models = min(m.planned.Models, 1)
	return part
}

func (m *Map) layOut() {
	for _, r := range m.Runs {
		m.Models, m.Eps1, m.Eps2 = append(m.Models, r.Model), append(m.Eps1, r.Eps1), append(m.Eps2, r.Eps2)
		m.planned = m.planned.Covering(r.Grid)
	}
	slices.Sort(m.Models)
	slices.Sort(m.Eps1)
	slices.Sort(m.Eps2)
	m.Models, m.Eps1, m.Eps2 = slices.Compact(m.Models), slices.Compact(m.Eps1), slices.Compact(m.Eps2)
	m.cells = map[Place]Cell{}
	for _, r := range m.Runs {
		i, _ := slices.BinarySearch(m.Eps1, r.Eps1)
		j, _ := slices.BinarySearch(m.Eps2, r.Eps2)
		m.cells[Place{i, j}] = append(m.cells[Place{i, j}], r)
	}
}

// Name says which variant the map is of, and any setting that is not the default.
func (m *Map) Name() string {
	parts := []string{m.Cut.String() + " cut", "rule " + m.Rule.String(), PrecisionText(m.Precision)}
	if m.IsRounds() {
		parts = append([]string{numtext.Count(m.Count, "round"), PrecisionText(m.Precision)}, roundsName(m.Rounds)...)
	}
	if m.LiteralSlack {
		parts = append(parts, "literal slack")
	}
	if m.NoGuard {
		parts = append(parts, "no guard")
	}
	if m.PivotLimit != crosscheck.DefaultPivotLimit {
		parts = append(parts, "at most "+numtext.Count(m.PivotLimit, "pivot"))
	}
	usual := crosscheck.Options{Precision: m.Precision, Rounds: m.Rounds}
	switch t := m.Tolerances; {
	case t == usual.EffectiveTolerances():
	case m.IsRounds():
		parts = append(parts, "tolerance "+Text(t.Feasibility))
	default:
		parts = append(parts, fmt.Sprintf("tolerances %s/%s/%s", Text(t.Pivot), Text(t.Feasibility), Text(t.Tie)))
	}
	return strings.Join(parts, ", ")
}

// PrecisionText names a precision for people.
func PrecisionText(p crosscheck.Precision) string {
	if p > 0 {
		return p.String() + " bits"
	}
	return p.String()
}

func (m *Map) pair(p Place) string {
	return fmt.Sprintf("ε1 = %s and ε2 = %s", Text(m.Eps1[p.I]), Text(m.Eps2[p.J]))
}

// At returns the runs in a cell.
func (m *Map) At(p Place) Cell { return m.cells[p] }

// extent is the size of the whole sweep, of which the runs may be a part.
func (m *Map) extent() sweep.Extent {
	return m.planned.Covering(sweep.Extent{Models: len(m.Models), Eps1: len(m.Eps1), Eps2: len(m.Eps2)})
}

// Cells counts the cells of the whole grid.
func (m *Map) Cells() int { return m.extent().Eps1 * m.extent().Eps2 }

// Missing counts the runs of the whole sweep that are absent.
func (m *Map) Missing() int { return m.extent().Models*m.Cells() - len(m.Runs) }

// IsSafe reports whether every model was run in a cell, and came out right.
func (m *Map) IsSafe(p Place) bool { return m.At(p).Count(crosscheck.Agrees) == m.extent().Models }

// SafeCells counts the cells that are safe.
func (m *Map) SafeCells() (count int) {
	for p := range m.cells {
		if m.IsSafe(p) {
			count++
		}
	}
	return count
}

// SafeText returns "37 of 196", or what is known of that while runs are missing.
func (m *Map) SafeText() string {
	if m.Missing() == 0 {
		return fmt.Sprintf("%d of %d", m.SafeCells(), m.Cells())
	}
	finished := 0
	for _, cell := range m.cells {
		if len(cell) == m.extent().Models {
			finished++
		}
	}
	return fmt.Sprintf("not known yet; %d of the %d finished so far", m.SafeCells(), finished)
}

// Cell is a set of runs.
type Cell []*sweep.Record

// Count counts the runs with an outcome.
func (c Cell) Count(outcome crosscheck.Outcome) (count int) {
	for _, r := range c {
		if r.Outcome == outcome {
			count++
		}
	}
	return count
}

// Pivots sums the twins' pivots.
func (c Cell) Pivots() (sum int64) {
	for _, r := range c {
		sum += r.Twin.Pivots
	}
	return sum
}

// Verdict is the commonest way in which the runs fail, or agreement if none does.
func (c Cell) Verdict() crosscheck.Outcome {
	verdict, most := crosscheck.Agrees, 0
	for _, outcome := range Outcomes[1:] {
		if count := c.Count(outcome); count > most {
			verdict, most = outcome, count
		}
	}
	return verdict
}

// Tally returns "3 agrees, 1 stalled".
func (c Cell) Tally() string {
	var parts []string
	for _, outcome := range append(slices.Clip(Outcomes), crosscheck.HarmfulCut) {
		if count := c.Count(outcome); count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, outcome))
		}
	}
	return strings.Join(parts, ", ")
}

// Text writes a small number as people type it: 1e-9, 2.5e-4, 0.
func Text(x float64) string {
	if x == 0 {
		return "0"
	}
	return strings.NewReplacer("e-0", "e-", "e+00", "", "e+0", "e", "e+", "e").Replace(strconv.FormatFloat(x, 'e', -1, 64))
}

// Rough is [Text] to two digits.
func Rough(x float64) string {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64); err == nil {
		x = rounded
	}
	if x >= 0.1 && x < 1000 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return Text(x)
}
