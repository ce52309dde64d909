package lu

// InverseRow returns the row of B⁻¹ for a basis position, indexed by row, in
// the storage of out. The position is remembered as the leaving one of the next
// Update.
func (s *Solver) InverseRow(position int, out []Entry) []Entry {
	s.loadPosition(int32(position), 1)
	return s.solveTransposed(out)
}

// SolveTransposed solves Bᵀ·y = c, where c is indexed by basis position and y
// by row. The result uses the storage of out, which may be that of c.
func (s *Solver) SolveTransposed(c, out []Entry) []Entry {
	for _, e := range c {
		s.loadPosition(e.Index, e.Value)
	}
	return s.solveTransposed(out)
}

func (s *Solver) loadPosition(position int32, value float64) {
	if k := s.positionSlot[position]; int(k) < s.m {
		s.single[k] = value
		s.touched |= s.zoneOf(k)
	} else {
		s.added[int(k)-s.m] = value
	}
}

func (s *Solver) solveTransposed(out []Entry) []Entry {
	x := s.single
	for w := s.nextWord(s.touched, 0); w*wordSlots < s.m; w = s.nextWord(s.touched, w+1) {
		s.note(eliminate(&s.upperByRow, x, s.inverse, w, false))
	}
	partial, count := s.partial[:cap(s.partial)], 0
	s.runs(s.touched, s.m, func(start, end int) {
		count += pack(x[start:end], s.inverse[start:end], s.identity[start:end], partial[count:])
	})
	s.partial = partial[:count]
	if len(s.updates) > 0 {
		s.solveUpdates()
	}
	for w := s.previousWord(s.touched, (s.m-1)>>6); w >= 0; w = s.previousWord(s.touched, w-1) {
		if s.lowerByRow.busy[w] != 0 {
			s.note(eliminate(&s.lowerByRow, x, s.ones, w, true))
		}
	}
	out, count = Resized(out, s.m+blockSlots), 0
	s.runs(s.touched, s.m, func(start, end int) {
		count += pack(x[start:end], s.ones[start:end], s.slotRow[start:end], out[count:])
		clear(x[start:end])
		s.Work += int64(end-start) / 3
	})
	s.touched = 0
	return out[:count]
}

// solveUpdates goes on with Uᵀ through the columns that updates added, and then
// applies the transposed etas.
func (s *Solver) solveUpdates() {
	added := s.added[:len(s.updates)]
	copy(s.single[s.m:], added)
	clear(added)
	// Following a link costs several times as much as an entry of a product.
	if found := len(s.partial); found*(slotWork+4*len(s.links)/(s.m+1)) < len(s.links)+slotWork*len(s.updates) {
		s.addedColumnsByLinks()
	} else {
		s.addedColumnsByProducts()
	}
	s.applyEtasTransposed()
}

func (s *Solver) addedColumnsByLinks() {
	x, work := s.single, len(s.updates)
	for _, e := range s.partial {
		work += s.followLinks(e)
	}
	for k := s.m; k < len(s.inverse); k++ {
		v := x[k] * s.inverse[k]
		x[k] = 0
		if matters(v) {
			x[k] = v
			s.partial = append(s.partial, Entry{v, int32(k)})
			work += s.followLinks(Entry{v, int32(k)})
		}
	}
	s.Work += int64(work)
}

func (s *Solver) followLinks(e Entry) (work int) {
	x, links := s.single, s.links
	for t := s.lastLink[e.Index]; t >= 0; work += 3 {
		l := &links[t]
		x[l.slot] -= e.Value * l.value
		t = l.next
	}
	return work + 2
}

func (s *Solver) addedColumnsByProducts() {
	x := s.single
	for k := s.m; k < len(s.inverse); k++ {
		v := 0.0
		if s.inverse[k] != 0 {
			v = (x[k] - Dot(x, s.upper.Line(k))) * s.inverse[k]
		}
		x[k] = 0
		if matters(v) {
			x[k] = v
			s.partial = append(s.partial, Entry{v, int32(k)})
		}
	}
	s.Work += int64(len(s.links) + slotWork*len(s.updates))
}

func (s *Solver) applyEtasTransposed() {
	x, work := s.single, len(s.updates)
	for t := len(s.updates) - 1; t >= 0; t-- {
		v := x[s.m+t]
		x[s.m+t] = 0
		if matters(v) {
			retired, line := s.updates[t].retired, s.etas.Line(t)
			x[retired] = v
			subtract(x, line, -v)
			s.touched |= s.updates[t].sources
			work += len(line) + slotWork
		}
	}
	s.Work += int64(work)
}
