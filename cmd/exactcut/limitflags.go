package main

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/rational"
)

// addLimitFlags adds the flags that bound an exact search, and keeps them in o.
func addLimitFlags(flags *pflag.FlagSet, o *exactcut.Options) {
	defer group(flags, "Limits")()
	parsedVar(flags, &o.TimeLimit, "time-limit", "", "stop after `TIME`, such as 30s or 2h; a bare number is seconds", parseDuration)
	parsedVar(flags, &o.NodeLimit, "node-limit", "", "stop after `N` nodes", parseCount[int64])
	o.MemoryLimit = defaultMemoryLimit(os.DirFS("/"))
	parsedVar(flags, &o.MemoryLimit, "memory-limit", "",
		"stop before using `SIZE`, such as 4G; a bare number is megabytes (default on Linux: 3/4 of memory)", parseSize)
	parsedVar(flags, &o.Gap, "gap", "", "stop once the best point is proven within `SHARE` of the optimum, such as 1e-4 or 1%",
		func(text string) (*big.Rat, error) {
			share, err := parseShare(text)
			return share.Big(), err
		})
	addThreadsFlag(flags, &o.Threads)
}

// withTimeLimit ends ctx that long after the start. A limit of zero is none.
func withTimeLimit(ctx context.Context, started time.Time, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, started.Add(limit))
}

func addThreadsFlag(flags *pflag.FlagSet, threads *int) {
	const most = 1024 // beyond any machine; each thread costs memory
	*threads = min(runtime.GOMAXPROCS(0), most)
	parsedVar(flags, threads, "threads", "", "use `N` threads (default all cores)", func(text string) (int, error) {
		n, err := parseCount[int](text)
		if n > most {
			return 0, fmt.Errorf("want at most %d", most)
		}
		return n, err
	})
}

// outputFlags are the flags that say where an answer goes.
type outputFlags struct {
	solution, certificate, report string
	json                          bool
}

func addOutputFlags(flags *pflag.FlagSet) *outputFlags {
	defer group(flags, "Output")()
	f := &outputFlags{}
	addJSONFlag(flags, &f.json)
	flags.StringVar(&f.solution, "solution", "", "write the solution, in exact fractions, to `FILE`")
	flags.StringVar(&f.certificate, "certificate", "", "write a VIPR proof to `FILE`, compressed if it ends in .zst or .gz")
	flags.StringVar(&f.report, "report", "", "write an HTML page to `FILE`")
	return f
}

// check finds an output that cannot be written. Call it before the search.
func (f *outputFlags) check(inputs ...string) error {
	return checkOutputs(inputs, f.solution, f.certificate, f.report)
}

// writeIfNamed writes an output file, whole or not at all, if its flag was given.
func writeIfNamed(path string, fill func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	return atomicfile.Write(path, fill)
}

// showProgress draws the state of an exact search. It suits Options.Progress.
func (l *liveLine) showProgress(p exactcut.Progress) {
	l.update(func() string {
		parts := []string{fmt.Sprintf("%.0f s", p.Elapsed.Seconds())}
		if p.Nodes > 0 {
			parts = append(parts, fmt.Sprintf("nodes %d", p.Nodes))
		}
		if p.Objective != nil {
			parts = append(parts, "best "+roughly(p.Objective))
		}
		if p.Bound != nil {
			parts = append(parts, "bound "+roughly(p.Bound))
		}
		if gap := spell.Gap(p.Objective, p.Bound); gap != nil {
			parts = append(parts, "gap "+spell.Percent(gap))
		}
		return strings.Join(append(parts, fmt.Sprintf("cuts %d  pivots %d", p.Cuts, p.Pivots)), "  ")
	})
}

func roughly(x *big.Rat) string {
	const digits = 9
	text, _ := rational.FromBig(x).Decimal(digits)
	return text
}
