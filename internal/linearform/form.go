// Package linearform states the conditions of a model (sets, indicators and
// semi-continuous variables) as rows over extra binary variables, the switches.
//
// Every condition comes down to rows that must hold when a trigger is on, where a
// trigger is a binary variable at a given value. If the bounds prove a·x ≤ M, then
// "a·x ≤ u when one of these exclusive triggers is on" is the plain row
//
//	a·x ≤ u + (M − u)·(1 − the number that are on).
//
// No M is guessed. Where none can be proven, the form keeps an indicator. A point
// is feasible in the model exactly if some values of the switches extend it to the
// form. Certificates are about this form, so it must never change: it is version 1,
// and docs/conditions.md is its specification.
package linearform

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Form is a model whose first variables are those of Original, and whose only
// conditions are the indicators for which no M is known.
type Form struct {
	*model.Model
	Original *model.Model

	known    []model.Interval // what the bounds and rows prove of each variable of Original
	watched  [][]int          // each switch is 1 if any of these variables is not zero
	inUse    map[int]int      // the switch that a variable has in sets of type 1
	prefix   string           // with which no name of Original starts
	obstacle error
}

type trigger struct{ variable, value int }

var zero, one = rational.Int(0), rational.Int(1)

// Of returns the form of m, which must be valid. It shares the terms of m's rows.
func Of(m *model.Model) *Form {
	linear := *m
	linear.Vars, linear.Rows = slices.Clone(m.Vars), slices.Clip(m.Rows)
	linear.Sets, linear.Indicators, linear.Semis = nil, nil, nil
	f := &Form{Model: &linear, Original: m, inUse: map[int]int{}, prefix: freePrefix(m)}
	for _, semi := range m.Semis {
		v := &f.Vars[semi.Var]
		hull := v.Bounds().Intersect(semi.WithZero())
		v.Lower, v.Upper = hull.Lower, hull.Upper
	}
	f.known = provenBounds(f.Model)
	for _, semi := range m.Semis {
		f.addSemi(semi)
	}
	for k, set := range m.Sets {
		if len(set.Vars) > set.Type {
			[...]func(string, []int){f.addSOS1, f.addSOS2}[set.Type-1]("set "+m.SetName(k), set.Vars)
		}
	}
	for k := range m.Indicators {
		f.addIndicator("indicator "+m.IndicatorName(k), &m.Indicators[k])
	}
	return f
}

// Obstacle returns nil if the form is linear, and else names a bound that it lacks.
func (f *Form) Obstacle() error { return f.obstacle }

// Extend returns a point of Original with values for the switches. They also suit
// every point along the ray, which may be nil.
func (f *Form) Extend(point, ray []rational.Rat) []rational.Rat {
	extended := slices.Clip(point)
	for _, vars := range f.watched {
		value := zero
		if slices.ContainsFunc(vars, func(j int) bool { return !point[j].IsZero() || ray != nil && !ray[j].IsZero() }) {
			value = one
		}
		extended = append(extended, value)
	}
	return extended
}

func freePrefix(m *model.Model) string {
	longest := 0
	for _, v := range m.Vars {
		longest = max(longest, len(v.Name)-len(strings.TrimLeft(v.Name, "_")))
	}
	return strings.Repeat("_", longest+1)
}

func (f *Form) addSwitch(watched ...int) int {
	f.watched = append(f.watched, watched)
	name := fmt.Sprintf("%ss%d", f.prefix, len(f.watched))
	f.Vars = append(f.Vars, model.Var{Name: name, Lower: model.At(zero), Upper: model.At(one), Integer: true})
	return len(f.Vars) - 1
}

func (f *Form) addRow(terms []model.Term, in model.Interval) {
	name := fmt.Sprintf("%sc%d", f.prefix, len(f.Rows)-len(f.Original.Rows)+1)
	f.Rows = append(f.Rows, model.Row{Name: name, Terms: terms, Lower: in.Lower, Upper: in.Upper})
}

func (f *Form) isBinary(j int) bool {
	in := f.known[j]
	return f.Vars[j].Integer && in.Lower.Equal(model.At(zero)) && in.Upper.Equal(model.At(one))
}

func alone(j int) []model.Term { return []model.Term{{Var: j, Coef: one}} }

func (f *Form) addSemi(semi model.Semi) {
	if semi.Contains(zero) {
		return
	}
	owner, s := "semi-continuous variable "+f.Original.VarName(semi.Var), f.addSwitch(semi.Var)
	f.require(owner, alone(semi.Var), model.Exactly(0), trigger{s, 0})
	f.require(owner, alone(semi.Var), semi.Interval, trigger{s, 1})
}

