// Package textfile reads text as editors and other programs save it. Whatever
// the compression, encoding and line ends, its readers give UTF-8 whose lines end
// in \n, with typographic spaces and signs replaced by their ASCII forms. Each file
// has a [Budget], which keeps a short one from claiming much memory.
package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Error is a fault in a file. Line counts from 1, and is 0 if the fault lies in
// no particular line.
type Error struct {
	File  string
	Line  int
	Cause error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// Errorf returns an [*Error] with a formatted cause.
func Errorf(file string, line int, format string, args ...any) error {
	return &Error{File: file, Line: line, Cause: fmt.Errorf(format, args...)}
}

// Name returns what messages call the file at path.
func Name(path string) string {
	if path == Stdin {
		return "standard input"
	}
	return path
}

// Reader gives the clean text of a file, by bytes or by lines. Its errors, other
// than io.EOF, are of type [*Error].
type Reader struct {
	name   string
	budget Budget
	bytes  *bufio.Reader
	text   *bufio.Reader
	file   io.Closer // nil unless the Reader opened it
	number int       // of the line last returned
	long   []byte    // holds a line that outgrows the buffer
}

// bufferSize is small enough to cost nothing on a tiny model, and large enough
// to make system calls rare on a big one.
const bufferSize = 32 << 10

// Open opens the file at path, or standard input if path is [Stdin].
func Open(path string) (*Reader, error) {
	if path == Stdin {
		return NewReader(Name(path), os.Stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Cause: bare(err)}
	}
	r := NewReader(path, file)
	r.file = file
	return r, nil
}

// NewReader returns the clean text of source, which messages call name. If source
// is a *Reader already, it is returned as it is.
func NewReader(name string, source io.Reader) *Reader {
	if r, ok := source.(*Reader); ok {
		return r
	}
	r := &Reader{name: name}
	r.bytes = bufio.NewReader(&unpacker{stored: storedBytes{source: source, budget: &r.budget}})
	r.text = bufio.NewReaderSize(&cleaner{name: name, budget: &r.budget, raw: r.bytes}, bufferSize)
	return r
}

// Budget returns what the file may still cost.
func (r *Reader) Budget() *Budget { return &r.budget }

// Stream lifts [MaxLine] and [MaxDecompressed], for a parser that holds neither a
// line nor the whole text. Call it before reading.
func (r *Reader) Stream() { r.budget.streamed = true }

// Binary returns the file decompressed, but otherwise as it is, for a format that
// need not be text. Peeking at it leaves the text whole. It is of no use once any
// text has been read or peeked at, and its errors name no file.
func (r *Reader) Binary() *bufio.Reader { return r.bytes }

// Name returns what messages call the file.
func (r *Reader) Name() string { return r.name }

// Path returns the path that [Open] opened, or "" if the text comes from elsewhere.
func (r *Reader) Path() string {
	if r.file == nil {
		return ""
	}
	return r.name
}

func (r *Reader) Read(p []byte) (int, error) { return r.text.Read(p) }

// Close closes the file, if [Open] opened one.
func (r *Reader) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}

// Peek returns the next size bytes, or all that remain, without consuming them.
func (r *Reader) Peek(size int) ([]byte, error) {
	if size > r.text.Size() {
		r.text = bufio.NewReaderSize(r.text, size)
	}
	head, err := r.text.Peek(size)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// Buffered returns the next bytes, as far as they are in memory. Unlike
// [Reader.Peek], it leaves the last line valid.
func (r *Reader) Buffered() []byte {
	ahead, _ := r.text.Peek(r.text.Buffered())
	return ahead
}

// Line returns the next line without its end, or io.EOF. The line is valid until
// the next call.
func (r *Reader) Line() ([]byte, error) {
	line, err := r.text.ReadSlice('\n')
	if err != nil {
		r.long = append(r.long[:0], line...)
		for errors.Is(err, bufio.ErrBufferFull) {
			line, err = r.text.ReadSlice('\n')
			if len(r.long)+len(line) > cap(r.long) {
				r.long = slices.Grow(r.long, len(r.long)) // append alone would leave four times the line as garbage
			}
			r.long = append(r.long, line...)
		}
		line = r.long
	}
	switch {
	case err == nil:
		line = line[:len(line)-1]
	case len(line) == 0 || !errors.Is(err, io.EOF):
		return nil, err
	}
	r.number++
	return line, nil
}

// LineNumber returns the number of the line that [Reader.Line] last returned.
func (r *Reader) LineNumber() int { return r.number }

// bare returns an error without the operation and path that os adds.
func bare(err error) error {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}
