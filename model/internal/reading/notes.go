package reading

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/exactcut/exactcut/model"
)

// A note is a comment in which our writers say what the format cannot:
//
//	exactcut/1 column _1st "1st"      the true name of a column, row, objective or model
//	exactcut/1 range cap cap_upper    two rows that are the sides of one
//
// Other programs skip the notes and read an equivalent model. No note can change
// the feasible set or the objective, even after the file has been edited.
type note struct{ kind, written, meant string }

const noteSize = int(unsafe.Sizeof(note{}))

// NotePrefix opens a note, and holds the version of their syntax.
const NotePrefix = "exactcut/1 "

// The kinds of note.
const (
	NoteModel     = "model"
	NoteObjective = "objective"
	NoteColumn    = "column"
	NoteRow       = "row"
	NoteRange     = "range"
)

// Comment takes the text of a comment, which may be a note.
func (s *Source) Comment(text []byte) {
	text, isNote := bytes.CutPrefix(bytes.TrimSpace(text), []byte(NotePrefix))
	if !isNote || s.Options.IgnoreNotes {
		return
	}
	kind, rest, _ := strings.Cut(string(text), " ")
	written, meant, _ := strings.Cut(rest, " ")
	if kind != NoteRange {
		var err error
		if meant, err = strconv.Unquote(meant); err != nil {
			return
		}
	}
	s.At = s.LineNumber()
	if s.overdrawn = s.Hold(len(text) + noteSize); s.overdrawn != nil {
		return
	}
	s.notes = append(s.notes, note{kind, written, meant})
}

func (d *Draft) applyNotes() {
	if len(d.notes) == 0 {
		return
	}
	m := &d.Model
	rowNames, upperHalves := map[string]string{}, map[string]string{}
	for _, n := range d.notes {
		switch {
		case n.kind == NoteModel && m.Name == n.written:
			m.Name = n.meant
		case n.kind == NoteObjective && m.ObjectiveName == n.written:
			m.ObjectiveName = n.meant
		case n.kind == NoteColumn:
			if j, found := d.Columns.Find([]byte(n.written)); found {
				d.renameColumn(j, n.meant)
			}
		case n.kind == NoteRow:
			rowNames[n.written] = n.meant
		case n.kind == NoteRange:
			upperHalves[n.written] = n.meant
		}
	}
	m.Rows = joinRanges(m.Rows, upperHalves, func(a, b *model.Row) (*model.Row, *model.Row, bool) { return a, b, true })
	m.Indicators = joinRanges(m.Indicators, upperHalves, func(a, b *model.Indicator) (*model.Row, *model.Row, bool) {
		return &a.Row, &b.Row, a.Var == b.Var && a.Value == b.Value
	})
	rename := func(name *string) {
		if meant, found := rowNames[*name]; found {
			*name = meant
		}
	}
	for i := range m.Rows {
		rename(&m.Rows[i].Name)
	}
	for k := range m.Indicators {
		rename(&m.Indicators[k].Name)
	}
	for k := range m.Sets {
		rename(&m.Sets[k].Name)
	}
}

// renameColumn leaves the stand-in if the true name would not be distinct.
func (d *Draft) renameColumn(j int, name string) {
	if j >= len(d.Model.Vars) || name == "" {
		return
	}
	if _, isNew := d.Columns.Add([]byte(name)); isNew {
		d.Model.Vars[j].Name = name
	}
}

// joinRanges joins neighbours in list. rowsOf returns the rows of two of them, and
// whether they are alike otherwise.
func joinRanges[T any](list []T, upperHalves map[string]string, rowsOf func(a, b *T) (*model.Row, *model.Row, bool)) []T {
	joined := list[:0]
	for k := range list {
		if len(joined) > 0 {
			last, row, alike := rowsOf(&joined[len(joined)-1], &list[k])
			if name, found := upperHalves[last.Name]; alike && found && name == row.Name && areHalves(last, row) {
				last.Upper = row.Upper
				continue
			}
		}
		joined = append(joined, list[k])
	}
	return joined
}

func areHalves(lower, upper *model.Row) bool {
	return !lower.Upper.Finite && !upper.Lower.Finite &&
		slices.EqualFunc(lower.Terms, upper.Terms, func(a, b model.Term) bool { return a.Var == b.Var && a.Coef.Equal(b.Coef) })
}
