// Package crosscheck measures how much rounding the cutting-plane method bears.
//
// The twin is the code of packages tableau and cuts over floating point, with
// the ε1 and ε2 of Perry's paper. Its shadow repeats the twin's own pivots and
// source rows in exact arithmetic, so errors keep their meaning after the twin
// has left the path of the exact run. The exact run supplies the right answer
// and the decisions that the twin should have made.
//
// With [Rounds] the twin is instead a sparse simplex method that adds the same cut
// in rounds, and each cut is judged by itself. That takes models of real size.
package crosscheck

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/model"
)

// DefaultPivotLimit is where the paper's tables give up on a code.
const DefaultPivotLimit = 7000

// Options describes a twin.
type Options struct {
	// Cuts selects the method. Its observer is not used.
	Cuts cuts.Options
	// Rounds, if its Count is set, replaces that method.
	Rounds    Rounds
	Precision Precision
	// Eps1 and Eps2 are the distances from an integer up to which an entry and a
	// value count as one. Zero is no default: it means zero.
	Eps1, Eps2 float64
	// Tolerances, if nil, are those of the Precision. Rounds have only that of
	// feasibility, which tells harmful cuts from others and is 1e-6 by default.
	Tolerances *Tolerances
	// PivotLimit stalls the twin; with Rounds it counts from each round. Zero
	// means [DefaultPivotLimit].
	PivotLimit int64
	// Samples asks for [Report.Samples], and ListCuts for [RoundsReport.CutList].
	Samples, ListCuts bool
}

// Validate reports an option that is out of range.
func (o *Options) Validate() error {
	if _, err := ParsePrecision(o.Precision.String()); err != nil {
		return err
	}
	t := o.EffectiveTolerances()
	names := []string{"eps1", "eps2", "the pivot tolerance", "the feasibility tolerance", "the tie tolerance"}
	for k, value := range []float64{o.Eps1, o.Eps2, t.Pivot, t.Feasibility, t.Tie} {
		if inRange := value >= 0 && value <= 1; !inRange {
			return fmt.Errorf("%s is %g, but must lie between 0 and 1", names[k], value)
		}
	}
	if o.PivotLimit < 0 {
		return errors.New("the pivot limit cannot be negative")
	}
	return cmp.Or(o.Cuts.Validate(), o.validateRounds())
}

// Run measures one twin on m. Whatever the twin does is a result: an error means
// bad input, or that ctx ended.
func Run(ctx context.Context, m *model.Model, options Options) (*Report, error) {
	return NewReference(m).Run(ctx, options)
}

// Run measures a twin. The exact work that it needs and that no earlier call has
// done runs beside it.
func (r *Reference) Run(ctx context.Context, options Options) (*Report, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if r.model != nil && r.model.HasConditions() {
		return nil, r.model.RequireLinear("crosscheck")
	}
	options.PivotLimit = cmp.Or(options.PivotLimit, DefaultPivotLimit)
	if report := r.recall(&options); report != nil {
		return report, nil
	}
	if options.Rounds.Count > 0 {
		return r.runRounds(ctx, &options)
	}
	v := r.variant(options.Cuts)
	problem, err := v.problem(ctx)
	if err != nil {
		return nil, err
	}
	var group errgroup.Group
	var answer *truth
	var exact *course
	group.Go(func() (err error) {
		defer crash.Guard()
		if answer, err = r.truth(ctx); err == nil {
			exact, err = v.course(ctx)
		}
		return err
	})
	t := options.EffectiveTolerances()
	w := newTwin(&options, options.Precision.matrix(arith.Tolerances{
		Eps1: options.Eps1, Eps2: options.Eps2, Pivot: t.Pivot, Feasibility: t.Feasibility, Tie: t.Tie,
	}))
	w.result = problem.Solve(ctx, cuts.Control{Numbers: w.numbers, Observe: w.observe, PivotLimit: options.PivotLimit, BitLimit: longestShadow})
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	report, err := w.judge(ctx, r.model, answer, exact)
	if err == nil {
		eps1, eps2 := w.numbers.Spans()
		r.remember(&options, eps1, eps2, report)
	}
	return report, err
}