// addSOS1 gives each member a switch that all such sets share. A binary variable
// is its own, and in a pair it serves for both.
func (f *Form) addSOS1(owner string, vars []int) {
	if k := slices.IndexFunc(vars, f.isBinary); k >= 0 && len(vars) == 2 {
		f.require(owner, alone(vars[1-k]), model.Exactly(0), trigger{vars[k], 1})
		return
	}
	var switches []model.Term
	for _, j := range vars {
		s, found := f.inUse[j]
		if f.isBinary(j) {
			s = j
		} else if !found {
			s = f.addSwitch(j)
			f.inUse[j] = s
			f.require(owner, alone(j), model.Exactly(0), trigger{s, 0})
		}
		switches = append(switches, model.Term{Var: s, Coef: one})
	}
	f.addRow(switches, model.AtMost(1))
}

// addSOS2 gives each inner member a switch. At 1 it makes the members before it
// zero, and at 0 those after it, so that a branch on it halves the set.
func (f *Form) addSOS2(owner string, vars []int) {
	last := len(vars) - 1
	switches := make([]int, last)
	for k := 1; k < last; k++ {
		if switches[k] = f.addSwitch(vars[k+1:]...); k > 1 {
			f.addRow([]model.Term{{Var: switches[k-1], Coef: one}, {Var: switches[k], Coef: one.Neg()}}, model.AtLeast(0))
		}
	}
	for k, j := range vars {
		var triggers []trigger
		if k > 1 {
			triggers = append(triggers, trigger{switches[k-1], 0})
		}
		if k+1 < last {
			triggers = append(triggers, trigger{switches[k+1], 1})
		}
		f.require(owner, alone(j), model.Exactly(0), triggers...)
	}
}

func (f *Form) addIndicator(owner string, in *model.Indicator) {
	bounds, sides := f.Vars[in.Var].Bounds(), model.Interval{Lower: in.Lower, Upper: in.Upper}
	switch {
	case !bounds.Contains(rational.Int(int64(in.Value))):
	case !bounds.Contains(rational.Int(int64(1 - in.Value))):
		f.addRow(in.Terms, sides)
	default:
		f.require(owner, in.Terms, sides, trigger{in.Var, in.Value})
	}
}

// require keeps a sum within sides when one of the triggers is on. At most one can be.
func (f *Form) require(owner string, terms []model.Term, sides model.Interval, triggers ...trigger) {
	var open model.Interval
	for _, end := range ends {
		side := *end.of(&sides)
		if !side.Finite || len(triggers) == 0 {
			continue
		}
		reach, missing := extreme(terms, f.known, end)
		if len(missing) > 0 {
			*end.of(&open) = side
			f.lack(owner, terms[missing[0]], end)
		} else if slack := reach.Sub(side.Value); slack.Sign() == int(end) {
			f.addBigM(terms, end, reach, slack, triggers)
		}
	}
	if open.Lower.Finite || open.Upper.Finite {
		for _, t := range triggers {
			row := model.Row{Terms: terms, Lower: open.Lower, Upper: open.Upper}
			f.Indicators = append(f.Indicators, model.Indicator{Row: row, Var: t.variable, Value: t.value})
		}
	}
}

// addBigM limits the sum, plus slack for each trigger that is on, by reach.
func (f *Form) addBigM(terms []model.Term, end end, reach, slack rational.Rat, triggers []trigger) {
	terms = slices.Clone(terms)
	for _, t := range triggers {
		coef := slack
		if t.value == 0 {
			coef, reach = slack.Neg(), reach.Sub(slack)
		}
		if k := slices.IndexFunc(terms, func(term model.Term) bool { return term.Var == t.variable }); k >= 0 {
			terms[k].Coef = terms[k].Coef.Add(coef)
		} else {
			terms = append(terms, model.Term{Var: t.variable, Coef: coef})
		}
	}
	var in model.Interval
	*end.of(&in) = model.At(reach)
	f.addRow(slices.DeleteFunc(terms, func(t model.Term) bool { return t.Coef.IsZero() }), in)
}

func (f *Form) lack(owner string, t model.Term, e end) {
	if f.obstacle != nil {
		return
	}
	which := "an upper"
	if e.through(t) == lower {
		which = "a lower"
	}
	f.obstacle = fmt.Errorf("variable %s needs %s bound, for the linear form of %s", f.Original.VarName(t.Var), which, owner)
}
