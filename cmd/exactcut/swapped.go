package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// endings are the usual ends of the names of files that an operand stands for.
var endings = map[string][]string{
	"MODEL":       {".lp", ".mps", ".opb", ".nl"},
	"SOLUTION":    {".sol", ".slx", ".mst"},
	"CERTIFICATE": {".vipr"},
}

// looksLike returns the operand that a file's name suggests, or nothing.
func looksLike(path string) string {
	name := strings.ToLower(path)
	for _, packed := range []string{".gz", ".bz2", ".xz", ".zst"} {
		name = strings.TrimSuffix(name, packed)
	}
	for operand, usual := range endings {
		if slices.Contains(usual, filepath.Ext(name)) {
			return operand
		}
	}
	return ""
}

// withAdvice adds to the error of a command the line that was probably meant, if the
// files seem to be in the wrong places. Names are no proof, so it only ever advises.
func withAdvice(err error, name string, args, operands []string) error {
	if meant := rearranged(name, slices.Clone(args), operands); meant != nil {
		return fmt.Errorf("%w\nThe files may be in the wrong places; try: %s", err, commandLine(meant))
	}
	return err
}

func rearranged(name string, args, operands []string) []string {
	find := func(operand string) int {
		return slices.IndexFunc(args, func(arg string) bool { return looksLike(arg) == operand && !strings.HasPrefix(arg, "-") })
	}
	swap := func(a, b int) []string {
		args[a], args[b] = args[b], args[a]
		return args
	}
	kinds, places := [2]string{}, [2]int{}
	for k, operand := range operands[:min(len(operands), len(kinds))] {
		kinds[k], places[k] = looksLike(operand), slices.Index(args, operand)
	}
	pair := len(operands) == len(kinds)
	switch {
	case name == "audit" && pair && kinds[0] != "MODEL" && kinds[1] == "MODEL",
		name == "convert" && pair && !exists(operands[0]) && exists(operands[1]):
		return swap(places[0], places[1])
	case name == "check" && pair && slices.Contains(kinds[:], "MODEL"):
		return slices.Insert(args, places[slices.Index(kinds[:], "MODEL")], "--model")
	case name == "check" && kinds[0] == "MODEL" && find("CERTIFICATE") >= 0:
		return swap(places[0], find("CERTIFICATE"))
	case name == "solve" && pair && kinds[0] == "SOLUTION" && kinds[1] == "MODEL":
		return slices.Insert(args, places[0], "--start")
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
