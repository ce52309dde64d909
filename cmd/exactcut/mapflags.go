package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/crosscheck/sweep"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/pages"
	"github.com/exactcut/exactcut/internal/report/region"
	"github.com/exactcut/exactcut/internal/report/terminal"
)

// mapFlags say where the findings of sweep and report go.
type mapFlags struct {
	page, csv, svg string
	json           bool
}

func addMapFlags(flags *pflag.FlagSet, pageFlag string) *mapFlags {
	defer group(flags, "Output")()
	f := &mapFlags{}
	flags.StringVar(&f.page, pageFlag, "", "write an HTML page with the maps to `FILE`")
	flags.StringVar(&f.csv, "csv", "", "write the runs as a table to `FILE`")
	flags.StringVar(&f.svg, "svg", "", "write the first outcome map to `FILE`")
	addJSONFlag(flags, &f.json)
	return f
}

func (f *mapFlags) paths() []string { return []string{f.page, f.csv, f.svg} }

func (f *mapFlags) deliver(result *sweep.Result, std streams) error {
	maps := region.Maps(result.Records)
	saved := errors.Join(
		// The page has no stamp of its command: shards must give the very page of the whole.
		writePage(f.page, std, func() *report.Page { return pages.Sweep(maps) }),
		writeIfNamed(f.csv, func(w io.Writer) error { return sweep.WriteCSV(w, result.Records) }),
	)
	if len(maps) > 0 {
		saved = errors.Join(saved, writeIfNamed(f.svg, func(w io.Writer) error {
			_, err := io.WriteString(w, pages.OutcomeMap(maps[0]).SVG())
			return err
		}))
	}
	if f.json {
		return errors.Join(saved, printJSON(std.out, sweepObjectOf(result, maps)))
	}
	printSweep(std.out, result, maps)
	return saved
}

func printSweep(w io.Writer, result *sweep.Result, maps []*region.Map) {
	fmt.Fprintf(w, "Runs: %d", len(result.Records))
	if result.Planned > len(result.Records) {
		fmt.Fprintf(w, " of %d", result.Planned)
	}
	if result.Resumed > 0 {
		fmt.Fprintf(w, " (%d from the file)", result.Resumed)
	}
	fmt.Fprintln(w)
	for _, m := range maps {
		runs := region.Cell(m.Runs)
		terminal.Paragraph(w, m.Name())
		terminal.Fact(w, "Outcomes", runs.Tally())
		terminal.Fact(w, "Safe cells", m.SafeText())
		if m.IsRounds() {
			terminal.Fact(w, "Cuts", region.CutsText(runs.Cuts()))
			terminal.Fact(w, "Source rows", pages.SampleText(m))
		}
		terminal.Fact(w, "Advice", m.Advice())
		if m.IsRounds() && m.Missing() == 0 {
			fmt.Fprintln(w)
			terminal.Table(w, pages.OrderTable(m))
		}
	}
	for _, g := range region.BySafeguards(maps) {
		if len(g) > 1 {
			terminal.Paragraph(w, g.Advice())
		}
	}
}

// sweepObject is what sweep --json and report --json print.
type sweepObject struct {
	Runs     int             `json:"runs"`
	Planned  int             `json:"planned"`
	Resumed  int             `json:"resumed"`
	Variants []variantObject `json:"variants"`
}

type variantObject struct {
	sweep.Variant
	Tolerances crosscheck.Tolerances      `json:"tolerances"`
	Outcomes   map[crosscheck.Outcome]int `json:"outcomes"`
	Missing    int                        `json:"missing"`
	Cells      int                        `json:"cells"`
	SafeCells  int                        `json:"safe_cells"`
	Eps1       *float64                   `json:"eps1"`
	Eps2       *float64                   `json:"eps2"`
	Advice     string                     `json:"advice"`
	// These are for rounds alone.
	Cuts      *crosscheck.CutCounts `json:"cuts,omitempty"`
	GapClosed *float64              `json:"gap_closed,omitempty"`
	Advised   bool                  `json:"advised_safeguards,omitempty"`
}

func sweepObjectOf(result *sweep.Result, maps []*region.Map) sweepObject {
	o := sweepObject{Runs: len(result.Records), Planned: result.Planned, Resumed: result.Resumed, Variants: []variantObject{}}
	advised := map[*region.Map]bool{}
	for _, g := range region.BySafeguards(maps) {
		best := region.Best(region.Settings(g...))
		advised[best.Map] = best.Failures == 0
	}
	for _, m := range maps {
		v := variantObject{
			Variant: m.Variant, Tolerances: m.Tolerances, Outcomes: map[crosscheck.Outcome]int{},
			Missing: m.Missing(), Cells: m.Cells(), SafeCells: m.SafeCells(), Advice: m.Advice(),
		}
		runs, outcomes := region.Cell(m.Runs), region.Outcomes
		if m.IsRounds() {
			v.Cuts, v.Advised, outcomes = new(runs.Cuts()), advised[m], region.RoundsOutcomes
			if gap, known := runs.GapClosed(); known {
				v.GapClosed = &gap
			}
		}
		for _, outcome := range outcomes {
			v.Outcomes[outcome] = runs.Count(outcome)
		}
		if best, ok := m.Advised(); ok {
			v.Eps1, v.Eps2 = &m.Eps1[best.I], &m.Eps2[best.J]
		}
		o.Variants = append(o.Variants, v)
	}
	return o
}
