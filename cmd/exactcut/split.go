package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/cluster"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report/terminal"
	"github.com/exactcut/exactcut/model"
)

var splitCommand = command{
	synopsis: "split MODEL --parts N --dir DIR [flags]",
	summary:  "divide a hard model into parts, in a folder",
	about: `
Start to solve the model, and divide its search tree into at most N parts. Ask for several times as many
parts as there will be workers. Then run work on the folder, on any number of machines, and join.
An easy model is solved at once, and join prints its answer.`,
	examples: `
exactcut split model.mps --parts 64 --dir run
parallel -N0 exactcut work run --threads 1 --wait ::: $(seq 16)
exactcut join run --certificate proof.vipr.zst`,
	define: func(flags *pflag.FlagSet) action { return addSplitFlags(flags).run },
}

type splitFlags struct {
	plan           cluster.Plan
	options        cluster.Options
	dir            string
	noProofs, json bool
	model          *modelFlags
}

func addSplitFlags(flags *pflag.FlagSet) *splitFlags {
	f := &splitFlags{}
	parsedVar(flags, &f.plan.Parts, "parts", "", "make at most `N` parts", func(text string) (int, error) {
		const most = 1_000_000
		n, err := parseCount[int](text)
		if n > most {
			return 0, fmt.Errorf("want at most %d", most)
		}
		return n, err
	})
	flags.StringVar(&f.dir, "dir", "", "keep the model and its parts in the folder `DIR`, which all workers share")
	parsedVar(flags, &f.plan.SearchNodes, "search-nodes", "", "search at least `N` nodes before dividing, for a better point", parseCount[int64])
	addNoProofsFlag(flags, &f.noProofs)
	addJSONFlag(flags, &f.json)
	addLimitFlags(flags, &f.options.Options)
	f.model = addModelFlags(flags)
	return f
}

func addNoProofsFlag(flags *pflag.FlagSet, noProofs *bool) {
	flags.BoolVar(noProofs, "no-proofs", false, "keep no proofs in the folder, whose parts must then be trusted")
}

func (f *splitFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags, "MODEL"); err != nil {
		return exitUsage, err
	}
	if f.dir == "" || f.plan.Parts == 0 {
		return exitUsage, misuse(flags, "give both --parts N and --dir DIR")
	}
	started := time.Now()
	m, err := unlessInterrupted(ctx, func() (*model.Model, error) { return f.model.read(flags.Arg(0), std) })
	if err != nil {
		return exitUsage, err
	}
	f.plan.Proofs = !f.noProofs
	folder, err := cluster.Create(f.dir, m, f.plan)
	if err != nil {
		return exitUsage, err
	}
	if f.options.TimeLimit > 0 {
		f.options.TimeLimit = max(f.options.TimeLimit-time.Since(started), time.Nanosecond)
	}
	report, err := watchWork(ctx, folder.Split, f.options, std)
	if err != nil {
		return exitUsage, err
	}
	joined, err := folder.Join(context.WithoutCancel(ctx), cluster.JoinOptions{Glance: true})
	if err != nil {
		return exitUsage, err
	}
	if report.Closed+report.Divided == 0 {
		exit, joined.Reason = exitLimit, report.Reason
	}
	if f.json {
		return exit, printJSON(std.out, struct {
			solveObject
			Parts int `json:"parts"`
		}{answer{m, joined.Result}.object(true), len(joined.Open)})
	}
	if err := (answer{m, joined.Result}).writeText(std.out, true, false); err != nil {
		return exitUsage, err
	}
	next := fmt.Sprintf("%s holds %s. Run exactcut work on it, and then exactcut join.", f.dir, numtext.Count(int64(len(joined.Open)), "open part"))
	if joined.Status != exactcut.Limit {
		next = fmt.Sprintf("No part is open. Run exactcut join on %s for the answer.", f.dir)
	}
	terminal.Paragraph(std.out, next)
	return exit, nil
}
