package claim

import (
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/model"
	"github.com/exactcut/exactcut/rational"
)

// A CBC file is a status line and then "index name value cost" for each column:
//
//	Optimal - objective value 19712.00000000
//	      0 x1                     2                    9856
//
// Values have 8 digits and the objective has 8 decimals. Except in small models
// a value within 1e-8 of zero is left out. "**" marks a value that CBC itself
// finds out of bounds. With "printingOptions integer" no continuous column is
// listed, and nothing in the file says so.

const cbcObjective = "- objective value"

// eightDecimals is the radius of a number printed with %.8f.
var eightDecimals = rational.New(5, 1e9)

func readCBC(r *reader) error {
	r.claim.Format, r.omission, r.continuous, r.countsFromZero = "CBC", omitsZeros, maybeLeftOut, true
	r.valuePrecision = precision{digits: 8, omitted: rational.New(1, 1e8)}
	r.objectivePrecision = precision{digits: 8, floor: eightDecimals}
	r.next()
	status, objective, _ := strings.Cut(fold(r.line), cbcObjective)
	if err := r.cbcStatus(status); err != nil || !r.claim.Status.HasPoint() {
		return err
	}
	if err := r.setObjective(objective); err != nil {
		return err
	}
	r.skipCBCRows()
	return r.cbcColumns()
}

func (r *reader) cbcColumns() error {
	allDefault, misplaced := true, ""
	for r.next() {
		index, fields := cbcFields(r.line)
		if fields == nil {
			return r.malformed("an index, a name, a value and a cost")
		}
		if err := r.setFields(fields); err != nil {
			return err
		}
		allDefault = allDefault && fields[0] == "x"+strconv.Itoa(index)
		if j, _ := r.names.find(fields[0]); j != index {
			misplaced = fields[0]
		}
	}
	switch {
	case misplaced == "":
	case r.names.positional:
		return r.fail("the name %s is not that of its position", quote(misplaced))
	case allDefault && slices.ContainsFunc(r.model.Vars, cbcDislikes):
		r.foreignName = misplaced // the model has these names too, but for other columns
	}
	return nil
}

var cbcName = pattern(`^[A-Za-z"!#$%&(),.;?@_'{}~\x60][\w"!#$%&(),.;?@'{}~\x60]{0,99}$`)

var cbcKeywords = []string{
	"bound", "bounds", "integer", "integers", "general", "generals", "binary", "binaries", "semi", "semis", "sos", "end", "free", "inf",
}

// cbcDislikes reports whether a variable's name makes CBC's LP reader rename
// every column to x0, x1, ...
func cbcDislikes(v model.Var) bool {
	return v.Name != "" && !cbcName().MatchString(v.Name) || slices.Contains(cbcKeywords, strings.ToLower(v.Name))
}

func (r *reader) cbcStatus(status string) error {
	// The simplex method stops at a point that need not be feasible yet.
	midSimplex := !r.model.HasIntegers() &&
		(strings.Contains(status, "on iterations") || strings.Contains(status, "on difficulties"))
	if midSimplex || strings.Contains(status, "no integer solution") || strings.Contains(status, "status unknown") {
		r.claim.Status = None
		return nil
	}
	return r.setStatus(strings.TrimSpace(status))
}

// cbcFields returns the index of a line, and its name and value; or nil.
func cbcFields(line string) (index int, nameAndValue []string) {
	fields := strings.Fields(strings.TrimPrefix(line, "**"))
	if len(fields) < 4 {
		return 0, nil
	}
	index, err := strconv.Atoi(fields[0])
	if err != nil {
		return 0, nil
	}
	return index, fields[1 : len(fields)-1]
}

// skipCBCRows passes the rows that "printingOptions all" puts first. They end
// where the index starts again.
func (r *reader) skipCBCRows() {
	ahead, previous := *r, -1
	for {
		rest, at := ahead.rest, ahead.at
		if !ahead.next() {
			return
		}
		index, fields := cbcFields(ahead.line)
		if fields != nil && index <= previous {
			r.rest, r.at = rest, at
			return
		}
		if fields == nil || r.names.has(fields[0]) && !r.names.isRow(fields[0]) {
			return
		}
		previous = index
	}
}
