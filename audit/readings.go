package audit

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/model/dialect"
)

// Solvers read some files as different models. An answer that is right for the
// model which the solver read is no fault of its search, so before a refutation
// stands alone, the claim is audited under each reading that the file allows and
// that this solver is known to take.

// reading is a set of alternatives, taken together.
type reading []dialect.Alternative

func (r reading) flags() string {
	return strings.Join(convert(r, func(a dialect.Alternative) string { return a.Flag }), " ")
}

// readingsOf returns each alternative alone, and then all those of each solver.
func readingsOf(alternatives []dialect.Alternative) (readings []reading) {
	for _, a := range alternatives {
		readings = append(readings, reading{a})
	}
	for _, w := range writers {
		for _, alsoUnowned := range []bool{false, true} {
			all := reading(slices.DeleteFunc(slices.Clone(alternatives), func(a dialect.Alternative) bool {
				return !slices.Contains(a.Solvers, w.solver) && (len(a.Solvers) > 0 || !alsoUnowned)
			}))
			if len(all) > 1 && !slices.ContainsFunc(readings, func(r reading) bool { return r.flags() == all.flags() }) {
				readings = append(readings, all)
			}
		}
	}
	return readings
}

// writers are the solvers whose readings are known, and how the names of their
// solution formats begin.
var writers = []struct {
	solver  dialect.Solver
	name    string
	formats []string
}{
	{dialect.CBC, "CBC", []string{"CBC"}},
	{dialect.GLPK, "GLPK", []string{"GLPK"}},
	{dialect.HiGHS, "HiGHS", []string{"HiGHS", "GLPK"}},
	{dialect.LPSolver, "lp_solve", []string{"lp_solve"}},
	{dialect.SCIP, "SCIP", []string{"SCIP"}},
}

// untested are the formats of solvers whose readings are not known.
var untested = []string{"Gurobi", "CPLEX", "Xpress", "MOSEK", "COPT"}

func startsWithAny(text string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

// takers returns the names of the solvers that take an alternative and may have
// written a claim, and whether the claim's writer may have taken it.
func takers(a dialect.Alternative, c *claim.Claim) (names []string, plausible bool) {
	known := false
	for _, w := range writers {
		if startsWithAny(c.Format, w.formats) {
			if known = true; slices.Contains(a.Solvers, w.solver) {
				names = append(names, w.name)
			}
		}
	}
	switch {
	case len(a.Solvers) == 0:
		return nil, true
	case startsWithAny(c.Format, untested):
		return nil, len(a.Solvers) > 1 // not one solver's quirk
	}
	return names, names != nil || !known
}

// alternatives returns those that the claim's writer may have taken.
func (a *Answer) alternatives() []dialect.Alternative {
	c := a.Claim
	kept := slices.DeleteFunc(slices.Clone(a.file.alternatives), func(alternative dialect.Alternative) bool {
		_, plausible := takers(alternative, c)
		return !plausible || c.Maximized != nil && strings.HasPrefix(alternative.Flag, "--sense ")
	})
	if c.Maximized != nil && *c.Maximized != a.Model.Maximize {
		sense := senseOf(*c.Maximized)
		kept = append(kept, dialect.Alternative{Flag: "--sense " + string(sense), Apply: func(o *dialect.Options) { o.Sense = sense }})
	}
	return kept
}

func senseOf(maximize bool) dialect.Sense {
	if maximize {
		return dialect.Maximize
	}
	return dialect.Minimize
}

func direction(maximize bool) string { return string(senseOf(maximize)) + "imise" }

// tryReadings looks for a reading under which a refuted claim holds.
func (a *Answer) tryReadings(ctx context.Context, opts Options, first *Result, took time.Duration) {
	for _, r := range readingsOf(a.alternatives()) {
		if ctx.Err() != nil {
			first.Notes = append(first.Notes, "A limit came before the claim was audited under "+r.flags()+".")
			return
		}
		m, c, err := a.under(r)
		if err != nil {
			continue
		}
		switch verdict := verdictWithin(ctx, m, c, opts, max(courtesy, 2*took)); {
		case verdict.Holds():
			first.Causes = nil // nothing misled the search
			first.holdsUnder(r.flags(), verdict, a.describe(r))
			return
		case verdict == Undecided:
			first.Notes = append(first.Notes, "The verdict was not settled under "+r.flags()+", which is how the solver may have read the model.")
		}
	}
	first.Causes = append(a.misreadings(), first.Causes...)
}

// misreadings returns the reader's warnings about this solver that no flag can follow.
func (a *Answer) misreadings() (causes []string) {
	for _, w := range writers {
		for _, warning := range a.file.warnings {
			if startsWithAny(a.Claim.Format, w.formats) && strings.Contains(warning, w.name+" misreads ") {
				causes = append(causes, warning+".")
			}
		}
	}
	return causes
}

// describe says who takes a reading and where it matters, as in ", as CBC reads line 7".
func (a *Answer) describe(r reading) string {
	names, _ := takers(r[0], a.Claim)
	switch {
	case len(r) > 1 || r[0].Line == 0:
		return ""
	case names == nil:
		return fmt.Sprintf(" (see line %d)", r[0].Line)
	}
	return fmt.Sprintf(", as %s reads line %d", names[0], r[0].Line)
}

// holdsUnder puts it first in the summary that a refuted claim is true of another model.
func (r *Result) holdsUnder(flags string, verdict Verdict, detail string) {
	r.HoldsUnder = &Reading{Flags: flags, Verdict: verdict}
	r.Summary = fmt.Sprintf("The claim holds under another reading of the model: %s%s. As the model is read here, %s%s",
		flags, detail, strings.ToLower(r.Summary[:1]), r.Summary[1:])
}
