package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/limit"
	"github.com/exactcut/exactcut/model"
)

// checkpointParts is few, since each part pays for a root, but enough that the
// most promising are searched first.
const checkpointParts = 8

// Resume solves m in dir, from where an earlier call left off if there was one.
// It takes Relax and Certificate from the options too. Proofs applies to a new folder.
func Resume(ctx context.Context, dir string, m *model.Model, proofs bool, options Options) (*Joined, error) {
	started := time.Now()
	if options.Relax {
		m = m.Relaxed()
	}
	f, err := Open(dir)
	if errors.Is(err, ErrNoSplit) {
		f, err = Create(dir, m, Plan{Parts: checkpointParts, Proofs: proofs})
	}
	if err != nil {
		return nil, err
	}
	if !f.Holds(m) {
		return nil, fmt.Errorf("%s is the checkpoint of another model, or of this one read with other flags", dir)
	}
	if err := f.canWrite(options.Certificate); err != nil {
		return nil, err
	}
	var damaged []string
	for {
		report, err := f.Work(ctx, options)
		if err != nil {
			return nil, err
		}
		joined, err := f.sumUp(ctx, options)
		if err != nil {
			return nil, err
		}
		if damaged = append(damaged, joined.Damaged...); len(joined.Damaged) > 0 && report.Reason == "" {
			continue // those parts are open again
		}
		if joined.Status == exactcut.Limit && report.Reason != "" {
			joined.Reason = report.Reason
		}
		joined.Damaged, joined.Elapsed = damaged, time.Since(started)
		return joined, nil
	}
}

// sumUp checks the proofs once they settle the model, or if a certificate is wanted.
// A run that is only pausing should not wait for that.
func (f *Folder) sumUp(ctx context.Context, options Options) (*Joined, error) {
	lasting := context.WithoutCancel(ctx)
	if options.Certificate != "" {
		return f.Join(lasting, JoinOptions{Certificate: options.Certificate, Threads: options.Threads})
	}
	seen, err := f.Join(lasting, JoinOptions{Glance: true})
	if err != nil || seen.Status == exactcut.Limit || !f.Proofs {
		return seen, err
	}
	checked, err := f.Join(ctx, JoinOptions{Threads: options.Threads})
	if err != nil && ctx.Err() != nil {
		seen.Status, seen.Reason, seen.Bound = exactcut.Limit, limit.Reason(ctx)+" while checking the parts", nil
		return seen, nil //nolint:nilerr // an interrupt is a limit, not a fault
	}
	return checked, err
}
