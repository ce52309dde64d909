package main

import (
	"fmt"
	"maps"
	"slices"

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
	chosenVar(flags, "numbers", "decimal", "read each number as a `KIND`: decimal, the fraction it spells; simplest, the short fraction "+
		"that a long decimal was rounded from; or double, the nearest float64",
		map[string]*bool{"decimal": &o.AsSpelled, "simplest": &o.Simplest, "double": &f.doubles})
	parsedVar(flags, &o.Format, "model-format", "", "read the model in `FORMAT` lp, lpsolve, opb, nl, mps, fixed-mps or free-mps, whatever it looks like",
		wordOf(dialect.LP, dialect.LPSolve, dialect.OPB, dialect.NL, dialect.MPS, dialect.FixedMPS, dialect.FreeMPS))
	parsedVar(flags, &o.Sense, "sense", "", "optimise in `DIRECTION` min or max, whatever the model says",
		wordOf(dialect.Minimize, dialect.Maximize))
	sizeVar(flags, &o.Infinity, &o.NoInfinity, "infinity", "1e20", "take bounds and sides for infinite from `SIZE` up")
	parsedVar(flags, &o.NegativeUpper, "negative-upper", "",
		"lower `BOUND` of a variable with only a negative upper bound: free or zero (default free in MPS, else zero)",
		wordOf(dialect.FreeLower, dialect.KeepZero))
	sizeVar(flags, &o.Zero, &o.KeepTiny, "zero", "1e-9", "drop the coefficients of rows from `SIZE` down")
	parsedVar(flags, &o.BinaryBounds, "binary-bounds", "", "`WAY` with a binary variable's stated bounds in CPLEX LP: intersect (default), keep, cap or drop",
		wordOf(dialect.IntersectBounds, dialect.KeepBounds, dialect.CapBounds, dialect.DropBounds))
	parsedVar(flags, &o.SignsInNames, "glued-signs", "sum", "read a-b in CPLEX LP as a `KIND`: sum or name", eitherOf("sum", "name"))
	parsedVar(flags, &o.KeywordSections, "keyword-labels", "row", "`KIND` of thing that \"bounds:\" opens in CPLEX LP: row or section", eitherOf("row", "section"))
	parsedVar(flags, &o.DropRowConstants, "row-constants", "move", "`WAY` with a constant left of a row's comparison in CPLEX LP: move or drop", eitherOf("move", "drop"))
	parsedVar(flags, &o.DropObjectiveConstant, "objective-constant", "keep", "`WAY` with the objective's constant in CPLEX LP: keep or drop", eitherOf("keep", "drop"))
	chosenVar(flags, "marked-integers", "binary", "`KIND` of an MPS integer column without an upper bound: binary if it has no bound at all, "+
		"capped at 1 in any case, or unbounded", map[string]*bool{"binary": new(bool), "capped": &o.CappedIntegers, "unbounded": &o.UnboundedIntegers})
	parsedVar(flags, &o.FirstRepeats, "repeats", "all", "`WHICH` of repeated MPS coefficients and bounds count: all or first", eitherOf("all", "first"))
	parsedVar(flags, &o.AllSets, "sets", "first", "`WHICH` MPS RHS, RANGES and BOUNDS sets count: first or all", eitherOf("first", "all"))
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
	opts.Warn, opts.AsSpelled = warnOn(std), opts.AsSpelled || f.doubles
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

// sizeVar adds a flag that takes a positive number, or the word none.
func sizeVar(flags *pflag.FlagSet, size *rational.Rat, none *bool, name, example, help string) {
	parsedVar(flags, size, name, "", help+", such as "+example+", or none", func(text string) (rational.Rat, error) {
		x, err := rational.Parse(text)
		if text != "none" && (err != nil || x.Sign() <= 0) {
			return x, fmt.Errorf("want a positive number, such as %s, or none", example)
		}
		*none = text == "none"
		return x, nil
	})
}

// chosenVar adds a flag that sets the one option that its word stands for. Unless
// the flag is given, none is set.
func chosenVar(flags *pflag.FlagSet, name, initial, help string, options map[string]*bool) {
	parse := oneOf(slices.Sorted(maps.Keys(options))...)
	parsedVar(flags, new(string), name, "", help+" (default "+initial+")", func(text string) (string, error) {
		chosen, err := parse(text)
		if err != nil {
			return "", err
		}
		for word, option := range options {
			*option = word == chosen
		}
		return chosen, nil
	})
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
