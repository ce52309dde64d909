package shrink

import (
	"slices"

	"github.com/exactcut/exactcut/internal/audit/peer"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The structural passes remove rows and variables. The cosmetic ones make what is
// left easier to read, and often let the structural ones go further.
var (
	structural = []pass{dropComponents, fixAtPoint, dropRows, fixNearZero}
	cosmetic   = []pass{
		dropCosts, dropTerms, dropBounds, dropSides, dropIntegrality,
		shorten(1), shorten(2), shorten(3), shorten(4), shorten(6), shorten(9), shorten(12), shorten(15),
	}
)

var nonnegative = model.At(rational.Rat{})

// dropComponents removes parts of the model that share no variable with the rest.
func dropComponents(s specimen) changes {
	parent := make([]int, len(s.model.Vars))
	for j := range parent {
		parent[j] = j
	}
	root := func(j int) int {
		for ; parent[j] != j; j = parent[j] {
			parent[j] = parent[parent[j]]
		}
		return j
	}
	for _, r := range s.model.Rows {
		for _, t := range r.Terms {
			parent[root(t.Var)] = root(r.Terms[0].Var)
		}
	}
	number := map[int]int{}
	for j := range parent {
		if root(j) == j {
			number[j] = len(number)
		}
	}
	return changes{len(number), func(m *model.Model, chosen []bool) {
		fix(m, func(j int) (rational.Rat, bool) { return rational.Rat{}, chosen[number[root(j)]] })
	}}
}

// fixAtPoint fixes variables at the right answer, which so stays right.
func fixAtPoint(s specimen) changes {
	const digits = 12 // a file can state only decimals
	return changes{len(s.point), func(m *model.Model, chosen []bool) {
		fix(m, func(j int) (rational.Rat, bool) {
			if x := s.point[j]; chosen[j] && !x.IsInt() {
				return peer.Rounded(x, digits), true
			}
			return s.point[j], chosen[j]
		})
	}}
}

func fixNearZero(s specimen) changes {
	return changes{len(s.model.Vars), func(m *model.Model, chosen []bool) {
		fix(m, func(j int) (rational.Rat, bool) {
			switch v := &s.model.Vars[j]; {
			case v.Lower.Finite && v.Lower.Value.Sign() > 0:
				return v.Lower.Value, chosen[j]
			case v.Upper.Finite && v.Upper.Value.Sign() < 0:
				return v.Upper.Value, chosen[j]
			}
			return rational.Rat{}, chosen[j]
		})
	}}
}

// fix puts values in for some variables, and drops the rows that this empties.
func fix(m *model.Model, value func(j int) (x rational.Rat, fixed bool)) {
	values, position := make([]rational.Rat, len(m.Vars)), make([]int, len(m.Vars))
	var kept []model.Var
	for j, v := range m.Vars {
		if x, fixed := value(j); fixed {
			values[j], position[j] = x, -1
		} else {
			position[j], kept = len(kept), append(kept, v)
		}
	}
	rows := m.Rows[:0]
	for _, r := range m.Rows {
		shift, terms := r.Activity(values), r.Terms[:0]
		for _, t := range r.Terms {
			if position[t.Var] >= 0 {
				terms = append(terms, model.Term{Var: position[t.Var], Coef: t.Coef})
			}
		}
		for _, side := range []*model.Bound{&r.Lower, &r.Upper} {
			if side.Finite {
				side.Value = side.Value.Sub(shift)
			}
		}
		if emptied := len(terms) == 0 && len(r.Terms) > 0; !emptied {
			r.Terms = terms
			rows = append(rows, r)
		}
	}
	m.Vars, m.Rows = kept, rows
}

func dropRows(s specimen) changes {
	return each(len(s.model.Rows), func(m *model.Model, i int) { m.Rows[i] = model.Row{} }) // a row without sides vanishes
}

func dropCosts(s specimen) changes {
	return each(len(s.model.Vars), func(m *model.Model, j int) { m.Vars[j].Cost = rational.Rat{} })
}

func dropIntegrality(s specimen) changes {
	return each(len(s.model.Vars), func(m *model.Model, j int) { m.Vars[j].Integer = false })
}

// dropBounds gives variables the bounds that a file need not state.
func dropBounds(s specimen) changes {
	return each(2*len(s.model.Vars), func(m *model.Model, k int) {
		if v := &m.Vars[k/2]; k%2 == 0 {
			v.Lower = nonnegative
		} else {
			v.Upper = model.Bound{}
		}
	})
}

// dropSides leaves one side of a ranged row.
func dropSides(s specimen) changes {
	return each(2*len(s.model.Rows), func(m *model.Model, k int) {
		switch r := &m.Rows[k/2]; {
		case !r.Lower.Finite || !r.Upper.Finite || r.IsEquality():
		case k%2 == 0:
			r.Lower = model.Bound{}
		default:
			r.Upper = model.Bound{}
		}
	})
}

func dropTerms(s specimen) changes {
	count := 0
	for i := range s.model.Rows {
		count += len(s.model.Rows[i].Terms)
	}
	return changes{count, func(m *model.Model, chosen []bool) {
		for i := range m.Rows {
			var kept []model.Term
			for k, t := range m.Rows[i].Terms {
				if !chosen[k] {
					kept = append(kept, t)
				}
			}
			chosen, m.Rows[i].Terms = chosen[len(m.Rows[i].Terms):], kept
		}
	}}
}

// shorten rounds numbers to so many digits. Equal numbers are rounded alike, so
// that an equation stays one and a big M stays the same in all its rows.
func shorten(digits int) pass {
	return func(s specimen) changes {
		var long []rational.Rat
		for _, x := range peer.Numbers(s.model) {
			if significant(*x) > digits {
				long = append(long, x.Abs())
			}
		}
		slices.SortFunc(long, rational.Rat.Cmp)
		long = slices.CompactFunc(long, rational.Rat.Equal)
		return changes{len(long), func(m *model.Model, chosen []bool) {
			for _, x := range peer.Numbers(m) {
				if k, found := slices.BinarySearchFunc(long, x.Abs(), rational.Rat.Cmp); found && chosen[k] {
					*x = peer.Rounded(*x, digits)
				}
			}
		}}
	}
}

// each returns count changes that do not affect one another.
func each(count int, change func(m *model.Model, k int)) changes {
	return changes{count, func(m *model.Model, chosen []bool) {
		for k := range chosen {
			if chosen[k] {
				change(m, k)
			}
		}
	}}
}
