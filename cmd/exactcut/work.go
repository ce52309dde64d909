package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/internal/cluster"
	"github.com/exactcut/exactcut/internal/file/shard"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report/terminal"
)

var workCommand = command{
	synopsis: "work DIR [--shard K/N] [flags]",
	summary:  "solve the open parts of a split model",
	about: `
Solve the open parts in a folder that split made. Any number of workers may run at once, and any may be
killed or run again. At a limit, Ctrl-C or SIGTERM, a worker saves what it has proven and exits 3.
Without --shard, each takes whichever part no other holds. With --wait, the last parts are shared too.`,
	examples: `
exactcut work run --wait
exactcut work run --shard 3/64 --threads 1 --time-limit 55m`,
	define: func(flags *pflag.FlagSet) action { return addWorkFlags(flags).run },
}

type workFlags struct {
	options cluster.Options
	json    bool
}

func addWorkFlags(flags *pflag.FlagSet) *workFlags {
	f := &workFlags{}
	parsedVar(flags, &f.options.Shard, "shard", "", "work only on share `K/N` of the parts, K from 1", shard.Parse)
	flags.BoolVar(&f.options.Wait, "wait", false, "when no part is free, have a busy worker divide its own, and stay until none is open")
	addIntervalFlag(flags, &f.options.Interval)
	addJSONFlag(flags, &f.json)
	addLimitFlags(flags, &f.options.Options)
	return f
}

func addIntervalFlag(flags *pflag.FlagSet, interval *time.Duration) {
	parsedVar(flags, interval, "save-every", "5m", "save a part that has run for `TIME`, which a kill then cannot undo", parseDuration)
}

func (f *workFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags, "DIR"); err != nil {
		return exitUsage, err
	}
	folder, err := cluster.Open(flags.Arg(0))
	if err != nil {
		return exitUsage, err
	}
	report, err := watchWork(ctx, folder.Work, f.options, std)
	if err != nil {
		return exitUsage, err
	}
	if report.Open > report.Busy {
		exit = exitLimit
	}
	if f.json {
		return exit, printJSON(std.out, report)
	}
	left := fmt.Sprint(report.Open)
	if report.Reason != "" {
		left += " (" + report.Reason + ")"
	}
	if report.Busy > 0 {
		left += fmt.Sprintf("; other workers hold %d", report.Busy)
	}
	terminal.Fact(std.out, "parts", fmt.Sprintf("%d closed, %d divided", report.Closed, report.Divided))
	terminal.Fact(std.out, "open", left)
	terminal.Fact(std.out, "work", fmt.Sprintf("%s, %s, %.3f s", numtext.Count(report.Pivots, "pivot"), numtext.Count(report.Nodes, "node"), report.Seconds))
	return exit, nil
}

// watchWork runs a worker with live progress.
func watchWork(
	ctx context.Context, work func(context.Context, cluster.Options) (cluster.Report, error), options cluster.Options, std streams,
) (cluster.Report, error) {
	live := newLiveLine(std.err)
	if live != nil {
		options.Progress = live.showProgress
	}
	defer live.clear()
	return work(ctx, options)
}
