package modelfile

import (
	"bytes"

	"github.com/exactcut/exactcut/internal/file/textfile"
	"github.com/exactcut/exactcut/model/dialect"
	"github.com/exactcut/exactcut/model/internal/reading"
	"github.com/exactcut/exactcut/model/nl"
)

// The first words nearly always tell the format. Only after "max:", or without any
// keyword, must we look as far as the end of the objective.
const (
	shortLook = 4 << 10
	longLook  = 4 << 20
)

// detect returns the format of text, and a warning if another is possible.
func detect(text *textfile.Reader) (format dialect.Format, warning string, err error) {
	if nl.Detect(text) {
		return dialect.NL, "", nil
	}
	for size := shortLook; ; size = longLook {
		head, err := text.Peek(size)
		if err != nil {
			return "", "", err
		}
		last := len(head) < size || size == longLook
		format, sure := formatOf(head)
		if format != dialect.LP && isOPB(head) {
			if !last {
				continue // a later line may show that it is lp_solve's after all
			}
			format, warning = chooseOPB(text.Name(), head)
			return format, warning, nil
		}
		switch {
		case !sure && !last:
		case format != dialect.MPS && format != dialect.LP && byExtension(text.Name()) == dialect.OPB:
			return dialect.OPB, "", nil
		case format != "":
			return format, "", nil
		default:
			return "", "", unknownFormat(text.Name(), head)
		}
	}
}

// withoutBlockComments blanks out each /* comment */.
func withoutBlockComments(head []byte) []byte {
	var kept []byte
	for len(head) > 0 {
		before, comment, _ := bytes.Cut(head, []byte("/*"))
		_, head, _ = bytes.Cut(comment, []byte("*/"))
		kept = append(append(kept, before...), ' ')
	}
	return kept
}

// formatOf returns the likeliest format of a text that starts with head, if any.
func formatOf(head []byte) (format dialect.Format, sure bool) {
	head = bytes.TrimSpace(head)
	switch {
	case bytes.HasPrefix(head, []byte("*")):
		rest := afterStars(head)
		if opensOPB(rest) {
			return dialect.OPB, true
		}
		return dialect.MPS, bytes.ContainsRune(rest, '\n')
	case bytes.HasPrefix(head, []byte(`\`)):
		return dialect.LP, true
	case bytes.HasPrefix(head, []byte("//")):
		return dialect.LPSolve, true
	case bytes.HasPrefix(head, []byte("/*")):
		if format, sure = formatOf(withoutBlockComments(head)); format == dialect.LP {
			return format, sure
		}
		return dialect.LPSolve, sure
	}
	word, rest := firstWord(head)
	labelled := bytes.HasPrefix(rest, []byte(":"))
	var k reading.Keyword
	switch string(k.Fold(word)) {
	case "name", "rows", "objsense", "objsens", "objname":
		if !labelled {
			return dialect.MPS, true
		}
	case "problem":
		if format, sure = byObjectiveEnd(head); format == dialect.LP {
			return format, sure
		}
	case "min", "minimize", "minimise", "minimum", "max", "maximize", "maximise", "maximum", "subject", "such", "st", "s.t.":
		if !labelled && len(rest) > 0 {
			return dialect.LP, true
		}
		if format, sure = byObjectiveEnd(head); !sure {
			format = dialect.LP
			if labelled {
				format = dialect.LPSolve
			}
		}
		return format, sure
	}
	if format, sure = byObjectiveEnd(head); format == dialect.LPSolve && isSum(head[:bytes.IndexByte(head, ';')]) {
		return format, true
	}
	return "", sure
}

// isSum reports whether text looks like an objective of lp_solve without a
// direction, and not like prose or a table, which that lax format would take too.
func isSum(text []byte) bool {
	return !bytes.ContainsAny(text, `<>=:#"(,`) && (bytes.ContainsAny(text, "+-") || len(text) == 0 || reading.NumberSize(text) > 0)
}

func firstWord(text []byte) (word, rest []byte) {
	end := bytes.IndexAny(text, " \t\n:\\+-")
	if end < 0 {
		return text, nil
	}
	return text[:end], bytes.TrimSpace(text[end:])
}

// byObjectiveEnd looks at what ends the objective: a semicolon, or a header.
func byObjectiveEnd(head []byte) (format dialect.Format, sure bool) {
	for line := range bytes.Lines(withoutBlockComments(head)) {
		line, _, _ = bytes.Cut(line, []byte(`\`))
		word, _ := firstWord(bytes.TrimSpace(line))
		var k reading.Keyword
		switch string(k.Fold(word)) {
		case "subject", "such", "st", "s.t.", "st.", "bounds", "end":
			return dialect.LP, true
		}
		if bytes.ContainsRune(line, ';') {
			return dialect.LPSolve, true
		}
	}
	return "", false
}

func unknownFormat(name string, head []byte) error {
	text := bytes.TrimLeft(head, " \t\n")
	if len(text) == 0 {
		return textfile.Errorf(name, 1, "the file is empty")
	}
	line := 1 + bytes.Count(head[:len(head)-len(text)], []byte("\n"))
	first, _, _ := bytes.Cut(text, []byte("\n"))
	return textfile.Errorf(name, line, "expected Minimize or Maximize (CPLEX LP), NAME or ROWS (MPS), or min: or max: (lp_solve, OPB), "+
		"but found %s", reading.Quote(first))
}
