// Package standard rewrites a model in the form that the dense tableau needs:
// maximise z over variables that are nonnegative, fixed at zero or free. Each is
// an affine function of the user's variables, so any statement about a tableau
// can be read back, and proven, in the user's terms.
package standard

import (
	"fmt"
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// MaxEntries is the size of the largest tableau that is accepted. One pivot on
// it takes about a second once its numbers outgrow words.
const MaxEntries = 1_000_000

// Form is a model in standard form. It is never modified.
type Form struct {
	// Model is the user's model.
	Model *model.Model
	// Vars holds z, then Columns variables that are nonbasic at first, with the
	// integers in front, and then the slacks.
	Vars    []Variable
	Columns int
	// Rays are the directions that [Form.Without] has removed.
	Rays [][]rational.Rat

	relaxed *model.Model   // Model without the sides that the rays leave behind
	origin  []rational.Rat // the user's point at which all columns are zero
	axes    [][]model.Term // by column, how that point moves with it
}

// Domain is the set of values of a variable, integrality aside.
type Domain uint8

// The domains.
const (
	NonNegative Domain = iota
	Fixed              // at zero
	Free
)

// Variable is a variable of a Form.
type Variable struct {
	Name    string
	Domain  Domain
	Integer bool
	// Value has integer coefficients and constant if Integer is set.
	Value Affine
	// Limit is the reason for a domain other than Free.
	Limit Limit
}

// Limit names the row or variable of the user whose sides confine a Variable.
// The terms of the Variable are Scale times the terms of that row, and its
// constant is the side times -Scale, perhaps rounded down to an integer.
type Limit struct {
	IsRow bool
	Index int
	Scale rational.Rat
	// IsCap marks instead the slack of the bound given to [Form.Capped].
	IsCap bool
}

// New returns the standard form of m, unless that has more than [MaxEntries].
func New(m *model.Model) (*Form, error) {
	if err := m.RequireLinear("the cutting-plane method"); err != nil {
		return nil, err
	}
	rows := 1
	for _, v := range m.Vars {
		if v.Lower.Finite && v.Upper.Finite && !v.Lower.Equal(v.Upper) {
			rows++
		}
	}
	for i := range m.Rows {
		if r := &m.Rows[i]; r.Lower.Finite && r.Upper.Finite && !r.IsEquality() {
			rows++
		}
		rows++
	}
	if columns := len(m.Vars) + 1; rows > MaxEntries/columns {
		return nil, fmt.Errorf("the model is too large for the cutting-plane method: its dense tableau would have %d × %d entries, "+
			"and the limit is %d; the default method has no such limit", rows, columns, MaxEntries)
	}
	return build(m, m, nil), nil
}

func build(m, relaxed *model.Model, rays [][]rational.Rat) *Form {
	f := &Form{Model: m, Rays: rays, relaxed: relaxed, origin: make([]rational.Rat, len(m.Vars))}
	f.Vars = []Variable{f.objective()}
	var columns []column
	var bounds []Variable
	order := numbering(m)
	for _, integer := range []bool{true, false} {
		for _, j := range order {
			if m.Vars[j].Integer == integer {
				c, others := f.column(j)
				columns, bounds = append(columns, c), append(bounds, others...)
			}
		}
	}
	for _, ray := range rays {
		columns = eliminate(columns, ray)
	}
	for _, c := range columns {
		f.Vars, f.axes = append(f.Vars, c.Variable), append(f.axes, c.axis)
	}
	f.Columns = len(columns)
	for i := range relaxed.Rows {
		r := &relaxed.Rows[i]
		f.Vars = append(f.Vars, f.slacks(m.RowName(i), sorted(r.Terms), r.Lower, r.Upper, Limit{IsRow: true, Index: i})...)
	}
	f.Vars = append(f.Vars, bounds...)
	return f
}

// objective returns z, scaled to take every integer value if it can be.
func (f *Form) objective() Variable {
	var terms []model.Term
	for j, v := range f.relaxed.Vars {
		if !v.Cost.IsZero() {
			terms = append(terms, model.Term{Var: j, Coef: v.Cost})
		}
	}
	z := Variable{Name: "z", Domain: Free, Integer: f.overIntegers(terms), Limit: Limit{Scale: one}}
	if z.Integer {
		z.Limit.Scale = Primitive(terms)
	}
	if !f.Model.Maximize {
		z.Limit.Scale = z.Limit.Scale.Neg()
	}
	z.Value.Terms = addTerms(nil, z.Limit.Scale, terms)
	return z
}

func (f *Form) overIntegers(terms []model.Term) bool {
	return !slices.ContainsFunc(terms, func(t model.Term) bool { return !f.Model.Vars[t.Var].Integer })
}

// column returns the column of the user's variable j, which is its distance from
// a bound if it has one, and the slack of any other bound.
func (f *Form) column(j int) (column, []Variable) {
	v, name, unit := &f.relaxed.Vars[j], f.Model.VarName(j), []model.Term{{Var: j, Coef: one}}
	lower, upper := v.Lower, v.Upper
	if v.Integer {
		lower.Value, upper.Value = lower.Value.Ceil(), upper.Value.Floor()
	}
	sides := f.slacks(name, unit, lower, upper, Limit{Index: j})
	if len(sides) == 0 {
		return column{Variable{Name: name, Domain: Free, Integer: v.Integer, Value: Affine{Terms: unit}}, unit}, nil
	}
	first := sides[0]
	f.origin[j] = first.Value.Constant.Quo(first.Limit.Scale).Neg()
	if first.Name = name; !f.origin[j].IsZero() || !lower.Finite {
		first.Name += "'"
	}
	return column{first, first.Value.Terms}, sides[1:]
}

// slacks returns a variable for each finite side, or one for an equality.
func (f *Form) slacks(name string, terms []model.Term, lower, upper model.Bound, limit Limit) []Variable {
	switch {
	case lower.Finite && lower.Equal(upper):
		return []Variable{f.slack(name, Fixed, terms, one, lower.Value, limit)}
	case lower.Finite && upper.Finite:
		return []Variable{
			f.slack(name+".lo", NonNegative, terms, one, lower.Value, limit),
			f.slack(name+".up", NonNegative, terms, one.Neg(), upper.Value, limit),
		}
	case lower.Finite:
		return []Variable{f.slack(name, NonNegative, terms, one, lower.Value, limit)}
	case upper.Finite:
		return []Variable{f.slack(name, NonNegative, terms, one.Neg(), upper.Value, limit)}
	}
	return nil
}

// slack returns sign·(terms - side). A row over integers gets an integer slack:
// unless it is written in integers, it is scaled and its side is rounded.
func (f *Form) slack(name string, domain Domain, terms []model.Term, sign, side rational.Rat, limit Limit) Variable {
	v := Variable{Name: name, Domain: domain, Integer: f.overIntegers(terms), Limit: limit}
	scale := one
	if v.Integer && (!side.IsInt() || slices.ContainsFunc(terms, func(t model.Term) bool { return !t.Coef.IsInt() })) {
		if scale = Primitive(terms); domain == Fixed {
			scale = rational.GCD(scale.Inv(), side).Inv()
		}
	}
	v.Limit.Scale = sign.Mul(scale)
	v.Value = Affine{addTerms(nil, v.Limit.Scale, terms), v.Limit.Scale.Mul(side).Neg()}
	if v.Integer {
		v.Value.Constant = v.Value.Constant.Floor()
	}
	return v
}

// Capped returns the form with the row z ≤ most, which is an integer if z is.
func (f *Form) Capped(most rational.Rat) *Form {
	capped := *f
	slack := Affine{Constant: most}.Plus(one.Neg(), f.Vars[0].Value)
	capped.Vars = append(slices.Clip(f.Vars), Variable{Name: "cap", Integer: f.Vars[0].Integer, Value: slack, Limit: Limit{IsCap: true}})
	return &capped
}

// Rows calls add with the first tableau's row of z and then of each slack. The
// row is valid during the call.
func (f *Form) Rows(add func(row []rational.Rat)) {
	row, dense := make([]rational.Rat, f.Columns+1), make([]rational.Rat, len(f.origin))
	for k, v := range f.Vars {
		if k > 0 && k <= f.Columns {
			continue
		}
		clear(dense)
		for _, t := range v.Value.Terms {
			dense[t.Var] = t.Coef
		}
		row[0] = v.Value.At(f.origin)
		for j, axis := range f.axes {
			row[j+1] = dot(axis, dense).Neg()
		}
		add(row)
	}
}

// Direction returns how the user's variables move when the columns move so.
func (f *Form) Direction(columns []rational.Rat) []rational.Rat {
	return f.move(make([]rational.Rat, len(f.origin)), columns)
}

func (f *Form) move(point, columns []rational.Rat) []rational.Rat {
	for j, axis := range f.axes {
		for _, t := range axis {
			point[t.Var] = point[t.Var].Add(t.Coef.Mul(columns[j]))
		}
	}
	return point
}

// Point returns the user's point for the given values of the columns.
func (f *Form) Point(columns []rational.Rat) []rational.Rat {
	return f.slide(f.move(slices.Clone(f.origin), columns), one)
}

// Objective returns the user's objective for a value of z.
func (f *Form) Objective(z rational.Rat) rational.Rat {
	return z.Quo(f.Vars[0].Limit.Scale).Add(f.Model.Constant)
}

// IsPure reports whether every variable must be an integer.
func (f *Form) IsPure() bool {
	return !slices.ContainsFunc(f.Model.Vars, func(v model.Var) bool { return !v.Integer })
}

// IsBoxed reports whether every variable has both bounds.
func (f *Form) IsBoxed() bool {
	return !slices.ContainsFunc(f.Model.Vars, func(v model.Var) bool { return !v.Lower.Finite || !v.Upper.Finite })
}
