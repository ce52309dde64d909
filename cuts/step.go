package cuts

import (
	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
	"github.com/exactcut/exactcut/tableau"
)

// Event is the kind of a Step.
type Event uint8

// The events.
const (
	// Started shows a first tableau. A solve has several if it removes a ray or
	// settles feasibility apart.
	Started Event = iota
	// Pivoted follows a pivot on Row and Col.
	Pivoted
	// Solved shows the optimum of the relaxation with the cuts so far.
	Solved
	// Dropping precedes the removal of the cut in Row.
	Dropping
	// Added follows the addition of the cut in Row, the last.
	Added
	// Ended shows the last state of a tableau, with its Status.
	Ended
)

// Step is what an observer sees of the method. It and all that it points to are
// valid during the call only, and must not be changed.
type Step struct {
	Event   Event
	Tableau *tableau.Tableau
	// Row and Col are as the Event says. For the reason Deepest, Col is the column.
	Row, Col int
	// Pivots and Cuts count from the start of the solve.
	Pivots, Cuts int64
	// Bounding tells that row 0 of the tableau bounds the user's objective.
	Bounding bool

	// Candidates, Reason, Family and Recipe describe the cut that was Added.
	Candidates []int
	Reason     Reason
	Family     Family
	Recipe     *arith.Recipe

	// Status is how the tableau Ended.
	Status Status
}

// Bound returns the objective of the relaxation in the user's terms, once that
// bounds the optimum.
func (s *Step) Bound() model.Bound {
	if !s.Bounding {
		return model.Bound{}
	}
	return model.At(s.Tableau.Form().Objective(s.Tableau.At(0, 0)))
}

// Source returns, for a cut that was Added, the integer expression whose row it
// came from: a variable's name, or a sum such as "x - 2 y".
func (s *Step) Source() string {
	var sum standard.Sum
	for _, part := range s.Recipe.Source {
		sum.Add(rational.Int(part.Times), s.Tableau.Name(s.Tableau.Basic(part.Row)))
	}
	return sum.String()
}
