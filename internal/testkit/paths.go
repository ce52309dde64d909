// Package testkit holds what the tests of several packages share: the places of
// test data, tables of known answers, random programs and an enumeration oracle.
package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/file/textfile"
)

// Root returns a path below the top of the checkout.
func Root(t testing.TB, elem ...string) string {
	t.Helper()
	dir, err := os.Getwd()
	require.NoError(t, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(append([]string{dir}, elem...)...)
		}
		require.NotEqual(t, dir, filepath.Dir(dir), "no go.mod above the working directory")
		dir = filepath.Dir(dir)
	}
}

// Shared returns a path below the folder "shared" beside the checkout, and
// skips the test if it is absent.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	path := Root(t, append([]string{"..", "shared"}, elem...)...)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("../shared/%s is absent", strings.Join(elem, "/"))
	}
	return path
}

// IsLong reports whether EXACTCUT_LONG asks for the slow tests too.
func IsLong() bool { return os.Getenv("EXACTCUT_LONG") != "" }

// Long skips the test unless EXACTCUT_LONG is set.
func Long(t testing.TB) {
	t.Helper()
	if !IsLong() {
		t.Skip("slow: set EXACTCUT_LONG=1 to run it")
	}
}

// Peer returns the path of another program, and skips the test if it is absent.
func Peer(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("%s is not on PATH", name)
	}
	return path
}

// Table reads a tab-separated file with a header into one map a line.
func Table(t testing.TB, path string) []map[string]string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	header := strings.Split(lines[0], "\t")
	rows := make([]map[string]string, 0, len(lines))
	for _, line := range lines[1:] {
		row := map[string]string{}
		for k, cell := range strings.Split(line, "\t") {
			row[header[k]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// SecondOpinion returns the claim that the independent checker checkvipr.py
// finds proven, in the model's sense, such as "infeasible" or "range 2 2", and fails the test if it
// rejects the certificate. It skips the test if that checker is absent.
func SecondOpinion(t testing.TB, certificate string) string {
	t.Helper()
	script := Shared(t, "tools", "checkvipr.py")
	out, err := exec.CommandContext(t.Context(), Peer(t, "python3"), "-S", script, certificate).CombinedOutput()
	require.NoError(t, err, "%s", out)
	claim := strings.TrimPrefix(strings.TrimSpace(string(out)), "valid: ")
	text, err := textfile.Open(certificate)
	require.NoError(t, err)
	defer func() { _ = text.Close() }()
	const comments = 200
	head, err := text.Peek(comments)
	require.NoError(t, err)
	if ends := strings.Fields(claim); len(ends) == 3 && strings.Contains(string(head), "minimises its negative") {
		return "range " + negated(ends[2]) + " " + negated(ends[1])
	}
	return claim
}

// RequireViprchk fails the test if the format's own checker rejects a certificate, and skips it
// if that is absent. Some versions crash on a proof of infeasibility.
func RequireViprchk(t *testing.T, certificate string) {
	t.Helper()
	t.Run("viprchk", func(t *testing.T) {
		out, _ := exec.CommandContext(t.Context(), Peer(t, "viprchk"), certificate).CombinedOutput()
		require.Contains(t, string(out), "Successfully verified")
	})
}

func negated(number string) string {
	if rest, negative := strings.CutPrefix(number, "-"); negative || number == "0" {
		return rest
	}
	return "-" + number
}
