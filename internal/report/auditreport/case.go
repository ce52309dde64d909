// Package auditreport words the results of audits, as text for a terminal and as
// pages to attach to a bug report.
package auditreport

import (
	"fmt"
	"strings"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/internal/report/terminal"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Case is one audit and where its parts came from.
type Case struct {
	ModelPath, SolutionPath string
	Model                   *model.Model
	Claim                   *claim.Claim
	// ModelText is the model's file, if the page is to hold it.
	ModelText string
	// Certificate is the path of the certificate, if one was asked for.
	Certificate string
	// Command and Version let the reader of a page repeat the audit.
	Command, Version string
}

const (
	valueDigits = 17 // all that a double holds
	sizeDigits  = 3
)

// value gives a printed number as it was printed, and any other as a fraction.
func value(x rational.Rat) string {
	if text, exact := x.Decimal(valueDigits); exact && !x.IsInt() {
		return text
	}
	return numtext.Brief(x)
}

func optional(x *rational.Rat) string {
	if x == nil {
		return ""
	}
	return value(*x)
}

func size(x rational.Rat) string {
	text, _ := x.Decimal(sizeDigits)
	return text
}

// findings are the facts that are known before the search.
func (c *Case) findings(r *audit.Result) []report.Fact {
	says := strings.ReplaceAll(string(r.Claim), "-", " ")
	if c.Claim.Objective != nil {
		says += ", objective " + value(c.Claim.Objective.Value)
	}
	if r.Format != "" {
		says += " (" + r.Format + ")"
	}
	facts := []report.Fact{{Label: "claim", Value: says}}
	if r.PointObjective != nil {
		facts = append(facts, report.Fact{Label: "point", Value: feasibility(r)})
	}
	return facts
}

var severityWords = map[audit.Severity]string{
	audit.Beyond:          "beyond the tolerance",
	audit.WithinTolerance: "within the tolerance",
	audit.WithinPrinting:  "within the printed digits",
}

func feasibility(r *audit.Result) string {
	if len(r.Violations) == 0 {
		return "exactly feasible, objective " + optional(r.PointObjective)
	}
	counts := map[audit.Severity]int{}
	for k := range r.Violations {
		counts[r.Violations[k].Severity]++
	}
	var parts []string
	for _, s := range []audit.Severity{audit.Beyond, audit.WithinTolerance, audit.WithinPrinting} {
		if counts[s] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[s], severityWords[s]))
		}
	}
	return numtext.Count(len(r.Violations), "violation") + ": " + strings.Join(parts, ", ")
}

// outcome are the facts that the repair and the search add.
func (c *Case) outcome(r *audit.Result) []report.Fact {
	var facts []report.Fact
	add := func(label, text string) {
		if text != "" {
			facts = append(facts, report.Fact{Label: label, Value: text})
		}
	}
	if p := r.Repair; p != nil && p.Moved > 0 {
		add("repair", fmt.Sprintf("%s moved, by at most %s (%s); objective %s",
			numtext.Count(p.Moved, "value"), size(p.Distance), p.Variable, value(p.Objective)))
	}
	switch {
	case r.Optimum != nil:
		add("optimum", value(*r.Optimum))
	case r.Status == exactcut.Limit:
		add("search", "stopped at a limit")
		add("best", optional(r.Objective))
		add("bound", optional(r.Bound))
	default:
		add("model", string(r.Status))
	}
	if r.Gap != nil && !r.Gap.IsZero() {
		add("gap", value(*r.Gap))
	}
	if r.Conflict != nil {
		kind := ", irreducible"
		if !r.Conflict.Irreducible {
			kind = ", not reduced to the end before a limit"
		}
		add("conflict", numtext.Count(len(r.Conflict.Rows), "row")+kind)
	}
	if r.Certified {
		add("certificate", c.Certificate)
	}
	return facts
}

// table is rows of text under a header, and a count of those left out.
type table struct {
	header []string
	rows   [][]string
	more   int
}

func (t *table) add(most int, row func() []string) {
	if len(t.rows) < most {
		t.rows = append(t.rows, row())
	} else {
		t.more++
	}
}

func violationTable(r *audit.Result, most int) table {
	t := table{header: []string{"Kind", "Name", "Value", "Limit", "Absolute", "Relative", "Explained by"}}
	for k := range r.Violations {
		t.add(most, func() []string {
			v := &r.Violations[k]
			excuse := string(v.Severity)
			if v.Severity == audit.Beyond {
				excuse = "nothing"
			}
			activity, _ := v.Value.Decimal(valueDigits)
			limit, _ := v.Limit.Decimal(valueDigits)
			return []string{string(v.Kind), v.Name, activity, limit, size(v.Absolute), size(v.Relative), excuse}
		})
	}
	return t
}

// pointTable shows where an exact point differs from the file's, or else from zero.
func (c *Case) pointTable(title string, p *audit.Point, most int) table {
	t := table{header: []string{"Variable", "In the file", terminal.Capitalised(title)}}
	given := c.Claim.Values
	if given == nil {
		t.header = []string{"Variable", terminal.Capitalised(title)}
	}
	unknown := make([]bool, len(p.Values))
	for _, j := range c.Claim.Unknown {
		unknown[j] = true
	}
	for _, j := range spell.Variables(c.Model) {
		switch x := p.Values[j]; {
		case unknown[j] && !x.IsZero():
			t.add(most, func() []string { return []string{p.Names[j], "not listed", value(x)} })
		case given == nil && !x.IsZero():
			t.add(most, func() []string { return []string{p.Names[j], value(x)} })
		case given != nil && !x.Equal(given[j].Value):
			t.add(most, func() []string { return []string{p.Names[j], value(given[j].Value), value(x)} })
		}
	}
	return t
}

// evidence returns the exact point that bears most on the verdict, or nil.
func evidence(r *audit.Result) (title string, p *audit.Point) {
	switch {
	case r.Verdict == audit.Confirmed:
		return "", nil
	case r.Repair != nil && r.Verdict != audit.Suboptimal:
		return "repaired", &r.Repair.Point
	case r.Optimum != nil:
		return "optimal", r.Best
	}
	return "feasible", r.Best
}

// rowTexts writes out the first few of the named rows.
func (c *Case) rowTexts(names []string, most int) []string {
	index := make(map[string]int, len(c.Model.Rows))
	for i := range c.Model.Rows {
		index[c.Model.RowName(i)] = i
	}
	return abridged(names, most, func(name string) string { return spell.Row(c.Model, index[name]) })
}

func (c *Case) conflictLines(conflict *audit.Conflict, most int) []string {
	return append(c.rowTexts(conflict.Rows, most), abridged(conflict.Bounds, most, func(b string) string { return "bound: " + b })...)
}

func abridged(items []string, most int, text func(string) string) []string {
	lines := make([]string, 0, min(len(items), most)+1)
	for _, item := range items[:min(len(items), most)] {
		lines = append(lines, text(item))
	}
	if len(items) > most {
		lines = append(lines, fmt.Sprintf("... and %d more", len(items)-most))
	}
	return lines
}
