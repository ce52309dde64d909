package claim

import (
	"slices"
	"strings"

	"github.com/exactcut/exactcut/internal/file/cells"
)

var (
	nameHeadings  = []string{"name", "variable", "var", "varname", "variable name", "variable_name", "column"}
	valueHeadings = []string{"value", "val", "x", "solution", "activity", "level", "primal", "varvalue"}
)

// table is the layout that a header gives to the lines below it.
type table struct {
	separator   rune
	width       int
	name, value int
	across      []string // the variables, if they head the columns of one line of values
}

// findHeader moves past the header of a plain list, and past any title above it.
// It returns nil if each line holds just a name and a value.
func (r *reader) findHeader() (*table, error) {
	const deepestHeader = 20
	for k := 0; k < deepestHeader && r.next() && !r.assignsVariable(); k++ {
		layout := r.header()
		if layout == nil {
			continue
		}
		header := r.at
		for r.rewind(); r.next() && r.at < header; {
			if _, err := r.plainHeading(); err != nil {
				return nil, err
			}
		}
		if r.claim.Format = "table"; layout.across == nil && layout.width == 2 && layout.name == 0 {
			return nil, nil
		}
		return layout, nil
	}
	r.rewind()
	return nil, nil
}

func (r *reader) header() *table {
	if isComment(r.line) {
		return nil
	}
	t := &table{separator: cells.Separator(r.line)}
	headings, err := cells.Split(r.line, t.separator)
	if t.width = len(headings); err != nil || t.width == 0 {
		return nil
	}
	if t.width > 1 && !slices.ContainsFunc(headings, func(h string) bool { return !r.names.has(h) }) && r.digitsFollow() {
		t.across = headings
		return t
	}
	column := func(known []string) int {
		return slices.IndexFunc(headings, func(h string) bool { return slices.Contains(known, fold(h)) })
	}
	t.name, t.value = column(nameHeadings), column(valueHeadings)
	if t.name < 0 && t.value == 1 && (headings[0] == "" || t.width == 2 && !isNumber(headings[0])) {
		t.name = 0 // a data frame's index, or a word of the user's own
	}
	if t.name < 0 || t.value < 0 {
		return nil
	}
	return t
}

func (r *reader) digitsFollow() bool {
	ahead := *r
	return ahead.next() && strings.ContainsRune(`"+-.0123456789`, rune(ahead.line[0]))
}

func (r *reader) tableLine(t *table) error {
	row, err := cells.Split(r.line, t.separator)
	if err != nil {
		return r.fail("%w", err)
	}
	if len(row) > t.width {
		return r.fail("the line has %d cells, but the header has %d: quote any name that holds %q, "+
			"and write numbers with a decimal point", len(row), t.width, t.separator)
	}
	if len(row) <= max(t.name, t.value) || len(row) < len(t.across) {
		return r.malformed("a cell for each column of the header")
	}
	for k, name := range t.across {
		if err := r.set(name, row[k]); err != nil {
			return err
		}
	}
	if t.across != nil {
		return nil
	}
	if !r.names.has(row[t.name]) {
		if done, err := r.setMeta(row[t.name], row[t.value]); done {
			return err
		}
	}
	return r.set(row[t.name], row[t.value])
}
