package lattice

import (
	"slices"
	"strconv"

	"github.com/exactcut/exactcut/internal/mip/effort"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

var one, half = rational.Int(1), rational.New(1, 2)

// The sides of a row.
const lower, upper = 0, 1

// region is a subproblem in coordinates of its own. Each point of the subproblem
// gives a point of the region with the same cost, and each point of the region lifts
// to one of the part. The columns have no bounds but the rows. A region is never modified.
type region struct {
	columns []column
	rows    []row
	// The part's cost is cost + constant + Σ dropped, where each of those rows is tight.
	cost     model.Row
	constant rational.Rat
	dropped  []citation
	lift     func([]rational.Rat) []rational.Rat
	// bounded means that the points that cost no more than any given value are bounded.
	bounded bool
	// reduced means that the columns come from a frame, and so are well conditioned.
	reduced bool
}

type column struct {
	integer bool
	form    func() form // needed for proofs only
}

// row is a constraint, and the proofs that terms ≥ Lower and that -terms ≥ -Upper.
type row struct {
	model.Row
	proofs [2]*proof.Step
}

func (r *row) side(end int) *model.Bound {
	if end == lower {
		return &r.Lower
	}
	return &r.Upper
}

// signed returns x for the lower side, and -x for the upper.
func signed(x rational.Rat, end int) rational.Rat {
	if end == upper {
		return x.Neg()
	}
	return x
}

func single(column int) []model.Term { return []model.Term{{Var: column, Coef: one}} }

func scaled(terms []model.Term, factor rational.Rat) []model.Term {
	terms = slices.Clone(terms)
	for k := range terms {
		terms[k].Coef = terms[k].Coef.Mul(factor)
	}
	return terms
}

// sparse returns the nonzero entries of a vector.
func sparse(values []rational.Rat) []model.Term {
	var terms []model.Term
	for j, x := range values {
		if !x.IsZero() {
			terms = append(terms, model.Term{Var: j, Coef: x})
		}
	}
	return terms
}

func round(x rational.Rat) rational.Rat { return x.Add(half).Floor() }

func (r *region) withoutCost() *region {
	free := *r
	free.cost = model.Row{}
	return &free
}

func (r *region) with(rows ...row) *region {
	more := *r
	more.rows = slices.Concat(r.rows, rows)
	return &more
}

// kinds lists the continuous columns and the integer ones.
func (r *region) kinds() (continuous, integer []int) {
	for k, c := range r.columns {
		if c.integer {
			integer = append(integer, k)
		} else {
			continuous = append(continuous, k)
		}
	}
	return continuous, integer
}

func (r *region) areIntegers(terms []model.Term) bool {
	return !slices.ContainsFunc(terms, func(t model.Term) bool { return !r.columns[t.Var].integer })
}

// grain returns a number of which the cost is always a multiple, or zero.
func (r *region) grain() rational.Rat {
	if !r.areIntegers(r.cost.Terms) {
		return rational.Rat{}
	}
	return coprime.Content(r.cost.Terms)
}

// bound returns the least cost in the part of a point where the region's is at least this.
func (r *region) bound(least rational.Rat) rational.Rat {
	if grain := r.grain(); !grain.IsZero() {
		least = least.Quo(grain).Ceil().Mul(grain)
	}
	return least.Add(r.constant)
}

// tighten scales each row to coprime integers, rounds the sides of those on integer
// columns, and merges parallel rows. If two sides cross, it returns the refutation instead.
func (s *search) tighten(r *region) (tight *region, refutation *proof.Step) {
	tight = r.with()
	tight.rows = nil
	place := map[string]int{}
	for i := range r.rows {
		if !r.rows[i].Lower.Finite && !r.rows[i].Upper.Finite {
			continue
		}
		next := s.normalise(r, &r.rows[i])
		key := keyOf(next.Terms)
		s.meter.Spend(int64(300 + 100*len(next.Terms) + 20*len(key)))
		k, seen := place[key]
		if !seen {
			k, place[key], tight.rows = len(tight.rows), len(tight.rows), append(tight.rows, row{Row: model.Row{Terms: next.Terms}})
		}
		if tight.rows[k].intersect(&next); tight.rows[k].isEmpty() {
			return nil, s.crossed(&tight.rows[k])
		}
	}
	tight.rows = slices.DeleteFunc(tight.rows, func(r row) bool { return len(r.Terms) == 0 })
	return tight, nil
}

func (r *row) intersect(other *row) {
	for end := range r.proofs {
		own, offered := r.side(end), other.side(end)
		if offered.Finite && (!own.Finite || signed(offered.Value.Sub(own.Value), end).Sign() > 0) {
			*own, r.proofs[end] = *offered, other.proofs[end]
		}
	}
}

func (r *row) isEmpty() bool {
	if len(r.Terms) == 0 {
		return r.Lower.Finite && r.Lower.Value.Sign() > 0 || r.Upper.Finite && r.Upper.Value.Sign() < 0
	}
	return r.Lower.Finite && r.Upper.Finite && r.Lower.Value.Cmp(r.Upper.Value) > 0
}

// primitive returns the nonzero terms in order, times the factor that makes them coprime
// integers of which the first is positive.
func primitive(terms []model.Term) ([]model.Term, rational.Rat) {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t model.Term) bool { return t.Coef.IsZero() })
	if len(terms) == 0 {
		return nil, one
	}
	slices.SortFunc(terms, func(a, b model.Term) int { return a.Var - b.Var })
	factor := rational.Int(int64(terms[0].Coef.Sign())).Quo(coprime.Content(terms))
	return scaled(terms, factor), factor
}

