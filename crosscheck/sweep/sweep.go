// Package sweep crosschecks models over a grid of ε1 and ε2, to find where a
// floating-point code gives the right answers.
//
// A sweep appends its records to a file of JSON Lines, in an order that does not
// depend on the number of threads. Killed at any moment and run again, it ends
// with the same file.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/internal/crash"
)

// Result is the outcome of [Run].
type Result struct {
	// Records are in the order of [Join]. They number less than Planned if the
	// context ended first.
	Records []Record
	// Resumed counts the Records that the file held already.
	Planned, Resumed int
}

// Run carries a plan out. The end of ctx is no error: the result then holds the
// runs that were finished.
func Run(ctx context.Context, plan Plan) (result *Result, err error) {
	if err := plan.validate(); err != nil {
		return nil, err
	}
	jobs, err := plan.jobs()
	if err != nil {
		return nil, err
	}
	file, earlier, err := openJournal(plan.File)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.close()) }()

	r := &runner{plan: &plan, journal: file, Result: Result{Planned: len(jobs)}}
	if err := r.resume(jobs, earlier); err != nil {
		return nil, err
	}
	if err := r.run(ctx); err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	r.Records, err = Join(r.Records)
	return &r.Result, err
}

type runner struct {
	plan    *Plan
	jobs    []job // those still to be made
	journal *journal

	mu sync.Mutex
	Result
	finished []bool // by job
	done     int    // counts the resumed runs too
	written  int    // every job before this one is in the journal
}

func (r *runner) resume(jobs []job, earlier []Record) error {
	digests, known := map[string]string{}, map[key]*Record{}
	for k := range earlier {
		digests[earlier[k].Model], known[earlier[k].key()] = earlier[k].Digest, &earlier[k]
	}
	for _, j := range jobs {
		if digest, seen := digests[j.record.Model]; seen && digest != j.record.Digest {
			return fmt.Errorf("cannot resume: %s holds runs of a different model called %s", r.plan.File, j.record.Model)
		}
		if record := known[j.record.key()]; record != nil {
			record.Grid = j.record.Grid // the file may be of a wider sweep, or a narrower one
			r.Records = append(r.Records, *record)
		} else {
			r.jobs = append(r.jobs, j)
		}
	}
	r.Resumed, r.done, r.finished = len(r.Records), len(r.Records), make([]bool, len(r.jobs))
	return nil
}

func (r *runner) run(ctx context.Context) error {
	r.report()
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(max(r.plan.Threads, 1), len(r.jobs)) {
		group.Go(func() error {
			defer crash.Guard()
			for ctx.Err() == nil {
				k := int(taken.Add(1)) - 1
				if k >= len(r.jobs) {
					return nil
				}
				if err := r.jobs[k].run(ctx); err != nil {
					return err
				}
				if err := r.finish(k); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

func (j *job) run(ctx context.Context) error {
	report, err := j.reference.Run(ctx, j.options)
	if err != nil {
		return fmt.Errorf("%s: %w", j.record.Model, err)
	}
	j.record.Report = *report
	j.record.Samples = thinned(report.Samples)
	if report.RoundsReport != nil {
		rounds := *report.RoundsReport
		rounds.WorstInvalidCut, rounds.CutList = abridged(rounds.WorstInvalidCut), nil
		j.record.RoundsReport, j.record.FirstInvalidCut = &rounds, abridged(report.FirstInvalidCut)
	}
	j.reference = nil // the last job of a model frees what was known of it
	return nil
}

// abridged leaves out the inequality and the point, which are as long as the model
// is wide. A crosscheck of the same cell gives them.
func abridged(cut *crosscheck.InvalidCut) *crosscheck.InvalidCut {
	if cut == nil {
		return nil
	}
	short, witness := *cut, *cut.Witness
	short.Inequality, short.Witness, witness.Point = "", &witness, nil
	return &short
}

// finish writes every record that no longer waits for an earlier one.
func (r *runner) finish(k int) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished[k] = true
	for ; r.written < len(r.jobs) && r.finished[r.written]; r.written++ {
		record := &r.jobs[r.written].record
		if err := r.journal.append(record); err != nil {
			return err
		}
		r.Records = append(r.Records, *record)
	}
	r.done++
	r.report()
	return nil
}

func (r *runner) report() {
	if r.plan.Progress != nil {
		r.plan.Progress(r.done, r.Planned)
	}
}

// thinned keeps the first and last samples, and of each stretch between them the
// one with the most drift.
func thinned(samples []crosscheck.Sample) []crosscheck.Sample {
	const stretches = 100
	if len(samples) <= stretches {
		return samples
	}
	inner := samples[1 : len(samples)-1]
	kept := []crosscheck.Sample{samples[0]}
	for stretch := range slices.Chunk(inner, (len(inner)+stretches-1)/stretches) {
		kept = append(kept, slices.MaxFunc(stretch, func(a, b crosscheck.Sample) int { return cmp.Compare(a.Drift, b.Drift) }))
	}
	return append(kept, samples[len(samples)-1])
}
