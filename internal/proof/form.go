package proof

import (
	"slices"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// Form is Constant + Σ Coef·x over the model's variables. A working column may
// stand for one. If all its numbers and variables are integers, a split on that
// column is a split that the format allows.
type Form struct {
	Index    []int32
	Coef     []wide.Int
	Constant rational.Rat
}

// Expanded returns the same inequality without forms. It needs an empty vector,
// and leaves it so.
func (c Claim) Expanded(sum *wide.Vector) Claim {
	if len(c.Forms) == 0 || !slices.ContainsFunc(c.Index, func(j int32) bool { return c.Origin[j] < 0 }) {
		return c
	}
	add := func(v int32, coef wide.Int) {
		sum.Reserve(int(v) + 1)
		sum.Add(v, coef)
	}
	var constant wide.Sum
	for k, j := range c.Index {
		v := c.Origin[j]
		if v >= 0 {
			add(v, c.Coef[k])
			continue
		}
		form := &c.Forms[^v]
		for at, v := range form.Index {
			add(v, c.Coef[k].Mul(form.Coef[at]))
		}
		constant.Add(c.Coef[k], form.Constant)
	}
	index, coef := sum.Drain(nil, nil)
	return Claim{Index: index, Coef: coef, Side: c.Side.Sub(constant.Value())}
}
