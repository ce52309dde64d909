// Package presolve shrinks a program by steps that a certificate can state.
//
// A certificate can only say what follows from the rows, so every step here
// keeps all integer points. Arguments of the form "some optimum has this shape",
// such as dual fixing, are left out. All arithmetic is exact.
package presolve

import (
	"context"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

const (
	lower = program.Lower
	upper = program.Upper
)

var ends = [...]program.End{lower, upper}

// maxRounds ends chains of ever smaller bound changes.
const maxRounds = 30

// Refutation shows that a program has no point that matters.
type Refutation struct {
	Domain   *domain.Domain
	Conflict *domain.Conflict
}

// reducer rewrites rows over the columns of one program, and renumbers at the end.
type reducer struct {
	program *program.Program
	box     *domain.Domain
	rows    []*program.Row // nil once dropped
	cost    costRow
	gone    []bool // columns that are fixed or substituted
	removed []program.Removal
	// rewrites is the number of coefficients that substitution may still visit.
	rewrites int

	// A row is examined again only if it or a bound of its columns has changed.
	clock    int
	changed  []int
	examined []int
	conflict *domain.Conflict
}

// Reduce returns a smaller program with the same integer points as the given
// rows within the box of d, or a refutation. If ctx ends, it reduces less.
func Reduce(ctx context.Context, d *domain.Domain, rows []*program.Row) (*program.Program, *Refutation) {
	p := *d.Program
	p.Columns, p.Proving = d.Columns(), d.Proving
	n := len(p.Columns)
	r := &reducer{
		program: &p, box: domain.New(&p), rows: slices.Clone(rows), cost: newCostRow(&p), gone: make([]bool, n),
		removed: slices.Clip(p.Removed), clock: 1, changed: make([]int, n), examined: make([]int, len(rows)),
		rewrites: rewriteShare*p.Nonzeros() + leastRewrites,
	}
	for i, row := range rows {
		r.set(i, row) // drops a row without a side
	}
	for j := range p.Columns {
		r.settle(int32(j))
	}
	for round := 0; round < maxRounds && r.conflict == nil && ctx.Err() == nil; round++ {
		before := r.clock
		r.substitute(ctx)
		for i := range r.rows {
			if r.conflict == nil && r.isStale(i) && ctx.Err() == nil {
				r.examine(i)
			}
		}
		if r.clock == before && r.conflict == nil {
			if r.mergeParallelRows(); r.clock == before {
				break
			}
		}
	}
	for i := range r.rows {
		if r.conflict == nil && r.rows[i] != nil {
			r.stripFixed(i)
		}
	}
	if r.conflict != nil {
		return nil, &Refutation{r.box, r.conflict}
	}
	return r.renumber(), nil
}

func (r *reducer) isStale(i int) bool {
	row, since := r.rows[i], r.examined[i]
	return row != nil && (since == 0 || slices.ContainsFunc(row.Index, func(j int32) bool { return r.changed[j] > since }))
}

// settle notes a change to the bounds of column j, and removes it if they meet.
func (r *reducer) settle(j int32) {
	r.clock++
	r.changed[j] = r.clock
	low, high := r.box.Exact(j, lower), r.box.Exact(j, upper)
	if !low.Finite || !high.Finite || r.gone[j] {
		return
	}
	switch order := low.Value.Cmp(high.Value); {
	case order > 0:
		r.conflict = domain.Crossed(j)
	case order == 0:
		r.gone[j] = true
		r.removed = append(r.removed, program.Removal{Var: r.program.Variable(j), Constant: low.Value})
		r.cost.fix(j, low.Value, r.box.Now())
	}
}

// draft is a row in the making. Each side follows from its parts and the bounds.
type draft struct {
	index []int32
	coef  []wide.Int
	sides [2]draftSide
	cut   bool
}

type draftSide struct {
	finite bool
	value  rational.Rat
	parts  []program.Part
	step   *proof.Step // instead of parts
}

// replace makes a draft, scaled to coprime coefficients, the row at i.
func (r *reducer) replace(i int, d draft) {
	p, view := r.program, r.box.Now()
	content, coef := wide.Content(d.coef), d.coef
	if content != wide.Of(1) {
		coef = make([]wide.Int, len(d.coef))
		for k, c := range d.coef {
			coef[k], _ = c.DivMod(content)
		}
	}
	row := p.NewRow(d.index, coef)
	row.Cut = d.cut
	for _, end := range ends {
		side := d.sides[end]
		if !side.finite {
			continue
		}
		if p.Proving && side.step == nil {
			side.step = proof.Lazy(func(s *proof.Scribe) proof.Line {
				return view.Derive(s, p.Claim(d.index, d.coef, side.value, end), side.parts)
			})
		}
		p.SetScaledSide(row, end, side.value, content.Rat(), side.step)
	}
	r.set(i, row)
}

// set stores a changed row, or drops one that has no side left.
func (r *reducer) set(i int, row *program.Row) {
	r.clock++
	r.rows[i], r.examined[i] = row, 0
	if row != nil && !row.Sides[lower].Finite && !row.Sides[upper].Finite {
		r.rows[i] = nil
	}
}

func sideOf(row *program.Row, end program.End, weight wide.Int) program.Part {
	return program.Part{Row: row, Weight: weight.Signed(end == upper)}
}

// renumber returns the program over the columns that remain.
func (r *reducer) renumber() *program.Program {
	old := r.program
	p := &program.Program{Removed: r.removed, Size: old.Size, Generation: old.Generation + 1, Proving: old.Proving}
	var kept []int32
	position := make([]int32, len(old.Columns))
	p.Columns = make([]program.Column, 0, len(old.Columns)+len(old.Removed)-len(r.removed))
	for j, column := range r.box.Columns() {
		if position[j] = int32(len(p.Columns)); !r.gone[j] {
			p.Columns, kept = append(p.Columns, column), append(kept, int32(j))
		}
	}
	p.Origins = old.Of(kept)
	for _, row := range r.rows {
		if row == nil {
			continue
		}
		moved := *row
		moved.Index = make([]int32, len(row.Index))
		for k, j := range row.Index {
			moved.Index[k] = position[j]
		}
		p.Rows = append(p.Rows, &moved)
	}
	p.Objective = r.cost.objective(p, position)
	return p
}
