package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/report/pages"
	"github.com/exactcut/exactcut/internal/report/region"
)

var crosscheckCommand = command{
	synopsis: "crosscheck MODEL [flags]",
	summary:  "measure what rounding does to the cutting-plane method",
	about: `Run the cutting-plane method in floating point beside the exact one, and measure what
rounding does to it: the drift, the safe window of each ε, the paper's four dangers and
the first invalid cut. The exit code is 0 whatever the floating-point twin did.`,
	examples: `
exactcut crosscheck model.lp --eps1 1e-9 --eps2 1e-6
exactcut crosscheck model.lp --precision cdc6400 --rule v1 --report drift.html
exactcut crosscheck model.lp --precision 20 --samples --json`,
	define: func(flags *pflag.FlagSet) action { return addCrosscheckFlags(flags).run },
}

type crosscheckFlags struct {
	*twinFlags
	method        cuts.Options
	precision     crosscheck.Precision
	eps1, eps2    *float64
	report        string
	json, samples bool
}

func addCrosscheckFlags(flags *pflag.FlagSet) *crosscheckFlags {
	f := &crosscheckFlags{}
	parse := func(text string) (*float64, error) {
		eps, err := sweep.ParseEpsilon(text)
		return &eps, err
	}
	parsedVar(flags, &f.eps1, "eps1", "", "take a coefficient within `EPS` of an integer for it (default scaled to the precision)", parse)
	parsedVar(flags, &f.eps2, "eps2", "", "take a value within `EPS` of an integer for it (default scaled to the precision)", parse)
	parsedVar(flags, &f.precision, "precision", f.precision.String(), "the twin's `ARITHMETIC`: "+precisionHelp, crosscheck.ParsePrecision)
	addCutFlags(flags, &f.method)
	addJSONFlag(flags, &f.json)
	flags.BoolVar(&f.samples, "samples", false, "print the drift and the safe windows after every pivot")
	flags.StringVar(&f.report, "report", "", "write an HTML page to `FILE`")
	f.twinFlags = addTwinFlags(flags)
	return f
}

func (f *crosscheckFlags) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if err := wantOperands(flags, "MODEL"); err != nil {
		return exitUsage, err
	}
	if err := checkOutputs(flags.Args(), f.report); err != nil {
		return exitUsage, err
	}
	ctx, cancel := f.limit(ctx)
	defer cancel()
	m, err := f.read(ctx, flags.Arg(0), std)
	if err != nil {
		return exitUsage, err
	}
	options := f.options(f.method, f.precision)
	override(&options.Eps1, f.eps1)
	override(&options.Eps2, f.eps2)
	options.Samples = f.samples || f.report != ""
	report, err := crosscheck.Run(ctx, m, options)
	if err != nil {
		return exitUsage, err
	}

	record := sweep.NewRecord(sweep.Model{Name: shortName(flags.Arg(0)), Model: m}, options, report)
	saved := writeIfNamed(f.report, func(w io.Writer) error { return pages.Crosscheck(&record).Write(w) })
	if !f.samples {
		record.Samples = nil
	}
	if f.json {
		return exitOK, errors.Join(saved, printJSON(std.out, record))
	}
	printCrosscheck(std.out, &record)
	return exitOK, saved
}

func printCrosscheck(w io.Writer, r *sweep.Record) {
	if len(r.Samples) > 0 {
		lines := [][]string{{"Pivot", "Cuts", "Drift", "Relative", "Digits lost", "Bits", "Safe ε1", "Safe ε2"}}
		window := func(w crosscheck.Window) string {
			if w.ClosedAt != nil {
				return "closed"
			}
			return region.Rough(w.Noise) + " to " + region.Rough(w.Fraction)
		}
		for _, s := range r.Samples {
			lines = append(lines, []string{
				fmt.Sprint(s.Pivot), fmt.Sprint(s.Cuts), region.Rough(s.Drift), region.Rough(s.RelativeDrift),
				fmt.Sprintf("%.1f", s.DigitsLost), fmt.Sprint(s.Bits), window(s.Windows.Eps1), window(s.Windows.Eps2),
			})
		}
		writeColumns(w, lines)
		fmt.Fprintln(w)
	}
	var lines [][]string
	for _, fact := range pages.CrosscheckFacts(r) {
		lines = append(lines, []string{fact.Label, printable(fact.Value)})
	}
	writeColumns(w, lines)
	fmt.Fprintf(w, "\n%s\n", pages.WindowAdvice(&r.Report))
}
