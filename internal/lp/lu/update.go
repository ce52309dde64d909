package lu

import "slices"

// update records what is needed to take one update back.
type update struct {
	stamp   uint64
	inverse float64 // of the retired slot
	sources zones   // that its eta reads
	retired int32
}

// link is an entry of an added column of U, in the list of its row.
type link struct {
	value      float64
	slot, next int32
}

// Update replaces the column at a basis position. The last Solve that kept its
// column must have been for the entering one, with result pivot at that
// position, and the last call of InverseRow for the same position. Wear must be
// below 1.
//
// With z the solution of Uᵀz = e for the leaving slot, zᵀU is zero in every
// other column. That combination of rows becomes a new last row, and the
// entering column a new last column, so U is triangular again.
func (s *Solver) Update(position int, pivot float64) {
	retired, slot := s.positionSlot[position], int32(len(s.inverse))
	inverse := s.inverse[retired]
	s.updates = append(s.updates, update{stamps.Add(1), inverse, s.appendEta(retired), retired})
	s.appendSpike(retired, slot)

	s.inverse[retired] = 0
	s.inverse = append(s.inverse, inverse/pivot)
	s.slotAt = append(s.slotAt, int32(position))
	s.positionSlot[position] = slot
	s.overhead += len(s.etas.Entries) + len(s.links) + slotWork*len(s.updates)
	s.Work += int64(len(s.partial) + 2*len(s.spike))
}

// withRoom makes room for n more elements. It grows faster than append does,
// which would allocate five times the final size on the way.
func withRoom[T Entry | link](s []T, n int) []T {
	if len(s)+n > cap(s) {
		return slices.Grow(s, n+2*len(s))
	}
	return s
}

// without removes the entry of a slot from a sorted line, which loses its order.
func without(line []Entry, slot int32) []Entry {
	at := 0
	for size := len(line); size > 1; size -= size / 2 {
		at += size / 2 & -Bit(line[at+size/2].Index <= slot)
	}
	if len(line) == 0 || line[at].Index != slot {
		return line
	}
	line[at] = line[len(line)-1]
	return line[:len(line)-1]
}

// appendEta stores the combination of rows that replaces the retired one, and
// returns the zones that it reads.
func (s *Solver) appendEta(retired int32) zones {
	s.partial = without(s.partial, retired)
	diagonal, sources := 1/s.inverse[retired], s.zoneOf(retired)
	for t, e := range s.partial {
		s.partial[t].Value = e.Value * diagonal
		sources |= s.zoneOf(e.Index)
	}
	s.etas.Entries = append(withRoom(s.etas.Entries, len(s.partial)), s.partial...)
	s.etas.EndLine()
	return sources
}

// appendSpike stores the entering column as the last of U.
func (s *Solver) appendSpike(retired, slot int32) {
	spike, first, last := without(s.spike, retired), len(s.links), s.lastLink
	s.links = withRoom(s.links, len(spike))[:first+len(spike)]
	links := s.links[first:]
	for t, e := range spike {
		links[t] = link{e.Value, slot, last[e.Index]}
		last[e.Index] = int32(first + t)
	}
	s.lastLink = append(last, -1)
	s.upper.Entries = append(withRoom(s.upper.Entries, len(spike)), spike...)
	s.upper.EndLine()
	s.upper.reach = append(s.upper.reach, s.reachOf(spike, int(slot)))
	mark(s.upper.busy, slot)
}

// Updates returns the number of updates since the factorization.
func (f *Factors) Updates() int { return len(f.updates) }

// room returns the most updates that one factorization takes. Rounding errors
// grow with them, but in a huge sparse basis few updates meet.
func (f *Factors) room() int { return min(128+f.m/16, 1024) }

// Wear tells how near the next factorization is: it is due at 1. Each update
// makes all later solves dearer, and the mean cost of a pivot is least when
// those extras have added up to the cost of starting afresh, which is that of
// the factorization plus the caller's own work.
func (f *Factors) Wear(callerWork int) float64 {
	return max(float64(f.overhead)/float64(f.cost+callerWork), float64(len(f.updates))/float64(f.room()))
}

// CopyFrom makes f equal to src. It copies only what the two do not share.
func (f *Factors) CopyFrom(src *Factors) {
	f.overhead = src.overhead
	if f.stamp != src.stamp {
		f.copyFactorization(src)
	} else if k := len(src.updates); k == 0 || k <= len(f.updates) && f.updates[k-1].stamp == src.updates[k-1].stamp {
		f.undoTo(k)
		return
	}
	f.upper.copyFrom(&src.upper)
	f.etas.CopyFrom(&src.etas)
	f.inverse = append(f.inverse[:0], src.inverse...)
	f.positionSlot = append(f.positionSlot[:0], src.positionSlot...)
	f.slotAt = append(f.slotAt[:0], src.slotAt...)
	f.updates = append(f.updates[:0], src.updates...)
	f.links = append(f.links[:0], src.links...)
	f.lastLink = append(f.lastLink[:0], src.lastLink...)
}

// Restore goes back to factors saved with CopyFrom.
func (s *Solver) Restore(saved *Factors) {
	s.CopyFrom(saved)
	s.fitWorkspace()
}

func (f *Factors) copyFactorization(src *Factors) {
	f.m, f.logicals, f.zoneShift, f.stamp, f.cost = src.m, src.logicals, src.zoneShift, src.stamp, src.cost
	f.rowSlot = append(f.rowSlot[:0], src.rowSlot...)
	f.slotRow = append(f.slotRow[:0], src.slotRow...)
	f.lower.copyFrom(&src.lower)
	f.lowerByRow.copyFrom(&src.lowerByRow)
	f.upperByRow.copyFrom(&src.upperByRow)
}

// undoTo takes back all updates but the first k.
func (f *Factors) undoTo(k int) {
	if k == len(f.updates) {
		return
	}
	slots := f.m + k
	added := f.upper.Entries[f.upper.Start[slots]:]
	kept := len(f.links) - len(added)
	for t, e := range slices.Backward(added) {
		f.lastLink[e.Index] = f.links[kept+t].next
	}
	for _, u := range slices.Backward(f.updates[k:]) {
		f.inverse[u.retired] = u.inverse
		f.positionSlot[f.slotAt[u.retired]] = u.retired
	}
	for slot := slots; slot < len(f.inverse); slot++ {
		f.upper.busy[slot>>6] &^= 1 << (slot & 63)
	}
	f.upper.truncate(slots)
	f.upper.reach = f.upper.reach[:slots]
	f.etas.truncate(k)
	f.updates, f.links = f.updates[:k], f.links[:kept]
	f.inverse, f.slotAt, f.lastLink = f.inverse[:slots], f.slotAt[:slots], f.lastLink[:slots]
}
