// Package peer runs the user's own solver on a model and collects what it claims.
// No shell reads the arguments, and a run leaves no process or file behind.
package peer

import (
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/exactcut/exactcut/model/dialect"
)

// The places in a command for the model's file and the solution's.
const (
	modelSlot    = "{model}"
	solutionSlot = "{solution}"
)

// recipe holds the command for each format that a solver reads. Every option is
// left at its default, so that the solver errs as it does for its users.
type recipe map[dialect.Format]string

var recipes = map[string]recipe{
	"cbc":      either("cbc {model} solve solution {solution}"),
	"highs":    either("highs --solution_file {solution} {model}"),
	"scip":     either("scip -c 'read {model} optimize write solution {solution} quit'"),
	"glpk":     {dialect.LP: "glpsol --lp {model} -w {solution}", dialect.MPS: "glpsol --freemps {model} -w {solution}"},
	"lp_solve": {dialect.LPSolve: "lp_solve -S3 {model}", dialect.MPS: "lp_solve -S3 -fmps {model}"},
}

func either(command string) recipe { return recipe{dialect.LP: command, dialect.MPS: command} }

// Names returns the solvers that [Named] knows.
func Names() []string { return slices.Sorted(maps.Keys(recipes)) }

// Solver is a program that answers models.
type Solver struct {
	// Name is that of the solver, or of the program in the user's command.
	Name string
	// Custom means that the command is the user's own.
	Custom bool

	recipe  recipe
	program string
}

// Named finds one of [Names] on PATH.
func Named(name string) (*Solver, error) { return find(&Solver{Name: name, recipe: recipes[name]}) }

// Command returns the solver that a command line runs. Blanks part its words and
// quotes group them; nothing else is special but {model} and {solution}. Without
// {solution}, the solution is what the program prints.
func Command(line string) (*Solver, error) {
	if !strings.Contains(line, modelSlot) {
		return nil, fmt.Errorf("the command lacks %s, as in 'cbc %[1]s solve solution %s'", modelSlot, solutionSlot)
	}
	return find(&Solver{Custom: true, recipe: either(line)})
}

func find(s *Solver) (*Solver, error) {
	words, err := split(s.recipe[dialect.MPS])
	if err != nil {
		return nil, err
	}
	if s.Custom {
		s.Name = filepath.Base(words[0])
	}
	if s.program, err = exec.LookPath(words[0]); errors.Is(err, exec.ErrNotFound) {
		return nil, fmt.Errorf("the program %s is not on PATH", words[0])
	} else if err != nil {
		return nil, fmt.Errorf("cannot run %s: %w", words[0], errors.Unwrap(err))
	}
	s.program, err = filepath.Abs(s.program)
	return s, err
}

// Reads reports whether the solver can be given a file of this format.
func (s *Solver) Reads(format dialect.Format) bool { return s.recipe[format] != "" }

// CommandFor returns the solver's command line for these files.
func (s *Solver) CommandFor(format dialect.Format, model, solution string) []string {
	words, _ := split(s.recipe[format]) // find has vouched for it
	fill := strings.NewReplacer(modelSlot, model, solutionSlot, solution)
	for k := range words {
		words[k] = fill.Replace(words[k])
	}
	return words
}

func split(line string) (words []string, err error) {
	var word strings.Builder
	quote, inWord := rune(0), false
	for _, c := range line + " " {
		switch {
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote, inWord = c, true
		case quote != 0 || !unicode.IsSpace(c):
			word.WriteRune(c)
			inWord = true
		case inWord:
			words, inWord = append(words, word.String()), false
			word.Reset()
		}
	}
	switch {
	case quote != 0:
		return nil, fmt.Errorf("the command has a %c that is not closed", quote)
	case words == nil:
		return nil, errors.New("the command is empty")
	}
	return words, nil
}
