package certificate

import (
	"errors"
	"math/bits"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/rational"
)

// Memory is never reserved for a declared count, only for what has been read.
// These limits stop the remaining ways in which a short input could ask for much,
// together with the budget that package textfile keeps for every file.
const (
	// maxCount bounds every count, so that a sum of two indices fits an int32.
	maxCount = 1_000_000_000
	// maxWord admits a fraction of two numbers of the greatest length.
	maxWord = 2*rational.MaxDigits + 64
	// maxReason bounds the text between a step's braces, which is held whole.
	maxReason = 1 << 30
	// maxDenominatorBits bounds the common denominator of one row, point or step.
	maxDenominatorBits = 1 << 22
	// maxScaledBits, a gibibyte, bounds all numerators over that denominator.
	maxScaledBits = 1 << 33
	// maxThreads is past the point where one reader can feed the workers.
	maxThreads = 64
)

// What the checker keeps, in bytes, for a name and for a row without its numbers.
const (
	nameSize = 48
	rowSize  = 80
)

// hold charges the file's budget for memory that is kept, or gives it back.
func (s *scanner) hold(size int) error {
	if err := s.budget.Hold(size); err != nil {
		return unchecked("%v", err)
	}
	return nil
}

// sizeOf returns about the memory that r alone keeps.
func (p *problem) sizeOf(r *row) int {
	const termSize, largeSize = 12, 32
	if r.lhs == p.objective {
		return rowSize
	}
	size := rowSize + termSize*len(r.lhs.index) + r.lhs.denominator().BitLen()/8
	for k := range r.lhs.large {
		size += largeSize + len(r.lhs.large[k].Bits())*bits.UintSize/8
	}
	return size
}

// readFault sorts an error of the text reader. That of the stream beneath it, and
// io.EOF, stay as they are.
func readFault(err, beneath error) error {
	fault, ok := errors.AsType[*textfile.Error](err)
	switch {
	case !ok:
		return err
	case beneath != nil:
		return beneath
	case errors.Is(err, textfile.ErrDamaged):
		return invalid("%v", fault.Cause)
	}
	return unchecked("%v", fault.Cause)
}
