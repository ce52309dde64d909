// Package paper repeats the experiment of Perry's paper in exact arithmetic and
// in that of its machine, and sets the counts beside those of 1974.
package paper

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
	"github.com/exactcut/exactcut/testdata/haldi"
)

// Caveat must accompany any comparison with the paper's counts.
const Caveat = "The problems are reconstructions. The paper does not print them, and a language model recalled\n" +
	"them without Haldi's 1964 report at hand. Row order, ties and the right side of ibm5 may differ\n" +
	"from the originals, so the counts are comparable only roughly."

// The variants that are run: each rule with the strengthened cut, and each
// family under the default rule.
var (
	rules    = []cuts.Rule{cuts.V1, cuts.V2, cuts.V3, cuts.Best}
	families = []cuts.Family{cuts.Strengthened, cuts.Gomory, cuts.Complementary, cuts.Dantzig}
)

// Comparison is the whole experiment.
type Comparison struct {
	Note     string    `json:"note"`
	Problems []Problem `json:"problems"`
	Matches  []Match   `json:"matches"`
}

// Problem is a line of the tables.
type Problem struct {
	Name      string           `json:"name"`
	Table     int              `json:"table"`
	Optimum   rational.Rat     `json:"optimum"`
	Published map[string]Entry `json:"published"`
	Rules     map[string]Run   `json:"rules"`
	Families  map[string]Run   `json:"families"`
	// Twins holds the floating-point runs, by reading and then by rule.
	Twins map[string]map[string]TwinRun `json:"twins"`
}

// Run is one exact solve.
type Run struct {
	Entry
	Cuts    int64 `json:"cuts"`
	Guarded int64 `json:"guarded_cuts"`
	// Retreated means that the guard finished the run with Gomory's cut.
	Retreated bool `json:"retreated,omitempty"`
}

// Compare solves the problems. If ctx ends, it returns those that are done, and the error.
func Compare(ctx context.Context) (*Comparison, error) {
	c := &Comparison{Note: Caveat}
	for _, line := range published {
		p := Problem{Name: line.name, Table: line.table, Published: map[string]Entry{}, Rules: map[string]Run{}, Families: map[string]Run{}}
		for k, code := range Codes {
			p.Published[code] = line.entries[k]
		}
		if err := p.solve(ctx); err != nil {
			return c, err
		}
		c.Problems = append(c.Problems, p)
		c.Matches = matches(c.Problems)
	}
	return c, nil
}

func (p *Problem) solve(ctx context.Context) error {
	text, err := haldi.Files.ReadFile(p.Name + ".lp")
	if err != nil {
		return err
	}
	m, err := modelfile.Decode(p.Name+".lp", bytes.NewReader(text), modelfile.Options{})
	if err != nil {
		return err
	}
	for _, rule := range rules {
		if p.Rules[rule.String()], err = p.run(ctx, m, cuts.Options{Rule: rule}); err != nil {
			return err
		}
	}
	for _, family := range families {
		if p.Families[family.String()], err = p.run(ctx, m, cuts.Options{Family: family}); err != nil {
			return err
		}
	}
	return p.runTwins(ctx, m)
}

func (p *Problem) run(ctx context.Context, m *model.Model, options cuts.Options) (Run, error) {
	started := time.Now()
	problem, err := cuts.Prepare(m, options)
	if err != nil {
		return Run{}, err
	}
	result := problem.Solve(ctx, cuts.Control{PivotLimit: PivotLimit})
	run := Run{
		Entry: Entry{Pivots: result.Pivots, Seconds: time.Since(started).Seconds(), Unfinished: result.Status == cuts.Limit},
		Cuts:  result.Cuts, Guarded: result.Guarded, Retreated: result.Retreated,
	}
	if run.Unfinished {
		return run, ctx.Err()
	}
	if err := m.Check(result.Point); err != nil {
		return run, fmt.Errorf("internal fault, please report it: %s ends at an infeasible point: %w", p.Name, err)
	}
	optimum := m.Objective(result.Point)
	if len(p.Rules) > 0 && !optimum.Equal(p.Optimum) {
		return run, fmt.Errorf("internal fault, please report it: %s has the optima %s and %s", p.Name, p.Optimum, optimum)
	}
	p.Optimum = optimum
	return run, nil
}
