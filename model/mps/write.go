package mps

import (
	"io"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/model/internal/writing"
	"github.com/exactcut/exactcut/rational"
)

// Write writes m in free MPS, so that [Read] gives it back exactly. The file is
// fixed MPS too if every name and number fits its field. If warn is not nil, it
// learns of anything that other programs will read differently.
func Write(w io.Writer, m *model.Model, warn func(string)) error {
	out, err := writing.NewOutput(w, m, writing.Format{Comment: "*", Legal: legalName, Holds: hasRoom})
	if err != nil {
		return err
	}
	p := printer{Output: out}
	p.WriteNotes()
	p.Print(strings.TrimSpace("NAME          "+p.Model.Name), "\n")
	if p.Model.Maximize {
		p.Print("OBJSENSE\n    MAX\n")
	}
	p.rows()
	p.columns()
	p.rightSides()
	p.ranges()
	p.header = "BOUNDS\n"
	for j := range p.Model.Vars {
		if p.Semi[j] {
			p.semiBounds(&p.Model.Vars[j])
		} else {
			p.bounds(&p.Model.Vars[j])
		}
	}
	p.conditions()
	p.Print("ENDATA\n")
	return p.Finish(warn)
}

// hasRoom is false for crossed sides, which no range can state.
func hasRoom(row *model.Row) bool {
	return !row.Lower.Finite || !row.Upper.Finite || row.Lower.Value.Cmp(row.Upper.Value) <= 0
}

func legalName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' && !textfile.IsClean(string(r)) {
			return '_'
		}
		return r
	}, name)
	if name[0] == '$' || name[0] == '*' || reading.Is(unquote([]byte(name)), "marker") {
		return "_" + name
	}
	return name
}

type printer struct {
	*writing.Output
	header string // of a section that has no line yet
}

// field writes text, padded to the start of the next field.
func (p *printer) field(text string) {
	const blanks = "          "
	p.Print(text, blanks[min(len(text), keyWidth):])
}

func (p *printer) card(code, name, key, value string) {
	p.Print(p.header, " ", code, "   "[len(code):])
	p.header = ""
	p.field(name)
	if value == "" {
		p.Print(key, "\n")
		return
	}
	p.field(key)
	p.Print(value, "\n")
}

func (p *printer) rows() {
	p.Print("ROWS\n N  ", p.Model.ObjectiveName, "\n")
	for i := range p.Model.Rows {
		row, code := &p.Model.Rows[i], "G"
		if row.IsEquality() {
			code = "E"
		} else if !row.Lower.Finite && row.Upper.Finite {
			code = "L"
		}
		p.Print(" ", code, "  ", row.Name, "\n")
	}
}

// byColumn returns the entries in the order of their columns, and where each
// column ends.
func byColumn(m *model.Model) (entries []entry, ends []int) {
	ends = make([]int, len(m.Vars)+1)
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			ends[t.Var+1]++
		}
	}
	for j := range m.Vars {
		ends[j+1] += ends[j]
	}
	entries = make([]entry, ends[len(m.Vars)])
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			entries[ends[t.Var]] = entry{row: uint32(i), value: t.Coef}
			ends[t.Var]++
		}
	}
	return entries, ends
}

func (p *printer) columns() {
	p.Print("COLUMNS\n")
	entries, ends := byColumn(&p.Model)
	from, inMarker := 0, false
	for j, v := range p.Model.Vars {
		if v.Integer != inMarker {
			inMarker = v.Integer
			p.marker(inMarker)
		}
		if !v.Cost.IsZero() || from == ends[j] {
			p.card("", v.Name, p.Model.ObjectiveName, p.Number(v.Cost))
		}
		for ; from < ends[j]; from++ {
			p.card("", v.Name, p.Model.Rows[entries[from].row].Name, p.Number(entries[from].value))
		}
	}
	if inMarker {
		p.marker(false)
	}
}

func (p *printer) marker(opens bool) {
	keyword := "'INTEND'"
	if opens {
		keyword = "'INTORG'"
	}
	p.Print("    MARKER    'MARKER'                 ", keyword, "\n")
}

func (p *printer) rightSides() {
	p.Print("RHS\n")
	if !p.Model.Constant.IsZero() {
		p.card("", "RHS", p.Model.ObjectiveName, p.Number(p.Model.Constant.Neg()))
	}
	for _, row := range p.Model.Rows {
		side := row.Lower
		if !side.Finite {
			side = row.Upper
		}
		if !side.Finite {
			p.card("", "RHS", row.Name, "-"+writing.NoLimit) // an N row would be dropped
		} else if !side.Value.IsZero() {
			p.card("", "RHS", row.Name, p.Limit(side.Value))
		}
	}
}

func (p *printer) ranges() {
	p.header = "RANGES\n"
	for _, row := range p.Model.Rows {
		if row.Lower.Finite && row.Upper.Finite && !row.IsEquality() {
			p.card("", "RNG", row.Name, p.Limit(row.Upper.Value.Sub(row.Lower.Value)))
		}
	}
}

// bounds leaves no room for the defaults on which readers disagree: it states the
// upper bound of every integer, and the lower bound under a negative upper one.
func (p *printer) bounds(v *model.Var) {
	valued := func(code string, value rational.Rat) { p.card(code, "BND", v.Name, p.Limit(value)) }
	switch {
	case !v.Lower.Finite && !v.Upper.Finite:
		p.card("FR", "BND", v.Name, "")
		return
	case v.Lower.Equal(v.Upper):
		valued("FX", v.Lower.Value)
		return
	case !v.Lower.Finite:
		p.card("MI", "BND", v.Name, "")
	}
	if v.Upper.Finite {
		valued("UP", v.Upper.Value)
	} else if v.Integer {
		p.card("PL", "BND", v.Name, "")
	}
	if v.Lower.Finite && (!v.Lower.Value.IsZero() || v.Upper.Finite && v.Upper.Value.Sign() < 0) {
		valued("LO", v.Lower.Value)
	}
}

func (p *printer) semiBounds(v *model.Var) {
	if v.Lower.Finite {
		p.card("LO", "BND", v.Name, p.Limit(v.Lower.Value))
	} else {
		p.card("MI", "BND", v.Name, "")
	}
	code, upper := "SC", writing.NoLimit
	if v.Integer {
		code = "SI"
	}
	if v.Upper.Finite {
		upper = p.Limit(v.Upper.Value)
	}
	p.card(code, "BND", v.Name, upper)
}

func (p *printer) conditions() {
	p.header = "SOS\n"
	for _, set := range p.Model.Sets {
		p.Print(p.header, " S", strconv.Itoa(set.Type), " ", set.Name, "\n")
		p.header = ""
		for k, j := range set.Vars {
			p.card("", p.Model.Vars[j].Name, strconv.Itoa(k+1), "")
		}
	}
	p.header = "INDICATORS\n"
	for i := range p.Model.Rows {
		if t, found := p.Triggers[i]; found {
			p.card("IF", p.Model.Rows[i].Name, p.Model.Vars[t.Var].Name, strconv.Itoa(t.Value))
		}
	}
}
