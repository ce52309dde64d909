package nl

import (
	"encoding/binary"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// header holds the counts of a file's first ten lines. Nothing is allocated by
// them: the model grows only as far as the file bears them out.
type header struct {
	options   []int  // a .sol file repeats them
	tolerance string // and this number, which follows them if the second is 3

	vars, rows, objectives, logicals int
	rowTerms, objectiveTerms         int
	longestRowName, longestVarName   int
	definitions                      int // subexpressions with a number of their own
	wantsSuffixes                    bool

	// The variables come in this order: those in the expression trees of both rows
	// and objectives, of rows only, and of objectives only, each group ending with
	// its integers; then the other continuous ones, binaries, and integers.
	treeEnds, treeIntegers [3]int
	binaries, integers     int
}

func (r *reader) readHeader() {
	h := &r.header
	r.line()
	if c := r.letter(); c != 'g' && r.raw == nil {
		r.failf("an .nl file starts with g or b")
	}
	if len(r.rest) > 0 {
		for n := r.count(); len(h.options) < n && len(r.rest) > 0 && r.err == nil; {
			h.options = append(h.options, r.integer())
		}
	}
	if len(h.options) > 1 && h.options[1] == 3 && len(r.rest) > 0 {
		h.tolerance = string(r.word())
	}
	sizes := r.counts(3)
	h.vars, h.rows, h.objectives, h.logicals = sizes[0], sizes[1], sizes[2], sizes[5]
	r.counts(2) // rows with trees, which may still be linear
	r.counts(2) // network rows, which are ordinary ones to us
	inTrees := r.counts(2)
	h.treeEnds = [3]int{inTrees[2], inTrees[0], max(inTrees[0], inTrees[1])}
	flags := r.counts(2)
	h.wantsSuffixes = flags[3]&1 != 0
	discrete := r.counts(2)
	h.binaries, h.integers, h.treeIntegers = discrete[0], discrete[1], [3]int(discrete[2:])
	if !h.hasRoomForIntegers() {
		r.failf("the header's kinds of variables do not add up")
	}
	terms := r.counts(2)
	h.rowTerms, h.objectiveTerms = terms[0], terms[1]
	longest := r.counts(2)
	h.longestRowName, h.longestVarName = longest[0], longest[1]
	for _, n := range r.counts(2) {
		h.definitions += n
	}
	if r.raw != nil {
		const bigEndian = 2
		if r.order = binary.LittleEndian; flags[2] == bigEndian {
			r.order = binary.BigEndian
		}
	}
}

// counts reads a line of the header. Older writers leave out the later numbers.
func (r *reader) counts(least int) (counts [6]int) {
	r.line()
	for k := 0; k < len(counts) && (k < least || len(r.rest) > 0); k++ {
		counts[k] = r.count()
	}
	return counts
}

func (h *header) hasRoomForIntegers() bool {
	start := 0
	for k, end := range h.treeEnds {
		if end-start < h.treeIntegers[k] {
			return false
		}
		start = end
	}
	return start+h.binaries+h.integers <= h.vars
}

func (h *header) markIntegers(vars []model.Var) {
	mark := func(end, size int) []model.Var {
		for j := end - size; j < end; j++ {
			vars[j].Integer = true
		}
		return vars[end-size : end]
	}
	for k, end := range h.treeEnds {
		mark(end, h.treeIntegers[k])
	}
	mark(h.vars, h.integers)
	binaries, one := mark(h.vars-h.integers, h.binaries), rational.Int(1)
	for j := range binaries {
		v := &binaries[j]
		if !v.Lower.Finite || v.Lower.Value.Sign() < 0 {
			v.Lower = model.At(rational.Rat{})
		}
		if !v.Upper.Finite || v.Upper.Value.Cmp(one) > 0 {
			v.Upper = model.At(one)
		}
	}
}
