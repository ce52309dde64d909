package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// grace is how long exactcut may take past its limit to report its bound and
// finish its certificate. An answer in that time still counts as a miss.
const grace = 15 * time.Second

type runner struct {
	*config
	results  *results
	scratch  string
	progress io.Writer
	printing sync.Mutex
}

func runFolders(ctx context.Context, c *config, results *results, progress io.Writer) error {
	var instances []*instance
	for _, folder := range c.folders {
		list, err := listInstances(folder, c)
		if err != nil {
			return err
		}
		instances = append(instances, list...)
	}
	if err := results.add(); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer discard(scratch)
	r := &runner{config: c, results: results, scratch: scratch, progress: progress}
	if err := r.findPrograms(ctx); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(c.jobs)
	for _, in := range instances {
		group.Go(func() error { return r.runModel(ctx, in) })
	}
	return group.Wait()
}

// findPrograms drops the peers that are absent, and builds exactcut if need be.
func (r *runner) findPrograms(ctx context.Context) (err error) {
	r.solvers = slices.DeleteFunc(r.solvers, func(name string) bool {
		absent := isPeer(name) && !onPath(peers[name].program)
		if absent {
			fmt.Fprintf(r.progress, "%s is not on PATH and is left out\n", name)
		}
		return absent
	})
	switch {
	case !slices.ContainsFunc(r.solvers, func(name string) bool { return !isPeer(name) }):
		return nil
	case r.exactcut != "":
		if r.exactcut, err = exec.LookPath(r.exactcut); err == nil {
			r.exactcut, err = filepath.Abs(r.exactcut)
		}
		return err
	}
	r.exactcut = filepath.Join(r.scratch, "exactcut.exe") // the suffix is for Windows, and harmless elsewhere
	if out, err := exec.CommandContext(ctx, "go", "build", "-o", r.exactcut, "github.com/exactcut/exactcut/cmd/exactcut").CombinedOutput(); err != nil {
		return fmt.Errorf("building exactcut: %w\n%s", err, out)
	}
	return nil
}

// discard removes scratch files. If that fails, the results are no worse for it.
func discard(path string) { _ = os.RemoveAll(path) }

