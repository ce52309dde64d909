package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/file/textfile"
)

var checkCommand = command{
	synopsis: "check CERTIFICATE [--model MODEL] [flags]",
	summary:  "check a VIPR certificate, from any solver",
	about: `
Check a complete VIPR 1.0 or 1.1 certificate from any solver, plain or gzipped.
A valid proof of another problem proves nothing, so give --model to establish that it is about yours.
Exits 0 if the certificate is valid, 1 if it is not, and 2 if it cannot be checked.`,
	examples: `
exactcut check proof.vipr --model model.mps
xzcat proof.vipr.xz | exactcut check - --json`,
	define: func(flags *pflag.FlagSet) action { return addCheckFlags(flags).run },
}

// checkVerdict is the object that check --json prints.
type checkVerdict struct {
	Valid  bool   `json:"valid"`
	Claim  string `json:"claim,omitempty"`
	Reason string `json:"reason,omitempty"`
	Line   int    `json:"line,omitempty"`
	Step   string `json:"step,omitempty"`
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
	verdict.print(std, f.modelPath)
	return exit, nil
}

func checkCertificate(ctx context.Context, path string, opts certificate.Options, std streams) (checkVerdict, error) {
	var claim certificate.Claim
	var err error
	if path == textfile.Stdin {
		claim, err = certificate.Check(ctx, std.in, opts)
	} else {
		claim, err = certificate.CheckFile(ctx, path, opts)
	}
	if fault, ok := errors.AsType[*certificate.Error](err); ok {
		if fault.File = textfile.Name(path); !fault.Unchecked {
			return checkVerdict{Reason: fault.Error(), Line: fault.Line, Step: fault.Step}, nil
		}
	}
	return checkVerdict{Valid: err == nil, Claim: claim.String()}, err
}

func (v checkVerdict) print(std streams, modelPath string) {
	switch {
	case !v.Valid:
		fmt.Fprintln(std.out, "invalid:", v.Reason)
	case modelPath == "":
		fmt.Fprintf(std.out, "valid: %s\nThis is about the problem stated in the certificate; add --model to compare that with yours.\n", v.Claim)
	default:
		fmt.Fprintf(std.out, "valid: %s\nThe certificate is about %s.\n", v.Claim, textfile.Name(modelPath))
	}
}
