package main

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/internal/audit/peer"
	"github.com/exactcut/exactcut/internal/audit/shrink"
	"github.com/exactcut/exactcut/internal/report/auditreport"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
)

// proofGrace is how long the proof may take once the shrinking was told to stop.
const proofGrace = 5 * time.Second

// bugReport names the files that shrink writes.
type bugReport struct {
	solver *peer.Solver
	// The solver was given the model in format. If that is not the format of out, it
	// is written to given too.
	format                   dialect.Format
	out, given               string
	wrong, right, proof, web string
}

func newBugReport(out string, solver *peer.Solver, format dialect.Format, named *outputFlags) *bugReport {
	stem := strings.TrimSuffix(out, filepath.Ext(out))
	b := &bugReport{
		solver: solver, format: format, out: out, wrong: stem + ".wrong.sol",
		right: cmp.Or(named.solution, stem+".exact.sol"), proof: cmp.Or(named.certificate, stem+".vipr"), web: named.report,
	}
	if format != formatByName(out) {
		b.given = stem + peer.Extension(format)
	}
	return b
}

func (b *bugReport) check(input string) error {
	return checkOutputs([]string{input}, b.out, b.given, b.wrong, b.right, b.proof, b.web)
}

// command returns the solver's command line on the small model.
func (b *bugReport) command() string {
	return shellWords(b.solver.CommandFor(b.format, cmp.Or(b.given, b.out), "answer.sol"))
}

// write writes the model first, so that a second Ctrl-C loses only the proof.
func (b *bugReport) write(ctx context.Context, t *shrink.Trial, opts audit.Options, std streams) (written []string, err error) {
	var text strings.Builder
	if err := modelfile.Encode(&text, t.Model, modelfile.WriteOptions{Format: b.format}); err != nil {
		return nil, err
	}
	save := func(path string, fill func(io.Writer) error) {
		if err == nil && path != "" {
			written, err = append(written, path), writeIfNamed(path, fill)
		}
	}
	for _, path := range []string{b.out, b.given} {
		save(path, func(w io.Writer) error {
			return modelfile.Encode(w, t.Model, modelfile.WriteOptions{Format: formatByName(path)})
		})
	}
	if len(t.Reply.Text) > 0 {
		save(b.wrong, func(w io.Writer) error {
			_, err := w.Write(t.Reply.Text)
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(proofGrace, cancel) })()
	opts.Search.Certificate = b.proof
	proven, err := t.Answer.Run(late, opts)
	if err != nil {
		return nil, err
	}
	if proven.Verdict == t.Audit.Verdict && (proven.Certified || proven.Status == t.Audit.Status) {
		t.Audit = proven
	}
	save(b.right, exactAnswer(t.Audit).Write)
	if proven.Certified {
		written = append(written, b.proof)
	}
	c := &auditreport.Case{
		ModelPath: b.out, SolutionPath: "the answer of " + b.solver.Name, Model: t.Answer.Model, Claim: t.Answer.Claim,
		ModelText: text.String(), Certificate: b.proof, Command: std.command, Version: thisBuild().details(),
	}
	save(b.web, func(w io.Writer) error { return c.WritePage(w, t.Audit) })
	return written, err
}
