package domain

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
)

// Propagation rests on one fact. Write a side of a row as Σ a·x ≥ b, and let the
// slack be the greatest activity within the box less b. A negative slack is a
// conflict; otherwise no column can lie further than slack/|a| from the bound
// at which its term is greatest.

const (
	// leastShrink is the part of its range that a wide or continuous column must
	// lose to be worth a change. It also ends chains of ever smaller steps.
	leastShrink = 0.1
	// narrowRange is the range up to which any step of an integer column counts.
	narrowRange = 200
	// exactIntegers bounds the integers that float64 adds without rounding.
	exactIntegers = 1 << 52
)

// Conflict is a proof that the box holds no point that matters: a combination
// of rows that it cannot satisfy, or else a column whose bounds have crossed.
type Conflict struct {
	parts  []program.Part
	dual   *Dual
	column int32
}

type propagator struct {
	rows []*program.Row
	// watches lists, for each bound of each column, the sides (2·row + end) whose
	// slack it reduces.
	watches [][2][]int32
	queue   []int32
	queued  []bool
	cutoff  *program.Row
}

func (p *propagator) clone() propagator {
	return propagator{rows: slices.Clone(p.rows), watches: p.watches, queued: make([]bool, len(p.queued)), cutoff: p.cutoff}
}

// Watch sets the rows that Propagate uses, beside the cutoff, and makes all due.
func (d *Domain) Watch(rows []*program.Row) {
	d.rows = append([]*program.Row{d.Program.Cost}, rows...)
	if d.cutoff != nil {
		d.rows[0] = d.cutoff
	}
	counts, total := make([][2]int32, len(d.Box)), 0
	d.eachWatch(func(j int32, end program.End, _ int32) { counts[j][end]++; total++ })
	store := make([]int32, total)
	d.watches = make([][2][]int32, len(d.Box))
	for j, pair := range counts {
		for end, count := range pair {
			d.watches[j][end], store = store[:0:count], store[count:]
		}
	}
	d.eachWatch(func(j int32, end program.End, side int32) { d.watches[j][end] = append(d.watches[j][end], side) })
	d.queue, d.queued = d.queue[:0], make([]bool, 2*len(d.rows))
	for side := range d.queued {
		d.enqueue(int32(side))
	}
}

func (d *Domain) eachWatch(visit func(j int32, end program.End, side int32)) {
	for i, row := range d.rows {
		for _, end := range [...]program.End{lower, upper} {
			if isCutoff := i == 0 && end == upper; math.IsInf(row.Sides[end].Float, 0) && !isCutoff {
				continue
			}
			for k, j := range row.Index {
				visit(j, program.EndOf(row.Value[k]*end.Sign() > 0), int32(2*i)+int32(end))
			}
		}
	}
}

// SetCutoff sets the cost row whose upper side every point that matters obeys.
func (d *Domain) SetCutoff(row *program.Row) {
	d.cutoff = row
	if len(d.rows) > 0 {
		d.rows[0] = row
		d.enqueue(int32(upper))
	}
}

// Cutoff returns the row of SetCutoff, or nil.
func (d *Domain) Cutoff() *program.Row { return d.cutoff }

// Degree returns the number of sides whose slack a bound of column j reduces.
func (d *Domain) Degree(j int32, end program.End) int { return len(d.watches[j][end]) }

func (d *Domain) wake(j int32, end program.End) {
	if d.watches != nil {
		d.Work += 10 + int64(len(d.watches[j][end]))
		for _, side := range d.watches[j][end] {
			d.enqueue(side)
		}
	}
}

func (d *Domain) enqueue(side int32) {
	if !d.queued[side] {
		d.queued[side], d.queue = true, append(d.queue, side)
	}
}

func (d *Domain) clearQueue() {
	for _, side := range d.queue {
		d.queued[side] = false
	}
	d.queue = d.queue[:0]
}

