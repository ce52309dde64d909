package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// ErrDamaged is in the chain of an error from a decompressor, as opposed to one
// from the stream beneath it.
var ErrDamaged = errors.New("the compressed data is damaged or cut short")

type compression struct {
	name    string
	matches func(head []byte) bool
	open    func(io.Reader) (io.Reader, error)
}

var compressions = [...]compression{
	{"gzip", signature("\x1f\x8b"), func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }},
	{"bzip2", isBzip2, func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	{"xz", signature("\xfd7zXZ"), func(r io.Reader) (io.Reader, error) {
		return xz.ReaderConfig{DictCap: maxWindow}.NewReader(bufio.NewReaderSize(&xzEnd{source: r}, bufferSize))
	}},
	{"zstd", isZstd, func(r io.Reader) (io.Reader, error) {
		// With one decoder no goroutine starts, so there is nothing to close.
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
	}},
}

func signature(text string) func([]byte) bool {
	return func(head []byte) bool { return starts(head, text) }
}

func isBzip2(head []byte) bool { return starts(head, "BZh") && bytes.HasSuffix(head, []byte("1AY&SY")) }

// isZstd allows for the skippable frame with which pzstd opens a file.
func isZstd(head []byte) bool {
	return starts(head, "\x28\xb5\x2f\xfd") || len(head) > 0 && head[0]>>4 == 5 && starts(head[1:], "\x2a\x4d\x18")
}

// xzEnd requires the mark that ends an xz file, before any padding. The decoder
// alone takes a file that is cut between two blocks for whole.
type xzEnd struct {
	source io.Reader
	last   [2]byte
}

var errNoXzEnd = errors.New("the end mark is missing")

func (x *xzEnd) Read(p []byte) (int, error) {
	n, err := x.source.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, c := range data[max(0, len(data)-len(x.last)):] {
		x.last = [2]byte{x.last[1], c}
	}
	if errors.Is(err, io.EOF) && string(x.last[:]) != "YZ" {
		err = errNoXzEnd
	}
	return n, err
}

func compressionOf(head []byte) *compression {
	for k := range compressions {
		if compressions[k].matches(head) {
			return &compressions[k]
		}
	}
	return nil
}

// unpacker gives the bytes of a file, decompressed if need be, within its budget.
type unpacker struct {
	stored     storedBytes
	bytes      io.Reader // nil until the first read
	compressed bool
	err        error
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.bytes == nil && u.err == nil {
		u.err = u.explain(u.open())
	}
	if u.err != nil {
		return 0, u.err
	}
	n, err = u.bytes.Read(p)
	if u.err = u.stored.budget.expand(n); u.err != nil {
		return 0, u.err
	}
	u.err = u.explain(err)
	return n, u.err
}

func (u *unpacker) open() error {
	head, whole, err := sniff(&u.stored)
	u.bytes = whole
	if c := compressionOf(head); c != nil && err == nil {
		u.compressed = true
		if u.bytes, err = c.open(bufio.NewReaderSize(whole, bufferSize)); errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
	}
	return err
}

func (u *unpacker) explain(err error) error {
	var dictionary *lzma.ErrDictSize
	switch {
	case err == nil || errors.Is(err, io.EOF) && u.stored.err == nil:
		return err
	case u.stored.err != nil:
		return u.stored.err
	case errors.As(err, &dictionary), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return beyond("the compression window is", "%d MiB; decompress the file first", maxWindow>>20)
	case u.compressed:
		return fmt.Errorf("%w (%w)", ErrDamaged, err)
	}
	return err
}

// storedBytes counts the bytes of a file as it is stored.
type storedBytes struct {
	source io.Reader
	budget *Budget
	err    error // other than io.EOF
}

func (s *storedBytes) Read(p []byte) (int, error) {
	n, err := s.source.Read(p)
	s.budget.stored.Add(int64(n))
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = err
	}
	return n, err
}
