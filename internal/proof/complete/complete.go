// Package complete finds the multipliers that steps marked weak or incomplete
// leave out. Nothing here is trusted: the checker verifies what it proposes.
//
// A weak step gives multipliers whose sum misses the claimed coefficients a
// little, and bounds on the variables make up the difference. An incomplete step
// only lists rows, and the duals of a linear program over them are its multipliers.
package complete

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Completer completes the steps of one certificate. Its zero value is ready.
type Completer struct {
	mu sync.Mutex
	// bounds lists the stated and global rows with one term, by variable and in order.
	bounds  map[int][]cited
	globals int // how many of the global rows have been looked at
}

// cited is a row of the certificate with its index.
type cited struct {
	index int
	model.Row
}

// goal is a step read as Σ terms ≥ side. Sign is -1 if the file has it the other way round.
type goal struct {
	*certificate.Gap
	sign, side rational.Rat
	terms      map[int]rational.Rat
}

// weights are multipliers by row, positive on lower sides.
type weights map[int]rational.Rat

var errTooWeak = errors.New("the rows that it may use do not imply it")

// Complete implements [certificate.Completer].
func (c *Completer) Complete(ctx context.Context, gap *certificate.Gap) ([]model.Term, error) {
	g := goal{Gap: gap, sign: rational.Int(1), side: gap.Row.Lower.Value, terms: map[int]rational.Rat{}}
	if !gap.Row.Lower.Finite {
		g.sign, g.side = rational.Int(-1), gap.Row.Upper.Value.Neg()
	}
	for _, t := range gap.Row.Terms {
		g.terms[t.Var] = t.Coef.Mul(g.sign)
	}
	r, err := parseReason(gap.Reason)
	if err != nil {
		return nil, err
	}
	rows := make([]cited, len(r.rows))
	for k, i := range r.rows {
		row, ok := gap.Earlier(i)
		if rows[k] = (cited{i, row}); !ok {
			return nil, fmt.Errorf("row %d is no earlier row, or is past its last use", i)
		}
	}
	var found weights
	if r.weak {
		found = c.byBounds(&g, rows, r.weights)
	}
	if found == nil {
		if found, err = byProgram(ctx, &g, rows); err != nil {
			return nil, err
		}
	}
	var multipliers []model.Term
	for _, i := range slices.Sorted(maps.Keys(found)) {
		if !found[i].IsZero() {
			multipliers = append(multipliers, model.Term{Var: i, Coef: found[i].Mul(g.sign)})
		}
	}
	return multipliers, nil
}

// byBounds completes a weak step, or returns nil. The last rows have the given
// weights, and those before them are local bounds.
func (c *Completer) byBounds(g *goal, rows []cited, given []rational.Rat) weights {
	local := map[int][]cited{}
	for _, row := range rows[:len(rows)-len(given)] {
		if len(row.Terms) == 1 {
			local[row.Terms[0].Var] = append(local[row.Terms[0].Var], row)
		}
	}
	found, missing := weights{}, maps.Clone(g.terms)
	var side rational.Rat
	for k, row := range rows[len(rows)-len(given):] {
		weight := given[k].Mul(g.sign)
		if weight.IsZero() {
			continue
		}
		if !row.side(weight).Finite {
			return nil
		}
		found[row.index], side = found[row.index].Add(weight), side.Add(weight.Mul(row.side(weight).Value))
		for _, t := range row.Terms {
			missing[t.Var] = missing[t.Var].Sub(weight.Mul(t.Coef))
		}
	}
	for j, coef := range missing {
		if coef.IsZero() {
			continue
		}
		bound, weight, gain := tightest(slices.Concat(c.boundsOn(g, j), local[j]), coef)
		if !gain.Finite {
			return nil
		}
		found[bound], side = found[bound].Add(weight), side.Add(gain.Value)
	}
	if side.Cmp(g.side) < 0 {
		return nil
	}
	return found
}

// side returns the side of r on which a weight leans.
func (r *cited) side(weight rational.Rat) model.Bound {
	if weight.Sign() < 0 {
		return r.Upper
	}
	return r.Lower
}

// tightest returns which of the rows on one variable x gives the greatest lower
// bound on coef·x, with its weight and that bound.
func tightest(bounds []cited, coef rational.Rat) (index int, weight rational.Rat, least model.Bound) {
	for _, row := range bounds {
		w := coef.Quo(row.Terms[0].Coef)
		if side := row.side(w); side.Finite && (!least.Finite || side.Value.Mul(w).Cmp(least.Value) > 0) {
			index, weight, least = row.index, w, model.At(side.Value.Mul(w))
		}
	}
	return index, weight, least
}

// boundsOn returns the stated and global bounds on variable j that precede g.
func (c *Completer) boundsOn(g *goal, j int) []cited {
	c.mu.Lock()
	defer c.mu.Unlock()
	learn := func(i int) {
		if row, _ := g.Earlier(i); len(row.Terms) == 1 {
			c.bounds[row.Terms[0].Var] = append(c.bounds[row.Terms[0].Var], cited{i, row})
		}
	}
	if c.bounds == nil {
		c.bounds = map[int][]cited{}
		for i := range g.Stated {
			learn(i)
		}
	}
	for ; c.globals < len(g.Global); c.globals++ {
		learn(g.Global[c.globals])
	}
	before, _ := slices.BinarySearchFunc(c.bounds[j], g.Index, func(row cited, i int) int { return row.index - i })
	return c.bounds[j][:before]
}
