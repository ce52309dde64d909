package explain

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// vertex is the optimum of a linear program, which minimises whatever the model's sense.
type vertex struct {
	*exactlp.Result
	model   *model.Model
	problem *exactlp.Problem
}

// solveVertex returns nil at a limit. The model has an optimum.
func (s *searcher) solveVertex(m *model.Model) *vertex {
	p := exactlp.FromModel(m)
	r, err := exactlp.Solve(s.ctx, p, exactlp.Options{})
	if err != nil {
		return nil
	}
	return &vertex{r, m, p}
}

// reshape returns the problem with other limits. Variable n+i is the activity of row
// i, and comes with its value and its reduced cost or dual.
func (v *vertex) reshape(change func(value, price rational.Rat, lower, upper *model.Bound)) *exactlp.Problem {
	p := clone(v.problem)
	for j := range p.Cost {
		change(v.X[j], v.ReducedCosts[j], &p.Lower[j], &p.Upper[j])
	}
	for i := range p.Rows {
		change(v.Activities[i], v.Duals[i], &p.Rows[i].Lower, &p.Rows[i].Upper)
	}
	return p
}

// clone copies all but the costs and the terms.
func clone(p *exactlp.Problem) *exactlp.Problem {
	return &exactlp.Problem{Cost: p.Cost, Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper), Rows: slices.Clone(p.Rows)}
}

// face holds all the optimal points: those at which whatever has a price stays put.
func (v *vertex) face() *exactlp.Problem {
	return v.reshape(func(value, price rational.Rat, lower, upper *model.Bound) {
		if !price.IsZero() {
			*lower, *upper = model.At(value), model.At(value)
		}
	})
}

// cone holds the directions that lead from the vertex to other feasible points.
func (v *vertex) cone() *exactlp.Problem {
	return v.reshape(func(value, _ rational.Rat, lower, upper *model.Bound) {
		at := model.At(value)
		*lower, *upper = model.Bound{Finite: at.Equal(*lower)}, model.Bound{Finite: at.Equal(*upper)}
	})
}

// minimise solves p with the sum of terms for its cost.
func (s *searcher) minimise(p exactlp.Problem, terms []model.Term, start simplex.Basis) (*exactlp.Result, error) {
	p.Cost = make([]rational.Rat, len(p.Cost))
	for _, t := range terms {
		p.Cost[t.Var] = p.Cost[t.Var].Add(t.Coef)
	}
	return exactlp.Solve(s.ctx, &p, exactlp.Options{Start: start})
}

func negated(terms []model.Term) []model.Term {
	terms = slices.Clone(terms)
	for k := range terms {
		terms[k].Coef = terms[k].Coef.Neg()
	}
	return terms
}
