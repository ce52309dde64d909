package program

import (
	"slices"

	"github.com/exactcut/exactcut/rational"
)

// Postsolve undoes one presolve. That worked on Width columns: the first Given
// were those of the program before it, and it defined the others.
type Postsolve struct {
	Earlier      *Postsolve
	Given, Width int
	// Kept lists the columns that it left.
	Kept []int32
	// Records is the stack of its removals.
	Records []Record
}

// Record is the way back from one removal.
type Record interface {
	// Undo fills in the removed columns, which are still zero, from those that
	// were left at the time. If x is infeasible it need only not panic.
	Undo(x []rational.Rat)
}

// Restore returns the point of the model that a point of p stands for.
func (p *Program) Restore(x []rational.Rat) []rational.Rat {
	x = slices.Clone(x[:len(p.Columns)])
	for post := p.Postsolve; post != nil; post = post.Earlier {
		wider := make([]rational.Rat, post.Width)
		for k, j := range post.Kept {
			wider[j] = x[k]
		}
		for _, record := range slices.Backward(post.Records) {
			record.Undo(wider)
		}
		x = wider[:post.Given]
	}
	return x
}
