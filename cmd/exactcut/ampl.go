package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut"
	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/model/nl"
)

var amplCommand = command{
	synopsis: "ampl STUB [key=value ...]",
	summary:  "answer AMPL, Pyomo, MiniZinc or JuMP",
	about: `Solve STUB.nl and write the answer to STUB.sol. Modelling tools call this as "exactcut STUB -AMPL".
Each flag below is also a key, such as time_limit=30, here or in the variable exactcut_options.
The exit code is 0 whenever STUB.sol was written; the status is in that file.`,
	examples: `
exactcut plan -AMPL time_limit=30 certificate=proof.vipr
exactcut_options='numbers=simplest threads=1' exactcut plan.nl -AMPL`,
	define: func(flags *pflag.FlagSet) action { return (&amplRun{solveFlags: addSolveFlags(flags)}).run },
}

// amplRun is a run of solve that reads an .nl file and answers with a .sol file.
type amplRun struct {
	*solveFlags
	problem *nl.Problem
	solPath string
}

func (r *amplRun) run(ctx context.Context, flags *pflag.FlagSet, std streams) (exit int, err error) {
	if flags.NArg() == 0 {
		return exitUsage, misuse(flags, "missing STUB")
	}
	for _, words := range [][]string{splitOptions(os.Getenv("exactcut_options")), flags.Args()[1:]} {
		if err := setKeys(flags, words); err != nil {
			return exitUsage, misuse(flags, err.Error())
		}
	}
	stub := strings.TrimSuffix(flags.Arg(0), ".nl")
	r.solPath = stub + ".sol"
	if err := checkOutputs(nil, r.solPath, r.output.solution, r.output.certificate, r.output.report); err != nil {
		return exitUsage, err
	}
	r.model.open, r.deliver = r.readProblem, r.writeAnswer
	_, err = r.runOn(ctx, stub+".nl", flags, std)
	return exitOK, err
}

// amplAliases are the keys that other AMPL solvers have made habitual.
var amplAliases = map[string]string{
	"timelim": "time-limit", "timelimit": "time-limit", "nodelim": "node-limit", "mipgap": "gap", "objno": "objective-row",
}

// setKeys sets flags from "key=value", "key value", or a bare key for a switch.
func setKeys(flags *pflag.FlagSet, words []string) error {
	for len(words) > 0 {
		key, value, hasValue := strings.Cut(words[0], "=")
		words = words[1:]
		name := strings.ToLower(strings.ReplaceAll(strings.TrimLeft(key, "-"), "_", "-"))
		flag := flags.Lookup(cmp.Or(amplAliases[name], name))
		switch {
		case flag == nil:
			return fmt.Errorf("unknown option %q", key)
		case hasValue:
		case flag.NoOptDefVal != "" && (len(words) == 0 || words[0] != "0" && words[0] != "1"):
			value = flag.NoOptDefVal
		case len(words) == 0:
			return fmt.Errorf("the option %s needs a value", key)
		default:
			value, words = words[0], words[1:]
		}
		if err := flags.Set(flag.Name, value); err != nil {
			return err
		}
	}
	return nil
}

// splitOptions splits at blanks, except within quotes and around an equals sign.
func splitOptions(text string) (words []string) {
	word := regexp.MustCompile(`(?:([^\s="']+)\s*(=)\s*)?(?:"([^"]*)"|'([^']*)'|(\S+))`)
	for _, parts := range word.FindAllStringSubmatch(text, -1) {
		words = append(words, strings.Join(parts[1:], ""))
	}
	return words
}

func (r *amplRun) readProblem(path string, opts modelfile.Options) (*model.Model, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	if r.problem, err = nl.ReadProblem(path, file, opts); err != nil {
		return nil, err
	}
	// Tools send whatever values their variables hold, so a guess that fails is no news.
	if m, guess := r.problem.Model, r.problem.Start; m.HasIntegers() && m.Check(guess) == nil {
		for _, value := range guess {
			r.options.Start = append(r.options.Start, value.Big())
		}
	}
	return r.problem.Model, nil
}

func (r *amplRun) writeAnswer(w io.Writer, a answer) error {
	if a.Status == exactcut.Limit && len(a.model.Vars) == 0 {
		return context.Canceled // while the file was being read
	}
	s := nl.Solution{Message: amplMessage(a), Values: a.Values, Duals: a.Duals, Ray: a.Ray, Bound: a.Bound}
	switch {
	case a.Status == exactcut.Optimal:
		s.Outcome = nl.Solved
	case a.Status == exactcut.Infeasible:
		s.Outcome = nl.Infeasible
	case a.Status == exactcut.Unbounded:
		s.Outcome = nl.Unbounded
	case a.Values == nil:
		s.Outcome = nl.LimitWithoutPoint
	default:
		s.Outcome = nl.LimitWithPoint
	}
	if err := atomicfile.Write(r.solPath, func(w io.Writer) error { return r.problem.WriteSolution(w, s) }); err != nil {
		return err
	}
	if r.output.json {
		return a.writeJSON(w, r.summary)
	}
	fmt.Fprintln(w, s.Message)
	return nil
}

// amplMessage is the one place in a .sol file that can hold a fraction.
func amplMessage(a answer) string {
	const longest = 200
	text := fmt.Sprintf("exactcut %s: %s", programVersion(), a.Status)
	if a.Reason != "" {
		text += " (" + a.Reason + ")"
	}
	if x := a.objective(); x != nil && len(x.RatString()) <= longest {
		text += "; objective " + x.RatString()
	} else if x != nil {
		text += "; objective about " + roughly(x)
	}
	if a.Bound != nil && a.Status != exactcut.Optimal {
		text += "; bound about " + roughly(a.Bound)
	}
	return text + fmt.Sprintf("\n%d pivots, %d cuts, %d nodes", a.Pivots, a.Cuts, a.Nodes)
}
