package rounds

import (
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// node is the twin's LP, beside its exact data. Variable n+i is the activity of
// row i.
type node struct {
	*Program
	lp       *simplex.LP
	status   simplex.Status
	rows     []*row
	bounds   []interval
	branches []Branch
}

// Branch is a bound that a dive has set.
type Branch struct {
	Var   int
	Upper bool
	Value rational.Rat
}

func (p *Program) rootNode() *node {
	p.mu.Lock()
	defer p.mu.Unlock()
	return &node{Program: p, lp: p.root.Clone(), status: p.status, rows: slices.Clone(p.rows), bounds: p.bounds}
}

func (nd *node) clone() *node {
	c := *nd
	c.lp, c.rows, c.bounds = nd.lp.Clone(), slices.Clone(nd.rows), slices.Clone(nd.bounds)
	return &c
}

func (nd *node) branch(b Branch) {
	end := lower
	if b.Upper {
		end = upper
	}
	nd.bounds[b.Var][end], nd.branches = model.At(b.Value), append(slices.Clip(nd.branches), b)
	low, high := nd.bounds[b.Var].floats()
	nd.lp.SetBounds(b.Var, low, high)
}

// holds reports whether a feasible point of the model lies below the node.
func (nd *node) holds(x []rational.Rat) bool {
	return !slices.ContainsFunc(nd.branches, func(b Branch) bool {
		order := x[b.Var].Cmp(b.Value)
		return order != 0 && order > 0 == b.Upper
	})
}

// box returns a bound that every feasible point below the node obeys.
func (nd *node) box(j int32, end int) model.Bound {
	if b := nd.bounds[j][end]; b.Finite {
		return b
	}
	return nd.implied[j][end]
}

// replaceCuts removes the cuts whose activities are basic, and adds others.
func (nd *node) replaceCuts(fresh []*row) {
	drop, kept := make([]bool, len(nd.rows)), nd.rows[:0]
	for i, r := range nd.rows {
		if drop[i] = i >= len(nd.model.Rows) && nd.lp.State(len(nd.bounds)+i) == simplex.Basic; !drop[i] {
			kept = append(kept, r)
		}
	}
	nd.lp.DeleteRows(drop)
	floats := make([]simplex.Row, len(fresh))
	for k, r := range fresh {
		floats[k] = r.Row
	}
	nd.lp.AddRows(floats)
	nd.rows = append(kept, fresh...)
}

// objective returns the LP's value in the model's own terms.
func (nd *node) objective() float64 {
	return float64(nd.sense()*nd.lp.Objective()) + nd.model.Constant.Float64()
}

// rest is where a nonbasic variable v stands, which defines t = sign·(v - at).
type rest struct {
	at   rational.Rat // of an activity, times its row's scale
	row  *row         // nil for a column
	sign int8         // 0 for a basic variable
	// free tells that t may be negative, and fixed that it is always 0.
	integer, free, fixed bool
}

// scale returns the factor by which the shadow's t exceeds the twin's.
func (r *rest) scale() *big.Int {
	if r.row == nil {
		return one
	}
	return r.row.scale
}

var (
	one  = big.NewInt(1)
	zero = number{new(big.Int), one}
)

// rests describes the current basis.
func (nd *node) rests() []rest {
	n := len(nd.bounds)
	rests := make([]rest, n+len(nd.rows))
	for v := range rests {
		r := &rests[v]
		var in *interval
		if v < n {
			in, r.integer = &nd.bounds[v], nd.model.Vars[v].Integer
		} else {
			r.row = nd.rows[v-n]
			in, r.integer = &r.row.sides, r.row.integral
		}
		switch state := nd.lp.State(v); {
		case state == simplex.Basic:
			continue
		case state == simplex.AtLower && in[lower].Finite:
			r.sign, r.at = 1, in[lower].Value
		case state == simplex.AtUpper && in[upper].Finite:
			r.sign, r.at = -1, in[upper].Value
		default:
			r.sign, r.free = 1, true
		}
		r.integer, r.fixed = r.integer && r.at.IsInt(), !r.free && in.isFixed()
	}
	return rests
}
