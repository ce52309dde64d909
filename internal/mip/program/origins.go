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

// Variable returns the model's variable that column j is, unless it is a form.
func (o *Origins) Variable(j int32) (v int32, plain bool) { return o.origin[j], o.origin[j] >= 0 }

// Form returns constant + Σ coef·column in the model's variables. It needs an
// empty vector, and leaves it so.
func (o *Origins) Form(index []int32, coef []wide.Int, constant rational.Rat, sum *wide.Vector) proof.Form {
	c := proof.Claim{Origin: o.origin, Forms: o.forms, Index: index, Coef: coef, Side: constant.Neg()}.Expanded(sum)
	if c.Origin != nil {
		c.Index = o.Of(index).origin
	}
	return proof.Form{Index: c.Index, Coef: c.Coef, Constant: c.Side.Neg()}
}

// Define adds a free column that stands for a form, and returns its index. The
// program must own its columns and origins.
func (p *Program) Define(form proof.Form, integer bool) int32 {
	p.origin, p.forms = append(p.origin, ^int32(len(p.forms))), append(p.forms, form)
	p.Columns = append(p.Columns, Column{Integer: integer, Bounds: p.NewRow(nil, nil).Sides})
	return int32(len(p.Columns) - 1)
}

// Clipped returns the same origins, in a form that may be added to.
func (o *Origins) Clipped() Origins { return Origins{slices.Clip(o.origin), slices.Clip(o.forms)} }

// Of returns the origins of the given columns, in that order.
func (o *Origins) Of(columns []int32) Origins {
	origin := make([]int32, len(columns))
	for k, j := range columns {
		origin[k] = o.origin[j]
	}
	return Origins{origin, slices.Clip(o.forms)}
}
