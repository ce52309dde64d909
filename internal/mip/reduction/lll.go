package reduction

import (
	"math"

	kernel "github.com/exactcut/exactcut/internal/lp/lu/vector"
)

// This is the reduction of Lenstra, Lenstra and Lovász in floating point. A vector
// is projected afresh from its exact entries until it stops shrinking, so 53 bits
// serve for entries of any length (Nguyen and Stehlé, 2005). The precision that it
// needs grows with the dimension only; where it runs out, exact.go takes over.

const (
	// A vector moves up if that shrinks the square of the Gram-Schmidt vector there
	// below this share. Near 1 gives the best basis, and less is faster.
	thorough, hasty = 0.99, 0.75
	// half is a little more than 1/2, so that rounding cannot undo a step for ever.
	half = 0.51
	// noise is the share of a vector's length below which a coefficient means nothing.
	noise = 0x1p-40
	// slight is the cancellation that leaves a projection most of its digits.
	slight = 0x1p20
	// mantissa is the number of bits of a multiplier that one step takes.
	mantissa = 50
)

// Reduce makes the basis short and nearly orthogonal, with the shortest vectors first.
func (b *Basis) Reduce() { b.reduce(len(b.vectors), thorough) }

// reduce reduces the first n vectors, and reports whether their Gram-Schmidt form is known.
func (b *Basis) reduce(n int, quality float64) bool {
	if b.reduceInFloats(n, quality) {
		return true
	}
	b.reduceExactly(n)
	return b.reduceInFloats(n, quality)
}

func (b *Basis) reduceInFloats(n int, quality float64) bool {
	// Each true move shrinks a product of determinants, which bounds their number.
	moves := 0
	for _, v := range b.vectors[:n] {
		moves += 150 * n * (v.bits + 8)
	}
	for ; b.known < n; moves-- {
		k := b.known
		// After a slight change, the coefficients are still good enough to move by.
		if moves < 0 || !b.shorten(b.vectors[k], k, func() bool { return b.place(k, quality) < k }) {
			return false
		}
		if to := b.place(k, quality); to < k {
			b.move(k, to)
			continue
		}
		if !(b.r[k][k] > 0) {
			return false
		}
		for i, inverse := 0, 1/b.r[k][k]; i < b.image; i++ {
			b.q[k][i] *= inverse
		}
		b.known++
	}
	return true
}

// place returns where vector k belongs, by Lovász's condition.
func (b *Basis) place(k int, quality float64) (to int) {
	r := b.r[k]
	square := float64(r[k] * r[k])
	for to = k; to > 0; to-- {
		there := b.r[to-1][to-1]
		if square += float64(r[to-1] * r[to-1]); math.Ldexp(square, 2*(b.exp[k]-b.exp[to-1])) >= quality*there*there {
			break
		}
	}
	return to
}

// shorten takes from v the multiples of the first k vectors that leave it shortest
// (Babai, 1986). It puts the coefficients of v in r[k], and what is orthogonal to
// those vectors in q[k]. After a slight change it asks whether they will do as they are.
// It reports false if the precision is too low.
func (b *Basis) shorten(v *vector, k int, willDo func() bool) bool {
	const patience = 4 // passes that may fail to shrink v
	r, rest := b.r[k], b.q[k]
	for least, failures := math.MaxInt, 0; failures < patience; {
		b.exp[k] = v.approximate(rest)
		length := math.Sqrt(dot(rest, rest))
		for j, q := range b.q[:k] {
			if r[j] = dot(rest, q); r[j] != 0 {
				kernel.AddScaled(rest, q, -r[j])
			}
		}
		r[k] = math.Sqrt(dot(rest, rest))
		b.meter.Spend(int64(200 + (k+4)*(b.image/2+20)))
		if !b.roundOff(v, k, noise*length) || willDo != nil && length <= slight*math.Sqrt(dot(r[:k+1], r[:k+1])) && willDo() {
			return true
		}
		_, size := math.Frexp(length)
		if size += b.exp[k]; size >= least {
			failures++
		}
		least = min(least, size)
	}
	return false
}

// roundOff is one pass of shorten, and reports whether it changed v.
func (b *Basis) roundOff(v *vector, k int, floor float64) (changed bool) {
	r := b.r[k]
	for j := k - 1; j >= 0; j-- {
		ratio, gap := r[j]/b.r[j][j], b.exp[k]-b.exp[j]
		if math.Abs(r[j]) <= floor || gap == 0 && math.Abs(ratio) <= half || math.Abs(math.Ldexp(ratio, gap)) <= half {
			continue
		}
		_, size := math.Frexp(ratio)
		shift := max(0, size+gap-mantissa)
		times := math.Round(math.Ldexp(ratio, gap-shift))
		kernel.AddScaled(r[:j+1], b.r[j], -math.Ldexp(times, shift-gap))
		b.subtract(v, b.times.Lsh(b.times.SetInt64(int64(times)), uint(shift)), j)
		changed = true
	}
	return changed
}
