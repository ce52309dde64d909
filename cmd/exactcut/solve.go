package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/internal/report/pages"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/model"
)

var solveCommand = command{
	synopsis: "solve MODEL [flags]",
	summary:  "solve a model exactly",
	about: `Solve a linear or mixed-integer program exactly. MODEL is an LP or MPS file, which
may be gzipped, or - for standard input. A limit or Ctrl-C ends the run with the best
that is known, and exit code 3.`,
	examples: `
exactcut solve model.lp
exactcut solve model.mps.gz --time-limit 5m --solution best.sol --certificate proof.vipr
exactcut solve model.mps.gz --start best.sol --log run.log
exactcut solve model.lp --relax --json
exactcut solve model.lp --method cuts --rule v1 --trace`,
	define: func(flags *pflag.FlagSet) action { return addSolveFlags(flags).run },
}

type solveFlags struct {
	options                      exactcut.Options
	model                        *modelFlags
	output                       *outputFlags
	checkpoint                   checkpointFlags
	start, log                   string
	trace, full, summary, miplib bool

	// deliver, if set, takes the place of printing.
	deliver func(io.Writer, answer) error

	readingFlags   []string // as they were given, for explainCommand
	explanation    *explain.Explanation
	explainCommand string
}

func addSolveFlags(flags *pflag.FlagSet) *solveFlags {
	endOutput := group(flags, "Output")
	f := &solveFlags{output: addOutputFlags(flags)}
	o := &f.options
	parsedVar(flags, &f.miplib, "solution-format", "exactcut",
		"`FORMAT` of the solution: exactcut, or miplib, in decimals, which other solvers read", eitherOf("exactcut", "miplib"))
	flags.StringVar(&f.log, "log", "", "keep a log in `FILE`; - is standard error")
	flags.BoolVar(&f.summary, "summary", false, "print the status, objective and counts, but no values")
	flags.BoolVar(&f.full, "full", false, "print every value, zeros too, and every fraction however long")
	endOutput()
	addLimitFlags(flags, o)
	f.checkpoint.add(flags)

	endSearch := group(flags, "Search")
	flags.StringVar(&f.start, "start", "", "begin from the point in `FILE`: any solver's solution, whole or partial")
	flags.BoolVar(&o.Relax, "relax", false, "solve the linear relaxation")
	parsedVar(flags, &o.Method, "method", "auto",
		"`METHOD` auto, or cuts for the paper's pure cutting planes, which its own flags imply", parseMethod)
	flags.BoolVar(&o.NoCuts, "no-cuts", false, "branch without cuts, to measure them")
	flags.BoolVar(&o.NoPenalties, "no-penalties", false, "branch without the paper's penalties, to measure them")
	endSearch()

	endCuts := group(flags, "The paper's cutting planes")
	addCutFlags(flags, &o.Cuts)
	flags.BoolVar(&f.trace, "trace", false, "show each tableau, source row and cut")
	endCuts()
	f.model = addModelFlags(flags)
	return f
}

func parseMethod(text string) (exactcut.Method, error) {
	pure, err := eitherOf("auto", "cuts")(text)
	if pure {
		return exactcut.CuttingPlanes, nil
	}
	return exactcut.Auto, err
}

// settleMethod lets the flags of the cutting-plane method imply it, and warns of
// flags that the method in force does not use.
func (f *solveFlags) settleMethod(flags *pflag.FlagSet, std streams) {
	unused := []string{"cut", "rule", "slack", "no-guard", "trace"}
	if !flags.Changed("method") && slices.ContainsFunc(unused, flags.Changed) {
		f.options.Method = exactcut.CuttingPlanes
	}
	method := "auto"
	if f.options.Method == exactcut.CuttingPlanes {
		method, unused = "cuts", []string{"gap", "node-limit", "no-cuts", "no-penalties"}
	}
	for _, name := range unused {
		if flags.Changed(name) {
			warnOn(std)("--" + name + " does not apply to --method " + method)
		}
	}
}

