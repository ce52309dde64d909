// Package search is branch and cut for mixed-integer programs.
//
// The float simplex method guides the search, and decides nothing. A node is
// closed by a conflict in propagation, by a safe dual bound (both in package
// domain), or failing those by its exact linear program. An incumbent is a point
// that the model has accepted in exact arithmetic.
package search

import (
	"context"
	"errors"
	"time"

	"github.com/exactcut/exactcut/internal/host"
	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/proof"
	"github.com/exactcut/exactcut/internal/proof/vipr"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

const (
	lower = program.Lower
	upper = program.Upper
)

var ends = [...]program.End{lower, upper}

// Options steers Solve.
type Options struct {
	Threads             int
	NodeLimit           int64
	Gap                 rational.Rat
	NoCuts, NoPenalties bool
	// FirstPoint ends the run at the first feasible point, with no proof.
	FirstPoint bool
	// Pause, if set, is called each time the counted work has doubled, on the goroutine of Solve.
	Pause func(Turn) Advice
	// Part, if set, says that the model is a part of another.
	Part *Part
	// Spent is the work of an earlier run, which counts towards the limit.
	Spent Counts
	// Start is ignored unless it is feasible.
	Start    []rational.Rat
	Progress func(State)
	// Noise makes the float engine lie, for tests.
	Noise     float64
	NoiseSeed uint64
}

// Counts measures a run.
type Counts struct{ Pivots, Cuts, Nodes int64 }

func (c Counts) plus(d Counts) Counts {
	return Counts{c.Pivots + d.Pivots, c.Cuts + d.Cuts, c.Nodes + d.Nodes}
}

// State is what is known, in the model's own sense.
type State struct {
	Objective, Bound model.Bound
	Counts
	// Incumbent is the point of a progress report or a pause, or nil. It must not be changed.
	Incumbent []rational.Rat
}

// Status says how a run ended.
type Status uint8

// The ends of a run.
const (
	Optimal Status = iota
	Infeasible
	// OpenRay means that the relaxation is unbounded, so the model is unbounded if
	// it has any point at all.
	OpenRay
	NodeLimit
	GapReached
	PointFound
	Detoured
	Cancelled
)

// Result is the end of a run. Proof is the row behind its status or bound.
type Result struct {
	State
	Status Status
	Point  []rational.Rat
	Proof  vipr.Ref
}

var (
	errOpenRay  = errors.New("the relaxation is unbounded")
	errDetoured = errors.New("the caller has ended the search")
)

// solver is one run, across restarts.
type solver struct {
	ctx       context.Context // a solver lives for one call
	cancel    context.CancelCauseFunc
	model     *model.Model
	options   Options
	scribe    *proof.Scribe // nil without a certificate
	ledger    *ledger
	log       *runlog.Log // nil in a neighbourhood
	plan      plan
	workLimit int64
	// pulse, if set, is told the work so far now and then.
	pulse func(work int64)

	best         *incumbent
	floor        floor
	counts       Counts
	work         int64 // of the stages that are over
	paused       int64 // the work at the last pause
	restarts     int
	reported     time.Time
	reportedBest *incumbent
	legacy
}

// Solve minimises or maximises m, and writes its reasons to w unless that is nil.
func Solve(ctx context.Context, m *model.Model, options Options, w *vipr.Writer) (*Result, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	s := &solver{ctx: host.Yielding(ctx), cancel: cancel, model: m, options: options, scribe: proof.NewScribe(w), ledger: &ledger{}, counts: options.Spent}
	s.plan, s.log = options.Part.adjust(fullPlan), runlog.From(ctx)
	if options.Part != nil {
		s.lore = options.Part.Lore
	}
	p := program.FromModel(m, w)
	s.suggest(&p.Objective, options.Start)
	status, final, err := s.run(domain.New(p), p.Rows)
	switch {
	case errors.Is(err, errOpenRay):
		status, final = OpenRay, nil
	case err != nil:
		return nil, err
	case status == Cancelled && errors.Is(context.Cause(ctx), errDetoured):
		status = Detoured
	}
	if options.Part != nil && options.Part.Tree != nil {
		options.Part.Lore = s.lore
	}
	return s.result(&p.Objective, status, final), nil
}

// suggest makes a point of the model the incumbent, if it is feasible and better.
func (s *solver) suggest(o *program.Objective, point []rational.Rat) {
	if point != nil && s.admits(point) {
		if offered := (&incumbent{point, o.Flip(s.model.Objective(point))}); offered.beats(s.best) {
			s.best = offered
		}
	}
}

// run presolves and searches, again after each restart. It returns the verdict
// on the whole box, if there is one.
func (s *solver) run(d *domain.Domain, rows []*program.Row) (Status, *verdict, error) {
	for ; ; s.restarts++ {
		leave := s.log.Enter("presolve")
		p, refuted := s.presolve(d, rows)
		leave()
		if refuted != nil {
			return Optimal, refuted, nil
		}
		st := s.newStage(p)
		s.log.Notef("Presolve", "%d rows, %d columns (%d integer) and %d nonzeros remain", len(p.Rows), len(p.Columns), len(st.integers), st.nonzeros)
		status, final, err := st.solve()
		s.counts, s.work = st.totals()
		if !errors.Is(err, errRestart) {
			return status, final, err
		}
		d, rows = st.root.box, st.root.lp.Rows
	}
}

// longestPropagatedCut keeps out of propagation the cuts that cost much and imply little.
const longestPropagatedCut = 12

func propagated(rows []*program.Row) []*program.Row {
	var kept []*program.Row
	for _, row := range rows {
		if !row.Cut || len(row.Index) <= longestPropagatedCut {
			kept = append(kept, row)
		}
	}
	return kept
}

func (s *solver) result(o *program.Objective, status Status, final *verdict) *Result {
	r := &Result{Status: status, State: State{Counts: s.counts}}
	var loss model.Bound
	if s.best != nil {
		r.Point, r.Objective, loss = s.best.point, model.At(o.Flip(s.best.loss)), model.At(s.best.loss)
	}
	if final == nil {
		return r
	}
	switch {
	case final.loss.Finite && (!loss.Finite || final.loss.Value.Cmp(loss.Value) < 0):
		loss = final.loss
	case loss.Finite:
		r.Status = Optimal
	default:
		r.Status = Infeasible
	}
	r.Bound = model.Bound{Value: o.Flip(loss.Value), Finite: loss.Finite}
	if s.scribe != nil {
		r.Proof = s.ledger.discharge(s.scribe, final.line, r.Bound.Value).Ref
	}
	return r
}

// isSpent reports whether the given work is beyond the limit.
func (s *solver) isSpent(work int64) bool {
	if s.pulse != nil {
		s.pulse(work)
	}
	return s.workLimit > 0 && work > s.workLimit
}

// Stopped reports whether the run has been cancelled.
func (s *solver) Stopped() bool { return s.ctx.Err() != nil }
