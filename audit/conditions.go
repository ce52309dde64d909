package audit

import (
	"iter"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A set or a semi-continuous variable offers a choice, as an integer does. A point
// is measured against the choice that it is nearest to, and a repair keeps that.

// confinement is an interval to which a point's choice holds a variable.
type confinement struct {
	model.Semi
	kind Kind
	name string
}

func confinements(m *model.Model, values []rational.Rat) iter.Seq[confinement] {
	return func(yield func(confinement) bool) {
		for k, set := range m.Sets {
			first := heaviestWindow(set, values)
			for place, j := range set.Vars {
				if outside := place < first || place >= first+set.Type; outside &&
					!yield(confinement{model.Semi{Var: j, Interval: model.Exactly(0)}, Set, m.SetName(k) + ": " + m.VarName(j)}) {
					return
				}
			}
		}
		for _, semi := range m.Semis {
			x := values[semi.Var]
			if limit, passed := passedLimit(x, semi.Lower, semi.Upper); passed && x.Abs().Cmp(x.Sub(limit).Abs()) <= 0 {
				semi.Interval = model.Exactly(0)
			}
			if !yield(confinement{semi, SemiContinuous, m.VarName(semi.Var)}) {
				return
			}
		}
	}
}

// heaviestWindow returns where the neighbours start that carry most of a set's size.
func heaviestWindow(set model.Set, values []rational.Rat) (first int) {
	var most rational.Rat
	for k := 0; k+set.Type <= len(set.Vars); k++ {
		var size rational.Rat
		for _, j := range set.Vars[k : k+set.Type] {
			size = size.Add(values[j].Abs())
		}
		if size.Cmp(most) > 0 {
			first, most = k, size
		}
	}
	return first
}

// keepChoices narrows the box to the choices of p. An indicator's is an integer.
func (b box) keepChoices(m *model.Model, p point) box {
	for c := range confinements(m, p.values) {
		b[c.Var] = b[c.Var].Intersect(c.Interval)
	}
	return b
}

// violatedConditions passes each condition that p fails to add, with how far
// printing can move its value, and the scale of that.
func violatedConditions(m *model.Model, p point, add func(v Violation, radius, scale rational.Rat)) {
	for c := range confinements(m, p.values) {
		if limit, passed := passedLimit(p.values[c.Var], c.Lower, c.Upper); passed {
			add(Violation{Kind: c.kind, Name: c.name, Value: p.values[c.Var], Limit: limit, index: c.Var}, p.radii[c.Var], magnitude(limit))
		}
	}
	for k := range m.Indicators {
		in := &m.Indicators[k]
		if !nearestInteger(p.values[in.Var]).Equal(rational.Int(int64(in.Value))) {
			continue
		}
		activity := in.Activity(p.values)
		if limit, passed := passedLimit(activity, in.Lower, in.Upper); passed {
			radius, largest := p.spread(in.Terms)
			add(Violation{Kind: Indicator, Name: m.IndicatorName(k), Value: activity, Limit: limit, index: k}, radius, greater(magnitude(limit), largest))
		}
	}
}

// boxed is [restrict] for a model with conditions, which keeps all its variables.
func boxed(m *model.Model, b box) *restriction {
	r := &restriction{rest: *m, fixed: make([]rational.Rat, len(m.Vars))}
	r.rest.Vars, r.rest.Constant = make([]model.Var, len(m.Vars)), rational.Rat{}
	for j, v := range m.Vars {
		v.Lower, v.Upper = b[j].Lower, b[j].Upper
		r.rest.Vars[j], r.free = v, append(r.free, j)
	}
	return r
}

// hasChoices reports whether a point of m is more than a solution of linear rows.
func hasChoices(m *model.Model) bool { return m.HasIntegers() || m.HasConditions() }
