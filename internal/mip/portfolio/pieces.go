package portfolio

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/lattice"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// kind says how likely the portfolio is to do better on a piece than branch and cut.
// It is judged from the structure alone, and only sets the shares of work.
type kind int

const (
	// keen is a small component that is mostly wide integers, or has a free one, or is
	// all integers with equalities that are hard to meet.
	keen kind = iota
	// mild is a small component with a few of either.
	mild
	// rest is all the other components. It is searched only as the last resort, if it
	// has a wide integer.
	rest
	// core is the equalities on wide integers in the rest, and the rows among their
	// variables. It has no cost, and matters only if it is infeasible.
	core
	kinds
)

const (
	// A component is small up to these sizes, at which one frame takes about a second.
	smallVars, smallRows = 256, 512
	// mostPieces bounds the methods that wait for turns. Further components join the rest.
	mostPieces = 256
	// wideRange is the number of values at which enumerating a variable starts to hurt.
	wideRange = 50
	// Equalities on binary variables are hard to meet once their largest coefficients
	// multiply to largeProduct. Those below leastCoefficient do not count.
	largeProduct     = 1000
	leastCoefficient = 20
)

// piece is a part of the model and the state of the methods on it. The pieces other
// than the core share no variable and no row, and make up the model.
type piece struct {
	lattice.Part // without a Model if no method works on it
	kind         kind
	allCost      bool // no other piece has a cost
	runners      []runner
	verdict      *lattice.Verdict // nil while it is open
}

func (c *piece) cost() (terms []model.Term) {
	for j, v := range c.Model.Vars {
		if !v.Cost.IsZero() {
			terms = append(terms, model.Term{Var: j, Coef: v.Cost})
		}
	}
	return terms
}

// share offers c its part of a point of the whole model.
func (c *piece) share(point []rational.Rat) {
	if point == nil {
		return
	}
	own := make([]rational.Rat, len(c.Vars))
	for place, j := range c.Vars {
		own[place] = point[j]
	}
	if c.Model == nil {
		c.Point = own
	} else {
		c.Offer(own)
	}
}

// fill puts the point of c, if it has one, into a point of the whole model.
func (c *piece) fill(point []rational.Rat) bool {
	for place, value := range c.Point {
		point[c.Vars[place]] = value
	}
	return c.Point != nil
}

// divide returns the pieces of m.
func divide(m *model.Model) (pieces []*piece) {
	others := &piece{kind: rest}
	for _, c := range components(m) {
		if c.kind = classify(m, c); c.kind == rest || len(pieces) == mostPieces {
			others.Vars, others.Rows = append(others.Vars, c.Vars...), append(others.Rows, c.Rows...)
		} else {
			pieces = append(pieces, c.extract(m))
		}
	}
	if slices.ContainsFunc(others.Vars, func(j int) bool { return isWide(&m.Vars[j]) }) {
		if c := coreOf(m, others.Rows); len(c.Rows) > 0 && len(c.Vars) <= len(others.Vars)/2 {
			pieces = append(pieces, c.extract(m))
		}
		others.extract(m)
	}
	if len(others.Vars)+len(others.Rows) > 0 {
		pieces = append(pieces, others)
	}
	return pieces
}

// components returns the connected parts of m, and each row without terms as one.
func components(m *model.Model) (list []*piece) {
	leader := make([]int, len(m.Vars))
	for j := range leader {
		leader[j] = j
	}
	find := func(j int) int {
		for leader[j] != j {
			leader[j], j = leader[leader[j]], leader[j]
		}
		return j
	}
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			leader[find(t.Var)] = find(m.Rows[i].Terms[0].Var)
		}
	}
	led := make([]*piece, len(m.Vars))
	for j := range m.Vars {
		first := find(j)
		if led[first] == nil {
			led[first] = &piece{}
			list = append(list, led[first])
		}
		led[first].Vars = append(led[first].Vars, j)
	}
	for i := range m.Rows {
		if terms := m.Rows[i].Terms; len(terms) > 0 {
			c := led[find(terms[0].Var)]
			c.Rows = append(c.Rows, i)
		} else {
			list = append(list, &piece{Part: lattice.Part{Rows: []int{i}}})
		}
	}
	return list
}

