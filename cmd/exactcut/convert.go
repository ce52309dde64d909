package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
)

var convertCommand = command{
	synopsis: "convert IN OUT [flags]",
	summary:  "rewrite a model as LP or MPS, exactly",
	about: `
Write the model in IN to OUT, as CPLEX LP or MPS, without losing a digit.
OUT's name gives its format: .lp or .mps, with .gz to compress it.
Either may be "-", for standard input or output.`,
	examples: `
exactcut convert model.mps.gz model.lp
exactcut convert model.lp - --to mps
exactcut convert model.lp as-solvers-see-it.lp --numbers double`,
	define: func(flags *pflag.FlagSet) action { return addConvertFlags(flags).run },
}

type convertFlags struct {
	options modelfile.WriteOptions
	json    bool
	model   *modelFlags
}

func addConvertFlags(flags *pflag.FlagSet) *convertFlags {
	f := &convertFlags{}
	parsedVar(flags, &f.options.Format, "to", "", "write `FORMAT` lp or mps, whatever OUT's name", wordOf(dialect.LP, dialect.MPS))
	flags.BoolVar(&f.json, "json", false, "print the model's size as one JSON object")
	f.model = addModelFlags(flags)
	return f
}

func (f *convertFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	opts := f.options
	opts.Warn = warnOn(std)
	if err := wantOperands(flags, "IN", "OUT"); err != nil {
		return exitUsage, err
	}
	in, out := flags.Arg(0), flags.Arg(1)
	if out != "-" {
		err = checkOutputs([]string{in}, out)
	} else if opts.Format == "" || f.json {
		err = misuse(flags, "writing to standard output needs --to, and leaves no room for --json")
	}
	if err != nil {
		return exitUsage, err
	}
	m, err := unlessInterrupted(ctx, func() (*model.Model, error) { return f.model.read(in, std) })
	if err != nil {
		return exitUsage, err
	}
	if out == "-" {
		return exitOK, modelfile.Encode(std.out, m, opts)
	}
	switch err := modelfile.Write(out, m, opts); {
	case errors.Is(err, modelfile.ErrNoFormat):
		return exitUsage, misuse(flags, err.Error()+", so --to must give the format")
	case err != nil:
		return exitUsage, err
	}
	return exitOK, printConverted(std, out, m, f.json)
}

func printConverted(std streams, path string, m *model.Model, asJSON bool) error {
	size := struct {
		Rows      int `json:"rows"`
		Variables int `json:"variables"`
		Nonzeros  int `json:"nonzeros"`
	}{Rows: len(m.Rows), Variables: len(m.Vars)}
	for _, row := range m.Rows {
		size.Nonzeros += len(row.Terms)
	}
	if asJSON {
		return printJSON(std.out, size)
	}
	fmt.Fprintf(std.out, "Wrote %s (rows %d, variables %d, nonzeros %d).\n", path, size.Rows, size.Variables, size.Nonzeros)
	return nil
}
