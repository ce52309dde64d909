package cluster_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/certificate"
	"github.com/exactcut/exactcut/internal/cluster"
	"github.com/exactcut/exactcut/internal/file/shard"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

func split(t *testing.T, m *model.Model, parts int, proofs bool) (*cluster.Folder, string) {
	t.Helper()
	dir := t.TempDir()
	f, err := cluster.Create(dir, m, cluster.Plan{Parts: parts, Proofs: proofs, SearchNodes: 1})
	require.NoError(t, err)
	_, err = f.Split(t.Context(), cluster.Options{})
	require.NoError(t, err)
	f, err = cluster.Open(dir)
	require.NoError(t, err)
	return f, dir
}

func work(t *testing.T, f *cluster.Folder, options cluster.Options) cluster.Report {
	t.Helper()
	options.NoCuts = f.Model.Constant.Sign() > 0 // cuts take most of the time, so only some seeds have them
	report, err := f.Work(t.Context(), options)
	assert.NoError(t, err)
	return report
}

// join requires a true answer, and with proofs a certificate of just that about m.
func join(t *testing.T, f *cluster.Folder, m *model.Model, optimum *big.Rat) *cluster.Joined {
	t.Helper()
	var options cluster.JoinOptions
	if f.Proofs {
		options.Certificate = filepath.Join(t.TempDir(), "proof.vipr.zst")
	}
	joined, err := f.Join(t.Context(), options)
	require.NoError(t, err)
	require.Equal(t, !f.Proofs, joined.Trusted)
	require.Equal(t, joined.Status == exactcut.Limit, len(joined.Open) > 0)
	require.Equal(t, joined.Status == exactcut.Infeasible, optimum == nil && joined.Status != exactcut.Limit)
	ends := [2]*big.Rat{joined.Bound, joined.Objective}
	if m.Maximize {
		ends[0], ends[1] = ends[1], ends[0]
	}
	words := []string{"range", "-inf", "inf"}
	for k, end := range ends {
		if end != nil {
			words[k+1] = end.RatString()
			require.True(t, optimum == nil || end.Cmp(optimum) != 1-2*k, "%s excludes %s", end, optimum)
		}
	}
	switch joined.Status {
	case exactcut.Infeasible:
		words = []string{"infeasible"}
	case exactcut.Optimal:
		require.Equal(t, []string{optimum.RatString(), optimum.RatString()}, words[1:])
	default:
	}
	if f.Proofs {
		claim, err := certificate.CheckFile(t.Context(), options.Certificate, certificate.Options{Model: m})
		require.NoError(t, err)
		require.Equal(t, strings.Join(words, " "), claim.String())
	}
	return joined
}

func TestShardsJoinToTheOptimum(t *testing.T) {
	for seed := range uint64(3) {
		m, optimum := testkit.Packing(seed)
		f, _ := split(t, m, 5, seed != 1)
		require.Len(t, join(t, f, m, optimum).Open, 5)
		for k := range 3 {
			require.Zero(t, work(t, f, cluster.Options{Shard: shard.Shard{K: k + 1, N: 3}}).Open)
			joined := join(t, f, m, optimum)
			require.Empty(t, joined.Damaged)
			for _, part := range joined.Open {
				require.Greater(t, (part.From-1)%3, k)
			}
		}
		require.Equal(t, cluster.Report{}, work(t, f, cluster.Options{}), "nothing is done twice")
	}
}

func TestWorkGoesOnAfterEachLimit(t *testing.T) {
	divided := 0
	for _, seed := range []uint64{1, 2} {
		m, optimum := testkit.Packing(seed)
		f, _ := split(t, m, 2, true)
		options := cluster.Options{Options: exactcut.Options{NodeLimit: 20, Threads: 1 + int(seed)}}
		for range 2 {
			report := work(t, f, options)
			require.Equal(t, report.Open > 0, report.Reason == "node limit")
			require.Empty(t, join(t, f, m, optimum).Damaged)
			divided += report.Divided
		}
		work(t, f, cluster.Options{})
		require.Equal(t, exactcut.Optimal, join(t, f, m, optimum).Status)
	}
	require.Positive(t, divided)
}

