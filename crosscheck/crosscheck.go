// Package crosscheck measures how much rounding the cutting-plane method bears.
//
// The twin is the code of packages tableau and cuts over floating point, with
// the ε1 and ε2 of Perry's paper. Its shadow repeats the twin's own pivots and
// source rows in exact arithmetic, so errors keep their meaning after the twin
// has left the path of the exact run. The exact run supplies the right answer
// and the decisions that the twin should have made.
package crosscheck

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/model"
)

// DefaultPivotLimit is where the paper's tables give up on a code.
const DefaultPivotLimit = 7000

// Options describes a twin.
type Options struct {
	// Cuts selects the method. Its observer is not used.
	Cuts      cuts.Options
	Precision Precision
	// Eps1 and Eps2 are the distances from an integer up to which an entry and a
	// value count as one. Zero is no default: it means zero.
	Eps1, Eps2 float64
	// Tolerances, if nil, are those of the Precision.
	Tolerances *Tolerances
	// PivotLimit stalls the twin. Zero means [DefaultPivotLimit].
	PivotLimit int64
	// Samples asks for [Report.Samples].
	Samples bool
}

// Validate reports an option that is out of range.
func (o *Options) Validate() error {
	if _, err := ParsePrecision(o.Precision.String()); err != nil {
		return err
	}
	t := o.tolerances()
	names := []string{"eps1", "eps2", "the pivot tolerance", "the feasibility tolerance", "the tie tolerance"}
	for k, value := range []float64{o.Eps1, o.Eps2, t.Pivot, t.Feasibility, t.Tie} {
		if inRange := value >= 0 && value <= 1; !inRange {
			return fmt.Errorf("%s is %g, but must lie between 0 and 1", names[k], value)
		}
	}
	if o.PivotLimit < 0 {
		return errors.New("the pivot limit cannot be negative")
	}
	return o.Cuts.Validate()
}

func (o *Options) tolerances() Tolerances {
	if o.Tolerances != nil {
		return *o.Tolerances
	}
	return o.Precision.Tolerances()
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
	options.PivotLimit = cmp.Or(options.PivotLimit, DefaultPivotLimit)
	if report := r.recall(&options); report != nil {
		return report, nil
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
		if answer, err = r.truth(ctx); err == nil {
			exact, err = v.course(ctx)
		}
		return err
	})
	t := options.tolerances()
	w := newTwin(&options, options.Precision.matrix(arith.Tolerances{
		Eps1: options.Eps1, Eps2: options.Eps2, Pivot: t.Pivot, Feasibility: t.Feasibility, Tie: t.Tie,
	}))
	w.result = problem.Solve(ctx, cuts.Control{Numbers: w.numbers, Observe: w.observe, PivotLimit: options.PivotLimit, BitLimit: longestShadow})
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	report, err := w.judge(ctx, r.model, answer, exact)
	if err == nil {
		r.remember(&options, w.numbers, report)
	}
	return report, err
}
