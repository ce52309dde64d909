package domain

import (
	"iter"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// A clause says that its columns' distances from their own bounds sum to 1 or more.
// That is one side of a split. On the other all those bounds are spent, and the
// changes that the analysis traced lead to the conflict again.
//
// Most of those changes need no rounding, so they need no step of their own either:
// their reasons join the sum of the step that uses them.

// inference is a traced change, or the conflict.
type inference struct {
	bound  slot // -1 for the conflict
	value  float64
	reason *Constraint
}

// clauseRow returns the clause of the analysis at hand, which source has ended, in integers.
func (d *Domain) clauseRow(s *proof.Scribe, supports []slot, source *Constraint) program.Part {
	row := &program.Row{Index: make([]int32, len(supports)), Coef: make([]wide.Int, len(supports)), Wild: true}
	floor := int64(0)
	for k, support := range supports {
		sign := int64(support.opposite().end().Sign())
		row.Index[k], row.Coef[k], floor = support.column(), wide.Of(sign), floor+sign*int64(d.owns[support.opposite()])
	}
	inferences, last := make([]inference, 0, len(d.traced)+1), source
	d.recordGrounds(s, source)
	for _, at := range slices.Backward(d.traced) {
		e := &d.trail[at]
		if inferences = append(inferences, inference{slotOf(e.Column, e.End), e.Value, e.reason}); e.reason != last {
			last = e.reason
			d.recordGrounds(s, last)
		}
	}
	inferences = append(inferences, inference{bound: -1, reason: source})
	p, ground := d.Program, d.groundPremises()
	row.SetSide(lower, rational.Int(floor+1), proof.Lazy(func(s *proof.Scribe) proof.Line {
		c := &chain{premises: ground, supports: supports}
		if len(supports) == 0 {
			absurd := c.refute(s, inferences)
			return s.Scale(proof.Absurd(), absurd.line, absurd.side.Inv(), false)
		}
		split := s.Split(p.Claim(row.Index, row.Coef, rational.Int(floor), lower))
		spent := p.Claim(row.Index, row.Coef, rational.Int(floor), upper)
		c.spent = newGroup(row.Index, spent.Coef, fact{split.Down, spent.Side})
		return s.Join(p.Claim(row.Index, row.Coef, rational.Int(floor+1), lower), split, c.refute(s, inferences).line, split.Up)
	}))
	return sidePart(row, lower)
}

// leans yields the bounds that an inference rests on, with their weights.
func (i *inference) leans() iter.Seq2[slot, wide.Int] {
	return func(yield func(slot, wide.Int) bool) {
		row, flipped := i.reason.part.Row, i.reason.part.Weight.Sign() < 0
		for k, j := range row.Index {
			if a := row.Coef[k]; j != i.bound.column() && !yield(slotOf(j, program.EndOf(a.Sign() > 0 != flipped)), a.Abs()) {
				return
			}
		}
	}
}

// isLinear reports whether the bound is the plain sum of its reason and other bounds.
func (i *inference) isLinear() bool {
	return i.reason.IsClause() || i.reason.counting && isWhole(i.reason.side)
}

// chain derives a conflict from the ground and from spent supports.
type chain struct {
	*premises
	supports []slot
	spent    *group
	links    []link
}

// link is an inference with its place in the proof.
type link struct {
	inference
	needs []need
	// It is summed, with weight, into the step of its owner, which may be itself.
	owner  int
	weight wide.Int
	shared bool
	summed []int // the links that it owns
	fact         // of its own step
}

// need is the weight of an earlier link in a later one.
type need struct {
	link   int
	weight wide.Int
}

// longestWeight keeps weights short, in bits, where many paths lead to one inference.
const longestWeight = 24

func (c *chain) refute(s *proof.Scribe, inferences []inference) fact {
	c.connect(s, inferences)
	last := len(c.links) - 1
	c.links[last].shared = true
	for k := last; k >= 0; k-- {
		l := &c.links[k]
		if !l.shared && l.weight.IsZero() {
			continue
		}
		if l.shared || !l.isLinear() || l.weight.BitLen() > longestWeight {
			l.owner, l.weight = k, wide.Of(1)
		}
		c.links[l.owner].summed = append(c.links[l.owner].summed, k)
		for _, n := range l.needs {
			earlier := &c.links[n.link]
			earlier.shared = earlier.shared || !earlier.weight.IsZero() && earlier.owner != l.owner
			earlier.owner, earlier.weight = l.owner, earlier.weight.Add(l.weight.Mul(n.weight))
		}
	}
	for k := range c.links {
		if l := &c.links[k]; len(l.summed) > 0 {
			l.fact = c.write(s, l)
		}
	}
	return c.links[last].fact
}

// connect finds the earlier links that each inference needs. In s.Sum a slot has the
// number of its latest link, from 1, or -1 if it is a support, which no link improves on.
func (c *chain) connect(s *proof.Scribe, inferences []inference) {
	s.Sum.Reserve(len(c.bounds))
	for _, support := range c.supports {
		s.Sum.Add(int32(support), wide.Of(-1))
	}
	c.links = make([]link, 0, len(inferences))
	needs := make([]need, 0, 2*len(inferences))
	for _, i := range inferences {
		if i.bound >= 0 && s.Sum.At(int32(i.bound)).Sign() < 0 {
			continue
		}
		from := len(needs)
		for bound, weight := range i.leans() {
			if latest, _ := s.Sum.At(int32(bound)).Int64(); latest > 0 {
				needs = append(needs, need{int(latest - 1), weight})
			}
		}
		if c.links = append(c.links, link{inference: i, needs: needs[from:]}); i.bound >= 0 {
			s.Sum.Add(int32(i.bound), wide.Of(int64(len(c.links))).Sub(s.Sum.At(int32(i.bound))))
		}
	}
	s.Sum.Clear()
}

// write derives the bound of a link from the reasons of those that it owns.
func (c *chain) write(s *proof.Scribe, owner *link) fact {
	t := c.weighBounds(s, owner)
	for _, k := range owner.summed {
		l := &c.links[k]
		t.addParts(s, program.Part{Row: l.reason.part.Row, Weight: l.reason.part.Weight.Mul(l.weight)})
		for _, n := range l.needs {
			if earlier := &c.links[n.link]; earlier.owner == n.link {
				t.add(earlier.fact, l.weight.Mul(n.weight))
			}
		}
	}
	if t.Merge(); owner.bound < 0 {
		return t.conclude(s, c.program, nil, nil)
	}
	j, part := owner.bound.column(), owner.reason.part
	value, _ := rational.FromFloat(owner.value)
	claim := c.program.BoundClaim(j, value, owner.bound.end())
	a := part.Row.Coef[slices.Index(part.Row.Index, j)].Mul(part.Weight)
	return t.conclude(s, c.program, claim.Index, []wide.Int{a}).divided(s, a.Abs(), claim, c.program.Columns[j].Integer)
}

// weighBounds starts the step of a link with the bounds that no link gives. They are
// summed by slot: a spent bound may cross the ground's, so the two must not cancel.
func (c *chain) weighBounds(s *proof.Scribe, owner *link) *tally {
	for _, k := range owner.summed {
		l := &c.links[k]
		for bound, weight := range l.leans() {
			s.Sum.Add(int32(bound), l.weight.Mul(weight))
		}
		for _, n := range l.needs {
			s.Sum.Add(int32(c.links[n.link].bound), l.weight.Mul(n.weight).Neg())
		}
	}
	a := openAccount()
	defer a.close()
	shares := a.newShares(len(c.supports))
	for k, support := range c.supports {
		weight := s.Sum.At(int32(support))
		shares[k] = share{weight, weight.IsZero() && s.Sum.At(int32(support.opposite())).IsZero()}
		s.Sum.Add(int32(support), weight.Neg())
	}
	t := drain(s)
	if hasWeight(shares) {
		c.citeSupports(s, t, shares)
	}
	for k, bound := range t.Index {
		t.Index[k], t.Coef[k] = slot(bound).column(), t.Coef[k].Signed(slot(bound).end() == upper)
	}
	t.addBounds(s, c.program, c.bound)
	return t
}

// citeSupports adds the spent supports to a tally over slots, which gets the excess.
func (c *chain) citeSupports(s *proof.Scribe, t *tally, shares []share) {
	c.spent.cover(s, shares, c.derive, func(g *group, some []share, most wide.Int) {
		t.add(g.fact(s), most)
		for k, j := range g.row.Index {
			t.Index = append(t.Index, int32(slotOf(j, program.EndOf(g.row.Coef[k].Sign() > 0))))
			t.Coef = append(t.Coef, most.Sub(some[k].weight))
		}
	})
	s.Sum.AddScaled(wide.Of(1), t.Index, t.Coef)
	t.Index, t.Coef = s.Sum.Drain(t.Index[:0], t.Coef[:0])
}
