// Package reading holds what the readers of all model formats share: messages,
// numbers, names, and the assembly of a model.
package reading

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model/dialect"
)

// Source is a model file being read.
type Source struct {
	*textfile.Reader
	Options dialect.Options
	// At is the line that messages cite. A reader keeps it up to date.
	At int

	warnings     []warning
	alternatives []dialect.Alternative
	refusals     []refusal
	overdrawn    error // the notes are beyond the budget
	rounded      bool  // a rounded fraction has been pointed out
	notes        []note
}

// warning stands for every warning with the same wording.
type warning struct {
	format, text string
	line, others int
}

type refusal struct {
	feature Feature
	line    int
}

// Feature is something that no mixed-integer linear program has.
type Feature string

// The features that files bring.
const (
	Quadratic      Feature = "quadratic terms"
	Cones          Feature = "quadratic cones"
	HigherSets     Feature = "special ordered sets of a type beyond 2"
	Equivalence    Feature = "equivalences (<->) between an indicator and its row"
	General        Feature = "general (nonlinear) constraints"
	Piecewise      Feature = "piecewise-linear functions"
	MultiObjective Feature = "multiple objectives"
	Products       Feature = "products of literals"
	Soft           Feature = "soft constraints"
	Partial        Feature = "partial integers"
	Scenarios      Feature = "multiple scenarios"
)

// NewSource starts to read r, which messages call name.
func NewSource(name string, r io.Reader, opts dialect.Options) *Source {
	return &Source{Reader: textfile.NewReader(name, r), Options: opts}
}

// Errorf returns a fault at the current line.
func (s *Source) Errorf(format string, args ...any) error {
	return textfile.Errorf(s.Name(), max(s.At, 1), format, args...)
}

// Hold charges the file's budget for memory that the model takes.
func (s *Source) Hold(size int) error {
	if err := s.Budget().Hold(size); err != nil {
		return s.Errorf("%w", err)
	}
	return nil
}

// Warnf records a warning at the current line. Later ones with the same format
// are only counted.
func (s *Source) Warnf(format string, args ...any) {
	for k := range s.warnings {
		if s.warnings[k].format == format {
			s.warnings[k].others++
			return
		}
	}
	s.warnings = append(s.warnings, warning{format: format, text: fmt.Sprintf(format, args...), line: s.At})
}

// Refuse records a feature at the current line. Reading may go on, so that one
// message can name every such feature of the file.
func (s *Source) Refuse(feature Feature) {
	if !slices.ContainsFunc(s.refusals, func(r refusal) bool { return r.feature == feature }) {
		s.refusals = append(s.refusals, refusal{feature, s.At})
	}
}

// Refused reports whether any feature was refused.
func (s *Source) Refused() bool { return len(s.refusals) > 0 }

// Conclude returns the refusal of the file if there is one, and otherwise err.
// If the file was read, it delivers the warnings and the alternatives.
func (s *Source) Conclude(err error) error {
	if s.Refused() {
		var cause strings.Builder
		fmt.Fprintf(&cause, "%s are not supported", s.refusals[0].feature)
		for _, r := range s.refusals[1:] {
			fmt.Fprintf(&cause, ", nor are %s (line %d)", r.feature, r.line)
		}
		s.At = s.refusals[0].line
		return s.Errorf("%s: only linear rows, indicators, special ordered sets and semi-continuous variables are", cause.String())
	}
	if err = cmp.Or(s.overdrawn, err); err != nil {
		return err
	}
	if s.Options.Alternative != nil {
		for _, a := range s.alternatives {
			s.Options.Alternative(a)
		}
	}
	if s.Options.Warn == nil {
		return nil
	}
	slices.SortStableFunc(s.warnings, func(a, b warning) int { return a.line - b.line })
	for _, w := range s.warnings {
		if w.others > 0 {
			w.text += fmt.Sprintf(" (and %d more like it)", w.others)
		}
		s.Options.Warn(textfile.Errorf(s.Name(), w.line, "%s", w.text).Error())
	}
	return nil
}

// Quote shows a piece of a file in a message.
func Quote[T string | []byte](text T) string {
	const most = 60
	if len(text) <= most {
		return fmt.Sprintf("%q", text)
	}
	end := most
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return fmt.Sprintf("%q...", text[:end])
}

// Keyword is room for the lower-case form of any keyword.
type Keyword [24]byte

// Fold returns word in lower case, or nothing if it is too long for a keyword.
func (k *Keyword) Fold(word []byte) []byte {
	if len(word) > len(k) {
		return nil
	}
	for i, c := range word {
		if c-'A' < 26 {
			c += 'a' - 'A'
		}
		k[i] = c
	}
	return k[:len(word)]
}

// Is reports whether word is the given lower-case keyword, in any letter case.
func Is(word []byte, keyword string) bool {
	var k Keyword
	return len(word) == len(keyword) && string(k.Fold(word)) == keyword
}

// UserCutWarning is the warning for a row among the user cuts. Solvers may use or
// ignore such rows, so they matter only if they are not what they claim.
const UserCutWarning = "user cuts are kept as ordinary rows, which changes the answer if one cuts off an integer solution"
