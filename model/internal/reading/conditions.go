package reading

import (
	"maps"
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// conditions holds those of a draft that only the whole file settles.
type conditions struct {
	semi     map[int]bool
	triggers []trigger
}

// trigger makes a row an indicator constraint.
type trigger struct{ row, variable, value, line int }

// MakeSemi lets variable j be zero as well as within the bounds that it ends up with.
func (d *Draft) MakeSemi(j int) {
	if d.semi == nil {
		d.semi = map[int]bool{}
	}
	d.semi[j] = true
}

// MakeIndicator lets row i of the model hold only when variable j has the value.
func (d *Draft) MakeIndicator(i, j int, value rational.Rat) error {
	if !value.IsZero() && !value.Equal(rational.Int(1)) {
		return d.Errorf("an indicator's variable must be compared with 0 or 1, not with %v", value)
	}
	d.triggers = append(d.triggers, trigger{row: i, variable: j, value: value.Sign(), line: d.At})
	return d.Charge(RowSize)
}

// SetType returns the type that a word such as S1 gives a set, or zero.
func SetType(word []byte) int {
	if Is(word, "s1") || Is(word, "s2") {
		return int(word[1] - '0')
	}
	return 0
}

// OrderedSet returns the set of the members, in the order of their weights, which
// stand as coefficients.
func (s *Source) OrderedSet(name string, setType int, members []model.Term) model.Set {
	slices.SortStableFunc(members, func(a, b model.Term) int { return a.Coef.Cmp(b.Coef) })
	set := model.Set{Name: name, Type: setType, Vars: make([]int, len(members))}
	for k, t := range members {
		if set.Vars[k] = t.Var; setType == 2 && k > 0 && t.Coef.Equal(members[k-1].Coef) {
			s.Warnf("two members of a set of type 2 have the weight %v, so they keep the order of the file", t.Coef)
		}
	}
	return set
}

// AddSet adds an [Source.OrderedSet].
func (d *Draft) AddSet(name string, setType int, members []model.Term) error {
	if len(members) == 0 {
		d.Warnf("the set has no members")
	}
	set := d.OrderedSet(name, setType, members)
	sorted := slices.Sorted(slices.Values(set.Vars))
	for k := 1; k < len(sorted); k++ {
		if sorted[k] == sorted[k-1] {
			return d.Errorf("%s is in the set twice", Quote(d.Model.Vars[sorted[k]].Name))
		}
	}
	d.Model.Sets = append(Grown(d.Model.Sets), set)
	return d.Charge(RowSize + len(name))
}

func (d *Draft) settleConditions() error {
	m := &d.Model
	for _, j := range slices.Sorted(maps.Keys(d.semi)) {
		v := &m.Vars[j]
		if in := v.Bounds(); !in.Contains(rational.Rat{}) {
			m.Semis = append(m.Semis, model.Semi{Var: j, Interval: in})
			v.Lower, v.Upper = in.WithZero().Lower, in.WithZero().Upper
		}
	}
	if len(d.triggers) == 0 {
		return nil
	}
	conditional := make([]bool, len(m.Rows))
	for _, t := range d.triggers {
		if v := &m.Vars[t.variable]; !v.IsBinary() {
			d.At = t.line
			return d.Errorf("the indicator depends on %s, which is not binary", Quote(v.Name))
		}
		m.Indicators = append(m.Indicators, model.Indicator{Row: m.Rows[t.row], Var: t.variable, Value: t.value})
		conditional[t.row] = true
	}
	rows := m.Rows[:0]
	for i, row := range m.Rows {
		if !conditional[i] {
			rows = append(rows, row)
		}
	}
	m.Rows = rows
	return nil
}
