//go:build !amd64 || purego

package vector

func addScaled(x, y []float64, factor float64) { addScaledPortable(x, y, factor) }

func support(x, y []float64, floor float64, out []int32) int {
	return supportPortable(x, y, floor, out)
}

func screen(s *Screen, start, end int, out []int32) int { return screenPortable(s, start, end, out) }

func outside(values []Bounded, tolerance float64, flags []bool, out []int32) int {
	return outsidePortable(values, tolerance, flags, out)
}

func apply(s *Step, values []Bounded) { applyPortable(s, values) }
