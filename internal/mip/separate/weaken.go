package separate

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
)

// A cut with long coefficients is weakened to short ones, by adding small
// multiples of the columns' bounds (Cook, Dash, Fukasawa and Goycoolea, 2009).

const (
	// widestSpan limits, in bits, the ratio of a cut's coefficients.
	widestSpan = 27
	// negligibleShare is the part of the largest term below which one is dropped.
	negligibleShare = 1e-6
)

// brevity holds lengths in bits. Coefficients stay as they are up to exact. A weakened
// cut's longest keeps longest, and more if that leaves its shortest fewer than shortest.
type brevity struct{ exact, longest, shortest int }

// brevity is greater with a proof, where a cut's digits lengthen every sum that it is in.
func (s *Separator) brevity() brevity {
	if s.box.Proving {
		return brevity{16, 14, 7}
	}
	return brevity{30, 24, 10}
}

// finish returns a cut as a row with short coefficients, or nil if it is too
// dense, too badly scaled or too shallow.
func (s *Separator) finish(cut *splitCut) *program.Row {
	unit := wide.Content(cut.coef)
	shortest, longest := bitRange(cut.coef)
	if longest-unit.BitLen() > s.brevity().exact || longest-shortest > widestSpan {
		shift, ok := s.weaken(cut)
		if !ok {
			return nil
		}
		unit = wide.Of(1).Lsh(shift)
	}
	if len(cut.index) > 2*s.MostTerms {
		return nil
	}
	coef := make([]wide.Int, len(cut.coef))
	for k, c := range cut.coef {
		coef[k], _ = c.DivMod(unit)
	}
	p := s.program
	row := p.NewRow(cut.index, coef)
	row.Cut = true
	if _, den, short := cut.side.Quo(unit.Rat()).Words(); !row.Integral && (!short || den > 1<<20) {
		const sideBits = 16
		cut.side = program.Shifted(program.Shifted(cut.side.Quo(unit.Rat()), sideBits).Floor(), -sideBits).Mul(unit.Rat())
	}
	var step *proof.Step
	if view := s.box.Now(); s.box.Proving {
		step = proof.Lazy(func(scribe *proof.Scribe) proof.Line { return cut.prove(scribe, p, view) })
	}
	if p.SetScaledSide(row, lower, cut.side, unit.Rat(), step); !(s.Efficacy(row) > leastEfficacy) {
		return nil
	}
	return row
}

func bitRange(coef []wide.Int) (shortest, longest int) {
	shortest = math.MaxInt32
	for _, c := range coef {
		if length := c.BitLen(); length > 0 {
			shortest, longest = min(shortest, length), max(longest, length)
		}
	}
	return min(shortest, longest), longest
}

// weaken makes all coefficients multiples of 2^shift.
func (s *Separator) weaken(cut *splitCut) (shift int, ok bool) {
	var side wide.Sum
	move := func(k int, target wide.Int) bool {
		step := target.Sub(cut.coef[k])
		bound := s.exactBound(cut.index[k], program.EndOf(step.Sign() < 0))
		if !bound.Finite && !step.IsZero() {
			return false
		}
		side.Add(step, bound.Value)
		cut.coef[k] = target
		return true
	}
	_, longest := bitRange(cut.coef)
	largest := 0.0
	for k, j := range cut.index {
		largest = max(largest, math.Abs(cut.coef[k].Float(longest))*max(1, math.Abs(s.x[j])))
	}
	for k, j := range cut.index {
		c := cut.coef[k].Float(longest)
		loss := math.Abs(c) * max(1, math.Abs(s.bounds[j][program.EndOf(c > 0)]-s.x[j]))
		tooShort := cut.coef[k].BitLen() < longest-widestSpan
		if (tooShort || loss < negligibleShare*largest) && !move(k, wide.Int{}) && tooShort &&
			!move(k, wide.Of(int64(cut.coef[k].Sign())).Lsh(longest-widestSpan)) {
			return 0, false
		}
	}
	shortest, longest := bitRange(cut.coef)
	shift = max(0, min(longest-s.brevity().longest, shortest-s.brevity().shortest))
	kept := 0
	for k, j := range cut.index {
		// Rounding against the nearer bound costs the point least.
		down := cut.coef[k].Rsh(shift).Lsh(shift)
		targets := [2]wide.Int{cut.coef[k].Neg().Rsh(shift).Lsh(shift).Neg(), down}
		nearer := program.EndOf(s.bounds[j][upper]-s.x[j] < s.x[j]-s.bounds[j][lower])
		if !move(k, targets[nearer]) {
			return 0, false
		}
		if !cut.coef[k].IsZero() {
			cut.index[kept], cut.coef[kept] = j, cut.coef[k]
			kept++
		}
	}
	cut.index, cut.coef, cut.side = cut.index[:kept], cut.coef[:kept], cut.side.Add(side.Value())
	return shift, true
}
