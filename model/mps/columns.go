package mps

import (
	"bytes"
	"cmp"

	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/rational"
)

// entry is a coefficient on its way from its column to its row.
type entry struct {
	row, column uint32
	value       rational.Rat
}

func (p *parser) readColumn(line []byte) error {
	if isMarker, err := p.readMarker(line); isMarker {
		return err
	}
	var c card
	if err := p.entryCard(line, &c); err != nil {
		return err
	}
	if err := p.enterColumn(c.name); err != nil {
		return err
	}
	if err := p.addEntry(c.pairs[0]); err != nil || len(c.pairs[1].key) == 0 {
		return err
	}
	return p.addEntry(c.pairs[1])
}

func (p *parser) readMarker(line []byte) (isMarker bool, err error) {
	if last := line[len(line)-1]; (last-'0' <= 9 || last == '.') && bytes.IndexByte(line, '\'') < 0 {
		return false, nil // nearly every line ends in a number and has no quote
	}
	words := p.split(line)
	for k := 0; k+1 < len(words); k++ {
		if !reading.Is(unquote(words[k]), "marker") || p.rowNames.Has(words[k]) {
			continue
		}
		var keyword reading.Keyword
		switch string(keyword.Fold(unquote(words[k+1]))) {
		case "intorg":
			p.inMarker = true
		case "intend":
			p.inMarker = false
		case "sosorg":
			p.inSet = true
			return true, p.openSet(words[max(0, k-1)], max(1, reading.SetType(words[0])))
		case "sosend":
			p.inSet = false
		default:
			if k == 0 { // the marker's own name
				continue
			}
			return true, p.Errorf("a marker must be 'INTORG', 'INTEND', 'SOSORG' or 'SOSEND', not %s", reading.Quote(words[k+1]))
		}
		return true, nil
	}
	return false, nil
}

func unquote(word []byte) []byte { return bytes.Trim(word, `'"‘’“”`) }

// enterColumn makes the named column the current one. A blank name continues it.
func (p *parser) enterColumn(name []byte) error {
	switch {
	case len(name) == 0 && p.column == none:
		return p.Errorf("the first column has no name")
	case len(name) > 0 && (p.column == none || p.Model.Vars[p.column].Name != string(name)):
		var isNew bool
		if p.column, isNew = p.Variable(name); isNew {
			p.Model.Vars[p.column].Integer = p.inMarker
			p.columnLines = append(reading.Grown(p.columnLines), p.At)
			if p.inSet {
				return p.addMember(&p.sets[len(p.sets)-1], p.column, nil)
			}
		} else {
			p.Warnf("the column %s began on line %d and resumes here; its parts are joined", reading.Quote(name), p.columnLines[p.column])
		}
	}
	if v := &p.Model.Vars[p.column]; v.Integer != p.inMarker {
		return p.Errorf("the column %s stands both inside and outside the integer markers", reading.Quote(v.Name))
	}
	return nil
}

func (p *parser) addEntry(given pair) error {
	i, err := p.findRow(given.key)
	if err != nil {
		return err
	}
	value, err := p.Number(given.value)
	if err != nil || value.IsZero() {
		return cmp.Or(err, p.Charge(0))
	}
	r, v := &p.rows[i], &p.Model.Vars[p.column]
	if r.lastColumn == p.column {
		if p.Options.FirstRepeats {
			return nil
		}
		p.Offer(reading.FirstRepeats, "the column %s has several entries in the row %s; they are added up, "+
			"but --repeats first keeps only the first, as HiGHS does", reading.Quote(v.Name), reading.Quote(given.key))
	}
	r.lastColumn = p.column
	switch {
	case i == p.objective:
		v.Cost = v.Cost.Add(value)
	case r.kind != 'n':
		r.size++
		p.store(entry{row: uint32(i), column: uint32(p.column), value: p.Coefficient(value)})
	}
	return p.Charge(reading.TermSize)
}

// store keeps entries in blocks, so that none is copied as their number grows.
func (p *parser) store(e entry) {
	const firstBlock, doublings = 128, 8
	last := len(p.entries) - 1
	if last < 0 || len(p.entries[last]) == cap(p.entries[last]) {
		last++
		p.entries = append(p.entries, make([]entry, 0, firstBlock<<min(last, doublings)))
	}
	p.entries[last] = append(p.entries[last], e)
}
