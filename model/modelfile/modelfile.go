// Package modelfile reads and writes models in files: CPLEX LP and its dialects,
// fixed and free MPS, lp_solve's LP format, OPB and AMPL's .nl. A file's content tells
// its format, its compression and its encoding. Every number is read as the
// fraction it spells.
package modelfile

import (
	"io"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/lp"
	"github.com/exactcut/exactcut/model/lpsolve"
	"github.com/exactcut/exactcut/model/mps"
	"github.com/exactcut/exactcut/model/nl"
	"github.com/exactcut/exactcut/model/opb"
)

// Options says how to read a file. Its zero value suits nearly all.
type Options = dialect.Options

// Read reads the model in the file at path, or on standard input if path is "-".
// An error names the file, the line and the cause.
func Read(path string, opts Options) (*model.Model, error) {
	text, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = text.Close() }() // nothing was written
	return Decode(text.Name(), text, opts)
}

// Detect returns the format that [Decode] finds in r, of which it reads the start.
func Detect(name string, r io.Reader) (dialect.Format, error) {
	format, _, err := detect(textfile.NewReader(name, r))
	return format, err
}

// Decode is [Read] for the content of a file, which messages call name.
func Decode(name string, r io.Reader, opts Options) (*model.Model, error) {
	text := textfile.NewReader(name, r)
	warning := ""
	if opts.Format == "" {
		var err error
		if opts.Format, warning, err = detect(text); err != nil {
			return nil, err
		}
	}
	if warning != "" && opts.Warn != nil {
		opts.Warn(textfile.Errorf(name, 1, "%s", warning).Error())
	}
	switch opts.Format {
	case dialect.LP:
		return lp.Read(name, text, opts)
	case dialect.NL:
		return nl.Read(name, text, opts)
	case dialect.OPB:
		return opb.Read(name, text, opts)
	case dialect.LPSolve:
		return lpsolve.Read(name, text, opts)
	case dialect.MPS, dialect.FixedMPS, dialect.FreeMPS:
		return mps.Read(name, text, opts)
	}
	return nil, textfile.Errorf(name, 0, "there is no format %q", opts.Format)
}
