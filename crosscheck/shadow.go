package crosscheck

import (
	"fmt"
	"math"
	"math/big"

	"github.com/ALTree/bigfloat"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/arith"
)

// longestShadow is the growth in bits at which exact numbers are given up. By
// then no mantissa of a machine has had a digit of them right for a long time,
// and each further pivot costs more than the twin's whole run.
const longestShadow = 2048

// The causes of an invalid cut.
const (
	spuriousRow        = "spurious_row"
	droppedCoefficient = "dropped_coefficient"
	literalSlack       = "literal_slack"
	plainDrift         = "drift"
)

// twin watches a floating-point run, and keeps its shadow.
type twin struct {
	course
	options *Options
	numbers arith.Rounded
	shadow  arith.Exact
	report  Report
	cuts    []floatCut
	blame   string // the latest danger that can make a cut invalid
	maxBits int    // where the shadow ends
}

func newTwin(options *Options, numbers arith.Rounded) *twin {
	return &twin{options: options, numbers: numbers, blame: plainDrift, report: newReport(options)}
}

func (w *twin) observe(s *cuts.Step) {
	w.course.observe(s)
	if w.report.ShadowEnd == nil {
		w.follow(s)
	}
	if s.Event == cuts.Added {
		w.cuts = append(w.cuts, w.takeCut(s))
	}
}

// follow repeats a step on the shadow.
func (w *twin) follow(s *cuts.Step) {
	switch s.Event {
	case cuts.Started:
		w.shadow.Reset(s.Tableau.Form().Columns + 1)
		s.Tableau.Form().Rows(w.shadow.Append)
		w.maxBits = w.shadow.Bits() + max(longestShadow, 2*w.options.Precision.Bits())
	case cuts.Pivoted:
		w.pivot(s)
	case cuts.Solved:
		w.examineValues(s)
	case cuts.Dropping:
		w.shadow.Remove(s.Row)
	case cuts.Added:
		w.cut(s)
	case cuts.Ended:
	}
	if n := len(w.report.Samples); n > 0 {
		w.report.Samples[n-1].Windows = w.report.Windows
	}
}

func (w *twin) pivot(s *cuts.Step) {
	t := s.Tableau
	if w.shadow.IsZero(s.Row, s.Col) {
		w.report.ShadowEnd = &ShadowEnd{s.Pivots - 1, fmt.Sprintf("the twin pivots on a true zero, in the row of %s and the column of %s",
			t.Name(t.Nonbasic(s.Col)), t.Name(t.Basic(s.Row)))}
		return
	}
	w.shadow.Pivot(s.Row, s.Col)
	absolute, relative := w.numbers.Drift(&w.shadow)
	sample := Sample{
		Pivot: s.Pivots, Cuts: s.Cuts, Drift: finite(absolute), RelativeDrift: finite(relative),
		DigitsLost: digitsLost(relative, w.options.Precision.Bits()), Bits: w.shadow.Bits(),
	}
	r := &w.report
	r.addSample(sample, w.options.Samples)
	if sample.Bits > w.maxBits {
		r.ShadowEnd = &ShadowEnd{s.Pivots, fmt.Sprintf("the exact numbers have grown to %d bits", sample.Bits)}
	}
}

// finite returns the nearest float64 that JSON can hold.
func finite(x *big.Float) float64 {
	f, _ := x.Float64()
	return max(min(f, math.MaxFloat64), -math.MaxFloat64)
}

func digitsLost(relative *big.Float, bits int) float64 {
	if relative.Sign() == 0 || bits == 0 {
		return 0
	}
	all := float64(bits) * math.Log10(2)
	if f := finite(relative); f > 0 {
		return min(max(all+math.Log10(f), 0), all)
	}
	// A long mantissa has errors below the range of float64.
	return max(all+finite(bigfloat.Log(relative))/math.Ln10, 0)
}

func (w *twin) examineValues(s *cuts.Step) {
	rows, _ := s.Tableau.Size()
	for i := range rows {
		if v := s.Tableau.Basic(i); v.Integer && v.Cut == 0 {
			w.report.examineValue(w.numbers.Distance(i, 0, true), w.shadow.Distance(i, 0, true), w.options.Eps2, s.Pivots)
		}
	}
}

// cut derives the exact cut of the twin's source row.
func (w *twin) cut(s *cuts.Step) {
	// The twin's cut is in place. A placeholder keeps the rows of the two aligned.
	w.shadow.AppendSum(nil)
	fractional := false
	arith.WithSum(&w.shadow, s.Recipe.Source, func(row int) {
		if fractional = w.shadow.Fractional(row); fractional {
			arith.WithSum(w.numbers, s.Recipe.Source, func(int) { w.examineEntries(s, row) })
		}
	})
	w.shadow.Remove(s.Row)
	if !fractional {
		w.blame = spuriousRow
		w.report.ShadowEnd = &ShadowEnd{s.Pivots, fmt.Sprintf("the twin cuts from the row of %s, whose true value is an integer", s.Source())}
		return
	}
	s.Recipe.Apply(&w.shadow)
}

func (w *twin) examineEntries(s *cuts.Step, row int) {
	for j := 1; j < len(s.Recipe.Integer); j++ {
		integer := s.Recipe.Integer[j]
		if w.report.examineEntry(w.numbers.Distance(row, j, integer), w.shadow.Distance(row, j, integer), w.options.Eps1, s.Pivots) {
			w.blame = droppedCoefficient
		}
	}
}