func TestConcurrentWorkersShareTheParts(t *testing.T) {
	m, optimum := testkit.Packing(2)
	f, _ := split(t, m, 6, true)
	var running sync.WaitGroup
	for range 3 {
		running.Go(func() { work(t, f, cluster.Options{Interval: time.Nanosecond}) })
	}
	join(t, f, m, optimum)
	running.Wait()
	require.Equal(t, exactcut.Optimal, join(t, f, m, optimum).Status)
}

func TestRandomModelsWithAwkwardNumbers(t *testing.T) {
	for seed := range uint64(40) {
		m := testkit.RandomMixed(rand.New(rand.NewPCG(seed, 3)), seed%2 == 0)
		f, _ := split(t, m, 3, true)
		work(t, f, cluster.Options{})
		joined := join(t, f, m, testkit.Enumerate(m))
		require.Empty(t, joined.Open, seed)
		require.Empty(t, joined.Damaged, seed)
	}
}

// Branching on single variables never ends on the strip, which modulo 8 is y, and so can be 13 but not 14.
func TestPartsHaveTheLatticeMethods(t *testing.T) {
	for seed := range uint64(4) {
		m, optimum := testkit.Packing(seed)
		sign := rational.Int(1 - 2*int64(seed%2))
		strip := model.Row{Upper: model.At(rational.Int(14))}
		for k, coef := range []int64{1 << 40, 9, 8} {
			strip.Terms = append(strip.Terms, model.Term{Var: len(m.Vars), Coef: rational.Int(coef)})
			m.Vars = append(m.Vars, model.Var{
				Cost: sign.Mul(rational.Int(coef)), Integer: true, Lower: model.Bound{Finite: k == 1}, Upper: model.Bound{Value: rational.Int(5), Finite: k == 1},
			})
		}
		m.Rows = append(m.Rows, strip)
		optimum.Add(optimum, sign.Mul(rational.Int(13)).Big())
		f, _ := split(t, m, 3, true)
		require.Len(t, join(t, f, m, optimum).Open, 3)
		work(t, f, cluster.Options{Options: exactcut.Options{NodeLimit: 100}})
		require.Empty(t, join(t, f, m, optimum).Damaged)
		work(t, f, cluster.Options{Options: exactcut.Options{NodeLimit: 100_000}})
		joined := join(t, f, m, optimum)
		require.Equal(t, exactcut.Optimal, joined.Status)
		require.Empty(t, joined.Damaged)
	}
}

func TestAComponentOnTheSideCostsPartsNoPoint(t *testing.T) {
	var nodes [2]int64
	for seed := range uint64(4) {
		m, optimum := testkit.Packing(seed)
		for k := range nodes {
			f, _ := split(t, m, 16, seed < 2)
			nodes[k] += work(t, f, cluster.Options{}).Nodes
			require.Equal(t, exactcut.Optimal, join(t, f, m, optimum).Status)
			// The least 7y + 5z that reaches 23 is 24.
			sign, side := rational.Int(1-2*int64(seed%2)), model.Row{Lower: model.At(rational.Int(23))}
			for _, coef := range []rational.Rat{rational.Int(7), rational.Int(5)} {
				side.Terms = append(side.Terms, model.Term{Var: len(m.Vars), Coef: coef})
				m.Vars = append(m.Vars, model.Var{Cost: sign.Mul(coef).Neg(), Integer: true, Lower: model.Bound{Finite: true}})
			}
			m.Rows = append(m.Rows, side)
			optimum.Sub(optimum, sign.Mul(rational.Int(24)).Big())
		}
	}
	require.Less(t, nodes[1], 3*nodes[0]/2)
}

