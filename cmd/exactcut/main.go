// Exactcut solves linear and mixed-integer programs in exact rational
// arithmetic, proves its answers, and audits those of other solvers.
//
// Run "exactcut --help" for the commands; docs/commands.md is the reference.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
)

// The exit codes, which scripts rely on.
const (
	exitOK    = 0 // an answer was reached, or the claim under test holds
	exitFalse = 1 // the claim under test is false
	exitUsage = 2 // bad usage or input, or an output that cannot be written
	exitLimit = 3 // a limit or an interrupt came first
)

type streams struct {
	in       io.Reader
	out, err io.Writer
}

// command is one verb of the program. If run returns an error, the error
// decides the exit code.
type command struct {
	name, summary string
	run           func(ctx context.Context, args []string, std streams) (exit int, err error)
}

var commands = []command{
	{"solve", "solve a model exactly", runSolve},
	{"audit", "settle what another solver claims about a model", runAudit},
	{"check", "check a VIPR certificate, from any solver", runCheck},
	{"convert", "rewrite a model as LP or MPS, exactly", runConvert},
	{"paper", "repeat the experiment of the 1974 paper", runPaper},
	{"crosscheck", "measure what rounding does to the cutting-plane method", runCrosscheck},
	{"sweep", "map where the tolerances ε1 and ε2 are safe", runSweep},
	{"report", "join the records of sweeps into one page", runReport},
	{"version", "print the version", runVersion},
}

const mainExamples = `Examples:
  exactcut solve model.lp
  exactcut solve model.mps.gz --time-limit 5m --certificate proof.vipr
  exactcut check proof.vipr --model model.mps.gz
  exactcut audit model.lp answer.sol
  exactcut sweep model.lp --report map.html

Exit codes: 0 an answer, or the claim holds; 1 the claim is false;
2 bad usage or input; 3 a limit or an interrupt came first.

"exactcut COMMAND --help" lists a command's flags.
`

func main() {
	os.Exit(run(interruptible(), os.Args[1:], streams{os.Stdin, os.Stdout, os.Stderr}))
}

// run is the whole program, and returns its exit code.
func run(ctx context.Context, args []string, std streams) int {
	out := &watchedWriter{Writer: std.out}
	std.out = out
	exit, err := dispatch(ctx, args, std)
	if out.err != nil {
		err = atomicfile.Fault("standard output", out.err)
	}
	switch {
	case err == nil:
		return exit
	case errors.Is(err, errHelpShown):
		return exitOK
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(std.err, "exactcut: interrupted")
		return exitLimit
	case errors.Is(err, context.DeadlineExceeded):
		fmt.Fprintln(std.err, "exactcut: the time limit came first")
		return exitLimit
	}
	fmt.Fprintln(std.err, "exactcut:", err)
	return exitUsage
}

func dispatch(ctx context.Context, args []string, std streams) (exit int, err error) {
	if len(args) == 0 {
		printUsage(std.err)
		return exitUsage, nil
	}
	name, args := args[0], args[1:]
	switch name {
	case "help", "--help", "-h":
		if len(args) == 0 {
			printUsage(std.out)
			return exitOK, nil
		}
		name, args = args[0], []string{"--help"}
	case "--version":
		name = "version"
	}
	k := slices.IndexFunc(commands, func(c command) bool { return c.name == name })
	if k < 0 {
		return exitUsage, unknownCommand(name)
	}
	return commands[k].run(ctx, args, std)
}

func unknownCommand(name string) error {
	if info, err := os.Stat(name); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, not a command; try \"exactcut solve %s\"", name, name)
	}
	names := make([]string, len(commands))
	for k, c := range commands {
		names[k] = c.name
	}
	return fmt.Errorf("unknown command %q; the commands are %s", name, strings.Join(names, ", "))
}

func printUsage(w io.Writer) {
	fmt.Fprint(w, "exactcut solves linear and mixed-integer programs exactly.\n\n",
		"Usage: exactcut COMMAND [flags]\n\nCommands:\n")
	for _, c := range commands {
		fmt.Fprintf(w, "  %-11s %s\n", c.name, c.summary)
	}
	fmt.Fprint(w, "\n", mainExamples)
}

// watchedWriter keeps the first error, so that commands can print freely and an
// answer lost to a full disk still fails the run.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.Writer.Write(p)
	}
	return n, w.err
}
