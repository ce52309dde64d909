// Package audit settles what a floating-point solver claims about a model.
//
// [Run] measures the exact violations of the solver's point, tells those that
// come from printing from those that do not, and repairs the point by rounding
// its integers and solving the rest exactly. It then proves or refutes the claim
// of optimality, infeasibility or unboundedness by an exact search from there.
// Package claim reads the solvers' files. [ReadModel] and [ModelFile.ReadAnswer]
// keep the files too, so that a claim can be tried under the solver's own reading
// of the model, and [RunFiles] does so for the pairs of a manifest.
//
// The tolerance decides only how a verdict is worded: whether an error is small
// enough to be called repaired. Every point and number given is exact.
package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Options adjust an audit. The zero value is a full audit at a tolerance of 1e-6.
type Options struct {
	// Tolerance is the error, beyond that of printing, that a claim may have and
	// still be repaired. Nil means 1e-6.
	Tolerance *rational.Rat
	// FeasibilityOnly audits the point and its objective, and searches for no other.
	FeasibilityOnly bool
	// Doubles reads each number as the nearest float64, as the solver did.
	// Either way, pass the model as its file spells it.
	Doubles bool
	// Search holds the limits, threads and certificate of the exact search. Its
	// TimeLimit covers the whole audit, its Gap is how far from the optimum a point
	// may be and still be called optimal, and its Start is the audit's to set.
	Search exactcut.Options
	// Findings, if set, is called with what is known before the search begins.
	// The verdict is still Undecided if it depends on the search.
	Findings func(*Result)

	verdictOnly bool // skip all that cannot change the verdict
}

// courtesy bounds work that can no longer change the verdict, unless the caller
// has set a time limit or asked for a certificate.
const courtesy = 10 * time.Second

var defaultTolerance = rational.New(1, 1e6)

// Run audits a claim about m. A limit, or the end of ctx, is no error: the
// result then holds what was settled.
func Run(ctx context.Context, m *model.Model, c *claim.Claim, opts Options) (*Result, error) {
	return (&Answer{Model: m, Claim: c}).Run(ctx, opts)
}

// Run audits the answer, as the function [Run] does.
func (a *Answer) Run(ctx context.Context, opts Options) (*Result, error) {
	start, m, c := time.Now(), a.Model, a.Claim
	if err := validate(m, c, &opts); err != nil {
		return nil, err
	}
	if opts.Search.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opts.Search.TimeLimit)
		defer cancel()
	}
	result, err := runReading(ctx, m, c, &opts)
	if err != nil {
		return nil, err
	}
	if took := time.Since(start); !gaveNoAnswer(c) {
		if a.file != nil && result.Verdict.Refutes() {
			a.tryReadings(ctx, opts, result, took)
		}
		compareDoubles(ctx, m, c, opts, result, took)
	}
	if a.forced != nil {
		result.Summary = fmt.Sprintf("The solution fits only another reading of the model, under which it is audited: %s%s. %s",
			a.forced.flags(), a.describe(a.forced), result.Summary)
	}
	result.Seconds = time.Since(start).Seconds()
	return result, nil
}

// verdictWithin repeats an audit for its verdict alone, on a budget of time.
func verdictWithin(ctx context.Context, m *model.Model, c *claim.Claim, opts Options, budget time.Duration) Verdict {
	ctx, cancel := context.WithTimeout(ctx, budget)
	defer cancel()
	opts.Findings, opts.verdictOnly = nil, true
	opts.Search.Certificate, opts.Search.Progress, opts.Search.Trace = "", nil, nil
	result, err := runReading(ctx, m, c, &opts)
	if err != nil {
		return Undecided
	}
	return result.Verdict
}

