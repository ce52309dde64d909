package certificate

import (
	"context"

	"github.com/exactcut/exactcut/rational"
)

// rule is the kind of reason that a step gives.
type rule uint8

const (
	ruleAssume rule = iota
	ruleCombine
	ruleRound
	ruleUnsplit
	ruleCutoff
)

// step is one derivation.
type step struct {
	name, reason span
	line         int
	index        int32
	lastUse      int32 // negative if the row is to be kept
	row          row
	incomplete   bool  // marked weak or incomplete
	global       []int // the earlier rows that are marked global

	// What verify finds:
	rule rule
	uses []int32 // the rows referred to; complemented where the multiplier is zero
	err  error
}

// verify checks that the reason of s implies its row, taking the rows that it
// refers to as they are stated. That depends on no other step's verdict, so
// steps can be verified in any order; a ledger then tracks their assumptions.
func (c *combination) verify(ctx context.Context, s *step, reason []byte) error {
	s.uses = s.uses[:0]
	if s.incomplete {
		var err error
		if reason, err = c.completion(ctx, s, reason); err != nil {
			return err
		}
	}
	in := &scanner{buf: reason, midLine: true, budget: c.in.budget}
	choice, err := in.keyword("asm", "lin", "rnd", "uns", "sol")
	if err != nil {
		return err
	}
	switch s.rule = rule(choice); s.rule {
	case ruleCombine, ruleRound:
		err = c.verifyCombination(ctx, s, in)
	case ruleUnsplit:
		err = c.verifyUnsplit(s, in)
	case ruleCutoff:
		err = c.verifyCutoff(&s.row)
	case ruleAssume:
	}
	if err != nil {
		return err
	}
	return in.finish()
}

func (c *combination) verifyCombination(ctx context.Context, s *step, in *scanner) error {
	if err := c.multipliers.read(ctx, in, int(s.index)); err != nil {
		return err
	}
	for k, i := range c.multipliers.index {
		if c.multipliers.num[k].Sign() == 0 {
			i = ^i
		}
		s.uses = append(s.uses, i)
	}
	if err := c.compute(ctx); err != nil {
		return err
	}
	return c.implies(&s.row, s.rule == ruleRound)
}

// verifyUnsplit checks that the row holds on both sides of a split that leaves
// out no integer point.
func (p *problem) verifyUnsplit(s *step, in *scanner) error {
	var rows [4]*row // a consequence and its branch, twice
	for k := range rows {
		i, err := in.index(int(s.index))
		if err != nil {
			return err
		}
		s.uses = append(s.uses, i)
		if rows[k] = p.rows.at(i); rows[k].lhs == nil {
			return expired(i)
		}
	}
	down, up := rows[1], rows[3]
	if down.sense == atLeast {
		down, up = up, down
	}
	switch {
	case down.sense != atMost || up.sense != atLeast || !down.lhs.equal(up.lhs):
		return invalid("the branches %d and %d are not opposite inequalities on the same terms", s.uses[1], s.uses[3])
	case !down.lhs.integral:
		return invalid("a split needs integer coefficients on integer variables, but %s", p.whyFractional(down.lhs))
	case !down.rhs.IsInt() || !up.rhs.Equal(down.rhs.Add(rational.Int(1))):
		return invalid("the sides of a split must be consecutive integers, not %s and %s", brief(down.rhs), brief(up.rhs))
	}
	for _, k := range [...]int{0, 2} {
		if !rows[k].dominates(&s.row) {
			return invalid("row %d, from one branch, does not imply the row", s.uses[k])
		}
	}
	return nil
}

// verifyCutoff checks a row that every point better than the best solution
// satisfies. An integral objective can only improve by a whole unit.
func (p *problem) verifyCutoff(claim *row) error {
	if !p.best.Finite {
		return invalid("a cutoff needs a solution, and none is given")
	}
	cutoff := row{lhs: p.objective, sense: -p.direction, rhs: p.best.Value}
	if p.objective.integral {
		cutoff.rhs = cutoff.rhs.Sub(rational.Int(int64(p.direction)))
	}
	if !cutoff.dominates(claim) {
		return invalid("the best solution gives the cutoff OBJ %s %s, which does not imply the row", cutoff.sense, brief(cutoff.rhs))
	}
	return nil
}

// verifyConclusion checks that the last row, which rests on the given
// assumptions, proves the side of the claim that solutions cannot.
func (p *problem) verifyConclusion(claim Claim, open []int32) error {
	_, dual := p.sides(claim)
	if !claim.Infeasible && !dual.Finite {
		return nil
	}
	if p.rows.size == 0 {
		return invalid("there is no row to prove the claim")
	}
	last := p.rows.at(int32(p.rows.size - 1))
	switch {
	case len(open) > 0:
		return invalid("the last row still rests on the assumption in row %d", open[0])
	case claim.Infeasible && !last.absurd():
		return invalid("infeasibility is claimed, but the last row is not an absurdity")
	case !claim.Infeasible && !last.dominates(&row{lhs: p.objective, sense: p.direction, rhs: dual.Value}):
		return invalid("the last row does not imply the claimed bound OBJ %s %s", p.direction, brief(dual.Value))
	}
	return nil
}
