package lu

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// rightSides returns work vectors with zeros, negligible entries and others.
func (f *fixture) rightSides() ([]float64, []Pair) {
	draw := func() float64 {
		return []float64{0, 0, 0, negligible, 2 * negligible, f.r.NormFloat64()}[f.r.IntN(6)]
	}
	single, pairs := make([]float64, len(f.single)), make([]Pair, len(f.pairs))
	for k := range f.rows {
		single[k], pairs[k] = draw(), Pair{draw(), draw()}
	}
	return single, pairs
}

// Counts of pivots and nodes must not depend on which form a processor runs.
func TestEliminationIsTheSameInBothForms(t *testing.T) {
	f := newFixture(3, 4*wordSlots, 12)
	f.factorize(t)
	for tri, downward := range map[*triangle]bool{&f.lower: false, &f.upperByRow: false, &f.upper: true, &f.lowerByRow: true} {
		for word := range 4 {
			single, pairs := f.rightSides()
			wantSingle, wantPairs := slices.Clone(single), slices.Clone(pairs)
			wantFar, wantWork := eliminatePortable(tri, wantSingle, f.inverse, word, downward)
			far, work := eliminate(tri, single, f.inverse, word, downward)
			assert.Equal(t, wantFar, far)
			assert.Equal(t, wantWork, work)
			assert.Equal(t, wantSingle, single)

			wantFar, wantWork = eliminatePairsPortable(tri, wantPairs, f.inverse, word, downward)
			far, work = eliminatePairs(tri, pairs, f.inverse, word, downward)
			assert.Equal(t, wantFar, far)
			assert.Equal(t, wantWork, work)
			assert.Equal(t, wantPairs, pairs)
		}
	}
}

func TestPackingIsTheSameInBothForms(t *testing.T) {
	const n = 25 * blockSlots
	f := newFixture(4, n, 12)
	f.factorize(t)
	single, pairs := f.rightSides()
	wantSingle, wantPairs := slices.Clone(single), slices.Clone(pairs)
	want, got := make([]Entry, n+blockSlots), make([]Entry, n+blockSlots)
	assert.Equal(t, want[:packPortable(wantSingle[:n], f.inverse, f.slotRow, want)], got[:pack(single[:n], f.inverse, f.slotRow, got)])
	assert.Equal(t, wantSingle, single)
	assert.Equal(t, want[:packFirstPortable(pairs[:n], f.slotRow, want)], got[:packFirst(pairs[:n], f.slotRow, got)])

	var wantSolution, solution Solution
	wantSolution.resize(n + blockSlots)
	solution.resize(n + blockSlots)
	wantSolution.resize(drainPairsPortable(wantPairs[:n], f.inverse, f.slotAt, &wantSolution, 0))
	solution.resize(drainPairs(pairs[:n], f.inverse, f.slotAt, &solution, 0))
	require.NotEmpty(t, solution.Index)
	assert.Equal(t, wantSolution, solution)
	assert.Equal(t, wantPairs, pairs)
}
