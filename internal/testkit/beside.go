package testkit

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/model"
)

// Beside returns a model whose independent parts are a and b, in the sense of a, and its
// optimum from theirs. An optimum is nil if there is no point.
func Beside(a *model.Model, first *big.Rat, b *model.Model, second *big.Rat) (*model.Model, *big.Rat) {
	m, other, sign := a.Clone(), b.Clone(), big.NewRat(1, 1)
	if a.Maximize != b.Maximize {
		other.Constant, sign = other.Constant.Neg(), sign.Neg(sign)
		for j := range other.Vars {
			other.Vars[j].Cost = other.Vars[j].Cost.Neg()
		}
	}
	for _, row := range other.Rows {
		row.Name, row.Terms = "", slices.Clone(row.Terms)
		for k := range row.Terms {
			row.Terms[k].Var += len(a.Vars)
		}
		m.Rows = append(m.Rows, row)
	}
	m.Vars, m.Constant = append(m.Vars, other.Vars...), m.Constant.Add(other.Constant)
	for j := range m.Vars {
		m.Vars[j].Name = fmt.Sprint("x", j)
	}
	if first == nil || second == nil {
		return m, nil
	}
	return m, sign.Add(first, sign.Mul(sign, second))
}
