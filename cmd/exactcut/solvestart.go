package main

import (
	"context"
	"errors"
	"io"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/internal/runlog"
	"github.com/exactcut/exactcut/model"
)

// loadStart turns the file of --start into an exactly feasible point. A file that
// cannot be read is an error, but one that leads to no point only a warning.
func (f *solveFlags) loadStart(ctx context.Context, m *model.Model, std streams) error {
	log, name := runlog.From(ctx), textfile.Name(f.start)
	defer log.Enter("start")()
	c, err := unlessInterrupted(ctx, func() (*claim.Claim, error) { return readStart(f.start, std.in, m) })
	switch {
	case ctx.Err() != nil:
		return nil // the solve reports the limit
	case err != nil:
		return err
	case f.options.Relax || f.options.Method != exactcut.Auto || !m.HasIntegers() && !m.HasConditions():
		warnOn(std)("the start " + name + " is ignored: only branch and cut uses one")
		return nil
	}
	point, err := audit.Complete(runlog.With(ctx, nil), m, c)
	if errors.Is(err, audit.ErrNoCompletion) {
		warnOn(std)("the start " + name + " is ignored: " + err.Error())
		return nil
	}
	if err != nil {
		return err
	}
	f.options.Start = nil
	for _, value := range point {
		f.options.Start = append(f.options.Start, value.Big())
	}
	log.Notef("Start", "%s gives a feasible point with objective %s", name, numtext.Brief(m.Objective(point)))
	return nil
}

func readStart(path string, stdin io.Reader, m *model.Model) (*claim.Claim, error) {
	if path == textfile.Stdin {
		return claim.DecodeStart(textfile.Name(path), stdin, m)
	}
	text, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	c, err := claim.DecodeStart(path, text, m)
	return c, errors.Join(err, text.Close())
}
