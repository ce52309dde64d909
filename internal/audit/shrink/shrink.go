// Package shrink makes a model that a solver gets wrong as small as it can while
// the same fault stays. Nothing about a step need be sound: the solver answers each
// candidate afresh, and an exact audit judges that answer.
package shrink

import (
	"context"
	"time"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/internal/audit/peer"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/rational"
)

// Options say which solver to run, and how to judge it.
type Options struct {
	Solver *peer.Solver
	// Format is that of the files which the solver is given.
	Format dialect.Format
	// SolverLimit is the longest that one run may take.
	SolverLimit time.Duration
	Audit       audit.Options
	// Progress, if set, is called before each run but the first.
	Progress func(smallest *Trial, runs int)
}

// Trial is a model, the solver's answer to it, and the audit of that.
type Trial struct {
	Model  *model.Model
	Reply  *peer.Reply
	Answer *audit.Answer
	Audit  *audit.Result
}

// Result is the smallest model found. If the solver's answer to the first is not
// refuted, that is the one.
type Result struct {
	*Trial
	Runs int
	// Minimal means that no single change keeps the fault.
	Minimal bool
}

// A candidate is smaller than the first model, so one that takes many times as
// long to solve or to judge is not worth waiting for.
const (
	patience      = 10
	leastPatience = time.Second
)

// usualGap is the relative gap at which most solvers stop by default.
var usualGap = rational.New(1, 1e4)

type shrinker struct {
	Options
	runs       int
	kept       []*Trial // each smaller than the one before
	runLimit   time.Duration
	auditLimit time.Duration
}

// Run shrinks m. The end of ctx is an error only during the solver's first run.
func Run(ctx context.Context, m *model.Model, opts Options) (*Result, error) {
	if err := m.RequireLinear("shrink"); err != nil {
		return nil, err
	}
	s := &shrinker{Options: opts}
	if m = peer.Plain(m); s.Format == dialect.MPS {
		minimise(m)
	}
	first, err := s.ask(ctx, m, s.SolverLimit)
	if err != nil {
		return nil, err
	}
	if first.Audit, err = first.Answer.Run(ctx, s.Audit); err != nil {
		return nil, err
	}
	if !first.Audit.Verdict.Refutes() {
		return &Result{Trial: first, Runs: s.runs}, nil
	}
	exactTime := time.Duration(first.Audit.Seconds * float64(time.Second))
	s.kept, s.runLimit, s.auditLimit = []*Trial{first}, patience*first.Reply.Took, max(2*leastPatience, patience*exactTime)
	if first.Audit.Verdict == audit.Timeout {
		s.runLimit = patience * exactTime // each step that succeeds waits this long
	}
	s.runLimit = min(s.SolverLimit, max(leastPatience, s.runLimit))
	r := reducer{
		judge: func(m *model.Model) ([]rational.Rat, bool) { return s.judge(ctx, m) },
		best:  specimen{m, first.point()},
	}
	r.reduce(ctx)
	result := &Result{Minimal: ctx.Err() == nil}
	if first.Audit.Verdict == audit.Timeout && s.runLimit < s.SolverLimit {
		result.Minimal = s.confirmTimeout(ctx) && result.Minimal
	}
	result.Trial, result.Runs = s.smallest(), s.runs
	return result, nil
}

// minimise turns a maximum into a minimum, since solvers differ on OBJSENSE.
func minimise(m *model.Model) {
	for j := range m.Vars {
		if m.Maximize {
			m.Vars[j].Cost = m.Vars[j].Cost.Neg()
		}
	}
	m.Maximize = false
}

func (s *shrinker) smallest() *Trial { return s.kept[len(s.kept)-1] }

func (s *shrinker) ask(ctx context.Context, m *model.Model, limit time.Duration) (*Trial, error) {
	if s.Progress != nil && s.kept != nil {
		s.Progress(s.smallest(), s.runs)
	}
	s.runs++
	reply, answer, err := s.Solver.AskPlain(ctx, m, s.Format, limit)
	return &Trial{Model: m, Reply: reply, Answer: answer}, err
}

// judge keeps m if it shows the first model's fault.
func (s *shrinker) judge(ctx context.Context, m *model.Model) (point []rational.Rat, shows bool) {
	first := s.kept[0]
	t, err := s.ask(ctx, m, s.runLimit)
	if err != nil || t.Answer.Claim.Status != first.Audit.Claim {
		return nil, false
	}
	limited, cancel := context.WithTimeout(ctx, s.auditLimit)
	defer cancel()
	if t.Audit, err = t.Answer.Run(limited, s.Audit); err != nil || ctx.Err() != nil || !t.showsFaultOf(first) {
		return nil, false
	}
	if first.Audit.Verdict != audit.Timeout { // only those are looked at again
		s.kept = s.kept[:1]
	}
	s.kept = append(s.kept, t)
	return t.point(), true
}

// confirmTimeout goes back to the smallest model on which the solver passes its
// whole limit, and reports whether that is the last.
func (s *shrinker) confirmTimeout(ctx context.Context) (last bool) {
	for last = true; len(s.kept) > 1; s.kept, last = s.kept[:len(s.kept)-1], false {
		smallest := s.smallest()
		t, err := s.ask(ctx, smallest.Model, s.SolverLimit)
		if err != nil {
			break
		}
		if t.Answer.Claim.Status == claim.TimedOut {
			smallest.Reply, smallest.Answer, smallest.Audit.Notes = t.Reply, t.Answer, t.Answer.Claim.Notes
			break
		}
	}
	return last
}

// showsFaultOf reports whether t has the same fault as first, and as plainly. Left
// to itself, shrinking drifts to answers that are wrong only by a tolerance.
func (t *Trial) showsFaultOf(first *Trial) bool {
	now, then := t.Audit, first.Audit
	noAnswer := then.Verdict == audit.Crash || then.Verdict == audit.Timeout
	switch {
	case now.Verdict != then.Verdict, now.HoldsUnder != nil && then.HoldsUnder == nil, isSlight(now) && !isSlight(then):
		return false
	case then.Verdict == audit.Crash && t.Reply.Ending != first.Reply.Ending:
		return false
	case then.Status == exactcut.Limit:
		return true
	}
	return now.Status == then.Status || noAnswer && now.Status != exactcut.Limit
}

// isSlight reports whether a solver's usual gap or tolerance could excuse the fault.
func isSlight(r *audit.Result) bool {
	switch r.Verdict {
	case audit.Suboptimal:
		return r.Gap != nil && r.Gap.Cmp(usualGap.Mul(r.Objective.Abs())) <= 0
	case audit.InfeasiblePoint:
		return len(r.Violations) == 0 || r.Violations[0].Severity != audit.Beyond
	default:
		return false
	}
}

// point returns the right answer, or else the solver's, or nil.
func (t *Trial) point() (values []rational.Rat) {
	if t.Audit.Best != nil {
		return t.Audit.Best.Values
	}
	for _, n := range t.Answer.Claim.Values {
		values = append(values, n.Value)
	}
	return values
}
