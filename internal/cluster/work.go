package cluster

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/file/shard"
	"github.com/exactcut/exactcut/internal/limit"
	"github.com/exactcut/exactcut/rational"
)

// Options steers a worker.
type Options struct {
	// Of the options of a solve, the limits, Threads, NoCuts, NoPenalties, Start and
	// Progress apply. The limits are for all parts together.
	exactcut.Options
	// Shard deals out the first parts. What one is split into stays with its shard.
	Shard shard.Shard
	// Interval is the time after which a part is saved and its rest goes on as new parts.
	// Zero means never.
	Interval time.Duration
	// Wait keeps the worker while others hold parts, and has them share those.
	Wait bool
	// Saved, if set, is told of each part that it has worked on, and of the one that left it open.
	Saved func(id, from string)
}

// Report is what one worker did.
type Report struct {
	// Closed counts the parts that it finished, and Divided those that it saved with open leaves.
	Closed  int `json:"closed"`
	Divided int `json:"divided"`
	// Open counts the parts of its shard that it left, and Busy those of them that others hold.
	Open int `json:"open"`
	Busy int `json:"busy"`
	// Reason is the limit that stopped it, if one did.
	Reason string `json:"reason,omitempty"`
	Effort
}

type worker struct {
	*board
	hunter
	options  Options
	report   Report
	started  time.Time
	rootOnly bool
	// held lists the parts that others held in the last pass.
	held []string
	// settled has the parts below which nothing is open, so that a pass reads only what can change.
	settled map[string]bool
}

// Split works on the whole model, until it is divided into the parts of the plan.
func (f *Folder) Split(ctx context.Context, options Options) (Report, error) {
	return (&worker{board: f.newBoard(), options: options, rootOnly: true}).run(ctx)
}

// Work solves open parts until a limit comes, or none is left that it may take or wait for.
func (f *Folder) Work(ctx context.Context, options Options) (Report, error) {
	return (&worker{board: f.newBoard(), options: options}).run(ctx)
}

func (w *worker) run(ctx context.Context) (Report, error) {
	ctx, release := limit.With(ctx, w.options.TimeLimit, w.options.MemoryLimit)
	defer release()
	w.started, w.settled = time.Now(), map[string]bool{}
	err := w.makeFolders()
	if w.look(); err == nil {
		err = w.post(fromBig(w.options.Start))
	}
	// Others may divide parts that a pass has left behind, so the last pass finds nothing to do.
	for err == nil {
		done, began := w.report.Closed+w.report.Divided, time.Now()
		w.report.Open, w.report.Reason, w.held = 0, "", nil
		if err = w.visit(ctx, w.root(), bound{}); err != nil || done < w.report.Closed+w.report.Divided {
			continue
		}
		if !w.options.Wait || len(w.held) == 0 {
			break
		}
		w.wait(ctx, w.held, time.Since(began))
	}
	w.report.Busy = len(w.held)
	return w.report, err
}

// visit works on a part that is known to have the given bound, and on all below it.
func (w *worker) visit(ctx context.Context, p part, known bound) error {
	if w.settled[p.id] || known.cmp(w.cutoff()) >= 0 {
		return nil
	}
	open := w.report.Open
	r, err := w.readWhole(p)
	if err != nil {
		return err
	}
	if r.progress() < divided {
		if r, err = w.attempt(ctx, p, r, known); r.progress() < divided || err != nil {
			return err
		}
	}
	if r.Answer != nil {
		return nil
	}
	if len(p.rows) == 0 {
		w.planHunts(r)
	}
	for k, next := range pieces(p, &r.Tree[0]) {
		if next.from, next.lore = p.id, r.Lore; len(p.rows) > 0 || w.options.Shard.Owns(k) {
			if err := w.visit(ctx, next.part, next.leaf.bound()); err != nil {
				return err
			}
		}
	}
	w.settled[p.id] = w.report.Open == open
	return nil
}

// readWhole is read, but takes a damaged record for none, and learns its point.
func (w *worker) readWhole(p part) (*record, error) {
	r, err := w.read(p.id)
	if _, damaged := errors.AsType[*damageError](err); damaged {
		return nil, nil
	}
	if r != nil && r.Point != nil {
		w.offer(dense(r.Point, len(w.Model.Vars)))
	}
	return r, err
}

// attempt solves a part that has at most a bound on record, unless there is a reason not to.
func (w *worker) attempt(ctx context.Context, p part, r *record, known bound) (*record, error) {
	if r != nil && r.Tree[0].bound().cmp(known) > 0 {
		known = r.Tree[0].bound()
	}
	if known.cmp(w.cutoff()) >= 0 {
		return nil, nil
	}
	if w.rootOnly && len(p.rows) > 0 || w.mustLeave(ctx, known) {
		w.report.Open++
		return nil, nil
	}
	// The lock only spares double work.
	path := w.path(partsName, p.id+".lock")
	lock, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, atomicfile.Fault(path, err)
	}
	defer func() { _ = lock.Close() }()
	if isTaken(lock) {
		w.report.Open, w.held = w.report.Open+1, append(w.held, p.id)
		return nil, nil
	}
	defer func() { _ = os.Remove(path) }()
	if r, err = w.readWhole(p); r.progress() >= divided || err != nil {
		return r, err
	}
	if r, err = w.solve(ctx, p, r != nil); r != nil && w.options.Saved != nil {
		w.options.Saved(p.id, p.from)
	}
	if r.progress() < divided && err == nil {
		if r != nil {
			known = r.Tree[0].bound()
		}
		w.mustLeave(ctx, known)
		w.report.Open++
	}
	return r, err
}

// mustLeave reports whether a limit rules out a part with the given bound, and notes which.
func (w *worker) mustLeave(ctx context.Context, known bound) bool {
	switch o := &w.options; {
	case ctx.Err() != nil:
		w.report.Reason = limit.Reason(ctx)
	case o.NodeLimit > 0 && w.report.Nodes >= o.NodeLimit:
		w.report.Reason = "node limit"
	case o.Gap != nil && w.point != nil && known.kind == finite && w.loss.Sub(known.loss).Cmp(rational.FromBig(o.Gap).Mul(w.loss.Abs())) <= 0:
		w.report.Reason = "gap limit"
	default:
		return false
	}
	return true
}
