package search

import (
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/mip/program"
)

// record is the history of one direction of branching on one column.
type record struct {
	Gain    float64 `json:"gain"` // the rise of the cost per unit moved, summed over the trials
	Trials  float64 `json:"trials"`
	Refuted float64 `json:"refuted"`
	Visits  float64 `json:"visits"`
	Implied float64 `json:"implied"` // the bounds that propagation moved, summed over the visits
}

func (r *record) add(other record) {
	r.Gain, r.Trials = r.Gain+other.Gain, r.Trials+other.Trials
	r.Refuted, r.Visits, r.Implied = r.Refuted+other.Refuted, r.Visits+other.Visits, r.Implied+other.Implied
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
	// blamed is how often each column took part in recent conflicts, in units of weight.
	blamed            []float64
	allBlamed, weight float64
	// fresh lists what other workers have not been told yet, if there are any.
	fresh   []lesson
	sharing bool
}

// remembered is the number of trials that a column's gain rests on. Older ones fade,
// since a column may gain much near the root and nothing where the tree is now.
const remembered = 8

// leastAverage stands in for an average gain of zero.
const leastAverage = 1e-9

// What counts as a gain, in average ones: to be in every conflict, to be refuted every
// time, and to imply as much as is usual.
const (
	blameWeight       = 0.3
	refutationWeight  = 0.01
	implicationWeight = 0.1
)

func newPseudocosts(n int) pseudocosts {
	return pseudocosts{columns: make([][2]record, n), blamed: make([]float64, n), weight: 1}
}

func (p *pseudocosts) clone() pseudocosts {
	clone := *p
	clone.columns, clone.blamed, clone.fresh = slices.Clone(p.columns), slices.Clone(p.blamed), nil
	return clone
}

// blame records the columns of a conflict. Older conflicts fade.
func (p *pseudocosts) blame(columns []int32) {
	const growth, largest = 1.02, 1e50
	for _, j := range columns {
		p.blamed[j] += p.weight
	}
	if p.allBlamed, p.weight = p.allBlamed+p.weight, p.weight*growth; p.weight > largest {
		for j := range p.blamed {
			p.blamed[j] /= largest
		}
		p.allBlamed, p.weight = p.allBlamed/largest, p.weight/largest
	}
}

func (p *pseudocosts) absorb(l lesson) {
	r := &p.columns[l.column][l.end]
	if r.add(l.record); r.Trials > remembered {
		r.Gain, r.Trials = r.Gain*remembered/r.Trials, remembered
	}
	p.all.add(l.record)
}

// observe records a branching that moved a column by distance and raised the
// cost by gain, which is infinite if nothing feasible was left.
func (p *pseudocosts) observe(j int32, end program.End, distance, gain float64, implied int, refuted bool) {
	l := lesson{j, end, record{Visits: 1, Implied: float64(implied)}}
	if refuted {
		l.Refuted = 1
	}
	if gain < program.Huge {
		l.Gain, l.Trials = max(0, gain)/distance, 1
	}
	if p.absorb(l); p.sharing {
		p.fresh = append(p.fresh, l)
	}
}

// rate returns the expected gain per unit moved.
func (p *pseudocosts) rate(j int32, end program.End) float64 {
	if r := &p.columns[j][end]; r.Trials > 0 {
		return r.Gain / r.Trials
	}
	return p.average()
}

func (p *pseudocosts) average() float64 {
	if p.all.Trials == 0 {
		return 1
	}
	return p.all.Gain / p.all.Trials
}

func (p *pseudocosts) experience(j int32) float64 {
	return min(p.columns[j][lower].Visits, p.columns[j][upper].Visits)
}

// score is the product of the two gains, which favours an even split. Conflicts,
// refutations and implications break ties, as where the costs are flat.
func (w *worker) score(c *candidate) float64 {
	p := &w.costs
	average, usualImplied := max(p.average(), leastAverage), (p.all.Implied+1)/(p.all.Visits+1)
	score, blame := 1.0, blameWeight*p.blamed[c.Column]/(p.allBlamed+p.weight)
	for _, end := range ends {
		r := &p.columns[c.Column][end]
		// Without a history, a column in many rows is likely to imply much.
		implied := (r.Implied/usualImplied + float64(w.box.Degree(c.Column, end))/w.usualDegree) / (r.Visits + 1)
		score *= c.gain[end]/average + blame + refutationWeight*r.Refuted/(r.Visits+1) + implicationWeight*implied
	}
	return score
}

// learn records what the branching that made v gained, on its first relaxation.
func (w *worker) learn(v *visit, first bool, value float64) {
	if first && v.from != nil && v.distance > 0 && !math.IsNaN(value) {
		w.costs.observe(v.from.column, v.side, v.distance, value-v.from.value, w.box.Mark()-v.mark, value > w.cutoff() || math.IsInf(value, 1))
	}
}
