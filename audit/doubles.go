package audit

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"time"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A file's 0.1 is a tenth, but a floating-point solver sees the nearest double.
// A claim can be true of one model and false of the other, and then the fault
// lies in the reading and not in the solver's search.

// Doubles are long fractions and slow to solve with, so the other reading is on a
// budget. It gets most where it could clear a solver.
const (
	leastSecondLook = 2 * time.Second
	leastGlance     = 250 * time.Millisecond
)

// compareDoubles repeats an audit with the numbers read the other way.
func compareDoubles(ctx context.Context, m *model.Model, c *claim.Claim, opts Options, first *Result, took time.Duration) {
	// A check of feasibility that passes is meant to be quick.
	quick := opts.FeasibilityOnly && !opts.Doubles && first.Verdict.Holds()
	if quick || first.Verdict == Undecided || ctx.Err() != nil || surelyDoubles(m) {
		return
	}
	budget := max(leastSecondLook, 2*took)
	if first.Verdict.Holds() && !opts.Doubles {
		budget = max(leastGlance, took)
	}
	flags, reading := "--numbers decimal", "as the decimals that the files spell"
	if opts.Doubles = !opts.Doubles; opts.Doubles {
		flags, reading = "--numbers double", "as doubles, which is how a floating-point solver sees them"
	}
	other := verdictWithin(ctx, m, c, opts, budget)
	if other == Undecided {
		if first.Verdict.Refutes() {
			first.Notes = append(first.Notes, "The verdict was not settled with the numbers read "+reading+".")
		}
		return
	}
	if first.OtherReading = other; other != first.Verdict {
		first.Notes = append(first.Notes,
			fmt.Sprintf("The verdict differs between the two readings: it is %s with the numbers read %s.", other, reading))
	}
	if other.Holds() && first.Verdict.Refutes() && first.HoldsUnder == nil {
		first.holdsUnder(flags, other, "")
	}
}

// surelyDoubles reports whether each number of m is plainly a double already.
func surelyDoubles(m *model.Model) bool {
	all := func(numbers ...rational.Rat) bool {
		return !slices.ContainsFunc(numbers, func(x rational.Rat) bool {
			const significand = 1 << 53
			num, den, short := x.Words()
			return !short || max(num, -num) > significand || bits.OnesCount64(uint64(den)) != 1
		})
	}
	for j := range m.Vars {
		if v := &m.Vars[j]; !all(v.Cost, v.Lower.Value, v.Upper.Value) {
			return false
		}
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		if !all(r.Lower.Value, r.Upper.Value) || slices.ContainsFunc(r.Terms, func(t model.Term) bool { return !all(t.Coef) }) {
			return false
		}
	}
	return all(m.Constant) && len(m.Indicators)+len(m.Semis) == 0
}

// claimAsDoubles rounds the printed numbers as the model's are, so that a value
// of 0.1 still meets a bound of 0.1.
func claimAsDoubles(c *claim.Claim) *claim.Claim {
	round := func(n claim.Number) claim.Number {
		if double, finite := rational.FromFloat(n.Value.Float64()); finite && !n.Radius.IsZero() && !double.Equal(n.Value) {
			return claim.Number{Value: double, Radius: n.Radius.Add(double.Sub(n.Value).Abs())}
		}
		return n
	}
	rounded := *c
	rounded.Values = make([]claim.Number, len(c.Values))
	for j, n := range c.Values {
		rounded.Values[j] = round(n)
	}
	if c.Objective != nil {
		rounded.Objective = new(round(*c.Objective))
	}
	return &rounded
}
