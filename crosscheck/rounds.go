package crosscheck

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/lp/simplex"
	"github.com/exactcut/exactcut/internal/rounds"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// pointSearch is how hard feasible points are sought.
type pointSearch struct {
	count int
	nodes int64
}

// knownPoints is what such a search found.
type knownPoints struct {
	exact  ExactRun
	points []*rounds.Point
}

func (r *Reference) knownPoints(ctx context.Context, s pointSearch) (*knownPoints, error) {
	r.mu.Lock()
	if r.points[s] == nil {
		r.points[s] = &lazy[*knownPoints]{}
	}
	known := r.points[s]
	r.mu.Unlock()
	return known.get(func() (*knownPoints, error) {
		result, points, err := rounds.FindPoints(ctx, r.model, s.count, s.nodes)
		if err != nil {
			return nil, err
		}
		k := &knownPoints{ExactRun{Status: string(result.Status), Pivots: result.Pivots, Cuts: result.Cuts}, points}
		if result.Objective != nil {
			k.exact.Objective = new(rational.FromBig(result.Objective))
		}
		if result.Status == exactcut.Limit {
			k.exact.Note = fmt.Sprintf("the exact search was given %d nodes, and proved no optimum", s.nodes)
		}
		return k, nil
	})
}

func (r *Reference) runRounds(ctx context.Context, o *Options) (*Report, error) {
	program, err := r.program.get(func() (*rounds.Program, error) { return rounds.New(ctx, r.model) })
	if err != nil {
		return nil, err
	}
	options := r.roundsOptions(o)
	known, err := r.knownPoints(ctx, pointSearch{cmp.Or(o.Rounds.Points, rounds.AffordablePoints(r.model)), options.NodeLimit})
	if err != nil {
		return nil, err
	}
	options.Points = known.points
	t := &tally{model: r.model, options: o, Report: newReport(o)}
	t.Exact = known.exact
	t.RoundsReport = &RoundsReport{Causes: map[string]CauseCounts{}, SourceRows: SourceRows{PerRound: options.Rows}, KnownPoints: len(known.points)}
	result, err := program.Run(ctx, options, t)
	if err != nil {
		return nil, err
	}
	t.conclude(result)
	if !o.ListCuts {
		r.remember(o, result.Eps1Span, result.Eps2Span, &t.Report)
	}
	return &t.Report, nil
}

// tally fills a report in as the rounds go by.
type tally struct {
	Report
	model   *model.Model
	options *Options
	pivots  int64 // after the last round
}

func (t *tally) round() int64 { return int64(t.RoundsMade + 1) }

// Value implements rounds.Observer, as do the next three.
func (t *tally) Value(seen, truth float64) { t.examineValue(seen, truth, t.options.Eps2, t.round()) }
func (t *tally) Entry(seen, truth float64) { t.examineEntry(seen, truth, t.options.Eps1, t.round()) }

func (t *tally) Cut(c *rounds.Cut) {
	counts, verdict := &t.Cuts, "unknown"
	if counts.Made++; c.Limit <= t.Tolerances.Feasibility {
		counts.Harmless++
	}
	switch {
	case c.Witness != nil:
		verdict = "invalid"
		t.countInvalid(c)
	case c.Limit == 0:
		verdict = "valid"
		counts.Valid++
	default:
		counts.Unknown++
	}
	if !t.options.ListCuts {
		return
	}
	listed := JudgedCut{
		Cut: counts.Made, Source: t.model.VarName(c.Source), Coefficients: map[string]float64{}, Side: c.Lower,
		Verdict: verdict, Amount: c.Amount, Limit: ifFinite(c.Limit), Cause: string(c.Cause), Witness: *t.witness(c),
	}
	for k, j := range c.Index {
		listed.Coefficients[t.model.VarName(int(j))] = c.Value[k]
	}
	t.CutList = append(t.CutList, listed)
}

