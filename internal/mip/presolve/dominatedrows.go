package presolve

import (
	"math"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/model"
)

// A side is redundant if a multiple of another side and the bounds imply it. The
// pairs tried are those where one row has all the columns of the other.

// signature hashes the columns of a row to bits.
func signature(row *program.Row) uint64 {
	var set uint64
	for _, j := range row.Index {
		set |= 1 << (uint64(j+1) * 0x9e3779b97f4a7c15 >> 58)
	}
	return set
}

type rowPairs struct {
	*reducer
	signatures []uint64
	// value holds the coefficients of the row in hand, by column.
	value []float64
}

func (r *reducer) newRowPairs() *rowPairs {
	p := &rowPairs{reducer: r, signatures: make([]uint64, len(r.rows)), value: make([]float64, len(r.columns))}
	for i, row := range r.liveRows {
		p.signatures[i] = signature(row)
	}
	r.work += int64(r.nonzeros)
	return p
}

// hold spreads the coefficients of a row, and returns the function that clears them.
func (p *rowPairs) hold(row *program.Row) func() {
	for k, j := range row.Index {
		p.value[j] = row.Value[k]
	}
	return func() {
		for _, j := range row.Index {
			p.value[j] = 0
		}
	}
}

// rarest returns the position in row of the column with the fewest entries, other than skip.
func (r *reducer) rarest(row *program.Row, skip int) int {
	best := -1
	for k, j := range row.Index {
		if k != skip && (best < 0 || len(r.columns[j].entries) < len(r.columns[row.Index[best]].entries)) {
			best = k
		}
	}
	return best
}

func (r *reducer) dropDominatedRows() {
	p, allowed := r.newRowPairs(), r.allow(30)
	var supersets []entry
	for i, row := range r.liveRows {
		if row.Cut || row.Wild || !allowed() {
			continue
		}
		k := r.rarest(row, -1)
		entries := r.columns[row.Index[k]].entries
		supersets, r.work = supersets[:0], r.work+int64(len(entries)+len(row.Index))
		for _, e := range entries {
			if p.signatures[i]&^p.signatures[e.row] == 0 && e.row != i && len(r.rows[e.row].Index) >= len(row.Index) {
				supersets = append(supersets, e)
			}
		}
		release := p.hold(row)
		for _, e := range supersets {
			if long := r.rows[e.row].Row; r.rows[i].Row != nil && !long.Cut && !long.Wild {
				p.compare(entry{i, int32(k), row.Value[k]}, e)
			}
		}
		release()
	}
}

// compare tries the multiple of the row in hand that agrees with a longer row in one column.
func (p *rowPairs) compare(short, long entry) {
	a, b, ratio := p.rows[short.row].Row, p.rows[long.row].Row, long.value/short.value
	var rest [2]float64 // the range of b - ratio·a
	shared := 0
	for k, j := range b.Index {
		v := b.Value[k]
		if p.value[j] != 0 {
			v, shared = v-ratio*p.value[j], shared+1
		}
		if math.Abs(v) > nearly*math.Abs(b.Value[k]) {
			flip := program.EndOf(v < 0)
			rest[lower], rest[upper] = rest[lower]+v*p.box[j][flip], rest[upper]+v*p.box[j][flip.Other()]
		}
	}
	if p.work += int64(len(b.Index)); shared < len(a.Index) {
		return
	}
	blur := p.rows[long.row].activity.blur
	for _, end := range ends {
		match := end ^ program.EndOf(ratio < 0)
		gap := b.Sides[end].Float - ratio*a.Sides[match].Float
		if !b.Sides[end].Finite || !a.Sides[match].Finite {
			continue
		}
		if (rest[end]-gap)*end.Sign() >= -blur && p.dropImplied(long, end, short, match) ||
			(gap-rest[end.Other()])*end.Sign() >= -blur && p.dropImplied(short, match, long, end) {
			return
		}
	}
}

// dropImplied drops a side of the target's row if a side of the source's implies
// it. An equality stays whole, since more can be done with it.
func (r *reducer) dropImplied(target entry, end program.End, source entry, side program.End) bool {
	row, other := r.rows[target.row].Row, r.rows[source.row].Row
	if row.IsEquality() {
		return false
	}
	scale := other.Coef[source.at].Abs()
	f := r.infer(row.Index, scaled(row.Coef, scale), end, part{sideOf(other, side), row.Coef[target.at].Abs()})
	if isTighter(model.At(row.Sides[end].Value.Mul(scale.Rat())), f.Bound, end) {
		return false
	}
	r.replace(target.row, withoutSide(row, end))
	return true
}
