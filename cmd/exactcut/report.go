package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/file/textfile"
)

var reportCommand = command{
	synopsis: "report FILE.jsonl... [flags]",
	summary:  "join the records of sweeps into one page",
	about: `Join the records of sweeps or of their shards, and say which ε to use. A run that
appears twice counts once. The models are not needed.`,
	examples: `
exactcut report part*.jsonl --out map.html
exactcut report runs.jsonl --csv runs.csv --svg map.svg`,
	define: func(flags *pflag.FlagSet) action { return addReportFlags(flags).run },
}

type reportFlags struct{ output *mapFlags }

func addReportFlags(flags *pflag.FlagSet) *reportFlags {
	return &reportFlags{addMapFlags(flags, "out")}
}

func (f *reportFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags, "FILE.jsonl..."); err != nil {
		return exitUsage, err
	}
	if err := checkOutputs(flags.Args(), f.output.paths()...); err != nil {
		return exitUsage, err
	}
	var records []sweep.Record
	for _, path := range flags.Args() {
		more, err := unlessInterrupted(ctx, func() ([]sweep.Record, error) { return readRecords(path, std) })
		if err != nil {
			return exitUsage, err
		}
		records = append(records, more...)
	}
	if len(records) == 0 {
		return exitUsage, fmt.Errorf("%s holds no sweep records", textfile.Name(flags.Arg(0)))
	}
	if records, err = sweep.Join(records); err != nil {
		return exitUsage, err
	}
	return exitOK, f.output.deliver(&sweep.Result{Records: records, Planned: len(records)}, std)
}

func readRecords(path string, std streams) (records []sweep.Record, err error) {
	name := textfile.Name(path)
	text := textfile.NewReader(name, std.in)
	if path != textfile.Stdin {
		if text, err = textfile.Open(path); err != nil {
			return nil, err
		}
	}
	records, torn, err := sweep.Read(name, text)
	if torn > 0 {
		warnOn(std)(name + " ends in an unfinished record; run its sweep again to complete it")
	}
	return records, errors.Join(err, text.Close())
}
