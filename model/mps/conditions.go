package mps

import (
	"bytes"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// conditions holds the sets and indicators that have been read.
type conditions struct {
	sets       []set
	setNamed   map[string]int
	inSet      bool // between the markers of a set
	indicators []indicator
	semis      []int
}

type set struct {
	name       string
	kind, line int
	members    reading.Sum
}

type indicator struct {
	row, column, line int
	value             rational.Rat
}

func (p *parser) findColumn(name []byte) (int, error) {
	j, found := p.Columns.Find(name)
	if !found {
		return 0, p.Errorf("the column %s is not declared in COLUMNS", reading.Quote(name))
	}
	return j, nil
}

func (p *parser) openSet(name []byte, kind int) error {
	if p.setNamed == nil {
		p.setNamed = map[string]int{}
	}
	p.setNamed[string(name)] = len(p.sets)
	p.sets = append(p.sets, set{name: string(name), kind: kind, line: p.At})
	return p.Charge(reading.RowSize)
}

// addMember gives a member without a weight its place in the set.
func (p *parser) addMember(s *set, j int, weight []byte) (err error) {
	value := rational.Int(int64(len(s.members.Terms) + 1))
	if len(weight) > 0 {
		if value, err = p.Number(weight); err != nil {
			return err
		}
	}
	return p.AddTerm(&s.members, j, value)
}

// readSetLine reads a line of SOS. A set opens with "S1 name" or "S1 SOS name
// priority". A member is "x 1", "x:1" or "x", or a set's name and such pairs.
func (p *parser) readSetLine(line []byte) error {
	words := p.split(line)
	inCodeField := len(line)-len(trimLeft(line)) < codeEnd
	_, namesSet := p.setNamed[string(words[0])]
	if kind := reading.SetType(words[0]); kind != 0 && (inCodeField || !namesSet && !p.Columns.Has(words[0])) {
		words = append(words, nil)
		if len(words) > 3 && reading.Is(words[1], "sos") {
			words = words[1:]
		}
		if len(words) > 4 || len(words) == 4 && !looksNumeric(words[2]) {
			return p.Errorf("expected a set's type, name and priority, but found %s", reading.Quote(trimLeft(line)))
		}
		return p.openSet(words[1], kind)
	}
	if len(p.sets) == 0 {
		return p.Errorf("expected S1 or S2 to open a set, but found %s", reading.Quote(trimLeft(line)))
	}
	s := &p.sets[len(p.sets)-1]
	if len(words) > 2 || len(words) == 2 && (!p.Columns.Has(words[0]) || !looksNumeric(words[1])) && p.Columns.Has(words[1]) {
		if namesSet && !reading.Is(words[0], "sos") && s.name != string(words[0]) {
			s = &p.sets[p.setNamed[string(words[0])]]
		}
		words = words[1:]
	}
	return p.readMembers(s, words)
}

func (p *parser) readMembers(s *set, words [][]byte) error {
	if len(words) == 1 {
		name, weight := words[0], []byte(nil)
		if colon := bytes.LastIndexByte(name, ':'); colon > 0 && !p.Columns.Has(name) {
			name, weight = name[:colon], name[colon+1:]
		}
		words = [][]byte{name, weight}
	}
	if len(words) != 2 && len(words) != 4 {
		return p.Errorf("expected a column and its weight")
	}
	for ; len(words) > 0; words = words[2:] {
		j, err := p.findColumn(words[0])
		if err == nil {
			err = p.addMember(s, j, words[1])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) readIndicator(line []byte) (err error) {
	words := p.split(line)
	if len(words) != 4 || !reading.Is(words[0], "if") {
		return p.Errorf("expected IF, a row, a column and 0 or 1, but found %s", reading.Quote(trimLeft(line)))
	}
	in := indicator{line: p.At}
	if in.row, err = p.findRow(words[1]); err != nil {
		return err
	}
	if p.rows[in.row].kind == 'n' {
		return p.Errorf("the N row %s cannot have an indicator", reading.Quote(words[1]))
	}
	if in.column, err = p.findColumn(words[2]); err != nil {
		return err
	}
	if in.value, err = p.Number(words[3]); err != nil {
		return err
	}
	p.indicators = append(p.indicators, in)
	return p.Charge(reading.TermSize)
}

// addConditions hands the conditions to the draft, which has no N rows.
func (p *parser) addConditions() error {
	for k := range p.sets {
		s := &p.sets[k]
		p.At = s.line
		if err := p.AddSet(s.name, s.kind, s.members.Terms); err != nil {
			return err
		}
	}
	for _, j := range p.semis {
		if p.At = p.StatedAt(j, reading.Upper); !p.Stated(j, reading.Lower) {
			p.Warnf("CBC misreads the semi-continuous column %s, to which it gives the lower bound 1; here it has 0", reading.Quote(p.Model.Vars[j].Name))
		}
	}
	for _, in := range p.indicators {
		p.At = in.line
		if err := p.MakeIndicator(p.rows[in.row].place, in.column, in.value); err != nil {
			return err
		}
	}
	return nil
}

// makeSemi reads an SC or SI bound. Writers leave its number out, or give 0, for infinity.
func (p *parser) makeSemi(j int, limit reading.Limit, given bool) error {
	p.MakeSemi(j)
	if v := &p.Model.Vars[j]; v.Integer && !p.typed[j] {
		p.Warnf("HiGHS misreads the integer column %s, which its SC bound makes continuous there; exactcut convert writes SI", reading.Quote(v.Name))
	}
	p.semis = append(p.semis, j)
	if given && limit.Value.IsZero() {
		p.Warnf("the semi-continuous bound 0 of %s is taken for infinity, as lp_solve does", reading.Quote(p.Model.Vars[j].Name))
	}
	if limit.Value.IsZero() {
		p.SetBound(j, reading.Upper, model.Bound{})
		return nil
	}
	return p.SetLimit(j, reading.Upper, limit)
}
