package domain

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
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
	source *Constraint // the same as parts, if propagation found it
}

// Propagate tightens bounds until nothing much moves. It returns nil unless it
// meets a conflict.
func (d *Domain) Propagate() *Conflict {
	defer d.clearQueue()
	most := 10*len(d.linear) + 100 // unbounded integers could go on for ever
	for head := 0; ; head++ {
		var violated *Constraint
		if d.watches != nil {
			violated = d.propagateClauses()
		}
		switch {
		case d.crossed >= 0:
			return Crossed(d.trail[d.crossed].Column)
		case violated != nil:
		case head == len(d.queue) || head > most:
			return nil
		default:
			id := d.queue[head]
			if !d.propagateLinear(id) {
				violated = d.linear[id]
			}
			d.gauges[id].queued = false
		}
		if violated != nil {
			return &Conflict{parts: []program.Part{violated.part}, source: violated}
		}
	}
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

// propagateLinear reports false if the box violates a linear constraint.
func (d *Domain) propagateLinear(id int32) bool {
	c, box := d.linear[id], d.Box
	if math.IsInf(c.side, 0) {
		d.gauges[id].margin = math.MaxFloat32
		return true
	}
	d.Work += 6 + int64(len(c.terms))
	slack, size, widest, open := -c.side, math.Abs(c.side), 0.0, -1
	for k, t := range c.terms {
		bounds := &box[t.top>>1]
		greatest := t.a * bounds[t.top&1]
		if greatest > math.MaxFloat64 {
			if open >= 0 {
				return true
			}
			open = k
			continue
		}
		slack += greatest
		size += math.Abs(greatest)
		if width := greatest - t.a*bounds[t.top&1^1]; width > widest {
			widest = width
		}
	}
	slack += size * float64(len(c.terms)+4) * program.Roundoff
	source := inequality{part: c.part}
	switch {
	case open >= 0:
		d.limit(&source, nil, c, c.terms[open].top.column(), c.terms[open].a, 0, slack)
		return true
	case slack < 0:
		return false
	case widest > slack:
		var shared *implication
		widest = 0
		for _, t := range c.terms {
			j := t.top.column()
			width := math.Abs(t.a) * (box[j][upper] - box[j][lower])
			if width > slack {
				shared = d.limit(&source, shared, c, j, t.a, d.bound(t.top), slack)
				width = min(slack, math.Abs(t.a)*(box[j][upper]-box[j][lower]))
			}
			if width > widest {
				widest = width
			}
		}
	}
	d.gauge(id, slack, widest)
	return true
}

// limit applies a·x ≥ a·anchor - slack to column j, if that gains enough. With a
// proof, the bounds of one pass share an implication of source, which limit returns.
func (d *Domain) limit(source *inequality, shared *implication, reason *Constraint, j int32, a, anchor, slack float64) *implication {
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
	c := Change{Value: value, Column: j, End: end, reason: reason}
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
