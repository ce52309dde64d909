package wide

import (
	"iter"
	"slices"
)

// Vector accumulates a sparse linear combination. Its zero value is empty.
type Vector struct {
	value   []Int
	present []bool
	index   []int32
}

// Reserve makes room for the indices below n.
func (v *Vector) Reserve(n int) {
	if more := n - len(v.value); more > 0 {
		v.value = append(v.value, make([]Int, more)...)
		v.present = append(v.present, make([]bool, more)...)
	}
}

// Add adds x to entry j.
func (v *Vector) Add(j int32, x Int) {
	if !v.present[j] {
		v.present[j] = true
		v.index = append(v.index, j)
	}
	v.value[j] = v.value[j].Add(x)
}

// AddScaled adds weight times a sparse vector.
func (v *Vector) AddScaled(weight Int, index []int32, coef []Int) {
	if weight.IsZero() {
		return
	}
	for k, j := range index {
		if v.present[j] {
			v.value[j] = v.value[j].Add(weight.Mul(coef[k]))
			continue
		}
		v.present[j], v.value[j] = true, weight.Mul(coef[k])
		v.index = append(v.index, j)
	}
}

// At returns entry j.
func (v *Vector) At(j int32) Int { return v.value[j] }

// All yields the nonzero entries.
func (v *Vector) All() iter.Seq2[int32, Int] {
	return func(yield func(int32, Int) bool) {
		for _, j := range v.index {
			if x := v.value[j]; !x.IsZero() && !yield(j, x) {
				return
			}
		}
	}
}

// Clear leaves v empty.
func (v *Vector) Clear() {
	for _, j := range v.index {
		v.value[j], v.present[j] = Int{}, false
	}
	v.index = v.index[:0]
}

// Drain appends the nonzero entries, in the order they were first touched, and
// leaves v empty.
func (v *Vector) Drain(index []int32, coef []Int) ([]int32, []Int) {
	index, coef = slices.Grow(index, len(v.index)), slices.Grow(coef, len(v.index))
	for _, j := range v.index {
		if x := v.value[j]; !x.IsZero() {
			index, coef = append(index, j), append(coef, x)
		}
		v.value[j], v.present[j] = Int{}, false
	}
	v.index = v.index[:0]
	return index, coef
}

// Content returns the greatest common divisor of coef, or 1 if all are zero.
func Content(coef []Int) Int {
	var g Int
	for _, c := range coef {
		if g = GCD(g, c); g == Of(1) {
			return g
		}
	}
	if g.IsZero() {
		return Of(1)
	}
	return g
}
