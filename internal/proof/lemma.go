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
	recentRuns = 1 << 16
)

// Run is the digest of some citations. It is long enough that no two will share it.
type Run [2]uint64

// With returns the run with one more citation, of a line that is taken to have the given side.
// It reports false if the numbers are too long for that.
func (r Run) With(line Line, side rational.Rat, weight wide.Int) (Run, bool) {
	num, den, shortSide := side.Words()
	signed, shortWeight := weight.Int64()
	if line.Flipped {
		signed = -signed
	}
	if r = r.mix(int64(line.Ref), signed); num != 0 {
		r = r.mix(^den, num) // no reference is negative
	}
	return r, shortSide && shortWeight
}

func (r Run) mix(a, b int64) Run {
	const first, second, third, fourth = 0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 0xd6e8feb86659fd93
	high, low := bits.Mul64(r[0]^uint64(a)^first, uint64(b)^second)
	top, bottom := bits.Mul64(r[1]^uint64(b)^third, uint64(a)^fourth)
	return Run{high ^ bottom, top ^ low}
}

// sighting counts a run. One that is mistaken for another is only written sooner.
type sighting struct{ tag, count uint8 }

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
	seen, tag := &s.recent[r[0]%recentRuns], uint8(r[1])
	if seen.tag != tag {
		*seen = sighting{tag: tag}
	}
	if seen.count++; seen.count < lemmaSightings {
		return Line{}, false
	}
	line := write()
	s.written[r], seen.count = line, 0
	return line, true
}
