package main

import (
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/internal/audit/peer"
	"github.com/exactcut/exactcut/internal/file/textfile"
)

// An audit runs the solver once, and a shrink hundreds of times.
const (
	auditSolverLimit  = "10m"
	shrinkSolverLimit = "10s"
)

// solverFlags choose the other solver that a command runs.
type solverFlags struct {
	name, command string
	limit         time.Duration
	found         *peer.Solver
}

func addSolverFlags(flags *pflag.FlagSet, limit string) *solverFlags {
	defer group(flags, "The other solver")()
	f := &solverFlags{}
	parsedVar(flags, &f.name, "solver", "", "run the solver `NAME` from PATH: "+strings.Join(peer.Names(), ", "), oneOf(peer.Names()...))
	parsedVar(flags, &f.command, "run", "", "run `COMMAND`, such as 'cbc {model} solve solution {solution}', without a shell",
		func(text string) (string, error) { return text, nil })
	parsedVar(flags, &f.limit, "solver-time-limit", limit, "kill the solver after `TIME`; unless given, also after half of --time-limit", parseDuration)
	return f
}

func (f *solverFlags) given() bool { return f.name != "" || f.command != "" }

func (f *solverFlags) find(flags *pflag.FlagSet) (err error) {
	switch {
	case !f.given():
		return misuse(flags, "missing --solver or --run")
	case f.name != "" && f.command != "":
		return misuse(flags, "give --solver or --run, not both")
	case f.name != "":
		f.found, err = peer.Named(f.name)
	default:
		f.found, err = peer.Command(f.command)
	}
	return err
}

// limitWithin leaves time to find the true answer after a solver that hangs.
func (f *solverFlags) limitWithin(flags *pflag.FlagSet, whole time.Duration) time.Duration {
	switch {
	case whole == 0:
		return f.limit
	case flags.Changed("solver-time-limit"):
		return min(f.limit, whole)
	}
	return min(f.limit, whole/2)
}

// ownFile returns the model's path, or "" if the solver needs a copy: a known
// solver cannot be told of the flags that changed the model.
func (f *solverFlags) ownFile(flags *pflag.FlagSet) string {
	changed, reading := flags.Changed("relax"), pflag.NewFlagSet("", pflag.ContinueOnError)
	addModelFlags(reading)
	reading.VisitAll(func(flag *pflag.Flag) { changed = changed || flags.Changed(flag.Name) })
	if changed && !f.found.Custom || flags.Arg(0) == textfile.Stdin {
		return ""
	}
	return flags.Arg(0)
}
