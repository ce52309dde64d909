package reduction

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// blockNodes bounds the search in one block, and blockLeeway prunes it.
	blockNodes  = 1 << 20
	blockLeeway = 0.25
	// Nearly all that block reduction gains, it gains in its first tours.
	tours = 4
)

// reduceBlocks makes each vector about the shortest that the block from it on holds
// (BKZ; Schnorr and Euchner, 1994). It reports whether the Gram-Schmidt form is known.
func (b *Basis) reduceBlocks(size int) bool {
	n := len(b.vectors)
	for tour, changed := 0, size > 2; changed && tour < tours; tour++ {
		changed = false
		for first := range n - 1 {
			end := min(first+size, n)
			if !b.reduce(end, thorough) {
				return false
			}
			if x := b.shortest(first, end); x != nil {
				b.insert(first, x)
				changed = true
			}
		}
	}
	return b.reduce(n, thorough)
}

// shortest returns the coordinates of a vector of the block that beats its first, or nil.
func (b *Basis) shortest(first, end int) (best []float64) {
	w := b.newWalk(first, end, b.exp[first])
	w.prune(thorough*w.squares[0], blockLeeway)
	b.walk(w, blockNodes, func(x []float64, square float64) bool {
		if square > 0 {
			best = slices.Clone(x)
			w.prune(thorough*square, blockLeeway)
		}
		return true
	})
	return best
}

// insert makes the vector with coordinates x in a block its first, by Euclid's algorithm on x.
func (b *Basis) insert(first int, x []float64) {
	b.known = min(b.known, first)
	for k := len(x) - 1; k > 0; k-- {
		for x[k] != 0 {
			times := math.Round(x[k-1] / x[k])
			b.subtract(b.vectors[first+k], b.times.SetInt64(int64(-times)), first+k-1)
			b.move(first+k, first+k-1)
			x[k-1], x[k] = x[k], x[k-1]-float64(times*x[k])
		}
	}
}

// shuffle changes the basis a little, so that its next reduction ends elsewhere.
func (b *Basis) shuffle(rng *rand.Rand) {
	n := len(b.vectors)
	for range n {
		b.move(rng.IntN(n), rng.IntN(n))
	}
	for k := range n - 1 {
		b.subtract(b.vectors[k], b.times.SetInt64(2*rng.Int64N(2)-1), k+1+rng.IntN(n-1-k))
	}
	b.known = 0
}
