// Package vector holds the loops over long float64 vectors in which the simplex
// method spends its time. Each has a portable form, and some have AVX2 or AVX-512
// forms that do the same operations in the same order, so that a program's results
// do not depend on which it runs. (The conversions around products stop the compiler
// from fusing them with a sum.) The build tag purego leaves the assembly out.
package vector

import "math"

// Width is the number of elements by which a list may be overwritten past its end.
const Width = 8

// Speedup is about how many elements of a full vector are handled in the time
// of one indexed entry.
const Speedup = 6

// AddScaled adds factor times the start of y to x.
func AddScaled(x, y []float64, factor float64) { addScaled(x, y[:len(x)], factor) }

func addScaledPortable(x, y []float64, factor float64) {
	y = y[:len(x)]
	for i := range x {
		x[i] += float64(factor * y[i])
	}
}

// Scatter adds factor times a sparse vector to x.
func Scatter(x []float64, index []int32, value []float64, factor float64) {
	value = value[:len(index)]
	for t, j := range index {
		x[j] += factor * value[t]
	}
}

// ScatterConstant adds the same amount to each listed element of x.
func ScatterConstant(x []float64, index []int32, amount float64) {
	for ; len(index) >= 4; index = index[4:] {
		x[index[0]] += amount
		x[index[1]] += amount
		x[index[2]] += amount
		x[index[3]] += amount
	}
	for _, j := range index {
		x[j] += amount
	}
}

// Support lists in out each j for which |x[j]·y[j]| exceeds floor.
func Support(x, y []float64, floor float64, out []int32) []int32 {
	return out[:support(x, y[:len(x)], floor, out[:len(x)+Width])]
}

func supportPortable(x, y []float64, floor float64, out []int32) (count int) {
	for j := range x {
		out[count] = int32(j)
		count += bit(math.Abs(x[j]*y[j]) > floor)
	}
	return count
}

// Screen is the first pass of a ratio test. It passes each j for which the rate
// Sign·Way[j]·Alpha[j] exceeds Floor and Way[j]·Cost[j] is at most Reach times that rate.
type Screen struct {
	Alpha, Way, Cost   []float64
	Sign, Floor, Reach float64
}

func (s *Screen) passes(alpha, way, cost float64) int {
	rate := s.Sign * way * alpha
	return bit(rate > s.Floor) & bit(s.Reach*rate >= way*cost)
}

// List lists in out the members of index that pass.
func (s *Screen) List(index, out []int32) []int32 {
	alpha, way, cost, count := s.Alpha, s.Way[:len(s.Alpha)], s.Cost[:len(s.Alpha)], 0
	for _, j := range index {
		out[count] = j
		count += s.passes(alpha[j], way[j], cost[j])
	}
	return out[:count]
}

// Range lists in out those from start up to end that pass.
func (s *Screen) Range(start, end int, out []int32) []int32 {
	_, _, _ = s.Alpha[start:end], s.Way[start:end], s.Cost[start:end]
	return out[:screen(s, start, end, out[:end-start+Width])]
}

func screenPortable(s *Screen, start, end int, out []int32) (count int) {
	alpha, way, cost := s.Alpha[:end], s.Way[:end], s.Cost[:end]
	for j := start; j < end; j++ {
		out[count] = int32(j)
		count += s.passes(alpha[j], way[j], cost[j])
	}
	return count
}

// Bounded is a value with its bounds, and a weight for its distance from them.
type Bounded struct{ Value, Lower, Upper, Weight float64 }

// Outside reports whether the value is beyond a bound by more than tolerance.
func (b *Bounded) Outside(tolerance float64) bool {
	return bit(b.Lower-b.Value > tolerance)|bit(b.Value-b.Upper > tolerance) != 0
}

// Outside sets flags to tell which values are outside their bounds, and lists them in out.
func Outside(values []Bounded, tolerance float64, flags []bool, out []int32) []int32 {
	return out[:outside(values, tolerance, flags[:len(values)], out[:len(values)+Width])]
}

func outsidePortable(values []Bounded, tolerance float64, flags []bool, out []int32) (count int) {
	for i := range values {
		out[count], flags[i] = int32(i), values[i].Outside(tolerance)
		count += bit(flags[i])
	}
	return count
}

// Step is the change that one pivot makes to values and weights.
type Step struct {
	Index                        []int32 // distinct, and not checked
	Column, Steepest             []float64
	Length, Square, Cross, Floor float64
}

// Apply subtracts Length·a from each indexed value, where a is its entry of
// Column, and adds a·(a·Square + Cross·Steepest) to its weight, which stays at
// least Floor.
func (s *Step) Apply(values []Bounded) {
	_, _ = s.Column[:len(s.Index)], s.Steepest[:len(s.Index)]
	apply(s, values)
}

func applyPortable(s *Step, values []Bounded) {
	column, steepest := s.Column[:len(s.Index)], s.Steepest[:len(s.Index)]
	for t, i := range s.Index {
		a, b := column[t], &values[i]
		b.Value -= float64(s.Length * a)
		if b.Weight += float64(a * (float64(a*s.Square) + float64(s.Cross*steepest[t]))); !(b.Weight > s.Floor) {
			b.Weight = s.Floor
		}
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
