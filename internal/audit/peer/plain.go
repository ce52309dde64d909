package peer

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Plain returns m in terms that every solver reads alike. Its names are x1, x2, ...
// and r1, r2, ...; a fraction without a decimal is rounded as a double would be; a
// constant is the cost of one more variable, fixed at 1; and there is at least one
// row, but none without a side.
func Plain(m *model.Model) *model.Model {
	p := m.Clone()
	one := model.At(rational.Int(1))
	if !p.Constant.IsZero() || len(p.Vars) == 0 {
		p.Vars = append(p.Vars, model.Var{Cost: p.Constant, Lower: one, Upper: one})
	}
	p.Name, p.ObjectiveName, p.Constant = "", "obj", rational.Rat{}
	p.Rows = slices.DeleteFunc(p.Rows, func(r model.Row) bool { return !r.Lower.Finite && !r.Upper.Finite })
	if len(p.Rows) == 0 {
		p.Rows = []model.Row{{Upper: one}}
	}
	for j := range p.Vars {
		p.Vars[j].Name = "x" + strconv.Itoa(j+1)
	}
	for i := range p.Rows {
		p.Rows[i].Name = "r" + strconv.Itoa(i+1)
	}
	for _, x := range Numbers(p) {
		const doubleDigits = 17
		if !isDecimal(*x) {
			*x = Rounded(*x, doubleDigits)
		}
	}
	return p
}

// Numbers returns the place of each cost, coefficient, finite bound and finite side.
func Numbers(m *model.Model) (places []*rational.Rat) {
	add := func(bounds ...*model.Bound) {
		for _, b := range bounds {
			if b.Finite {
				places = append(places, &b.Value)
			}
		}
	}
	for j := range m.Vars {
		v := &m.Vars[j]
		places = append(places, &v.Cost)
		add(&v.Lower, &v.Upper)
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		for k := range r.Terms {
			places = append(places, &r.Terms[k].Coef)
		}
		add(&r.Lower, &r.Upper)
	}
	return places
}

// Rounded returns x to so many significant digits.
func Rounded(x rational.Rat, digits int) rational.Rat {
	text, _ := x.Decimal(digits)
	if rounded, err := rational.Parse(text); err == nil {
		return rounded
	}
	return x
}

// isDecimal reports whether the denominator of x divides a power of ten.
func isDecimal(x rational.Rat) bool {
	if x.IsInt() {
		return true
	}
	den := x.Denom()
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(den.BitLen())), den).Sign() == 0
}
