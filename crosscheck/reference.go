package crosscheck

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/internal/rounds"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Reference is what is exactly known about a model, found when first needed and
// then shared by any number of twins, which may run concurrently.
type Reference struct {
	model   *model.Model
	answer  lazy[*truth]
	program lazy[*rounds.Program]

	mu       sync.Mutex
	variants map[method]*variant
	points   map[pointSearch]*lazy[*knownPoints]
	reports  map[setting][]remembered
}

// NewReference returns a reference for m, which must not change afterwards.
func NewReference(m *model.Model) *Reference {
	return &Reference{
		model: m, variants: map[method]*variant{}, points: map[pointSearch]*lazy[*knownPoints]{}, reports: map[setting][]remembered{},
	}
}

// lazy holds a value once computing it has succeeded. A cancelled attempt leaves
// it for the next caller.
type lazy[T any] struct {
	mu    sync.Mutex
	value T
	known bool
}

func (l *lazy[T]) get(compute func() (T, error)) (value T, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.known {
		l.value, err = compute()
		l.known = err == nil
	}
	return l.value, err
}

// method is the comparable part of cuts.Options.
type method struct {
	family           cuts.Family
	rule             cuts.Rule
	literal, noGuard bool
}

func methodOf(o cuts.Options) method { return method{o.Family, o.Rule, o.LiteralSlack, o.NoGuard} }

// variant is the exact work for one method.
type variant struct {
	model *model.Model
	method
	settled lazy[*cuts.Problem]
	run     lazy[*course]
}

func (r *Reference) variant(o cuts.Options) *variant {
	r.mu.Lock()
	defer r.mu.Unlock()
	key := methodOf(o)
	if r.variants[key] == nil {
		r.variants[key] = &variant{model: r.model, method: key}
	}
	return r.variants[key]
}

func (v *variant) problem(ctx context.Context) (*cuts.Problem, error) {
	return v.settled.get(func() (*cuts.Problem, error) {
		p, err := cuts.Prepare(v.model, cuts.Options{Family: v.family, Rule: v.rule, LiteralSlack: v.literal, NoGuard: v.noGuard})
		if err != nil {
			return nil, err
		}
		return p.Settled(ctx)
	})
}

// exactPivotLimit ends the exact run of a method that is too weak for the model.
const exactPivotLimit = 50_000

func (v *variant) course(ctx context.Context) (*course, error) {
	return v.run.get(func() (*course, error) {
		p, err := v.problem(ctx)
		if err != nil {
			return nil, err
		}
		c := &course{}
		c.result = p.Solve(ctx, cuts.Control{Observe: c.observe, PivotLimit: exactPivotLimit, BitLimit: longestShadow})
		return c, ctx.Err()
	})
}

// truth is the proven answer.
type truth struct {
	status    cuts.Status
	point     []rational.Rat
	objective rational.Rat
}

// truth asks the default cutting-plane method, whose lexicographic optimum is
// the one that every twin aims at, and branch and cut if that gives up.
func (r *Reference) truth(ctx context.Context) (*truth, error) {
	return r.answer.get(func() (*truth, error) {
		c, err := r.variant(cuts.Options{}).course(ctx)
		if err != nil {
			return nil, err
		}
		if c.result.Status == cuts.Limit {
			return solve(ctx, r.model)
		}
		t := &truth{status: c.result.Status, point: c.result.Point}
		if t.point != nil {
			if err := r.model.Check(t.point); err != nil {
				return nil, fmt.Errorf("internal fault, please report it: the exact run's point is infeasible: %w", err)
			}
			t.objective = r.model.Objective(t.point)
		}
		return t, nil
	})
}

func solve(ctx context.Context, m *model.Model) (*truth, error) {
	options := exactcut.Options{}
	if !m.HasIntegers() {
		options.Method = exactcut.CuttingPlanes // the model is known to fit
	}
	result, err := exactcut.Solve(ctx, m, options)
	if err != nil {
		return nil, err
	}
	if result.Status == exactcut.Limit {
		return nil, errors.Join(ctx.Err(), errors.New("the exact solve stopped: "+result.Reason))
	}
	t := &truth{status: cuts.Status(result.Status)}
	for _, value := range result.Values {
		t.point = append(t.point, rational.FromBig(value))
	}
	if result.Objective != nil {
		t.objective = rational.FromBig(result.Objective)
	}
	return t, nil
}

// A twin meets ε only in comparisons with finitely many distances. Any other ε
// that decides those alike gives the very same run, so most cells of a sweep can
// share the report of a neighbour.

// setting is all that a report depends on, besides ε.
type setting struct {
	method
	rounds     Rounds
	precision  Precision
	tolerances Tolerances
	pivotLimit int64
}

type remembered struct {
	eps1, eps2 arith.Span
	report     Report
}

// mostRemembered bounds the memory, and the time of a look-up, for each setting.
const mostRemembered = 1024

func (o *Options) setting() setting {
	return setting{methodOf(o.Cuts), o.Rounds, o.Precision, o.EffectiveTolerances(), o.PivotLimit}
}

func (r *Reference) recall(o *Options) *Report {
	if o.Samples || o.ListCuts {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	known := r.reports[o.setting()]
	for k := range known {
		if known[k].eps1.Contains(o.Eps1) && known[k].eps2.Contains(o.Eps2) {
			report := known[k].report
			return &report
		}
	}
	return nil
}

func (r *Reference) remember(o *Options, eps1, eps2 arith.Span, report *Report) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if key := o.setting(); len(r.reports[key]) < mostRemembered {
		entry := remembered{eps1, eps2, *report}
		entry.report.Samples = nil
		r.reports[key] = append(r.reports[key], entry)
	}
}
