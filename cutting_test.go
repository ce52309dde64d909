package exactcut_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/internal/testkit/cutkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// proveByCuts solves m, and requires that the checker finds the answer proven.
func proveByCuts(ctx context.Context, t *testing.T, m *model.Model, options cuts.Options, path string) (result *exactcut.Result, claim string) {
	t.Helper()
	result, err := exactcut.Solve(ctx, m, exactcut.Options{Method: exactcut.CuttingPlanes, Cuts: options, Certificate: path})
	require.NoError(t, err)
	if result.Status == exactcut.Unbounded {
		// A point so far along the ray is feasible only if no side is in its way.
		far := make([]rational.Rat, len(m.Vars))
		for j := range far {
			far[j] = rational.FromBig(result.Values[j]).Add(rational.FromBig(result.Ray[j]).Mul(rational.Int(1e18)))
		}
		require.NoError(t, m.Relaxed().Check(far))
		gain := m.Objective(far).Cmp(rational.FromBig(result.Objective))
		require.True(t, gain != 0 && gain > 0 == m.Maximize)
		return result, ""
	}
	proven, err := certificate.CheckFile(t.Context(), path, certificate.Options{Model: m})
	require.NoError(t, err)
	switch result.Status {
	case exactcut.Optimal:
		require.Equal(t, fmt.Sprintf("range %[1]s %[1]s", result.Objective.RatString()), proven.String())
	case exactcut.Infeasible:
		require.Equal(t, "infeasible", proven.String())
	default:
	}
	return result, proven.String()
}

func cuttingModel(t *testing.T, elem ...string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(testkit.Root(t, append([]string{"testdata"}, elem...)...), modelfile.Options{})
	require.NoError(t, err)
	return m
}

func TestCutsCertifyRandomPrograms(t *testing.T) {
	programs := uint64(200)
	if testkit.IsLong() {
		programs = 2000
	}
	for name, generate := range map[string]func(uint64) *model.Model{"small": cutkit.Small, "mixed": cutkit.Mixed, "open": cutkit.Open} {
		t.Run(name, func(t *testing.T) {
			path, seen := filepath.Join(t.TempDir(), "proof.vipr"), map[exactcut.Status]uint64{}
			for seed := range programs {
				options := cuts.Options{Rule: cuts.Rule(seed % 5)}
				if name != "mixed" {
					options.Family = cuts.Family(seed % 4)
				}
				result, claim := proveByCuts(t.Context(), t, generate(seed), options, path)
				if seen[result.Status]++; testkit.IsLong() && seed%61 == 0 && claim != "" {
					require.Equal(t, claim, testkit.SecondOpinion(t, path), "seed %d", seed)
				}
			}
			t.Log(seen)
			assert.Positive(t, seen[exactcut.Optimal])
			assert.Positive(t, seen[exactcut.Infeasible])
			if name == "mixed" {
				assert.Less(t, seen[exactcut.Limit], programs/50)
			} else {
				assert.Zero(t, seen[exactcut.Limit])
			}
		})
	}
}

func TestCutsSolveTheTraps(t *testing.T) {
	for _, want := range testkit.Table(t, testkit.Root(t, "testdata", "traps", "expected.tsv")) {
		t.Run(want["file"], func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "proof.vipr")
			result, claim := proveByCuts(t.Context(), t, cuttingModel(t, "traps", want["file"]), cuts.Options{}, path)
			require.Equal(t, want["status"], string(result.Status))
			if result.Status == exactcut.Optimal {
				assert.Equal(t, want["objective"], result.Objective.RatString())
			}
			if claim != "" && (testkit.IsLong() || result.Cuts > 2) {
				assert.Equal(t, claim, testkit.SecondOpinion(t, path))
			}
		})
	}
}

// The Dantzig cut stalls on fc1, so this run also passes the guard's last resort.
func TestCutsCertifyTheBoundWhereverTheyStop(t *testing.T) {
	m, path := cuttingModel(t, "haldi", "fc1.lp"), filepath.Join(t.TempDir(), "proof.vipr")
	var restart int64
	whole, _ := proveByCuts(t.Context(), t, m, cuts.Options{Family: cuts.Dantzig, Observe: func(s *cuts.Step) {
		if s.Event == cuts.Started {
			restart = s.Pivots
		}
	}}, path)
	require.True(t, whole.GuardRestarted)
	for _, pivots := range []int64{1, 8, 9, restart, restart + 1, whole.Pivots - 1} {
		ctx, cancel := context.WithCancel(t.Context())
		result, claim := proveByCuts(ctx, t, m, cuts.Options{Family: cuts.Dantzig, Observe: func(s *cuts.Step) {
			if s.Pivots == pivots {
				cancel()
			}
		}}, path)
		cancel()
		require.Equal(t, exactcut.Limit, result.Status)
		assert.Equal(t, "interrupted", result.Reason)
		if pivots == 1 {
			assert.Equal(t, "range -inf inf", claim)
			continue
		}
		assert.Regexp(t, "^range [^ ]+ "+result.Bound.RatString()+"$", claim)
		assert.GreaterOrEqual(t, result.Bound.Cmp(whole.Objective), 0)
	}
}

func TestTheLiteralSlackProvesNothing(t *testing.T) {
	result, err := exactcut.Solve(t.Context(), cuttingModel(t, "haldi", "fc5.lp"),
		exactcut.Options{Method: exactcut.CuttingPlanes, Cuts: cuts.Options{Rule: cuts.V1, LiteralSlack: true}})
	require.NoError(t, err)
	assert.Equal(t, exactcut.Unproven, result.Status)
	assert.Equal(t, "75", result.Objective.RatString())
	assert.Nil(t, result.Bound)
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestAFailingTraceStopsTheCuts(t *testing.T) {
	_, err := exactcut.Solve(t.Context(), cuttingModel(t, "haldi", "fc5.lp"), exactcut.Options{Method: exactcut.CuttingPlanes, Trace: fullDisk{}})
	assert.ErrorContains(t, err, "writing the trace: no space left")
}

func TestCutsOnAnEmptyModel(t *testing.T) {
	_, claim := proveByCuts(t.Context(), t, &model.Model{Constant: rational.Int(3)}, cuts.Options{Rule: cuts.Best}, filepath.Join(t.TempDir(), "proof.vipr"))
	assert.Equal(t, "range 3 3", claim)
}
