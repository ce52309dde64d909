//go:build !purego

package lu

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

// eachForm runs a test with every form that the processor has. Counts of pivots
// and nodes must not depend on which it runs.
func eachForm(t *testing.T, test func(t *testing.T)) {
	hasWide, hasAVX2 := wide, avx2
	defer func() { wide, avx2 = hasWide, hasAVX2 }()
	if hasWide {
		t.Run("AVX-512", test)
	}
	if wide = false; hasAVX2 {
		t.Run("AVX2", test)
	}
	avx2 = false
	t.Run("portable", test)
}

// assertSame compares in print, where zeros differ by sign and all NaNs are alike.
func assertSame(t *testing.T, want, got any) {
	t.Helper()
	assert.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
}

var oddities = []float64{
	math.Copysign(0, -1), negligible, -negligible, 2 * negligible, math.SmallestNonzeroFloat64,
	2, -2, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN(),
}

// rightSides returns work vectors in which about one entry in gap is nonzero.
func (f *fixture) rightSides(gap int) ([]float64, []Pair) {
	draw := func() float64 {
		switch {
		case f.r.IntN(gap) > 0:
			return 0
		case f.r.IntN(3) == 0:
			return oddities[f.r.IntN(len(oddities))]
		}
		return f.r.NormFloat64()
	}
	single, pairs := make([]float64, len(f.single)), make([]Pair, len(f.pairs))
	for k := range f.rows {
		single[k], pairs[k] = draw(), Pair{draw(), draw()}
	}
	return single, pairs
}

func TestEliminationIsTheSameInAllForms(t *testing.T) {
	const words = 4
	f := newFixture(3, words*wordSlots, 12)
	f.factorize(t)
	f.inverse[f.rows-5] = 0 // as if retired
	eachForm(t, func(t *testing.T) {
		for n, tri := range []*triangle{&f.lower, &f.upperByRow, &f.upper, &f.lowerByRow} {
			for round := range 20 * words {
				word, downward := round%words, n >= 2
				single, pairs := f.rightSides(1 + round/words)
				wantSingle, wantPairs := slices.Clone(single), slices.Clone(pairs)
				wantFar, wantWork := eliminatePortable(tri, wantSingle, f.inverse, word, downward)
				far, work := eliminate(tri, single, f.inverse, word, downward)
				assertSame(t, []any{wantFar, wantWork, wantSingle}, []any{far, work, single})

				wantFar, wantWork = eliminatePairsPortable(tri, wantPairs, f.inverse, word, downward)
				far, work = eliminatePairs(tri, pairs, f.inverse, word, downward)
				assertSame(t, []any{wantFar, wantWork, wantPairs}, []any{far, work, pairs})
			}
		}
	})
}

func TestPackingIsTheSameInAllForms(t *testing.T) {
	f := newFixture(4, 25*blockSlots, 12)
	f.factorize(t)
	f.inverse[5] = 0 // as if retired
	eachForm(t, func(t *testing.T) {
		for round := range 100 {
			n := (1 + round/4) * blockSlots
			single, pairs := f.rightSides(1 + round%4)
			wantSingle, wantPairs := slices.Clone(single), slices.Clone(pairs)
			want, got := make([]Entry, n+blockSlots), make([]Entry, n+blockSlots)
			assertSame(t, want[:packPortable(wantSingle[:n], f.inverse, f.slotRow, want)], got[:pack(single[:n], f.inverse, f.slotRow, got)])
			assertSame(t, wantSingle, single)
			assertSame(t, want[:packFirstPortable(pairs[:n], f.slotRow, want)], got[:packFirst(pairs[:n], f.slotRow, got)])

			var wantSolution, solution Solution
			listed := round % 3
			wantSolution.resize(listed + n + blockSlots)
			solution.resize(listed + n + blockSlots)
			wantSolution.resize(drainPairsPortable(wantPairs[:n], f.inverse, f.slotAt, &wantSolution, listed))
			solution.resize(drainPairs(pairs[:n], f.inverse, f.slotAt, &solution, listed))
			assertSame(t, wantSolution, solution)
			assertSame(t, wantPairs, pairs)
		}
	})
}
