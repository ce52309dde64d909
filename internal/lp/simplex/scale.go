package simplex

import (
	"math"

	"github.com/exactcut/exactcut/internal/lp/lu"
)

// Scale factors are powers of two, so scaling changes no digit of the data.
const (
	scalingPasses = 3
	// wellScaled is the ratio of largest to smallest entry up to which columns
	// are left alone: in a combinatorial model their own units price best.
	wellScaled = 16
	// The limits keep one freak entry from pushing bounds out of range.
	columnScaleLimit = 0x1p20
	scaleLimit       = 0x1p200
	// largestCost keeps the rounding error of the largest scaled cost below the
	// dual tolerance.
	largestCost = 0x1p14
)

// nearestPowerOfTwo rounds v, kept within a factor limit of 1.
func nearestPowerOfTwo(v, limit float64) float64 {
	if !(v > 0) {
		return 1
	}
	const fraction = 1<<52 - 1
	return math.Float64frombits(math.Float64bits(min(max(v, 1/limit), limit)*math.Sqrt2) &^ fraction)
}

// extent is the range of sizes in a set of numbers.
type extent struct{ least, most float64 }

func emptyExtent() extent { return extent{least: infinity} }

func (x *extent) add(size float64) {
	if size < x.least {
		x.least = size
	}
	if size > x.most {
		x.most = size
	}
}

// centring returns the factor that puts 1 in the geometric middle of x. Entries
// far below the largest are likely to be noise, and have only a limited say.
func (x extent) centring() float64 {
	const widest = 1e-8
	if x.most == 0 {
		return 1
	}
	return 1 / (math.Sqrt(max(x.least, widest*x.most)) * math.Sqrt(x.most))
}

// capping returns the factor that makes the largest size in x 1.
func (x extent) capping() float64 {
	if x.most == 0 {
		return 1
	}
	return 1 / x.most
}

// scaleMatrix returns the column factors of some geometric-mean passes followed
// by an equilibration.
func scaleMatrix(rows *lu.Matrix, n int) []float64 {
	scale, whole := make([]float64, n), emptyExtent()
	for j := range scale {
		scale[j] = 1
	}
	for _, e := range rows.Entries {
		whole.add(math.Abs(e.Value))
	}
	if whole.most <= wellScaled*whole.least {
		return scale
	}
	columns := make([]extent, n)
	for range scalingPasses {
		scalingPass(rows, scale, columns, extent.centring)
	}
	scalingPass(rows, scale, columns, extent.capping)
	for j, s := range scale {
		scale[j] = nearestPowerOfTwo(s, columnScaleLimit)
	}
	return scale
}

// scalingPass scales the rows, and then the columns, by the given rule.
func scalingPass(rows *lu.Matrix, scale []float64, columns []extent, rule func(extent) float64) {
	for j := range columns {
		columns[j] = emptyExtent()
	}
	for i := range rows.Lines() {
		factor := rule(rowExtent(rows.Line(i), scale))
		for _, e := range rows.Line(i) {
			columns[e.Index].add(math.Abs(e.Value) * factor)
		}
	}
	for j, x := range columns {
		scale[j] = rule(x)
	}
}

func rowExtent(row []lu.Entry, scale []float64) extent {
	x := emptyExtent()
	for _, e := range row {
		x.add(math.Abs(e.Value) * scale[e.Index])
	}
	return x
}

// scaleRow applies the column factors to a row and brings its largest entry
// near 1. It returns the scale of the row's logical.
func scaleRow(row []lu.Entry, scale []float64) float64 {
	largest := nearestPowerOfTwo(rowExtent(row, scale).most, scaleLimit)
	factor := 1 / largest
	for t, e := range row {
		row[t].Value = e.Value * factor * scale[e.Index]
	}
	return largest
}

// scaleCosts returns the factor that brings the typical cost near 1.
func scaleCosts(cost, scale []float64) float64 {
	exponents, count, largest := 0, 0, 0.0
	for j, c := range cost {
		if size := math.Abs(c) * scale[j]; size > 0 && finite(size) {
			_, exponent := math.Frexp(size)
			exponents, count, largest = exponents+exponent-1, count+1, max(largest, size)
		}
	}
	if count == 0 {
		return 1
	}
	return nearestPowerOfTwo(min(math.Ldexp(1, -exponents/count), largestCost/largest), scaleLimit)
}
