package linearform

import (
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// end is an end of an interval, as the sign of the direction that it limits.
type end int

const lower, upper end = -1, 1

var ends = [...]end{lower, upper}

func (e end) of(in *model.Interval) *model.Bound {
	if e == lower {
		return &in.Lower
	}
	return &in.Upper
}

// through returns the end of t's variable that takes t to the end e.
func (e end) through(t model.Term) end { return e * end(t.Coef.Sign()) }

// extreme returns the sum of the terms with each at the given end, but for those
// that have no such end. It lists the places of the first two of them.
func extreme(terms []model.Term, known []model.Interval, e end) (sum rational.Rat, missing []int) {
	for k, t := range terms {
		switch b := e.through(t).of(&known[t.Var]); {
		case t.Coef.IsZero():
		case b.Finite:
			sum = sum.Add(t.Coef.Mul(b.Value))
		default:
			if missing = append(missing, k); len(missing) > 1 {
				return sum, missing
			}
		}
	}
	return sum, missing
}

// provenBounds returns the bounds of m's variables, with absent ones filled in, in
// rounds. In each, an absent bound gets the tightest value that any one row implies
// from the bounds known before that round. A bound never changes once it is known.
func provenBounds(m *model.Model) []model.Interval {
	known, rowsOf := make([]model.Interval, len(m.Vars)), make([][]int, len(m.Vars))
	for j := range m.Vars {
		known[j] = m.Vars[j].Bounds()
	}
	var due []int
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			if !known[t.Var].Lower.Finite || !known[t.Var].Upper.Finite {
				rowsOf[t.Var], due = append(rowsOf[t.Var], i), append(due, i)
			}
		}
	}
	for len(due) > 0 {
		slices.Sort(due)
		found := map[int]model.Interval{}
		for _, i := range slices.Compact(due) {
			imply(&m.Rows[i], known, found)
		}
		due = due[:0]
		for j, in := range found {
			known[j] = known[j].Intersect(in)
			due = append(due, rowsOf[j]...)
		}
	}
	return known
}

// imply narrows found by what row implies for the bounds that are not known.
func imply(row *model.Row, known []model.Interval, found map[int]model.Interval) {
	for _, e := range ends {
		side := e.of(&model.Interval{Lower: row.Lower, Upper: row.Upper})
		if !side.Finite {
			continue
		}
		sum, missing := extreme(row.Terms, known, -e)
		for k, t := range row.Terms {
			if t.Coef.IsZero() || e.through(t).of(&known[t.Var]).Finite || len(missing) > 1 || len(missing) == 1 && missing[0] != k {
				continue
			}
			others := sum
			if own := (-e).through(t).of(&known[t.Var]); own.Finite {
				others = sum.Sub(t.Coef.Mul(own.Value))
			}
			var in model.Interval
			*e.through(t).of(&in) = model.At(side.Value.Sub(others).Quo(t.Coef))
			found[t.Var] = found[t.Var].Intersect(in)
		}
	}
}
