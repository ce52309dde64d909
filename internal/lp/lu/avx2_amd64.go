//go:build !purego

package lu

import "github.com/exactcut/exactcut/internal/lp/lu/vector"

// avx2 is read by the assembly, which jumps to the portable forms without it.
var avx2 = vector.AVX2()

// selector moves some of four lanes to the front, as AVX2 cannot compress a
// vector by a mask. It lists the 32-bit parts to take from lanes of each size.
type selector struct { //nolint:unused // read by the assembly
	of64 [8]int32
	of32 [8]int32 // half used, to keep the table's stride a power of two
}

var selectors = func() (table [16]selector) { //nolint:unused // read by the assembly
	for set := range table {
		s, count := &table[set], 0
		for lane := range int32(4) {
			s.of64[2*count], s.of64[2*count+1], s.of32[count] = 2*lane, 2*lane+1, lane
			count += set >> lane & 1
		}
	}
	return table
}()

//go:noescape
func packAVX2(x, scale []float64, label []int32, out []Entry) int //nolint:unused // jumped to by the assembly

//go:noescape
func packFirstAVX2(x []Pair, label []int32, out []Entry) int //nolint:unused // jumped to by the assembly

//go:noescape
func drainPairsAVX2(x []Pair, scale []float64, label []int32, out *Solution, count int) int //nolint:unused // jumped to by the assembly
