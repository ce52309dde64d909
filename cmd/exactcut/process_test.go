//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/testkit"
)

const precious = "what was here before\n"

// process is the program running apart from the test.
type process struct {
	*exec.Cmd
	stdout, stderr strings.Builder
}

// spawn starts the program after a shell has run the setup command.
func spawn(t *testing.T, setup string, args ...string) *process {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	p := &process{Cmd: exec.CommandContext(t.Context(), "sh", append([]string{"-c", setup + `; exec "$@"`, "sh", self}, args...)...)}
	p.Env = append(os.Environ(), asProgram+"=1")
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	require.NoError(t, p.Start())
	return p
}

func (p *process) finish() session {
	_ = p.Wait() // the exit code says the same
	return session{p.ProcessState.ExitCode(), p.stdout.String(), p.stderr.String()}
}

func await(t *testing.T, condition func() bool) {
	t.Helper()
	require.Eventually(t, condition, time.Minute, time.Millisecond)
}

func neighbours(path string) int {
	entries, _ := os.ReadDir(filepath.Dir(path))
	return len(entries) - 1
}

// awaitSearch returns once solve has opened its certificate, and so is searching.
func awaitSearch(t *testing.T, certificate string) {
	t.Helper()
	const steady = 20 // the check of the path also makes a file, but only for a moment
	seen := 0
	await(t, func() bool {
		if seen++; neighbours(certificate) == 0 {
			seen = 0
		}
		return seen > steady
	})
}

// A limit of zero on file sizes fails every write, as a full disk does.
func TestFullDiskKeepsTheOldFile(t *testing.T) {
	path := tempFile(t, "m.lp", twoByTwo)
	for _, args := range [][]string{
		{"solve", path, "--solution"}, {"solve", path, "--certificate"}, {"solve", path, "--report"},
		{"crosscheck", path, "--report"}, {"sweep", path, "--eps1", "1e-9", "--csv"}, {"convert", path},
	} {
		output := tempFile(t, "old.mps", precious)
		s := spawn(t, "ulimit -f 0", append(args, output)...).finish()
		assert.Equal(t, exitUsage, s.exit, args)
		assert.Contains(t, s.stderr, "cannot write "+output)
		assert.Equal(t, precious, fileText(t, output))
		assert.Zero(t, neighbours(output), args)
	}
}

func TestAnAnswerLostOnStandardOutputFailsTheRun(t *testing.T) {
	s := spawn(t, "ulimit -f 0; exec >"+filepath.Join(t.TempDir(), "out"), "solve", tempFile(t, "m.lp", twoByTwo)).finish()
	assert.Equal(t, exitUsage, s.exit)
	assert.Contains(t, s.stderr, "cannot write standard output")
}

func TestInterruptGivesTheBestKnownWithItsProof(t *testing.T) {
	path := tempFile(t, "m.lp", marketSplit())
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		proof := tempFile(t, "proof.vipr", precious)
		p := spawn(t, ":", "solve", path, "--json", "--threads", "1", "--certificate", proof)
		awaitSearch(t, proof)
		require.NoError(t, p.Process.Signal(signal))
		s := p.finish()
		assert.Equal(t, exitLimit, s.exit, s.stderr)
		assert.Equal(t, "limit", decoded[solveReply](t, s).Status)
		assert.Equal(t, exitOK, invoke(t, "check", proof, "--model", path).exit)
		assert.Zero(t, neighbours(proof))
	}
}

func TestAPanicAsksForAReportAndLeavesNoFile(t *testing.T) {
	output := tempFile(t, "old.sol", precious)
	s := spawn(t, ":", "panic", output).finish()
	assert.Equal(t, exitUsage, s.exit)
	assert.Regexp(t, `(?s)internal fault: .*index out of range.*Please report it.*main_test.go:\d+`, s.stderr)
	assert.Equal(t, precious, fileText(t, output))
	assert.Zero(t, neighbours(output))
}

func TestKillKeepsTheOldFile(t *testing.T) {
	proof := tempFile(t, "proof.vipr", precious)
	p := spawn(t, ":", "solve", tempFile(t, "m.lp", marketSplit()), "--threads", "1", "--certificate", proof)
	awaitSearch(t, proof)
	require.NoError(t, p.Process.Kill())
	p.finish()
	assert.Equal(t, precious, fileText(t, proof))
}

func TestInterruptEndsAWaitForInput(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(pipe, 0o600))
	p := spawn(t, ":", "solve", pipe)
	silent, err := os.OpenFile(pipe, os.O_WRONLY, 0) // returns once the program is reading
	require.NoError(t, err)
	require.NoError(t, p.Process.Signal(os.Interrupt))
	assert.Equal(t, exitLimit, p.finish().exit)
	assert.NoError(t, silent.Close())
}

func TestAStoppedSweepResumesToTheSameFile(t *testing.T) {
	args := []string{
		"sweep", testkit.Root(t, "testdata", "haldi", "fc4.lp"), testkit.Root(t, "testdata", "haldi", "ibm3.lp"),
		"--precision", "float64,40", "--eps1", "1e-12:1e-2:6", "--eps2", "1e-12:1e-2:6", "--pivot-limit", "60", "--out",
	}
	whole := filepath.Join(t.TempDir(), "whole.jsonl")
	succeeded(t, append(args, whole)...)

	killed := filepath.Join(t.TempDir(), "killed.jsonl")
	p := spawn(t, ":", append(args, killed)...)
	await(t, func() bool {
		info, err := os.Stat(killed)
		return err == nil && info.Size() > 0
	})
	_ = p.Process.Kill() // it may have finished, which is no fault
	p.finish()

	starved := filepath.Join(t.TempDir(), "starved.jsonl")
	s := spawn(t, "ulimit -f 40", append(args, starved)...).finish()
	assert.Equal(t, exitUsage, s.exit)
	assert.Contains(t, s.stderr, "cannot write "+starved)
	assert.True(t, strings.HasSuffix(fileText(t, starved), "}\n"), "a full disk leaves whole lines")

	for _, path := range []string{killed, starved} {
		assert.Contains(t, succeeded(t, append(args, path)...).stdout, "from the file")
		assert.Equal(t, fileText(t, whole), fileText(t, path))
	}
}
