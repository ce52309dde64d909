package claim

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/exactcut/exactcut/model"
)

// names finds a model's variables by the names that solvers print.
type names struct {
	model *model.Model
	index map[string]int
	// Fixed MPS allows spaces in names, which solvers drop or make underscores, and
	// editors may compose accents differently. An ambiguous name maps to -1.
	squeezed map[string]int
	rows     map[string]bool // nil until needed
	// positional means that the names are a solver's own, made from positions.
	positional bool
}

// newNames calls variable j by name(j).
func newNames(m *model.Model, name func(j int) string) *names {
	n := &names{model: m, index: make(map[string]int, len(m.Vars)), squeezed: map[string]int{}}
	for j := range m.Vars {
		whole := name(j)
		n.index[whole] = j
		for _, key := range []string{squeeze(whole), strings.ReplaceAll(whole, " ", "_")} {
			if other, taken := n.squeezed[key]; taken && other != j {
				n.squeezed[key] = -1
			} else if key != whole {
				n.squeezed[key] = j
			}
		}
	}
	return n
}

func squeeze(name string) string { return norm.NFC.String(strings.ReplaceAll(name, " ", "")) }

func (n *names) find(name string) (int, bool) {
	if j, known := n.index[name]; known {
		return j, true
	}
	key := squeeze(name)
	if j, known := n.squeezed[key]; known {
		return j, j >= 0
	}
	j, known := n.index[key]
	return j, known && !strings.Contains(name, " ") // "x 1" is no x1
}

func (n *names) has(name string) bool {
	_, known := n.find(name)
	return known
}

func (n *names) isRow(name string) bool {
	if n.rows == nil {
		n.rows = make(map[string]bool, len(n.model.Rows))
		for i := range n.model.Rows {
			n.rows[n.model.RowName(i)] = true
		}
	}
	return n.rows[name]
}

// advice completes the message about an unknown name.
func (n *names) advice(name string) string {
	if n.isRow(name) {
		return ": that is the name of a row"
	}
	if near := n.nearest(name); near != "" {
		return ": did you mean " + quote(near) + "?"
	}
	return ": is this the solution of another model?"
}

// nearest returns a name that differs from this one in case and punctuation, by
// truncation, or by a slip or two; or else "".
func (n *names) nearest(name string) string {
	const (
		mostSlips = 2
		longest   = 255 // the limit of most solvers; it bounds the work too
		truncated = 8   // the width of a name in fixed MPS
	)
	want := skeleton(name)
	if len(want) > longest {
		return ""
	}
	best, least := "", min(mostSlips, len(want)/2)+1
	for j := range n.model.Vars {
		candidate := n.model.VarName(j)
		have, slips := skeleton(candidate), least
		if max(len(have)-len(want), len(want)-len(have)) < least {
			slips = editDistance(want, have)
		}
		if len(name) >= truncated && strings.HasPrefix(candidate, name) {
			slips = min(slips, 1)
		}
		if slips < least {
			best, least = candidate, slips
		}
	}
	return best
}

// skeleton keeps the letters and digits of a name, in lower case.
func skeleton(name string) []rune {
	kept := make([]rune, 0, len(name))
	for _, c := range name {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			kept = append(kept, unicode.ToLower(c))
		}
	}
	return kept
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for k := range row {
		row[k] = k
	}
	for i, c := range a {
		diagonal := row[0]
		row[0] = i + 1
		for k, d := range b {
			if c != d {
				diagonal++
			}
			diagonal, row[k+1] = row[k+1], min(diagonal, row[k]+1, row[k+1]+1)
		}
	}
	return row[len(b)]
}
