package presolve

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// trial propagates bounds in floats, and fast: it keeps the slack of every side,
// and reads a row only if some column may have to move. Nothing rests on it. What
// it finds is derived again, exactly, from the part of its trail that is needed.
type trial struct {
	supposition
	start []*program.Row // the rows as they were at first
	// The floats of row i are terms[starts[i]:starts[i+1]].
	terms  []term
	starts []int32
	// sides and base are indexed by 2·row + end; base is the state without assumptions.
	sides, base []sideState
	watches     [][]watch // by the bound that reduces their slack
	limits      [][2]float64
	trail       []inference
	latest      [][2]int32 // one more than the place of each bound on the trail
	due         []int32
	touched     []int32
}

type sideState struct {
	slack float64
	// alarm is the slack below which a column may have to move.
	alarm           float32
	open            int16 // saturates at manyOpen
	queued, touched bool
}

const manyOpen = math.MaxInt16

type term struct {
	column  int32
	integer bool
	value   float64
}

type watch struct {
	side int32
	size float64
}

// inference is a new bound. Those from one reading of a side have the same first.
type inference struct {
	column, previous int32
	side, at, first  int32 // side is negative for an assumption
	end              program.End
	needed           bool
	old              float64
}

// trialBlur widens every slack, relative to its terms, so that floats claim too little.
const trialBlur = 1e-10

func (r *reducer) newTrial() *trial {
	n := len(r.columns)
	t := &trial{
		supposition: supposition{reducer: r}, start: make([]*program.Row, len(r.rows)), base: make([]sideState, 2*len(r.rows)),
		watches: make([][]watch, 2*n), limits: slices.Clone(r.box), latest: make([][2]int32, n),
		terms: make([]term, 0, r.nonzeros), starts: make([]int32, len(r.rows)+1),
	}
	for i := range int32(len(r.rows)) {
		row := r.rows[i].Row
		if t.starts[i+1] = t.starts[i]; row == nil || row.Wild || row.Cut {
			continue
		}
		for k, j := range row.Index {
			t.terms = append(t.terms, term{j, r.isInteger(j), row.Value[k]})
		}
		t.start[i], t.starts[i+1] = row, int32(len(t.terms))
		a := &r.rows[i].activity
		for _, end := range ends {
			t.base[2*i+int32(end)] = sideState{
				slack: a.slack[end] + a.blur*(trialBlur/nearly), alarm: alarm(a.widest, len(row.Index)), open: int16(min(a.open[end.Other()], manyOpen)),
			}
		}
	}
	t.sides = slices.Clone(t.base)
	t.watchAll()
	return t
}

func (t *trial) watchAll() {
	r, watched := t.reducer, 0
	for j := range r.liveColumns {
		watched += int(r.columns[j].locks[lower] + r.columns[j].locks[upper])
	}
	store := make([]watch, 0, watched)
	for j := range r.liveColumns {
		for _, end := range ends {
			from := len(store)
			for e := range r.locking(j, end.Other()) {
				if t.start[e.row] != nil {
					store = append(store, watch{2*e.row + int32(e.side(end.Other())), math.Abs(e.value)})
				}
			}
			t.watches[moveOf(j, end)] = store[from:]
		}
	}
}

// assume sets a bound without a reason.
func (t *trial) assume(j int32, end program.End, value float64) {
	t.push(inference{column: j, end: end, side: -1, first: int32(len(t.trail))}, value)
}

func (t *trial) push(step inference, value float64) {
	j, end := step.column, step.end
	step.old, step.previous = t.limits[j][end], t.latest[j][end]
	t.trail = append(t.trail, step)
	t.limits[j][end], t.latest[j][end] = value, int32(len(t.trail))
	loss, opened := (value-step.old)*end.Sign(), math.IsInf(step.old, 0)
	if opened {
		loss = value * end.Sign()
	}
	watches := t.watches[moveOf(j, end)]
	t.work += 4 + int64(len(watches))
	for _, w := range watches {
		s := &t.sides[w.side]
		if !s.touched {
			s.touched, t.touched = true, append(t.touched, w.side)
		}
		if s.slack -= w.size * loss; opened && s.open < manyOpen {
			s.open--
		}
		if (s.open == 1 || s.open == 0 && s.slack < float64(s.alarm)) && !s.queued {
			s.queued, t.due = true, append(t.due, w.side)
		}
	}
}

// propagate returns a side that cannot be met, or -1.
func (t *trial) propagate() int32 {
	limit := t.work + 4*int64(t.nonzeros) + 1000 // unbounded integers could go on for ever
	for head := 0; head < len(t.due) && t.work < limit; head++ {
		side := t.due[head]
		s := &t.sides[side]
		if s.queued = false; s.open == 0 && s.slack < 0 {
			return side
		}
		t.read(side, s)
	}
	return -1
}

