package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/rational"
)

// wantOperands checks that the operands are those named, such as "MODEL". A last
// name that ends in "..." stands for one or more.
func wantOperands(flags *pflag.FlagSet, names ...string) error {
	given := flags.NArg()
	open := len(names) > 0 && strings.HasSuffix(names[len(names)-1], "...")
	switch {
	case given < len(names):
		return misuse(flags, "missing "+strings.TrimSuffix(names[given], "..."))
	case given > len(names) && !open:
		return misuse(flags, fmt.Sprintf("unexpected argument %q", flags.Arg(len(names))))
	}
	return nil
}

// misuse words a fault in a command line.
func misuse(flags *pflag.FlagSet, cause string) error {
	return fmt.Errorf("%s (see \"exactcut %s --help\")", cause, flags.Name())
}

// parsedValue is a flag whose text a function turns into a value.
type parsedValue[T any] struct {
	target *T
	text   string
	parse  func(string) (T, error)
}

func (v *parsedValue[T]) String() string { return v.text }
func (v *parsedValue[T]) Type() string   { return "value" }

// choices returns the words that the flag takes, if it is of that kind.
func (v *parsedValue[T]) choices() []string {
	_, err := v.parse("")
	words, _ := errors.AsType[choiceError](err)
	return words
}

func (v *parsedValue[T]) Set(text string) error {
	value, err := v.parse(text)
	if err == nil {
		*v.target, v.text = value, text
	}
	return err
}

// parsedVar adds a flag that parse reads into target. The initial text, unless
// empty, is its default. A `WORD` in the help names the argument.
func parsedVar[T any](flags *pflag.FlagSet, target *T, name, initial, help string, parse func(string) (T, error)) {
	value := &parsedValue[T]{target: target, parse: parse}
	if initial != "" {
		_ = value.Set(initial) // a constant of this program
	}
	flags.Var(value, name, help)
}

// choiceError lists the words that would have been accepted.
type choiceError []string

func (e choiceError) Error() string { return "want one of " + strings.Join(e, ", ") }

// oneOf returns a parser that accepts the given words.
func oneOf(words ...string) func(string) (string, error) {
	return func(text string) (string, error) {
		if !slices.Contains(words, text) {
			return "", choiceError(words)
		}
		return text, nil
	}
}

// listOf returns a parser of comma lists.
func listOf[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		var list []T
		for item := range strings.SplitSeq(text, ",") {
			value, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			list = append(list, value)
		}
		return list, nil
	}
}

// parseDuration reads "90s" or "1h30m", or a bare number of seconds.
func parseDuration(text string) (time.Duration, error) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && seconds > 0 {
		const century = 100 * 365 * 24 * time.Hour // as good as for ever, and far from overflow
		return max(time.Duration(min(seconds, century.Seconds())*float64(time.Second)), 1), nil
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, errors.New("want a positive time, such as 30, 30s or 1h30m")
	}
	return limit, nil
}

// parseSize reads "512M" or "1.5GiB". A bare number is megabytes, as in other
// solvers. Units are powers of 1024.
func parseSize(text string) (int64, error) {
	number := strings.TrimRight(text, "KMGTIBkmgtib")
	shifts := map[string]int{
		"": 20, "B": 0, "K": 10, "KB": 10, "KIB": 10, "M": 20, "MB": 20, "MIB": 20,
		"G": 30, "GB": 30, "GIB": 30, "T": 40, "TB": 40, "TIB": 40,
	}
	shift, known := shifts[strings.ToUpper(text[len(number):])]
	count, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	size := math.Ldexp(count, shift)
	if inRange := size >= 1 && size < math.MaxInt64; err != nil || !known || !inRange {
		return 0, errors.New("want a positive size, such as 512M or 4G")
	}
	return int64(size), nil
}

// parseCount reads a positive whole number, also as "1e6".
func parseCount[T int | int64](text string) (T, error) {
	value, err := rational.Parse(text)
	count, den, short := value.Words()
	if err != nil || !short || den != 1 || count < 1 || int64(T(count)) != count {
		return 0, errors.New("want a whole number of at least 1")
	}
	return T(count), nil
}

// parseShare reads an exact number that is not negative, also as a percentage.
func parseShare(text string) (rational.Rat, error) {
	number, percent := strings.CutSuffix(text, "%")
	value, err := rational.Parse(number)
	if err != nil || value.Sign() < 0 {
		return rational.Rat{}, errors.New("want a number that is not negative, such as 0.01, 1e-4 or 1%")
	}
	if percent {
		value = value.Quo(rational.Int(100))
	}
	return value, nil
}
