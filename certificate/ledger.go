package certificate

import "slices"

// ledger follows the steps in order and records what each row assumes.
type ledger struct {
	entries shelf[entry] // a dropped entry reads as one whose last use is past
	// Assumptions are numbered as they appear, which keeps takenBy dense.
	rowOf   []int32 // for each assumption, its row
	takenBy []int32 // for each assumption, the last step whose union took it in
	union   []int32
	// released lists rows past their last use, for the caller to drop.
	released []int32
}

type entry struct {
	assumed []int32 // never changed, so entries may share it
	usedBy  int32   // the last step that combined this row
	lastUse int32
}

func newLedger(stated int) *ledger {
	l := &ledger{}
	for range stated {
		l.entries.add(entry{lastUse: -1})
	}
	return l
}

func expired(i int32) error {
	return invalid("row %d is used after the index that it gives as its last use", i)
}

// record enters a step that verify has seen, or returns its fault.
func (l *ledger) record(s *step) error {
	for _, i := range s.uses {
		i = max(i, ^i)
		e := l.entries.at(i)
		if e.lastUse >= 0 && e.lastUse < s.index {
			return expired(i)
		}
		if e.usedBy == s.index && s.rule != ruleUnsplit {
			return invalid("row index %d is repeated", i)
		}
		if e.lastUse == s.index && e.usedBy != s.index {
			l.released = append(l.released, i)
		}
		e.usedBy = s.index
	}
	if s.err != nil {
		return s.err
	}
	l.entries.add(entry{assumed: l.assumptions(s), lastUse: s.lastUse})
	return nil
}

func (l *ledger) assumptions(s *step) []int32 {
	l.union = l.union[:0]
	switch s.rule {
	case ruleAssume:
		l.rowOf, l.takenBy = append(l.rowOf, s.index), append(l.takenBy, -1)
		return []int32{int32(len(l.rowOf) - 1)}
	case ruleUnsplit:
		// Each branch is discharged from its own consequence only.
		for k := 0; k < len(s.uses); k += 2 {
			for _, a := range l.entries.at(s.uses[k]).assumed {
				if l.rowOf[a] != s.uses[k+1] {
					l.take(a, s.index)
				}
			}
		}
	case ruleCombine, ruleRound:
		if largest := l.takeAll(s); len(largest) == len(l.union) {
			return largest
		}
	case ruleCutoff:
	}
	if len(l.union) == 0 {
		return nil
	}
	return slices.Clone(l.union)
}

// takeAll unites the assumptions of the rows in a combination, and returns the
// largest single set among them.
func (l *ledger) takeAll(s *step) (largest []int32) {
	for _, i := range s.uses {
		if i < 0 {
			continue
		}
		assumed := l.entries.at(i).assumed
		for _, a := range assumed {
			l.take(a, s.index)
		}
		if len(assumed) > len(largest) {
			largest = assumed
		}
	}
	return largest
}

func (l *ledger) take(assumption, by int32) {
	if l.takenBy[assumption] != by {
		l.takenBy[assumption] = by
		l.union = append(l.union, assumption)
	}
}

// open returns the rows that the last row assumes.
func (l *ledger) open() []int32 {
	var rows []int32
	if l.entries.size > 0 {
		for _, a := range l.entries.at(int32(l.entries.size - 1)).assumed {
			rows = append(rows, l.rowOf[a])
		}
	}
	return rows
}