func TestALimitThatComponentsUseUpStillDividesTheModel(t *testing.T) {
	m, optimum := testkit.Packing(0)
	other, more := testkit.Packing(2)
	m, optimum = testkit.Beside(m, optimum, other, more)
	f, err := cluster.Create(t.TempDir(), m, cluster.Plan{Parts: 2})
	require.NoError(t, err)
	report := work(t, f, cluster.Options{Options: exactcut.Options{NodeLimit: 5}})
	require.Equal(t, [2]int64{1, 6}, [2]int64{int64(report.Divided), report.Nodes})
	require.Len(t, join(t, f, m, optimum).Open, 2)
}

func TestSplitSearchesAsASolveDoes(t *testing.T) {
	for seed := range uint64(4) {
		m, _ := testkit.Packing(seed)
		limit := exactcut.Options{NodeLimit: 150}
		f, err := cluster.Create(t.TempDir(), m, cluster.Plan{Parts: 4, Proofs: true})
		require.NoError(t, err)
		begun, err := f.Split(t.Context(), cluster.Options{Options: limit})
		require.NoError(t, err)
		limit.Certificate = filepath.Join(t.TempDir(), "proof.vipr")
		whole, err := exactcut.Solve(t.Context(), m, limit)
		require.NoError(t, err)
		require.Equal(t, [3]int64{whole.Pivots, whole.Cuts, 150}, [3]int64{begun.Pivots, begun.Cuts, begun.Nodes})
	}
}

// records returns the files of the parts that workers have added to a split.
func records(t *testing.T, m *model.Model) (f *cluster.Folder, paths []string) {
	t.Helper()
	f, dir := split(t, m, 3, true)
	pattern := filepath.Join(dir, "parts", "*.part")
	root, _ := filepath.Glob(pattern)
	work(t, f, cluster.Options{})
	all, _ := filepath.Glob(pattern)
	for _, path := range all {
		if path != root[0] {
			paths = append(paths, path)
		}
	}
	require.Len(t, paths, 3)
	return f, append(paths, root[0])
}

// forged returns a record whose JSON is edited, with a checksum that fits.
func forged(data []byte, old, edit string) []byte {
	lines := bytes.SplitAfterN(data, []byte{'\n'}, 3)
	text := regexp.MustCompile(old).ReplaceAll(lines[1], []byte(edit))
	return fmt.Appendf(nil, "exactcut-part 1 %x\n%s%s", sha256.Sum256(text), text, lines[2])
}

func TestABadPartIsOpenAgain(t *testing.T) {
	m, optimum := testkit.Packing(1)
	f, paths := records(t, m)
	other, _ := testkit.Packing(5)
	_, foreign := records(t, other)
	read := func(path string) []byte {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		return data
	}
	for name, spoil := range map[string]func([]byte) []byte{
		"empty":         func([]byte) []byte { return nil },
		"cut short":     func(data []byte) []byte { return data[:len(data)-9] },
		"without proof": func(data []byte) []byte { return bytes.Join(bytes.SplitAfterN(data, []byte{'\n'}, 3)[:2], nil) },
		"bit in proof":  func(data []byte) []byte { data[len(data)-20] ^= 4; return data },
		"bit in header": func(data []byte) []byte { data[120] ^= 1; return data },
		"another part":  func([]byte) []byte { return read(paths[1]) },
		"another model": func([]byte) []byte { return read(foreign[0]) },
		"another step":  func(data []byte) []byte { return forged(data, `"proof":\d+`, `"proof":1`) },
		"a false point": func(data []byte) []byte { return forged(data, `"Coef":"1"`, `"Coef":"2"`) },
		"a foreign step": func(data []byte) []byte {
			return append(data[:bytes.Index(data, []byte("}\n"))+2], bytes.SplitAfterN(read(foreign[0]), []byte{'\n'}, 3)[2]...)
		},
	} {
		t.Run(name, func(t *testing.T) {
			require.NoError(t, os.WriteFile(paths[0], spoil(read(paths[0])), 0o600))
			joined := join(t, f, m, optimum)
			require.Len(t, joined.Damaged, 1)
			require.Contains(t, joined.Damaged[0], paths[0])
			require.Len(t, joined.Open, 1)
			require.Contains(t, paths[0], joined.Open[0].ID)
			require.Equal(t, 1, work(t, f, cluster.Options{}).Closed)
		})
	}
	require.Equal(t, exactcut.Optimal, join(t, f, m, optimum).Status)
}

