package domain

import (
	"cmp"
	"slices"
)

// Learned constraints slow propagation down, so from time to time the half that
// has lately explained the fewest conflicts is forgotten. A change keeps its own
// reason, so nothing else depends on what is remembered.

const (
	// The first sweep comes at firstClauses learned clauses, and each allows moreClauses more.
	firstClauses = 2000
	moreClauses  = 300
	// While they cause under usefulShare of the conflicts, it allows half as many, down to fewestClauses.
	usefulShare   = 0.1
	fewestClauses = 300
	// Clauses that span up to coreGlue levels stay for good (Audemard and Simon, 2009).
	coreGlue = 2
	// mostProofs limits the linear constraints that are remembered.
	mostProofs = 200
)

type usage struct {
	glue int32
	used int64 // the last analysis that it took part in
}

type memory struct {
	givenLinear, givenClauses int
	clauseUsage               []usage // by id, less givenClauses
	linearUsage               []usage
	freeIDs                   []int32
	// allowance counts the clauses that may be remembered beside the core.
	allowance, core int
	// violations counts the conflicts of learned clauses since the analysis of the last sweep.
	analyses, lastSweep, violations int64
}

func (m *memory) cloneMemory() memory {
	clone := *m
	clone.clauseUsage, clone.linearUsage, clone.freeIDs = slices.Clone(m.clauseUsage), slices.Clone(m.linearUsage), slices.Clone(m.freeIDs)
	return clone
}

// Remember adds the constraint of a lesson, from any domain of the same program
// and root, to those that Propagate uses.
func (d *Domain) Remember(l Lesson) {
	c := *l.Constraint
	if !c.IsClause() {
		if len(d.linearUsage) >= mostProofs {
			d.forgetLinear()
		}
		c.id = int32(len(d.linear))
		d.linear, d.linearUsage = append(d.linear, &c), append(d.linearUsage, usage{used: d.analyses})
		d.watchLinear(&c)
		return
	}
	if len(d.clauseUsage)-len(d.freeIDs) >= d.core+d.allowance && len(d.unwatched) == 0 {
		d.forgetClauses()
	}
	if last := len(d.freeIDs) - 1; last >= 0 {
		c.id, d.freeIDs = d.freeIDs[last], d.freeIDs[:last]
	} else {
		c.id, d.clauses, d.clauseUsage = int32(len(d.clauses)), append(d.clauses, nil), append(d.clauseUsage, usage{})
	}
	d.clauses[c.id], d.clauseUsage[int(c.id)-d.givenClauses] = &c, usage{int32(l.Glue), d.analyses}
	d.unwatched = append(d.unwatched, c.id)
}

// use notes that c has explained a part of a conflict.
func (d *Domain) use(c *Constraint) {
	all, given, usages := d.linear, d.givenLinear, d.linearUsage
	if c.IsClause() {
		all, given, usages = d.clauses, d.givenClauses, d.clauseUsage
	}
	if id := int(c.id); id >= given && id < len(all) && all[id] == c {
		usages[id-given].used = d.analyses
	}
}

func (d *Domain) forgetClauses() {
	var loose []int32
	d.core = 0
	for k, u := range d.clauseUsage {
		switch c := d.clauses[d.givenClauses+k]; {
		case c == nil:
		case u.glue <= coreGlue && (c.Len() <= 2 || d.analyses-u.used < 10*firstClauses):
			d.core++
		default:
			loose = append(loose, int32(k))
		}
	}
	// A clause of less glue may lie idle for longer.
	staleness := func(k int32) int64 {
		return (d.analyses - d.clauseUsage[k].used) * int64(min(d.clauseUsage[k].glue, 12))
	}
	slices.SortStableFunc(loose, func(a, b int32) int { return cmp.Compare(staleness(a), staleness(b)) })
	for _, k := range loose[len(loose)/2:] {
		id := int32(d.givenClauses) + k
		d.clauses[id], d.freeIDs = nil, append(d.freeIDs, id)
	}
	if float64(d.violations) < usefulShare*float64(d.analyses-d.lastSweep) {
		d.allowance = max(d.allowance/2, fewestClauses)
	} else {
		d.allowance += moreClauses
	}
	d.lastSweep, d.violations = d.analyses, 0
	d.sweepClauses()
}

func (d *Domain) forgetLinear() {
	d.clearQueue()
	order := make([]int, len(d.linearUsage))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(d.linearUsage[b].used, d.linearUsage[a].used) })
	linear, usages := slices.Clone(d.linear[:d.givenLinear]), []usage(nil)
	for _, k := range order[:len(order)/2] {
		c := *d.linear[d.givenLinear+k]
		c.id = int32(len(linear))
		linear, usages = append(linear, &c), append(usages, d.linearUsage[k])
	}
	d.linear, d.linearUsage = linear, usages
	d.rewatchLinear()
}
