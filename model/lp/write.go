package lp

import (
	"io"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/model/internal/writing"
	"github.com/exactcut/exactcut/rational"
)

// lineWidth is the column after which a line is continued on the next.
const lineWidth = 80

// Write writes m in CPLEX LP format, so that [Read] gives it back exactly. If warn
// is not nil, it learns of anything that other programs will read differently.
func Write(w io.Writer, m *model.Model, warn func(string)) error {
	out, err := writing.NewOutput(w, m, writing.Format{Comment: `\`, Legal: legalName, Holds: isOneComparison})
	if err != nil {
		return err
	}
	p := printer{Output: out}
	if p.Model.Name != "" {
		p.Print(`\Problem name: `, p.Model.Name, "\n")
	}
	p.WriteNotes()
	p.objective()
	p.Print("Subject To\n")
	for i := range p.Model.Rows {
		p.row(i)
	}
	p.bounds()
	p.list("General", func(j int) bool { return p.Model.Vars[j].Integer && !isBinary(p.Model.Vars[j]) })
	p.list("Binary", func(j int) bool { return isBinary(p.Model.Vars[j]) })
	p.list("Semi-Continuous", func(j int) bool { return p.Semi[j] })
	p.sets()
	p.Print("End\n")
	return p.Finish(warn)
}

// isOneComparison is false for a ranged row, which CPLEX and GLPK cannot read.
func isOneComparison(row *model.Row) bool {
	return !row.Lower.Finite || !row.Upper.Finite || row.IsEquality()
}

func legalName(name string) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case r == '[':
			return '('
		case r == ']':
			return ')'
		case r > '~' || r == '/' || r == '|' || !isNameByte(byte(r)): // CBC refuses these two
			return '_'
		}
		return r
	}, name)
	if first := name[0] | ('a' - 'A'); (first < 'a' || first > 'z') && name[0] != '_' || isReserved(name) {
		name = "_" + name
	}
	if strings.HasSuffix(name, ",") || strings.HasSuffix(name, ";") {
		name += "_"
	}
	return name
}

func isReserved(name string) bool {
	var k reading.Keyword
	word := k.Fold([]byte(name))
	switch string(word) {
	case "lazy", "user", "free":
		return true
	}
	s, _ := sectionOf(word)
	return s != start || startsLikeNumber([]byte(name))
}

func isNonnegative(v model.Var) bool { return v.Lower.Finite && v.Lower.Value.IsZero() }

func isBinary(v model.Var) bool {
	return v.Integer && isNonnegative(v) && v.Upper.Equal(model.At(rational.Int(1)))
}

type printer struct {
	*writing.Output
	column int
}

// word writes a blank and the texts, on a new line if this one is full.
func (p *printer) word(texts ...string) {
	size := 1
	for _, text := range texts {
		size += len(text)
	}
	if p.column > 0 && p.column+size > lineWidth {
		p.Print("\n  ")
		p.column = len("  ")
	}
	p.column += size
	p.Print(" ")
	p.Print(texts...)
}

func (p *printer) endLine() {
	p.Print("\n")
	p.column = 0
}

func signOf(x rational.Rat) string {
	if x.Sign() < 0 {
		return "- "
	}
	return "+ "
}

func (p *printer) term(coef rational.Rat, j int) {
	if size := coef.Abs(); size.Equal(rational.Int(1)) {
		p.word(signOf(coef), p.Model.Vars[j].Name)
	} else {
		p.word(signOf(coef), p.Number(size), " ", p.Model.Vars[j].Name)
	}
}

// objective names every variable, because their order is that of first mention.
func (p *printer) objective() {
	if p.Model.Maximize {
		p.Print("Maximize\n")
	} else {
		p.Print("Minimize\n")
	}
	p.word(p.Model.ObjectiveName, ":")
	for j := range p.Model.Vars {
		p.term(p.Model.Vars[j].Cost, j)
	}
	if c := p.Model.Constant; !c.IsZero() {
		p.word(signOf(c), p.Number(c.Abs()))
	}
	p.endLine()
}

func (p *printer) row(i int) {
	row := &p.Model.Rows[i]
	p.word(row.Name, ":")
	if t, found := p.Triggers[i]; found {
		p.word(p.Model.Vars[t.Var].Name, " = ", strconv.Itoa(t.Value), " ->")
	}
	for _, t := range row.Terms {
		p.term(t.Coef, t.Var)
	}
	if len(row.Terms) == 0 && len(p.Model.Vars) > 0 {
		p.term(rational.Rat{}, 0)
	}
	switch {
	case row.IsEquality():
		p.word("= ", p.Limit(row.Lower.Value))
	case row.Lower.Finite:
		p.word(">= ", p.Limit(row.Lower.Value))
	case row.Upper.Finite:
		p.word("<= ", p.Limit(row.Upper.Value))
	default:
		p.word(">= -", writing.NoLimit)
	}
	p.endLine()
}

func (p *printer) bounds() {
	implied := func(v model.Var) bool { return isBinary(v) || isNonnegative(v) && !v.Upper.Finite }
	header := "Bounds\n"
	for _, v := range p.Model.Vars {
		if implied(v) {
			continue
		}
		p.Print(header, " ")
		header = ""
		switch {
		case !v.Lower.Finite && !v.Upper.Finite:
			p.Print(v.Name, " free\n")
		case v.Lower.Equal(v.Upper):
			p.Print(v.Name, " = ", p.Limit(v.Lower.Value), "\n")
		case !v.Upper.Finite:
			p.Print(v.Name, " >= ", p.Limit(v.Lower.Value), "\n")
		case !v.Lower.Finite:
			p.Print("-inf <= ", v.Name, " <= ", p.Limit(v.Upper.Value), "\n")
		default:
			p.Print(p.Limit(v.Lower.Value), " <= ", v.Name, " <= ", p.Limit(v.Upper.Value), "\n")
		}
	}
}

func (p *printer) list(header string, belongs func(j int) bool) {
	header += "\n"
	for j, v := range p.Model.Vars {
		if belongs(j) {
			p.Print(header)
			p.word(v.Name)
			header = ""
		}
	}
	if header == "" {
		p.endLine()
	}
}

func (p *printer) sets() {
	if len(p.Model.Sets) > 0 {
		p.Print("SOS\n")
	}
	for _, set := range p.Model.Sets {
		p.word(set.Name, ": S", strconv.Itoa(set.Type), "::")
		for k, j := range set.Vars {
			p.word(p.Model.Vars[j].Name, ":", strconv.Itoa(k+1))
		}
		p.endLine()
	}
}