// alarm spares a long row from being read again for every small loss of slack.
func alarm(widest float64, length int) float32 {
	const longRow = 50
	if length > longRow {
		widest *= 1 - 2*leastShrink
	}
	return float32(widest)
}

func (t *trial) termsOf(i int32) []term { return t.terms[t.starts[i]:t.starts[i+1]] }

func (t *trial) read(side int32, s *sideState) {
	terms, end, first := t.termsOf(side>>1), program.End(side&1), int32(len(t.trail))
	slack, open, widest := s.slack, s.open == 1, 0.0
	t.work += 4 + int64(len(terms))
	for k, term := range terms {
		j, v, box := term.column, term.value, &t.limits[term.column]
		if width := math.Abs(v) * (box[upper] - box[lower]); width <= slack && !open {
			if width > widest {
				widest = width
			}
			continue
		}
		at := end ^ program.EndOf(v < 0)
		anchor, step := box[at.Other()], inference{column: j, end: at, side: side, at: int32(k), first: first}
		if term.integer && !open && slack < 0.999*math.Abs(v) {
			t.push(step, anchor)
			continue
		}
		if math.IsInf(anchor, 0) {
			anchor = 0
		} else if open {
			continue
		}
		if value, worthwhile := t.rounded(j, at, anchor-at.Sign()*slack/math.Abs(v)); worthwhile {
			t.push(step, value)
		}
		widest = max(widest, math.Abs(v)*(box[upper]-box[lower]))
	}
	if !open {
		s.alarm = alarm(widest, len(terms))
	}
}

// rounded returns a bound as column j would take it, and whether it gains enough.
func (t *trial) rounded(j int32, end program.End, value float64) (float64, bool) {
	const snap, narrowRange = 1e-7, 100
	box, sign := &t.limits[j], end.Sign()
	width := box[upper] - box[lower]
	if t.isInteger(j) {
		value = sign * math.Ceil(sign*value-snap)
	} else if far := box[end.Other()]; math.Abs(value-far) <= snap*min(width, max(1, math.Abs(value))) {
		return far, width > 0
	}
	gain := (value - box[end]) * sign
	if !(gain > 0) || math.Abs(value) > largestBound {
		return value, false
	}
	return value, t.isInteger(j) && width <= narrowRange || gain >= 2*leastShrink*min(width, max(1, math.Abs(value))) && width > snap
}

// reset empties the trail. Its bounds stay if keep is set.
func (t *trial) reset(keep bool) {
	for k := len(t.trail) - 1; k >= 0; k-- {
		step := &t.trail[k]
		if t.latest[step.column][step.end] = 0; !keep {
			t.limits[step.column][step.end] = step.old
		}
	}
	for _, side := range t.touched {
		if s := &t.sides[side]; keep {
			s.queued, s.touched = false, false
			t.base[side] = *s
		} else {
			*s = t.base[side]
		}
	}
	t.work += int64(len(t.touched))
	t.trail, t.touched, t.due = t.trail[:0], t.touched[:0], t.due[:0]
}

// recall puts back the trail of an earlier branch, without its bounds, for replay.
func (t *trial) recall(trail []inference) {
	t.trail = append(t.trail, trail...)
	for k, step := range trail {
		t.latest[step.column][step.end] = int32(k + 1)
	}
}

// need marks a bound of column j as it was when the trail had the given length.
func (t *trial) need(j int32, end program.End, length int32) {
	at := t.latest[j][end]
	for at > length {
		at = t.trail[at-1].previous
	}
	if at > 0 {
		t.trail[at-1].needed = true
	}
}

// needExtent marks the bounds that give one end of a row's activity.
func (t *trial) needExtent(row *program.Row, end program.End, length int32) {
	t.work += int64(len(row.Index))
	for k, j := range row.Index {
		t.need(j, end^program.EndOf(row.Value[k] < 0), length)
	}
}

// replay derives the needed bounds exactly, with those that they need in turn.
// The assumptions must hold in the box, and take must put each bound there.
func (t *trial) replay(take func(fact)) {
	isNeeded := func(step inference) bool { return step.needed && step.side >= 0 }
	var readings [][]inference
	for end := int32(len(t.trail)); end > 0; end = t.trail[end-1].first {
		last := &t.trail[end-1]
		if reading := t.trail[last.first:end]; slices.ContainsFunc(reading, isNeeded) {
			t.needExtent(t.start[last.side>>1], program.End(last.side&1).Other(), last.first)
			readings = append(readings, reading)
		}
	}
	var positions []int32
	for _, reading := range slices.Backward(readings) {
		positions = positions[:0]
		for _, step := range reading {
			if step.needed {
				positions = append(positions, step.at)
			}
		}
		t.implications(t.sideFact(reading[0].side), positions, take)
	}
}

func (t *trial) sideFact(side int32) fact { return sideOf(t.start[side>>1], program.End(side&1)) }
