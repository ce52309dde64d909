package backjump

// order is a heap of columns, the one most active in recent conflicts first.
type order struct {
	activity []float64
	position []int32 // in the heap, or -1
	heap     []int32
	// increment grows with each conflict, which makes the older ones fade.
	increment float64
}

const (
	decay = 0.93
	// largestIncrement is where all activities are scaled down.
	largestIncrement = 1e100
)

func (o *order) reset(n int) {
	*o = order{activity: make([]float64, n), position: make([]int32, n), increment: 1}
	for j := range o.position {
		o.position[j] = -1
	}
}

func (o *order) push(j int32) {
	if o.position[j] < 0 {
		o.heap = append(o.heap, j)
		o.rise(j, int32(len(o.heap)-1))
	}
}

func (o *order) place(j, k int32) { o.heap[k], o.position[j] = j, k }

func (o *order) rise(j, k int32) {
	for ; k > 0 && o.activity[o.heap[(k-1)/2]] < o.activity[j]; k = (k - 1) / 2 {
		o.place(o.heap[(k-1)/2], k)
	}
	o.place(j, k)
}

func (o *order) pop() (int32, bool) {
	last := int32(len(o.heap) - 1)
	if last < 0 {
		return 0, false
	}
	top, moved, k := o.heap[0], o.heap[last], int32(0)
	for child := int32(1); child < last; k, child = child, 2*child+1 {
		if child+1 < last && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[moved] {
			break
		}
		o.place(o.heap[child], k)
	}
	o.place(moved, k)
	o.heap, o.position[top] = o.heap[:last], -1
	return top, true
}

// bump counts a conflict for the given columns.
func (o *order) bump(columns []int32) {
	for _, j := range columns {
		if o.activity[j] += o.increment; o.position[j] >= 0 {
			o.rise(j, o.position[j])
		}
	}
	if o.increment /= decay; o.increment > largestIncrement {
		for j := range o.activity {
			o.activity[j] /= largestIncrement
		}
		o.increment /= largestIncrement
	}
}
