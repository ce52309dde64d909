package claim

import "strings"

// Xpress's .slx file is laid out like MPS. A NAME line opens each solution, a line
// that starts with C gives a column its value, those with S, D and R hold slacks,
// duals and reduced costs, and ENDATA closes the file. It states no status.

func isSLXEntry(fields []string) bool {
	return len(fields) >= 3 && len(fields[0]) == 1 && strings.ContainsAny(fields[0], "CSDR")
}

// startsSLX tells the NAME line from the header of a table by what follows it.
func (r *reader) startsSLX() bool {
	ahead := *r
	if strings.Fields(r.line)[0] != "NAME" || !ahead.next() {
		return false
	}
	fields := strings.Fields(ahead.line)
	return isSLXEntry(fields) && !isNumber(fields[1]) || strings.HasSuffix(strings.TrimSpace(r.text), "\nENDATA")
}

func readSLX(r *reader) error {
	r.claim.Format, r.omission, r.continuous, r.unknownWriter = "Xpress", eitherWay, maybeLeftOut, true
	r.next()
	for r.next() {
		var err error
		switch fields := strings.Fields(r.line); {
		case r.line == "ENDATA":
			return nil
		case fields[0] == "NAME":
			r.note("The file holds a pool of solutions, of which the first is audited.")
			return nil
		case r.line[0] == '*':
		case !isSLXEntry(fields):
			err = r.malformed("C, S, D or R, a name and a value")
		case fields[0] == "C":
			err = r.setFields(fields[1:])
		}
		if err != nil {
			return err
		}
	}
	return r.cutOff("ENDATA")
}
