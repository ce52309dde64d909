package audit

import (
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// box gives each variable narrower bounds than the model's.
type box []model.Interval

// integerBox holds each integer variable at the integers that it may stand for,
// and leaves the others to their bounds.
func integerBox(m *model.Model, p point) box {
	b := make(box, len(m.Vars))
	for j := range m.Vars {
		v := &m.Vars[j]
		if b[j] = (model.Interval{Lower: v.Lower, Upper: v.Upper}); v.Integer {
			low, high := p.integers(j)
			b.narrow(j, low, high)
		}
	}
	return b.keepChoices(m, p)
}

// nearBox also holds each continuous variable within its printed interval,
// widened by slack relative to its value.
func nearBox(m *model.Model, p point, slack rational.Rat) box {
	b := integerBox(m, p)
	for j, x := range p.values {
		if !m.Vars[j].Integer {
			radius := p.radii[j].Add(slack.Mul(magnitude(x)))
			b.narrow(j, x.Sub(radius), x.Add(radius))
		}
	}
	return b
}

func (b box) narrow(j int, low, high rational.Rat) {
	if !b[j].Lower.Finite || b[j].Lower.Value.Cmp(low) < 0 {
		b[j].Lower = model.At(low)
	}
	if !b[j].Upper.Finite || b[j].Upper.Value.Cmp(high) > 0 {
		b[j].Upper = model.At(high)
	}
}

func (b box) isFixed(j int) bool { return b[j].Lower.Finite && b[j].Lower.Equal(b[j].Upper) }

// nonzeros counts the terms in variables that the box leaves free.
func (b box) nonzeros(m *model.Model) int {
	count := 0
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			if !b.isFixed(t.Var) {
				count++
			}
		}
	}
	return count
}

// vertexFace returns a copy of m, and a box in it, in which every bound and row
// that p seems to meet is met exactly. That recovers the solver's own vertex,
// where an objective alone would slide to a corner of the box.
func vertexFace(m *model.Model, p point) (*model.Model, box) {
	b := nearBox(m, p, snapNoise)
	for j, x := range p.values {
		if !m.Vars[j].Integer {
			if limit, met := meets(x, p.radii[j], m.Vars[j].Lower, m.Vars[j].Upper); met {
				b.narrow(j, limit.Value, limit.Value)
			}
		}
	}
	face := *m
	face.Rows = slices.Clone(m.Rows)
	for i := range face.Rows {
		r := &face.Rows[i]
		radius, _ := p.spread(r.Terms)
		if limit, met := meets(r.Activity(p.values), radius, r.Lower, r.Upper); met && within(limit.Value, r) {
			r.Lower, r.Upper = limit, limit
		}
	}
	return &face, b
}

func within(x rational.Rat, r *model.Row) bool {
	_, passed := passedLimit(x, r.Lower, r.Upper)
	return !passed
}

func meets(x, radius rational.Rat, lower, upper model.Bound) (limit model.Bound, met bool) {
	radius = radius.Add(snapNoise.Mul(magnitude(x)))
	for _, limit := range []model.Bound{lower, upper} {
		if limit.Finite && x.Sub(limit.Value).Abs().Cmp(radius) <= 0 {
			return limit, true
		}
	}
	return limit, false
}

// restriction is what remains of a model in a box once the fixed variables are
// put in.
type restriction struct {
	rest  model.Model
	free  []int          // the model's index of each variable of rest
	fixed []rational.Rat // a point of the model, with zero for the free variables
}

// restrict returns nil if the box or a row without free variables shows at once
// that no point is feasible.
func restrict(m *model.Model, b box) *restriction {
	r := withoutFixed(m, b)
	if r != nil && m.HasConditions() {
		return boxed(m, b)
	}
	return r
}

func withoutFixed(m *model.Model, b box) *restriction {
	r := &restriction{rest: model.Model{Maximize: m.Maximize}, fixed: make([]rational.Rat, len(m.Vars))}
	position := make([]int, len(m.Vars))
	for j, v := range m.Vars {
		v.Lower, v.Upper = b[j].Lower, b[j].Upper
		if v.Integer {
			v.Lower.Value, v.Upper.Value = v.Lower.Value.Ceil(), v.Upper.Value.Floor()
		}
		switch {
		case v.Lower.Finite && v.Upper.Finite && v.Lower.Value.Cmp(v.Upper.Value) > 0:
			return nil
		case v.Lower.Finite && v.Lower.Equal(v.Upper):
			r.fixed[j], position[j] = v.Lower.Value, -1
		default:
			position[j] = len(r.free)
			r.free, r.rest.Vars = append(r.free, j), append(r.rest.Vars, v)
		}
	}
	for i := range m.Rows {
		whole := &m.Rows[i]
		row, constant := model.Row{Lower: whole.Lower, Upper: whole.Upper}, whole.Activity(r.fixed)
		for _, t := range whole.Terms {
			if position[t.Var] >= 0 {
				row.Terms = append(row.Terms, model.Term{Var: position[t.Var], Coef: t.Coef})
			}
		}
		if len(row.Terms) > 0 {
			row.Lower, row.Upper = shifted(row.Lower, constant), shifted(row.Upper, constant)
			r.rest.Rows = append(r.rest.Rows, row)
		} else if !within(constant, whole) {
			return nil
		}
	}
	return r
}

func shifted(b model.Bound, by rational.Rat) model.Bound {
	if !b.Finite {
		return b
	}
	return model.At(b.Value.Sub(by))
}

// expand returns the model's point for a point of the rest.
func (r *restriction) expand(values []rational.Rat) []rational.Rat {
	whole := slices.Clone(r.fixed)
	for k, j := range r.free {
		whole[j] = values[k]
	}
	return whole
}