func validate(m *model.Model, c *claim.Claim, opts *Options) error {
	if err := m.Validate(); err != nil {
		return err
	}
	negative := func(n claim.Number) bool { return n.Radius.Sign() < 0 }
	switch {
	case c == nil:
		return errors.New("the claim is nil")
	case claimWords[c.Status] == "":
		return fmt.Errorf("the claim has the unknown status %q", c.Status)
	case c.Status.HasPoint() && len(c.Values) != len(m.Vars):
		return fmt.Errorf("the claim has %d values, but the model has %d variables", len(c.Values), len(m.Vars))
	case slices.ContainsFunc(c.Values, negative) || c.Objective != nil && negative(*c.Objective):
		return errors.New("the claim has a negative radius")
	case slices.ContainsFunc(c.Unknown, func(j int) bool { return j < 0 || j >= len(m.Vars) }):
		return errors.New("the claim lists an unknown value for a variable that the model lacks")
	case opts.Tolerance != nil && opts.Tolerance.Sign() < 0 || opts.Search.Gap != nil && opts.Search.Gap.Sign() < 0:
		return errors.New("the tolerance and the gap cannot be negative")
	case opts.Search.Cuts.LiteralSlack:
		return errors.New("a search with the literal slack proves nothing")
	case opts.FeasibilityOnly && opts.Search.Certificate != "":
		return errors.New("a certificate comes from the search, which an audit of feasibility alone leaves out")
	}
	return nil
}

// auditor holds one audit under one reading of the numbers.
type auditor struct {
	model     *model.Model
	claim     *claim.Claim
	opts      *Options
	tolerance rational.Rat
	result    *Result
	names     []string

	point, rounded point
	value          valuation
	standing       standing
}

func runReading(ctx context.Context, m *model.Model, c *claim.Claim, opts *Options) (*Result, error) {
	if opts.Search.Relax {
		m = m.Relaxed()
	}
	if opts.Doubles {
		var err error
		if m, err = m.AsDoubles(); err != nil {
			return nil, err
		}
		c = claimAsDoubles(c)
	}
	a := &auditor{model: m, claim: c, opts: opts, tolerance: defaultTolerance}
	if opts.Tolerance != nil {
		a.tolerance = *opts.Tolerance
	}
	a.result = &Result{
		Verdict: Undecided, Violations: []Violation{}, Format: c.Format, Claim: c.Status,
		Tolerance: a.tolerance, Notes: slices.Clone(c.Notes),
	}
	if c.Maximized != nil && *c.Maximized != m.Maximize {
		a.cause("The solver says that it %sd, but the model is to be %[2]sd (--sense %[3]s reads it as the solver did).",
			direction(*c.Maximized), direction(m.Maximize), senseOf(*c.Maximized))
	}
	switch {
	case c.Status.HasPoint() && len(c.Unknown) > 0:
		return a.result, a.auditPartial(ctx)
	case c.Status.HasPoint():
		return a.result, a.auditPoint(ctx)
	}
	return a.result, a.auditStatus(ctx)
}

func (a *auditor) decide(v Verdict, format string, args ...any) {
	a.result.Verdict, a.result.Summary = v, fmt.Sprintf(format, args...)
}

func (a *auditor) announce() {
	if a.opts.Findings != nil {
		findings := *a.result
		a.opts.Findings(&findings)
	}
}

// afterVerdict limits work that only adds to a verdict already reached.
func (a *auditor) afterVerdict(ctx context.Context) (context.Context, context.CancelFunc) {
	if a.opts.Search.TimeLimit > 0 || a.opts.Search.Certificate != "" {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, courtesy)
}

func (a *auditor) named(values []rational.Rat) Point {
	for j := len(a.names); j < len(values); j++ {
		a.names = append(a.names, a.model.VarName(j))
	}
	return Point{Names: a.names, Values: values}
}

// offer keeps a feasible point if it is the best so far.
func (a *auditor) offer(values []rational.Rat) {
	objective := a.model.Objective(values)
	if best := a.result.Objective; best == nil || a.loss(objective).Cmp(a.loss(*best)) < 0 {
		a.result.Best, a.result.Objective = new(a.named(values)), &objective
	}
}

func (a *auditor) loss(objective rational.Rat) rational.Rat { return loss(a.model, objective) }
