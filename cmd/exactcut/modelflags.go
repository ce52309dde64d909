package main

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/modelfile"
	"github.com/exactcut/exactcut/rational"
)

// modelFlags are the flags of every command that reads a model.
type modelFlags struct {
	options modelfile.Options
	doubles bool
	open    func(path string, opts modelfile.Options) (*model.Model, error)
}

func addModelFlags(flags *pflag.FlagSet) *modelFlags {
	defer group(flags, "Reading the model")()
	f := &modelFlags{open: modelfile.Read}
	o := &f.options
	parsedVar(flags, &f.doubles, "numbers", "decimal",
		"read each number as a `KIND`: decimal, the fraction it spells, or double, the nearest float64", eitherOf("decimal", "double"))
	parsedVar(flags, &o.Format, "model-format", "", "read the model in `FORMAT` lp, lpsolve, mps, fixed-mps, free-mps or nl, whatever it looks like",
		wordOf(dialect.LP, dialect.LPSolve, dialect.MPS, dialect.FixedMPS, dialect.FreeMPS, dialect.NL))
	parsedVar(flags, &o.Sense, "sense", "", "optimise in `DIRECTION` min or max, whatever the model says",
		wordOf(dialect.Minimize, dialect.Maximize))
	flags.Func("infinity", "take bounds and sides of `SIZE` or more for infinite, such as 1e20, or none", f.setInfinity)
	parsedVar(flags, &o.NegativeUpper, "negative-upper", "",
		"lower `BOUND` of a variable with only a negative upper bound: free or zero (default free in MPS, else zero)",
		wordOf(dialect.FreeLower, dialect.KeepZero))
	parsedVar(flags, &o.UnboundedIntegers, "marked-integers", "binary",
		"`KIND` of an MPS integer column without bounds: binary or unbounded", eitherOf("binary", "unbounded"))
	parsedVar(flags, &o.PlainObjectiveRHS, "objective-rhs", "negated",
		"`SIGN` with which an MPS objective's right-hand side is its constant: negated or plain", eitherOf("negated", "plain"))
	flags.StringVar(&o.Objective, "objective-row", "", "use the MPS N row `NAME`, or the .nl objective of that number, not the first")
	flags.StringVar(&o.RHS, "rhs-set", "", "use the MPS RHS set `NAME`, not the first")
	flags.StringVar(&o.Ranges, "range-set", "", "use the MPS RANGES set `NAME`, not the first")
	flags.StringVar(&o.Bounds, "bound-set", "", "use the MPS BOUNDS set `NAME`, not the first")
	flags.BoolVar(&o.IgnoreNotes, "ignore-notes", false, "keep the stand-in names of a converted model, as other solvers do")
	return f
}

// read reads the model at path, or on standard input, and prints its warnings.
func (f *modelFlags) read(path string, std streams) (m *model.Model, err error) {
	opts := f.options
	opts.Warn = warnOn(std)
	if path == textfile.Stdin {
		m, err = modelfile.Decode(textfile.Name(path), std.in, opts)
	} else {
		m, err = f.open(path, opts)
	}
	if err != nil || !f.doubles {
		return m, err
	}
	if m, err = m.AsDoubles(); err != nil {
		return nil, &textfile.Error{File: textfile.Name(path), Cause: err}
	}
	return m, nil
}

func warnOn(std streams) func(string) {
	return func(warning string) { fmt.Fprintln(std.err, "exactcut: warning:", warning) }
}

func (f *modelFlags) setInfinity(text string) error {
	if f.options.NoInfinity = text == "none"; f.options.NoInfinity {
		return nil
	}
	size, err := rational.Parse(text)
	if err != nil || size.Sign() <= 0 {
		return errors.New("want a positive number, such as 1e20, or none")
	}
	f.options.Infinity = size
	return nil
}

// wordOf is oneOf for a named type.
func wordOf[T ~string](words ...T) func(string) (T, error) {
	plain := make([]string, len(words))
	for k, word := range words {
		plain[k] = string(word)
	}
	return func(text string) (T, error) {
		word, err := oneOf(plain...)(text)
		return T(word), err
	}
}

// eitherOf returns a parser of two words that stand for false and true.
func eitherOf(no, yes string) func(string) (bool, error) {
	return func(text string) (bool, error) {
		word, err := oneOf(no, yes)(text)
		return word == yes, err
	}
}
