package lu

// slotWork is the cost of starting on a line, in entries: its loop's end is
// hard to predict.
const slotWork = 6

// Pair holds one component of each of two vectors. A dual pivot solves for the
// entering column and for the steepest-edge vector; done together, the two
// share every index and every branch.
type Pair struct{ First, Second float64 }

// Solution is the sparse result of Solve, indexed by basis position.
type Solution struct {
	Index         []int32
	First, Second []float64
}

func (x *Solution) resize(n int) {
	x.Index, x.First, x.Second = Resized(x.Index, n), Resized(x.First, n), Resized(x.Second, n)
}

// Load adds factor times a column, indexed by row, to the first right side of
// the next Solve.
func (s *Solver) Load(column []Entry, factor float64) {
	x, rowSlot, touched := s.pairs, s.rowSlot, s.touched
	for _, e := range column {
		k := rowSlot[e.Index]
		x[k].First += factor * e.Value
		touched |= s.zoneOf(k)
	}
	s.touched = touched
	s.Work += int64(len(column))
}

// LoadRow adds value to one row of the first right side.
func (s *Solver) LoadRow(row int, value float64) {
	k := s.rowSlot[row]
	s.pairs[k].First += value
	s.touched |= s.zoneOf(k)
}

// LoadSecond sets the second right side.
func (s *Solver) LoadSecond(column []Entry) {
	x, rowSlot, touched := s.pairs, s.rowSlot, s.touched
	for _, e := range column {
		k := rowSlot[e.Index]
		x[k].Second = e.Value
		touched |= s.zoneOf(k)
	}
	s.touched = touched
	s.Work += int64(len(column))
}

// Solve solves B·x = b for the two loaded right sides and clears them. With
// keep, the first is remembered as the entering column of the next Update.
func (s *Solver) Solve(out *Solution, keep bool) {
	slots := len(s.inverse)
	for w := s.nextWord(s.touched, 0); w*wordSlots < s.m; w = s.nextWord(s.touched, w+1) {
		if s.lower.busy[w] != 0 {
			s.note(eliminatePairs(&s.lower, s.pairs, s.ones, w, false))
		}
	}
	s.applyEtas()
	if keep {
		s.keepSpike()
	}
	for w := s.previousWord(s.touched, (slots-1)>>6); w >= s.logicals>>6; w = s.previousWord(s.touched, w-1) {
		s.note(eliminatePairs(&s.upper, s.pairs, s.inverse, w, true))
	}
	out.resize(s.m + blockSlots)
	count := 0
	s.runs(s.touched, slots, func(start, end int) {
		count = drainPairs(s.pairs[start:end], s.inverse[start:end], s.slotAt[start:end], out, count)
		s.Work += int64(end-start) / 4
	})
	out.resize(count)
	s.touched = 0
}

// note takes the result of eliminating a word.
func (s *Solver) note(far zones, work int) {
	const wordWork = 12
	s.touched |= far
	s.Work += int64(work*3/4 + wordWork)
}

func (s *Solver) applyEtas() {
	x := s.pairs
	for t := range s.updates {
		u, k := &s.updates[t], int32(s.m+t)
		if u.sources&s.touched != 0 {
			line := s.etas.Line(t)
			x[u.retired], x[k] = Pair{}, dotPairs(x, line, x[u.retired])
			s.touched |= s.zoneOf(k)
			s.Work += int64(len(line)/2 + slotWork)
		}
	}
}

func (s *Solver) keepSpike() {
	spike, count := s.spike[:cap(s.spike)], 0
	s.runs(s.touched, len(s.inverse), func(start, end int) {
		count += packFirst(s.pairs[start:end], s.identity[start:end], spike[count:])
	})
	s.spike = spike[:count]
}
