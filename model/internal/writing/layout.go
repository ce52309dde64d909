// Package writing holds what the writers of all model formats share: exact
// numbers, and stand-ins for what a format cannot say.
package writing

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// Format is what a writer tells of its format.
type Format struct {
	Comment string // opens a comment line
	// Legal returns name if every reader takes it, and otherwise a similar name
	// that they do take, also with _2 appended.
	Legal func(name string) string
	// Holds reports whether one row can state both sides of row.
	Holds func(row *model.Row) bool
}

// Output is a model being written. Its Model has legal and distinct names, and
// only rows that the format holds. As in a file, the rows of indicators are among
// them, and a semi-continuous variable has the bounds of its nonzero values.
type Output struct {
	*bufio.Writer
	Model    model.Model
	Triggers map[int]Trigger // by row
	Semi     map[int]bool    // by variable

	format    Format
	notes     []string
	standIns  int
	fractions int

	digits, text []byte // of the last number
}

// Trigger is the value of a variable at which a row must hold.
type Trigger struct{ Var, Value int }

// NewOutput prepares to write m to w.
func NewOutput(w io.Writer, m *model.Model, format Format) (*Output, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	o := &Output{Writer: bufio.NewWriter(w), Model: *m, format: format, Triggers: map[int]Trigger{}, Semi: map[int]bool{}}
	o.Model.Indicators, o.Model.Semis = nil, nil
	if !isPlainTitle(m.Name) {
		o.Model.Name = "model"
		o.note(reading.NoteModel, o.Model.Name, m.Name)
	}
	o.layOutColumns(m)
	o.layOutRows(m)
	return o, nil
}

func isPlainTitle(title string) bool {
	return strings.Join(strings.Fields(title), " ") == title && len(title) <= longestName &&
		!strings.ContainsFunc(title, func(r rune) bool { return r < ' ' || r > '~' || r == '*' || r == '\\' })
}

func (o *Output) layOutColumns(m *model.Model) {
	names := o.newNamer(len(m.Vars), m.VarName)
	o.Model.Vars = make([]model.Var, len(m.Vars))
	for j, v := range m.Vars {
		v.Name = o.rename(names, reading.NoteColumn, m.VarName(j))
		o.Model.Vars[j] = v
	}
	for _, semi := range m.Semis {
		v := &o.Model.Vars[semi.Var]
		in, hasZero := v.Bounds().Intersect(semi.Interval), v.Bounds().Contains(rational.Rat{})
		if hasZero && in.Lower.Finite && in.Upper.Finite && in.Lower.Value.Cmp(in.Upper.Value) > 0 {
			in = model.Exactly(0)
		}
		v.Lower, v.Upper, o.Semi[semi.Var] = in.Lower, in.Upper, hasZero && !in.Contains(rational.Rat{})
	}
}

// layOutRows names rows, indicators and sets, which share one space of names.
func (o *Output) layOutRows(m *model.Model) {
	rows, indicators := len(m.Rows), len(m.Indicators)
	names := o.newNamer(rows+indicators+len(m.Sets), func(i int) string {
		switch {
		case i < rows:
			return m.RowName(i)
		case i < rows+indicators:
			return m.IndicatorName(i - rows)
		}
		return m.SetName(i - rows - indicators)
	})
	o.Model.Rows = make([]model.Row, 0, rows+indicators)
	for i, row := range m.Rows {
		o.addRow(names, row, m.RowName(i))
	}
	for k, in := range m.Indicators {
		from := len(o.Model.Rows)
		o.addRow(names, in.Row, m.IndicatorName(k))
		for i := from; i < len(o.Model.Rows); i++ {
			o.Triggers[i] = Trigger{in.Var, in.Value}
		}
	}
	o.Model.Sets = slices.Clone(m.Sets)
	for k := range m.Sets {
		o.Model.Sets[k].Name = o.rename(names, reading.NoteRow, m.SetName(k))
	}
	if o.Model.ObjectiveName = names.fresh(cmp.Or(m.ObjectiveName, "obj")); o.Model.ObjectiveName != m.ObjectiveName {
		o.note(reading.NoteObjective, o.Model.ObjectiveName, m.ObjectiveName)
	}
}

func (o *Output) addRow(names *namer, row model.Row, name string) {
	row.Name = o.rename(names, reading.NoteRow, name)
	if !o.format.Holds(&row) {
		lower := model.Row{Name: row.Name, Terms: row.Terms, Lower: row.Lower}
		row.Name, row.Lower = names.fresh(row.Name+"_upper"), model.Bound{}
		o.notes = append(o.notes, reading.NoteRange+" "+lower.Name+" "+row.Name)
		o.Model.Rows = append(o.Model.Rows, lower)
	}
	o.Model.Rows = append(o.Model.Rows, row)
}

func (o *Output) rename(names *namer, kind, name string) string {
	written := names.claim(name)
	if written != name {
		o.standIns++
		o.note(kind, written, name)
	}
	return written
}

func (o *Output) note(kind, written, meant string) {
	o.notes = append(o.notes, kind+" "+written+" "+strconv.QuoteToASCII(meant))
}

// WriteNotes writes the comments from which our readers restore the model.
func (o *Output) WriteNotes() {
	for _, note := range o.notes {
		o.Print(o.format.Comment, " ", reading.NotePrefix, note, "\n")
	}
}

// Print writes its arguments with nothing between them.
func (o *Output) Print(texts ...string) {
	for _, text := range texts {
		o.WriteString(text)
	}
}

// Finish flushes the output, and tells warn what other programs will read differently.
func (o *Output) Finish(warn func(string)) error {
	if err := o.Flush(); err != nil || warn == nil {
		return err
	}
	if o.standIns > 0 {
		warn(fmt.Sprintf("the format cannot hold %d of the names; other programs see stand-ins, which comments in the file list", o.standIns))
	}
	if o.fractions > 0 {
		warn(fmt.Sprintf("no decimal spells %d of the numbers, so they are written as fractions, which only exact solvers read; "+
			"--numbers double rounds them", o.fractions))
	}
	return nil
}
