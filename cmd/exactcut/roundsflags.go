package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/crosscheck"
)

// roundsFlags are the flags of --method rounds. Each safeguard is a list, which
// sweep takes for an axis.
type roundsFlags struct {
	chosen                                           bool
	settings                                         crosscheck.Rounds
	drop, relaxSide, relaxRelative, maxRange, shares []float64
	supports                                         []int
	own                                              *pflag.FlagSet // those that imply the method
}

// addRoundsFlags takes the word for a safeguard's value: SIZE, or LIST.
func addRoundsFlags(flags *pflag.FlagSet, word string) *roundsFlags {
	f := &roundsFlags{own: pflag.NewFlagSet("", pflag.ContinueOnError)}
	parsedVar(flags, &f.chosen, "method", "cuts",
		"the twin's `METHOD`: cuts, the paper's, on a dense tableau; or rounds, as in today's solvers", eitherOf("cuts", "rounds"))
	defer group(flags, "Rounds (each implies --method rounds)")()
	own, s := f.own, &f.settings
	own.SortFlags = false
	const suited = " (default suited to the model's size)"
	parsedVar(own, &s.Count, "rounds", "10", "make `N` rounds at the root, and in each dive", parseCount[int])
	parsedVar(own, &s.Rows, "rows", "", "cut from a random sample of at most `N` rows a round"+suited, parseCount[int])
	parsedVar(own, &s.Dives, "dives", "", "dive `N` times towards known points, with a round after each branching", parseCountOrZero)
	parsedVar(own, &s.Points, "points", "", "try the cuts on up to `N` feasible points"+suited, parseCount[int])
	parsedVar(own, &s.Search, "search", "", "settle up to `N` doubtful cuts by an exact search for their worst point", parseCountOrZero)
	parsedVar(own, &s.NodeLimit, "node-limit", "", "give each exact search `N` nodes"+suited, parseCount[int64])
	sizes := func(target *[]float64, name, help string) {
		parsedVar(own, target, name, "", fmt.Sprintf(help, "`"+word+"`"), listOf(parseSafeguard))
	}
	sizes(&f.drop, "drop", "remove a finished cut's terms up to %s")
	sizes(&f.relaxSide, "relax-side", "relax a cut's side by %s")
	sizes(&f.relaxRelative, "relax-relative", "relax it also by %s times its size")
	sizes(&f.maxRange, "max-range", "reject a cut whose largest coefficient is over %s times its least")
	parsedVar(own, &f.supports, "max-support", "", "reject a cut with more terms than `"+word+"`", listOf(parseCountOrZero))
	sizes(&f.shares, "support-share", "allow further terms, %s times the variables")
	flags.AddFlagSet(own)
	return f
}

func parseCountOrZero(text string) (int, error) {
	if text == "0" {
		return 0, nil
	}
	count, err := parseCount[int](text)
	if err != nil {
		return 0, errors.New("want a whole number, or 0 for none")
	}
	return count, nil
}

func parseSafeguard(text string) (float64, error) {
	size, err := strconv.ParseFloat(text, 64)
	if inRange := size >= 0 && size <= math.MaxFloat64; err != nil || !inRange {
		return 0, errors.New("want a positive number, or 0 for none")
	}
	return max(size, 0), nil // without the sign of "-0"
}

// variants returns every combination of the safeguards, or the zero value alone
// for the paper's method. It refuses a flag of the other method.
func (f *roundsFlags) variants(flags *pflag.FlagSet) ([]crosscheck.Rounds, error) {
	given := ""
	f.own.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed {
			given = flag.Name
		}
	})
	switch {
	case given == "" && !f.chosen:
		return []crosscheck.Rounds{{}}, nil
	case !f.chosen && flags.Changed("method"):
		return nil, fmt.Errorf("--%s belongs to --method rounds", given)
	}
	for _, name := range []string{"cut", "rule", "slack", "no-guard", "pivot-tolerance", "tie-tolerance"} {
		if flags.Changed(name) {
			return nil, fmt.Errorf("--%s belongs to --method cuts", name)
		}
	}
	all := []crosscheck.Rounds{f.settings}
	all = crossed(all, f.drop, func(r *crosscheck.Rounds) *float64 { return &r.Drop })
	all = crossed(all, f.relaxSide, func(r *crosscheck.Rounds) *float64 { return &r.RelaxSide })
	all = crossed(all, f.relaxRelative, func(r *crosscheck.Rounds) *float64 { return &r.RelaxRelative })
	all = crossed(all, f.maxRange, func(r *crosscheck.Rounds) *float64 { return &r.MaxRange })
	all = crossed(all, f.supports, func(r *crosscheck.Rounds) *int { return &r.MaxSupport })
	all = crossed(all, f.shares, func(r *crosscheck.Rounds) *float64 { return &r.SupportShare })
	if len(all) > mostVariants {
		return nil, fmt.Errorf("the safeguards have more than %d combinations; sweep fewer at once", mostVariants)
	}
	return all, nil
}

// mostVariants is far more maps than anyone can read.
const mostVariants = 1000

// crossed gives each variant each value of a field. It stops soon after mostVariants.
func crossed[T any](variants []crosscheck.Rounds, values []T, field func(*crosscheck.Rounds) *T) (all []crosscheck.Rounds) {
	if len(values) == 0 || len(variants) > mostVariants {
		return variants
	}
	for _, r := range variants {
		for _, *field(&r) = range values {
			all = append(all, r)
		}
	}
	return all
}
