package main

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/pages"
	"github.com/exactcut/exactcut/internal/runlog"
)

// explain finds what costs next to nothing beside the solve, if anything will show it.
func (f *solveFlags) explain(ctx context.Context, path string, a answer) {
	forPage := f.output.report != ""
	noOptimum := a.Status == exactcut.Infeasible || a.Status == exactcut.Unbounded
	if forText := noOptimum && !f.output.json && !f.summary && f.deliver == nil; !forPage && !forText {
		return
	}
	const glance, share = 500 * time.Millisecond, 10
	allowed := glance + a.Elapsed/share
	if forPage {
		allowed += 4 * glance
	}
	defer runlog.From(ctx).Enter("explaining")()
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	m, options, args := a.model, explainOptions(f.options), []string{"explain", path}
	if f.options.Relax {
		m, args = m.Relaxed(), append(args, "--relax")
	}
	options.NoRepair = !forPage
	if e, err := explain.Answer(ctx, m, a.Result, options); err == nil { // a fault here must not cost the answer
		f.explanation, f.explainCommand = e, commandLine(append(args, f.readingFlags...))
	}
}

// save writes the files that were asked for, and returns the names of those that now exist.
func (f *solveFlags) save(ctx context.Context, a answer, watched *pages.Solve, std streams) (written []string, err error) {
	defer runlog.From(ctx).Enter("writing")()
	record := func(path string, fault error) {
		if err = errors.Join(err, fault); path != "" && fault == nil {
			written = append(written, path)
		}
	}
	if a.Certified {
		record(f.output.certificate, nil)
	} else if f.output.certificate != "" {
		warnOn(std)("no certificate was written: VIPR cannot state that a model is " + string(a.Status) +
			"; check takes the file of --solution as its proof")
	}
	switch path := f.output.solution; {
	case !f.miplib:
		record(path, writeIfNamed(path, a.writeSolution))
	case a.solution().FitsMIPLIB():
		record(path, writeIfNamed(path, a.solution().WriteMIPLIB))
	default:
		warnOn(std)("no solution was written: MIPLIB's format states only a best point or infeasibility")
	}
	record(f.output.report, writePage(f.output.report, std, func() *report.Page { return watched.Page(ctx, a.Result, f.explanation) }))
	return written, err
}

func (f *solveFlags) print(w io.Writer, a answer) error {
	if f.deliver != nil {
		return f.deliver(w, a)
	}
	if f.output.json {
		return a.writeJSON(w, f.summary)
	}
	if e := f.explanation; e != nil && !f.summary && (a.Status == exactcut.Infeasible || a.Status == exactcut.Unbounded) {
		return a.writeExplained(w, e, f.explainCommand, f.full)
	}
	return a.writeText(w, f.summary, f.full)
}
