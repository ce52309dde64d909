// Package solfile writes and reads exactcut's own solution files.
//
// A file is lines of a name and a value:
//
//	exactcut-solution 1
//	status optimal
//	objective 141/5
//	bound 141/5
//	values 2
//	x 3
//	"unit cost" 1/5
//	end
//
// Each list opens with its length, so a variable may be called "end", and a file
// that was cut short is never mistaken for a whole one.
package solfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/exactcut/exactcut/internal/number/numtext"
	"github.com/exactcut/exactcut/rational"
)

const (
	magic   = "exactcut-solution"
	version = 1
)

// Solution is the content of a file. What a run did not find is nil.
type Solution struct {
	Status           string // as in the JSON of solve
	Objective, Bound *rational.Rat

	Values, ReducedCosts, Ray []Entry // by variable
	Duals, Farkas             []Entry // by row
}

// Entry is the value of one variable or row.
type Entry struct {
	Name  string
	Value rational.Rat
	Line  int // set by Read
}

// Entries pairs values with their names. It returns nil for nil.
func Entries(values []rational.Rat, name func(int) string) []Entry {
	if values == nil {
		return nil
	}
	entries := make([]Entry, len(values))
	for k, value := range values {
		entries[k] = Entry{Name: name(k), Value: value}
	}
	return entries
}

type list struct {
	keyword string
	entries *[]Entry
}

func (s *Solution) lists() []list {
	return []list{
		{"values", &s.Values}, {"duals", &s.Duals}, {"reduced-costs", &s.ReducedCosts},
		{"farkas", &s.Farkas}, {"ray", &s.Ray},
	}
}

// Matches reports whether text starts as a solution file of any version does.
func Matches(text []byte) bool {
	text = bytes.TrimSpace(text)
	return len(text) >= len(magic) && bytes.EqualFold(text[:len(magic)], []byte(magic))
}

// Write writes the solution in the current version of the format.
func (s *Solution) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s %d\nstatus %s\n", magic, version, s.Status)
	if s.Objective != nil {
		fmt.Fprintf(out, "objective %s\n", s.Objective)
	}
	if s.Bound != nil {
		fmt.Fprintf(out, "bound %s\n", s.Bound)
	}
	var printer numtext.Printer
	for _, l := range s.lists() {
		if *l.entries == nil {
			continue
		}
		fmt.Fprintf(out, "%s %d\n", l.keyword, len(*l.entries))
		for _, e := range *l.entries {
			fmt.Fprintf(out, "%s %s\n", quoted(e.Name), printer.Append(nil, e.Value))
		}
	}
	fmt.Fprintln(out, "end")
	return out.Flush()
}

// quoted quotes a name that would not survive as one word, or that a reader of
// edited files might respell.
func quoted(name string) string {
	awkward := func(r rune) bool {
		return r == ' ' || r == '"' || r == '#' || r >= utf8.RuneSelf || !unicode.IsPrint(r)
	}
	if name == "" || strings.ContainsFunc(name, awkward) {
		return strconv.QuoteToASCII(name)
	}
	return name
}
