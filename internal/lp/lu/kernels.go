package lu

import (
	"math"
	"math/bits"
)

// The inner loops of the solves. Those named portable have a twin in assembly
// that does the same arithmetic in the same order; the conversions around
// products stop the compiler from fusing them with a sum.

// blockSlots is the number of slots that are packed at a time. A packed list
// may be overwritten by this much past its end.
const blockSlots = 8

func matters(v float64) bool { return math.Abs(v) > negligible }

func (p Pair) matters() bool { return Bit(matters(p.First))|Bit(matters(p.Second)) != 0 }

// nextSlot takes the first or last member out of a set.
func nextSlot(set uint64, downward bool) (slot int, rest uint64) {
	if slot = bits.TrailingZeros64(set); downward {
		slot = bits.Len64(set) - 1
	}
	return slot, set &^ (1 << (slot & 63))
}

// eliminatePortable takes each slot k of a word in turn, and subtracts
// x[k]·scale[k] times its line from x. It returns the zones that it touched.
func eliminatePortable(t *triangle, x, scale []float64, word int, downward bool) (far zones, work int) {
	first, busy, todo := word*wordSlots, t.busy[word], uint64(0)
	for b, v := range x[first : first+wordSlots] {
		todo |= uint64(Bit(math.Float64bits(v) != 0)) << (b & 63)
	}
	for todo &= busy; todo != 0; {
		var k int
		k, todo = nextSlot(todo, downward)
		k += first
		if v := x[k] * scale[k]; matters(v) {
			line := t.Line(k)
			subtract(x, line, v)
			todo, far, work = todo|t.reach[k].near&busy, far|t.reach[k].far, work+len(line)+slotWork
		}
	}
	return far, work
}

// eliminatePairsPortable is eliminatePortable for two vectors.
func eliminatePairsPortable(t *triangle, x []Pair, scale []float64, word int, downward bool) (far zones, work int) {
	first, busy, todo := word*wordSlots, t.busy[word], uint64(0)
	for b, v := range x[first : first+wordSlots] {
		todo |= uint64(Bit(math.Float64bits(v.First)|math.Float64bits(v.Second) != 0)) << (b & 63)
	}
	for todo &= busy; todo != 0; {
		var k int
		k, todo = nextSlot(todo, downward)
		k += first
		if v := (Pair{x[k].First * scale[k], x[k].Second * scale[k]}); v.matters() {
			line := t.Line(k)
			for _, e := range line {
				p := &x[e.Index]
				p.First -= float64(v.First * e.Value)
				p.Second -= float64(v.Second * e.Value)
			}
			todo, far, work = todo|t.reach[k].near&busy, far|t.reach[k].far, work+len(line)+slotWork
		}
	}
	return far, work
}

// packPortable multiplies x by scale, zeroes what is negligible, and lists the
// rest with its labels.
func packPortable(x, scale []float64, label []int32, out []Entry) (count int) {
	for k := range x {
		v := x[k] * scale[k]
		keep := Bit(matters(v))
		out[count], x[k] = Entry{v, label[k]}, math.Float64frombits(math.Float64bits(v)&-uint64(keep))
		count += keep
	}
	return count
}

// packFirstPortable lists the first components that matter, with their labels.
func packFirstPortable(x []Pair, label []int32, out []Entry) (count int) {
	for k := range x {
		out[count] = Entry{x[k].First, label[k]}
		count += Bit(matters(x[k].First))
	}
	return count
}

// drainPairsPortable writes x times scale to out from place count on, leaves x
// zero, and returns the new count.
func drainPairsPortable(x []Pair, scale []float64, label []int32, out *Solution, count int) int {
	for k := range x {
		v := Pair{x[k].First * scale[k], x[k].Second * scale[k]}
		out.Index[count], out.First[count], out.Second[count], x[k] = label[k], v.First, v.Second, Pair{}
		count += Bit(v.matters())
	}
	return count
}

func dotPairs(x []Pair, line []Entry, sum Pair) Pair {
	for _, e := range line {
		p := &x[e.Index]
		sum.First += p.First * e.Value
		sum.Second += p.Second * e.Value
	}
	return sum
}

func subtract(x []float64, line []Entry, v float64) {
	for _, e := range line {
		x[e.Index] -= float64(v * e.Value)
	}
}

// Dot returns the product of a dense and a sparse vector.
func Dot(x []float64, line []Entry) float64 {
	sum := 0.0
	for _, e := range line {
		sum += x[e.Index] * e.Value
	}
	return sum
}
