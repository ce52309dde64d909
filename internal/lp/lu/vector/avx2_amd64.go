//go:build !purego

package vector

import "golang.org/x/sys/cpu"

// avx2 is read by the assembly, which jumps to the portable forms without it.
var avx2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasLZCNT && cpu.X86.HasPOPCNT

// AVX2 reports whether the processor can run the AVX2 forms.
func AVX2() bool { return avx2 }

// members lists the bits of each byte, as AVX2 cannot compress a vector by a mask.
var members = func() (table [1 << Width][Width]uint8) { //nolint:unused // read by the assembly
	for set := range table {
		count := 0
		for lane := range Width {
			table[set][count] = uint8(lane)
			count += set >> lane & 1
		}
	}
	return table
}()

//go:noescape
func addScaledAVX2(x, y []float64, factor float64) //nolint:unused // jumped to by the assembly

//go:noescape
func screenAVX2(s *Screen, start, end int, out []int32) int //nolint:unused // jumped to by the assembly

//go:noescape
func outsideAVX2(values []Bounded, tolerance float64, flags []bool, out []int32) int //nolint:unused // jumped to by the assembly
