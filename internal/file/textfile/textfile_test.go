package textfile_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcut/exactcut/internal/file/textfile"
)

func clean(raw io.Reader) (string, error) {
	text, err := io.ReadAll(textfile.NewReader("f", raw))
	return string(text), err
}

func gzipped(t testing.TB, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func wide[T uint16 | rune](t testing.TB, order binary.ByteOrder, units []T) string {
	t.Helper()
	raw, err := binary.Append(nil, order, units)
	require.NoError(t, err)
	return string(raw)
}

func TestSavedFormsGiveTheCleanText(t *testing.T) {
	const want = "x - é <= 3\n\ty >= 1\n"
	const pasted = "x\u00a0− é ≤ 3\r\n\ty\u202f≥ \u200b1\r\n"
	marked := []rune("\ufeff" + pasted)
	bzipped, err := hex.DecodeString("425a68393141592653595d03cc68000008589400304002280700600020080020003100d000d40d1b4f526621ca06d20d517bf8bb9229c28482e81e6340")
	require.NoError(t, err)
	for name, raw := range map[string]string{
		"clean":            want,
		"pasted":           pasted,
		"byte-order mark":  string(marked),
		"old Mac":          strings.ReplaceAll(want, "\n", "\r"),
		"DOS end mark":     want + "\x1a",
		"Windows-1252":     "x\xa0\x96 \xe9 <= 3\r\n\ty >= 1\r\n",
		"UTF-16LE":         wide(t, binary.LittleEndian, utf16.Encode(marked)),
		"UTF-16BE":         wide(t, binary.BigEndian, utf16.Encode(marked)),
		"UTF-16LE no mark": wide(t, binary.LittleEndian, utf16.Encode(marked[1:])),
		"UTF-16BE no mark": wide(t, binary.BigEndian, utf16.Encode(marked[1:])),
		"UTF-32LE":         wide(t, binary.LittleEndian, marked),
		"UTF-32BE no mark": wide(t, binary.BigEndian, marked[1:]),
		"gzip of UTF-16":   gzipped(t, wide(t, binary.LittleEndian, utf16.Encode(marked))),
		"two gzip members": gzipped(t, want[:4]) + gzipped(t, want[4:]),
		"bzip2":            string(bzipped),
	} {
		for _, source := range []io.Reader{strings.NewReader(raw), iotest.OneByteReader(strings.NewReader(raw))} {
			got, err := clean(source)
			require.NoError(t, err, name)
			assert.Equal(t, want, got, name)
		}
	}
}

func TestLines(t *testing.T) {
	long := strings.Repeat("x", 100_000)
	r := textfile.NewReader("f", strings.NewReader("a\r\n\r"+long+"\nlast"))
	head, err := r.Peek(1 << 20)
	require.NoError(t, err)
	assert.Len(t, head, len(long)+8)
	for k, want := range []string{"a", "", long, "last"} {
		line, err := r.Line()
		require.NoError(t, err)
		assert.Equal(t, want, string(line))
		assert.Equal(t, k+1, r.LineNumber())
	}
	_, err = r.Line()
	assert.ErrorIs(t, err, io.EOF)
}

func TestFaults(t *testing.T) {
	packed := gzipped(t, strings.Repeat("line\n", 3))
	for raw, want := range map[string]string{
		"a\nbc\nd\x00":         "f:3: this is not a text file",
		packed[:len(packed)-3]: "f:4: the compressed data is damaged",
		"PK\x03\x04":           "f: this is a zip archive",
		gzipped(t, packed):     "f: this is gzip data inside a compressed file",
	} {
		_, err := clean(strings.NewReader(raw))
		assert.ErrorContains(t, err, want)
	}
	_, err := textfile.Open(filepath.Join(t.TempDir(), "absent.lp"))
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, "absent.lp: ")
}

// endless repeats its text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestLimits(t *testing.T) {
	const block = 1 << 20
	_, err := io.Copy(io.Discard, textfile.NewReader("f", &endless{text: strings.Repeat("x", block)}))
	assert.ErrorContains(t, err, "f:1: the line's length is beyond the limit of 128 MiB")

	bomb := &endless{text: gzipped(t, strings.Repeat("\n", block))}
	size, err := io.Copy(io.Discard, textfile.NewReader("f", bomb))
	assert.ErrorContains(t, err, "500 times the compressed size")
	assert.Less(t, size, int64(128*block))
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{"a\r\nb\r", "\xff\xfea\x00\r\x00\n\x00", "x ≤ \xe9\xe2\x89", gzipped(f, "a\n")} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		text, err := clean(bytes.NewReader(raw))
		if err != nil {
			var fault *textfile.Error
			require.ErrorAs(t, err, &fault)
			return
		}
		require.True(t, utf8.ValidString(text))
		require.NotContains(t, text, "\r")
		byBytes, err := clean(iotest.OneByteReader(bytes.NewReader(raw)))
		require.NoError(t, err)
		require.Equal(t, text, byBytes)
	})
}
