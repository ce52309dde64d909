package atomicfile_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
)

func TestOnlyAWholeFileReplacesTheOld(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "answer")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	for _, c := range []struct {
		fault error
		want  string
	}{{io.ErrShortWrite, "old"}, {nil, "new"}} {
		err := atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			require.NoError(t, err)
			return c.fault
		})
		require.ErrorIs(t, err, c.fault)
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Equal(t, c.want, string(text))
		entries, err := os.ReadDir(dir)
		require.NoError(t, err)
		require.Len(t, entries, 1)
	}
}

func TestCheckNamesTheUsersPath(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, atomicfile.Check(filepath.Join(dir, "new")))
	for _, path := range []string{dir, filepath.Join(dir, "absent", "new")} {
		require.ErrorContains(t, atomicfile.Check(path), "cannot write "+path+": ")
	}
}
