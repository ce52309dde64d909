package lu

import "math/bits"

// wordSlots is the number of slots that a solve handles together: one bit each
// in a machine word.
const wordSlots = 64

// zones says where a work vector may be nonzero. The slots are divided into 64
// equal zones of whole words, and each has a bit.
type zones uint64

// reach is where a line of a triangle has its entries.
type reach struct {
	near uint64 // the slots within the line's own word
	far  zones
}

// triangle is a triangular matrix without its diagonal, by rows or columns.
//
// A solve goes through the words of the zones that may be nonzero. It finds the
// nonzeros of a word all at once, and takes them in order; those that a line
// adds to its own word are known from its reach. So there is neither a test of
// each slot, which no branch predictor can guess, nor a mark for each entry,
// and one loop serves both sparse and dense right sides.
type triangle struct {
	Matrix
	reach []reach
	busy  []uint64 // the lines that may have entries
}

func (t *triangle) copyFrom(src *triangle) {
	t.CopyFrom(&src.Matrix)
	t.reach = append(t.reach[:0], src.reach...)
	t.busy = append(t.busy[:0], src.busy...)
}

// survey sets the reach of every line. Those before first are empty.
func (f *Factors) survey(t *triangle, first int) {
	t.reach, t.busy = Resized(t.reach, f.m), Zeroed(t.busy, f.words())
	for k := first; k < f.m; k++ {
		if line := t.Line(k); len(line) > 0 {
			t.reach[k] = f.reachOf(line, k)
			mark(t.busy, int32(k))
		}
	}
}

func (f *Factors) reachOf(line []Entry, slot int) reach {
	var r reach
	word, shift := int32(slot>>6), f.zoneShift&31
	for _, e := range line {
		r.near |= uint64(Bit(e.Index>>6 == word)) << (e.Index & 63)
		r.far |= 1 << (e.Index >> shift & 63)
	}
	return r
}

// words returns the number of words that the slots take, with all updates.
func (f *Factors) words() int { return (f.m+f.room())/wordSlots + 1 }

func (f *Factors) zoneOf(slot int32) zones { return 1 << (slot >> (f.zoneShift & 31) & 63) }

// nextWord returns the first word from w on that lies in one of the zones, or a
// number past every word.
func (f *Factors) nextWord(z zones, w int) int {
	shift := (f.zoneShift - 6) & 31
	return max(w, bits.TrailingZeros64(uint64(z)>>(w>>shift)<<(w>>shift))<<shift)
}

// previousWord returns the last word up to w that lies in one of the zones, or
// a negative number.
func (f *Factors) previousWord(z zones, w int) int {
	shift := (f.zoneShift - 6) & 31
	return min(w, bits.Len64(uint64(z)&(2<<(w>>shift&63)-1))<<shift-1)
}

// runs yields the ranges of slots below limit that the zones cover. Their ends
// are rounded up to whole blocks.
func (f *Factors) runs(z zones, limit int, yield func(start, end int)) {
	limit = (limit + blockSlots - 1) &^ (blockSlots - 1)
	for rest := uint64(z); rest != 0; {
		first := bits.TrailingZeros64(rest)
		past := bits.TrailingZeros64(rest + 1<<first)
		if start, end := first<<f.zoneShift, min(past<<f.zoneShift, limit); start < end {
			yield(start, end)
		}
		rest = rest >> past << past
	}
}
