package lattice

import (
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Each column of a region is an affine form in the part's variables, so whatever holds
// of a region can be said in those. Nothing is written until the search has ended:
// most regions are never cited, and another method may end first. A leaf keeps only
// its basis, and solves its relaxation again when it is written.

// form is a coefficient for each variable of the part, and then a constant.
type form []rational.Rat

// citation is a ≥ row with a positive weight.
type citation struct {
	step   *proof.Step
	weight rational.Rat
}

// cite returns r times a weight, on the side that makes it a ≥ row.
func (r *row) cite(weight rational.Rat) citation {
	return citation{r.proofs[max(0, -weight.Sign())], weight.Abs()}
}

// citeFixed cites the values of the fixed columns among terms, negated for the upper end.
func citeFixed(terms []model.Term, fixed []*row, end int) (list []citation) {
	for _, t := range terms {
		if fixed[t.Var] != nil {
			list = append(list, fixed[t.Var].cite(signed(t.Coef, end)))
		}
	}
	return list
}

func given(least, most func(*vipr.Writer, int) vipr.Ref, index int) [2]*proof.Step {
	return [2]*proof.Step{
		proof.Lazy(func(w *proof.Scribe) proof.Line { return proof.Line{Ref: least(w.Writer, index)} }),
		proof.Lazy(func(w *proof.Scribe) proof.Line { return proof.Line{Ref: most(w.Writer, index), Flipped: true} }),
	}
}

// lazy is proof.Lazy if a proof is wanted. Otherwise it keeps nothing alive.
func (s *search) lazy(derive func(*proof.Scribe) proof.Line) *proof.Step {
	if !s.Prove {
		return nil
	}
	return proof.Lazy(derive)
}

// formOf returns Σ terms.
func (s *search) formOf(r *region, terms []model.Term) form {
	sum := make(form, len(s.part.Vars)+1)
	for _, t := range terms {
		addMultiple(sum, t.Coef, r.columns[t.Var].form())
	}
	return sum
}

func addMultiple(sum []rational.Rat, factor rational.Rat, x []rational.Rat) {
	for j := 0; j < len(x) && !factor.IsZero(); j++ {
		if !x[j].IsZero() {
			sum[j] = sum[j].Add(factor.Mul(x[j]))
		}
	}
}

// state returns terms ≥ side in the whole model's variables.
func (s *search) state(r *region, terms []model.Term, side rational.Rat) vipr.Row {
	f := s.formOf(r, terms)
	n := len(f) - 1
	return s.part.AtLeast(sparse(f[:n]), side.Sub(f[n]))
}

// AtLeast returns terms ≥ side, which are in the part's variables, in the whole model's.
func (p *Part) AtLeast(terms []model.Term, side rational.Rat) vipr.Row {
	terms = slices.Clone(terms)
	for k := range terms {
		terms[k].Var = p.Vars[terms[k].Var]
	}
	return vipr.Row{Sense: vipr.Greater, Terms: terms, Side: side}
}

// goal is what the whole search proves, once it has ended.
func (s *search) goal() vipr.Row {
	if s.part.Point == nil {
		return vipr.Absurdity()
	}
	return s.part.AtLeast(sparse(exactlp.FromModel(s.part.Model).Cost), s.part.Value)
}

func write(w *proof.Scribe, claim vipr.Row, rounds bool, citations []citation) proof.Line {
	multipliers := make([]vipr.Multiplier, len(citations))
	for k, c := range citations {
		multipliers[k] = c.step.Line(w).Times(c.weight)
	}
	if rounds {
		return proof.Line{Ref: w.Round(claim, multipliers)}
	}
	return proof.Line{Ref: w.Combine(claim, multipliers)}
}

func (s *search) stateSide(r *region, claim model.Row, end int) vipr.Row {
	return s.state(r, scaled(claim.Terms, signed(one, end)), signed((&row{Row: claim}).side(end).Value, end))
}

// derive proves one side of a row of r as a sum, which it may round.
func (s *search) derive(r *region, claim model.Row, end int, rounds bool, citations ...citation) *proof.Step {
	return s.lazy(func(w *proof.Scribe) proof.Line { return write(w, s.stateSide(r, claim, end), rounds, citations) })
}

// crossed refutes a row that no value of its terms can meet.
func (s *search) crossed(r *row) *proof.Step {
	citations := []citation{r.cite(one), r.cite(one.Neg())}
	if len(r.Terms) == 0 && r.Lower.Finite && r.Lower.Value.Sign() > 0 {
		citations = citations[:1]
	} else if len(r.Terms) == 0 {
		citations = citations[1:]
	}
	return s.lazy(func(w *proof.Scribe) proof.Line { return write(w, vipr.Absurdity(), false, citations) })
}

// implied proves one side of a row that holds all over the relaxation of r.
func (s *search) implied(r *region, claim model.Row, end int) *proof.Step {
	return s.lazy(func(w *proof.Scribe) proof.Line {
		p := r.problem(nil)
		p.Cost = dense(scaled(claim.Terms, signed(one, end)), len(r.columns))
		least := solveAgain(p, nil)
		return write(w, s.stateSide(r, claim, end), false, r.citations(nil, least.ReducedCosts, least.Duals))
	})
}

// leaf proves the goal from a relaxation that is infeasible, or no better than the part's point.
func (s *search) leaf(r *region, at *branch, basis simplex.Basis) *proof.Step {
	return s.lazy(func(w *proof.Scribe) proof.Line {
		relaxed := solveAgain(r.problem(at), basis)
		if len(relaxed.Crossed) > 0 {
			k := relaxed.Crossed[0]
			return write(w, vipr.Absurdity(), false, []citation{{at.last(k, lower).assumed, one}, {at.last(k, upper).assumed, one}})
		}
		if relaxed.Status == exactlp.Infeasible {
			return write(w, vipr.Absurdity(), false, r.citations(at, relaxed.FarkasBounds, relaxed.Farkas))
		}
		citations := r.citations(at, relaxed.ReducedCosts, relaxed.Duals)
		if grain := r.grain(); !grain.IsZero() {
			for k := range citations {
				citations[k].weight = citations[k].weight.Quo(grain)
			}
			claim := s.state(r, scaled(r.cost.Terms, grain.Inv()), relaxed.Objective.Quo(grain).Ceil())
			citations = []citation{{proof.Written(write(w, claim, true, citations)), grain}}
		}
		return write(w, s.goal(), false, append(citations, r.dropped...))
	})
}

// citations returns the branches and rows that the multipliers of a relaxation lean on.
func (r *region) citations(at *branch, columns, rows []rational.Rat) (list []citation) {
	for _, t := range sparse(columns) {
		list = append(list, citation{at.last(t.Var, max(0, -t.Coef.Sign())).assumed, t.Coef.Abs()})
	}
	for _, t := range sparse(rows) {
		list = append(list, r.rows[t.Var].cite(t.Coef))
	}
	return list
}

// branches splits column k of r, below at, into y ≥ floor+1 and y ≤ floor.
func (s *search) branches(r *region, at *branch, k int, floor rational.Rat) (both [2]*branch) {
	for end, value := range [2]rational.Rat{floor.Add(one), floor} {
		both[end] = &branch{parent: at, column: k, end: end, value: value}
		both[end].assumed = s.lazy(func(w *proof.Scribe) proof.Line {
			claim := s.state(r, single(k), value)
			if end == upper {
				claim.Sense = vipr.Less
			}
			return proof.Line{Ref: w.Assume(claim), Flipped: end == upper}
		})
	}
	return both
}

// join proves the goal from its proofs in two branches.
func (s *search) join(both [2]*branch, proofs [2]*proof.Step) *proof.Step {
	return s.lazy(func(w *proof.Scribe) proof.Line {
		var refs []vipr.Ref
		for _, step := range []*proof.Step{proofs[upper], both[upper].assumed, proofs[lower], both[lower].assumed} {
			refs = append(refs, step.Line(w).Ref)
		}
		return proof.Line{Ref: w.Unsplit(s.goal(), refs[0], refs[1], refs[2], refs[3])}
	})
}
