package standard

import (
	"slices"
	"strings"

	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The lexicographic simplex method needs a greatest point, and the cutting-plane
// method a bounded region to end in. A ray r of the relaxation along which z is
// constant denies both. But every side that r moves away from can be dropped:
// a point that breaks only those is mended by adding a multiple of r, which for
// rational data can be taken integral. What is left does not change along r at
// all, so one column can go. Repeating this leaves bounded level sets, with the
// same optimum and a subset of the user's constraints.

// Without returns the form with a ray of its relaxation removed. The ray must
// not change z.
func (f *Form) Without(ray []rational.Rat) *Form {
	ray = coprime.Ray(ray)
	relaxed := f.relaxed.Clone()
	eachSide(relaxed, ray, ray, func(side *model.Bound, _, _ rational.Rat) { *side = model.Bound{} })
	return build(f.Model, relaxed, append(slices.Clip(f.Rays), ray))
}

// Feasibility returns the form with an objective of zero.
func (f *Form) Feasibility() *Form {
	relaxed := f.relaxed.Clone()
	for j := range relaxed.Vars {
		relaxed.Vars[j].Cost = rational.Rat{}
	}
	return build(f.Model, relaxed, f.Rays)
}

// eachSide visits the finite sides that the ray moves away from, with the value
// at point of what they confine and its rate of change.
func eachSide(m *model.Model, point, ray []rational.Rat, visit func(side *model.Bound, value, rate rational.Rat)) {
	choose := func(lower, upper *model.Bound, value, rate rational.Rat) {
		if rate.Sign() > 0 && lower.Finite {
			visit(lower, value, rate)
		} else if rate.Sign() < 0 && upper.Finite {
			visit(upper, value, rate)
		}
	}
	for j := range m.Vars {
		choose(&m.Vars[j].Lower, &m.Vars[j].Upper, point[j], ray[j])
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		choose(&r.Lower, &r.Upper, r.Activity(point), r.Activity(ray))
	}
}

// Restore turns a ray of f into a ray of the user's model.
func (f *Form) Restore(ray []rational.Rat) []rational.Rat { return f.slide(ray, rational.Rat{}) }

// slide moves point along each removed ray, by the least whole multiple that
// satisfies the sides it moves away from. The sides are scaled by weight.
func (f *Form) slide(point []rational.Rat, weight rational.Rat) []rational.Rat {
	for _, ray := range slices.Backward(f.Rays) {
		var steps rational.Rat
		eachSide(f.Model, point, ray, func(side *model.Bound, value, rate rational.Rat) {
			if need := side.Value.Mul(weight).Sub(value).Quo(rate).Ceil(); need.Cmp(steps) > 0 {
				steps = need
			}
		})
		for j := range point {
			point[j] = point[j].Add(steps.Mul(ray[j]))
		}
	}
	return point
}

// column is a Variable with the direction in which it moves the user's point.
type column struct {
	Variable
	axis []model.Term
}

// eliminate changes the free columns until only one of them moves along the
// line, and removes that one. Among integer columns the change is Euclid's
// algorithm, which maps integer points to integer points both ways.
func eliminate(columns []column, line []rational.Rat) []column {
	rate := make([]rational.Rat, len(columns))
	for j := range columns {
		rate[j] = dot(columns[j].Value.Terms, line)
	}
	// Integer columns come first, so k is one of them if any of them moves.
	k := slices.IndexFunc(rate, func(r rational.Rat) bool { return !r.IsZero() })
	for j := k + 1; j < len(columns); j++ {
		for !rate[j].IsZero() {
			a, b := &columns[j], &columns[k]
			q := rate[j].Quo(rate[k])
			if a.Integer {
				q = q.Floor()
			}
			if !q.IsZero() && !strings.HasSuffix(a.Name, "~") {
				a.Name += "~"
			}
			a.Value, b.axis = a.Value.Plus(q.Neg(), b.Value), addTerms(b.axis, q, a.axis)
			if rate[j] = rate[j].Sub(q.Mul(rate[k])); !rate[j].IsZero() {
				*a, *b, rate[j], rate[k] = *b, *a, rate[k], rate[j]
			}
		}
	}
	return slices.Delete(columns, k, k+1)
}