func (f *solveFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags, "MODEL"); err != nil {
		return exitUsage, err
	}
	return f.runOn(ctx, flags.Arg(0), flags, std)
}

func (f *solveFlags) runOn(ctx context.Context, path string, flags *pflag.FlagSet, std streams) (exit int, err error) {
	f.settleMethod(flags, std)
	f.readingFlags = givenFlags(flags, "Reading the model")
	if err := f.checkFiles(flags, path); err != nil {
		return exitUsage, err
	}
	var live *liveLine
	switch {
	case f.trace && f.output.json:
		f.options.Trace = std.err
	case f.trace:
		f.options.Trace = std.out
	default:
		live = newLiveLine(std.err)
	}
	log, err := openLog(f.log, live, std)
	if err != nil {
		return exitUsage, err
	}
	std.err = log.warnings(std.err)
	exit, err = f.solve(runlog.With(ctx, log.journal()), path, log, std)
	return exit, errors.Join(err, log.close(err))
}

func (f *solveFlags) checkFiles(flags *pflag.FlagSet, path string) error {
	switch {
	case path == textfile.Stdin && f.start == textfile.Stdin:
		return misuse(flags, "the model and the start cannot both be standard input")
	case flags.Changed("solution-format") && f.output.solution == "":
		return misuse(flags, "--solution-format needs --solution")
	}
	others := []string{f.output.certificate, f.output.report}
	if f.log != "-" {
		others = append(others, f.log)
	}
	// The solution may replace the start, which is how a run goes on from the last.
	return cmp.Or(checkOutputs([]string{path}, append(others, f.output.solution)...), checkOutputs([]string{f.start}, others...))
}

func (f *solveFlags) solve(ctx context.Context, path string, log *solveLog, std streams) (exit int, err error) {
	limited, cancel := withTimeLimit(ctx, time.Now(), f.options.TimeLimit)
	defer cancel()
	m, err := unlessInterrupted(ctx, func() (*model.Model, error) { return f.model.read(path, std) })
	if errors.Is(err, context.Canceled) {
		nothing := &exactcut.Result{Status: exactcut.Limit, Reason: "interrupted while reading the model"}
		return exitLimit, f.print(std.out, answer{&model.Model{}, nothing})
	}
	if err == nil {
		err = f.prepare(limited, m, std)
	}
	if err != nil {
		return exitUsage, err
	}

	options := f.options
	options.Certificate = f.output.certificate
	options.NoDuals = f.summary && f.output.solution == "" && f.output.report == "" && f.deliver == nil
	stop := log.watch(m, &options)
	var watched *pages.Solve
	if f.output.report != "" {
		watched = pages.WatchSolve(shortName(path), m, &options)
	}
	leave := runlog.From(ctx).Enter("solving")
	result, err := f.checkpoint.solve(limited, m, options, std)
	leave()
	if stop(result); err != nil {
		return exitUsage, err
	}

	// Files come first, because a closed pipe ends the process; but the answer is
	// printed even if they fail.
	a := answer{m, result}
	f.explain(limited, path, a)
	written, saved := f.save(ctx, a, watched, std)
	log.conclude(a, written)
	// With the literal slack the status is always the same, and only the reason tells.
	if result.Status == exactcut.Limit || result.Status == exactcut.Unproven && strings.Contains(result.Reason, "stopped early") {
		exit = exitLimit
	}
	return exit, errors.Join(saved, f.print(std.out, a))
}

// prepare does what needs the model and comes before the search.
func (f *solveFlags) prepare(ctx context.Context, m *model.Model, std streams) error {
	if log := runlog.From(ctx); log != nil {
		log.Notef("Model", "%s", spell.Size(m))
		log.Notef("Magnitudes", "%s", spell.Magnitudes(m))
	}
	for j := 0; f.miplib && j < len(m.Vars); j++ {
		if err := solfile.CheckMIPLIBName(m.VarName(j)); err != nil {
			return atomicfile.Fault(f.output.solution, err)
		}
	}
	if f.start == "" {
		return nil
	}
	return f.loadStart(ctx, m, std)
}
