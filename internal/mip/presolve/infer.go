package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Every new side and bound comes from three rules: add facts and bounds, divide
// and round, and join the two branches of a split. A reduction names the terms
// that it wants, and the rule works out the side and its proof. So a mistaken
// reduction gets a weak fact, never a false one.

var (
	one      = wide.Of(1)
	unitCoef = []wide.Int{one}
)

// fact bounds one end of Σ coef·x. One that is not finite says nothing.
type fact struct {
	index []int32
	coef  []wide.Int
	end   program.End
	model.Bound
	step *proof.Step
}

func sideOf(row *program.Row, end program.End) fact {
	return fact{row.Index, row.Coef, end, row.Sides[end].Bound, row.Sides[end].Step}
}

func (f *fact) isAbsurd() bool {
	return len(f.index) == 0 && isTighter(f.Bound, model.At(rational.Rat{}), f.end)
}

func (f *fact) claim(p *program.Program) proof.Claim { return p.Claim(f.index, f.coef, f.Value, f.end) }

// part is a fact, in its ≥ form, with a weight that is not negative.
type part struct {
	fact
	weight wide.Int
}

// deduction adds up the sides of ≥ rows. Its user adds up their terms.
type deduction struct {
	program  *program.Program
	side     wide.Sum
	premises []proof.Premise
	open     bool
}

// useBound adds a multiple of column j, by its lower bound if that is positive.
func (r *reducer) useBound(d *deduction, j int32, multiple wide.Int) {
	if r.program.Proving || !r.isZero(j, program.EndOf(multiple.Sign() < 0)) {
		d.use(&r.program.Columns[j].Bounds, multiple)
	}
}

// isZero knows the commonest bound without fetching it. An integer's float is 0 only if it is.
func (r *reducer) isZero(j int32, end program.End) bool { return r.box[j][end] == 0 && r.isInteger(j) }

// use adds a multiple of a row or a column, by its lower side if that is positive.
func (d *deduction) use(sides *[2]program.Side, multiple wide.Int) {
	side := &sides[program.EndOf(multiple.Sign() < 0)]
	d.cite(side.Bound, side.Step, multiple)
}

func (d *deduction) cite(side model.Bound, step *proof.Step, multiple wide.Int) {
	if multiple.IsZero() {
		return
	}
	if d.open = d.open || !side.Finite; d.open {
		return
	}
	if d.side.Add(multiple, side.Value); d.program.Proving {
		d.premises = append(d.premises, proof.Premise{Step: step, Weight: multiple.Abs()})
	}
}

// conclude returns the sum as a fact, whose ≥ form has the terms that were added.
func (d *deduction) conclude(index []int32, coef []wide.Int, end program.End) fact {
	if d.open {
		return fact{index: index, coef: coef, end: end}
	}
	f := fact{index: index, coef: coef, end: end, Bound: model.At(program.Oriented(d.side.Value(), end))}
	if p, premises, value := d.program, d.premises, f.Value; p.Proving {
		f.step = proof.Sum(premises, len(index), func() proof.Claim { return p.Claim(index, coef, value, end) })
	}
	return f
}

// infer bounds one end of Σ coef·x by the parts, and by the bounds that make up
// the difference in the coefficients.
func (r *reducer) infer(index []int32, coef []wide.Int, end program.End, parts ...part) fact {
	d := deduction{program: r.program}
	r.sum.AddScaled(one.Signed(end == upper), index, coef)
	r.work += 30 + 5*int64(len(index))
	for k := range parts {
		p := &parts[k]
		multiple := p.weight.Signed(p.end == upper)
		r.sum.AddScaled(multiple.Neg(), p.index, p.coef)
		d.cite(p.Bound, p.step, multiple)
		r.work += 10 * int64(len(p.index))
	}
	r.restIndex, r.restCoef = r.sum.Drain(r.restIndex[:0], r.restCoef[:0])
	for k, j := range r.restIndex {
		r.useBound(&d, j, r.restCoef[k])
	}
	return d.conclude(index, coef, end)
}

// restrict returns f with the terms at the given rising positions alone, and
// bounds in place of the others.
func (r *reducer) restrict(f fact, positions []int32) fact {
	if len(positions) == len(f.index) {
		return f
	}
	d := deduction{program: r.program}
	if r.program.Proving {
		d.premises = make([]proof.Premise, 0, 1+len(f.index)-len(positions))
	}
	d.cite(f.Bound, f.step, one.Signed(f.end == upper))
	index, coef := make([]int32, 0, len(positions)), make([]wide.Int, 0, len(positions))
	for k, j := range f.index {
		if len(index) < len(positions) && positions[len(index)] == int32(k) {
			index, coef = append(index, j), append(coef, f.coef[k])
		} else {
			r.useBound(&d, j, f.coef[k].Signed(f.end == lower))
		}
	}
	r.work += 30 + 4*int64(len(f.index))
	return d.conclude(index, coef, f.end)
}

