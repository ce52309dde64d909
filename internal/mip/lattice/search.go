package lattice

import (
	"cmp"
	"container/heap"
	"errors"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const (
	// plungeDepth, times the number of variables, bounds a plunge: in an unbounded
	// region one could go on for ever.
	plungeDepth = 3
	// reshapeNodes, times the number of variables, is the size of tree at which a
	// better incumbent first earns a new frame. It doubles each time.
	reshapeNodes = 8
)

var errReshape = errors.New("the incumbent has changed the shape of the region")

// node is a subproblem. All objectives here are minimised, without the constant.
type node struct {
	parent   *node
	serial   int64
	children [2]*node // down and up
	// The children split the coordinate direction at floor and floor+1.
	direction int
	floor     rational.Rat

	infeasible bool
	bound      rational.Rat
	// multipliers prove infeasibility or the bound. Their indices are those of
	// exactlp: the coordinates, and then the rows.
	multipliers []model.Term
	basis       simplex.Basis
}

// search is a best-bound branch and bound with plunges, in a reduced frame.
type search struct {
	model       *model.Model
	constraints []model.Row
	objective   model.Row
	grain       rational.Rat // every feasible objective is a multiple of it, unless it is zero
	lps         lpSolver

	frame            *frame
	lp               exactlp.Problem // in the frame's coordinates
	sources          []int           // the constraint behind each row of lp
	root             *node
	open             queue
	nodes, mostNodes int64

	point    []rational.Rat
	value    rational.Rat
	improved bool           // since the frame was made
	ray      []rational.Rat // set if the relaxation is unbounded
}

func newSearch(m *model.Model, constraints []model.Row, work *meter) *search {
	return &search{model: m, constraints: constraints, lps: lpSolver{work: work}}
}

// run returns nil once the tree is complete.
func (s *search) run() error {
	relaxed := exactlp.FromModel(s.model)
	first, err := s.lps.solve(relaxed, nil)
	if err != nil {
		return err
	}
	switch first.Status {
	case exactlp.Infeasible:
		s.refute(first)
		return nil
	case exactlp.Unbounded:
		// With rational data, any feasible point now makes the model unbounded.
		divisor := coprime.Content(sparse(first.Ray))
		for _, x := range first.Ray {
			s.ray = append(s.ray, x.Quo(divisor))
		}
	case exactlp.Optimal:
		s.objective.Terms = sparse(relaxed.Cost)
	}
	if !slices.ContainsFunc(s.objective.Terms, func(t model.Term) bool { return !s.model.Vars[t.Var].Integer }) {
		s.grain = coprime.Content(s.objective.Terms)
	}
	for patience := int64(reshapeNodes * len(s.model.Vars)); ; patience *= 2 {
		if err := s.reshape(*relaxed); err != nil {
			return err
		}
		if err := s.explore(s.nodes + patience); !errors.Is(err, errReshape) {
			return err
		}
	}
}

// refute makes a tree of one node from the infeasible relaxation, whose variables
// and rows are numbered as the constraints are.
func (s *search) refute(relaxation *exactlp.Result) {
	s.root = &node{infeasible: true, multipliers: sparse(slices.Concat(relaxation.FarkasBounds, relaxation.Farkas))}
	if len(relaxation.Crossed) > 0 {
		crossed := relaxation.Crossed[0]
		s.root.multipliers = []model.Term{{Var: crossed, Coef: rational.Int(1)}, {Var: crossed, Coef: rational.Int(-1)}}
	}
	s.frame = &frame{}
	for i := range s.constraints {
		s.sources = append(s.sources, i)
	}
}

// reshape fits a frame to the part of the relaxation that is as good as the
// incumbent, and states the program in it.
func (s *search) reshape(region exactlp.Problem) error {
	measured := s.constraints
	if s.point != nil {
		cutoff := model.Row{Terms: s.objective.Terms, Upper: model.At(s.value)}
		region.Rows, measured = append(slices.Clip(region.Rows), cutoff), append(slices.Clip(measured), cutoff)
	}
	slabs, err := measure(region, measured, &s.lps)
	if err != nil {
		return err
	}
	if s.frame, err = newFrame(s.model.Vars, slabs, s.lps.work); err != nil {
		return err
	}
	s.lp, s.sources, s.improved = exactlp.Problem{Cost: s.frame.express(&s.objective)}, nil, false
	for i := range s.constraints {
		if r := &s.constraints[i]; r.Lower.Finite || r.Upper.Finite {
			s.lp.Rows = append(s.lp.Rows, model.Row{Terms: sparse(s.frame.express(r)), Lower: r.Lower, Upper: r.Upper})
			s.sources = append(s.sources, i)
		}
	}
	return nil
}

// explore grows a new tree. Past the given count of nodes, it abandons the tree
// if there is a better incumbent to shape a frame with.
func (s *search) explore(patience int64) error {
	s.root, s.open = &node{}, nil
	for next := s.root; ; next = s.open.pop() {
		for depth := 0; next != nil && (next.parent == nil || !s.settled(next.parent)); depth++ {
			if depth > plungeDepth*len(s.model.Vars) {
				heap.Push(&s.open, next)
				break
			}
			if s.improved && s.nodes > patience {
				return errReshape
			}
			var err error
			if next, err = s.expand(next); err != nil {
				return err
			}
		}
		if len(s.open) == 0 {
			return nil
		}
	}
}

// settled reports whether a solved node can hold nothing better than the incumbent.
func (s *search) settled(at *node) bool {
	return at.infeasible || s.point != nil && at.bound.Cmp(s.value) >= 0
}

// expand solves a node. If it has to split it, it returns the nearer child and
// queues the other.
func (s *search) expand(at *node) (*node, error) {
	result, err := s.relax(at)
	if err != nil || s.settled(at) {
		return nil, err
	}
	// The last coordinates are the thinnest directions.
	for k := len(result.X) - 1; k >= s.frame.continuous; k-- {
		if result.X[k].IsInt() {
			continue
		}
		at.direction, at.floor, at.basis = k, result.X[k].Floor(), result.Basis
		at.children = [2]*node{{parent: at, serial: s.nodes}, {parent: at, serial: s.nodes}}
		near := max(result.X[k].Frac().Cmp(rational.New(1, 2)), 0)
		heap.Push(&s.open, at.children[1-near])
		return at.children[near], nil
	}
	s.point, s.value, s.improved = s.frame.point(result.X), result.Objective, true
	return nil, nil
}

// relax solves the relaxation of a node, and stores its bound with the proof.
func (s *search) relax(at *node) (*exactlp.Result, error) {
	if s.mostNodes > 0 && s.nodes >= s.mostNodes {
		return nil, errSpent
	}
	n := len(s.lp.Cost)
	s.lp.Lower, s.lp.Upper = make([]model.Bound, n), make([]model.Bound, n)
	// The nearest branch on a coordinate is the tightest.
	for child := at; child.parent != nil; child = child.parent {
		split := child.parent
		side, value := &s.lp.Upper[split.direction], split.floor
		if child == split.children[1] {
			side, value = &s.lp.Lower[split.direction], value.Add(rational.Int(1))
		}
		if !side.Finite {
			*side = model.At(value)
		}
	}
	s.nodes++
	result, err := s.lps.solve(&s.lp, cmp.Or(at.parent, at).basis)
	if err != nil {
		return nil, err
	}
	if at.infeasible = result.Status == exactlp.Infeasible; at.infeasible {
		at.multipliers = sparse(slices.Concat(result.FarkasBounds, result.Farkas))
		return result, nil
	}
	at.bound, at.multipliers = result.Objective, sparse(slices.Concat(result.ReducedCosts, result.Duals))
	if !s.grain.IsZero() {
		at.bound = at.bound.Quo(s.grain).Ceil().Mul(s.grain)
	}
	return result, nil
}

// queue is a heap of unsolved nodes, by the bound of their parents and then by age.
type queue []*node

func (q *queue) Len() int      { return len(*q) }
func (q *queue) Swap(i, j int) { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *queue) Push(x any)    { *q = append(*q, x.(*node)) }
func (q *queue) pop() *node    { return heap.Pop(q).(*node) }

func (q *queue) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return cmp.Or(a.parent.bound.Cmp(b.parent.bound), cmp.Compare(a.serial, b.serial)) < 0
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
