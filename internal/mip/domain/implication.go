package domain

import (
	"sync"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/rational"
)

// implication is one inequality, a side of a row or a dual against the cutoff,
// with the columns that one pass over it tightened.
//
// To prove one of those bounds, every other term must be replaced by its own
// bound, which for all of them is quadratic. So the inequality is first
// restricted to the tightened columns, then to a part of those, and so on down
// to one, and the bounds share the restrictions above them.
type implication struct {
	part    program.Part
	dual    *Dual
	cutoff  *program.Row
	columns []int32
	// partial means that some column is not an integer fixed outright.
	partial bool
	spare   []reasonWithStep // allocated ahead for further columns

	mu   sync.Mutex
	root *restriction
}

type reasonWithStep struct {
	why
	own proof.Step
}

// fanout is the number of parts into which a restriction is divided.
const fanout = 5

type restriction struct {
	row   program.Row
	parts []*restriction
}

// admit adds column j to shared, or to a copy of im if shared is nil.
func (im *implication) admit(shared *implication, j int32, fixes bool) (*implication, *why) {
	if shared == nil {
		shared = &implication{part: im.part, dual: im.dual, cutoff: im.cutoff}
	}
	if len(shared.spare) == 0 {
		shared.spare = make([]reasonWithStep, 1+len(shared.columns)/2)
	}
	both := &shared.spare[0]
	shared.spare = shared.spare[1:]
	both.why = why{step: &both.own, implied: shared, member: int32(len(shared.columns))}
	shared.columns, shared.partial = append(shared.columns, j), shared.partial || !fixes
	return shared, &both.why
}

// derive writes the bound c, which the box before it implies.
func (im *implication) derive(s *proof.Scribe, before View, c *Change) proof.Line {
	im.mu.Lock()
	defer im.mu.Unlock()
	if im.root == nil {
		im.root = im.restrictSource(s, before)
	}
	r, member := im.root, int(c.why.member)
	for len(r.row.Index) > 1 {
		size := len(r.row.Index)
		chunk := (size + fanout - 1) / fanout
		if r.parts == nil {
			r.parts = make([]*restriction, (size+chunk-1)/chunk)
		}
		k := member / chunk
		if r.parts[k] == nil {
			from, to := k*chunk, min(size, (k+1)*chunk)
			r.parts[k] = restrict(s, before, r.row.Index[from:to], r.row.Coef[from:to], []program.Part{sidePart(&r.row, lower)})
		}
		r, member = r.parts[k], member%chunk
	}
	side, size := r.row.Sides[lower], r.row.Coef[0].Abs()
	claim := before.domain.Program.BoundClaim(c.Column, c.exact().Value, c.End)
	if size == wide.Of(1) && side.Value.Cmp(claim.Side) >= 0 {
		return side.Step.Line(s)
	}
	return s.Scale(claim, side.Step.Line(s), size.Rat().Inv(), before.domain.integer[c.Column])
}

func (im *implication) restrictSource(s *proof.Scribe, before View) *restriction {
	parts := []program.Part{im.part}
	if im.dual != nil {
		parts, before = im.dual.against(im.cutoff), before.forDuals()
	}
	s.Sum.Reserve(len(before.domain.Box))
	for _, p := range parts {
		s.Sum.AddScaled(p.Weight.Neg(), p.Row.Index, p.Row.Coef)
	}
	coef := make([]wide.Int, len(im.columns))
	var least wide.Int
	for k, j := range im.columns {
		if coef[k] = s.Sum.At(j).Neg(); k == 0 || coef[k].Abs().Cmp(least) < 0 {
			least = coef[k].Abs()
		}
	}
	// If even the least coefficient exceeds the slack, all may be cut down to it.
	// Rounding then leaves coefficients of ±1, which keeps every later step short.
	uniform := !im.partial && len(coef) > 1
	for k, j := range im.columns {
		if uniform {
			coef[k] = least.Signed(coef[k].Sign() < 0)
		}
		s.Sum.Add(j, coef[k])
	}
	var side wide.Sum
	f := before.citeResidual(s, parts, &side)
	r := conclude(s, before, im.columns, coef, side.Value(), f)
	if uniform {
		r.roundToUnits(s, before.domain.Program, least.Rat().Inv())
	}
	return r
}

func (r *restriction) roundToUnits(s *proof.Scribe, p *program.Program, factor rational.Rat) {
	for k, c := range r.row.Coef {
		r.row.Coef[k] = wide.Of(int64(c.Sign()))
	}
	old := r.row.Sides[lower]
	side := old.Value.Mul(factor).Ceil()
	line := s.Scale(p.Claim(r.row.Index, r.row.Coef, side, lower), old.Step.Line(s), factor, true)
	r.row.SetSide(lower, side, proof.Written(line))
}

func restrict(s *proof.Scribe, before View, index []int32, coef []wide.Int, parts []program.Part) *restriction {
	var side wide.Sum
	f := before.cite(s, index, coef, parts, &side)
	return conclude(s, before, index, coef, side.Value(), f)
}

func conclude(s *proof.Scribe, before View, index []int32, coef []wide.Int, side rational.Rat, f *proof.Frame) *restriction {
	r := &restriction{row: program.Row{Index: index, Coef: coef, Wild: true}}
	line := s.Derive(before.domain.Program.Claim(index, coef, side, lower), f)
	r.row.SetSide(lower, side, proof.Written(line))
	return r
}
