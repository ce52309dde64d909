package audit

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/exactcut/exactcut/internal/file/cells"
	"github.com/exactcut/exactcut/internal/file/textfile"
)

// Pair names a model and a solver's answer to it.
type Pair struct {
	Model, Solution string
	// Expect lists the verdicts that pass. If it is empty, those that hold do.
	Expect []Verdict
}

var verdicts = []Verdict{Confirmed, Repaired, Suboptimal, InfeasiblePoint, WrongObjective, WrongStatus, Undecided}

// ReadManifest reads a list of pairs: a model and a solution on each line, parted
// by a tab, a comma, a semicolon or blanks. Paths are relative to the manifest,
// and "#" starts a comment line.
//
// A header that names the columns "model" and "solution" may put them among
// others, of which "expect" gives the verdicts that pass, as in
// "confirmed|repaired".
func ReadManifest(path string) ([]Pair, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	text, err := io.ReadAll(file)
	if err != nil {
		return nil, err
	}
	return parseManifest(path, string(text))
}

// columns is the layout of a manifest. Without a header its separator is zero.
type columns struct {
	separator               rune
	model, solution, expect int
}

func parseManifest(path, text string) ([]Pair, error) {
	lines := strings.Split(text, "\n")
	layout, first := findColumns(lines)
	var pairs []Pair
	for k := first; k < len(lines); k++ {
		if isSkipped(lines[k]) {
			continue
		}
		pair, err := layout.pair(lines[k], filepath.Dir(path))
		if err != nil {
			return nil, &textfile.Error{File: path, Line: k + 1, Cause: err}
		}
		pairs = append(pairs, pair)
	}
	if len(pairs) == 0 {
		return nil, &textfile.Error{File: path, Cause: errors.New("the manifest lists no model and solution")}
	}
	return pairs, nil
}

func isSkipped(line string) bool {
	line = strings.Trim(line, " \t,;")
	return line == "" || line[0] == '#'
}

// findColumns returns the layout and the index of the first line below any
// header. A title may stand above a header, but no line that names a file.
func findColumns(lines []string) (layout columns, first int) {
	const deepestHeader = 20
	for k, line := range lines[:min(len(lines), deepestHeader)] {
		if isSkipped(line) {
			continue
		}
		separator := cells.Separator(line)
		row, _ := cells.Split(strings.ToLower(line), separator) // a faulty line is no header
		layout = columns{separator, slices.Index(row, "model"), slices.Index(row, "solution"), slices.Index(row, "expect")}
		if layout.model >= 0 && layout.solution >= 0 {
			return layout, k + 1
		}
		if len(row) == 2 && filepath.Ext(row[0]) != "" {
			break
		}
	}
	return columns{model: 0, solution: 1, expect: -1}, 0
}

func (c columns) pair(line, dir string) (Pair, error) {
	separator := c.separator
	if separator == 0 {
		separator = cells.Separator(line)
	}
	row, err := cells.Split(line, separator)
	switch {
	case err != nil:
		return Pair{}, err
	case len(row) <= max(c.model, c.solution) || row[c.model] == "" || row[c.solution] == "":
		return Pair{}, errors.New("expected a model and a solution")
	case c.separator == 0 && len(row) > 2:
		return Pair{}, fmt.Errorf("the line has %d cells: quote a path that holds a separator, "+
			"or name the columns in a header, such as model,solution,expect", len(row))
	}
	pair := Pair{Model: resolve(dir, row[c.model]), Solution: resolve(dir, row[c.solution])}
	if c.expect >= 0 && c.expect < len(row) && row[c.expect] != "" {
		for word := range strings.SplitSeq(strings.ToLower(row[c.expect]), "|") {
			v := Verdict(strings.TrimSpace(word))
			if !slices.Contains(verdicts, v) {
				return Pair{}, fmt.Errorf("%q is not a verdict: expected one of %v", word, verdicts)
			}
			pair.Expect = append(pair.Expect, v)
		}
	}
	return pair, nil
}

// resolve also accepts the backslashes of a manifest written on Windows.
func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	path = filepath.Join(dir, filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")))
	if path == "-" { // a file of that name, not standard input
		return "." + string(filepath.Separator) + path
	}
	return path
}
