package exactcut

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/trace"
	"github.com/exactcut/exactcut/internal/host"
	"github.com/exactcut/exactcut/internal/limit"
)

// cuttingReportInterval spaces the progress reports, each of which costs a GCD.
const cuttingReportInterval = 50 * time.Millisecond

// solveByCuts runs the paper's pure cutting-plane method.
func solveByCuts(ctx context.Context, j *job) (*outcome, error) {
	problem, err := cuts.Prepare(j.model, j.options.Cuts)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	w := newCuttingWatch(j, cancel)
	result := problem.Solve(host.Yielding(ctx), cuts.Control{Observe: w.observe})
	if w.err != nil {
		return nil, w.err
	}
	out := &outcome{point: result.Point, bound: result.Bound, Result: Result{
		Status: Status(result.Status), Ray: toBig(result.Ray),
		Pivots: result.Pivots, Cuts: result.Cuts, GuardedCuts: result.Guarded, GuardRestarted: result.Retreated,
	}}
	if w.prover != nil {
		out.proof = w.prover.Conclusion
	}
	if out.Status == Limit {
		if out.Reason = limit.Reason(ctx); !errors.Is(result.Cause, ctx.Err()) {
			out.Reason = result.Cause.Error()
		}
	}
	if j.options.Cuts.LiteralSlack {
		disown(out)
	}
	return out, nil
}

// disown withdraws all that a run with the literal slack claims, except its point.
func disown(out *outcome) {
	end := fmt.Sprintf("ended as %q", out.Status)
	if out.Status == Limit {
		end = "stopped early (" + out.Reason + ")"
	}
	out.Status, out.bound.Finite = Unproven, false
	out.Reason = "the run " + end + ", but the literal slack can cut off integer points"
}

// cuttingWatch passes the steps of a run to the trace, the proof and the progress
// callback, and stops the run if one of them cannot write.
type cuttingWatch struct {
	job      *job
	lesson   *trace.Lesson
	prover   *trace.Prover
	stop     func()
	reported time.Time
	bound    *big.Rat
	err      error
}

func newCuttingWatch(j *job, stop func()) *cuttingWatch {
	w := &cuttingWatch{job: j, stop: stop}
	if j.options.Trace != nil {
		w.lesson = trace.NewLesson(j.options.Trace)
	}
	if j.proof != nil {
		w.prover = trace.NewProver(j.proof)
	}
	return w
}

func (w *cuttingWatch) observe(s *cuts.Step) {
	if w.lesson != nil && w.err == nil {
		w.lesson.Observe(s)
		if err := w.lesson.Err(); err != nil {
			w.err = fmt.Errorf("writing the trace: %w", err)
		}
	}
	if w.prover != nil && w.err == nil {
		w.prover.Observe(s)
		w.err = w.job.proof.Err()
	}
	if w.err != nil {
		w.stop()
	}
	if w.job.options.Progress != nil {
		w.progress(s)
	}
}

func (w *cuttingWatch) progress(s *cuts.Step) {
	first := s.Bounding && w.bound == nil && !w.job.options.Cuts.LiteralSlack
	if !first && time.Since(w.reported) < cuttingReportInterval {
		return
	}
	if s.Bounding && !w.job.options.Cuts.LiteralSlack {
		w.bound = s.Bound().Value.Big()
	}
	w.reported = time.Now()
	w.job.report(Progress{Bound: w.bound, Pivots: s.Pivots, Cuts: s.Cuts})
}
