package certificate

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// conditions compares two sets of bounds and rows in a normal form that keeps the
// feasible set: each left side is scaled to start with 1, all that is said about
// one left side is merged into an interval, and the interval of an integer
// variable is rounded inward.
type conditions struct {
	vars  []model.Var
	place map[string]int // from a left side to its place in list
	list  []condition
	key   []byte
}

type owner int

const (
	inModel owner = iota
	inCertificate
)

// condition is what each owner says about one left side.
type condition struct {
	name  string
	lead  rational.Rat // restores the scale of the row that gave the name
	sides [2]interval
	// row is, for each owner, one more than the index of its last row with this
	// left side, or 0 if it has none.
	row [2]int
}

// add takes in a row, whose terms it may reorder. A bound has the index -1.
func (c *conditions) add(who owner, index int, name string, terms []model.Term, sides interval) {
	terms = slices.DeleteFunc(terms, func(t model.Term) bool { return t.Coef.IsZero() })
	slices.SortFunc(terms, func(a, b model.Term) int { return cmp.Compare(a.Var, b.Var) })
	lead := rational.Int(1)
	if len(terms) > 0 {
		lead = terms[0].Coef
	}
	sides = sides.over(lead)
	switch {
	case len(terms) == 0:
		sides = sides.excludingZero()
	case len(terms) == 1 && c.vars[terms[0].Var].Integer:
		sides.lower.Value, sides.upper.Value = sides.lower.Value.Ceil(), sides.upper.Value.Floor()
	}
	c.key = c.key[:0]
	for _, t := range terms {
		c.key = append(t.Coef.Quo(lead).Append(binary.AppendUvarint(c.key, uint64(t.Var))), ' ')
	}
	place, ok := c.place[string(c.key)]
	if !ok {
		place = len(c.list)
		c.place[string(c.key)] = place
		c.list = append(c.list, condition{name: name, lead: lead})
	}
	c.list[place].sides[who] = c.list[place].sides[who].intersect(sides)
	c.list[place].row[who] = index + 1
}

// firstDifference returns a left side of which the two owners say different things, or nil.
func (c *conditions) firstDifference() *condition {
	for k := range c.list {
		want, got := c.list[k].sides[inModel], c.list[k].sides[inCertificate]
		if !want.lower.Equal(got.lower) || !want.upper.Equal(got.upper) {
			return &c.list[k]
		}
	}
	return nil
}

// interval is a range of values. Its zero value holds all numbers.
type interval struct{ lower, upper model.Bound }

func sidesOf(s sense, rhs rational.Rat) interval {
	return interval{model.Bound{Value: rhs, Finite: s != atMost}, model.Bound{Value: rhs, Finite: s != atLeast}}
}

// over divides the interval by a nonzero number.
func (v interval) over(divisor rational.Rat) interval {
	v.lower.Value, v.upper.Value = v.lower.Value.Quo(divisor), v.upper.Value.Quo(divisor)
	if divisor.Sign() < 0 {
		v.lower, v.upper = v.upper, v.lower
	}
	return v
}

func (v interval) intersect(w interval) interval {
	if w.lower.Finite && (!v.lower.Finite || w.lower.Value.Cmp(v.lower.Value) > 0) {
		v.lower = w.lower
	}
	if w.upper.Finite && (!v.upper.Finite || w.upper.Value.Cmp(v.upper.Value) < 0) {
		v.upper = w.upper
	}
	return v
}

// excludingZero drops the ends that zero satisfies: for a row without terms they
// say nothing.
func (v interval) excludingZero() interval {
	v.lower.Finite = v.lower.Finite && v.lower.Value.Sign() > 0
	v.upper.Finite = v.upper.Finite && v.upper.Value.Sign() < 0
	return v
}

func (v interval) String() string {
	switch {
	case v.lower.Finite && v.upper.Finite:
		return "between " + brief(v.lower.Value) + " and " + brief(v.upper.Value)
	case v.lower.Finite:
		return "at least " + brief(v.lower.Value)
	case v.upper.Finite:
		return "at most " + brief(v.upper.Value)
	}
	return "unconstrained"
}
