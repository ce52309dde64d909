// Package pages lays out the HTML reports of solve, crosscheck and sweep.
package pages

import (
	"context"
	"fmt"
	"math/big"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/dense/trace"
	"github.com/exactcut/exactcut/internal/explain"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/report"
	"github.com/exactcut/exactcut/internal/report/explainreport"
	"github.com/exactcut/exactcut/internal/report/spell"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// Solve is a solve that is watched for its page.
type Solve struct {
	name    string
	model   *model.Model
	options exactcut.Options
	result  *exactcut.Result

	bounds, objectives, gaps curve
	record                   trace.Record // of the cutting-plane method
}

// WatchSolve hooks into the options of a solve that is about to start.
func WatchSolve(name string, m *model.Model, options *exactcut.Options) *Solve {
	s := &Solve{name: name, model: m, options: *options}
	if options.Method == exactcut.CuttingPlanes {
		options.Cuts.Observe = s.record.Observe
		return s
	}
	options.Progress = func(p exactcut.Progress) {
		s.bounds.add(p.Elapsed.Seconds(), p.Bound)
		s.objectives.add(p.Elapsed.Seconds(), p.Objective)
		s.gaps.add(p.Elapsed.Seconds(), spell.Gap(p.Objective, p.Bound))
		if s.options.Progress != nil {
			s.options.Progress(p)
		}
	}
	return s
}

// Page lays the finished solve out, with its explanation if e is not nil. For a model of two
// variables that another method solved, it runs the start of the cutting-plane method, to draw its cuts.
func (s *Solve) Page(ctx context.Context, r *exactcut.Result, e *explain.Explanation) *report.Page {
	s.result = r
	m := s.model
	page := report.New("Solution of " + s.name)
	page.Finding(s.finding())
	facts := []report.Fact{{Label: "Model", Value: spell.Size(m)}}
	if r.Status != exactcut.Unbounded {
		facts = append(facts,
			report.Fact{Label: "Objective", Value: inFull(r.Objective)}, report.Fact{Label: "Bound", Value: inFull(r.Bound)})
	}
	if gap := spell.Gap(r.Objective, r.Bound); gap != nil {
		facts = append(facts, report.Fact{Label: "Gap", Value: spell.Percent(gap)})
	}
	page.Heading("Summary")
	page.Facts(append(facts,
		report.Fact{Label: "Method", Value: s.method()},
		report.Fact{Label: "Work", Value: fmt.Sprintf("%s, %s, %s, %.3f s",
			numtext.Count(r.Pivots, "pivot"), numtext.Count(r.Cuts, "cut"), numtext.Count(r.Nodes, "node"), r.Elapsed.Seconds())})...)

	s.addPlane(ctx, page)
	s.addProgress(page)
	rows := make([]int, len(m.Rows))
	if e != nil {
		explainreport.AddTo(page, e)
	}
	for i := range rows {
		rows[i] = i
	}
	addValues(page, "Variable", spell.Variables(m), m.VarName, column{"Value", r.Values}, column{"Reduced cost", r.ReducedCosts}, column{"Ray", r.Ray})
	addValues(page, "Row", rows, m.RowName, column{"Slack", r.Slacks}, column{"Dual", r.Duals}, column{"Farkas multiplier", r.Farkas})
	return page
}

func (s *Solve) finding() (report.Tone, string) {
	r := s.result
	subject := "model"
	if s.options.Relax {
		subject = "relaxation"
	}
	switch r.Status {
	case exactcut.Optimal:
		optimum := "minimum"
		if s.model.Maximize {
			optimum = "maximum"
		}
		return report.Good, fmt.Sprintf("The %s's %s is %s, proven in exact arithmetic.", subject, optimum, brief(r.Objective))
	case exactcut.Infeasible, exactcut.Unbounded:
		return report.Good, fmt.Sprintf("The %s is %s, proven in exact arithmetic.", subject, r.Status)
	default:
		return report.Unknown, "The run ended without a proven optimum: " + r.Reason + "."
	}
}

func (s *Solve) method() string {
	switch {
	case s.options.Method == exactcut.CuttingPlanes:
		return fmt.Sprintf("cutting planes: the %s cut under rule %s", s.options.Cuts.Family, s.options.Cuts.Rule)
	case s.options.Relax || !s.model.HasIntegers() && !s.model.HasConditions():
		return "the simplex method"
	}
	return "branch and cut"
}

// column is a list of numbers under a heading. An empty list is left out.
type column struct {
	heading string
	values  []*big.Rat
}

func addValues(page *report.Page, kind string, order []int, name func(int) string, columns ...column) {
	const mostRows = 10_000 // keeps the page quick to open
	header, count := []string{kind}, 0
	for _, c := range columns {
		if len(c.values) > 0 {
			header, count = append(header, c.heading), len(c.values)
		}
	}
	if count == 0 {
		return
	}
	rows := make([][]string, min(count, mostRows))
	for k := range rows {
		rows[k] = []string{name(order[k])}
		for _, c := range columns {
			if len(c.values) > 0 {
				rows[k] = append(rows[k], brief(c.values[order[k]]))
			}
		}
	}
	page.Heading(kind + "s")
	if count > mostRows {
		page.Paragraph(fmt.Sprintf("The first %d of %d; --json gives them all.", mostRows, count))
	}
	page.Table(header, rows)
}

func brief(x *big.Rat) string { return numtext.Brief(rational.FromBig(x)) }

func inFull(x *big.Rat) string {
	if x == nil {
		return ""
	}
	return numtext.Pair(rational.FromBig(x))
}
