package claim

import (
	"fmt"
	"strings"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model"
)

// source is a file and what it is read for.
type source struct {
	file, text string
	budget     *textfile.Budget
	model      *model.Model
	start      bool // any variable may be left out
}

// reader holds what all formats share: a cursor over the lines, and the values
// found so far.
type reader struct {
	source
	names *names

	rest, line string
	at         int // the number of line

	claim     Claim
	values    []numeral
	listedAt  []int // for each variable, the line of its value; 0 if it has none
	objective *numeral

	omission                           omission
	continuous                         coverage
	valuePrecision, objectivePrecision precision
	unknownWriter                      bool

	foreignName    string // one that seems to be the solver's and not the model's
	countsFromZero bool   // the solver's own names for columns do
}

func newReader(s source, n *names) *reader {
	count := len(s.model.Vars)
	return &reader{source: s, rest: s.text, names: n, values: make([]numeral, count), listedAt: make([]int, count)}
}

// next moves to the next line that is not blank, and trims it.
func (r *reader) next() bool {
	for r.rest != "" {
		r.line, r.rest, _ = strings.Cut(r.rest, "\n")
		r.at++
		if r.line = strings.TrimSpace(r.line); r.line != "" {
			return true
		}
	}
	r.line = ""
	return false
}

func (r *reader) rewind() { r.rest, r.line, r.at = r.text, "", 0 }

// skipTo moves to the next line that starts with the folded prefix.
func (r *reader) skipTo(prefix string) bool {
	for r.next() {
		if strings.HasPrefix(fold(r.line), prefix) {
			return true
		}
	}
	return false
}

func (r *reader) fail(format string, args ...any) error { return r.failAt(r.at, format, args...) }

func (r *reader) failAt(line int, format string, args ...any) error {
	return textfile.Errorf(r.file, line, format, args...)
}

func (r *reader) cutOff(lacking string) error {
	return r.fail("the file ends before %s: it seems to be cut off", lacking)
}

func (r *reader) malformed(want string) error {
	if strings.TrimSpace(r.rest) == "" {
		return r.fail("the last line, %s, is not %s: the file seems to be cut off", quote(r.line), want)
	}
	return r.fail("expected %s, but found %s", want, quote(r.line))
}

func (r *reader) otherModel(columns string) error {
	return r.fail("the file has %s columns, but the model has %d variables: it belongs to another model", quote(columns), len(r.values))
}

func (r *reader) note(format string, args ...any) {
	r.claim.Notes = append(r.claim.Notes, fmt.Sprintf(format, args...))
}

func (r *reader) variable(name string) (int, error) {
	j, known := r.names.find(name)
	if !known {
		r.foreignName = name
		return 0, r.fail("the model has no variable %s%s", quote(name), r.names.advice(name))
	}
	return j, nil
}

// set records the value of the named variable.
func (r *reader) set(name, text string) error {
	j, err := r.variable(name)
	if err != nil {
		return err
	}
	return r.setIndex(j, text)
}

func (r *reader) setIndex(j int, text string) error {
	n, err := r.numeral(text)
	if err != nil {
		return r.fail("the value of %s: %w", quote(r.model.VarName(j)), err)
	}
	return r.store(j, n)
}

func (r *reader) store(j int, n numeral) error {
	if r.listedAt[j] != 0 {
		return r.fail("variable %s is repeated: line %d gives it a value too", quote(r.model.VarName(j)), r.listedAt[j])
	}
	r.values[j], r.listedAt[j] = n, max(r.at, 1)
	return nil
}

// setFields records a name, which may hold spaces, and then a value.
func (r *reader) setFields(fields []string) error {
	if len(fields) < 2 {
		return r.malformed("a name and a value")
	}
	last := len(fields) - 1
	return r.set(strings.Join(fields[:last], " "), fields[last])
}

func (r *reader) setObjective(text string) error {
	n, err := r.numeral(strings.TrimSpace(text))
	if err != nil {
		return r.fail("the objective: %w", err)
	}
	if r.objective != nil && !r.objective.value.Equal(n.value) {
		return r.fail("the file states a second, different objective")
	}
	r.objective = &n
	return nil
}

// finish applies the format's rules on omissions and rounding.
func (r *reader) finish() (*Claim, error) {
	c := &r.claim
	if c.Status == "" && (r.omission == partial || strings.Contains(strings.ToLower(r.file)+".", ".mst.")) {
		c.Status, r.omission = Feasible, partial
		r.note("The file is a start, so it is audited as a claim of feasibility alone.")
	}
	if c.Status == "" {
		c.Status = Optimal
		r.note("The file states no status, so it is audited as a claim of optimality.")
	}
	if !c.Status.HasPoint() {
		return c, nil
	}
	if err := r.settleUnlisted(); err != nil {
		return nil, err
	}
	if r.unknownWriter {
		r.inferPrecisions()
	}
	half := halves{}
	c.Values = make([]Number, len(r.values))
	for j, n := range r.values {
		if c.Values[j].Radius = r.valuePrecision.omitted; r.listedAt[j] != 0 {
			c.Values[j] = r.valuePrecision.number(n, half)
		}
	}
	if r.objective != nil {
		objective := r.objectivePrecision.number(*r.objective, half)
		c.Objective = &objective
	}
	return c, nil
}

func (r *reader) inferPrecisions() {
	r.valuePrecision = inferPrecision(r.values)
	if r.omission == listsAll { // Gurobi and COPT shorten only what is short
		r.valuePrecision.mostDecimals, r.valuePrecision.mostDigits = 0, 0
	}
	if r.objective != nil {
		r.objectivePrecision = inferPrecision([]numeral{*r.objective})
		if !r.objective.pointed { // as rounded as the values are
			r.objectivePrecision = r.valuePrecision
		}
	}
}

// fold makes a line comparable: lower case, with single spaces.
func fold(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }

// keyed splits a line such as "Status:  OPTIMAL" into its folded key and its value.
func keyed(line string) (key, value string) {
	key, value, _ = strings.Cut(line, ":")
	return fold(key), strings.TrimSpace(value)
}

func quote(text string) string {
	const most = 80
	if len(text) > most {
		return fmt.Sprintf("%q...", strings.ToValidUTF8(text[:most], ""))
	}
	return fmt.Sprintf("%q", text)
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
