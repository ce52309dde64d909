package main

import (
	"context"
	"fmt"

	"github.com/exactcut/exactcut/internal/dense/paper"
)

var paperUsage = usage{
	synopsis: "paper [flags]",
	about: `Solve the 15 built-in test problems of Perry (1974) exactly, and print the paper's two tables
beside today's pivots, cuts and times, with a comparison of the four families of cuts. The problems
are reconstructions: the paper does not print them.`,
	examples: "exactcut paper\nexactcut paper --json",
}

func runPaper(ctx context.Context, args []string, std streams) (exit int, err error) {
	flags := newFlagSet("paper")
	asJSON := flags.Bool("json", false, "print one JSON object")
	if err := paperUsage.parse(flags, args, std); err != nil {
		return exitUsage, err
	}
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
	if *asJSON {
		return exit, printJSON(std.out, comparison)
	}
	return exit, comparison.Print(std.out)
}
