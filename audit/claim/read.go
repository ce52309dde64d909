package claim

import (
	"errors"
	"io"
	"strings"

	"github.com/exactcut/exactcut/internal/file/solfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
)

// Read reads the solution file at path against its model. The path "-" is
// standard input. The file may be compressed, and saved in any usual
// encoding. A name that the model lacks or that the file repeats is an error,
// and so is a file that shows signs of being cut off.
func Read(path string, m *model.Model) (*Claim, error) {
	text, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = text.Close() }() // it was only read
	return Decode(text.Name(), text, m)
}

// Decode is [Read] for a stream. The name is for messages.
func Decode(name string, in io.Reader, m *model.Model) (*Claim, error) {
	return decode(name, in, m, false)
}

// DecodeStart is [Decode] for a point to start from, which may leave out any
// variables whatever its format.
func DecodeStart(name string, in io.Reader, m *model.Model) (*Claim, error) {
	return decode(name, in, m, true)
}

func decode(name string, in io.Reader, m *model.Model, start bool) (*Claim, error) {
	if m == nil {
		return nil, errors.New("the model is nil")
	}
	clean := textfile.NewReader(name, in)
	text, err := readWhole(clean)
	if err != nil {
		return nil, err
	}
	file := source{file: name, text: text, budget: clean.Budget(), model: m, start: start}
	if err := file.chargeEntries(); err != nil {
		return nil, err
	}
	r := newReader(file, newNames(m, m.VarName))
	c, err := r.read()
	if renamed := file.readByPosition(r.foreignName); renamed != nil {
		return renamed, nil
	}
	return c, err
}

func (r *reader) read() (*Claim, error) {
	if err := r.detect()(r); err != nil {
		return nil, err
	}
	return r.finish()
}

// openings pairs the ways in which a file can begin with their readers.
var openings = []struct {
	prefix string
	read   func(*reader) error
}{
	{"{", readJSON},
	{"[", readJSON},
	{"<", readCPLEX},
	{"problem:", readGLPKReport},
	{"c problem:", readGLPKRaw},
	{"s bas ", readGLPKRaw},
	{"s mip ", readGLPKRaw},
	{"s ipt ", readGLPKRaw},
	{"model status", readHiGHSRaw},
	{"solution status:", readSCIP},
	{"objective value:", readSCIP},
	{"name :", readMOSEK},
	{"name:", readMOSEK},
}

// detect picks the reader of a format by the first lines of the file.
func (r *reader) detect() func(*reader) error {
	defer r.rewind()
	if !r.next() {
		return func(r *reader) error { return r.failAt(0, "the file is empty") }
	}
	first := fold(r.line)
	if solfile.Matches([]byte(first)) {
		return readOwn
	}
	if r.assignsVariable() {
		return readPlain
	}
	for _, o := range openings {
		if strings.HasPrefix(first, o.prefix) {
			return o.read
		}
	}
	switch {
	case strings.Contains(first, cbcObjective):
		return readCBC
	case first == "columns":
		return readHiGHSPretty
	case strings.Contains(first, highsOldHeading):
		return readHiGHSOld
	case r.startsSLX():
		return readSLX
	}
	for more := true; more; more = r.next() {
		if isLPSolveLine(r.line) {
			return readLPSolve
		}
	}
	return readPlain
}
