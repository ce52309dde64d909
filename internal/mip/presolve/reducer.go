package presolve

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// Rows are immutable, and rewriting one costs its length. So a column that goes
// only marks its rows stale, and each is rewritten once for all that it has lost.
// A stale row is still true, but says nothing about what the program enforces.

// reducer is a program in the making. Its indices last until the end.
type reducer struct {
	ctx     context.Context // a reducer lives for one call
	program *program.Program
	solve   func(*program.Program, []rational.Rat) Outcome
	given   int // the number of columns at the start
	columns []columnState
	rows    []rowState
	// What the inner loops ask is kept apart, to stay in the cache.
	box           [][2]float64
	integer, gone []bool
	shapes        []shape

	loss    loss
	records []program.Record

	absurdity *fact
	queue     []int32 // rows to examine
	moved     []int32 // columns whose rows are yet to be queued
	// epoch counts the times that all rows were made fresh.
	epoch int32
	// boundsContinuous lets rows bound continuous columns that they do not fix.
	boundsContinuous bool

	size, nonzeros int // size counts rows and columns
	changes        int
	work           int64 // in coefficients visited
	probeWork      int64

	// Scratch space.
	sum, expansion      wide.Vector
	restIndex, counting []int32
	restCoef            []wide.Int
}

type columnState struct {
	entries []entry
	cost    rational.Rat
	// locks counts the sides that may break if the column moves towards each end,
	// and degree its rows. Cuts do not count, since the other rows imply them.
	locks  [2]int32
	degree int32
	// growing is the epoch in which a substitution gave it entries that are yet to be made.
	growing     int32
	tightenings int32
	// probes counts its probes, and tied is the epoch in which one tied it to another column.
	probes, tied int32
	moved        bool
	definition   *definition
}

type entry struct {
	row, at int32
	value   float64 // its sign is exact
}

type rowState struct {
	*program.Row         // nil once dropped
	slots        []int32 // where each term stands among its column's entries
	activity     activity
	// scale is the factor that substitutions have in store for it, or 0.
	scale  int64
	digits int32 // the bits of its longest coefficient, or 0 if not yet known
	queued bool
}

type shape struct {
	has        [2]bool // a finite side
	cut, stale bool
}

func newReducer(ctx context.Context, d *domain.Domain, rows []*program.Row) *reducer {
	old := d.Program
	p := &program.Program{
		Columns: d.Columns(), Origins: old.Clipped(), Postsolve: old.Postsolve,
		Size: old.Size, Generation: old.Generation, Proving: d.Proving,
	}
	n := len(p.Columns)
	r := &reducer{
		ctx: ctx, program: p, given: n, size: n, epoch: 1, columns: make([]columnState, n), box: make([][2]float64, n),
		integer: make([]bool, n), gone: make([]bool, n), rows: make([]rowState, 0, len(rows)), shapes: make([]shape, 0, len(rows)),
	}
	r.sum.Reserve(n)
	r.takeObjective(&old.Objective)
	for j := range int32(n) {
		p.Columns[j].Implied, r.integer[j] = old.Columns[j].Implied, p.Columns[j].Integer
		r.box[j] = [2]float64{r.bound(j, lower).Float, r.bound(j, upper).Float}
		r.compareBounds(j)
	}
	r.reserveEntries(rows)
	for _, row := range rows {
		if slices.ContainsFunc(row.Index, r.isGone) {
			if row = r.withoutRedundantSides(row, r.measure(row)); hasSide(row) {
				row = r.rewritten(row)
			}
		}
		r.add(row)
	}
	return r
}

func (r *reducer) reserveEntries(rows []*program.Row) {
	counts, total := make([]int32, len(r.columns)), 0
	for _, row := range rows {
		for _, j := range row.Index {
			if !r.isGone(j) {
				counts[j]++
				total++
			}
		}
	}
	store := make([]entry, total)
	for j, count := range counts {
		r.columns[j].entries, store = store[:0:count], store[count:]
	}
}

func (r *reducer) stopped() bool { return r.absurdity != nil || r.ctx.Err() != nil }

// allow returns a test of whether a pass that starts now may go on. It may visit
// each coefficient the given number of times.
func (r *reducer) allow(visits int) func() bool {
	const leastWork = 1_000_000
	limit := r.work + int64(visits*r.nonzeros) + leastWork
	return func() bool { return r.work < limit && !r.stopped() }
}

func (r *reducer) isGone(j int32) bool    { return r.gone[j] }
func (r *reducer) isInteger(j int32) bool { return r.integer[j] }

// isBinary reports whether column j has two values, both near enough to 0 for floats.
func (r *reducer) isBinary(j int32) bool {
	box := &r.box[j]
	return box[upper]-box[lower] == 1 && math.Abs(box[lower]) < 1<<30 && r.isInteger(j)
}

// isSettled reports whether column j is there, and its entries are all that it has.
func (r *reducer) isSettled(j int32) bool { return !r.isGone(j) && r.columns[j].growing != r.epoch }

