package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/file/shard"
	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/internal/report/auditreport"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/rational"
)

var auditCommand = command{
	synopsis: "audit MODEL SOLUTION [flags]\n       exactcut audit MODEL --solver NAME [flags]\n       exactcut audit --manifest FILE [flags]",
	summary:  "settle what another solver claims about a model",
	about: `Settle what another solver claims about a model. SOLUTION is a file from CBC, GLPK,
lp_solve, HiGHS, SCIP, Gurobi, CPLEX, Xpress, MOSEK, COPT, MIPLIB or exactcut, or a list
of names and values as text, CSV or JSON. With --solver or --run, the solver is run first.

Verdicts: confirmed and repaired exit with 0; suboptimal, infeasible-point,
wrong-objective, wrong-status, crash and timeout with 1; undecided with 3.`,
	examples: `
exactcut audit model.lp answer.sol
exactcut audit model.lp --solver cbc
exactcut audit model.mps answer.sol --time-limit 5m --report bug.html --solution exact.sol
exactcut audit model.mps answer.sol --feasibility-only --json
exactcut audit --manifest runs.csv --shard 2/8 --time-limit 60 --out audits.jsonl`,
	define: func(flags *pflag.FlagSet) action { return addAuditFlags(flags).run },
}

type auditFlags struct {
	options       audit.Options
	model         *modelFlags
	output        *outputFlags
	solver        *solverFlags
	manifest, out string
	shard         shard.Shard
	command       string // as typed, for the report
}

func addAuditFlags(flags *pflag.FlagSet) *auditFlags {
	f := &auditFlags{solver: addSolverFlags(flags, auditSolverLimit)}
	o := &f.options
	flags.BoolVar(&o.FeasibilityOnly, "feasibility-only", false, "audit the point and its objective, but not optimality")
	flags.BoolVar(&o.Search.Relax, "relax", false, "audit an answer to the linear relaxation")
	f.output = addOutputFlags(flags)
	flags.Lookup("solution").Usage = "write the best exact point, or the true status, to `FILE`"
	addJudgingFlags(flags, o)
	endMany := group(flags, "Many pairs")
	flags.StringVar(&f.manifest, "manifest", "", "audit each model and solution that `FILE` lists; the limits are for each pair")
	flags.StringVar(&f.out, "out", "", "with --manifest, write one JSON line for each pair to `FILE`")
	parsedVar(flags, &f.shard, "shard", "", "with --manifest, audit only part `K/N` of the pairs", shard.Parse)
	endMany()
	f.model = addModelFlags(flags)
	return f
}

// addJudgingFlags adds the flags that say how strictly, and for how long, a claim is judged.
func addJudgingFlags(flags *pflag.FlagSet, o *audit.Options) {
	o.Tolerance = new(rational.Rat)
	parsedVar(flags, o.Tolerance, "tolerance", "1e-6", "call an error of `SIZE`, beyond that of printing, repairable", parseShare)
	addLimitFlags(flags, &o.Search)
	flags.Lookup("gap").Usage = "let a point within `SHARE` of the optimum be called optimal, such as 1e-4 or 1%"
}

func (f *auditFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := f.checkUsage(flags); err != nil {
		return exitUsage, err
	}
	f.options.Doubles = f.model.doubles
	f.options.Search.Certificate = f.output.certificate
	f.command = std.command
	if f.manifest != "" {
		return f.auditManifest(ctx, std)
	}
	if err := f.output.check(flags.Args()...); err != nil {
		return exitUsage, err
	}
	started := time.Now()
	answer, err := f.obtain(ctx, flags, std)
	if err != nil {
		return exitUsage, err
	}
	if limit := &f.options.Search.TimeLimit; *limit > 0 {
		*limit = max(*limit-time.Since(started), time.Nanosecond)
	}
	c := &auditreport.Case{
		ModelPath: textfile.Name(flags.Arg(0)), SolutionPath: textfile.Name(flags.Arg(1)), Model: answer.Model, Claim: answer.Claim,
		Certificate: f.output.certificate, Command: f.command, Version: thisBuild().details(),
	}
	if f.solver.given() {
		c.SolutionPath = "the answer of " + f.solver.found.Name
	}
	return f.auditOne(ctx, answer, c, std)
}

