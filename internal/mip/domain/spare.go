package domain

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// A sum that is to be rounded, or is only to be absurd, mostly has more than it needs. That
// surplus can pay for citing older bounds in the place of some that have no proof yet.

// debt is the unwritten bounds of one implication that a sum leans on.
type debt struct {
	*implication
	at int32 // the place of one of them on the trail
	// loss is what the side loses without them, if they are dispensable.
	loss        wide.Int
	dispensable bool
}

// awaitsProof reports a bound from an implication that is not written yet.
func (c *Change) awaitsProof() bool {
	if c.why == nil || c.why.implied == nil {
		return false
	}
	_, written := c.why.step.Get()
	return !written
}

// isWholeNumber reports that the bound is its float, and an integer that adds exactly.
func (c *Change) isWholeNumber() bool {
	return math.Abs(c.Value) < exactIntegers && isWhole(c.Value) && (!c.isExact() || c.why.exact.IsInt())
}

// debts lists what s.Sum leans on that is not written yet.
func (v View) debts(s *proof.Scribe) (debts []debt) {
	for j, coef := range s.Sum.All() {
		at := v.find(j, program.EndOf(coef.Sign() < 0))
		c := &v.domain.trail[at].Change
		if !c.awaitsProof() {
			continue
		}
		k := slices.IndexFunc(debts, func(x debt) bool { return x.implication == c.why.implied })
		if k < 0 {
			k, debts = len(debts), append(debts, debt{implication: c.why.implied, at: at, dispensable: true})
		}
		x, older := &debts[k], &v.domain.trail[v.domain.lastWritten(at)].Change
		if x.dispensable = x.dispensable && c.isWholeNumber() && older.isWholeNumber(); x.dispensable {
			x.loss = x.loss.Add(coef.Mul(wide.Of(int64(c.Value - older.Value))))
		}
	}
	return debts
}

// lastWritten returns the place of the latest bound, from at back, that awaits no proof.
func (d *Domain) lastWritten(at int32) int32 {
	for d.trail[at].awaitsProof() {
		at = d.trail[at].previous
	}
	return at
}

// citeSparingly is cite for a side that need only round up to the same multiple of
// step, or if that is 0, stay positive.
func (v View) citeSparingly(s *proof.Scribe, parts []program.Part, step wide.Int) *tally {
	debts := v.debts(s)
	if !slices.ContainsFunc(debts, func(x debt) bool { return x.dispensable }) {
		return v.citeOwing(s, parts, debts)
	}
	surplus := v.side(s, parts)
	if unit := step.Rat(); !step.IsZero() {
		surplus = surplus.Sub(surplus.Quo(unit).Ceil().Sub(rational.Int(1)).Mul(unit))
	}
	slices.SortStableFunc(debts, func(a, b debt) int { return a.loss.Cmp(b.loss) })
	debts = slices.DeleteFunc(debts, func(x debt) bool {
		if !x.dispensable || x.loss.Rat().Cmp(surplus) >= 0 {
			return false
		}
		surplus, v.spared = surplus.Sub(x.loss.Rat()), append(v.spared, x.implication)
		return true
	})
	return v.citeOwing(s, parts, debts)
}

// side returns the side that citing parts and the bounds for s.Sum would give.
func (v View) side(s *proof.Scribe, parts []program.Part) rational.Rat {
	var side wide.Sum
	for _, p := range parts {
		if !p.Weight.IsZero() {
			side.Add(p.Weight, p.Side().Value)
		}
	}
	for j, coef := range s.Sum.All() {
		if c := &v.domain.trail[v.find(j, program.EndOf(coef.Sign() < 0))].Change; c.Value != 0 || c.isExact() {
			side.Add(coef, c.Exact().Value)
		}
	}
	return side.Value()
}
