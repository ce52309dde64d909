package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// An equality defines any one of its columns by the others. Adding multiples of
// it cancels that column everywhere else, and the equality itself turns into the
// column's bounds. Besides the smaller program, this removes free columns, which
// safe bounds cannot use, and uncovers objectives that move in steps.

const (
	// longestResult limits, in bits, the coefficients that a substitution makes.
	longestResult = 62
	// freeFill is how many new coefficients the removal of a free column may cost.
	freeFill = 2000
	// Substitution may rewrite rewriteShare times the program's coefficients, and
	// leastRewrites more. Many substitutions into one long row would be quadratic.
	rewriteShare, leastRewrites = 5, 1_000_000
)

type substitution struct {
	*reducer
	// rowsOf lists the rows of each column; it may name rows that have lost it.
	rowsOf         [][]int32
	continuousCost int
	sum            wide.Vector
}

func (r *reducer) substitute(ctx context.Context) {
	var s *substitution
	for i := range r.rows {
		if row := r.rows[i]; row == nil || row.Cut || !row.IsEquality() || len(row.Index) < 2 || r.conflict != nil || r.rewrites < 0 || ctx.Err() != nil {
			continue
		}
		if s == nil {
			s = r.newSubstitution()
		}
		r.stripFixed(i)
		if row := r.rows[i]; row != nil && row.IsEquality() {
			if pivot := s.choosePivot(i); pivot >= 0 {
				s.eliminate(i, pivot)
			}
		}
	}
}

func (r *reducer) newSubstitution() *substitution {
	n := len(r.gone)
	s := &substitution{reducer: r, rowsOf: make([][]int32, n)}
	s.sum.Reserve(n)
	counts, total := make([]int, n), 0
	for _, row := range r.rows {
		if row != nil {
			total += len(row.Index)
			for _, j := range row.Index {
				counts[j]++
			}
		}
	}
	store := make([]int32, total)
	for j, count := range counts {
		s.rowsOf[j], store = store[:0:count], store[count:]
		if !r.program.Columns[j].Integer && !r.cost.coef[j].IsZero() {
			s.continuousCost++
		}
	}
	for i, row := range r.rows {
		if row != nil {
			for _, j := range row.Index {
				s.rowsOf[j] = append(s.rowsOf[j], int32(i))
			}
		}
	}
	return s
}

// choosePivot returns the position in row i of the column to remove, or -1.
func (s *substitution) choosePivot(i int) int {
	row, best, leastFill := s.rows[i], -1, math.MaxInt
	for k, j := range row.Index {
		others, integer := len(s.rowsOf[j])-1, s.program.Columns[j].Integer
		fill := others * (len(row.Index) - 1)
		if integer && (!row.Integral || row.Coef[k].Abs() != wide.Of(1)) {
			continue // the other columns would not make it an integer
		}
		free := !s.box.Exact(j, lower).Finite && !s.box.Exact(j, upper).Finite
		isObjective := !integer && s.continuousCost == 1 && !s.cost.coef[j].IsZero()
		wanted := len(row.Index) == 2 || !integer && (others == 0 || free || isObjective) && fill < freeFill
		if free {
			fill = fill/2 - 1
		}
		if wanted && fill < leastFill && s.staysShort(i, k) {
			best, leastFill = k, fill
		}
	}
	return best
}

func longest(coef []wide.Int) int {
	most := 0
	for _, c := range coef {
		most = max(most, c.BitLen())
	}
	return most
}

func (s *substitution) staysShort(i, pivot int) bool {
	defining := s.rows[i]
	for _, other := range s.rowsOf[defining.Index[pivot]] {
		if row := s.rows[other]; int(other) != i && row != nil {
			s.rewrites -= len(row.Index)
			if own, weight, ok := cancelling(row, defining, pivot); ok &&
				max(own.BitLen()+longest(row.Coef), weight.BitLen()+longest(defining.Coef)) > longestResult {
				return false
			}
		}
	}
	return true
}

// cancelling returns the weights, own > 0, with which row and defining cancel
// the pivot column, if row has it.
func cancelling(row, defining *program.Row, pivot int) (own, weight wide.Int, ok bool) {
	k := slices.Index(row.Index, defining.Index[pivot])
	if k < 0 {
		return own, weight, false
	}
	e := defining.Coef[pivot]
	g := wide.GCD(e, row.Coef[k])
	own, _ = e.Abs().DivMod(g)
	weight, _ = row.Coef[k].DivMod(g)
	return own, weight.Signed(e.Sign() > 0), true
}

func (s *substitution) eliminate(i, pivot int) {
	defining := s.rows[i]
	j, value := defining.Index[pivot], defining.Sides[lower].Value
	for _, other := range s.rowsOf[j] {
		if int(other) != i && s.rows[other] != nil {
			s.cancel(int(other), defining, pivot)
		}
	}
	if !s.program.Columns[j].Integer && !s.cost.coef[j].IsZero() {
		s.continuousCost = 0 // unknown until the next round
	}
	s.cost.eliminate(defining, pivot)
	inverse := defining.Coef[pivot].Rat().Inv()
	removal := program.Removal{Var: s.program.Variable(j), Constant: value.Mul(inverse)}
	for k, other := range defining.Index {
		if k != pivot {
			removal.Terms = append(removal.Terms, model.Term{Var: int(s.program.Variable(other)), Coef: defining.Coef[k].Rat().Mul(inverse).Neg()})
		}
	}
	s.gone[j], s.removed = true, append(s.removed, removal)
	s.project(i)
	// A row of one column becomes its bounds now, or it would follow that column
	// down a chain of substitutions.
	for s.conflict == nil && s.isStale(i) && len(s.rows[i].Index) <= 1 {
		s.examine(i)
	}
}

func (s *substitution) cancel(i int, defining *program.Row, pivot int) {
	row := s.rows[i]
	own, weight, ok := cancelling(row, defining, pivot)
	if s.rewrites -= len(row.Index); !ok {
		return
	}
	s.sum.AddScaled(own, row.Index, row.Coef)
	for _, j := range defining.Index {
		if s.sum.At(j).IsZero() {
			s.rowsOf[j] = append(s.rowsOf[j], int32(i))
		}
	}
	s.sum.AddScaled(weight, defining.Index, defining.Coef)
	d := draft{cut: row.Cut}
	d.index, d.coef = s.sum.Drain(nil, nil)
	for _, end := range ends {
		if row.Sides[end].Finite {
			d.sides[end] = draftSide{
				finite: true, value: weighted(own, row.Sides[end].Value).Add(weighted(weight, defining.Sides[end].Value)),
				parts: []program.Part{sideOf(row, end, own), sideOf(defining, end, weight)},
			}
		}
	}
	s.replace(i, d)
}

func weighted(weight wide.Int, value rational.Rat) rational.Rat { return weight.Rat().Mul(value) }
