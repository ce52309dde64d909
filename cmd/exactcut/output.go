package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/exactcut/exactcut/internal/file/atomicfile"
	"github.com/exactcut/exactcut/internal/report"
)

func addJSONFlag(flags *pflag.FlagSet, asJSON *bool) {
	flags.BoolVar(asJSON, "json", false, "print one JSON object")
}

// printJSON prints the one object of --json.
func printJSON[T any](w io.Writer, object T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// writePage writes a page, stamped with the command and the version, if its flag was given.
func writePage(path string, std streams, layout func() *report.Page) error {
	return writeIfNamed(path, func(w io.Writer) error {
		page := layout()
		page.Stamp(std.command, thisBuild().details())
		return page.Write(w)
	})
}

// checkOutputs finds, before any long work, an output that cannot be written or
// that would replace an input or another output. Empty paths are skipped.
func checkOutputs(inputs []string, outputs ...string) error {
	for k, path := range outputs {
		switch path {
		case "":
			continue
		case "-":
			return fmt.Errorf("cannot write %q: give the name of a file", path)
		}
		for _, input := range inputs {
			if isSameFile(path, input) {
				return fmt.Errorf("cannot write %s: it is also an input", path)
			}
		}
		for _, other := range outputs[:k] {
			if other != "" && isSameFile(path, other) {
				return fmt.Errorf("cannot write %s: it is named for two outputs", path)
			}
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

// isSameFile reports whether two paths name one regular file, present or to come.
func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	dirA, errA := os.Stat(filepath.Dir(a))
	dirB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(dirA, dirB) && filepath.Base(a) == filepath.Base(b)
}
