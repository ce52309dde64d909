package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// session is what one run of the program left behind.
type session struct {
	exit           int
	stdout, stderr string
}

// invoke runs the program in this process.
func invoke(t *testing.T, args ...string) session {
	t.Helper()
	return invokeWithInput(t, "", args...)
}

func invokeWithInput(t *testing.T, stdin string, args ...string) session {
	t.Helper()
	var stdout, stderr strings.Builder
	exit := run(t.Context(), args, streams{in: strings.NewReader(stdin), out: &stdout, err: &stderr})
	return session{exit, stdout.String(), stderr.String()}
}

// decoded returns the one JSON object that the run printed.
func decoded[T any](t *testing.T, s session) T {
	t.Helper()
	var object T
	require.NoError(t, json.Unmarshal([]byte(s.stdout), &object), "stdout: %s\nstderr: %s", s.stdout, s.stderr)
	return object
}

// tempFile writes text to a file in a fresh folder and returns its path.
func tempFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

// unstamped returns a page up to its footer, which names the command that wrote it.
func unstamped(t *testing.T, path string) string {
	t.Helper()
	page, footer, _ := strings.Cut(fileText(t, path), "<footer>")
	require.Contains(t, footer, "<pre>exactcut ")
	return page
}