func (t *tally) countInvalid(c *rounds.Cut) {
	cause := t.Causes[string(c.Cause)]
	t.Cuts.Invalid++
	if cause.Invalid++; c.Amount > t.Tolerances.Feasibility {
		t.Cuts.Harmful++
		cause.Harmful++
	}
	if t.Causes[string(c.Cause)] = cause; c.Cause == rounds.Inherited {
		t.Cuts.Inherited++
	}
	if t.WorstInvalidCut != nil && c.Amount <= t.WorstInvalidCut.Amount {
		return
	}
	terms := make([]string, len(c.Index))
	text := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	for k, j := range c.Index {
		terms[k] = text(c.Value[k]) + " " + t.model.VarName(int(j))
	}
	t.WorstInvalidCut = &InvalidCut{
		Cut: t.Cuts.Made, Pivot: t.pivots, Source: t.model.VarName(c.Source), Amount: c.Amount, Danger: string(c.Cause),
		Inequality: atLeast(terms, text(c.Lower)), Witness: t.witness(c),
	}
	t.FirstInvalidCut = cmp.Or(t.FirstInvalidCut, t.WorstInvalidCut)
}

func atLeast(terms []string, side string) string {
	return strings.ReplaceAll(strings.Join(terms, " + "), " + -", " - ") + " >= " + side
}

func (t *tally) witness(c *rounds.Cut) *Witness {
	w := &Witness{Round: int(t.round()), Inherited: c.Cause == rounds.Inherited}
	for _, b := range c.Branches {
		relation := " >= "
		if b.Upper {
			relation = " <= "
		}
		w.Branches = append(w.Branches, t.model.VarName(b.Var)+relation+b.Value.String())
	}
	if c.Witness != nil {
		w.Point = map[string]rational.Rat{}
		for j, x := range c.Witness.Values {
			if !x.IsZero() {
				w.Point[t.model.VarName(j)] = x
			}
		}
	}
	return w
}

func (t *tally) Round(r *rounds.Round) {
	t.RoundsMade, t.pivots = t.RoundsMade+1, r.Pivots
	rows := &t.SourceRows
	rows.Fractional, rows.Taken, rows.Rejected = rows.Fractional+r.Fractional, rows.Taken+r.Taken, rows.Rejected+r.Rejected
	if r.Singular {
		t.SingularBases++
	}
	round := &RoundSample{Round: t.RoundsMade, Dive: r.Dive, Verdicts: t.Cuts}
	if r.Status == simplex.Optimal {
		round.Objective = ifFinite(r.Objective)
	}
	t.addSample(Sample{
		Pivot: r.Pivots, Cuts: t.Cuts.Made, Drift: r.Drift, RelativeDrift: r.RelativeDrift, Bits: r.Bits, Windows: t.Windows,
		DigitsLost: digitsLost(big.NewFloat(r.RelativeDrift), t.options.Precision.Bits()), RoundSample: round,
	}, t.options.Samples)
}

func ifFinite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

func (t *tally) conclude(r *rounds.Result) {
	t.Twin = TwinRun{Status: string(exactcut.Limit), Pivots: r.Pivots, Cuts: t.Cuts.Made}
	if r.Relaxed {
		t.FirstBound, t.LastBound, t.GapClosed = ifFinite(r.First), ifFinite(r.Last), t.gapClosed(r)
	}
	switch t.Outcome = Agrees; r.Status {
	case simplex.Optimal:
		if r.Integral {
			t.Twin.Status, t.Twin.Objective = string(exactcut.Optimal), t.LastBound
		}
	case simplex.Infeasible:
		if t.Twin.Status = string(exactcut.Infeasible); t.KnownPoints > 0 {
			t.Outcome = WrongStatus
		}
	case simplex.Unbounded:
		if t.Twin.Status = string(exactcut.Unbounded); t.Exact.Status == string(exactcut.Optimal) {
			t.Outcome = WrongStatus
		}
	default:
		t.Outcome, t.Twin.Reason = Stalled, "the simplex method ended with: "+r.Status.String()
	}
	if t.Cuts.Harmful > 0 {
		t.Outcome = HarmfulCut
	}
}

func (t *tally) gapClosed(r *rounds.Result) *float64 {
	if t.Exact.Objective == nil {
		return nil
	}
	const noGap = 1e-9 // relative; below it the twin's own error would be measured
	gap := t.Exact.Objective.Float64() - r.First
	if math.Abs(gap) <= noGap*max(1, math.Abs(r.First)) {
		return nil
	}
	return ifFinite(min(max((r.Last-r.First)/gap, 0), 1))
}
