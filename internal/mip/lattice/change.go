package lattice

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/exactcut/exactcut/internal/lp/lifting"
	"github.com/exactcut/exactcut/internal/mip/effort"
	"github.com/exactcut/exactcut/internal/mip/reduction"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/internal/number/modular"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// change builds new coordinates y for a region, whose old ones are origin + Σ y·axes.
// Any multiple of a continuous axis may be added to another axis or to the origin, but
// the integer axes mix by unimodular matrices only. So the integer columns of y are
// whole exactly when the old ones are.
type change struct {
	*search
	from   *region
	axes   [][]rational.Rat
	origin []rational.Rat
}

func (s *search) newChange(r *region) *change {
	n := len(r.columns)
	s.meter.Spend(int64(10 * n * n))
	c := &change{search: s, from: r, origin: make([]rational.Rat, n)}
	for k := range n {
		c.axes = append(c.axes, dense(single(k), n))
	}
	return c
}

// rate returns how fast terms grow along a vector.
func (c *change) rate(terms []model.Term, along []rational.Rat) (sum rational.Rat) {
	products := int64(0)
	for _, t := range terms {
		if !along[t.Var].IsZero() {
			sum, products = sum.Add(t.Coef.Mul(along[t.Var])), products+1
		}
	}
	c.meter.Spend(int64(3*len(terms)) + products*ratWork(sum))
	return sum
}

// rates is rate along each of some axes.
func (c *change) rates(terms []model.Term, axes []int) []rational.Rat {
	list := make([]rational.Rat, len(axes))
	for place, k := range axes {
		list[place] = c.rate(terms, c.axes[k])
	}
	return list
}

// table is rates for each of many forms. It works in integers, which need no GCD at each step.
func (c *change) table(forms [][]model.Term, axes []int) [][]rational.Rat {
	vectors, units := make([][]*big.Int, len(axes)), make([]rational.Rat, len(axes))
	for place, k := range axes {
		vectors[place], units[place] = whole(c.axes[k])
	}
	table := make([][]rational.Rat, len(forms))
	var sum, product big.Int
	for f, terms := range forms {
		coefs, unit := whole(dense(terms, len(c.axes)))
		for place, vector := range vectors {
			sum.SetInt64(0)
			products := int64(0)
			for _, t := range terms {
				if vector[t.Var].Sign() != 0 {
					sum.Add(&sum, product.Mul(coefs[t.Var], vector[t.Var]))
					products++
				}
			}
			rate := rational.FromBigInt(&sum).Mul(unit.Mul(units[place]))
			table[f] = append(table[f], rate)
			c.meter.Spend(int64(3*len(terms)) + products*effort.Product(sum.BitLen()) + ratWork(rate))
		}
	}
	return table
}

func (c *change) add(to []rational.Rat, factor rational.Rat, k int) {
	if !factor.IsZero() {
		addMultiple(to, factor, c.axes[k])
		c.meter.Spend(int64(len(to)) * (ratWork(factor) + ratWork(to[k])) / 4)
	}
}

// pivot uses the continuous axis k to make terms constant along the other axes.
func (c *change) pivot(terms []model.Term, k int, others []int) {
	own := c.rate(terms, c.axes[k])
	for place, rate := range c.rates(terms, others) {
		c.add(c.axes[others[place]], rate.Quo(own).Neg(), k)
	}
}

// mix replaces the integer axes by the combinations in the rows of a unimodular matrix.
func (c *change) mix(integer []int, matrix [][]*big.Int) {
	mixed := make([][]rational.Rat, len(integer))
	for place, weights := range matrix {
		mixed[place] = make([]rational.Rat, len(c.axes))
		c.addAll(mixed[place], weights, integer)
	}
	for place, k := range integer {
		c.axes[k] = mixed[place]
	}
}

func (c *change) addAll(to []rational.Rat, weights []*big.Int, axes []int) {
	for place, k := range axes {
		c.add(to, rational.FromBigInt(weights[place]), k)
	}
}

