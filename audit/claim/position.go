package claim

import (
	"fmt"
	"slices"
)

// A solver that has no names for the columns, or dislikes one of them, numbers
// them instead: x0, C1, X0000002. Such a file is matched by position, but only if
// all its names follow one scheme and it is plain where the count starts.

var defaultName = pattern(`^((?i:x|c|v|col|var|column)[_#]?)(\d+)$`)

// readByPosition reads the file as if all its names were numbered like the
// sample. It returns nil if they are not.
func (s source) readByPosition(sample string) *Claim {
	match := defaultName().FindStringSubmatch(sample)
	if match == nil || len(s.model.Vars) == 0 {
		return nil
	}
	prefix, width := match[1], 0
	if match[2][0] == '0' {
		width = len(match[2])
	}
	for first := range 2 {
		name := func(j int) string { return fmt.Sprintf("%s%0*d", prefix, width, first+j) }
		r := newReader(s, newNames(s.model, name))
		r.names.positional = true
		c, err := r.read()
		if err == nil && (!slices.Contains(r.listedAt, 0) || r.countsFromZero && first == 0) {
			c.Notes = append(c.Notes, fmt.Sprintf("The solver has renamed the columns, so they are matched by position: its %s is %s, and so on.",
				name(0), s.model.VarName(0)))
			return c
		}
	}
	return nil
}
