package domain

import (
	"math"
	"slices"
	"sync"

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
	// shares is set if citing parts of the implication whole would settle it.
	shares []share
}

// account holds what one sum owes. Settling it starts other sums, on any goroutine, so each takes its own from a pool.
type account struct {
	debts  []debt
	shares []share
	groups []program.Part
}

var accounts = sync.Pool{New: func() any { return &account{} }}

func openAccount() *account { return accounts.Get().(*account) }

func (a *account) close() {
	clear(a.debts)
	clear(a.groups)
	*a = account{a.debts[:0], a.shares[:0], a.groups[:0]}
	accounts.Put(a)
}

func (a *account) newShares(n int) []share {
	a.shares = append(a.shares, make([]share, n)...)
	return a.shares[len(a.shares)-n:]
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
func (v View) debts(s *proof.Scribe) *account {
	a := openAccount()
	for j, coef := range s.Sum.All() {
		at := v.find(j, program.EndOf(coef.Sign() < 0))
		c := &v.domain.trail[at].Change
		if !c.awaitsProof() {
			continue
		}
		k := len(a.debts) - 1
		for k >= 0 && a.debts[k].implication != c.why.implied {
			k--
		}
		if k < 0 {
			k, a.debts = len(a.debts), append(a.debts, debt{implication: c.why.implied, at: at, dispensable: true})
		}
		x, older := &a.debts[k], &v.domain.trail[v.domain.lastWritten(at)].Change
		if x.dispensable = x.dispensable && c.isWholeNumber() && older.isWholeNumber(); x.dispensable {
			x.loss = x.loss.Add(coef.Mul(wide.Of(int64(c.Value - older.Value))))
		}
	}
	return a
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
	a := v.debts(s)
	if !slices.ContainsFunc(a.debts, func(x debt) bool { return x.dispensable }) {
		return v.citeOwing(s, parts, a)
	}
	surplus := v.side(s, parts)
	if unit := step.Rat(); !step.IsZero() {
		surplus = surplus.Sub(surplus.Quo(unit).Ceil().Sub(rational.Int(1)).Mul(unit))
	}
	slices.SortStableFunc(a.debts, func(x, y debt) int { return x.loss.Cmp(y.loss) })
	a.debts = slices.DeleteFunc(a.debts, func(x debt) bool {
		if !x.dispensable || x.loss.Rat().Cmp(surplus) >= 0 {
			return false
		}
		surplus, v.spared = surplus.Sub(x.loss.Rat()), append(v.spared, x.implication)
		return true
	})
	return v.citeOwing(s, parts, a)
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
