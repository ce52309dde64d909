package claim

import (
	"slices"
	"strings"
	"unicode"
)

// A plain list has a name and a value on each line, parted by blanks, a comma, a
// semicolon, "=" or ":". Lines may state a status or an objective too. Gurobi and
// COPT write such a list under a comment with the objective, and list every
// variable. MIPLIB starts with "=obj=" or "=infeas=" and may omit zeros. Gurobi's
// start files open with "# MIP start".

var (
	statusKeys    = []string{"status", "solution status", "model status", "termination status", "termination condition"}
	objectiveKeys = []string{"objective", "objective value", "obj", "objval", "obj value", "objective function value"}

	objectiveComment = pattern(`(?i)^#\s*objective(?:\s+value)?\s*([=:]?)\s*(\S+)$`)
	statusComment    = pattern(`(?i)^#\s*status\s*[=:]\s*(.+)$`)
	startComment     = pattern(`(?i)^#\s*MIP\s*start\b`)
	statusLine       = pattern(`(?i)^"?status"?[\s=:,;]+(.+)$`)
)

func isSeparator(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(",;=:", c) }

func isComment(line string) bool { return line[0] == '#' || strings.HasPrefix(line, "//") }

func readPlain(r *reader) error {
	r.claim.Format, r.omission, r.continuous, r.unknownWriter = "name/value list", eitherWay, maybeLeftOut, true
	layout, err := r.findHeader()
	if err != nil {
		return err
	}
	for r.next() {
		if err := r.plainLine(layout); err != nil {
			return err
		}
	}
	listsNone := !slices.ContainsFunc(r.listedAt, func(line int) bool { return line != 0 })
	if listsNone && r.omission != omitsZeros {
		return r.withoutPoint()
	}
	return nil
}

func (r *reader) plainLine(layout *table) error {
	if strings.TrimFunc(r.line, isSeparator) == "" { // a spreadsheet's empty row
		return nil
	}
	name, value := r.splitPair(r.line)
	if layout == nil && r.names.has(name) {
		return r.set(name, value)
	}
	if done, err := r.plainHeading(); done || err != nil {
		return err
	}
	if layout != nil {
		return r.tableLine(layout)
	}
	if name == "" {
		return r.malformed("a name and a value")
	}
	if first, whole := r.splitPair(name); r.names.has(first) && isNumber(whole) {
		if strings.Contains(r.line, whole+","+value) {
			return r.fail("the value of %s: %w", quote(first), commaError(whole+","+value))
		}
		return r.fail("%s has more than one value: name the columns in a header, such as name,value,cost", quote(first))
	}
	return r.set(name, value)
}

// plainHeading reads a line that is a comment or states a status or objective.
func (r *reader) plainHeading() (done bool, err error) {
	if isComment(r.line) {
		return true, r.plainComment()
	}
	if r.line[0] == '=' {
		return true, r.miplibLine()
	}
	name, value := r.splitPair(r.line)
	if r.names.has(name) {
		return false, nil
	}
	if match := statusLine().FindStringSubmatch(r.line); match != nil && !r.names.has("status") {
		return true, r.setStatus(unquote(strings.TrimFunc(match[1], isSeparator)))
	}
	return r.setMeta(name, value)
}

func (r *reader) plainComment() error {
	if match := statusComment().FindStringSubmatch(r.line); match != nil {
		return r.setStatus(match[1])
	}
	if startComment().MatchString(r.line) {
		r.claim.Format, r.omission = "MIP start", partial
		return nil
	}
	match := objectiveComment().FindStringSubmatch(r.line)
	if match == nil || !strings.ContainsAny(match[2], "0123456789") {
		return nil
	}
	if strings.HasPrefix(fold(r.line), "# objective value") && match[1] != ":" {
		if r.claim.Format, r.omission, r.continuous = "Gurobi", listsAll, included; match[1] == "" {
			r.claim.Format = "COPT"
		}
	}
	return r.setObjective(match[2])
}

func (r *reader) miplibLine() error {
	r.claim.Format, r.omission, r.continuous = "MIPLIB", omitsZeros, included
	line := fold(r.line)
	if objective, found := strings.CutPrefix(line, "=obj="); found {
		return r.setObjective(objective)
	}
	if strings.HasPrefix(line, "=infeas=") {
		return r.setStatus("infeasible")
	}
	return r.malformed("=obj= or =infeas=")
}

// setMeta records a status or an objective, if the key names one.
func (r *reader) setMeta(key, value string) (done bool, err error) {
	key = fold(strings.ReplaceAll(key, "_", " "))
	switch {
	case slices.Contains(statusKeys, key):
		if value == "" { // JSON's null
			return true, nil
		}
		return true, r.setStatus(value)
	case slices.Contains(objectiveKeys, key) || key != "" && key == fold(r.model.ObjectiveName):
		if value == "" {
			return true, nil
		}
		return true, r.setObjective(value)
	}
	return false, nil
}

// splitPair parts a line at its last separator, so that x[1,2] needs no quotes.
func (r *reader) splitPair(line string) (name, value string) {
	line = strings.TrimRightFunc(line, isSeparator)
	name = strings.TrimRightFunc(line, func(c rune) bool { return !isSeparator(c) })
	value = strings.Trim(line[len(name):], `"'`)
	if name = strings.TrimSpace(name); r.names.has(name) {
		return name, value
	}
	return unquote(strings.TrimFunc(name, isSeparator)), value
}

func unquote(text string) string {
	if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
		return strings.TrimSpace(strings.ReplaceAll(text[1:len(text)-1], `""`, `"`))
	}
	return strings.TrimPrefix(text, `"`)
}

// assignsVariable reports whether the line gives a variable a number.
func (r *reader) assignsVariable() bool {
	name, value := r.splitPair(r.line)
	return r.names.has(name) && isNumber(value)
}
