package program

import (
	"slices"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// Origins says what each column stands for: a variable of the model, or an
// integer combination of several.
type Origins struct {
	origin []int32 // as in proof.Claim
	forms  []proof.Form
}

// Value returns the value of column j at a point of the model. Presolve keeps
// only some of the best points, so it may lie beyond the column's bounds.
func (o *Origins) Value(j int32, point []rational.Rat) rational.Rat {
	v := o.origin[j]
	if v >= 0 {
		return point[v]
	}
	form := &o.forms[^v]
	var sum wide.Sum
	for k, v := range form.Index {
		sum.Add(form.Coef[k], point[v])
	}
	return sum.Value().Add(form.Constant)
}

// Variable returns the variable behind column j.
func (o *Origins) Variable(j int32) int32 { return o.origin[j] }

// Of returns the origins of the given columns, in that order.
func (o *Origins) Of(columns []int32) Origins {
	origin := make([]int32, len(columns))
	for k, j := range columns {
		origin[k] = o.origin[j]
	}
	return Origins{origin, slices.Clip(o.forms)}
}
