// Package lu factorizes simplex bases in float64 and solves with them.
//
// A basis B is a choice of columns of [A −I]. Factorize finds B = L·U by
// peeling off singletons and eliminating the rest in Markowitz order, and
// Update replaces one column by the method of Forrest and Tomlin (1972).
//
// Inside the package a vector is indexed by slot: the place of a pivot in the
// elimination order. An update retires one slot and appends another, so U stays
// triangular in slot order and nothing stored is ever moved or deleted. So a
// solve finds its next nonzero with bit sets, not by a graph search, and going
// back to an earlier basis is a truncation.
package lu

import (
	"slices"
	"sync/atomic"
)

const (
	// negligible is the size below which an entry is taken for the rounding
	// error of a cancellation. The caller scales its data to be near 1.
	negligible = 1e-14
	// smallestPivot is the size below which a column counts as dependent.
	smallestPivot = 1e-11
	// DefaultThreshold is the least ratio of a pivot to the largest entry of
	// its column: the customary balance of stability against fill.
	DefaultThreshold = 0.1
)

// Entry is one nonzero of a sparse row or column.
type Entry struct {
	Value float64
	Index int32
}

// Matrix is a list of sparse lines, which are rows or columns as its user says.
type Matrix struct {
	Start   []int32 // one more than there are lines
	Entries []Entry
}

// Line returns the entries of line k.
func (a *Matrix) Line(k int) []Entry { return a.Entries[a.Start[k]:a.Start[k+1]] }

// Lines returns the number of lines.
func (a *Matrix) Lines() int { return len(a.Start) - 1 }

// Reset leaves a with no lines.
func (a *Matrix) Reset() { a.Start, a.Entries = append(a.Start[:0], 0), a.Entries[:0] }

// EndLine makes a line of the entries appended since the last one.
func (a *Matrix) EndLine() { a.Start = append(a.Start, int32(len(a.Entries))) }

// CopyFrom makes a equal to src, reusing its storage.
func (a *Matrix) CopyFrom(src *Matrix) {
	a.Start = append(a.Start[:0], src.Start...)
	a.Entries = append(a.Entries[:0], src.Entries...)
}

// Transpose makes a the transpose of src, whose indices are below width.
func (a *Matrix) Transpose(src *Matrix, width int) {
	start := Zeroed(a.Start, width+2)
	for _, e := range src.Entries {
		start[e.Index+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	entries, next := Resized(a.Entries, len(src.Entries)), start[1:]
	for k := range src.Lines() {
		for _, e := range src.Line(k) {
			at := next[e.Index]
			entries[at] = Entry{e.Value, int32(k)}
			next[e.Index] = at + 1
		}
	}
	a.Start, a.Entries = start[:width+1], entries
}

func (a *Matrix) truncate(lines int) {
	a.Start, a.Entries = a.Start[:lines+1], a.Entries[:a.Start[lines]]
}

// Resized returns a slice of length n with arbitrary contents, in the storage
// of s if that is large enough.
func Resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

// Zeroed is Resized with every element zero.
func Zeroed[T any](s []T, n int) []T {
	s = Resized(s, n)
	clear(s)
	return s
}

// stamps names each factorization and update, so that CopyFrom can tell what
// two factors share. The numbers themselves decide nothing.
var stamps atomic.Uint64

// Factors is a factorized basis with its updates: all that must be kept to
// come back to it.
type Factors struct {
	m        int
	logicals int // the first slots hold columns of −I, which have nothing off the diagonal
	stamp    uint64
	cost     int // the work that the factorization took

	rowSlot, slotRow     []int32
	zoneShift            int // a zone has 1<<zoneShift slots
	lower, lowerByRow    triangle
	upper                triangle
	upperByRow           triangle  // without the columns that updates added
	inverse              []float64 // of the diagonal of U; 0 silences a retired slot
	positionSlot, slotAt []int32   // basis position to slot, and back

	updates  []update
	etas     Matrix  // line k forms slot m+k from earlier slots
	links    []link  // the added columns of U, threaded by row
	lastLink []int32 // by slot; −1 for none
	overhead int     // the work that solves have spent on the updates
}

// Solver holds the factors of a basis and the space to solve with them. The
// zero value is ready for Factorize.
type Solver struct {
	Factors
	// Work grows with the arithmetic done, by about one for each entry touched.
	Work int64

	pairs   []Pair    // the right sides of Solve; zero between solves
	single  []float64 // the right side of SolveTransposed; likewise
	added   []float64 // the part of single for slots that updates added, while loading
	touched zones     // of the right side that is loaded

	ones     []float64 // the diagonal of L
	identity []int32

	spike   []Entry // what the entering column is just before the solve with U
	partial []Entry // what the leaving row is just after it

	build builder
}

// fitWorkspace sizes the work vectors. They are zero throughout their capacity.
func (s *Solver) fitWorkspace() {
	slots := s.words() * wordSlots
	s.pairs, s.single = Resized(s.pairs, slots), Resized(s.single, slots)
	s.added = Resized(s.added, s.room())
	for k := len(s.ones); k < slots; k++ {
		s.ones, s.identity = append(s.ones, 1), append(s.identity, int32(k))
	}
	// The packing loops read whole blocks.
	s.inverse = slices.Grow(s.inverse, slots-len(s.inverse))
	s.slotAt = slices.Grow(s.slotAt, slots-len(s.slotAt))
	s.slotRow = slices.Grow(s.slotRow, slots-len(s.slotRow))
	s.spike = Resized(s.spike, slots+blockSlots)[:0]
	s.partial = Resized(s.partial, slots+blockSlots)[:0]
}

// Bit is 1 for true and 0 for false. It compiles without a branch, which lets a
// loop keep or drop entries that no predictor could guess.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func mark(set []uint64, k int32) { set[k>>6] |= 1 << (k & 63) }
