package main

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"strconv"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/crosscheck"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
)

const precisionHelp = "float64, float32, cdc6400, exact, or a number of mantissa bits"

// twinFlags are the flags that crosscheck and sweep share.
type twinFlags struct {
	model                   *modelFlags
	pivotLimit              int64
	timeLimit               time.Duration
	pivot, feasibility, tie *float64 // nil: as suits the precision
}

func addTwinFlags(flags *pflag.FlagSet) *twinFlags {
	defer group(flags, "Limits and tolerances")()
	f := &twinFlags{}
	parsedVar(flags, &f.pivotLimit, "pivot-limit", strconv.Itoa(crosscheck.DefaultPivotLimit),
		"call the twin stalled after `N` pivots", parseCount[int64])
	parsedVar(flags, &f.timeLimit, "time-limit", "", "stop after `TIME`, such as 30s or 2h; a bare number is seconds", parseDuration)
	const scaled = " (default scaled to the precision)"
	parsedVar(flags, &f.pivot, "pivot-tolerance", "", "the `SIZE` up to which an entry is never a pivot"+scaled, parseTolerance)
	parsedVar(flags, &f.feasibility, "feasibility-tolerance", "", "the `SIZE` by which a variable may be negative"+scaled+
		"; for rounds, by which a cut may be violated without harm (default 1e-6)", parseTolerance)
	parsedVar(flags, &f.tie, "tie-tolerance", "", "the `SIZE` up to which two ratios are equal"+scaled, parseTolerance)
	f.model = addModelFlags(flags)
	return f
}

func parseTolerance(text string) (*float64, error) {
	size, err := strconv.ParseFloat(text, 64)
	if inRange := size >= 0 && size <= 1; err != nil || !inRange {
		return nil, errors.New("want a number from 0 to 1")
	}
	return &size, nil
}

// options describes a twin, with the ε that suit its precision.
func (f *twinFlags) options(method cuts.Options, rounds crosscheck.Rounds, precision crosscheck.Precision) crosscheck.Options {
	o := crosscheck.Options{Cuts: method, Rounds: rounds, Precision: precision, PivotLimit: f.pivotLimit}
	t := o.EffectiveTolerances()
	o.Tolerances = &t
	o.Eps1, o.Eps2 = usualEpsilons(precision.Tolerances().Feasibility)
	override(&t.Pivot, f.pivot)
	override(&t.Feasibility, f.feasibility)
	override(&t.Tie, f.tie)
	return o
}

// usualEpsilons puts ε1 at the twin's other tolerances, and ε2 two decades above,
// short of where it starts to miss true fractions. On the paper's short problems
// that is safe from float32 up: see docs/epsilon.md.
func usualEpsilons(tolerance float64) (eps1, eps2 float64) {
	const decades, ceiling = 2, 1e-2
	if tolerance == 0 {
		return 0, 0
	}
	above := math.Pow10(int(math.Round(math.Log10(tolerance))) + decades)
	return tolerance, max(tolerance, min(above, ceiling))
}

func override(target, given *float64) {
	if given != nil {
		*target = *given
	}
}

func (f *twinFlags) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.timeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, f.timeLimit)
}

func (f *twinFlags) read(ctx context.Context, path string, std streams) (*model.Model, error) {
	return unlessInterrupted(ctx, func() (*model.Model, error) { return f.model.read(path, std) })
}

// shortName is what pages and records call a model. It leaves out the folder,
// which differs from machine to machine.
func shortName(path string) string { return filepath.Base(textfile.Name(path)) }
