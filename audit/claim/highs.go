package claim

import (
	"slices"
	"strconv"
	"strings"

	"github.com/exactcut/exactcut/rational"
)

// HiGHS's raw style counts its columns and prints them to 1e-13 or 15 digits,
// whichever is coarser. In the sparse style the count is negative, the zeros are
// left out, and each line ends with the column's index. The pretty style is a
// table of 6 digits with the status at its foot. Its two glpsol styles are read
// as GLPK's. The old raw style has neither names nor a status.

const highsOldHeading = ": number of columns and rows"

var highsResolution = rational.New(1, 1e13)

func (r *reader) highsStatus(words string) error {
	if fold(words) == "empty" { // it solves no model without columns
		words = "not solved"
	}
	return r.setStatus(words)
}

func readHiGHSRaw(r *reader) error {
	r.claim.Format, r.countsFromZero = "HiGHS", true
	r.valuePrecision = precision{digits: 15, floor: highsResolution}
	r.objectivePrecision = r.valuePrecision
	r.next()
	_, status := keyed(r.line)
	if status == "" {
		if !r.next() {
			return r.cutOff("its status")
		}
		status = r.line
	}
	if err := r.highsStatus(status); err != nil || !r.claim.Status.HasPoint() {
		return err
	}
	if !r.skipTo("# primal solution values") || !r.next() {
		return r.cutOff("its primal solution")
	}
	switch primal := fold(r.line); {
	case primal == "none", primal == "infeasible" && r.claim.Status == Feasible:
		return r.withoutPoint()
	case !r.next():
		return r.cutOff("its objective")
	}
	if objective, stated := strings.CutPrefix(fold(r.line), "objective"); stated {
		if err := r.setObjective(objective); err != nil {
			return err
		}
		r.next()
	}
	return r.highsColumns()
}

func (r *reader) highsColumns() error {
	count, err := strconv.Atoi(strings.TrimPrefix(fold(r.line), "# columns "))
	if err != nil {
		return r.malformed(`"# Columns" and a count`)
	}
	sparse := count <= 0
	if sparse {
		r.omission = omitsZeros
	}
	count = max(count, -count)
	for k := range count {
		if !r.next() || strings.HasPrefix(r.line, "# ") {
			return r.fail("the file announces %d columns but lists %d: it seems to be cut off", count, k)
		}
		fields := strings.Fields(r.line)
		position := k
		if last := len(fields) - 1; sparse {
			position, _ = strconv.Atoi(fields[last])
			fields = fields[:last]
		}
		if len(fields) == 2 && fields[0] == "NoName" && !r.names.has("NoName") && position >= 0 && position < len(r.values) {
			fields[0] = r.model.VarName(position)
		}
		if err := r.setFields(fields); err != nil {
			return err
		}
	}
	if r.next() && r.line[0] != '#' {
		return r.fail("the file announces %d columns but lists more", count)
	}
	return nil
}

func readHiGHSPretty(r *reader) error {
	r.claim.Format = "HiGHS"
	r.valuePrecision = precision{digits: 6}
	r.objectivePrecision = precision{digits: 15, floor: highsResolution}
	if r.skipTo("model status:") { // early releases print none
		_, status := keyed(r.line)
		if err := r.highsStatus(status); err != nil || !r.claim.Status.HasPoint() {
			return err
		}
		if r.claim.Status == Feasible && !r.model.HasIntegers() {
			r.claim.Status = None // this style does not say whether the simplex method had reached a feasible point
			return nil
		}
		if r.skipTo("objective value:") {
			_, objective := keyed(r.line)
			if strings.HasSuffix(objective, "inf") {
				return r.withoutPoint()
			}
			if err := r.setObjective(objective); err != nil {
				return err
			}
		}
	}
	r.rewind()
	if !r.skipTo("index status") {
		return r.cutOff("its columns")
	}
	return r.highsTable(strings.Contains(fold(r.line), " type"))
}

// highsTable reads "index [status] lower upper [primal] [dual] [type] name".
func (r *reader) highsTable(typed bool) error {
	for r.next() {
		fields := strings.Fields(r.line)
		if !isDigits(fields[0]) {
			return nil
		}
		if len(fields) > 1 && slices.Contains([]string{"BS", "LB", "UB", "FX", "FR", "NB"}, strings.ToUpper(fields[1])) {
			fields = slices.Delete(fields, 1, 2)
		}
		const primal = 3
		name := len(fields) - 1
		if name < primal {
			return r.malformed("a column of the table")
		}
		if name == primal || typed && name == primal+1 {
			return r.withoutPoint()
		}
		first := primal + 1 // of the name, which may hold spaces
		if first < name && isNumber(fields[first]) {
			first++
		}
		if first < name && typed {
			first++
		}
		if err := r.set(strings.Join(fields[first:], " "), fields[primal]); err != nil {
			return err
		}
	}
	return r.cutOff("its rows")
}

// readHiGHSOld reads the counts, three lines that say with T or F which of the
// values, duals and basis follow, and a line of those for each column.
func readHiGHSOld(r *reader) error {
	r.claim.Format, r.valuePrecision = "HiGHS", precision{digits: 15}
	r.next()
	if count := strings.Fields(r.line)[0]; count != strconv.Itoa(len(r.values)) {
		return r.otherModel(count)
	}
	if r.next() && fold(r.line) == "f primal solution" {
		r.claim.Status = None
		return nil
	}
	r.skipTo("columns")
	for j := range r.values {
		if !r.next() {
			break
		}
		if err := r.setIndex(j, strings.Fields(r.line)[0]); err != nil {
			return err
		}
	}
	if !r.next() || fold(r.line) != "rows" {
		return r.malformed(`"Rows"`)
	}
	return nil
}
