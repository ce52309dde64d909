// Package exactcut solves linear, integer and mixed-integer programs in exact
// rational arithmetic, and can write a proof of its answer.
//
// Floating point may propose; only exact arithmetic decides. No tolerance has a
// say in a status, a bound or a value.
package exactcut

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/exactcut/exactcut/internal/limit"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// job is what a method is given. The model is valid, and already relaxed if the
// options ask for that.
type job struct {
	model   *model.Model
	options Options
	proof   *vipr.Writer // nil if no certificate is wanted
	started time.Time
}

// outcome is what a method returns. Solve fills in Values, Objective, Bound,
// Certified, Elapsed and the Reason of a cancelled run.
type outcome struct {
	Result
	point []rational.Rat // the best feasible point, or nil
	bound model.Bound    // at a limit, the proven bound; an optimum needs none
	proof vipr.Ref       // the row that proves infeasibility, the optimum or the bound
}

// Solve finds a proven optimum of m, or proves that there is none. It does not
// modify m, and calls may run concurrently.
//
// A limit or the cancellation of ctx is no error: the result has status [Limit]
// and holds the best that is known.
func Solve(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	if err := errors.Join(m.Validate(), options.validate()); err != nil {
		return nil, err
	}
	started := time.Now()
	ctx, release := limit.With(ctx, options.TimeLimit, options.MemoryLimit)
	defer release()
	if options.Relax {
		m = m.Relaxed()
	}
	unused := options.settleStart(ctx, m)
	result, err := solve(ctx, m, options)
	if err != nil {
		return nil, err
	}
	if unused != nil {
		result.StartUnused = unused.Error()
	}
	result.names, result.Elapsed = namesOf(m), time.Since(started)
	return result, nil
}

// solve runs the method that suits m. The limits are in ctx, and any start is feasible.
func solve(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	if m.HasConditions() {
		return solveConditional(ctx, m, options)
	}
	j := &job{model: m, options: options, started: time.Now()}
	if options.certifies() {
		var err error
		if options.Certificate != "" {
			j.proof, err = vipr.Create(options.Certificate, m)
		} else {
			j.proof, err = vipr.CreateIn(os.TempDir(), m)
		}
		if err != nil {
			return nil, err
		}
		defer j.proof.Discard()
	}
	method := solveLinear
	if options.Method == CuttingPlanes {
		method = solveByCuts
	} else if j.model.HasIntegers() {
		method = solveMixed
	}
	out, err := method(ctx, j)
	if err != nil {
		return nil, err
	}
	if out.Status == Limit && out.Reason == "" {
		out.Reason = limit.Reason(ctx)
	}
	return j.conclude(out)
}

// conclude checks the point against the user's model, whatever method found it.
func (j *job) conclude(out *outcome) (*Result, error) {
	result := out.Result
	if out.point == nil && result.Status == Optimal {
		out.point = []rational.Rat{}
	}
	if out.point != nil {
		if err := j.model.Check(out.point); err != nil {
			return nil, fmt.Errorf("internal fault, please report it: the solver's point is infeasible: %w", err)
		}
		objective := j.model.Objective(out.point)
		result.Values, result.Objective = toBig(out.point), objective.Big()
		if result.Status == Optimal {
			out.bound = model.At(objective)
		}
	}
	if out.bound.Finite {
		result.Bound = out.bound.Value.Big()
	}
	if j.proof != nil && result.Status != Unbounded {
		claim := vipr.Claim{Infeasible: result.Status == Infeasible, Point: out.point, Bound: out.bound, Proof: out.proof}
		if err := j.finishProof(claim); err != nil {
			return nil, err
		}
		result.Certified = true
	}
	return &result, nil
}

func (j *job) finishProof(claim vipr.Claim) error {
	if j.options.CertificateTo == nil {
		return j.proof.Finish(claim)
	}
	if _, err := j.proof.Print(claim, j.options.CertificateTo); err != nil {
		return err
	}
	return j.proof.Commit()
}

// report passes progress to the caller, if they asked for it.
func (j *job) report(p Progress) {
	if j.options.Progress != nil {
		p.Elapsed = time.Since(j.started)
		j.options.Progress(p)
	}
}
