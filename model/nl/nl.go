// Package nl reads linear models in AMPL's .nl format, text or binary, and writes
// the .sol files that answer them. AMPL, Pyomo, MiniZinc and JuMP talk to solvers
// this way. The format is that of Gay, "Writing .nl Files" (2005).
//
// Its writers hold doubles. A binary double, or one printed in full, is read as the
// shortest decimal that gives it back, so 0.10000000000000001 is a tenth.
package nl

import (
	"io"
	"regexp"
	"strings"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// Problem is a model with what else its file tells a solver.
type Problem struct {
	Model *model.Model
	// Start is the file's initial guess, with zeros where it is silent, or nil.
	Start []rational.Rat

	header    header
	objective int // which of the file's objectives the model has
}

// opening matches the first line and the start of the second.
const opening = `^\x{feff}?[gb]\d*([ \t]+[\d.eE+-]+)*[ \t]*(#.*)?\r?\n[ \t]*\d+[ \t]+\d+[ \t]+\d+`

// Detect reports whether a file that has not been read from yet is an .nl file.
func Detect(file *textfile.Reader) bool {
	const enough = 1 << 10
	head, _ := file.Binary().Peek(enough) // whoever reads on meets the error again
	return len(head) > 0 && strings.IndexByte("gb\xef", head[0]) >= 0 && regexp.MustCompile(opening).Match(head)
}

// Read reads a model from r, which messages call name.
func Read(name string, r io.Reader, opts dialect.Options) (*model.Model, error) {
	p, err := ReadProblem(name, r, opts)
	if err != nil {
		return nil, err
	}
	return p.Model, nil
}

// ReadProblem is [Read] for a caller that will answer with a .sol file.
func ReadProblem(name string, r io.Reader, opts dialect.Options) (*Problem, error) {
	file := &reader{defined: map[int]form{}, seen: map[segment]bool{}, suffixes: map[string][]model.Term{}}
	file.Source = reading.NewSource(name, r, opts)
	p, err := file.problem()
	if err := file.Conclude(err); err != nil {
		return nil, err
	}
	if path := file.Path(); path != "" {
		p.readNames(strings.TrimSuffix(path, ".nl"))
	}
	return p, nil
}

// readNames takes the names from STUB.col and STUB.row, if the header says that
// they were written. Otherwise any such files are left over from another model.
func (p *Problem) readNames(stub string) {
	m, h := p.Model, &p.header
	if names := distinctLines(stub+".col", h.longestVarName); len(names) >= len(m.Vars) {
		for j := range m.Vars {
			m.Vars[j].Name = names[j]
		}
	}
	if names := distinctLines(stub+".row", h.longestRowName); len(names) == h.rows+h.logicals+h.objectives {
		for i := range h.rows {
			m.Rows[i].Name = names[i]
		}
		if h.objectives > 0 {
			m.ObjectiveName = names[h.rows+h.logicals+p.objective]
		}
	}
}

func distinctLines(path string, longest int) (names []string) {
	if longest == 0 {
		return nil
	}
	file, err := textfile.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // nothing was written
	var seen reading.Names
	for {
		line, err := file.Line()
		if err != nil {
			return names
		}
		k, isNew := seen.Add(line)
		if !isNew || len(line) == 0 {
			return nil
		}
		names = append(names, seen.Name(k))
	}
}
