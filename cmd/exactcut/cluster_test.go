//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/cluster"
	"github.com/exactcut/exactcut/internal/testkit"
	"github.com/exactcut/exactcut/model/modelfile"
)

type joinedObject struct {
	Status, Objective string
	Trusted           bool
	Open              []cluster.OpenPart `json:"open_parts"`
	Damaged           []string
}

// splitPacking splits a model with a known optimum, and returns its path and folder.
func splitPacking(t *testing.T, seed uint64, more ...string) (path, dir, optimum string) {
	t.Helper()
	m, value := testkit.Packing(seed)
	path, dir = filepath.Join(t.TempDir(), "model.mps"), filepath.Join(t.TempDir(), "run")
	require.NoError(t, modelfile.Write(path, m, modelfile.WriteOptions{}))
	s := invoke(t, append([]string{"split", path, "--parts", "6", "--dir", dir, "--search-nodes", "1", "--threads", "1", "--json"}, more...)...)
	require.Equal(t, 6, decoded[struct{ Parts int }](t, s).Parts)
	require.Equal(t, exitOK, s.exit)
	return path, dir, value.RatString()
}

func requireProven(t *testing.T, path, dir, optimum string) {
	t.Helper()
	proof := filepath.Join(t.TempDir(), "proof.vipr")
	s := invoke(t, "join", dir, "--json", "--certificate", proof)
	require.Equal(t, joinedObject{Status: "optimal", Objective: optimum, Open: []cluster.OpenPart{}}, decoded[joinedObject](t, s))
	require.Equal(t, exitOK, s.exit)
	require.Equal(t, "range "+optimum+" "+optimum, decoded[checkVerdict](t, invoke(t, "check", proof, "--model", path, "--json")).Claim)
}

func TestJoinNamesWhatIsOpenAndWhatIsTrusted(t *testing.T) {
	_, dir, optimum := splitPacking(t, 0, "--no-proofs")
	s := invoke(t, "join", dir)
	assert.Equal(t, exitLimit, s.exit)
	assert.Contains(t, s.stdout, "6 open parts")
	assert.Equal(t, exitLimit, invoke(t, "work", dir, "--node-limit", "1").exit)
	assert.Equal(t, exitOK, invoke(t, "work", dir).exit)
	assert.Equal(t, joinedObject{Status: "optimal", Objective: optimum, Trusted: true, Open: []cluster.OpenPart{}},
		decoded[joinedObject](t, invoke(t, "join", dir, "--json")))
	assert.Contains(t, invoke(t, "join", dir).stdout, "keeps no proofs")

	lp := tempFile(t, "m.lp", checkedModel)
	for cause, args := range map[string][]string{
		"keeps no proofs":      {"join", dir, "--certificate", filepath.Join(dir, "proof.vipr")},
		"also an input":        {"join", dir, "--solution", filepath.Join(dir, "split.json")},
		"holds no split model": {"work", t.TempDir()},
		"give both":            {"split", lp, "--parts", "2"},
		"already":              {"split", lp, "--parts", "2", "--dir", dir},
		"another model":        {"solve", lp, "--checkpoint", dir},
		"cuts has none":        {"solve", lp, "--checkpoint", t.TempDir(), "--method", "cuts"},
	} {
		s := invoke(t, args...)
		assert.Equal(t, exitUsage, s.exit, cause)
		assert.Contains(t, s.stderr, cause)
	}
}

func TestSplitSettlesEasyModels(t *testing.T) {
	for status, text := range map[string]string{
		"optimal":    "Minimize\n x\nSubject To\n c: 2 x >= 3\nEnd\n",
		"infeasible": "Minimize\n x\nSubject To\n c: 2 x = 3\nGeneral\n x\nEnd\n",
		"unbounded":  "Maximize\n x\nSubject To\n c: 2 x >= 3\nGeneral\n x\nEnd\n",
	} {
		lp, dir := tempFile(t, "m.lp", text), t.TempDir()
		proof, solution := filepath.Join(dir, "proof.vipr.gz"), filepath.Join(dir, "m.sol")
		require.Equal(t, exitOK, invoke(t, "split", lp, "--parts", "4", "--dir", dir).exit)
		require.Equal(t, exitOK, invoke(t, "work", dir, "--shard", "2/4").exit)
		assert.Equal(t, status, decoded[joinedObject](t, invoke(t, "join", dir, "--json", "--certificate", proof, "--solution", solution)).Status)
		if status == "unbounded" {
			proof = solution
		}
		assert.Equal(t, exitOK, invoke(t, "check", proof, "--model", lp).exit, status)
	}
}

