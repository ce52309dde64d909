//go:build !purego

package vector

import "golang.org/x/sys/cpu"

// wide is read by the assembly, which jumps to the AVX2 or portable forms without it.
// The AVX-512 forms also use the instructions that avx2 stands for.
var wide = avx2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512BW

// Wide reports whether the processor can run the AVX-512 forms.
func Wide() bool { return wide }

//go:noescape
func addScaled(x, y []float64, factor float64)

//go:noescape
func support(x, y []float64, floor float64, out []int32) int

//go:noescape
func screen(s *Screen, start, end int, out []int32) int

//go:noescape
func outside(values []Bounded, tolerance float64, flags []bool, out []int32) int

//go:noescape
func apply(s *Step, values []Bounded)
