package rounds

import (
	"math"
	"math/big"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The strengthened cut of the row x = a0 - Σ a·t, scaled as the twin scales it, is
// Σ g·t ≥ f0. With the odds κ = f0/(1-f0), g is the lesser of f and (1-f)·κ for an
// integer t, and the greater of a and -a·κ for a continuous one.
//
// No t is negative, so the cut stays valid if each g is raised and f0 lowered. The
// shadow's numbers run to thousands of bits; rounded that way to a unit far below
// any float's last place, they can be put into the model's variables cheaply.
//
// The slack t of an earlier cut is negative at a point that violates that cut. If
// t ≥ -s is proven, the two coefficients of which g is the greater differ by
// |a|·(1+κ), and so the new cut holds with its side lowered by that times s.

// exactCut is Σ coef·x ≥ side, a multiple by unit of the cut in the twin's scale.
type exactCut struct {
	index []int32
	coef  []big.Int
	side  rational.Rat
	unit  *big.Int
	// debt is by how much the side must be lowered for the faults of earlier cuts.
	// It is absent if one of them has no proven limit.
	debt model.Bound
}

// noCut is 0 ≥ 0, with which a proof rests on the bounds alone.
var noCut = &exactCut{unit: one, debt: model.At(rational.Rat{})}

// multipliers turn a numerator of a row into a multiple of the unit, rounding up.
type multipliers struct {
	unit, side   *big.Int // side is f0 in units, rounded down
	plain, times *big.Int // by 1 and by κ, both times 2^shift
	shift        uint
}

// guardBits is how far the unit lies below f0, 1 - f0 and the scale of any row.
const guardBits = 128

func multipliersOf(e *exactRow, basis []rest) multipliers {
	f0, den := new(big.Int).Mod(e.value.num, e.value.den), e.value.den
	complement := new(big.Int).Sub(den, f0)
	product := func(x, y, z *big.Int) *big.Int { p := new(big.Int).Mul(x, y); return p.Mul(p, z) }
	length := guardBits + den.BitLen() - min(f0.BitLen(), complement.BitLen())
	longest := 0
	for _, v := range e.index {
		longest = max(longest, basis[v].scale().BitLen())
	}
	if length += longest; e.den.BitLen()+2*den.BitLen() <= 2*length {
		// Nothing need be rounded, so a cut that the twin got just right can be proven.
		return multipliers{
			unit: product(e.den, den, complement), side: product(e.den, f0, complement),
			plain: product(one, den, complement), times: product(one, den, f0),
		}
	}
	m := multipliers{unit: powerOfTwo(length), shift: uint(e.den.BitLen())}
	above := func(num, den *big.Int) *big.Int {
		q := new(big.Int).Lsh(num, uint(length)+m.shift)
		return q.Add(q.Quo(q, den), one)
	}
	m.plain, m.times = above(one, e.den), above(f0, product(one, e.den, complement))
	m.side = f0.Quo(f0.Lsh(f0, uint(length)), den)
	return m
}

// of returns |n|·factor/2^shift, rounded up.
func (m *multipliers) of(n, factor *big.Int) *big.Int {
	p := new(big.Int).Mul(n, factor)
	if p.Sign() > 0 {
		p.Neg(p)
	}
	return p.Neg(p.Rsh(p, m.shift)) // a shift rounds down
}

// coefficient returns g for the entry a/den.
func (m *multipliers) coefficient(a, den *big.Int, integer bool) *big.Int {
	switch {
	case integer:
		f := new(big.Int).Mod(a, den)
		down := m.of(f, m.plain)
		if down.Cmp(m.side) <= 0 {
			return down
		}
		if up := m.of(f.Sub(den, f), m.times); up.Cmp(down) < 0 {
			return up
		}
		return down
	case a.Sign() > 0:
		return m.of(a, m.plain)
	}
	return m.of(a, m.times)
}

// exactCut derives the cut of a fractional row, without the entries that dropped
// marks by variable. It returns nil if a free variable stands in the way.
func (r *run) exactCut(e *exactRow, dropped map[int32]bool) *exactCut {
	m := multipliersOf(e, r.basis)
	cut := &exactCut{unit: m.unit, debt: model.At(rational.Rat{})}
	var side sum
	side.whole.Set(m.side)
	blocked := false
	for k, v := range e.index {
		rest := &r.basis[v]
		g := m.coefficient(e.entries[k], e.den, rest.integer)
		if g.Sign() == 0 || dropped[v] {
			continue
		}
		if blocked = blocked || rest.free; rest.sign < 0 {
			g.Neg(g)
		}
		side.addMul(g, rest.at)
		if rest.row == nil {
			r.scratch.addMul(v, g, one)
			continue
		}
		for t, j := range rest.row.Index {
			r.scratch.addMul(j, g, &rest.row.coef[t])
		}
		if excess := rest.row.excess; !excess.Finite {
			cut.debt.Finite = false
		} else if !excess.Value.IsZero() {
			spread := g.Add(m.of(e.entries[k], m.plain), m.of(e.entries[k], m.times))
			cut.debt.Value = cut.debt.Value.Add(excess.Value.Mul(rational.FromBigInt(spread)))
		}
	}
	r.scratch.drain(func(j int32, value *big.Int) {
		cut.index, cut.coef = append(cut.index, j), append(cut.coef, *new(big.Int).Set(value))
	})
	if cut.side = side.total(); blocked {
		return nil
	}
	return cut
}

// violation returns by how much x violates the cut, in the twin's scale.
func (c *exactCut) violation(x []rational.Rat) rational.Rat {
	return c.side.Sub(activity(c.index, c.coef, x)).Quo(rational.FromBigInt(c.unit))
}

// least returns a proven lower bound on the scaled activity of a row at the
// feasible points below the node: the exact cut's side, and the least that the
// difference of the two can be within the bounds.
func (r *run) least(of *row, c *exactCut) model.Bound {
	if !c.debt.Finite {
		return model.Bound{}
	}
	for k, j := range of.Index {
		r.scratch.addMul(j, &of.coef[k], c.unit)
	}
	negated := new(big.Int).Neg(of.scale)
	for k, j := range c.index {
		r.scratch.addMul(j, &c.coef[k], negated)
	}
	var total sum
	total.addMul(of.scale, c.side.Sub(c.debt.Value))
	bounded := true
	r.scratch.drain(func(j int32, difference *big.Int) {
		end := lower
		if difference.Sign() < 0 {
			end = upper
		}
		b := r.box(j, end)
		bounded = bounded && b.Finite
		total.addMul(difference, b.Value)
	})
	return model.Bound{Value: total.total().Quo(rational.FromBigInt(c.unit)), Finite: bounded}
}

// leastOfMultiples is least, with a second try where a coefficient errs towards a
// missing bound. A multiple of the exact cut that is just below 1, or just above,
// may turn all such errors the harmless way.
func (r *run) leastOfMultiples(of *row, c *exactCut) model.Bound {
	least := r.least(of, c)
	for _, shift := range []int{44, 32} {
		for _, step := range []int64{-1, 1} {
			if least.Finite || !c.debt.Finite {
				return least
			}
			near := *c
			near.unit = new(big.Int).Lsh(c.unit, uint(shift))
			factor := new(big.Int).Add(powerOfTwo(shift), big.NewInt(step))
			near.coef = make([]big.Int, len(c.coef))
			for k := range c.coef {
				near.coef[k].Mul(&c.coef[k], factor)
			}
			near.side, near.debt.Value = c.side.Mul(rational.FromBigInt(factor)), c.debt.Value.Mul(rational.FromBigInt(factor))
			least = r.least(of, &near)
		}
	}
	return least
}

// safelyRounded returns a cut in float64 that the exact cut and the bounds imply,
// or nil if there is none. Each coefficient moves the way that a bound can pay for.
func (r *run) safelyRounded(c *exactCut) *draft {
	const kept = 60 // bits below the largest coefficient; the rest would lengthen every later number
	longest := 0
	for k := range c.coef {
		longest = max(longest, c.coef[k].BitLen())
	}
	d, unit := &draft{}, new(big.Float).SetInt(c.unit)
	for k, j := range c.index {
		coef, low, high := &c.coef[k], r.box(j, lower).Finite, r.box(j, upper).Finite
		if coef.BitLen() < longest-kept {
			if coef.Sign() > 0 && high || coef.Sign() < 0 && low {
				continue
			}
			coef = new(big.Int).Lsh(big.NewInt(int64(coef.Sign())), uint(longest-kept))
		}
		mode := big.ToNegativeInf
		if low {
			mode = big.ToPositiveInf
		}
		a := directed(new(big.Float).SetInt(coef), unit, mode)
		if !isFinite(a) {
			return nil
		}
		d.index, d.value = append(d.index, j), append(d.value, a)
	}
	rounded := cutRow(d.index, d.value, 0)
	least := r.least(rounded, c)
	if !least.Finite {
		return nil
	}
	den := least.Value.Denom()
	d.side = directed(new(big.Float).SetInt(least.Value.Num()), new(big.Float).SetInt(den.Mul(den, rounded.scale)), big.ToNegativeInf)
	return d
}

// directed returns x/y as a float64, rounded up or down.
func directed(x, y *big.Float, mode big.RoundingMode) float64 {
	const mantissa = 53
	f, accuracy := new(big.Float).SetPrec(mantissa).SetMode(mode).Quo(x, y).Float64()
	switch { // out of the normal range, the conversion rounds once more
	case mode == big.ToPositiveInf && accuracy == big.Below:
		return math.Nextafter(f, math.Inf(1))
	case mode == big.ToNegativeInf && accuracy == big.Above:
		return math.Nextafter(f, math.Inf(-1))
	}
	return f
}
