package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/audit/shrink"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/internal/report/terminal"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/rational"
)

var shrinkCommand = command{
	synopsis: "shrink MODEL --solver NAME --out FILE.lp [flags]",
	summary:  "make a model that another solver gets wrong small enough to report",
	about: `Make a model that a solver gets wrong as small as it can be while the same fault stays:
drop rows, fix variables and shorten numbers, with the exact answer as the judge of each step.
Beside FILE.lp go the solver's answer, the right one and its proof. Ctrl-C or --time-limit
keeps the smallest model so far.

It exits with 0 if it wrote a model that the solver still gets wrong, with 1 if the solver is
right on MODEL, and with 3 if that was not settled or a copy of MODEL does not show the fault.`,
	examples: `
exactcut shrink model.lp --solver cbc --out small.lp
exactcut shrink model.mps --run 'cbc {model} presolve off solve solution {solution}' --out small.mps`,
	define: func(flags *pflag.FlagSet) action { return addShrinkFlags(flags).run },
}

type shrinkFlags struct {
	options audit.Options
	solver  *solverFlags
	model   *modelFlags
	output  *outputFlags
	out     string
}

func addShrinkFlags(flags *pflag.FlagSet) *shrinkFlags {
	f := &shrinkFlags{solver: addSolverFlags(flags, shrinkSolverLimit)}
	endOutput := group(flags, "Output")
	flags.StringVar(&f.out, "out", "", "write the small model to `FILE`, which ends in .lp or .mps")
	f.output = addOutputFlags(flags)
	endOutput()
	flags.Lookup("solution").Usage = "write the right answer to `FILE` (default beside the model, as .exact.sol)"
	flags.Lookup("certificate").Usage = "write its VIPR proof to `FILE` (default beside the model, as .vipr)"
	addJudgingFlags(flags, &f.options)
	f.model = addModelFlags(flags)
	return f
}

type modelSize struct {
	Rows      int `json:"rows"`
	Variables int `json:"variables"`
}

func sizeOf(m *model.Model) modelSize { return modelSize{len(m.Rows), len(m.Vars)} }

// shrinkJSON is the object of shrink --json.
type shrinkJSON struct {
	Verdict audit.Verdict `json:"verdict"`
	Before  modelSize     `json:"before"`
	After   modelSize     `json:"after"`
	Runs    int           `json:"runs"`
	Minimal bool          `json:"minimal"`
	Claimed *rational.Rat `json:"claimed"`
	Optimum *rational.Rat `json:"optimum"`
	Summary string        `json:"summary"`
	Command string        `json:"command,omitempty"`
	Files   []string      `json:"files,omitempty"`
}

func (f *shrinkFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	files, err := f.plan(flags)
	if err != nil {
		return exitUsage, err
	}
	solverLimit := f.solver.limitWithin(flags, f.options.Search.TimeLimit)
	if limit := f.options.Search.TimeLimit; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	f.options.Doubles, f.options.Search.TimeLimit = f.model.doubles, 0
	file, err := unlessInterrupted(ctx, func() (*audit.ModelFile, error) { return readModelFile(f.model, flags.Arg(0), std) })
	if err != nil {
		return exitUsage, err
	}
	live := newLiveLine(std.err)
	r, err := shrink.Run(ctx, file.Model, shrink.Options{
		Solver: f.solver.found, Format: files.format, SolverLimit: solverLimit, Audit: f.options,
		Progress: func(smallest *shrink.Trial, runs int) {
			live.update(func() string { return fmt.Sprintf("run %d  %s", runs, spell.Size(smallest.Model)) })
		},
	})
	live.clear()
	if err != nil {
		return exitUsage, err
	}
	object := shrinkJSON{Before: sizeOf(file.Model), After: sizeOf(file.Model), Minimal: r.Minimal}
	switch verdict := r.Audit.Verdict; {
	case verdict.Refutes():
		object.After, object.Command = sizeOf(r.Model), files.command()
		object.Files, err = files.write(ctx, r.Trial, f.options, std)
	case verdict.Holds():
		exit, err = f.auditOwnFile(ctx, flags, file, r, solverLimit)
	default:
		exit = exitLimit
	}
	if err != nil {
		return exitUsage, err
	}
	object.Runs = r.Runs
	object.Verdict, object.Summary, object.Claimed, object.Optimum = r.Audit.Verdict, r.Audit.Summary, r.Audit.Claimed, r.Audit.Optimum
	if f.output.json {
		return exit, printJSON(std.out, object)
	}
	printShrunk(std.out, file.Model, r, &object)
	return exit, nil
}

// auditOwnFile follows a solver that is right on the plain copy to the file itself,
// and puts that audit in r.
func (f *shrinkFlags) auditOwnFile(
	ctx context.Context, flags *pflag.FlagSet, file *audit.ModelFile, r *shrink.Result, limit time.Duration,
) (exit int, err error) {
	answer, err := f.solver.found.Ask(ctx, file, f.solver.ownFile(flags), limit)
	if err != nil {
		return exitFalse, ctx.Err() // a command may suit only the copy
	}
	own, err := answer.Run(ctx, f.options)
	if r.Runs++; err != nil || !own.Verdict.Refutes() {
		return exitFalse, err
	}
	if r.Audit = own; own.HoldsUnder != nil {
		return exitFalse, nil
	}
	own.Notes = append(own.Notes, "The solver is right on a plain copy of the model, so the fault cannot be shrunk. "+
		"The other format for --out may keep it.")
	return exitLimit, nil
}

// plan checks the command line, and settles which files are to be written.
func (f *shrinkFlags) plan(flags *pflag.FlagSet) (*bugReport, error) {
	if err := wantOperands(flags, "MODEL"); err != nil {
		return nil, err
	}
	if f.out == "" {
		return nil, misuse(flags, "missing --out FILE.lp")
	}
	format := formatByName(f.out)
	if format != dialect.LP && format != dialect.MPS {
		return nil, misuse(flags, "the name of --out must end in .lp or .mps")
	}
	if err := f.solver.find(flags); err != nil {
		return nil, err
	}
	if own := formatByName(flags.Arg(0)); f.solver.found.Custom && (own == dialect.LP || own == dialect.MPS) {
		format = own // the command may name the format
	}
	files := newBugReport(f.out, f.solver.found, f.solver.found.Format(format), f.output)
	return files, files.check(flags.Arg(0))
}

func formatByName(path string) dialect.Format {
	return dialect.Format(strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), "."))
}

func printShrunk(w io.Writer, before *model.Model, r *shrink.Result, object *shrinkJSON) {
	terminal.Fact(w, "model", spell.Size(before))
	if object.Files != nil {
		end := "no single change keeps the fault"
		if !r.Minimal {
			end = "stopped before the end"
		}
		terminal.Fact(w, "shrunk", spell.Size(r.Model))
		terminal.Fact(w, "runs", numtext.Count(r.Runs, "run")+" of "+r.Reply.Solver.Name+"; "+end)
		terminal.Fact(w, "wrote", strings.Join(object.Files, ", "))
		terminal.Fact(w, "repeat", object.Command)
	}
	for _, note := range r.Audit.Notes {
		terminal.Fact(w, "note", note)
	}
	terminal.Fact(w, "verdict", string(r.Audit.Verdict)+". "+r.Audit.Summary)
	if object.Files == nil {
		terminal.Paragraph(w, "There is no fault to shrink, so nothing was written.")
	}
}
