package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// record is the history of one direction of branching on one column.
type record struct {
	gain, trials    float64 // the rise of the cost per unit moved, summed
	refuted, visits float64
}

func (r *record) add(other record) {
	r.gain, r.trials = r.gain+other.gain, r.trials+other.trials
	r.refuted, r.visits = r.refuted+other.refuted, r.visits+other.visits
}

type lesson struct {
	column int32
	end    program.End
	record
}

// pseudocosts predicts what a branching will gain from what earlier ones did.
type pseudocosts struct {
	columns [][2]record
	all     record
	// fresh lists what other workers have not been told yet, if there are any.
	fresh   []lesson
	sharing bool
}

func (p *pseudocosts) clone() pseudocosts {
	return pseudocosts{columns: slices.Clone(p.columns), all: p.all}
}

func (p *pseudocosts) absorb(l lesson) {
	p.columns[l.column][l.end].add(l.record)
	p.all.add(l.record)
}

// observe records a branching that moved a column by distance and raised the
// cost by gain, which is infinite if nothing feasible was left.
func (p *pseudocosts) observe(j int32, end program.End, distance, gain float64, refuted bool) {
	l := lesson{j, end, record{visits: 1}}
	if refuted {
		l.refuted = 1
	}
	if gain < program.Huge {
		l.gain, l.trials = max(0, gain)/distance, 1
	}
	if p.absorb(l); p.sharing {
		p.fresh = append(p.fresh, l)
	}
}

// rate returns the expected gain per unit moved.
func (p *pseudocosts) rate(j int32, end program.End) float64 {
	if r := &p.columns[j][end]; r.trials > 0 {
		return r.gain / r.trials
	}
	return p.average()
}

func (p *pseudocosts) average() float64 {
	if p.all.trials == 0 {
		return 1
	}
	return p.all.gain / p.all.trials
}

func (p *pseudocosts) experience(j int32) float64 {
	return min(p.columns[j][lower].visits, p.columns[j][upper].visits)
}

// score is the product of the two gains, which favours an even split. How often
// the column ended in a refutation breaks ties, as where the costs are flat.
func (p *pseudocosts) score(c *candidate) float64 {
	average := max(p.average(), 1e-9)
	const leastGain, refutationWeight = 1e-4, 1e-2
	score := 1.0
	for _, end := range ends {
		r := &p.columns[c.column][end]
		score *= max(c.gain[end]/average, leastGain) + refutationWeight*r.refuted/(r.visits+1)
	}
	return score
}

// learn records what the branching that made v gained, on its first relaxation.
func (w *worker) learn(v *visit, first bool, value float64) {
	if first && v.from != nil && v.distance > 0 && !math.IsNaN(value) {
		w.costs.observe(v.from.column, v.side, v.distance, value-v.from.value, value > w.cutoff() || math.IsInf(value, 1))
	}
}