func keyOf(terms []model.Term) string {
	var key []byte
	for _, t := range terms {
		key = append(t.Coef.Append(append(strconv.AppendInt(key, int64(t.Var), 10), ':')), ' ')
	}
	return string(key)
}

// Direction returns a key that parallel rows share, and the factor that makes them equal.
func Direction(terms []model.Term) (string, rational.Rat) {
	terms, factor := primitive(terms)
	return keyOf(terms), factor
}

// normalise returns a row of r with primitive terms, and rounded if it can be.
func (s *search) normalise(r *region, old *row) row {
	terms, factor := primitive(old.Terms)
	if len(terms) == 0 {
		return row{model.Row{Lower: old.Lower, Upper: old.Upper}, old.proofs}
	}
	flip := max(0, -factor.Sign())
	next, whole := row{Row: model.Row{Terms: terms}}, r.areIntegers(terms)
	for end := range next.proofs {
		from := old.side(end ^ flip)
		if !from.Finite {
			continue
		}
		side := signed(from.Value.Mul(factor), end)
		rounds := whole && !side.IsInt()
		if rounds {
			side = side.Ceil()
		}
		*next.side(end), next.proofs[end] = model.At(signed(side, end)), old.proofs[end^flip]
		if rounds || !factor.Abs().Equal(one) {
			next.proofs[end] = s.derive(r, next.Row, end, rounds, citation{old.proofs[end^flip], factor.Abs()})
		}
	}
	return next
}

// fix returns r without the columns that have an equality in fixed.
func (s *search) fix(r *region, fixed []*row) *region {
	sub, place := &region{bounded: r.bounded, reduced: r.reduced}, make([]int, len(r.columns))
	for k, c := range r.columns {
		if place[k] = len(sub.columns); fixed[k] == nil {
			sub.columns = append(sub.columns, c)
		}
	}
	renumber := func(terms []model.Term) {
		for k := range terms {
			terms[k].Var = place[terms[k].Var]
		}
	}
	for i := range r.rows {
		sub.rows = append(sub.rows, s.substitute(r, &r.rows[i], fixed))
		sub.rows[i].Terms = slices.Clone(sub.rows[i].Terms)
		renumber(sub.rows[i].Terms)
	}
	var value rational.Rat
	sub.cost.Terms, value = s.split(r.cost.Terms, fixed)
	renumber(sub.cost.Terms)
	sub.constant, sub.dropped = r.constant.Add(value), slices.Concat(r.dropped, citeFixed(r.cost.Terms, fixed, lower))
	sub.lift = func(y []rational.Rat) []rational.Rat {
		x := make([]rational.Rat, len(fixed))
		for k, equality := range fixed {
			if equality != nil {
				x[k] = equality.Lower.Value
			} else {
				x[k] = y[place[k]]
			}
		}
		return r.lift(x)
	}
	return sub
}

// substitute returns a row of r with the values of the fixed columns moved to its sides.
func (s *search) substitute(r *region, old *row, fixed []*row) row {
	terms, value := s.split(old.Terms, fixed)
	next := row{shifted(&old.Row, terms, value), old.proofs}
	for end, step := range old.proofs {
		if len(terms) < len(old.Terms) && next.side(end).Finite && s.Prove {
			next.proofs[end] = s.derive(r, next.Row, end, false, append(citeFixed(old.Terms, fixed, 1-end), citation{step, one})...)
		}
	}
	return next
}

// shifted returns the row that is left of r if its terms are these plus a value.
func shifted(r *model.Row, terms []model.Term, value rational.Rat) model.Row {
	return model.Row{
		Terms: terms,
		Lower: model.Bound{Value: r.Lower.Value.Sub(value), Finite: r.Lower.Finite},
		Upper: model.Bound{Value: r.Upper.Value.Sub(value), Finite: r.Upper.Finite},
	}
}

// split returns the terms on columns that are not fixed, and the value of the others.
func (s *search) split(terms []model.Term, fixed []*row) (rest []model.Term, value rational.Rat) {
	for _, t := range terms {
		if fixed[t.Var] == nil {
			rest = append(rest, t)
		} else {
			value = value.Add(t.Coef.Mul(fixed[t.Var].Lower.Value))
		}
	}
	s.meter.Spend(int64(len(terms)) * ratWork(value))
	return rest, value
}

// ratWork estimates an addition and a multiplication that involve x.
func ratWork(x rational.Rat) int64 {
	if _, _, short := x.Words(); short {
		return 25
	}
	if x.IsInt() {
		return 8 * effort.Product(x.Num().BitLen())
	}
	return 40 * effort.Product(x.Num().BitLen()+x.Denom().BitLen())
}
