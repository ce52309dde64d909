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
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/pages"
	"github.com/exactcut/exactcut/internal/report/region"
	"github.com/exactcut/exactcut/internal/report/terminal"
)

var crosscheckCommand = command{
	synopsis: "crosscheck MODEL [flags]",
	summary:  "measure what rounding does to the cutting-plane method",
	about: `Run the cutting-plane method in floating point beside the exact one, and measure what
rounding does to it: the drift, the safe window of each ε, the paper's four dangers and
the first invalid cut. The exit code is 0 whatever the floating-point twin did.

--method rounds takes models of real size. Its twin adds the same cut in rounds to a sparse
LP, as today's solvers do, and each cut is judged valid, invalid or unknown.`,
	examples: `
exactcut crosscheck model.lp --eps1 1e-9 --eps2 1e-6
exactcut crosscheck model.lp --precision cdc6400 --rule v1 --report drift.html
exactcut crosscheck model.lp --precision 20 --samples --json
exactcut crosscheck model.mps --method rounds --eps2 0.005 --relax-side 1e-11 --max-range 1e6`,
	define: func(flags *pflag.FlagSet) action { return addCrosscheckFlags(flags).run },
}

type crosscheckFlags struct {
	*twinFlags
	method        cuts.Options
	precision     crosscheck.Precision
	eps1, eps2    *float64
	report        string
	json, samples bool
	rounds        *roundsFlags
	list          bool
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
	flags.BoolVar(&f.samples, "samples", false, "print the drift and the safe windows after every pivot or round")
	flags.BoolVar(&f.list, "list-cuts", false, "print every cut of --method rounds with its verdict; with --json, in full")
	flags.StringVar(&f.report, "report", "", "write an HTML page to `FILE`")
	f.rounds = addRoundsFlags(flags, "SIZE")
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
	options, err := f.twin(flags)
	if err != nil {
		return exitUsage, err
	}
	ctx, cancel := f.limit(ctx)
	defer cancel()
	m, err := f.read(ctx, flags.Arg(0), std)
	if err != nil {
		return exitUsage, err
	}
	found, err := crosscheck.Run(ctx, m, options)
	if err != nil {
		return exitUsage, err
	}

	record := sweep.NewRecord(sweep.Model{Name: shortName(flags.Arg(0)), Model: m}, options, found)
	saved := writePage(f.report, std, func() *report.Page { return pages.Crosscheck(&record) })
	if !f.samples {
		record.Samples = nil
	}
	if f.json {
		return exitOK, errors.Join(saved, printJSON(std.out, record))
	}
	printCrosscheck(std.out, &record)
	return exitOK, saved
}

func (f *crosscheckFlags) twin(flags *pflag.FlagSet) (options crosscheck.Options, err error) {
	variants, err := f.rounds.variants(flags)
	switch {
	case err != nil:
		return options, err
	case len(variants) > 1:
		return options, errors.New("crosscheck takes one value for each safeguard; sweep takes lists")
	case f.list && variants[0].Count == 0:
		return options, errors.New("--list-cuts belongs to --method rounds")
	}
	options = f.options(f.method, variants[0], f.precision)
	override(&options.Eps1, f.eps1)
	override(&options.Eps2, f.eps2)
	options.Samples, options.ListCuts = f.samples || f.report != "", f.list
	return options, options.Validate()
}

func printCrosscheck(w io.Writer, r *sweep.Record) {
	if r.RoundsReport != nil && len(r.CutList) > 0 {
		printCuts(w, r.CutList)
	}
	if len(r.Samples) > 0 {
		printSamples(w, r.Samples)
	}
	for _, fact := range pages.CrosscheckFacts(r) {
		terminal.Fact(w, fact.Label, fact.Value)
	}
	terminal.Paragraph(w, pages.Conclusion(&r.Report))
	if r.RoundsReport != nil && r.FirstInvalidCut != nil {
		fmt.Fprintln(w, "--json and --report give the worst cut in full, with the point that it removes.")
	}
}

func printCuts(w io.Writer, list []crosscheck.JudgedCut) {
	lines := [][]string{{"Cut", "Round", "Source", "Terms", "Verdict", "Violated by", "At most by", "Cause"}}
	for _, c := range list {
		limit := "not known"
		if c.Limit != nil {
			limit = region.Rough(*c.Limit)
		}
		lines = append(lines, []string{
			fmt.Sprint(c.Cut), fmt.Sprint(c.Round), c.Source, fmt.Sprint(len(c.Coefficients)), c.Verdict, region.Rough(c.Amount), limit, c.Cause,
		})
	}
	terminal.Table(w, lines)
	fmt.Fprintln(w)
}

func printSamples(w io.Writer, samples []crosscheck.Sample) {
	lines := [][]string{{"Pivot", "Cuts", "Drift", "Relative", "Digits lost", "Bits", "Safe ε1", "Safe ε2"}}
	window := func(w crosscheck.Window) string {
		if w.ClosedAt != nil {
			return "closed"
		}
		return region.Rough(w.Noise) + " to " + region.Rough(w.Fraction)
	}
	for _, s := range samples {
		step := fmt.Sprint(s.Pivot)
		if s.RoundSample != nil {
			lines[0][0], step = "Round", fmt.Sprint(s.Round)
		}
		lines = append(lines, []string{
			step, fmt.Sprint(s.Cuts), region.Rough(s.Drift), region.Rough(s.RelativeDrift),
			fmt.Sprintf("%.1f", s.DigitsLost), fmt.Sprint(s.Bits), window(s.Windows.Eps1), window(s.Windows.Eps2),
		})
	}
	terminal.Table(w, lines)
	fmt.Fprintln(w)
}