func (r *reducer) liveColumns(yield func(int32) bool) {
	for j := range int32(len(r.columns)) {
		if !r.isGone(j) && (r.absurdity != nil || !yield(j)) {
			return
		}
	}
}

func (r *reducer) liveRows(yield func(int32, *program.Row) bool) {
	for i := range int32(len(r.rows)) {
		if row := r.rows[i].Row; row != nil && (r.absurdity != nil || !yield(i, row)) {
			return
		}
	}
}

// constraints visits the entries of column j that are not in cuts.
func (r *reducer) constraints(j int32) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		entries := r.columns[j].entries
		r.work += 2 * int64(len(entries))
		for _, e := range entries {
			if !r.shapes[e.row].cut && !yield(e) {
				return
			}
		}
	}
}

// locking visits those of them whose row may break if the column moves towards end.
func (r *reducer) locking(j int32, end program.End) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for e := range r.constraints(j) {
			if r.shapes[e.row].has[e.side(end)] && !yield(e) {
				return
			}
		}
	}
}

func (r *reducer) coef(e entry) wide.Int { return r.rows[e.row].Coef[e.at] }

// side returns the side of its row that may break if the column moves towards end.
func (e entry) side(end program.End) program.End { return end ^ program.EndOf(e.value < 0) }

// towards returns the bound of a column at which its term reaches the given end.
func towards(coef wide.Int, end program.End) program.End { return end ^ program.EndOf(coef.Sign() < 0) }

func hasSide(row *program.Row) bool { return row.Sides[lower].Finite || row.Sides[upper].Finite }

// onlySide returns the side of a row that has just one.
func onlySide(row *program.Row) (program.End, bool) {
	return program.EndOf(row.Sides[upper].Finite), row.Sides[lower].Finite != row.Sides[upper].Finite
}

func withoutSide(row *program.Row, end program.End) *program.Row {
	relaxed := *row
	relaxed.DropSide(end)
	return &relaxed
}

// add appends a row and returns its index.
func (r *reducer) add(row *program.Row) int32 {
	r.rows, r.shapes = append(r.rows, rowState{}), append(r.shapes, shape{})
	i := int32(len(r.rows) - 1)
	r.set(i, row)
	return i
}

// replace is set for a change that may give the passes something new.
func (r *reducer) replace(i int32, row *program.Row) {
	r.changes++
	r.set(i, row)
}

// set stores row i, or drops it if it is nil or has no side.
func (r *reducer) set(i int32, row *program.Row) {
	s := &r.rows[i]
	if s.Row != nil {
		r.unlink(s)
	}
	if row == nil || !hasSide(row) {
		*s, r.shapes[i] = rowState{queued: s.queued}, shape{}
		return
	}
	r.shapes[i] = shape{[2]bool{row.Sides[lower].Finite, row.Sides[upper].Finite}, row.Cut, slices.ContainsFunc(row.Index, r.isGone)}
	s.Row, s.scale, s.digits, s.slots = row, 0, 0, slices.Grow(s.slots[:0], len(row.Index))
	for k, j := range row.Index {
		c, e := &r.columns[j], entry{i, int32(k), row.Value[k]}
		if row.Wild {
			e.value = float64(row.Coef[k].Sign())
		}
		s.slots, c.entries = append(s.slots, int32(len(c.entries))), append(c.entries, e)
		c.count(row, e, 1)
	}
	r.size, r.nonzeros, r.work = r.size+1, r.nonzeros+len(row.Index), r.work+50+10*int64(len(row.Index))
	r.enqueue(i)
}

func (r *reducer) unlink(s *rowState) {
	for k, j := range s.Index {
		c, slot := &r.columns[j], s.slots[k]
		c.count(s.Row, c.entries[slot], -1)
		last := c.entries[len(c.entries)-1]
		c.entries[slot], r.rows[last.row].slots[last.at] = last, slot
		c.entries = c.entries[:len(c.entries)-1]
	}
	r.size, r.nonzeros = r.size-1, r.nonzeros-len(s.Index)
}

func (c *columnState) count(row *program.Row, e entry, step int32) {
	if row.Cut {
		return
	}
	c.degree += step
	for _, end := range ends {
		if row.Sides[e.side(end)].Finite {
			c.locks[end] += step
		}
	}
}

func (r *reducer) enqueue(i int32) {
	if s := &r.rows[i]; !s.queued {
		s.queued, r.queue = true, append(r.queue, i)
	}
}

// settle examines rows until none has changed. All are then fresh.
func (r *reducer) settle() {
	for len(r.queue)+len(r.moved) > 0 && r.absurdity == nil {
		for _, j := range r.moved {
			r.columns[j].moved = false
			for _, e := range r.columns[j].entries {
				r.enqueue(e.row)
			}
		}
		queue, hurried := r.queue, r.ctx.Err() != nil
		r.queue, r.moved = nil, r.moved[:0]
		for _, i := range queue {
			row := r.fresh(i)
			if r.rows[i].queued = false; row != nil && r.absurdity == nil && (!hurried || len(row.Index) <= 1) {
				r.examine(i, row)
			}
		}
	}
	r.epoch++
}
