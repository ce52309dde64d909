package proof

import (
	"math/bits"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// Derivations from one long row cite nearly the same bounds again and again. A run of
// citations that keeps coming back is therefore written once, as a lemma.

const (
	// lemmaSightings is how often a run must be seen, since a lemma costs twice its length.
	lemmaSightings = 3
	// recentRuns is how many runs are counted at once.
	recentRuns = 1 << 15
)

// Run is the digest of some citations. It is long enough that no two will share it.
type Run [2]uint64

// With returns the run with one more citation, of a line that is taken to have the given side.
// It reports false if the numbers are too long for that.
func (r Run) With(line Line, side rational.Rat, weight wide.Int) (Run, bool) {
	num, den, shortSide := side.Words()
	signed, shortWeight := weight.Signed(line.Flipped).Int64()
	for k, factor := range [...]uint64{0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9} {
		for _, word := range [...]int64{int64(line.Ref), num, den, signed} {
			high, low := bits.Mul64(r[k]^uint64(word), factor)
			r[k] = high ^ low + factor
		}
	}
	return r, shortSide && shortWeight
}

type sighting struct {
	run   Run
	count int
}

type lemmas struct {
	recent  []sighting
	written map[Run]Line
}

// Lemma returns the line for a run, which write derives once the run has proven common.
func (s *Scribe) Lemma(r Run, write func() Line) (Line, bool) {
	if line, known := s.written[r]; known {
		return line, true
	}
	if s.recent == nil {
		s.recent, s.written = make([]sighting, recentRuns), map[Run]Line{}
	}
	seen := &s.recent[r[0]%recentRuns]
	if seen.run != r {
		*seen = sighting{run: r}
	}
	if seen.count++; seen.count < lemmaSightings {
		return Line{}, false
	}
	s.written[r] = write()
	return s.written[r], true
}
