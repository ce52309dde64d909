// Package domain keeps the bounds of the columns at a node, and everything that
// is concluded from them: propagation, safe dual bounds, and their proofs.
//
// It computes in float64 with a proven error bound, so each conclusion holds in
// exact arithmetic; see program.Roundoff and program.Tiny. When a certificate is
// wanted, the same conclusions are derived again in integers.
package domain

import (
	"iter"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const (
	lower = program.Lower
	upper = program.Upper
)

// Change is a new bound. It stays true wherever the changes before it hold, so
// it can be replayed there, by any domain of the same program.
type Change struct {
	Value   float64
	Column  int32
	End     program.End
	decided bool        // it is assumed, and opens a level
	why     *why        // nil unless there is a proof or an exact value to keep
	reason  *Constraint // set if propagation made it
}

type why struct {
	exact *rational.Rat // the bound, if Value only rounds it outward
	step  *proof.Step
	// If implied is set, the step is the member-th bound that it tightened.
	implied *implication
	member  int32
}

type entry struct {
	Change
	previous int32 // where the bound that this one replaced stands on the trail
	level    int32 // the number of assumptions up to here
}

// Domain is a box with its history.
type Domain struct {
	Program *program.Program
	// Box holds the lower and the upper bound of each column.
	Box [][2]float64
	// Proving says whether new bounds keep their reasons. Heuristics switch it off.
	Proving bool
	// Work counts the coefficients visited.
	Work int64

	trail   []entry
	current [][2]int32 // where each bound stands on the trail
	integer []bool
	owns    []float64 // the program's own bounds, by slot
	crossed int       // where a bound first passed its opposite on the trail, or -1

	dirty   []int32
	isDirty []bool

	// disjunctions holds the last of each column, so that a proof states its assumptions once.
	disjunctions []*Disjunction

	linearSet
	clauseSet
	bounder
	memory
	analyser
}

// New returns the domain of p's own bounds, with all rows due for propagation.
func New(p *program.Program) *Domain {
	n := len(p.Columns)
	d := &Domain{
		Program: p, Proving: p.Proving, Box: make([][2]float64, n), current: make([][2]int32, n),
		integer: make([]bool, n), isDirty: make([]bool, n), trail: make([]entry, 0, 3*n), crossed: -1,
	}
	d.owns, d.standings, d.ground = make([]float64, 2*n), make([]standing, 2*n), int32(2*n)
	reasons := make([]why, 2*n)
	for j := range p.Columns {
		column := &p.Columns[j]
		d.integer[j] = column.Integer
		for end := range column.Bounds {
			side := &column.Bounds[end]
			c := Change{Value: side.Float, Column: int32(j), End: program.End(end)}
			if side.Finite {
				c.why = &reasons[2*j+end]
				c.why.exact, c.why.step = &side.Value, side.Step
			}
			d.Box[j][end], d.current[j][end] = c.Value, int32(len(d.trail))
			d.trail, d.owns[2*j+end] = append(d.trail, entry{Change: c, previous: -1}), c.Value
		}
	}
	return d
}

// Clone returns an independent domain with the same history.
func (d *Domain) Clone() *Domain {
	return &Domain{
		Program: d.Program, Proving: d.Proving, Box: slices.Clone(d.Box), trail: slices.Clone(d.trail),
		current: slices.Clone(d.current), integer: d.integer, isDirty: make([]bool, len(d.Box)),
		crossed: d.crossed, owns: d.owns, linearSet: d.cloneLinear(), clauseSet: d.cloneClauses(), memory: d.cloneMemory(),
		analyser: analyser{ground: d.ground},
	}
}

// Mark returns the length of the history, for Backtrack and Since.
func (d *Domain) Mark() int { return len(d.trail) }

// Backtrack undoes the changes since mark, and forgets what was due for propagation.
func (d *Domain) Backtrack(mark int) {
	for k := len(d.trail) - 1; k >= mark; k-- {
		e := &d.trail[k]
		d.current[e.Column][e.End], d.Box[e.Column][e.End] = e.previous, d.trail[e.previous].Value
		d.touch(e.Column, e.End)
	}
	d.trail, d.unread = d.trail[:mark], min(d.unread, mark)
	if d.crossed >= mark {
		d.crossed = -1
	}
	d.clearQueue()
	d.widenGauges(mark)
}

// Since appends the changes since mark to dst.
func (d *Domain) Since(dst []Change, mark int) []Change {
	dst = slices.Grow(dst, len(d.trail)-mark)
	for _, e := range d.trail[mark:] {
		dst = append(dst, e.Change)
	}
	return dst
}

// Changed yields the column and the end of each change since mark.
func (d *Domain) Changed(mark int) iter.Seq2[int32, program.End] {
	return func(yield func(int32, program.End) bool) {
		for k := mark; k < len(d.trail); k++ {
			if !yield(d.trail[k].Column, d.trail[k].End) {
				return
			}
		}
	}
}

// Replay applies changes whose consequences are among them.
func (d *Domain) Replay(changes []Change) {
	for _, c := range changes {
		if gain := d.push(c); gain > 0 {
			d.lowerGauges(slotOf(c.Column, c.End), gain, false)
		}
	}
}

// Apply makes a change and marks its rows for propagation.
func (d *Domain) Apply(c Change) {
	if gain := d.push(c); gain > 0 {
		d.lowerGauges(slotOf(c.Column, c.End), gain, true)
	}
}

// push returns by how much the float bound moves. It ignores a change that tightens nothing.
func (d *Domain) push(c Change) (gain float64) {
	gain = (c.Value - d.Box[c.Column][c.End]) * c.End.Sign()
	if gain < 0 {
		return 0
	}
	if !(gain > 0) { // equal floats, infinite ones too, may hide different numbers
		if gain = 0; !c.isExact() {
			return 0
		}
		old := d.Exact(c.Column, c.End)
		if old.Finite && float64(c.why.exact.Cmp(old.Value))*c.End.Sign() <= 0 {
			return 0
		}
	}
	level := d.trail[len(d.trail)-1].level
	if c.decided {
		level++
	}
	d.trail = append(d.trail, entry{c, d.current[c.Column][c.End], level})
	d.current[c.Column][c.End], d.Box[c.Column][c.End] = int32(len(d.trail)-1), c.Value
	d.touch(c.Column, c.End)
	if box := &d.Box[c.Column]; box[lower] > box[upper] && d.crossed < 0 {
		d.crossed = len(d.trail) - 1
	}
	d.Work += 10
	return gain
}

func (d *Domain) touch(j int32, end program.End) {
	if !d.integer[j] {
		return
	}
	if d.restand(slotOf(j, end)); !d.isDirty[j] {
		d.isDirty[j], d.dirty = true, append(d.dirty, j)
	}
}

// TakeDirty returns the integer columns whose bounds may have moved since the
// last call. The slice is valid until the next change.
func (d *Domain) TakeDirty() []int32 {
	dirty := d.dirty
	for _, j := range dirty {
		d.isDirty[j] = false
	}
	d.dirty = dirty[:0]
	return dirty
}

// IsFixed reports whether the float bounds of column j meet.
func (d *Domain) IsFixed(j int32) bool { return d.Box[j][lower] == d.Box[j][upper] }

// Exact returns a bound of column j as a rational.
func (d *Domain) Exact(j int32, end program.End) model.Bound {
	return d.trail[d.current[j][end]].Exact()
}

// Exact returns the bound as a rational.
func (c *Change) Exact() model.Bound {
	if c.isExact() {
		return model.At(*c.why.exact)
	}
	value, finite := rational.FromFloat(c.Value)
	return model.Bound{Value: value, Finite: finite}
}

// Columns returns the current bounds as the columns of a new program. It leaves
// out the rounded bounds of continuous columns, which would only blur the data.
func (d *Domain) Columns() []program.Column {
	columns := make([]program.Column, len(d.Box))
	for j := range columns {
		columns[j].Integer = d.integer[j]
		for end, at := range d.current[j] {
			for !d.integer[j] && !d.trail[at].isExact() && d.trail[at].previous >= 0 {
				at = d.trail[at].previous
			}
			c := &d.trail[at].Change
			side := program.Side{Bound: c.Exact(), Float: c.Value}
			if side.Finite {
				side.Step = View{domain: d, length: at + 1}.BoundStep(c.Column, c.End)
			}
			columns[j].Bounds[end] = side
		}
	}
	return columns
}

func (c *Change) isExact() bool { return c.why != nil && c.why.exact != nil }

// Guess returns a change without a reason, for a heuristic.
func Guess(j int32, end program.End, value float64) Change {
	return Change{Value: value, Column: j, End: end, decided: true}
}

// NewChange returns the change to a bound that step proves. The step is nil if
// no certificate is wanted.
func NewChange(j int32, end program.End, value rational.Rat, step *proof.Step) Change {
	c := Change{Value: program.Outward(value, 0, end), Column: j, End: end}
	if exact := value.IsInt() && math.Abs(c.Value) < 1<<52; !exact {
		kept := value
		c.why = &why{exact: &kept, step: step}
	} else if step != nil {
		c.why = &why{step: step}
	}
	return c
}
