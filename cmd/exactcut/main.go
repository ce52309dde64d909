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
	"strings"

	"github.com/exactcut/exactcut/internal/crash"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
)

// The exit codes, which scripts rely on.
const (
	exitOK    = 0 // an answer was reached, or the claim under test holds
	exitFalse = 1 // the claim under test is false
	exitUsage = 2 // bad usage or input, or an output that cannot be written
	exitLimit = 3 // a limit or an interrupt came first
)

// streams are a command's ties to the outside.
type streams struct {
	in       io.Reader
	out, err io.Writer
	command  string // the whole command line, for pages and logs
}

// topics are the commands, as the help lists them. Those without a title are hidden.
var topics = []struct {
	title    string
	commands []command
}{
	{"Solve", []command{
		solveCommand,
		explainCommand,
		amplCommand,
	}},
	{"Solve on many machines", []command{
		splitCommand,
		workCommand,
		joinCommand,
	}},
	{"Verify", []command{
		auditCommand,
		shrinkCommand,
		checkCommand,
	}},
	{"Study the 1974 method", []command{
		paperCommand,
		crosscheckCommand,
		sweepCommand,
		reportCommand,
	}},
	{"Other", []command{
		convertCommand,
		versionCommand,
	}},
}

// respell turns the forms that do not begin with a command's name into ones that do.
func respell(args []string) []string {
	switch {
	case len(args) == 0:
		return args
	case args[0] == "--help" || args[0] == "-h":
		return append([]string{"help"}, args[1:]...)
	case args[0] == "--version" || args[0] == "-v":
		return append([]string{"version"}, args[1:]...)
	case args[0] == "-=": // how AMPL's solvers are asked for their options
		return []string{"help", "ampl"}
	case len(args) > 1 && args[1] == "-AMPL":
		return append([]string{"ampl", "--", args[0]}, args[2:]...)
	}
	return args
}

func main() {
	crash.Handle(reportCrash)
	tuneHeap()
	os.Exit(func() int {
		defer crash.Guard()
		std := streams{in: os.Stdin, out: os.Stdout, err: os.Stderr}
		if len(os.Args) == 2 && os.Args[1] == serveFlag {
			return serve(interruptible(), std)
		}
		return run(interruptible(), os.Args[1:], std)
	}())
}

// run is the whole program, and returns its exit code.
func run(ctx context.Context, args []string, std streams) int {
	out := &watchedWriter{Writer: std.out}
	std.out, std.command = out, commandLine(args)
	exit, err := dispatch(ctx, args, std)
	if out.err != nil {
		err = atomicfile.Fault("standard output", out.err)
	}
	switch {
	case err == nil:
		return exit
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

// reportCrash ends the process after a panic. Unfinished files are gone by then.
func reportCrash(cause string, callers []string) {
	fmt.Fprintf(os.Stderr, `
exactcut: internal fault: %s
The fault is in exactcut, not in your input. Please report it, with the model if you can, and this:
  %s
  %s
  %s
`, cause, commandLine(os.Args[1:]), thisBuild(), strings.Join(callers, "\n  "))
	os.Exit(exitUsage)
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
