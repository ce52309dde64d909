// Package lattice decides mixed-integer programs by branching on integer forms, in
// coordinates that it fits to the feasible region. Unlike branching on single
// variables, it ends on every program with rational data; docs/lattice.md has the
// argument. It is Lenstra's method (1983) with these steps:
//
//	flatten.go  solves the equalities, so that the region has full dimension
//	open.go     sets aside the directions in which the region has no end
//	shape.go    reduces the lattice in a norm in which the region is round
//	search.go   looks for a point, or else cuts the region into its few layers
//
// A branch on any integer form is an ordinary split, so the proof is plain VIPR.
package lattice

import (
	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/mip/effort"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Part is some variables and rows of a model, as a model of their own that
// minimises and has no constant, with the best point that any method has found.
type Part struct {
	Model *model.Model
	// Vars and Rows give the index of each in the whole model.
	Vars, Rows []int
	// Point is nil or feasible, and Value is its cost. Only Offer sets them.
	Point []rational.Rat
	Value rational.Rat
}

// Offer makes x the point of p, if it is feasible and better, and reports whether it did.
func (p *Part) Offer(x []rational.Rat) bool {
	if x == nil {
		return false
	}
	value := p.Model.Objective(x)
	if p.Point != nil && value.Cmp(p.Value) >= 0 || p.Model.Check(x) != nil {
		return false
	}
	p.Point, p.Value = x, value
	return true
}

// Verdict is a final answer on a Part. The part is infeasible if it has no point,
// and else the point is optimal unless the part is unbounded.
type Verdict struct {
	Unbounded bool
	// Proof is an absurdity, or says that the cost is at least Value. It is nil if
	// the part is unbounded or has no cost, or if none was asked for.
	Proof *proof.Step
}

// Options steers Solve.
type Options struct {
	Prove bool
	// Node, if set, is called before each node, and ends the search by returning false.
	Node func() bool
}

// search is one run on a part.
type search struct {
	Options
	part  *Part
	meter *effort.Meter
	// seeking means that the regions have no cost, and that any point ends the search.
	seeking bool
	// wanted, if finite, is the most that such a point may cost.
	wanted model.Bound
	found  int // how often the search has improved the part's point
}

// Solve decides p. It runs as a task of package effort, and takes up the points
// that p is offered between its turns.
func Solve(p *Part, options Options, meter *effort.Meter) Verdict {
	s := &search{Options: options, part: p, meter: meter, seeking: true}
	root := s.root()
	if refutation := s.solve(root.withoutCost()); p.Point == nil {
		return Verdict{Proof: refutation}
	}
	if len(root.cost.Terms) == 0 {
		return Verdict{}
	}
	// With rational data, a program with a point is unbounded if its relaxation is (Meyer, 1974).
	if relaxed := s.solveLP(root.problem(nil), nil); relaxed.Status == exactlp.Unbounded {
		return Verdict{Unbounded: true}
	}
	s.seeking = false
	return Verdict{Proof: s.solve(root)}
}

// root returns the part as a region, with the bounds of its variables as rows.
func (s *search) root() *region {
	m, p := s.part.Model, s.part
	r := &region{bounded: true, lift: func(x []rational.Rat) []rational.Rat { return x }}
	for j, v := range m.Vars {
		r.columns = append(r.columns, column{integer: v.Integer, form: func() form {
			f := make(form, len(m.Vars)+1)
			f[j] = one
			return f
		}})
		if !v.Cost.IsZero() {
			r.cost.Terms = append(r.cost.Terms, model.Term{Var: j, Coef: v.Cost})
		}
		r.bounded = r.bounded && v.Lower.Finite && v.Upper.Finite
		r.rows = append(r.rows, row{
			model.Row{Terms: single(j), Lower: v.Lower, Upper: v.Upper},
			given((*vipr.Writer).VarLower, (*vipr.Writer).VarUpper, p.Vars[j]),
		})
	}
	for i := range m.Rows {
		r.rows = append(r.rows, row{m.Rows[i], given((*vipr.Writer).RowLower, (*vipr.Writer).RowUpper, p.Rows[i])})
	}
	// A sum of equalities is an equality, which VIPR does not round. So each is weakened first.
	for i := range r.rows {
		for end, step := range r.rows[i].proofs {
			if r.rows[i].IsEquality() {
				r.rows[i].proofs[end] = s.derive(r, r.rows[i].Row, end, false, citation{step, one})
			}
		}
	}
	return r
}

// Probe looks for a point of p whose cost is the least that is not ruled out, by
// the relaxation or by the given bound. If the bound is tight, that point is optimal.
// It runs as a task of package effort, and proves nothing.
func Probe(p *Part, bound model.Bound, meter *effort.Meter) {
	s := &search{part: p, meter: meter, seeking: true}
	root := s.root()
	face := root.withoutCost()
	if len(root.cost.Terms) > 0 {
		relaxed := s.solveLP(root.problem(nil), nil)
		if relaxed.Status == exactlp.Optimal {
			if least := root.bound(relaxed.Objective); !bound.Finite || least.Cmp(bound.Value) > 0 {
				bound = model.At(least)
			}
			s.wanted = model.At(root.bound(bound.Value))
			face = face.with(row{Row: model.Row{Terms: root.cost.Terms, Upper: s.wanted}})
		}
	}
	if f, _ := s.fit(face); f != nil {
		s.guess(f, probeRounds)
	}
}

// probeRounds leaves little chance that a point is missed for want of another round.
const probeRounds = 250
