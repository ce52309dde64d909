package lattice

import (
	"math"
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/mip/reduction"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The lattice is reduced in the norm |x|² = Σ (a·x / width)², summed over the rows,
// where width is how far a·x varies over the relaxation. In that norm the relaxation
// is roughly a ball, so the long vectors at the end of a reduced basis are those along
// which it holds few layers of the lattice. The widths only steer: any give a valid frame.

// precision is the least weight of a row, which is rounded to an integer.
const precision = 256

// slab is a row with two sides, between which a region lies.
type slab struct {
	terms       []model.Term
	least, most rational.Rat
	// lean is how far the region's centre lies above the middle, from -1 to 1.
	lean float64
}

func (b *slab) width() rational.Rat  { return b.most.Sub(b.least) }
func (b *slab) middle() rational.Rat { return b.most.Add(b.least).Mul(half) }

// declared returns slabs from the sides alone, for a first frame in which the linear
// programs of measure are well conditioned. A row with one side counts as the widest.
func declared(r *region) []slab {
	widest := one
	for i := range r.rows {
		if at := &r.rows[i]; at.Lower.Finite && at.Upper.Finite && at.Upper.Value.Sub(at.Lower.Value).Cmp(widest) > 0 {
			widest = at.Upper.Value.Sub(at.Lower.Value)
		}
	}
	var slabs []slab
	if len(r.cost.Terms) > 0 {
		unit := coprime.Content(r.cost.Terms)
		slabs = append(slabs, slab{terms: r.cost.Terms, least: r.constant.Neg(), most: widest.Mul(unit).Sub(r.constant)})
	}
	for i := range r.rows {
		at := &r.rows[i]
		b := slab{terms: at.Terms, least: at.Lower.Value, most: at.Upper.Value}
		if !at.Lower.Finite {
			b.least = b.most.Sub(widest)
		} else if !at.Upper.Finite {
			b.most = b.least.Add(widest)
		}
		slabs = append(slabs, b)
	}
	return slabs
}

// measure returns a slab for each row of the bounded region r, at most three times as
// wide as need be. It looks only at the points that cost up to cutoff, which must exceed
// the least cost, that of relaxed. Those span the same dimensions as all the points do.
func (s *search) measure(r *region, relaxed *exactlp.Result, cutoff rational.Rat) []slab {
	p, basis := r.problem(nil), relaxed.Basis
	slabs := make([]slab, len(r.rows), len(r.rows)+1)
	if len(r.cost.Terms) > 0 {
		p.Rows, basis = append(p.Rows, model.Row{Terms: r.cost.Terms, Upper: model.At(cutoff)}), append(slices.Clip(basis), simplex.Basic)
		slabs = slabs[:cap(slabs)]
		slabs[len(r.rows)] = slab{terms: r.cost.Terms, least: relaxed.Objective, most: cutoff}
	}
	seen := [2][]rational.Rat{slices.Clone(relaxed.Activities), slices.Clone(relaxed.Activities)}
	var corners [][]rational.Rat
	oneSided := 0
	for i := range r.rows {
		if r.rows[i].Lower.Finite != r.rows[i].Upper.Finite {
			oneSided++
		}
		var ends [2]rational.Rat
		order := [2]int{lower, upper}
		if r.rows[i].Lower.Finite {
			order = [2]int{upper, lower}
		}
		for _, end := range order {
			side := r.rows[i].side(end)
			if side.Finite && side.Value.Sub(seen[end][i]).Abs().Cmp(seen[upper][i].Sub(seen[lower][i])) <= 0 {
				ends[end] = side.Value
				continue
			}
			p.Cost = dense(scaled(r.rows[i].Terms, signed(one, end)), len(r.columns))
			extreme := s.solveLP(p, basis)
			ends[end], basis, corners = extreme.Activities[i], extreme.Basis, append(corners, extreme.Activities)
			widen(seen, extreme.Activities, i)
		}
		slabs[i] = slab{terms: r.rows[i].Terms, least: ends[lower], most: ends[upper]}
	}
	// A box has its centre in the middle of each slab, but a simplex has it near the sides.
	if 2*oneSided > len(r.rows) {
		for i := range slabs {
			slabs[i].centre(corners, i)
		}
	}
	return slabs
}

// centre leans slab i towards the mean of some corners, which are given by their activities.
func (b *slab) centre(corners [][]rational.Rat, i int) {
	sum := 0.0
	for _, activities := range corners {
		sum += activities[i].Float64()
	}
	if lean := 2 * (sum/float64(len(corners)) - b.middle().Float64()) / b.width().Float64(); math.Abs(lean) <= 1 {
		b.lean = lean
	}
}

// widen adds the activities of the rows from first on to the ranges seen.
func widen(seen [2][]rational.Rat, activities []rational.Rat, first int) {
	for i := first; i < len(seen[lower]); i++ {
		if activities[i].Cmp(seen[lower][i]) < 0 {
			seen[lower][i] = activities[i]
		} else if activities[i].Cmp(seen[upper][i]) > 0 {
			seen[upper][i] = activities[i]
		}
	}
}

// hidden returns the slabs without width, as equalities.
func (s *search) hidden(r *region, slabs []slab) (equalities []row) {
	for _, b := range slabs {
		if b.width().IsZero() {
			claim := model.Row{Terms: b.terms, Lower: model.At(b.least), Upper: model.At(b.least)}
			equalities = append(equalities, row{claim, [2]*proof.Step{s.implied(r, claim, lower), s.implied(r, claim, upper)}})
		}
	}
	return equalities
}

// frame is a region in reduced coordinates, with its origin near the middle. Its last
// integer column is about the one with the fewest layers.
type frame struct {
	*region
	// basis searches box, and gives its points as integer columns of the region unreduced.
	basis     *reduction.Basis
	box       reduction.Box
	unreduced *region
	// floor is the bound of the relaxation, and gap how far the part's point was above it.
	floor, gap rational.Rat
	found      int // the search's count at that time
}

// reshape fits a frame to slabs that have width, and that together bound r.
func (s *search) reshape(r *region, slabs []slab) *frame {
	c := s.newChange(r)
	continuous, integer := r.kinds()
	// Each continuous column takes over the slab that it crosses soonest, and keeps it centred.
	for place, k := range continuous {
		best, steepest := 0, rational.Rat{}
		for i := range slabs {
			if slope := c.rate(slabs[i].terms, c.axes[k]).Quo(slabs[i].width()); slope.Abs().Cmp(steepest.Abs()) > 0 {
				best, steepest = i, slope
			}
		}
		b := &slabs[best]
		c.pivot(b.terms, k, slices.Concat(continuous[place+1:], integer))
		c.add(c.origin, b.middle().Sub(c.rate(b.terms, c.origin)).Quo(steepest.Mul(b.width())), k)
	}
	f := &frame{unreduced: r}
	f.basis = reduction.New(c.images(slabs, integer, &f.box), s.meter)
	if len(integer) > 0 {
		c.addAll(c.origin, f.basis.Centre(&f.box), integer)
		c.mix(integer, f.basis.Coordinates())
	}
	f.region = c.region()
	f.reduced = true
	return f
}

// images returns, for each integer axis, its rates across the slabs in units of their
// widths, all times one large number. It fills box with the slabs in the same units.
func (c *change) images(slabs []slab, integer []int, box *reduction.Box) [][]*big.Int {
	rates, units, widest := make([][]*big.Int, len(slabs)), make([]rational.Rat, len(slabs)), one
	for i, b := range slabs {
		rates[i], units[i] = whole(c.rates(b.terms, integer))
		if width := b.width().Quo(units[i]); width.Cmp(widest) > 0 {
			widest = width
		}
	}
	images := make([][]*big.Int, len(integer))
	for i, b := range slabs {
		if !slices.ContainsFunc(rates[i], func(x *big.Int) bool { return x.Sign() != 0 }) {
			continue
		}
		width := b.width().Quo(units[i])
		weight := widest.Mul(rational.Int(precision)).Quo(width).Floor()
		for place, rate := range rates[i] {
			images[place] = append(images[place], rate.Mul(rate, weight.Num()))
		}
		lean, _ := rational.FromFloat(b.lean / 2)
		offset := c.rate(b.terms, c.origin).Sub(b.middle()).Quo(units[i]).Sub(lean.Mul(width))
		box.Offset, box.Reach = append(box.Offset, round(offset.Mul(weight)).Num()), append(box.Reach, width.Mul(weight).Mul(half).Ceil().Num())
		room := 1 - math.Abs(b.lean)
		box.Lean, box.Spread = append(box.Lean, b.lean), append(box.Spread, room*room*min(1, (1+2/width.Float64())/3))
	}
	return images
}
