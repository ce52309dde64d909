// Package certificate checks proofs about mixed-integer linear programs in the
// VIPR format, versions 1.0 and 1.1 (Cheung, Gleixner and Steffy, "Verifying
// integer programming results", 2017), whichever solver wrote them.
//
// A certificate states a problem, a claim about its optimum, feasible points
// that bound the optimum on one side, and a chain of derived rows that bounds it
// on the other. The checker reads it once, front to back, in integer arithmetic.
// It shares no code with the solver or with the solver's certificate writer, so
// a fault there cannot make a false claim pass here.
package certificate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/exactcut/exactcut/model"
)

// Options adjusts a check. The zero value checks the certificate by itself, on
// all cores.
type Options struct {
	// Model, if set, must be the problem that the certificate states: the same
	// variables, integrality, bounds, rows, objective and constant. Order and
	// scaling may differ. The claim is then returned in the model's own sense.
	Model *model.Model
	// Threads is the most goroutines to use; 0 means one for each core. The
	// outcome does not depend on it.
	Threads int
	// Completer, if set, is asked for the multipliers of steps that leave them out.
	// A step that is not completed leaves the certificate unchecked.
	Completer Completer
}

// Claim is what a valid certificate proves: that the problem is infeasible, or
// that its optimum lies between Lower and Upper.
type Claim struct {
	Infeasible   bool
	Lower, Upper model.Bound
	Maximize     bool // the optimum is a maximum
}

// String returns "infeasible", or a range such as "range 2 2" or "range -inf 7/2".
func (c Claim) String() string {
	if c.Infeasible {
		return "infeasible"
	}
	lower, upper := "-inf", "inf"
	if c.Lower.Finite {
		lower = c.Lower.Value.String()
	}
	if c.Upper.Finite {
		upper = c.Upper.Value.String()
	}
	return "range " + lower + " " + upper
}

// Error is the first fault in a certificate.
type Error struct {
	File  string // empty unless the certificate was read by CheckFile
	Line  int
	Step  string // the name of the row or solution at fault, if there is one
	Cause string
	// Unchecked means that no verdict was reached: the input is not VIPR 1.0 or
	// 1.1, exceeds a limit of the checker, or has a step that was not completed.
	Unchecked bool
}

// Error returns the place and the cause in one line.
func (e *Error) Error() string {
	place := fmt.Sprintf("line %d: ", e.Line)
	if e.File != "" {
		place = fmt.Sprintf("%s:%d: ", e.File, e.Line)
	}
	if e.Step != "" {
		place += "step " + e.Step + ": "
	}
	return place + e.Cause
}

// Check reads a certificate, in any compression and encoding that a model may have,
// and returns the claim that it proves. A fault of the certificate is an [*Error];
// any other error comes from r, from ctx or from an invalid Options.Model.
func Check(ctx context.Context, r io.Reader, opts Options) (Claim, error) {
	if opts.Model != nil {
		if err := opts.Model.Validate(); err != nil {
			return Claim{}, fmt.Errorf("the model is invalid: %w", err)
		}
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	in := newScanner(ctx, r)
	claim, err := check(ctx, in, opts)
	if ctx.Err() != nil {
		return Claim{}, ctx.Err()
	}
	if err != nil {
		return Claim{}, locate(err, in.line, "")
	}
	return claim, nil
}

// CheckFile is [Check] on the file at path.
func CheckFile(ctx context.Context, path string, opts Options) (Claim, error) {
	file, err := os.Open(path)
	if err != nil {
		return Claim{}, err
	}
	defer func() { _ = file.Close() }()
	claim, err := Check(ctx, file, opts)
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.File = path
	}
	return claim, err
}

func check(ctx context.Context, in *scanner, opts Options) (Claim, error) {
	p, err := readProblem(ctx, in)
	if err != nil {
		return Claim{}, err
	}
	p.completer = opts.Completer
	negated := false
	if opts.Model != nil {
		if negated, err = p.match(opts.Model); err != nil {
			return Claim{}, err
		}
	}
	claim, err := p.readClaim()
	if err != nil {
		return Claim{}, err
	}
	if err := p.checkSolutions(ctx, claim); err != nil {
		return Claim{}, err
	}
	if err := p.checkDerivations(ctx, claim, min(opts.Threads, maxThreads)); err != nil {
		return Claim{}, err
	}
	if claim.Maximize = (p.direction == atMost) != negated; negated {
		claim.Lower, claim.Upper = negate(claim.Upper), negate(claim.Lower)
	}
	return claim, nil
}

func negate(b model.Bound) model.Bound {
	b.Value = b.Value.Neg()
	return b
}

func invalid(format string, args ...any) error {
	return &Error{Cause: fmt.Sprintf(format, args...)}
}

func unchecked(format string, args ...any) error {
	return &Error{Cause: fmt.Sprintf(format, args...), Unchecked: true}
}

// locate gives a fault its place, unless it has one.
func locate(err error, line int, step string) error {
	if fault, ok := errors.AsType[*Error](err); ok && fault.Line == 0 {
		fault.Line, fault.Step = line, shorten(step)
	}
	return err
}

// shorten keeps a message readable when a name or number is huge.
func shorten(text string) string {
	const most = 60
	if len(text) > most {
		return text[:most] + "..."
	}
	return text
}
