package cuts

import (
	"context"
	"errors"
	"fmt"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/dense/standard"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Status is how the method ended. It is proven only if the arithmetic is exact
// and the slacks are sound.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Limit      Status = "limit"
)

// The causes of the status Limit, apart from a context's and an arithmetic's.
var (
	ErrPivotLimit = errors.New("pivot limit")
	ErrTooLong    = errors.New("the cuts make the numbers grow without end; the default method does not have this trouble")
	ErrIdleCut    = errors.New("a cut is violated by less than the feasibility tolerance, so it would be repeated for ever")
)

// Result is the end of a solve, in the user's variables and objective.
type Result struct {
	Status Status
	// Cause is what stopped a run with status Limit.
	Cause error
	// Point is the optimum, or else any feasible point that was met, or nil.
	Point []rational.Rat
	// Ray improves the objective for ever if the status is Unbounded.
	Ray []rational.Rat
	// Bound is the best objective that has not been ruled out.
	Bound model.Bound
	// Pivots includes those of the first LP. Guarded counts the Cuts whose source
	// row the termination guard chose.
	Pivots, Cuts, Guarded int64
	// Retreated tells that the guard took its last resort: it began again from the
	// bound, with Gomory's cut or, on a mixed program, with the rule Best.
	Retreated bool
}

// Problem is a model made ready for the method. It may be solved many times,
// and concurrently.
type Problem struct {
	options Options
	form    *standard.Form
	ray     []rational.Rat // if set, the relaxation is unbounded and form only asks for a point
}

// Prepare puts a model in standard form. It refuses one that is too large for a
// dense tableau, or for which the family of cuts is not valid.
func Prepare(m *model.Model, options Options) (*Problem, error) {
	if err := errors.Join(m.Validate(), options.Validate()); err != nil {
		return nil, err
	}
	if options.Family != Strengthened && m.HasIntegers() {
		for j, v := range m.Vars {
			if !v.Integer {
				return nil, fmt.Errorf("the %s cut is valid only if every variable is an integer, but %s is continuous; the strengthened cut allows that",
					options.Family, m.VarName(j))
			}
		}
	}
	form, err := standard.New(m)
	if err != nil {
		return nil, err
	}
	return &Problem{options: options, form: form}, nil
}

// Control watches and limits a solve. The zero value does neither.
type Control struct {
	// Observe is called at every step, after the observer of the options.
	Observe func(*Step)
	// PivotLimit, if positive, is the most pivots to make.
	PivotLimit int64
	// BitLimit, if positive, replaces the default limit on the bits that cuts may
	// add to the longest number of the tableau.
	BitLimit int
	// Numbers replaces exact arithmetic, on a Problem from [Problem.Settled].
	Numbers arith.Matrix
}

// Solve runs the method until it ends or ctx is cancelled.
//
// With the guard it ends on every program whose variables are all integers. If
// the objective has a continuous variable, no method of cuts alone always does.
func (p *Problem) Solve(ctx context.Context, control Control) *Result {
	s := &solver{ctx: ctx, Problem: *p, Control: control}
	r := s.relax()
	if r.status == Optimal {
		r = s.cut(r)
	}
	return s.conclude(r)
}

// Settled returns the problem without the rays of its relaxation. Solve removes
// them as it meets them, but only exact arithmetic can.
func (p *Problem) Settled(ctx context.Context) (*Problem, error) {
	if p.form.IsBoxed() {
		return p, nil
	}
	s := &solver{ctx: ctx, Problem: *p}
	s.options.Observe = nil
	s.relax()
	s.options = p.options
	return &s.Problem, s.result.Cause
}

// solver is one solve, which may take several tableaus.
type solver struct {
	ctx context.Context
	Problem
	Control
	result Result
}

// relax solves the first LP. If that is unbounded, the program is unbounded too
// or else infeasible (Meyer, 1974), so it remains to look for any integer point.
func (s *solver) relax() *run { return s.relaxForm(&s.form, true) }

func (s *solver) relaxForm(form **standard.Form, main bool) *run {
	for {
		r := s.start(*form, main && s.ray == nil)
		if r.status != Unbounded || s.Numbers != nil {
			return r
		}
		r.end()
		if ray, improves := r.tableau.Ray(); improves {
			s.ray, *form = (*form).Restore(ray), (*form).Feasibility()
		} else {
			*form = (*form).Without(ray)
		}
	}
}

// doubtAfter is the number of cuts after which a region that may be unbounded is
// searched for any integer point. Without one, the bound could fall for ever.
const doubtAfter = 1000

// cut takes r from the optimum of its relaxation to its end, and returns the last run.
func (s *solver) cut(r *run) *run {
	if s.Numbers != nil || s.ray != nil || s.form.IsBoxed() || !s.form.IsPure() {
		r, _ = s.loop(r, 0)
		return r
	}
	r, ended := s.loop(r, doubtAfter)
	if ended {
		return r
	}
	form := s.form.Feasibility()
	probe := s.relaxForm(&form, false)
	if probe.status == Optimal {
		probe, _ = s.loop(probe, 0)
	}
	if probe.end(); probe.status != Optimal {
		r.status, r.overtaken = probe.status, true
		return r
	}
	s.result.Point = probe.point()
	r, _ = s.loop(r, 0)
	return r
}

// loop is run.loop, with the fresh start that the guard may ask for.
func (s *solver) loop(r *run, pauseAt int64) (last *run, ended bool) {
	if ended = r.loop(pauseAt); !errors.Is(s.result.Cause, errRetreat) {
		return r, ended
	}
	s.result.Cause, s.result.Retreated = nil, true
	form := r.tableau.Form()
	if s.keepBound(r); r.bounding {
		form = form.Capped(r.bound())
	}
	r.end()
	if !form.IsPure() {
		s.options.Rule = Best
	}
	if r = s.start(form, r.bounding); form.IsPure() {
		r.family = Gomory
	}
	return r, r.status != Optimal || r.loop(pauseAt)
}

func (s *solver) keepBound(r *run) {
	if r.status == Infeasible {
		s.result.Bound = model.Bound{}
	} else if r.bounding && !errors.Is(s.result.Cause, arith.ErrOverflow) {
		s.result.Bound = model.At(r.tableau.Form().Objective(r.bound()))
	}
}

func (s *solver) conclude(r *run) *Result {
	result := &s.result
	if result.Status = r.status; r.status == Optimal {
		result.Point = r.point()
		if s.ray != nil {
			result.Status, result.Ray = Unbounded, s.ray
		}
	}
	s.keepBound(r)
	r.end()
	return result
}
