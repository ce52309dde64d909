package paper

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/model"
)

// The paper gives no values for its tolerances. These are the defaults of
// crosscheck --precision cdc6400, which were not fitted to its counts.
var twinTolerances = arith.Tolerances{Eps1: 1e-8, Eps2: 1e-6, Pivot: 1e-8, Feasibility: 1e-8, Tie: 1e-8}

// reading settles two points on which the paper is silent.
type reading struct {
	name             string
	literal, noGuard bool
}

var (
	readings = []reading{
		{"sound", false, false}, {"sound-no-guard", false, true}, {"literal", true, false}, {"literal-no-guard", true, true},
	}
	paperRules = []cuts.Rule{cuts.V1, cuts.V2, cuts.V3}
)

// TwinRun is one solve in the arithmetic of the CDC 6400.
type TwinRun struct {
	Pivots int64 `json:"pivots"`
	Cuts   int64 `json:"cuts"`
	// Outcome is right, wrong or stalled.
	Outcome string `json:"outcome"`
}

const (
	right   = "right"
	wrong   = "wrong"
	stalled = "stalled"
)

// runTwins needs the optimum to be known.
func (p *Problem) runTwins(ctx context.Context, m *model.Model) error {
	p.Twins = map[string]map[string]TwinRun{}
	for _, r := range readings {
		p.Twins[r.name] = map[string]TwinRun{}
		for _, rule := range paperRules {
			problem, err := cuts.Prepare(m, cuts.Options{Rule: rule, LiteralSlack: r.literal, NoGuard: r.noGuard})
			if err != nil {
				return err
			}
			if problem, err = problem.Settled(ctx); err != nil {
				return err
			}
			result := problem.Solve(ctx, cuts.Control{PivotLimit: PivotLimit, Numbers: arith.NewChopped(twinTolerances)})
			run := TwinRun{Pivots: result.Pivots, Cuts: result.Cuts, Outcome: wrong}
			if result.Status == cuts.Limit {
				run.Outcome = stalled
			} else if result.Status == cuts.Optimal && m.Check(result.Point) == nil && m.Objective(result.Point).Equal(p.Optimum) {
				run.Outcome = right
			}
			p.Twins[r.name][rule.String()] = run
		}
	}
	return ctx.Err()
}

// Match says how near the twins of one reading come to the counts of 1974.
type Match struct {
	Reading string `json:"reading"`
	Runs    int    `json:"runs"`
	Right   int    `json:"right"`
	// Equal counts the right runs with the paper's very count, and Near those within
	// a quarter of it.
	Equal int `json:"equal"`
	Near  int `json:"near"`
}

func matches(problems []Problem) (all []Match) {
	for _, r := range readings {
		match := Match{Reading: r.name}
		for _, p := range problems {
			for rule, run := range p.Twins[r.name] {
				if match.Runs++; run.Outcome != right {
					continue
				}
				match.Right++
				printed := p.Published[strings.ToUpper(rule)].Pivots
				if run.Pivots == printed {
					match.Equal++
				}
				if math.Abs(float64(run.Pivots-printed)) <= float64(printed)/4 {
					match.Near++
				}
			}
		}
		all = append(all, match)
	}
	return all
}

// twinColumns sets the twins of a rule beside its count of 1974 and its exact one.
func twinColumns(rule cuts.Rule) []column {
	code := strings.ToUpper(rule.String())
	columns := []column{
		summed(code, func(p Problem) Run { return Run{Entry: p.Published[code]} }, pivots),
		summed("exact", func(p Problem) Run { return p.Rules[rule.String()] }, pivots),
	}
	for _, r := range readings {
		columns = append(columns, column{r.name, func(problems []Problem) string {
			sum, failed := int64(0), 0
			for _, p := range problems {
				run := p.Twins[r.name][rule.String()]
				if sum += run.Pivots; run.Outcome == right {
					continue
				}
				if failed++; len(problems) == 1 {
					return fmt.Sprintf("%s %d", run.Outcome, run.Pivots)
				}
			}
			if failed > 0 {
				return fmt.Sprintf("%d fail", failed)
			}
			return strconv.FormatInt(sum, 10)
		}})
	}
	return columns
}