func TestAMissingRootOrPointCostsOnlyWork(t *testing.T) {
	m, optimum := testkit.Packing(3)
	f, paths := records(t, m)
	points := filepath.Join(filepath.Dir(paths[0]), "..", "points")
	require.NoError(t, os.RemoveAll(points))
	require.Equal(t, exactcut.Optimal, join(t, f, m, optimum).Status)
	require.NoError(t, os.Remove(paths[3]))
	require.Equal(t, 0, join(t, f, m, optimum).Open[0].From)
	work(t, f, cluster.Options{})
	require.NoError(t, os.WriteFile(filepath.Join(points, "false.sol"),
		[]byte("exactcut-solution 1\nstatus optimal\nvalues 23\n"+strings.Repeat("x 9\n", 23)+"end\n"), 0o600))
	require.Equal(t, exactcut.Optimal, join(t, f, m, optimum).Status)
}

func TestResumeStopsAtTheGapAndRefusesAnotherModel(t *testing.T) {
	m, optimum := testkit.Packing(0)
	f, dir := split(t, m, 3, true)
	joined, err := cluster.Resume(t.Context(), dir, m, true, cluster.Options{Options: exactcut.Options{Gap: big.NewRat(1, 2)}})
	require.NoError(t, err)
	require.Equal(t, "gap limit", joined.Reason)
	joined, err = cluster.Resume(t.Context(), dir, m, true, cluster.Options{})
	require.NoError(t, err)
	require.Equal(t, optimum.String(), joined.Objective.String())
	require.Equal(t, exactcut.Optimal, join(t, f, m, optimum).Status)

	other, _ := testkit.Packing(4)
	_, err = cluster.Resume(t.Context(), dir, other, true, cluster.Options{})
	require.ErrorContains(t, err, "another model")
	_, err = cluster.Create(dir, other, cluster.Plan{Parts: 2})
	require.ErrorContains(t, err, "already")
}

func TestOpenRefusesWhatItCannotRead(t *testing.T) {
	m, _ := testkit.Packing(0)
	for cause, manifest := range map[string]string{
		"version 2":      `{"exactcut_split":2}`,
		"damaged":        `{"exactcut_split":1`,
		"digest differs": `{"exactcut_split":1,"digest":"00"}`,
	} {
		dir := t.TempDir()
		_, err := cluster.Open(dir)
		require.ErrorIs(t, err, cluster.ErrNoSplit)
		_, err = cluster.Create(dir, m, cluster.Plan{Parts: 2})
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, "split.json"), []byte(manifest), 0o600))
		_, err = cluster.Open(dir)
		require.ErrorContains(t, err, cause)
	}
}

// The folder was left after one of six parts, and must never be written again. GLPK gives the optimum.
func TestAFolderOfVersion1GoesOn(t *testing.T) {
	dir, optimum := t.TempDir(), big.NewRat(3232, 1)
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/version1")))
	f, err := cluster.Open(dir)
	require.NoError(t, err)
	require.Equal(t, 2, join(t, f, f.Model, optimum).Parts)
	work(t, f, cluster.Options{})
	joined := join(t, f, f.Model, optimum)
	require.Equal(t, exactcut.Optimal, joined.Status)
	require.Empty(t, joined.Damaged)
}
