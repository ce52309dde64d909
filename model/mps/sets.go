package mps

import "github.com/exactcut/exactcut/model/internal/reading"

// choice picks one among the named sets of right-hand sides, ranges or bounds.
type choice struct {
	what, flag     string
	wanted         string // by the options; if empty, the first set is used
	first, current string
	started, found bool
}

// admits reports whether a line with the given set name is used. A line without a
// name continues the set of the line before, or at the start belongs to the first.
func (c *choice) admits(name []byte, source *reading.Source) bool {
	if len(name) > 0 && string(name) != c.current {
		c.enter(string(name), source)
	}
	c.started = true
	if c.wanted == "" {
		return c.current == c.first || source.Options.AllSets
	}
	return c.current == c.wanted
}

func (c *choice) enter(name string, source *reading.Source) {
	c.current, c.found = name, c.found || name == c.wanted
	switch {
	case c.wanted != "" || source.Options.AllSets:
	case c.first == "":
		c.first = name
		if c.started {
			source.Warnf("the %s set %s is joined to the lines before it, which name no set", c.what, reading.Quote(name))
		}
	case name != c.first:
		source.Offer(reading.AllSets, "the "+c.what+" set %s is ignored, because only the first, %s, counts; "+
			"%s chooses another, and --sets all uses every one, as HiGHS and lp_solve do",
			reading.Quote(name), reading.Quote(c.first), c.flag)
	}
}

func (c *choice) missing() bool { return c.wanted != "" && !c.found }
