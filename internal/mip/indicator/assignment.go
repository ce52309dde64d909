package indicator

import (
	"slices"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// mostClauses bounds the time that a node spends on clauses. The oldest make room.
const mostClauses = 2048

// assignment holds the switches that are fixed at the current node.
type assignment struct {
	switches   []int
	holds      []bool // by literal
	trail      []literal
	rangeFloor model.Bound // the least loss within the bounds

	clauses [][]literal // no feasible point has all the literals of one
	learnt  int
}

func newAssignment(m *model.Model) *assignment {
	a := &assignment{holds: make([]bool, 2*len(m.Vars))}
	for k := range m.Indicators {
		a.switches = append(a.switches, m.Indicators[k].Var)
	}
	slices.Sort(a.switches)
	a.switches = slices.Compact(a.switches)
	return a
}

func (a *assignment) isOpen(l literal) bool { return !a.holds[l] && !a.holds[l.not()] }

func (a *assignment) assign(l literal, o *objective) {
	a.holds[l], a.trail = true, append(a.trail, l)
	a.rangeFloor.Value = a.rangeFloor.Value.Add(o.price(l))
}

func (a *assignment) clear(o *objective) {
	for _, l := range a.trail {
		a.holds[l] = false
	}
	a.trail, a.rangeFloor = a.trail[:0], o.least
}

// enter fixes the switches of a node and those that follow from them. It reports
// whether the node may still hold a better point.
func (a *assignment) enter(n *node, o *objective) bool {
	for a.clear(o); n.parent != nil; n = n.parent {
		a.assign(n.literal, o)
	}
	for before := -1; before < len(a.trail); {
		before = len(a.trail)
		if a.fixByPrice(o); o.beaten(a.rangeFloor) || !a.applyClauses(o) {
			return false
		}
	}
	return true
}

func (a *assignment) fixByPrice(o *objective) {
	if !a.rangeFloor.Finite || !o.bestLoss.Finite {
		return
	}
	for _, j := range a.switches {
		dear := literalOf(j, max(0, o.costs[j].Sign()))
		if a.isOpen(dear) && !o.costs[j].IsZero() && o.beaten(model.At(a.rangeFloor.Value.Add(o.price(dear)))) {
			a.assign(dear.not(), o)
		}
	}
}

func (a *assignment) applyClauses(o *objective) (feasible bool) {
	for _, clause := range a.clauses {
		switch last, lacking := a.lacking(clause); {
		case lacking == 0:
			return false
		case lacking == 1 && a.isOpen(last):
			a.assign(last.not(), o)
		}
	}
	return true
}

// lacking counts, up to two, the literals of a clause that do not hold.
func (a *assignment) lacking(clause []literal) (last literal, count int) {
	for _, l := range clause {
		if !a.holds[l] {
			if last, count = l, count+1; count == 2 {
				break
			}
		}
	}
	return last, count
}

func (a *assignment) learn(clause []literal) {
	slices.Sort(clause)
	if clause = slices.Compact(clause); len(a.clauses) < mostClauses {
		a.clauses = append(a.clauses, clause)
	} else {
		a.clauses[a.learnt%mostClauses] = clause
	}
	a.learnt++
}

// clauseRows returns each clause as a row: one of its literals is false.
func (a *assignment) clauseRows() []model.Row {
	rows := make([]model.Row, len(a.clauses))
	for i, clause := range a.clauses {
		most := int64(-1)
		for _, l := range clause {
			rows[i].Terms = append(rows[i].Terms, model.Variable(l.variable()).Times(int64(2*l.value()-1)))
			most += int64(l.value())
		}
		rows[i].Upper = model.At(rational.Int(most))
	}
	return rows
}
