package domain

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// A clause concludes nothing while two of its supports are not spent, so only two
// are watched, and backtracking costs nothing (Moskewicz and others, 2001).

// standing says what a bound means to the clauses that it supports.
type standing int8

const (
	spent     standing = iota - 1 // it has crossed its column's own range
	undecided                     // it may yet
	safe                          // the opposite bound has moved, so it cannot
)

// clauseWatch stands in the list of a watched support.
type clauseWatch struct {
	// at is the clause's place in the arena, or for a clause of two supports, ^id.
	at int32
	// blocker is another support. If that is safe, the clause need not be read.
	blocker slot
}

// In the arena a clause is a header and its supports, the watched two first.
const (
	idField     = 0
	lengthField = 1
	resumeField = 2 // where the last search for a support to watch ended
	header      = 3
)

type clauseSet struct {
	clauses       []*Constraint // by id; nil if forgotten
	arena         []slot
	clauseWatches [][]clauseWatch
	standings     []standing
	// unread is the first change on the trail whose clauses have not been visited.
	unread int
	// unwatched lists the ids of clauses that Propagate has yet to take in.
	unwatched []int32
}

func (cs *clauseSet) cloneClauses() clauseSet {
	return clauseSet{
		clauses: slices.Clone(cs.clauses), arena: slices.Clone(cs.arena), clauseWatches: cloneLists(cs.clauseWatches),
		standings: slices.Clone(cs.standings), unread: cs.unread, unwatched: slices.Clone(cs.unwatched),
	}
}

func cloneLists[T clauseWatch | watch](lists [][]T) [][]T {
	store, clone := slices.Concat(lists...), slices.Clone(lists)
	for k, list := range lists {
		clone[k], store = store[:len(list):len(list)], store[len(list):]
	}
	return clone
}

// restand brings up to date what the bound s of an integer column means to clauses.
func (d *Domain) restand(s slot) {
	for _, t := range [...]slot{s, s.opposite()} {
		switch own := d.owns[t.opposite()]; {
		case (d.bound(t)-own)*t.end().Sign() >= 0:
			d.standings[t] = spent
		case d.bound(t.opposite()) != own:
			d.standings[t] = safe
		default:
			d.standings[t] = undecided
		}
	}
}

// Spend returns the guess that moves an end of column j across its own range, if
// that is still possible. A clause can always speak of such a guess.
func (d *Domain) Spend(j int32, end program.End) (Change, bool) {
	s := slotOf(j, end)
	return Guess(j, end, d.owns[s.opposite()]), d.standings[s] == undecided && d.isSpendable(s)
}

// watchClause starts to watch a clause, and reports false if all its supports are spent.
func (d *Domain) watchClause(id int32) bool {
	c, at := d.clauses[id], int32(len(d.arena))
	d.arena = append(append(d.arena, slot(id), slot(len(c.supports)), 2), c.supports...)
	supports := d.arena[at+header:]
	// The supports to watch are those that backtracking frees first.
	lateness := func(s slot) int32 {
		if d.standings[s] != spent {
			return math.MaxInt32
		}
		return d.current[s>>1][s&1]
	}
	for first := range min(2, len(supports)) {
		for k := first + 1; k < len(supports) && lateness(supports[first]) < math.MaxInt32; k++ {
			if lateness(supports[k]) > lateness(supports[first]) {
				supports[first], supports[k] = supports[k], supports[first]
			}
		}
	}
	d.Work += int64(10 + len(supports))
	d.link(at)
	if len(supports) > 1 && d.standings[supports[1]] != spent {
		return true
	}
	return len(supports) > 0 && d.preserve(supports[0], c)
}

func (d *Domain) link(at int32) {
	length := d.arena[at+lengthField]
	if length < 2 {
		return
	}
	first, second := d.arena[at+header], d.arena[at+header+1]
	if length == 2 {
		at = ^int32(d.arena[at+idField])
	}
	d.clauseWatches[first] = append(d.clauseWatches[first], clauseWatch{at, second})
	d.clauseWatches[second] = append(d.clauseWatches[second], clauseWatch{at, first})
}

