package spell

import (
	"math/big"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// span is the least and the greatest magnitude among some nonzero numbers.
type span struct{ least, most rational.Rat }

func (s *span) add(x rational.Rat) {
	if x = x.Abs(); x.IsZero() {
		return
	}
	if s.least.IsZero() || x.Cmp(s.least) < 0 {
		s.least = x
	}
	if x.Cmp(s.most) > 0 {
		s.most = x
	}
}

func (s *span) addBounds(bounds ...model.Bound) {
	for _, b := range bounds {
		if b.Finite {
			s.add(b.Value)
		}
	}
}

func (s *span) String() string {
	const digits = 3
	least, _ := s.least.Decimal(digits)
	most, _ := s.most.Decimal(digits)
	switch {
	case s.most.IsZero():
		return "none"
	case least == most:
		return least
	}
	return least + " to " + most
}

// Magnitudes gives the ranges of the nonzero numbers of m, which show how it is scaled.
func Magnitudes(m *model.Model) string {
	var matrix, costs, bounds, sides span
	for j := range m.Vars {
		costs.add(m.Vars[j].Cost)
		bounds.addBounds(m.Vars[j].Lower, m.Vars[j].Upper)
	}
	for i := range m.Rows {
		sides.addBounds(m.Rows[i].Lower, m.Rows[i].Upper)
		for _, t := range m.Rows[i].Terms {
			matrix.add(t.Coef)
		}
	}
	return strings.Join([]string{"matrix " + matrix.String(), "costs " + costs.String(), "bounds " + bounds.String(), "sides " + sides.String()}, ", ")
}

// Gap returns |objective - bound| / |objective|, or nil if there is none.
func Gap(objective, bound *big.Rat) *big.Rat {
	if objective == nil || bound == nil {
		return nil
	}
	if objective.Cmp(bound) == 0 {
		return new(big.Rat)
	}
	if objective.Sign() == 0 {
		return nil
	}
	gap := new(big.Rat).Sub(objective, bound)
	return gap.Abs(gap.Quo(gap, objective))
}

// Percent writes a share as "12.35%".
func Percent(share *big.Rat) string {
	const digits = 4
	text, _ := rational.FromBig(share).Mul(rational.Int(100)).Decimal(digits)
	return text + "%"
}
