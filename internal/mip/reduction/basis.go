// Package reduction finds good bases of integer lattices, and points near a target.
//
// Floating point chooses the steps, and each step is exact: an exchange of two
// vectors, or an integer multiple of one taken from another. So a basis always spans
// the lattice that it started with, and a rounding error can only leave it longer.
// That rests on vector.go and on the methods subtract and move alone.
package reduction

import (
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/effort"
)

// Basis is a list of integer vectors. The first entries of each are its image, which
// gives it its length, and the images are independent. The rest is its load, which
// is only carried along.
type Basis struct {
	vectors []*vector
	image   int // the number of entries in an image
	meter   *effort.Meter

	// The first known vectors have their Gram-Schmidt form: the image of vector k is
	// about 2^exp[k]·Σ r[k][j]·q[j] over j ≤ k, and the q are orthonormal.
	known int
	q, r  [][]float64
	exp   []int

	times   big.Int
	scratch [2]big.Int
}

// New returns the basis with these images. The load of each vector is its
// coordinates in this first basis.
func New(images [][]*big.Int, meter *effort.Meter) *Basis {
	vectors, image := make([][]*big.Int, len(images)), 0
	for k := range images {
		vectors[k], image = slices.Concat(images[k], unit(k, len(images))), len(images[k])
	}
	return newBasis(vectors, image, meter)
}

func newBasis(vectors [][]*big.Int, image int, meter *effort.Meter) *Basis {
	n := len(vectors)
	b := &Basis{image: image, meter: meter, exp: make([]int, n+1)}
	for _, entries := range vectors {
		b.vectors = append(b.vectors, newVector(entries))
		meter.Spend(int64(60 * len(entries)))
	}
	for range n + 1 { // the last is for a target
		b.q, b.r = append(b.q, make([]float64, image)), append(b.r, make([]float64, n+1))
	}
	return b
}

// unit returns the k-th unit vector, whose entries must not be changed.
func unit(k, n int) []*big.Int {
	entries := slices.Repeat([]*big.Int{new(big.Int)}, n)
	if k < n {
		entries[k] = big.NewInt(1)
	}
	return entries
}

// Coordinates returns each vector in terms of the first basis: a unimodular matrix.
func (b *Basis) Coordinates() [][]*big.Int {
	list := make([][]*big.Int, len(b.vectors))
	for k, v := range b.vectors {
		list[k] = b.load(v)
	}
	return list
}

func (b *Basis) load(v *vector) []*big.Int { return v.entries(b.image, len(v.words)) }

// subtract takes a multiple of vector j from v, which is another vector.
func (b *Basis) subtract(v *vector, times *big.Int, j int) {
	if times.Sign() != 0 {
		b.meter.Spend(v.subtract(times, b.vectors[j], &b.scratch))
	}
}

// move takes a vector out of the list, and puts it back at another place.
func (b *Basis) move(from, to int) {
	v := b.vectors[from]
	b.vectors = slices.Insert(slices.Delete(b.vectors, from, from+1), to, v)
	b.known = min(b.known, from, to)
}

// nearest sets z to the integer nearest to x/y.
func nearest(z, x, y *big.Int) *big.Int {
	var rest big.Int
	if z.QuoRem(x, y, &rest); rest.Lsh(&rest, 1).CmpAbs(y) > 0 {
		z.Add(z, rest.SetInt64(int64(rest.Sign()*y.Sign())))
	}
	return z
}
