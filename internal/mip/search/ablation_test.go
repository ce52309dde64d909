package search

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/mip/domain"
	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/mip/separate"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
)

var ablations = []struct {
	name  string
	leave func(*plan)
}{
	{"slow-presolve", func(p *plan) { p.without = slowPresolve }},
	{"learner", func(p *plan) { p.without = backjumping }},
	{"lessons", func(p *plan) { p.without = lessons }},
	{"tree-cuts", func(p *plan) { p.without = treeCuts }},
	{"orbits", func(p *plan) { p.without = orbits }},
	{"felling", func(p *plan) { p.without = felling }},
	{"pump", func(p *plan) { p.without = pumping }},
	{"neighbourhoods", func(p *plan) { p.nesting = 0 }},
	{"aggregated-cuts", func(p *plan) { p.idleFamilies = separate.Aggregated }},
	{"tableau-cuts", func(p *plan) { p.idleFamilies = separate.Tableau }},
	{"parity-cuts", func(p *plan) { p.idleFamilies = separate.Parity }},
	{"implied-cuts", func(p *plan) { p.idleFamilies = separate.Implied }},
}

// The work of a run that misses, and the shift of the mean. A second is about 6e8.
const ablationLimit, ablationShift = 5e9, 2e8

// BenchmarkWithout leaves out one technique at a time, on the files that EXACTCUT_MODELS lists.
// It compares counted work, which does not depend on the machine's load.
func BenchmarkWithout(b *testing.B) {
	paths := strings.Fields(os.Getenv("EXACTCUT_MODELS"))
	if len(paths) == 0 {
		b.Skip("set EXACTCUT_MODELS to some model files")
	}
	models, usual := make([]*model.Model, len(paths)), make([]float64, len(paths))
	for k, path := range paths {
		var err error
		models[k], err = modelfile.Read(path, modelfile.Options{})
		require.NoError(b, err)
		usual[k] = workUnder(b, models[k], fullPlan)
	}
	for _, a := range ablations {
		b.Run(a.name, func(b *testing.B) {
			p, work, lost, doubled := fullPlan, make([]float64, len(paths)), 0, []string(nil)
			a.leave(&p)
			for k, m := range models {
				if work[k] = workUnder(b, m, p); work[k] == ablationLimit && usual[k] < ablationLimit {
					lost++
				}
				if work[k] > 2*usual[k]+ablationShift {
					doubled = append(doubled, filepath.Base(paths[k]))
				}
			}
			b.ReportMetric(shiftedMean(work)/shiftedMean(usual), "work-ratio")
			b.ReportMetric(float64(lost), "lost")
			b.Log("more than doubled:", doubled)
		})
	}
}

func workUnder(b *testing.B, m *model.Model, p plan) float64 {
	b.Helper()
	ctx, cancel := context.WithCancelCause(b.Context())
	defer cancel(nil)
	s := &solver{ctx: ctx, cancel: cancel, model: m, ledger: &ledger{}, plan: p, workLimit: ablationLimit}
	given := program.FromModel(m, nil)
	status, _, err := s.run(domain.New(given), given.Rows)
	if require.NoError(b, err); status != Optimal {
		return ablationLimit
	}
	return min(float64(s.work+s.presolving), ablationLimit)
}

func shiftedMean(works []float64) float64 {
	sum := 0.0
	for _, work := range works {
		sum += math.Log(work + ablationShift)
	}
	return math.Exp(sum/float64(len(works))) - ablationShift
}
