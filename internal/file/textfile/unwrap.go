package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// signatureSize covers the longest signature of a compression or a foreign file.
const signatureSize = 10

// unwrap undoes the wide encoding of plain, if it has one.
func unwrap(plain io.Reader) (io.Reader, error) {
	head, plain, err := sniff(plain)
	if err != nil {
		return nil, err
	}
	if kind := foreignKind(head); kind != "" {
		return nil, fmt.Errorf("this is %s; give the text itself, or compress it once with gzip, bzip2, xz or zstd", kind)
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

func foreignKind(head []byte) string {
	if c := compressionOf(head); c != nil {
		return c.name + " data inside a compressed file"
	}
	for _, kind := range [...]struct{ signature, name string }{
		{"PK\x03\x04", "a zip archive or an office document"},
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
