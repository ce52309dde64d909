package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/explainreport"
	"github.com/exactcut/exactcut/internal/report/pages"
	"github.com/exactcut/exactcut/internal/report/terminal"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
)

var explainCommand = command{
	synopsis: "explain MODEL [flags]",
	summary:  "say why a model is infeasible or unbounded, or how firm its optimum is",
	about: `Solve a model, and say why that is the answer.

  infeasible  rows and bounds that conflict, none of them spare; the least change that helps
  unbounded   the ray, in words
  optimal     whether another optimum exists; which rows bind; for a linear program, the
              exact ranges of costs and sides

A limit or Ctrl-C gives what is known, and exit code 3.`,
	examples: `
exactcut explain roster.lp --out conflict.lp
exactcut explain model.mps --relax --report ranges.html
exactcut explain model.lp --time-limit 1m --json`,
	define: func(flags *pflag.FlagSet) action { return addExplainFlags(flags).run },
}

type explainFlags struct {
	options              exactcut.Options
	model                *modelFlags
	out, report          string
	json, full, noRanges bool
}

func addExplainFlags(flags *pflag.FlagSet) *explainFlags {
	f := &explainFlags{}
	flags.BoolVar(&f.options.Relax, "relax", false, "explain the linear relaxation")
	flags.BoolVar(&f.noRanges, "no-ranges", false, "leave out the ranges, which take long on a large linear program")
	endOutput := group(flags, "Output")
	addJSONFlag(flags, &f.json)
	flags.StringVar(&f.out, "out", "", "write the conflict as a model to `FILE`, such as conflict.lp")
	flags.StringVar(&f.report, "report", "", "write an HTML page to `FILE`")
	flags.BoolVar(&f.full, "full", false, "print every line of long lists")
	endOutput()
	addLimitFlags(flags, &f.options)
	flags.Lookup("node-limit").Usage = "stop each search after `N` nodes"
	flags.Lookup("gap").Hidden = true
	f.model = addModelFlags(flags)
	return f
}

func (f *explainFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags, "MODEL"); err != nil {
		return exitUsage, err
	}
	if flags.Changed("gap") {
		return exitUsage, misuse(flags, "--gap leaves no proven optimum to explain")
	}
	path := flags.Arg(0)
	if err := checkOutputs(flags.Args(), f.out, f.report); err != nil {
		return exitUsage, err
	}
	started := time.Now()
	m, err := unlessInterrupted(ctx, func() (*model.Model, error) { return f.model.read(path, std) })
	if err != nil {
		return exitUsage, err
	}
	if f.options.Relax {
		m = m.Relaxed()
	}
	if err := m.RequireLinear("explain"); err != nil {
		return exitUsage, err
	}
	ctx, cancel := withTimeLimit(ctx, started, f.options.TimeLimit)
	defer cancel()
	options, live := f.options, newLiveLine(std.err)
	if live != nil {
		options.Progress = live.showProgress
	}
	watched := pages.WatchSolve(shortName(path), m, &options)
	e, err := f.explain(ctx, m, options, live)
	if live.clear(); err != nil {
		return exitUsage, err
	}
	if !e.Whole() {
		exit = exitLimit
	}
	written, err := f.writeConflict(e, std)
	saved := errors.Join(err, writePage(f.report, std, func() *report.Page { return watched.Page(ctx, e.Result, e) }))
	if f.json {
		return exit, errors.Join(saved, printJSON(std.out, explanationObjectOf(e)))
	}
	return exit, errors.Join(saved, f.print(e, written, std))
}

func (f *explainFlags) explain(ctx context.Context, m *model.Model, options exactcut.Options, live *liveLine) (*explain.Explanation, error) {
	result, err := exactcut.Solve(ctx, m, options)
	if err != nil {
		return nil, err
	}
	steps := explainOptions(options)
	steps.NoRanges = f.noRanges
	steps.Progress = func(task string, left int) {
		live.update(func() string { return fmt.Sprintf("%s; %s: %d to go", result.Status, task, left) })
	}
	return explain.Answer(ctx, m, result, steps)
}

func explainOptions(o exactcut.Options) explain.Options {
	return explain.Options{Threads: o.Threads, MemoryLimit: o.MemoryLimit, NodeLimit: o.NodeLimit}
}

func (f *explainFlags) writeConflict(e *explain.Explanation, std streams) (written bool, err error) {
	switch {
	case f.out == "":
		return false, nil
	case e.Conflict == nil:
		warnOn(std)(f.out + " was not written: there is no conflict to write (status " + string(e.Result.Status) + ")")
		return false, nil
	}
	options := modelfile.WriteOptions{Warn: warnOn(std)}
	if err = modelfile.Write(f.out, e.Conflict.Model, options); errors.Is(err, modelfile.ErrNoFormat) {
		options.Format = dialect.LP
		err = modelfile.Write(f.out, e.Conflict.Model, options)
	}
	return err == nil, err
}

func (f *explainFlags) print(e *explain.Explanation, written bool, std streams) error {
	out, most := bufio.NewWriter(std.out), 2*screenLines
	if f.full {
		most = math.MaxInt
	}
	printFacts(out, answer{e.Model, e.Result}.outcome())
	explainreport.Print(out, e, most, "--full prints them all")
	if e.Result.Status == exactcut.Limit {
		terminal.Paragraph(out, "There is no proven answer to explain yet.")
	}
	if written {
		terminal.Paragraph(out, "Wrote the conflict to "+f.out+".")
	}
	return out.Flush()
}
