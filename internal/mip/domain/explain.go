package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// A change follows from its reason and from the bounds before it. Those at the
// ground hold everywhere and need no mention. Of the others, any may be left out
// while the reason still rules out the opposite of the change.

// cause is a bound above the ground, and the slack that the reason gains without it.
type cause struct {
	at     int32
	weight float64
}

// before returns the place on the trail of the bound s as it was before at.
func (d *Domain) before(s slot, at int32) int32 {
	found := d.current[s>>1][s&1]
	for found >= at {
		found = d.trail[found].previous
	}
	return found
}

// explain returns the places of bounds that imply the change at a place, given its
// reason. The slice is valid until the next call.
func (d *Domain) explain(at int32) []int32 {
	e := &d.trail[at]
	c, skipped := e.reason, slotOf(e.Column, e.End).opposite()
	if c.IsClause() || c.counting {
		return d.allCauses(c, at, skipped)
	}
	denied := e.Value
	if d.integer[e.Column] && math.Abs(denied) < exactIntegers {
		denied -= e.End.Sign()
	}
	causes, _ := d.neededCauses(c, at, skipped, denied)
	return causes
}

// allCauses returns every bound above the ground that c rested on before at.
func (d *Domain) allCauses(c *Constraint, at int32, skipped slot) []int32 {
	// One pass over a long constraint makes many changes, all for the same causes.
	if c == d.explained && d.latestCause < at && at <= d.explainedAt {
		return d.causes
	}
	d.causes, d.explained, d.explainedAt, d.latestCause = d.causes[:0], nil, at, 0
	for _, s := range c.supports {
		if found := d.before(s, at); found >= d.ground && s != skipped {
			d.causes = append(d.causes, found)
		}
	}
	for _, t := range c.terms {
		if found := d.before(t.top, at); found >= d.ground {
			d.causes, d.latestCause, d.explained = append(d.causes, found), max(d.latestCause, found), c
		}
	}
	d.Work += 4 + int64(c.Len())
	return d.causes
}

// neededCauses returns bounds under which c fails if the bound skipped is denied
// instead. If floats cannot show that it fails, it returns all, and false.
func (d *Domain) neededCauses(c *Constraint, at int32, skipped slot, denied float64) (causes []int32, shown bool) {
	d.causes, d.explained, d.weighed = d.causes[:0], nil, d.weighed[:0]
	surplus, size := c.side, math.Abs(c.side)
	for _, t := range c.terms {
		value := denied
		if t.top != skipped {
			found := d.before(t.top, at)
			if value = d.trail[found].Value; found >= d.ground {
				ground := d.trail[d.before(t.top, d.ground)].Value
				d.weighed = append(d.weighed, cause{found, math.Abs(t.a * (ground - value))})
			}
		}
		surplus, size = surplus-t.a*value, size+math.Abs(t.a*value)
	}
	d.Work += 10 + 2*int64(len(c.terms)) + 3*int64(len(d.weighed))
	// Twice the error of the sum also covers that of the weights, which add up to less than its size.
	surplus -= 2 * size * float64(len(c.terms)+4) * program.Roundoff
	optional := d.weighed[:0]
	for _, b := range d.weighed {
		if d.involved[b.at] || !(b.weight < surplus) {
			d.causes = append(d.causes, b.at)
		} else {
			optional = append(optional, b)
		}
	}
	slices.SortFunc(optional, func(a, b cause) int { return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(b.at, a.at)) })
	d.Work += 15 * int64(len(optional))
	shown = surplus > 0
	for _, b := range optional {
		if b.weight < surplus {
			surplus -= b.weight
		} else {
			d.causes = append(d.causes, b.at)
		}
	}
	return d.causes, shown
}
