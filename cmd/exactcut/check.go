package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/proof/complete"
	"github.com/exactcut/exactcut/internal/report/terminal"
	"github.com/exactcut/exactcut/model"
)

var checkCommand = command{
	synopsis: "check CERTIFICATE [--model MODEL] [flags]",
	summary:  "check a VIPR certificate, from any solver",
	about: `
Check a VIPR 1.0 or 1.1 certificate from any solver, plain or compressed. Steps that SCIP marks weak
or incomplete are completed first. For an unbounded model, give the solution file that solve wrote.
A valid proof of another problem proves nothing, so give --model to establish that it is about yours.
Exits 0 if the certificate is valid, 1 if it is not, and 2 if it cannot be checked.`,
	examples: `
exactcut check proof.vipr --model model.mps
exactcut check proof.vipr.zst --json
exactcut check unbounded.sol --model model.lp`,
	define: func(flags *pflag.FlagSet) action { return addCheckFlags(flags).run },
}

// checkVerdict is the object that check --json prints.
type checkVerdict struct {
	Valid   bool   `json:"valid"`
	Claim   string `json:"claim,omitempty"`
	Summary string `json:"summary,omitempty"`
	Reason  string `json:"reason,omitempty"`
	Line    int    `json:"line,omitempty"`
	Step    string `json:"step,omitempty"`
}

type checkFlags struct {
	options   certificate.Options
	modelPath string
	json      bool
	model     *modelFlags
}

func addCheckFlags(flags *pflag.FlagSet) *checkFlags {
	f := &checkFlags{}
	flags.StringVar(&f.modelPath, "model", "", "also establish that the certificate is about the model in `FILE`")
	parsedVar(flags, &f.options.Threads, "threads", "", "use `N` threads (default all cores)", parseCount[int])
	addJSONFlag(flags, &f.json)
	f.model = addModelFlags(flags)
	return f
}

func (f *checkFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	opts := f.options
	if err := wantOperands(flags, "CERTIFICATE"); err != nil {
		return exitUsage, err
	}
	path, hasModel := flags.Arg(0), flags.Changed("model")
	switch {
	case hasModel && f.modelPath == "":
		// An unset shell variable must not quietly skip the comparison.
		return exitUsage, misuse(flags, "--model needs the name of a file")
	case path == textfile.Stdin && f.modelPath == textfile.Stdin:
		return exitUsage, misuse(flags, "the certificate and the model cannot both be standard input")
	}
	verdict, err := unlessInterrupted(ctx, func() (verdict checkVerdict, err error) {
		if hasModel {
			if opts.Model, err = f.model.read(f.modelPath, std); err != nil {
				return verdict, err
			}
		}
		return checkCertificate(ctx, path, opts, std)
	})
	if err != nil {
		return exitUsage, err
	}
	if !verdict.Valid {
		exit = exitFalse
	}
	if f.json {
		return exit, printJSON(std.out, verdict)
	}
	verdict.print(std.out, f.modelPath)
	return exit, nil
}

func checkCertificate(ctx context.Context, path string, opts certificate.Options, std streams) (checkVerdict, error) {
	source := std.in
	if path != textfile.Stdin {
		file, err := os.Open(path)
		if err != nil {
			return checkVerdict{}, err
		}
		defer func() { _ = file.Close() }()
		source = file
	}
	text := textfile.NewReader(textfile.Name(path), source)
	text.Stream()
	const headSize = 64
	if head, _ := text.Peek(headSize); solfile.Matches(head) { // the checker meets any error again
		return checkUnbounded(text, opts.Model)
	}
	opts.Completer = new(complete.Completer)
	claim, err := certificate.Check(ctx, text, opts)
	if fault, ok := errors.AsType[*certificate.Error](err); ok {
		if fault.File = text.Name(); !fault.Unchecked {
			return checkVerdict{Reason: fault.Error(), Line: fault.Line, Step: fault.Step}, nil
		}
	}
	return checkVerdict{Valid: err == nil, Claim: claim.String(), Summary: inWords(claim)}, err
}

// inWords says what a claim means.
func inWords(c certificate.Claim) string {
	optimum, reached, better := "the minimum", c.Upper, "below"
	proven := c.Lower
	if c.Maximize {
		optimum, reached, proven, better = "the maximum", c.Lower, c.Upper, "above"
	}
	switch {
	case c.Infeasible:
		return "no point is feasible"
	case reached.Finite && reached.Equal(proven):
		return optimum + " is " + inDecimals(reached)
	case reached.Finite && proven.Finite:
		return optimum + " is between " + inDecimals(c.Lower) + " and " + inDecimals(c.Upper)
	case proven.Finite:
		return "no feasible point has a value " + better + " " + inDecimals(proven)
	case reached.Finite:
		return "a feasible point has the value " + inDecimals(reached) + " or a better one"
	}
	return "nothing is claimed about " + optimum
}

func inDecimals(b model.Bound) string {
	const digits = 20
	if text, exact := b.Value.Decimal(digits); exact {
		return text
	}
	return numtext.Pair(b.Value)
}

func (v checkVerdict) print(w io.Writer, modelPath string) {
	if !v.Valid {
		fmt.Fprintln(w, "invalid:", terminal.Printable(v.Reason))
		return
	}
	fmt.Fprintln(w, "valid:", v.Claim)
	if modelPath == "" {
		fmt.Fprintf(w, "In the problem that the certificate states, %s.\nAdd --model to compare that problem with yours.\n", v.Summary)
	} else {
		fmt.Fprintf(w, "In %s, %s.\n", terminal.Printable(textfile.Name(modelPath)), v.Summary)
	}
}
