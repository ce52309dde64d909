package main

import (
	"cmp"
	"math"
	"slices"
)

// The shifts keep trivial runs from dominating a geometric mean.
const (
	integerShift = 1.0
	linearShift  = 0.1
	nodeShift    = 100.0
)

// bestPeer stands for the fastest exact peer on each model.
const bestPeer = "best exact peer"

// group is the runs of one series.
type group struct {
	series
	shift           float64
	cpuClock        bool
	models, solvers []string
	runs            map[runKey]record
}

func groupRecords(records []record, c *config) []*group {
	var groups []*group
	for _, r := range records {
		if !c.selects(r.model) {
			continue
		}
		k := slices.IndexFunc(groups, func(g *group) bool { return g.series == r.series })
		if k < 0 {
			k = len(groups)
			groups = append(groups, &group{series: r.series, shift: linearShift, cpuClock: c.cpuClock, runs: map[runKey]record{}})
		}
		g := groups[k]
		g.runs[r.runKey] = r
		if !slices.Contains(g.models, r.model) {
			g.models = append(g.models, r.model)
		}
		if !slices.Contains(g.solvers, r.solver) {
			g.solvers = append(g.solvers, r.solver)
		}
		if r.integers {
			g.shift = integerShift
		}
	}
	for _, g := range groups {
		slices.Sort(g.models)
		g.shift = cmp.Or(c.shift, g.shift)
	}
	return groups
}

func (g *group) run(model, solver string) (best record, ran bool) {
	if solver != bestPeer {
		best, ran = g.runs[runKey{g.series, model, solver}]
		return best, ran
	}
	for _, name := range g.exactPeers() {
		if r, ok := g.run(model, name); ok && (!ran || g.time(r) < g.time(best)) {
			best, ran = r, true
		}
	}
	return best, ran
}

func (g *group) exactPeers() []string {
	return slices.DeleteFunc(slices.Clone(g.solvers), func(name string) bool { return !peers[name].exact })
}

// time returns the seconds of a run. A miss counts as the limit, except for the
// checkers, which have a limit of their own.
func (g *group) time(r record) float64 {
	switch {
	case !r.solved() && !isChecker(r.solver):
		return g.limit
	case g.cpuClock:
		return r.cpuSeconds
	}
	return r.seconds
}

// duel compares two solvers on the models that both ran and either solved.
type duel struct {
	names  [2]string
	models int
	solved [2]int
	mean   [2]float64
	total  [2]float64
	nodes  [2]float64 // the mean over the models that both solved
}

func (g *group) duel(a, b string) duel {
	d := duel{names: [2]string{a, b}}
	var times, nodes [2][]float64
	for _, model := range g.models {
		first, ranFirst := g.run(model, a)
		second, ranSecond := g.run(model, b)
		if !ranFirst || !ranSecond || !first.solved() && !second.solved() {
			continue
		}
		d.models++
		for k, r := range [...]record{first, second} {
			times[k] = append(times[k], g.time(r))
			d.total[k] += g.time(r)
			if r.solved() {
				d.solved[k]++
			}
			if first.solved() && second.solved() {
				nodes[k] = append(nodes[k], float64(r.Nodes))
			}
		}
	}
	for k := range 2 {
		d.mean[k], d.nodes[k] = shiftedMean(times[k], g.shift), shiftedMean(nodes[k], nodeShift)
	}
	return d
}

// duels sets exactcut against each peer, each flag set against the plain run, and
// one checker against the other.
func (g *group) duels() []duel {
	var list []duel
	for _, name := range g.solvers {
		switch {
		case isPeer(name):
			list = append(list, g.duel(plain, name))
		case name == refChecker:
			list = append(list, g.duel(ourChecker, name), g.duel(modelChecker, name))
		case name != plain && !isChecker(name):
			list = append(list, g.duel(name, plain))
		}
	}
	if len(g.exactPeers()) > 1 {
		list = append(list, g.duel(plain, bestPeer))
	}
	return slices.DeleteFunc(list, func(d duel) bool { return d.models == 0 })
}

// shiftedMean returns the geometric mean of the values plus shift, less shift.
func shiftedMean(values []float64, shift float64) float64 {
	sum := 0.0
	for _, x := range values {
		sum += math.Log1p(x / shift)
	}
	return shift * math.Expm1(sum/float64(max(len(values), 1)))
}
