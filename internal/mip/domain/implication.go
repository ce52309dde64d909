package domain

import (
	"sync"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/internal/proof"
)

// inequality is a side of a row, or else a dual against the cutoff.
type inequality struct {
	part   program.Part
	dual   *Dual
	cutoff *program.Row
}

// implication is an inequality with the columns that one pass over it tightened.
type implication struct {
	inequality
	columns []int32
	// partial means that some column is not an integer fixed outright.
	partial bool
	spare   []reasonWithStep // allocated ahead for further columns
	// Most have few columns, which then need no allocation of their own.
	firstColumns [2]int32
	firstReason  [1]reasonWithStep

	mu   sync.Mutex
	root *group
}

type reasonWithStep struct {
	why
	own proof.Step
}

// admit adds column j to shared, or to a new implication if shared is nil.
func (source *inequality) admit(shared *implication, j int32, fixes bool) (*implication, *why) {
	if shared == nil {
		shared = &implication{inequality: *source}
		shared.columns, shared.spare = shared.firstColumns[:0], shared.firstReason[:]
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

// fixesMany reports that the root says of several columns that their distances sum to 0.
func (im *implication) fixesMany() bool { return !im.partial && len(im.columns) > 1 }

// derive writes the bound c, which the box before it implies.
func (im *implication) derive(s *proof.Scribe, before View, c *Change) proof.Line {
	im.mu.Lock()
	defer im.mu.Unlock()
	g := im.restrict(s, before).member(s, int(c.why.member), before.derive)
	claim := before.domain.Program.BoundClaim(c.Column, c.Exact().Value, c.End)
	return g.fact(s).divided(s, g.row.Coef[0].Abs(), claim, before.domain.integer[c.Column]).line
}

// cover appends rows of several columns each that are worth citing in place of their bounds.
func (im *implication) cover(s *proof.Scribe, before View, shares []share, rows []program.Part) []program.Part {
	im.mu.Lock()
	defer im.mu.Unlock()
	im.restrict(s, before).cover(s, shares, before.derive, func(g *group, some []share, most wide.Int) {
		if len(some) > 1 {
			rows = append(rows, program.Part{Row: &g.row, Weight: most})
		}
	})
	return rows
}

// restrict returns the inequality over the tightened columns alone.
func (im *implication) restrict(s *proof.Scribe, before View) *group {
	if im.root != nil {
		return im.root
	}
	parts, p := []program.Part{im.part}, before.domain.Program
	if im.dual != nil {
		parts, before = im.dual.against(im.cutoff), before.forDuals()
	}
	subtract(s, p, nil, nil, parts)
	coef := make([]wide.Int, len(im.columns))
	var least wide.Int
	for k, j := range im.columns {
		if coef[k] = s.Sum.At(j).Neg(); k == 0 || coef[k].Abs().Cmp(least) < 0 {
			least = coef[k].Abs()
		}
	}
	// If even the least coefficient exceeds the slack, all may be cut down to it.
	// Rounding then leaves coefficients of ±1, which keeps every later step short.
	for k, j := range im.columns {
		if im.fixesMany() {
			coef[k] = least.Signed(coef[k].Sign() < 0)
		}
		s.Sum.Add(j, coef[k])
	}
	var known fact
	if im.fixesMany() || len(im.columns) == 1 && before.domain.integer[im.columns[0]] {
		known = before.citeSparingly(s, parts, least).conclude(s, p, im.columns, coef)
	} else {
		known = before.cite(s, parts).conclude(s, p, im.columns, coef)
	}
	if im.fixesMany() {
		for k, c := range coef {
			coef[k] = wide.Of(int64(c.Sign()))
		}
		known = known.divided(s, least, p.Claim(im.columns, coef, known.side.Quo(least.Rat()).Ceil(), lower), true)
	}
	im.root = newGroup(im.columns, coef, known)
	return im.root
}
