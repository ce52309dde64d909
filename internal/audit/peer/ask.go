package peer

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
)

// Ask has the solver answer a model. It gets the user's own file at path, since a
// misreading of that is worth finding. It gets a plain copy instead if path is
// empty, or if it cannot read the file.
func (s *Solver) Ask(ctx context.Context, file *audit.ModelFile, path string, limit time.Duration) (*audit.Answer, error) {
	in, done, err := s.ownFile(path)
	if err != nil {
		return nil, err
	}
	defer done()
	if in.Format != "" {
		reply, err := s.Run(ctx, in, limit)
		if err != nil {
			return nil, err
		}
		answer, err := reply.Answer(file)
		refused := err != nil || answer.Claim.Status == claim.Crashed && !reply.killed
		if s.Custom || !refused {
			return answer, err
		}
	}
	if err := file.Model.RequireLinear(s.Name + " cannot read in this file, and which a plain copy"); err != nil {
		return nil, err
	}
	_, answer, err := s.AskPlain(ctx, Plain(file.Model), s.Format(dialect.LP), limit)
	if err != nil {
		return nil, err
	}
	c, count := answer.Claim, len(file.Model.Vars)
	if c.Status.HasPoint() { // the copy may have one more variable
		c.Values, c.Unknown = c.Values[:count], slices.DeleteFunc(c.Unknown, func(j int) bool { return j >= count })
	}
	if path != "" {
		c.Notes = append(c.Notes, s.Name+" cannot read the file, so it was given a plain copy of the model.")
	}
	return &audit.Answer{Model: file.Model, Claim: c}, nil
}

// ownFile returns the file at path as the solver's input, without a format if it
// does not suit.
func (s *Solver) ownFile(path string) (in Input, done func(), err error) {
	done = func() {}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return in, done, nil //nolint:nilerr // a pipe cannot be read twice, so it is copied
	}
	if s.Custom {
		if strings.HasPrefix(path, "-") {
			path = "." + string(filepath.Separator) + path
		}
		return Input{Format: dialect.LP, Path: path}, done, nil
	}
	text, err := textfile.Open(path)
	if err != nil {
		return in, done, err
	}
	if format, err := modelfile.Detect(path, text); err == nil && s.Reads(format) {
		in = Input{Format: format, Text: text}
	}
	return in, func() { _ = text.Close() }, nil // it was only read
}

// Format returns the format in which to write a model for the solver.
func (s *Solver) Format(wanted dialect.Format) dialect.Format {
	if s.Reads(wanted) {
		return wanted
	}
	return dialect.MPS
}

// AskPlain writes a model of [Plain] for the solver, and reads the answer against
// the very file that it was given.
func (s *Solver) AskPlain(ctx context.Context, m *model.Model, format dialect.Format, limit time.Duration) (*Reply, *audit.Answer, error) {
	var text bytes.Buffer
	if err := modelfile.Encode(&text, m, modelfile.WriteOptions{Format: format}); err != nil {
		return nil, nil, err
	}
	reply, err := s.Run(ctx, Input{Format: format, Text: bytes.NewReader(text.Bytes())}, limit)
	if err != nil {
		return nil, nil, err
	}
	file, err := audit.ReadModel("the copy of the model", &text, dialect.Options{Format: format})
	if err != nil {
		return nil, nil, err
	}
	answer, err := reply.Answer(file)
	return reply, answer, err
}
