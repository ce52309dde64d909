package main

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/pages"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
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
exactcut solve model.lp --relax --json
exactcut solve model.lp --method cuts --rule v1 --trace`,
	define: func(flags *pflag.FlagSet) action { return addSolveFlags(flags).run },
}

type solveFlags struct {
	options              exactcut.Options
	model                *modelFlags
	output               *outputFlags
	trace, full, summary bool
	// deliver, if set, takes the place of printing.
	deliver func(io.Writer, answer) error
}

func addSolveFlags(flags *pflag.FlagSet) *solveFlags {
	endOutput := group(flags, "Output")
	f := &solveFlags{output: addOutputFlags(flags)}
	o := &f.options
	flags.BoolVar(&f.summary, "summary", false, "print the status, objective and counts, but no values")
	flags.BoolVar(&f.full, "full", false, "print every value, zeros too, and every fraction however long")
	endOutput()
	addLimitFlags(flags, o)

	endSearch := group(flags, "Search")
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
	if err := f.output.check(path); err != nil {
		return exitUsage, err
	}

	started := time.Now()
	m, err := unlessInterrupted(ctx, func() (*model.Model, error) { return f.model.read(path, std) })
	if errors.Is(err, context.Canceled) {
		nothing := &exactcut.Result{Status: exactcut.Limit, Reason: "interrupted while reading the model"}
		return exitLimit, f.print(std.out, answer{&model.Model{}, nothing})
	}
	if err != nil {
		return exitUsage, err
	}
	if f.options.TimeLimit > 0 {
		f.options.TimeLimit = max(f.options.TimeLimit-time.Since(started), time.Nanosecond)
	}
	return f.solve(ctx, path, m, std)
}

func (f *solveFlags) solve(ctx context.Context, path string, m *model.Model, std streams) (exit int, err error) {
	options := f.options
	options.Certificate = f.output.certificate
	var live *liveLine
	switch {
	case f.trace && f.output.json:
		options.Trace = std.err
	case f.trace:
		options.Trace = std.out
	default:
		if live = newLiveLine(std.err); live != nil {
			options.Progress = live.showProgress
		}
	}
	var watched *pages.Solve
	if f.output.report != "" {
		watched = pages.WatchSolve(shortName(path), m, &options)
	}
	result, err := exactcut.Solve(ctx, m, options)
	live.clear()
	if err != nil {
		return exitUsage, err
	}
	if options.Certificate != "" && !result.Certified {
		warnOn(std)("no certificate was written: VIPR cannot state that a model is " + string(result.Status))
	}

	// Files come first, because a closed pipe ends the process; but the answer is
	// printed even if they fail.
	a := answer{m, result}
	saved := errors.Join(
		writeIfNamed(f.output.solution, a.writeSolution),
		writePage(f.output.report, std, func() *report.Page { return watched.Page(ctx, result) }),
	)
	// With the literal slack the status is always the same, and only the reason tells.
	if result.Status == exactcut.Limit || result.Status == exactcut.Unproven && strings.Contains(result.Reason, "stopped early") {
		exit = exitLimit
	}
	return exit, errors.Join(saved, f.print(std.out, a))
}

func (f *solveFlags) print(w io.Writer, a answer) error {
	if f.deliver != nil {
		return f.deliver(w, a)
	}
	if f.output.json {
		return a.writeJSON(w, f.summary)
	}
	return a.writeText(w, f.summary, f.full)
}

// answer is a result with the model that gives its numbers their names.
type answer struct {
	model *model.Model
	*exactcut.Result
}

// objective is nil for an unbounded model, whose point is only where the ray starts.
func (a answer) objective() *big.Rat {
	if a.Status == exactcut.Unbounded {
		return nil
	}
	return a.Objective
}

func (a answer) solution() *solfile.Solution {
	byVar := func(values []*big.Rat) []solfile.Entry { return named(values, a.model.VarName) }
	byRow := func(values []*big.Rat) []solfile.Entry { return named(values, a.model.RowName) }
	return &solfile.Solution{
		Status: string(a.Status), Objective: optional(a.objective()), Bound: optional(a.Bound),
		Values: byVar(a.Values), ReducedCosts: byVar(a.ReducedCosts), Ray: byVar(a.Ray),
		Duals: byRow(a.Duals), Farkas: byRow(a.Farkas),
	}
}

func (a answer) writeSolution(w io.Writer) error { return a.solution().Write(w) }

func named(values []*big.Rat, name func(int) string) []solfile.Entry {
	if values == nil {
		return nil
	}
	entries := make([]solfile.Entry, len(values))
	for k, value := range values {
		entries[k] = solfile.Entry{Name: name(k), Value: rational.FromBig(value)}
	}
	return entries
}

func optional(x *big.Rat) *rational.Rat {
	if x == nil {
		return nil
	}
	return new(rational.FromBig(x))
}
