package lattice

import (
	"math/big"
	"slices"

	"github.com/exactcut/exactcut/internal/lp/exactlp"
	"github.com/exactcut/exactcut/internal/number/coprime"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// The basis is reduced in the norm |x|² = Σ (a·x / width)², summed over the
// constraints, where width is how far a·x varies over the relaxation. In that norm
// the relaxation is roughly a ball, so the long vectors at the end of a reduced
// basis are those along which it holds few lattice layers. An equality has width
// zero and gets a weight so large that the first vectors span its kernel, which
// is the reformulation of Aardal, Hurkens and Lenstra; thin ranges and
// continuous variables need no special case.

const (
	// weightBits is the precision of the least weight.
	weightBits = 3
	// openBits is how much wider than any other an unbounded constraint counts.
	openBits = 16
	// maxEqualityBits caps the weight of equalities. The bound that it cuts short
	// is far from tight, and too small a weight costs nodes, never the answer.
	maxEqualityBits = 256
)

// slab is a constraint with coprime integer coefficients, and its width.
type slab struct {
	terms []model.Term
	width model.Bound // absent if unbounded
}

// measure returns the slab of each constraint within the feasible program p.
func measure(p exactlp.Problem, constraints []model.Row, lps *lpSolver) ([]slab, error) {
	var slabs []slab
	for i := range constraints {
		divisor := coprime.Content(constraints[i].Terms)
		if divisor.IsZero() {
			continue
		}
		s := slab{terms: slices.Clone(constraints[i].Terms), width: model.At(rational.Rat{})}
		for k := range s.terms {
			s.terms[k].Coef = s.terms[k].Coef.Quo(divisor)
		}
		for sign := int64(1); sign >= -1 && s.width.Finite && !constraints[i].IsEquality(); sign -= 2 {
			p.Cost = make([]rational.Rat, len(p.Cost))
			for _, t := range s.terms {
				p.Cost[t.Var] = t.Coef.Mul(rational.Int(sign))
			}
			least, err := lps.solve(&p, lps.lastBasis)
			if err != nil {
				return nil, err
			}
			s.width = model.Bound{Value: s.width.Value.Sub(least.Objective), Finite: least.Status == exactlp.Optimal}
		}
		slabs = append(slabs, s)
	}
	return slabs, nil
}

// bits returns the length of the largest coefficient.
func (s *slab) bits() (most int) {
	for _, t := range s.terms {
		most = max(most, t.Coef.Num().BitLen())
	}
	return most
}

func (s *slab) isFlat() bool { return s.width.Finite && s.width.Value.IsZero() }

func powerOfTwo(exponent int) rational.Rat {
	return rational.FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(exponent)))
}

// weights returns an integer for each slab that is about inverse to its width.
func weights(slabs []slab, vars int) []*big.Int {
	widest, widths := rational.Int(1), make([]rational.Rat, len(slabs))
	widen := func(width rational.Rat) {
		if width.Cmp(widest) > 0 {
			widest = width
		}
	}
	for k, s := range slabs {
		if s.width.Finite {
			widths[k] = s.width.Value
			widen(widths[k])
		}
	}
	open := widest
	for k, s := range slabs {
		if !s.width.Finite {
			widths[k] = open.Mul(powerOfTwo(openBits + s.bits()))
			widen(widths[k])
		}
	}
	// By Hadamard's inequality, the kernel of the equalities has a basis whose
	// entries are about as long as their coefficients put together.
	list, longest, kernelBits := make([]*big.Int, len(slabs)), 0, vars/2+openBits
	for k, s := range slabs {
		if s.isFlat() {
			kernelBits += s.bits()
		} else {
			list[k] = widest.Mul(powerOfTwo(weightBits)).Quo(widths[k]).Floor().Num()
			longest = max(longest, list[k].BitLen()+s.bits())
		}
	}
	for k, s := range slabs {
		if s.isFlat() {
			list[k] = powerOfTwo(longest + min(kernelBits, maxEqualityBits)).Num()
		}
	}
	return list
}

// frame is a choice of coordinates y, with x = Σ y_k·vectors[k] and
// y_k = directions[k]·x. The continuous variables come first and are unchanged;
// the rest of y is integer exactly when the rest of x is.
type frame struct {
	vectors    [][]rational.Rat
	directions [][]model.Term
	continuous int
}

// newFrame reduces the lattice of the variables. Each must have a slab of its
// own, which makes the norm definite.
func newFrame(vars []model.Var, slabs []slab, work *meter) (*frame, error) {
	f, n := &frame{}, len(vars)
	place := make([]int, n) // of each variable, once the continuous ones are first
	next := 0
	for _, integer := range []bool{false, true} {
		f.continuous = next
		for j := range vars {
			if vars[j].Integer == integer {
				place[j] = next
				next++
			}
		}
	}
	gram, err := gramMatrix(slabs, place, work)
	if err != nil {
		return nil, err
	}
	basis, err := reduce(gram, f.continuous, work)
	if err != nil {
		return nil, err
	}
	byVariable := func(entries []big.Int) []rational.Rat {
		values := make([]rational.Rat, n)
		for j := range values {
			values[j] = rational.FromBigInt(&entries[place[j]])
		}
		return values
	}
	for k := range n {
		f.vectors = append(f.vectors, byVariable(basis.vectors[k]))
		f.directions = append(f.directions, sparse(byVariable(basis.directions[k])))
	}
	return f, nil
}

func gramMatrix(slabs []slab, place []int, work *meter) ([][]big.Int, error) {
	gram := squareMatrix(len(place))
	var product big.Int
	for k, weight := range weights(slabs, len(place)) {
		terms := slabs[k].terms
		if err := work.spend(int64(len(terms)*len(terms)) * productCost(weight.BitLen()+slabs[k].bits())); err != nil {
			return nil, err
		}
		scaled := make([]big.Int, len(terms))
		for a, s := range terms {
			scaled[a].Mul(weight, s.Coef.Num())
			for b, t := range terms[:a+1] {
				entry := &gram[max(place[s.Var], place[t.Var])][min(place[s.Var], place[t.Var])]
				entry.Add(entry, product.Mul(&scaled[a], &scaled[b]))
			}
		}
	}
	return gram, nil
}

// express returns the coefficients of a row in the frame's coordinates.
func (f *frame) express(r *model.Row) []rational.Rat {
	coefs := make([]rational.Rat, len(f.vectors))
	for k, vector := range f.vectors {
		coefs[k] = r.Activity(vector)
	}
	return coefs
}

// point returns the x that has the coordinates y.
func (f *frame) point(y []rational.Rat) []rational.Rat {
	x := make([]rational.Rat, len(y))
	for k, vector := range f.vectors {
		for j := range x {
			x[j] = x[j].Add(y[k].Mul(vector[j]))
		}
	}
	return x
}
