//go:build !purego

package lu

import "github.com/exactcut/exactcut/internal/lp/lu/vector"

// wide is read by the assembly, which takes the AVX2 forms without it.
var wide = vector.Wide()

//go:noescape
func eliminate(t *triangle, x, scale []float64, word int, downward bool) (far zones, work int)

//go:noescape
func eliminatePairs(t *triangle, x []Pair, scale []float64, word int, downward bool) (far zones, work int)

//go:noescape
func pack(x, scale []float64, label []int32, out []Entry) int

//go:noescape
func packFirst(x []Pair, label []int32, out []Entry) int

//go:noescape
func drainPairs(x []Pair, scale []float64, label []int32, out *Solution, count int) int
