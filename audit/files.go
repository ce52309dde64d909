package audit

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
)

// source is a file that can be read more than once.
type source struct {
	name string
	kept *bytes.Buffer // the content, if it came from a stream
}

// readFirst decodes in, or the file called name if in is nil.
func readFirst[T any](name string, in io.Reader, decode func(string, io.Reader) (T, error)) (s source, value T, err error) {
	if s.name = name; in == nil && name == textfile.Stdin {
		s.name, in = textfile.Name(name), os.Stdin
	}
	if info, err := os.Stat(name); in == nil && err == nil && !info.Mode().IsRegular() {
		if pipe, err := os.Open(name); err == nil {
			defer func() { _ = pipe.Close() }() // it was only read
			in = pipe
		}
	}
	if in == nil {
		value, err = readAgain(s, decode)
		return s, value, err
	}
	s.kept = new(bytes.Buffer)
	value, err = decode(s.name, io.TeeReader(in, s.kept))
	return s, value, err
}

func readAgain[T any](s source, decode func(string, io.Reader) (T, error)) (value T, err error) {
	if s.kept != nil {
		return decode(s.name, bytes.NewReader(s.kept.Bytes()))
	}
	text, err := textfile.Open(s.name)
	if err != nil {
		return value, err
	}
	defer func() { _ = text.Close() }() // it was only read
	return decode(s.name, text)
}

// ModelFile is a model with the file behind it, which solvers may read otherwise.
type ModelFile struct {
	Model *model.Model

	source       source
	options      dialect.Options
	alternatives []dialect.Alternative
	warnings     []string
	relaxed      bool
}

// ReadModel reads a model from in, or from the file called name if in is nil.
func ReadModel(name string, in io.Reader, opts dialect.Options) (*ModelFile, error) {
	f := &ModelFile{options: opts}
	var err error
	if f.source, f.Model, err = readFirst(name, in, f.decode); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *ModelFile) decode(name string, in io.Reader) (*model.Model, error) {
	opts := f.options
	opts.Alternative = func(a dialect.Alternative) { f.alternatives = append(f.alternatives, a) }
	opts.Warn = func(warning string) {
		if f.warnings = append(f.warnings, warning); f.options.Warn != nil {
			f.options.Warn(warning)
		}
	}
	return modelfile.Decode(name, in, opts)
}

// Relax drops the integrality of the model, for answers to its linear relaxation.
func (f *ModelFile) Relax() { f.Model, f.relaxed = f.Model.Relaxed(), true }

// reread returns the file under another reading, without repeating its warnings.
func (f *ModelFile) reread(r reading) (other *ModelFile, err error) {
	other = &ModelFile{source: f.source, options: f.options}
	other.options.Warn = nil
	for _, a := range r {
		a.Apply(&other.options)
	}
	if other.Model, err = readAgain(f.source, other.decode); err == nil && f.relaxed {
		other.Relax()
	}
	return other, err
}

// Answer is a claim and its model. If [ModelFile.ReadAnswer] made it, its audit
// also tries the other readings of the model's file.
type Answer struct {
	Model *model.Model
	Claim *claim.Claim

	file     *ModelFile
	solution source
	forced   reading // the only one under which the solution could be read
}

// standInNames is how other solvers read a file that this module wrote.
var standInNames = dialect.Alternative{Flag: "--ignore-notes", Apply: func(o *dialect.Options) { o.IgnoreNotes = true }}

// ReadAnswer reads a solution from in, or from the file called name if in is nil.
// If its names fit only another reading of the model, the answer has that model.
func (f *ModelFile) ReadAnswer(name string, in io.Reader) (*Answer, error) {
	solution, c, err := readFirst(name, in, f.decodeClaim)
	if err == nil {
		return &Answer{Model: f.Model, Claim: c, file: f, solution: solution}, nil
	}
	if errors.Is(err, textfile.ErrLimit) {
		return nil, err
	}
	for _, r := range readingsOf(append(slices.Clip(f.alternatives), standInNames)) {
		other, unfit := f.reread(r)
		if unfit != nil || slices.EqualFunc(f.Model.Vars, other.Model.Vars, func(v, w model.Var) bool { return v.Name == w.Name }) {
			continue
		}
		if c, unfit = readAgain(solution, other.decodeClaim); unfit == nil {
			return &Answer{Model: other.Model, Claim: c, file: other, solution: solution, forced: r}, nil
		}
	}
	return nil, err
}

func (f *ModelFile) decodeClaim(name string, in io.Reader) (*claim.Claim, error) {
	return claim.Decode(name, in, f.Model)
}

// under returns the model and the claim under another reading.
func (a *Answer) under(r reading) (*model.Model, *claim.Claim, error) {
	other, err := a.file.reread(r)
	if err != nil || !a.Claim.Status.HasPoint() {
		return other.Model, a.Claim, err
	}
	c, err := readAgain(a.solution, other.decodeClaim)
	if err == nil && c.Maximized != nil && *c.Maximized != other.Model.Maximize {
		err = fmt.Errorf("the solver did not %s", direction(other.Model.Maximize))
	}
	return other.Model, c, err
}