// whole returns values over their greatest common divisor, and that, or 1 if they are all zero.
func whole(values []rational.Rat) ([]*big.Int, rational.Rat) {
	divisor := coprime.Content(sparse(values))
	if divisor.IsZero() {
		divisor = one
	}
	list := make([]*big.Int, len(values))
	isWhole := divisor.Equal(one)
	for k, x := range values {
		if !isWhole {
			x = x.Quo(divisor)
		}
		list[k] = x.Num()
	}
	return list, divisor
}

// step is a form and the column that it determines.
type step struct{ form, column int }

// echelon chooses axes so that the forms depend on as few columns as can be, and
// returns those. Each form there holds its own column and earlier ones only.
func (c *change) echelon(forms [][]model.Term) (steps []step) {
	continuous, integer := c.from.kinds()
	var left []int
	for f, terms := range forms {
		place := slices.IndexFunc(c.rates(terms, continuous), func(rate rational.Rat) bool { return !rate.IsZero() })
		if place < 0 {
			left = append(left, f)
			continue
		}
		k := continuous[place]
		continuous, steps = slices.Delete(continuous, place, place+1), append(steps, step{f, k})
		c.pivot(terms, k, slices.Concat(continuous, integer))
	}
	matrix := make([][]*big.Int, len(left))
	for place, f := range left {
		matrix[place], _ = whole(c.rates(forms[f], integer))
	}
	vectors, pivots := reduction.Hermite(matrix, len(integer), c.meter)
	c.mix(integer, vectors)
	for count, place := range pivots {
		steps = append(steps, step{left[place], integer[len(integer)-1-count]})
	}
	return steps
}

// region returns the region in the new coordinates. Its rows say what they said
// before, so they keep their proofs.
func (c *change) region() *region {
	r := *c.from
	all := make([]int, len(c.axes))
	r.columns, r.rows = slices.Clone(r.columns), slices.Clone(r.rows)
	factored := sync.OnceValues(c.factor)
	for k := range all {
		all[k], r.columns[k].form = k, sync.OnceValue(func() form {
			system, scales := factored()
			return c.form(system, scales[k], k)
		})
	}
	forms := make([][]model.Term, len(r.rows))
	for i := range r.rows {
		forms[i] = r.rows[i].Terms
	}
	for i, rates := range c.table(forms, all) {
		r.rows[i].Row = shifted(&r.rows[i].Row, sparse(rates), c.rate(forms[i], c.origin))
	}
	r.constant, r.cost.Terms = r.constant.Add(c.rate(r.cost.Terms, c.origin)), sparse(c.rates(r.cost.Terms, all))
	r.lift = func(y []rational.Rat) []rational.Rat {
		x := slices.Clone(c.origin)
		for k, value := range y {
			c.add(x, value, k)
		}
		return c.from.lift(x)
	}
	return &r
}

// factor factors the axes, each over its scale. They are independent, so only a
// prime that divides their determinant can fail.
func (c *change) factor() (*lifting.System, []rational.Rat) {
	rows, scales := make([][]model.Term, len(c.axes)), make([]rational.Rat, len(c.axes))
	for k, axis := range c.axes {
		scales[k] = coprime.Content(sparse(axis))
		rows[k] = scaled(sparse(axis), scales[k].Inv())
	}
	for field := modular.First(); ; field = field.Next() {
		if system, _ := lifting.Factor(context.Background(), field, rows, len(rows)); system.Regular() {
			return system, scales
		}
	}
}

// form returns the new column k, which grows by 1 along its axis and not along the others.
func (c *change) form(system *lifting.System, scale rational.Rat, k int) form {
	ctx, n := context.Background(), len(c.axes) // the only errors below are the context's
	solution, _ := system.Solve(ctx, dense([]model.Term{{Var: k, Coef: scale.Inv()}}, n), false)
	weights, _ := solution.Rats(ctx, 0, n)
	old := model.Row{Terms: sparse(weights)}
	f := c.formOf(c.from, old.Terms)
	f[len(f)-1] = f[len(f)-1].Sub(old.Activity(c.origin))
	return f
}
