package vector

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

// numbers are small multiples of a tenth, so that comparisons often tie.
func numbers(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(r.IntN(7)-3) / 10
	}
	return x
}

func forLengths(test func(r *rand.Rand, n int)) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := range 70 {
		test(r, n)
	}
}

func TestAddScaledStopsAtTheEnd(t *testing.T) {
	forLengths(func(r *rand.Rand, n int) {
		x, y := numbers(r, n+Width), numbers(r, n+Width)
		want := slices.Clone(x)
		for i := range n {
			want[i] += 0.5 * y[i]
		}
		portable := slices.Clone(x)
		addScaledPortable(portable[:n], y, 0.5)
		assert.Equal(t, want, portable)
		AddScaled(x[:n], y, 0.5)
		assert.Equal(t, want, x)
	})
}

func TestSupportListsLargeProducts(t *testing.T) {
	forLengths(func(r *rand.Rand, n int) {
		x, y, want := numbers(r, n+Width), numbers(r, n+Width), []int32{}
		for j := range n {
			if x[j] != 0 && y[j] != 0 {
				want = append(want, int32(j))
			}
		}
		out := make([]int32, n+Width)
		assert.Equal(t, want, Support(x[:n], y, 0, out))
		assert.Equal(t, want, out[:supportPortable(x[:n], y, 0, out)])
	})
}

func TestScreenPassesTheSameByRangeAndByList(t *testing.T) {
	forLengths(func(r *rand.Rand, n int) {
		s := Screen{numbers(r, n+9), numbers(r, n+9), numbers(r, n+9), -1, 0, 1}
		all, want := []int32{}, []int32{}
		for j := 3; j < n+3; j++ {
			all = append(all, int32(j))
			if rate := -s.Way[j] * s.Alpha[j]; rate > 0 && s.Way[j]*s.Cost[j] <= rate {
				want = append(want, int32(j))
			}
		}
		out := make([]int32, n+Width)
		assert.Equal(t, want, s.Range(3, n+3, out))
		assert.Equal(t, want, s.List(all, out))
		assert.Equal(t, want, out[:screenPortable(&s, 3, n+3, out)])
	})
}

func bounded(r *rand.Rand, n int) []Bounded {
	values := make([]Bounded, n)
	for i := range values {
		x := numbers(r, 4)
		values[i] = Bounded{x[0], x[1] - 0.2, x[2] + 0.2, x[3]}
	}
	return values
}

func TestOutsideFlagsAndLists(t *testing.T) {
	forLengths(func(r *rand.Rand, n int) {
		values, want, wantFlags := bounded(r, n), []int32{}, make([]bool, n+Width)
		for i, b := range values {
			if wantFlags[i] = b.Value < b.Lower-0.05 || b.Value > b.Upper+0.05; wantFlags[i] {
				want = append(want, int32(i))
			}
		}
		flags, out := make([]bool, n+Width), make([]int32, n+Width)
		assert.Equal(t, want, Outside(values, 0.05, flags, out))
		assert.Equal(t, wantFlags, flags)
		clear(flags)
		assert.Equal(t, want, out[:outsidePortable(values, 0.05, flags, out)])
		assert.Equal(t, wantFlags, flags)
	})
}
