package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/file/shard"
)

var sweepCommand = command{
	synopsis: "sweep MODEL... [flags]",
	summary:  "map where the tolerances ε1 and ε2 are safe",
	about: `Crosscheck models over a grid of ε1 and ε2, and say which to use. A GRID is a comma list
of numbers and of ranges from:to:count, spaced by logarithm. With --out, a sweep that was
stopped or killed goes on from where it was when the same command is run again.`,
	examples: `
exactcut sweep model.lp --report map.html
exactcut sweep models/*.lp --precision float32,cdc6400,float64 --out runs.jsonl --csv runs.csv
exactcut sweep models/*.lp --eps1 0,1e-12:1e-3:19 --rule v1,v2 --shard 3/8 --out part3.jsonl
exactcut sweep models/*.mps --method rounds --eps1 1e-12:1e-3:4 --relax-side 0,1e-9 --report map.html`,
	define: func(flags *pflag.FlagSet) action { return addSweepFlags(flags).run },
}

type sweepFlags struct {
	*twinFlags
	plan       sweep.Plan
	method     cuts.Options
	families   []cuts.Family
	rules      []cuts.Rule
	precisions []crosscheck.Precision
	shard      shard.Shard
	output     *mapFlags
	rounds     *roundsFlags
}

func addSweepFlags(flags *pflag.FlagSet) *sweepFlags {
	const decades = "1e-14:1e-1:14"
	f := &sweepFlags{}
	parsedVar(flags, &f.plan.Eps1, "eps1", decades, "the `GRID` of ε1, for coefficients", sweep.ParseGrid)
	parsedVar(flags, &f.plan.Eps2, "eps2", decades, "the `GRID` of ε2, for values", sweep.ParseGrid)
	parsedVar(flags, &f.precisions, "precision", crosscheck.Float64.String(), "a `LIST` of "+precisionHelp, listOf(crosscheck.ParsePrecision))
	parsedVar(flags, &f.families, "cut", f.method.Family.String(), "a `LIST` of strengthened, gomory, complementary, dantzig", listOf(cuts.ParseFamily))
	parsedVar(flags, &f.rules, "rule", f.method.Rule.String(), "a `LIST` of v1, v2, v3, first, best", listOf(cuts.ParseRule))
	addVariantFlags(flags, &f.method)
	flags.StringVar(&f.plan.File, "out", "", "append each run to `FILE` as a line of JSON, and skip the runs that it holds")
	f.output = addMapFlags(flags, "report")
	parsedVar(flags, &f.shard, "shard", "", "make only part `K/N` of the runs, K from 1", shard.Parse)
	addThreadsFlag(flags, &f.plan.Threads)
	f.rounds = addRoundsFlags(flags, "LIST")
	f.twinFlags = addTwinFlags(flags)
	return f
}

func (f *sweepFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags, "MODEL..."); err != nil {
		return exitUsage, err
	}
	if err := checkOutputs(flags.Args(), append(f.output.paths(), f.plan.File)...); err != nil {
		return exitUsage, err
	}
	if err := f.listTwins(flags); err != nil {
		return exitUsage, err
	}
	ctx, cancel := f.limit(ctx)
	defer cancel()
	if err := f.completePlan(ctx, flags.Args(), std); err != nil {
		return exitUsage, err
	}
	live := newLiveLine(std.err)
	f.plan.Progress = progressBar(live)
	result, err := sweep.Run(ctx, f.plan)
	live.clear()
	if err != nil {
		return exitUsage, err
	}
	if len(result.Records) < result.Planned {
		exit = exitLimit
		if f.plan.File != "" {
			fmt.Fprintln(std.err, "exactcut: stopped early; the same command goes on from here")
		}
	}
	return exit, f.output.deliver(result, std)
}

func (f *sweepFlags) listTwins(flags *pflag.FlagSet) error {
	variants, err := f.rounds.variants(flags)
	for _, rounds := range variants {
		for _, f.method.Family = range f.families {
			for _, f.method.Rule = range f.rules {
				for _, precision := range f.precisions {
					f.plan.Twins = append(f.plan.Twins, f.options(f.method, rounds, precision))
				}
			}
		}
	}
	return err
}

func (f *sweepFlags) completePlan(ctx context.Context, paths []string, std streams) error {
	p := &f.plan
	p.Shard, p.Shards = f.shard.K, f.shard.N
	for _, path := range paths {
		m, err := f.read(ctx, path, std)
		if err != nil {
			return err
		}
		name := shortName(path)
		isNamesake := func(other string) bool {
			return shortName(other) == name && filepath.Clean(other) != filepath.Clean(path)
		}
		if slices.ContainsFunc(paths, isNamesake) {
			name = filepath.ToSlash(filepath.Clean(path))
		}
		p.Models = append(p.Models, sweep.Model{Name: name, Model: m})
	}
	return nil
}

func progressBar(live *liveLine) func(done, total int) {
	const width = 30
	started := time.Now()
	return func(done, total int) {
		live.update(func() string {
			filled := width * done / max(total, 1)
			return fmt.Sprintf("[%-*s] %d of %d runs, %.0f s", width, strings.Repeat("#", filled), done, total, time.Since(started).Seconds())
		})
	}
}