func onPath(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

func (r *runner) key(in *instance, solver string) runKey {
	return runKey{series{in.set, r.seed, r.limit.Seconds()}, in.name, solver}
}

// wanted reports whether a run is still to be done.
func (r *runner) wanted(in *instance, solver string) bool {
	if _, done := r.results.find(r.key(in, solver)); done {
		return false
	}
	w, restricted := r.only[solver]
	base, ran := r.results.find(r.key(in, plain))
	return !restricted || ran && base.solved() && w.from <= base.seconds && base.seconds <= w.to
}

func (r *runner) runModel(ctx context.Context, in *instance) error {
	dir, err := os.MkdirTemp(r.scratch, "")
	if err != nil {
		return err
	}
	defer discard(dir)
	for _, solver := range r.solvers {
		if ctx.Err() != nil || !r.wanted(in, solver) {
			continue
		}
		if in.path == "" {
			if err := in.prepare(dir, r.seed); err != nil {
				return err
			}
		}
		run := r.runOurs
		if isPeer(solver) {
			run = r.runPeer
		}
		records, err := run(ctx, in, solver)
		if err != nil {
			return fmt.Errorf("%s on %s: %w", solver, in.name, err)
		}
		if err := r.publish(records); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (r *runner) publish(records []record) error {
	r.printing.Lock()
	defer r.printing.Unlock()
	for _, each := range records {
		fmt.Fprintf(r.progress, "%-14s %-13s %-10s %8.2f s %7.0f MB %s\n", each.model, each.solver, each.Status, each.seconds, each.megabytes, each.fault)
	}
	return r.results.add(records...)
}

func (r *runner) newRecord(in *instance, solver string, p process, a answer) record {
	result := record{runKey: r.key(in, solver), answer: a, usage: p.usage, integers: in.integers}
	if p.timedOut {
		result.answer = answer{Status: limit}
	}
	return result
}

func (r *runner) runPeer(ctx context.Context, in *instance, name string) ([]record, error) {
	other, dir := peers[name], filepath.Dir(in.path)
	if in.integers && !other.forIntegers || !in.integers && !other.forLinear {
		return nil, nil
	}
	if err := os.WriteFile(filepath.Join(dir, optionsFile), []byte(other.options), 0o644); err != nil {
		return nil, err
	}
	p, err := execute(ctx, r.limit, dir, other.program, other.args(filepath.Base(in.path))...)
	result := r.newRecord(in, name, p, other.parse(p.stdout+p.stderr))
	result.fault = in.expected.judge(result.answer, in.maximize, true)
	return []record{result}, err
}

func (r *runner) runOurs(ctx context.Context, in *instance, name string) ([]record, error) {
	dir := filepath.Dir(in.path)
	proof := filepath.Join(dir, "proof.vipr")
	args := append([]string{"solve", in.path, "--json", "--summary", "--threads", "1", "--time-limit", r.limit.String()}, r.flagSets[name]...)
	if name == certifying {
		args = append(args, "--certificate", proof)
		defer discard(proof)
	}
	p, err := execute(ctx, r.limit+grace, dir, r.exactcut, args...)
	if err != nil {
		return nil, err
	}
	result := r.newRecord(in, name, p, parseOurs(p.stdout))
	result.fault = in.expected.judge(result.answer, in.maximize, false)
	reported := result.answer
	switch {
	case result.Status == failed:
		result.fault = "no answer: " + p.complaint()
	case p.seconds > r.limit.Seconds():
		result.Status = limit
	}
	info, err := os.Stat(proof)
	if err != nil {
		if name == certifying && !result.faulty() && (reported.Status == optimal || reported.Status == infeasible) {
			result.fault = "no certificate was written"
		}
		return []record{result}, nil
	}
	result.bytes = info.Size()
	checks, err := r.runCheckers(ctx, in, proof, result.bytes, reported)
	return append([]record{result}, checks...), err
}

// runCheckers checks the certificate against the model, on one thread. Where
// viprchk can take it too, both checkers are also timed on the file alone.
func (r *runner) runCheckers(ctx context.Context, in *instance, proof string, size int64, a answer) ([]record, error) {
	names := []string{modelChecker}
	// Some versions of viprchk crash on every proof of infeasibility.
	if a.Status == optimal && size <= r.viprchkBytes && onPath(refChecker) {
		names = append(names, ourChecker, refChecker)
	}
	var records []record
	for _, name := range names {
		program, args := r.exactcut, []string{"check", proof, "--json", "--threads", "1"}
		success := `"claim":"` + claimOf(a, in.maximize) + `"`
		switch name {
		case modelChecker:
			args = append(args, "--model", in.path)
		case refChecker:
			program, args, success = refChecker, []string{proof}, "Successfully verified"
		}
		p, err := execute(ctx, r.checkLimit, filepath.Dir(proof), program, args...)
		if err != nil {
			return nil, err
		}
		records = append(records, r.checkRecord(in, name, p, size, p.exit == 0 && strings.Contains(p.stdout, success)))
	}
	return records, nil
}

func (r *runner) checkRecord(in *instance, name string, p process, size int64, proven bool) record {
	result := r.newRecord(in, name, p, answer{Status: valid})
	if result.bytes = size; !proven && !p.timedOut {
		result.Status, result.fault = failed, "the answer is not confirmed: "+p.complaint()
	}
	return result
}

// claimOf returns what the certificate of an answer must prove.
func claimOf(a answer, maximize bool) string {
	if a.Status == infeasible {
		return infeasible
	}
	lower, upper := a.Bound, a.Objective
	if maximize {
		lower, upper = upper, lower
	}
	return "range " + cmp.Or(lower, "-inf") + " " + cmp.Or(upper, "inf")
}
