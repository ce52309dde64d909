//go:build !purego

package vector

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

// eachForm runs a test on many lengths with every form that the processor has.
func eachForm(t *testing.T, test func(t *testing.T, r *rand.Rand, n int)) {
	run := func(t *testing.T) {
		forLengths(func(r *rand.Rand, n int) {
			for range 10 {
				test(t, r, n)
			}
		})
	}
	hasWide, hasAVX2 := wide, avx2
	defer func() { wide, avx2 = hasWide, hasAVX2 }()
	if hasWide {
		t.Run("AVX-512", run)
	}
	if wide = false; hasAVX2 {
		t.Run("AVX2", run)
	}
	avx2 = false
	t.Run("portable", run)
}

// assertSame compares in print, where zeros differ by sign and all NaNs are alike.
func assertSame(t *testing.T, want, got any) {
	t.Helper()
	assert.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
}

// oddNumbers are numbers with some at the edges of float64 among them.
func oddNumbers(r *rand.Rand, n int) []float64 {
	oddities := []float64{math.Copysign(0, -1), math.SmallestNonzeroFloat64, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	x := numbers(r, n)
	for range n / 4 {
		x[r.IntN(n)] = oddities[r.IntN(len(oddities))]
	}
	return x
}

func oddBounded(r *rand.Rand, n int) []Bounded {
	values, x := make([]Bounded, n), oddNumbers(r, 4*n)
	for i := range values {
		values[i] = Bounded{x[4*i], x[4*i+1], x[4*i+2], x[4*i+3]}
	}
	return values
}

// assertSameList also checks that the assembly stays within the room for a list of n.
func assertSameList(t *testing.T, n int, portable, assembly func(out []int32) int) {
	t.Helper()
	want, got := make([]int32, n), slices.Repeat([]int32{-1}, n+2*Width)
	assert.Equal(t, want[:portable(want)], got[:assembly(got[:n+Width])])
	assert.Equal(t, slices.Repeat([]int32{-1}, Width), got[n+Width:])
}

func TestAddScaledIsTheSameInAllForms(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand, n int) {
		x, y, factor := oddNumbers(r, n+Width), oddNumbers(r, n+Width), oddNumbers(r, 4)[0]
		want := slices.Clone(x)
		addScaledPortable(want[:n], y, factor)
		AddScaled(x[:n], y, factor)
		assertSame(t, want, x)
	})
}

func TestSupportIsTheSameInAllForms(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand, n int) {
		x, y, floor := oddNumbers(r, n+Width)[:n], oddNumbers(r, n+Width)[:n], oddNumbers(r, 4)[0]
		assertSameList(t, n,
			func(out []int32) int { return supportPortable(x, y, floor, out) },
			func(out []int32) int { return support(x, y, floor, out) })
	})
}

func TestScreenIsTheSameInAllForms(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand, n int) {
		start, size, x := r.IntN(Width), n+2*Width, oddNumbers(r, 4)
		s := Screen{oddNumbers(r, size), oddNumbers(r, size), oddNumbers(r, size), float64(1 - 2*r.IntN(2)), x[0] / 10, x[1] * 10}
		assertSameList(t, n,
			func(out []int32) int { return screenPortable(&s, start, start+n, out) },
			func(out []int32) int { return screen(&s, start, start+n, out) })
	})
}

func TestOutsideIsTheSameInAllForms(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand, n int) {
		values, tolerance := oddBounded(r, n+Width)[:n], oddNumbers(r, 4)[0]
		want := slices.Repeat([]bool{r.IntN(2) == 0}, n+Width)
		flags := slices.Clone(want)
		assertSameList(t, n,
			func(out []int32) int { return outsidePortable(values, tolerance, want[:n], out) },
			func(out []int32) int { return outside(values, tolerance, flags[:n], out) })
		assert.Equal(t, want, flags)
	})
}

func TestStepIsTheSameInAllForms(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand, n int) {
		values, x := oddBounded(r, 2*n), oddNumbers(r, 4)
		want := slices.Clone(values)
		s := Step{Column: oddNumbers(r, n), Steepest: oddNumbers(r, n), Length: x[0], Square: x[1], Cross: x[2], Floor: x[3]}
		for _, i := range r.Perm(2 * n)[:n] {
			s.Index = append(s.Index, int32(i))
		}
		applyPortable(&s, want)
		s.Apply(values)
		assertSame(t, want, values)
	})
}
