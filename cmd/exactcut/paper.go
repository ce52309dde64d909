package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/internal/dense/paper"
)

var paperCommand = command{
	synopsis: "paper [flags]",
	summary:  "repeat the experiment of the 1974 paper",
	about: `Solve the 15 built-in test problems of Perry (1974) exactly, and print the paper's two tables
beside today's pivots, cuts and times, with a comparison of the four families of cuts, and the pivots
of a floating-point twin under four readings of the paper. The problems are reconstructions: the
paper does not print them.`,
	examples: "exactcut paper\nexactcut paper --json",
	define:   func(flags *pflag.FlagSet) action { return addPaperFlags(flags).run },
}

type paperFlags struct{ json bool }

func addPaperFlags(flags *pflag.FlagSet) *paperFlags {
	f := &paperFlags{}
	addJSONFlag(flags, &f.json)
	return f
}

func (f *paperFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags); err != nil {
		return exitUsage, err
	}
	comparison, err := paper.Compare(ctx)
	if err != nil {
		if ctx.Err() == nil {
			return exitUsage, err
		}
		fmt.Fprintln(std.err, "interrupted: only the finished problems are shown")
		exit = exitLimit
	}
	if f.json {
		return exit, printJSON(std.out, comparison)
	}
	return exit, comparison.Print(std.out)
}