func TestCheckpointGoesOnFromEachLimit(t *testing.T) {
	path, _, optimum := splitPacking(t, 2)
	dir, sittings := filepath.Join(t.TempDir(), "run"), 1
	for ; invoke(t, "solve", path, "--checkpoint", dir, "--node-limit", "200", "--threads", "1", "--no-cuts").exit == exitLimit; sittings++ {
		require.Less(t, sittings, 200)
	}
	assert.Greater(t, sittings, 1)
	requireProven(t, path, dir, optimum)
}

func TestFullDiskLeavesPartsOpen(t *testing.T) {
	path, dir, optimum := splitPacking(t, 1)
	s := spawn(t, "trap '' XFSZ; ulimit -f 0", "work", dir, "--threads", "1").finish()
	assert.Equal(t, exitUsage, s.exit)
	assert.Contains(t, s.stderr, "cannot write")
	assert.Len(t, decoded[joinedObject](t, invoke(t, "join", dir, "--json")).Open, 6)
	invoke(t, "work", dir)
	requireProven(t, path, dir, optimum)
}

// Whenever the signals land, the answer must be right.
func TestKilledWorkersNeverSpoilTheAnswer(t *testing.T) {
	runs := uint64(2)
	if testkit.IsLong() {
		runs = 100
	}
	hits := 0
	for seed := range runs {
		rng := rand.New(rand.NewPCG(seed, 9))
		path, dir, optimum := splitPacking(t, seed%8)
		for range 2 {
			var workers []*process
			for _, flag := range []string{"--wait=false", "--wait"} {
				workers = append(workers, spawn(t, ":", "work", dir, "--threads", "1", "--save-every", "1ms", flag))
			}
			// Waiting for a lock aims the signal at a worker that has begun, however slow the machine is.
			for range 200 {
				if held, _ := filepath.Glob(filepath.Join(dir, "parts", "*.lock")); len(held) > 0 {
					break
				}
				time.Sleep(time.Millisecond)
			}
			for _, p := range workers {
				time.Sleep(time.Duration(rng.Int64N(int64(40 * time.Millisecond))))
				_ = p.Process.Signal([]os.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGTERM}[rng.IntN(3)])
				if p.finish().exit != exitOK {
					hits++
				}
			}
		}
		require.Equal(t, exitOK, invoke(t, "work", dir, "--threads", "1").exit)
		requireProven(t, path, dir, optimum)
	}
	t.Logf("%d of %d workers were stopped before their end", hits, 4*runs)
}

func TestTheManualsCommandsRunUnderParallel(t *testing.T) {
	testkit.Peer(t, "parallel")
	_, script, _ := strings.Cut(fileText(t, testkit.Root(t, "docs", "cluster.md")), "## With GNU parallel\n\n```sh\n")
	script, _, _ = strings.Cut(script, "```")
	path, _, optimum := splitPacking(t, 3)
	self, err := os.Executable()
	require.NoError(t, err)
	home := filepath.Dir(path)
	require.NoError(t, os.Symlink(self, filepath.Join(home, "exactcut")))
	// So small a model would be settled by the first search.
	shell := exec.CommandContext(t.Context(), "bash", "-ec", strings.Replace(script, "--parts 64", "--parts 6 --search-nodes 1 --threads 1", 1))
	shell.Dir, shell.Env = home, append(os.Environ(), asProgram+"=1", "HOME="+home, "PATH="+home+":"+os.Getenv("PATH"))
	out, err := shell.CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Contains(t, string(out), "6 open parts")
	assert.Contains(t, string(out), fmt.Sprintf("valid: range %s %s\n", optimum, optimum))
}