func coreOf(m *model.Model, rows []int) *piece {
	c, inside := &piece{kind: core}, map[int]bool{}
	for _, i := range rows {
		r := &m.Rows[i]
		if r.IsEquality() && slices.ContainsFunc(r.Terms, func(t model.Term) bool { return isWide(&m.Vars[t.Var]) }) {
			for _, t := range r.Terms {
				if !inside[t.Var] {
					inside[t.Var], c.Vars = true, append(c.Vars, t.Var)
				}
			}
		}
	}
	for _, i := range rows {
		if terms := m.Rows[i].Terms; len(terms) > 0 && !slices.ContainsFunc(terms, func(t model.Term) bool { return !inside[t.Var] }) {
			c.Rows = append(c.Rows, i)
		}
	}
	return c
}

// extract gives c its model, and returns it.
func (c *piece) extract(m *model.Model) *piece {
	c.Model = &model.Model{}
	place := make(map[int]int, len(c.Vars))
	for k, j := range c.Vars {
		v := m.Vars[j]
		if c.kind == core {
			v.Cost = rational.Rat{}
		} else if m.Maximize {
			v.Cost = v.Cost.Neg()
		}
		place[j], c.Model.Vars = k, append(c.Model.Vars, v)
	}
	for _, i := range c.Rows {
		r := m.Rows[i]
		r.Terms = slices.Clone(r.Terms)
		for k := range r.Terms {
			r.Terms[k].Var = place[r.Terms[k].Var]
		}
		c.Model.Rows = append(c.Model.Rows, r)
	}
	c.allCost = true
	for j := 0; j < len(m.Vars) && c.allCost; j++ {
		_, own := place[j]
		c.allCost = own || m.Vars[j].Cost.IsZero()
	}
	return c
}

func isWide(v *model.Var) bool {
	return v.Integer && (!v.Lower.Finite || !v.Upper.Finite || v.Upper.Value.Sub(v.Lower.Value).Cmp(rational.Int(wideRange)) >= 0)
}

func classify(m *model.Model, c *piece) kind {
	if len(c.Vars) < 2 || len(c.Vars) > smallVars || len(c.Rows) > smallRows {
		return rest
	}
	var wide, integers, free int
	for _, j := range c.Vars {
		v := &m.Vars[j]
		if v.Integer {
			integers++
		}
		if isWide(v) {
			wide++
		}
		if v.Integer && !v.Lower.Finite && !v.Upper.Finite {
			free++
		}
	}
	const tiny = 16 // variables, on which any method is quick or hopeless
	hard := hasHardRows(m, c.Rows)
	switch {
	case free > 0, 2*wide >= len(c.Vars), wide > 0 && len(c.Vars) <= tiny, hard && integers == len(c.Vars):
		return keen
	case hard || wide > 0:
		return mild
	}
	return rest
}

// hasHardRows looks at the rows that are bounded on both sides, perhaps by a parallel
// row, as formats without ranges state them.
func hasHardRows(m *model.Model, rows []int) bool {
	product, ends := rational.Int(1), map[string][2]bool{}
	for _, i := range rows {
		r := &m.Rows[i]
		terms := slices.DeleteFunc(slices.Clone(r.Terms), func(t model.Term) bool { return !m.Vars[t.Var].Integer })
		key, factor := lattice.Direction(r.Terms)
		seen, own := ends[key], [2]bool{r.Lower.Finite, r.Upper.Finite}
		if factor.Sign() < 0 {
			own[0], own[1] = own[1], own[0]
		}
		ends[key] = [2]bool{seen[0] || own[0], seen[1] || own[1]}
		unit := coprime.Content(terms)
		if len(terms) < 3 || unit.IsZero() || seen == ends[key] || ends[key] != [2]bool{true, true} {
			continue
		}
		largest := slices.MaxFunc(terms, func(a, b model.Term) int { return a.Coef.Abs().Cmp(b.Coef.Abs()) }).Coef.Abs().Quo(unit)
		if largest.Cmp(rational.Int(leastCoefficient)) >= 0 {
			if product = product.Mul(largest); product.Cmp(rational.Int(largeProduct)) >= 0 {
				return true
			}
		}
	}
	return false
}