func (f *auditFlags) checkUsage(flags *pflag.FlagSet) error {
	switch {
	case f.options.FeasibilityOnly && f.output.certificate != "":
		return misuse(flags, "--certificate needs the search that --feasibility-only leaves out")
	case f.manifest != "" && (f.output.solution != "" || f.output.certificate != ""):
		return misuse(flags, "--solution and --certificate are for one pair, not for --manifest")
	case f.manifest != "" && f.solver.given():
		return misuse(flags, "--solver and --run are for one model, not for --manifest")
	case f.manifest != "":
		return wantOperands(flags)
	case flags.Changed("out") || flags.Changed("shard"):
		return misuse(flags, "--out and --shard need --manifest")
	case f.solver.given():
		return cmp.Or(wantOperands(flags, "MODEL"), f.solver.find(flags))
	case flags.Changed("solver-time-limit"):
		return misuse(flags, "--solver-time-limit needs --solver or --run")
	case flags.Arg(0) == textfile.Stdin && flags.Arg(1) == textfile.Stdin:
		return misuse(flags, "only one of MODEL and SOLUTION can be standard input")
	}
	return wantOperands(flags, "MODEL", "SOLUTION")
}

// obtain reads the model, and then reads the solution or has the solver write it.
func (f *auditFlags) obtain(ctx context.Context, flags *pflag.FlagSet, std streams) (*audit.Answer, error) {
	file, err := unlessInterrupted(ctx, func() (*audit.ModelFile, error) { return readModelFile(f.model, flags.Arg(0), std) })
	if err != nil {
		return nil, err
	}
	if f.options.Search.Relax {
		file.Relax()
	}
	if f.solver.given() {
		return f.solver.found.Ask(ctx, file, f.solver.ownFile(flags), f.solver.limitWithin(flags, f.options.Search.TimeLimit))
	}
	return unlessInterrupted(ctx, func() (*audit.Answer, error) { return file.ReadAnswer(operand(flags.Arg(1), std)) })
}

// readModelFile leaves --numbers double to the audit, which compares both readings.
func readModelFile(f *modelFlags, path string, std streams) (*audit.ModelFile, error) {
	name, in := operand(path, std)
	return audit.ReadModel(name, in, spelled(f, warnOn(std)))
}

func spelled(f *modelFlags, warn func(string)) dialect.Options {
	opts := f.options
	opts.Warn, opts.AsSpelled = warn, opts.AsSpelled || f.doubles
	return opts
}

// operand returns the name of a file, and its content if that is standard input.
func operand(path string, std streams) (name string, in io.Reader) {
	if path == textfile.Stdin {
		in = std.in
	}
	return textfile.Name(path), in
}

func (f *auditFlags) auditOne(ctx context.Context, answer *audit.Answer, c *auditreport.Case, std streams) (exit int, err error) {
	options, live := f.options, newLiveLine(std.err)
	switch {
	case !f.output.json:
		options.Findings = func(r *audit.Result) { c.PrintFindings(std.out, r) }
	case live != nil:
		options.Findings = func(r *audit.Result) { c.PrintFindings(std.err, r) }
	}
	if live != nil {
		options.Search.Progress = live.showProgress
	}
	r, err := answer.Run(ctx, options)
	live.clear()
	if err != nil {
		return exitUsage, err
	}
	saved := errors.Join(
		writeIfNamed(f.output.solution, exactAnswer(r).Write),
		writeIfNamed(f.output.report, func(w io.Writer) error { return c.WritePage(w, r) }),
	)
	if f.output.json {
		err = printJSON(std.out, r)
	} else {
		c.PrintOutcome(std.out, r)
	}
	return verdictExit(r.Verdict), errors.Join(saved, err)
}

func verdictExit(v audit.Verdict) int {
	switch {
	case v.Holds():
		return exitOK
	case v.Refutes():
		return exitFalse
	}
	return exitLimit
}

// exactAnswer is what the audit knows of the model's true answer.
func exactAnswer(r *audit.Result) *solfile.Solution {
	s := &solfile.Solution{Status: string(r.Status), Bound: r.Bound}
	if r.Status == "" {
		s.Status = string(exactcut.Limit) // without a search, a point is only known to be feasible
	}
	if r.Best != nil {
		s.Values = solfile.Entries(r.Best.Values, func(j int) string { return r.Best.Names[j] })
	}
	if r.Status != exactcut.Unbounded {
		s.Objective = r.Objective
	}
	return s
}
