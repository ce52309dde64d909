package peer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/exactcut/exactcut/audit"
	"github.com/exactcut/exactcut/audit/claim"
	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/model/dialect"
)

// Input is a model's file: the text to write, or else the path where it stands.
type Input struct {
	Format dialect.Format
	Text   io.Reader
	Path   string
}

// Reply is what one run of a solver left.
type Reply struct {
	Solver *Solver
	// Text is the solution file, if there is one.
	Text []byte
	// Ending says how the program ended, as in "exit status 1".
	Ending string
	Took   time.Duration

	limit                   time.Duration
	timedOut, killed, fault bool
	log                     string
}

// Run gives the solver a model, and kills it once the limit has passed.
func (s *Solver) Run(ctx context.Context, in Input, limit time.Duration) (*Reply, error) {
	dir, err := os.MkdirTemp("", "exactcut-")
	if err != nil {
		return nil, err
	}
	remove := func() { _ = os.RemoveAll(dir) } // nothing more could be done
	defer remove()
	defer crash.Cleanup(remove)()

	const answer = "answer.sol"
	model, solution := "model"+Extension(in.Format), filepath.Join(dir, answer)
	path := in.Path
	if in.Text != nil {
		path = filepath.Join(dir, model)
		if err := writeFile(path, in.Text); err != nil {
			return nil, err
		}
	}
	// The user's command may name the user's files. A known solver runs in the
	// temporary folder, where its logs and core dumps go too.
	cmd := &exec.Cmd{Path: s.program, Args: s.CommandFor(in.Format, model, answer), Dir: dir}
	if s.Custom {
		cmd.Args, cmd.Dir = s.CommandFor(in.Format, path, solution), ""
	}
	prints := !strings.Contains(s.recipe[in.Format], solutionSlot)
	p, err := execute(ctx, cmd, limit, prints)
	if err != nil {
		return nil, fmt.Errorf("cannot run %s: %w", s.Name, err)
	}
	log := p.stdout.text[max(0, len(p.stdout.text)-logTail):]
	r := &Reply{
		Solver: s, Text: p.stdout.text, Ending: p.state.String(), Took: p.took, log: string(log) + string(p.stderr.text),
		limit: limit, timedOut: p.timedOut, killed: !p.state.Exited(), fault: !p.state.Success(),
	}
	if !prints {
		r.Text, _ = os.ReadFile(solution) // that there is none is a finding
	} else if p.stdout.cut {
		r.Text = nil
	}
	return r, nil
}

// Extension returns the ending by which solvers know a file of this format.
func Extension(format dialect.Format) string {
	if format == dialect.MPS {
		return ".mps"
	}
	return ".lp"
}

func writeFile(path string, text io.Reader) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, text)
	return errors.Join(err, file.Close())
}

// Answer reads the reply against the model that the solver was given. A crash and
// a time-out are answers too. A solver that ends well without a readable solution
// was most likely not called rightly, and that is an error.
func (r *Reply) Answer(file *audit.ModelFile) (*audit.Answer, error) {
	name := r.Solver.Name
	failed := func(status claim.Status, note string) (*audit.Answer, error) {
		return &audit.Answer{Model: file.Model, Claim: &claim.Claim{Format: name, Status: status, Notes: []string{note}}}, nil
	}
	if r.timedOut {
		return failed(claim.TimedOut, fmt.Sprintf("%s was stopped after %s; --solver-time-limit gives it longer.", name, r.limit.Round(time.Millisecond)))
	}
	var answer *audit.Answer
	err := fmt.Errorf("%s wrote no solution.%s", name, r.lastWords())
	if len(bytes.TrimSpace(r.Text)) > 0 {
		answer, err = file.ReadAnswer("the solution of "+name, bytes.NewReader(r.Text))
	}
	switch {
	case r.killed, err != nil && r.fault:
		return failed(claim.Crashed, fmt.Sprintf("%s ended with %s.%s", name, r.Ending, r.lastWords()))
	case err != nil:
		return nil, err
	}
	c := answer.Claim
	if c.Status == claim.None && strings.HasPrefix(c.Format, "GLPK") {
		r.glpkStatus(c)
	}
	if c.MaybeZero && !r.Solver.Custom { // it was asked for every variable
		c.Unknown, c.MaybeZero = nil, false
	}
	return answer, nil
}

// glpkStatus takes from GLPK's log what its presolver leaves out of the file.
func (r *Reply) glpkStatus(c *claim.Claim) {
	switch {
	case strings.Contains(r.log, "HAS NO PRIMAL FEASIBLE SOLUTION"):
		c.Status, c.Notes = claim.Infeasible, nil
	case strings.Contains(r.log, "HAS NO DUAL FEASIBLE SOLUTION"), strings.Contains(r.log, "HAS UNBOUNDED"):
		c.Status, c.Notes = claim.ImprovingRay, nil
	}
}

// lastWords returns a sentence with the end of the log, if there is one.
func (r *Reply) lastWords() string {
	const most = 240
	words := strings.Join(strings.Fields(r.log), " ")
	if words == "" {
		return ""
	}
	if len(words) > most {
		words = "..." + words[len(words)-most:]
	}
	return fmt.Sprintf(" Its output ends: %q", strings.ToValidUTF8(words, ""))
}