// implications passes on the bounds that f implies for the columns at the given
// rising positions. Bounds share their restrictions, or the proof would be quadratic.
func (r *reducer) implications(f fact, positions []int32, take func(fact)) {
	const fanout = 6
	if f = r.restrict(f, positions); !f.Finite {
		return
	}
	n := len(f.index)
	if n == 1 {
		take(r.asBound(f))
		return
	}
	for len(r.counting) < n {
		r.counting = append(r.counting, int32(len(r.counting)))
	}
	for chunk := range slices.Chunk(r.counting[:n], (n+fanout-1)/fanout) {
		r.implications(f, chunk, take)
	}
}

// extent returns one end of the range of Σ coef·x within the box, without a proof.
func (r *reducer) extent(index []int32, coef []wide.Int, end program.End) model.Bound {
	var sum wide.Sum
	r.work += 4 * int64(len(index))
	for k, j := range index {
		if at := towards(coef[k], end); !r.isZero(j, at) {
			bound := r.bound(j, at)
			if !bound.Finite {
				return model.Bound{}
			}
			sum.Add(coef[k], bound.Value)
		}
	}
	return model.At(sum.Value())
}

func scaled(coef []wide.Int, factor wide.Int) []wide.Int {
	result := make([]wide.Int, len(coef))
	for k, c := range coef {
		result[k] = c.Mul(factor)
	}
	return result
}

// quotient returns a/b for a multiple a of b.
func quotient(a, b wide.Int) wide.Int {
	q, _ := a.DivMod(b.Abs())
	return q.Signed(b.Sign() < 0)
}

func divides(b, a wide.Int) bool {
	_, rest := a.DivMod(b.Abs())
	return rest.IsZero()
}

// primitive returns coef divided by their greatest common divisor, and that.
func primitive(coef []wide.Int) ([]wide.Int, wide.Int) {
	content := wide.Content(coef)
	if content == one {
		return coef, content
	}
	result := make([]wide.Int, len(coef))
	for k, c := range coef {
		result[k] = quotient(c, content)
	}
	return result, content
}

// normal returns f with coprime coefficients, and rounded if its columns are integers.
func (r *reducer) normal(f fact) fact {
	coef, content := primitive(f.coef)
	if f.coef = coef; !f.Finite || content == one && f.Value.IsInt() {
		return f
	}
	row := program.Row{Index: f.index, Coef: coef, Wild: true, Integral: true}
	for _, j := range f.index {
		row.Integral = row.Integral && r.isInteger(j)
	}
	r.program.SetScaledSide(&row, f.end, f.Value, content.Rat(), f.step)
	return sideOf(&row, f.end)
}

// rowOf returns the normal row of one or two facts about the same terms.
func (r *reducer) rowOf(cut bool, facts ...fact) *program.Row {
	coef, content := primitive(facts[0].coef)
	row := r.program.NewRow(facts[0].index, coef)
	row.Cut = cut
	for _, f := range facts {
		if f.Finite {
			r.program.SetScaledSide(row, f.end, f.Value, content.Rat(), f.step)
		}
	}
	return row
}

// combination returns the sum of multiples of rows, with bounds in place of the
// columns that leave, unless that is nil. It is a cut if the first row is.
func (r *reducer) combination(parts []program.Part, leaves func(int32) bool) *program.Row {
	index, coef := parts[0].Row.Index, parts[0].Row.Coef
	if len(parts) > 1 || parts[0].Weight != one {
		for _, p := range parts {
			r.sum.AddScaled(p.Weight, p.Row.Index, p.Row.Coef)
			r.work += 5 * int64(len(p.Row.Index))
		}
		r.restIndex, r.restCoef = r.sum.Drain(r.restIndex[:0], r.restCoef[:0])
		index, coef = r.restIndex, r.restCoef
	}
	sums, staying := [2]deduction{{program: r.program}, {program: r.program}}, len(index)
	for _, end := range ends {
		for _, p := range parts {
			sums[end].use(&p.Row.Sides, p.Weight.Signed(end == upper))
		}
	}
	for k, j := range index {
		if leaves != nil && leaves(j) {
			staying--
			r.useBound(&sums[lower], j, coef[k].Neg())
			r.useBound(&sums[upper], j, coef[k])
		}
	}
	newIndex, newCoef := make([]int32, 0, staying), make([]wide.Int, 0, staying)
	for k, j := range index {
		if leaves == nil || !leaves(j) {
			newIndex, newCoef = append(newIndex, j), append(newCoef, coef[k])
		}
	}
	r.work += 100 + 8*int64(len(index))
	return r.rowOf(parts[0].Row.Cut, sums[lower].conclude(newIndex, newCoef, lower), sums[upper].conclude(newIndex, newCoef, upper))
}
