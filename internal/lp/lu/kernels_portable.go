//go:build !amd64 || purego

package lu

func eliminate(t *triangle, x, scale []float64, word int, downward bool) (far zones, work int) {
	return eliminatePortable(t, x, scale, word, downward)
}

func eliminatePairs(t *triangle, x []Pair, scale []float64, word int, downward bool) (far zones, work int) {
	return eliminatePairsPortable(t, x, scale, word, downward)
}

func pack(x, scale []float64, label []int32, out []Entry) int {
	return packPortable(x, scale, label, out)
}

func packFirst(x []Pair, label []int32, out []Entry) int { return packFirstPortable(x, label, out) }

func drainPairs(x []Pair, scale []float64, label []int32, out *Solution, count int) int {
	return drainPairsPortable(x, scale, label, out, count)
}
