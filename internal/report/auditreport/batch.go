package auditreport

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/terminal"
)

// recordVersion is the version of a line of JSON Lines.
const recordVersion = 1

// unreadable stands in a table where a pair has no verdict.
const unreadable = "error"

// Record is one line of JSON Lines: a pair, and the fields of its audit.
type Record struct {
	Version  int             `json:"version"`
	Model    string          `json:"model"`
	Solution string          `json:"solution"`
	Expect   []audit.Verdict `json:"expect,omitempty"`
	Passed   bool            `json:"passed"`
	Error    string          `json:"error,omitempty"`
	*audit.Result
}

// NewRecord returns the record of an entry.
func NewRecord(e *audit.Entry) Record {
	r := Record{Version: recordVersion, Model: e.Model, Solution: e.Solution, Expect: e.Expect, Passed: e.Passed(), Result: e.Result}
	if e.Err != nil {
		r.Error = e.Err.Error()
	}
	return r
}

func (r *Record) verdict() string {
	if r.Result == nil {
		return unreadable
	}
	return string(r.Verdict)
}

func (r *Record) reason() string {
	if r.Result == nil {
		return r.Error
	}
	if len(r.Expect) > 0 && !r.Passed {
		return fmt.Sprintf("Expected %v. %s", r.Expect, r.Summary)
	}
	return r.Summary
}

// Batch is the summary of many audits.
type Batch struct {
	// Pairs counts those that were to be audited. An interrupt leaves fewer records.
	Pairs    int            `json:"pairs"`
	Passed   int            `json:"passed"`
	Verdicts map[string]int `json:"verdicts"`
	Records  []Record       `json:"audits"`
}

// NewBatch starts the summary of so many pairs.
func NewBatch(pairs int) *Batch {
	return &Batch{Pairs: pairs, Verdicts: map[string]int{}, Records: []Record{}}
}

// Add keeps a record without its points and with only its worst violations, so
// that a long manifest fits in memory.
func (b *Batch) Add(r Record) {
	if r.Result != nil {
		brief := *r.Result
		brief.Best, brief.Repair = nil, nil
		brief.Violations = slices.Clone(brief.Violations[:min(len(brief.Violations), textRows)])
		r.Result = &brief
	}
	if b.Verdicts[r.verdict()]++; r.Passed {
		b.Passed++
	}
	b.Records = append(b.Records, r)
}

func (b *Batch) tally() string {
	text := fmt.Sprintf("%d of %s passed", b.Passed, numtext.Count(b.Pairs, "pair"))
	var parts []string
	for _, verdict := range slices.Sorted(maps.Keys(b.Verdicts)) {
		parts = append(parts, fmt.Sprintf("%d %s", b.Verdicts[verdict], verdict))
	}
	if left := b.Pairs - len(b.Records); left > 0 {
		parts = append(parts, fmt.Sprintf("%d not reached", left))
	}
	if parts != nil {
		text += ": " + strings.Join(parts, ", ")
	}
	return text + "."
}

func (b *Batch) table() table {
	t := table{header: []string{"Model", "Solution", "Verdict", "Claimed", "Optimum", "Passed"}}
	for k := range b.Records {
		r := &b.Records[k]
		claimed, optimum, passed := "", "", "no"
		if r.Result != nil {
			claimed, optimum = cmp.Or(optional(r.Claimed), string(r.Claim)), optional(r.Optimum)
			if r.Status != exactcut.Limit {
				optimum = cmp.Or(optimum, string(r.Status))
			}
		}
		if r.Passed {
			passed = "yes"
		}
		t.rows = append(t.rows, []string{filepath.Base(r.Model), r.Solution, r.verdict(), claimed, optimum, passed})
	}
	return t
}

// Print prints a table of the pairs, the reason for each failure, and the tally.
func (b *Batch) Print(w io.Writer) {
	printTable(w, b.table())
	for k := range b.Records {
		if r := &b.Records[k]; !r.Passed {
			terminal.Paragraph(w, r.Solution+": "+r.reason())
		}
	}
	terminal.Paragraph(w, b.tally())
}

// WritePage writes the summary as a page, with a section for each pair whose
// claim did not hold.
func (b *Batch) WritePage(w io.Writer, title, command, version string) error {
	page := report.New("Audits of " + title)
	mood := report.Bad
	if b.Passed == b.Pairs {
		mood = report.Good
	}
	page.Finding(mood, b.tally())
	addTable(page, b.table())
	for k := range b.Records {
		r := &b.Records[k]
		if r.Passed && r.Verdict.Holds() {
			continue
		}
		page.Heading(r.Solution)
		page.Paragraph(r.verdict() + ". " + r.reason())
		page.Facts(report.Fact{Label: "model", Value: r.Model})
		if r.Result == nil {
			continue
		}
		if remarks := slices.Concat(r.Causes, r.Notes); remarks != nil {
			page.List(remarks...)
		}
		addTable(page, violationTable(r.Result, textRows))
	}
	page.Stamp(command, version)
	return page.Write(w)
}
