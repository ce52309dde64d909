package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// Setting a binary column and propagating shows what that value implies. Two
// kinds of cut follow. A bound that holds at one value gives a line through both
// (an implied bound). Values that exclude each other in pairs form a clique, of
// which at most one is taken. Either is proven by splitting on the binary column
// and propagating again, a clique by one such split for each member.

const (
	// leastExcess is by how much the point must overfill a clique.
	leastExcess = 0.05
)

// literal is a binary column with the given end moved to meet the other.
type literal struct {
	column int32
	end    program.End
}

type vertex struct {
	literal
	weight   float64
	excludes []int32 // other vertices, in order
}

func (s *Separator) isBinary(j int32) bool {
	return s.binary[j] && s.bounds[j][lower] < s.bounds[j][upper]
}

// rest returns the value of the literal's column when the literal is false.
func (s *Separator) rest(l literal) float64 { return s.bounds[l.column][l.end] }

// assume makes l true and reports whether propagation accepts that. The caller backtracks.
func (s *Separator) assume(l literal) (*domain.Disjunction, bool) {
	floor, _ := rational.FromFloat(s.bounds[l.column][lower])
	q := s.box.Disjoin(l.column, floor)
	s.box.Apply(q.Side(l.end))
	return q, s.box.Propagate() == nil
}

// implied appends implied-bound and clique cuts.
func (s *Separator) implied(found []Candidate) []Candidate {
	var vertices []vertex
	for j := range int32(len(s.x)) {
		if share := s.x[j] - s.bounds[j][lower]; s.isBinary(j) && share > interior && share < 1-interior {
			vertices = append(vertices, vertex{literal: literal{j, lower}, weight: share}, vertex{literal: literal{j, upper}, weight: 1 - share})
		}
	}
	slices.SortStableFunc(vertices, func(a, b vertex) int { return cmp.Compare(b.weight, a.weight) })
	position := make(map[literal]int32, len(vertices))
	for k, v := range vertices {
		position[v.literal] = int32(k)
	}
	d, mark, proving := s.box, s.box.Mark(), s.box.Proving
	d.Proving = false
	var changes []domain.Change
	for k := 0; k < len(vertices) && !s.isSpent(); k++ {
		v := &vertices[k]
		_, feasible := s.assume(v.literal)
		changes = d.Since(changes[:0], mark)
		if d.Backtrack(mark); !feasible {
			continue
		}
		for _, c := range changes[1:] {
			if !s.isBinary(c.Column) {
				found = s.proposeImpliedBound(found, v, c)
			} else if x := s.x[c.Column]; x != math.Round(x) {
				if other, known := position[literal{c.Column, c.End.Other()}]; known {
					v.excludes = append(v.excludes, other)
				}
			}
		}
		slices.Sort(v.excludes)
	}
	d.Proving = proving
	return s.proposeCliques(found, vertices)
}

func (s *Separator) proposeImpliedBound(found []Candidate, v *vertex, c domain.Change) []Candidate {
	const largestStep = 1e7
	sign, old := c.End.Sign(), s.bounds[c.Column][c.End]
	step := (c.Value - old) * sign
	if !(step < largestStep) || (s.x[c.Column]-old)*sign > step*v.weight-leastPromise*(1+step) {
		return found
	}
	l, slope := v.literal, -step*v.end.Sign()
	preview := previewRow([]int32{c.Column, l.column}, []float64{sign, slope}, sign*old+slope*s.rest(l))
	return append(found, Candidate{preview: preview, realise: func() *program.Row { return s.deriveImpliedBound(l, c.Column, c.End) }})
}

// deriveImpliedBound returns ±y ≥ ±old + step·l for a bound of column y.
func (s *Separator) deriveImpliedBound(l literal, y int32, end program.End) *program.Row {
	d, mark := s.box, s.box.Mark()
	defer d.Backtrack(mark)
	old, before := s.exactBound(y, end).Value, d.Now()
	q, feasible := s.assume(l)
	// A slightly smaller step is valid too, and short.
	const stepBits = 16
	step := program.Oriented(d.Exact(y, end).Value.Sub(old), end)
	step = program.Shifted(program.Shifted(step, stepBits).Floor(), -stepBits)
	if !feasible || step.Sign() <= 0 {
		return nil
	}
	scale, rise := wide.Denominator(step), wide.FromRat(step)
	index, coef := []int32{y, l.column}, []wide.Int{scale.Signed(end == upper), rise.Signed(l.end == lower)}
	rest, _ := rational.FromFloat(s.rest(l))
	side := coef[0].Rat().Mul(old).Add(coef[1].Rat().Mul(rest))
	var line proof.Line
	if d.Proving {
		line = s.proveBySplit(s.program.Claim(index, coef, side, lower), q, l, before, nil)
	}
	return s.provenRow(index, coef, side, line)
}

// proveBySplit writes a claim that follows from the bounds now that l is assumed,
// and from parts and the bounds before that if l is false.
func (s *Separator) proveBySplit(claim proof.Claim, q *domain.Disjunction, l literal, before domain.View, parts []program.Part) proof.Line {
	split := q.Split(s.scribe)
	floor, _ := rational.FromFloat(s.bounds[l.column][lower])
	assumed := domain.Assumed([]int32{l.column}, []wide.Int{wide.Of(1)}, floor, split)
	var lines [2]proof.Line
	lines[l.end] = s.box.Now().Derive(s.scribe, claim, nil)
	weight := claim.Coef[slices.Index(claim.Index, l.column)]
	lines[l.end.Other()] = before.Derive(s.scribe, claim, append(parts, program.Part{Row: assumed, Weight: weight}))
	return s.scribe.Join(claim, split, lines[upper], lines[lower])
}

func (s *Separator) provenRow(index []int32, coef []wide.Int, side rational.Rat, line proof.Line) *program.Row {
	row := s.program.NewRow(index, coef)
	row.Cut = true
	var step *proof.Step
	if s.box.Proving {
		step = proof.Written(line)
	}
	s.program.SetScaledSide(row, lower, side, rational.Int(1), step)
	return row
}
