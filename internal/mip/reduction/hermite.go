package reduction

import (
	"math/big"

	"github.com/exactcut/exactcut/internal/mip/effort"
)

// growth is how many bits the kernel's vectors may gain before they are reduced again.
const growth = 12

// Hermite returns a basis of the integer vectors of length n in which the forms have
// Hermite's normal form. It starts with a reduced basis of their kernel. Each form
// in pivots then has a vector, counted from the end, on which it is not zero, and it
// is zero on all before that one. The other forms depend on earlier ones.
func Hermite(forms [][]*big.Int, n int, meter *effort.Meter) (vectors [][]*big.Int, pivots []int) {
	vectors = make([][]*big.Int, n)
	for k := range vectors {
		vectors[k] = unit(k, n)
		for _, form := range forms {
			vectors[k] = append(vectors[k], form[k])
		}
	}
	b, live, reducedBits := newBasis(vectors, n, meter), n, 0
	for f := range forms {
		if !b.isolate(n+f, live) {
			continue
		}
		pivots, live = append(pivots, f), live-1
		if b.longest(live) > reducedBits+growth {
			b.tidy(live, hasty)
			reducedBits = b.longest(live)
		}
	}
	b.tidy(live, thorough)
	for k, v := range b.vectors {
		vectors[k] = v.entries(0, n)
	}
	return vectors, pivots
}

// isolate runs Euclid's algorithm on one entry of the live vectors, until only the
// last of them has it. It reports false if none has.
func (b *Basis) isolate(entry, live int) bool {
	var x, y, times big.Int
	for least := -1; ; {
		count := 0
		for k, v := range b.vectors[:live] {
			if value := v.at(entry, &x); value.Sign() != 0 {
				if count++; count == 1 || b.isBetterPivot(k, least, value.CmpAbs(b.vectors[least].at(entry, &y))) {
					least = k
				}
			}
		}
		if count == 0 {
			return false
		}
		b.meter.Spend(int64(60 * len(b.vectors)))
		b.known = 0
		// In the last round, the vectors that are done are reduced too.
		others := b.vectors[:live]
		if count == 1 {
			others = b.vectors
		}
		for k, v := range others {
			if k != least {
				b.subtract(v, nearest(&times, v.at(entry, &x), b.vectors[least].at(entry, &y)), least)
			}
		}
		if count == 1 {
			b.move(least, live-1)
			return true
		}
	}
}

func (b *Basis) isBetterPivot(k, than, order int) bool {
	return order < 0 || order == 0 && b.vectors[k].bits < b.vectors[than].bits
}

// longest returns the bits of the longest entry in the images of the first n vectors.
func (b *Basis) longest(n int) (most int) {
	var x big.Int
	for _, v := range b.vectors[:n] {
		for i := 0; i < b.image && v.bits > most; i++ {
			most = max(most, v.at(i, &x).BitLen())
		}
	}
	return most
}

// tidy reduces the live vectors, and shortens the others by them.
func (b *Basis) tidy(live int, quality float64) {
	if b.reduce(live, quality) {
		for _, v := range b.vectors[live:] {
			b.shorten(v, live, nil)
		}
	}
}
