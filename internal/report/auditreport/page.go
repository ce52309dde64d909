package auditreport

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/spell"
)

const (
	// pageRows keeps a page small enough to attach to a bug report.
	pageRows = 1000
	// pageViolatedRows is how many of the worst rows a page writes out.
	pageViolatedRows = 10
)

func tone(v audit.Verdict) report.Tone {
	switch {
	case v.Holds():
		return report.Good
	case v.Refutes():
		return report.Bad
	}
	return report.Unknown
}

// WritePage writes the audit as a page that stands alone.
func (c *Case) WritePage(w io.Writer, r *audit.Result) error {
	page := report.New("Audit of " + filepath.Base(c.SolutionPath))
	page.Finding(tone(r.Verdict), string(r.Verdict)+". "+r.Summary)
	page.Facts(append(c.findings(r), c.outcome(r)...)...)
	addList(page, "Likely causes", r.Causes)
	addList(page, "Notes", r.Notes)
	c.addViolations(page, r)
	if c.ModelText != "" {
		page.Heading("The model")
		page.Code(c.ModelText)
	}
	if r.Conflict != nil {
		page.Heading("Conflict")
		page.Paragraph("No point satisfies these rows and bounds together.")
		page.Code(strings.Join(c.conflictLines(r.Conflict, pageRows), "\n"))
	}
	if r.Repair != nil {
		c.addPoint(page, "The repaired point", "repaired", &r.Repair.Point)
	}
	if betterKnown := r.Gap == nil || r.Gap.Sign() > 0; r.Best != nil && betterKnown {
		if r.Optimum != nil {
			c.addPoint(page, "An optimal point", "optimal", r.Best)
		} else {
			c.addPoint(page, "The best point found", "feasible", r.Best)
		}
	}
	page.Heading("What was audited")
	page.Facts(
		report.Fact{Label: "model", Value: c.ModelPath + ": " + spell.Size(c.Model)},
		report.Fact{Label: "solution", Value: c.SolutionPath},
		report.Fact{Label: "tolerance", Value: value(r.Tolerance)},
	)
	page.Stamp(c.Command, c.Version)
	return page.Write(w)
}

func addList(page *report.Page, heading string, items []string) {
	if len(items) > 0 {
		page.Heading(heading)
		page.List(items...)
	}
}

func addTable(page *report.Page, t table) {
	if len(t.rows) > 0 {
		page.Table(t.header, t.rows)
	}
	if t.more > 0 {
		page.Paragraph(fmt.Sprintf("%d more are left out here. The output of --json has them all.", t.more))
	}
}

func (c *Case) addViolations(page *report.Page, r *audit.Result) {
	if len(r.Violations) == 0 {
		return
	}
	page.Heading("Violations")
	page.Paragraph("Those of the point exactly as the file writes it, the worst first. " +
		"One that printing explains is no fault of the solver's.")
	addTable(page, violationTable(r, pageRows))
	var rows []string
	for k := range r.Violations {
		if v := &r.Violations[k]; v.Kind == audit.Row && v.Severity != audit.WithinPrinting {
			rows = append(rows, v.Name)
		}
	}
	if rows != nil {
		page.Code(strings.Join(c.rowTexts(rows, pageViolatedRows), "\n"))
	}
}

func (c *Case) addPoint(page *report.Page, heading, title string, p *audit.Point) {
	page.Heading(heading)
	if c.Claim.Values == nil {
		page.Paragraph("It satisfies the model exactly. The variables that are not listed are zero.")
	} else {
		page.Paragraph("It satisfies the model exactly. The variables that are not listed keep their values from the file.")
	}
	addTable(page, c.pointTable(title, p, pageRows))
}
