package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Limits on a file. The largest public benchmark models stay below a tenth of each.
const (
	// MaxLine allows for writers that put a whole objective on one line.
	MaxLine = 128 << 20
	// MaxDecompressed bounds the text of a compressed file.
	MaxDecompressed = 64 << 30
	// MaxExpansion stops a decompression bomb long before MaxDecompressed would.
	MaxExpansion = 500
	// freeExpansion is how much text is exempt from MaxExpansion, because a small
	// file can be very regular.
	freeExpansion = 32 << 20
)

// signatureSize covers the longest signature below.
const signatureSize = 10

// unwrap undoes the compression and the wide encoding of raw, if it has any.
func unwrap(raw io.Reader) (io.Reader, error) {
	plain, err := decompress(raw)
	if err != nil {
		return nil, err
	}
	head, plain, err := sniff(plain)
	if err != nil {
		return nil, err
	}
	if kind := foreignKind(head); kind != "" {
		return nil, fmt.Errorf("this is %s; give the text itself, or compress it once with gzip or bzip2", kind)
	}
	return narrow(head, plain), nil
}

// sniff returns the first bytes of r, and a reader that still starts with them.
func sniff(r io.Reader) (head []byte, whole io.Reader, err error) {
	buffered := bufio.NewReaderSize(r, signatureSize) // larger reads bypass the buffer
	head, err = buffered.Peek(signatureSize)
	if errors.Is(err, io.EOF) {
		return head, bytes.NewReader(head), nil
	}
	return head, buffered, err
}

func starts(head []byte, signature string) bool { return bytes.HasPrefix(head, []byte(signature)) }

func decompress(raw io.Reader) (io.Reader, error) {
	head, raw, err := sniff(raw)
	if err != nil {
		return nil, err
	}
	packed := &counter{source: raw}
	switch {
	case starts(head, "\x1f\x8b"):
		text, err := gzip.NewReader(bufio.NewReaderSize(packed, bufferSize))
		if err != nil {
			return nil, damaged(err)
		}
		return &expansion{packed: packed, text: text}, nil
	case starts(head, "BZh") && bytes.HasSuffix(head, []byte("1AY&SY")):
		return &expansion{packed: packed, text: bzip2.NewReader(packed)}, nil
	}
	return raw, nil
}

func foreignKind(head []byte) string {
	for _, kind := range [...]struct{ signature, name string }{
		{"\x1f\x8b", "a gzip file inside a compressed file"},
		{"PK\x03\x04", "a zip archive or an office document"},
		{"\xfd7zXZ", "an xz file"},
		{"\x28\xb5\x2f\xfd", "a zstd file"},
		{"7z\xbc\xaf", "a 7z archive"},
		{"%PDF-", "a PDF document"},
		{"{\\rtf", "a rich-text document"},
	} {
		if starts(head, kind.signature) {
			return kind.name
		}
	}
	return ""
}

// narrow decodes UTF-16 and UTF-32. Without a byte-order mark they show in the
// zero bytes of the first characters, which are ASCII in every format read here.
func narrow(head []byte, text io.Reader) io.Reader {
	zeros := []byte("....")
	for i := range min(len(head), len(zeros)) {
		if head[i] == 0 {
			zeros[i] = '0'
		}
	}
	switch pattern := string(zeros); {
	case starts(head, "\xff\xfe\x00\x00") || pattern == ".000":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder().Reader(text)
	case starts(head, "\x00\x00\xfe\xff") || pattern == "000.":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder().Reader(text)
	case starts(head, "\xff\xfe") || pattern == ".0.0":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(text)
	case starts(head, "\xfe\xff") || pattern == "0.0.":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(text)
	}
	return text
}

type counter struct {
	source io.Reader
	size   int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	c.size += int64(n)
	return n, err
}

// expansion holds decompressed text to the limits.
type expansion struct {
	packed *counter
	text   io.Reader
	size   int64
}

func (e *expansion) Read(p []byte) (int, error) {
	n, err := e.text.Read(p)
	switch e.size += int64(n); {
	case e.size > MaxDecompressed:
		return 0, fmt.Errorf("the decompressed size is beyond the limit of %d GiB", MaxDecompressed>>30)
	case e.size > freeExpansion+MaxExpansion*e.packed.size:
		return 0, fmt.Errorf("the decompressed size is beyond the limit of %d times the compressed size", MaxExpansion)
	case err != nil && !errors.Is(err, io.EOF):
		return n, damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	return fmt.Errorf("the compressed data is damaged or cut short (%w)", bare(err))
}