// Propagate tightens bounds until nothing much moves. It returns nil unless it
// meets a conflict.
func (d *Domain) Propagate() *Conflict {
	defer d.clearQueue()
	most := 10*len(d.rows) + 100 // unbounded integers could go on for ever
	for head := 0; d.crossed < 0; head++ {
		if head == len(d.queue) || head > most {
			return nil
		}
		side := d.queue[head]
		row, end := d.rows[side>>1], program.End(side&1)
		holds := math.IsInf(row.Sides[end].Float, 0) || d.propagateSide(row, end)
		if d.queued[side] = false; !holds {
			return Violated(row, end)
		}
	}
	return Crossed(d.trail[d.crossed].Column)
}

// Crossed returns the conflict of a column whose lower bound exceeds its upper.
func Crossed(j int32) *Conflict { return &Conflict{column: j} }

// Violated returns the conflict of sides of a row whose sum no point of the box satisfies.
func Violated(row *program.Row, ends ...program.End) *Conflict {
	c := &Conflict{}
	for _, end := range ends {
		c.parts = append(c.parts, sidePart(row, end))
	}
	return c
}

func sidePart(row *program.Row, end program.End) program.Part {
	return program.Part{Row: row, Weight: wide.Of(1).Signed(end == upper)}
}

func (d *Domain) propagateSide(row *program.Row, end program.End) bool {
	d.Work += int64(len(row.Index))
	sign, values := end.Sign(), row.Value[:len(row.Index)]
	slack := -sign * row.Sides[end].Float
	size, widest, open := math.Abs(slack), 0.0, -1
	for k, j := range row.Index {
		a, box := sign*values[k], &d.Box[j]
		top := math.Float64bits(a)>>63 ^ 1
		greatest := a * box[top]
		if greatest > math.MaxFloat64 {
			if open >= 0 {
				return true
			}
			open = k
			continue
		}
		slack += greatest
		size += math.Abs(greatest)
		if width := greatest - a*box[top^1]; width > widest {
			widest = width
		}
	}
	slack += size * float64(len(values)+4) * program.Roundoff
	source := implication{part: sidePart(row, end)}
	switch {
	case open >= 0:
		d.limit(&source, nil, row.Index[open], sign*values[open], 0, slack)
	case slack < 0:
		return false
	case widest > slack:
		var shared *implication
		for k, j := range row.Index {
			a, box := sign*values[k], &d.Box[j]
			if math.Abs(a)*(box[upper]-box[lower]) > slack {
				shared = d.limit(&source, shared, j, a, box[program.EndOf(a > 0)], slack)
			}
		}
	}
	return true
}

// limit applies a·x ≥ a·anchor - slack to column j, if that gains enough. With a
// proof, the bounds of one pass share a copy of source, which limit returns.
func (d *Domain) limit(source, shared *implication, j int32, a, anchor, slack float64) *implication {
	end := program.EndOf(a < 0)
	sign, box := end.Sign(), &d.Box[j]
	reach := slack / math.Abs(a)
	reach += 4 * program.Roundoff * math.Abs(reach)
	var value float64
	if d.integer[j] && math.Abs(anchor)+math.Abs(reach) < exactIntegers {
		value = anchor - sign*math.Floor(reach)
	} else {
		value = anchor - sign*reach
		if reach != 0 {
			value -= sign * 2 * program.Roundoff * (math.Abs(anchor) + math.Abs(reach))
		}
		if value = shorten(value, end); d.integer[j] {
			value = sign * math.Floor(sign*value)
		}
	}
	gain, width := (value-box[end])*sign, box[upper]-box[lower]
	if math.IsInf(width, 0) {
		width = max(1, math.Abs(value))
	}
	if !(gain > 0) || gain < leastShrink*width && (!d.integer[j] || width > narrowRange) {
		return shared
	}
	const negligibleWidth = 1e-6
	if width < negligibleWidth*max(1, math.Abs(value)) && !d.integer[j] {
		return shared
	}
	c := Change{Value: value, Column: j, End: end}
	if d.Proving {
		shared, c.why = source.admit(shared, j, d.integer[j] && value == anchor)
	}
	d.Apply(c)
	return shared
}

// shorten rounds a bound outward to few enough bits that proofs stay short.
func shorten(value float64, end program.End) float64 {
	const kept = 30
	fraction, exponent := math.Frexp(value * end.Sign())
	return program.Tame(end.Sign()*math.Ldexp(math.Floor(fraction*(1<<kept)), exponent-kept), end)
}