// preserve keeps s, the last support of c, from being spent. It reports false if it is.
func (d *Domain) preserve(s slot, c *Constraint) bool {
	if d.standings[s] == undecided {
		moved := s.opposite()
		change := Change{Value: d.owns[moved] + moved.end().Sign(), Column: s.column(), End: moved.end(), reason: c}
		if d.Proving {
			source := inequality{part: c.part}
			_, change.why = source.admit(nil, change.Column, false)
		}
		d.Apply(change)
	}
	return d.standings[s] != spent
}

// propagateClauses returns a clause whose supports are all spent, or nil.
func (d *Domain) propagateClauses() *Constraint {
	for k, id := range d.unwatched {
		if c := d.clauses[id]; !d.watchClause(id) {
			d.unwatched = d.unwatched[k+1:]
			return c
		}
	}
	d.unwatched = d.unwatched[:0]
	for ; d.unread < len(d.trail) && d.crossed < 0; d.unread++ {
		e := &d.trail[d.unread]
		if s := slotOf(e.Column, e.End); d.standings[s] == spent && len(d.clauseWatches[s]) > 0 {
			if c := d.visitClauses(s); c != nil {
				return c
			}
		}
	}
	return nil
}

// visitClauses finds another support for each clause that watches the spent s.
func (d *Domain) visitClauses(s slot) (violated *Constraint) {
	watches, kept, standings := d.clauseWatches[s], 0, d.standings
	d.Work += 4 + int64(len(watches))
	for k, w := range watches {
		if standings[w.blocker] != safe {
			id := ^w.at
			if w.at >= 0 {
				if d.moveWatch(&w, s) {
					continue
				}
				id = int32(d.arena[w.at+idField])
			}
			if standings[w.blocker] != safe && !d.preserve(w.blocker, d.clauses[id]) {
				kept += copy(watches[kept:], watches[k:])
				if violated = d.clauses[id]; int(id) >= d.givenClauses {
					d.violations++
				}
				break
			}
		}
		watches[kept] = w
		kept++
	}
	d.clauseWatches[s] = watches[:kept]
	return violated
}

// moveWatch makes the other watched support the blocker of w. Unless that is safe,
// it moves the watch from s to a support that is not spent, if there is one.
func (d *Domain) moveWatch(w *clauseWatch, s slot) (moved bool) {
	clause, standings := d.arena[w.at:], d.standings
	supports := clause[header : header+clause[lengthField]]
	w.blocker = supports[0] ^ supports[1] ^ s
	if d.Work += 6; standings[w.blocker] == safe {
		return false
	}
	k := int(clause[resumeField])
	for read := 2; read < len(supports); read++ {
		if other := supports[k]; standings[other] != spent {
			supports[0], supports[1], supports[k], clause[resumeField] = w.blocker, other, s, slot(k)
			d.clauseWatches[other] = append(d.clauseWatches[other], *w)
			d.Work += int64(read / 2)
			return true
		}
		if k++; k == len(supports) {
			k = 2
		}
	}
	d.Work += int64(len(supports) / 2)
	return false
}

// sweepClauses takes the forgotten clauses out of the arena and the watches.
func (d *Domain) sweepClauses() {
	for s := range d.clauseWatches {
		d.clauseWatches[s] = d.clauseWatches[s][:0]
	}
	kept := int32(0)
	for at := int32(0); int(at) < len(d.arena); {
		end := at + header + int32(d.arena[at+lengthField])
		if d.clauses[d.arena[at+idField]] != nil {
			copy(d.arena[kept:], d.arena[at:end])
			d.link(kept)
			kept += end - at
		}
		at = end
	}
	d.Work += int64(len(d.arena) + len(d.clauseWatches))
	d.arena = d.arena[:kept]
}
