package textfile_test

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/rational"
)

// The files were written by the xz and zstd commands.
func TestXzAndZstd(t *testing.T) {
	const want = "x - é <= 3\n\ty >= 1\n"
	for _, extension := range []string{".xz", ".zst"} {
		raw, err := os.ReadFile("testdata/clean" + extension)
		require.NoError(t, err)
		packed := string(raw)
		got, err := clean(iotest.OneByteReader(strings.NewReader(packed + packed)))
		require.NoError(t, err)
		assert.Equal(t, want+want, got)

		for size := 6; size < len(packed); size++ {
			_, err = clean(strings.NewReader(packed[:size]))
			require.ErrorIs(t, err, textfile.ErrDamaged, "%s cut at %d", extension, size)
		}

		failure := errors.New("the disk failed")
		_, err = clean(io.MultiReader(strings.NewReader(packed[:20]), iotest.ErrReader(failure)))
		require.ErrorIs(t, err, failure)
		require.NotErrorIs(t, err, textfile.ErrDamaged)

		raw, err = os.ReadFile("testdata/wide-window" + extension)
		require.NoError(t, err)
		_, err = clean(strings.NewReader(string(raw)))
		assert.ErrorContains(t, err, "the compression window is beyond the limit of 128 MiB")
	}
}

func TestBinaryIsDecompressedOnly(t *testing.T) {
	const content = "b\r\n\x00\xff"
	got, err := io.ReadAll(textfile.NewReader("f", strings.NewReader(gzipped(t, content))).Binary())
	require.NoError(t, err)
	assert.Equal(t, content, string(got))

	r := textfile.NewReader("f", strings.NewReader("a\r\nb"))
	_, err = r.Binary().Peek(2)
	require.NoError(t, err)
	got, err = io.ReadAll(r)
	require.NoError(t, err)
	assert.Equal(t, "a\nb", string(got))
}

func TestBudgetForNumbers(t *testing.T) {
	var b textfile.Budget
	huge, err := b.Number([]byte("1e-9500"))
	require.NoError(t, err)
	double, err := rational.Parse("4.9406564584124654e-324")
	require.NoError(t, err)
	for range 100_000 {
		require.NoError(t, b.ChargeNumber(huge, 9502), "written out in full")
		require.NoError(t, b.ChargeNumber(double, 23))
	}
	count := 0
	for ; err == nil && count < 100_000; count++ {
		err = b.ChargeNumber(huge, 7)
	}
	require.ErrorIs(t, err, textfile.ErrLimit)
	assert.InDelta(t, 35_000, count, 1000) // 128 MiB at 3.8 kB each
}

func TestBudgetForEntries(t *testing.T) {
	const mebibyte = 1 << 20
	text := strings.Repeat("0,\n", mebibyte)
	for raw, want := range map[string]string{text: "16 times its text", gzipped(t, text): "400 times its compressed size"} {
		r := textfile.NewReader("f", strings.NewReader(raw))
		_, err := io.Copy(io.Discard, r)
		require.NoError(t, err)
		require.NoError(t, r.Budget().Hold(32*mebibyte+400))
		if err = r.Budget().Hold(40 * mebibyte); err == nil {
			err = r.Budget().Hold(10 * mebibyte)
		}
		assert.ErrorContains(t, err, want)
	}
	require.NoError(t, textfile.CheckDepth(textfile.MaxDepth))
	assert.ErrorIs(t, textfile.CheckDepth(textfile.MaxDepth+1), textfile.ErrLimit)
}
