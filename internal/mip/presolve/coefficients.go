package presolve

import (
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// Measure each column from the bound at which it helps a side least, so that the
// side reads Σ a·t ≥ shortfall with a, t ≥ 0. One step of an integer column with
// a > shortfall satisfies the side alone, so a may be cut down to the shortfall.
// The proof is one split: those columns all rest, and the old row applies, or at
// least one has moved, and the bounds suffice.

// longestScale limits, in bits, the factor that makes the shortfall an integer.
const longestScale = 40

func (r *reducer) tightenCoefficients(i int, end program.End, shortfall rational.Rat) {
	row, p := r.rows[i], r.program
	limit, scale := wide.FromRat(shortfall), wide.Denominator(shortfall)
	isLarge := func(k int) bool {
		return p.Columns[row.Index[k]].Integer && row.Coef[k].Abs().Mul(scale).Cmp(limit) > 0
	}
	var large []int
	for k := range row.Index {
		if isLarge(k) {
			large = append(large, k)
		}
	}
	if len(large) == 0 || scale.BitLen() > longestScale {
		return
	}
	coef := make([]wide.Int, len(row.Coef))
	for k, c := range row.Coef {
		coef[k] = c.Mul(scale)
	}
	var side, rest wide.Sum
	var moves program.Row // Σ t over the large columns, but for a constant
	var mostCut wide.Int
	side.Add(scale, row.Sides[end].Value)
	for _, k := range large {
		j, old, restEnd := row.Index[k], coef[k], towards(coef[k], end)
		anchor, direction := r.box.Exact(j, restEnd).Value, wide.Of(1).Signed(restEnd == upper)
		coef[k] = limit.Signed(old.Sign() < 0)
		side.Add(coef[k].Sub(old), anchor)
		rest.Add(direction, anchor)
		moves.Index, moves.Coef = append(moves.Index, j), append(moves.Coef, direction)
		if cut := old.Abs().Sub(limit); cut.Cmp(mostCut) > 0 {
			mostCut = cut
		}
	}
	d := draft{index: row.Index, coef: coef, cut: row.Cut}
	d.sides[end] = draftSide{finite: true, value: side.Value()}
	if view := r.box.Now(); p.Proving {
		d.sides[end].step = proof.Lazy(func(s *proof.Scribe) proof.Line {
			split := s.Split(p.Claim(moves.Index, moves.Coef, rest.Value(), lower))
			assumed := domain.Assumed(moves.Index, moves.Coef, rest.Value(), split)
			claim := p.Claim(row.Index, coef, side.Value(), end)
			resting := view.Derive(s, claim, []program.Part{sideOf(row, end, scale), sideOf(assumed, upper, mostCut)})
			moved := view.Derive(s, claim, []program.Part{sideOf(assumed, lower, limit)})
			return s.Join(claim, split, resting, moved)
		})
	}
	r.replace(i, d)
}
