package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/internal/dense/arith"
	"github.com/exactcut/exactcut/tableau"
)

// Any integer sum of the rows of integer variables is a source row too, and the
// best sum usually gives a far deeper cut than the best single row. The rule Best
// climbs from small multiples of each candidate, adding or subtracting one row at
// a time, towards the least Σ g/cost. Here g is the cut's coefficient and cost is
// what a step along the column loses, in z and in the variables that break ties,
// so each term is the reciprocal of that column's penalty. The best few cuts go
// in together, and a look-ahead chooses the row that leaves.
//
// All this reads the tableau and never pivots. It works in float64, because it
// only proposes: the cuts are derived in the tableau's own arithmetic. Products
// are converted explicitly so that no processor fuses them and counts otherwise.
const (
	roundSize  = 3  // more cuts at once lengthen the numbers and save no pivots
	multiples  = 3  // of a candidate, to climb from
	climbSteps = 10 // a climb rarely goes on for longer
	searchRows = 64 // bounds the work on a large tableau
	recentCuts = 30 // stay even when slack, since they often bind again

	// searchPatience replaces the guard's patience. The search serves the whole
	// lexicographic order, so it makes progress while floor(z) stands still.
	searchPatience = 200

	firstTieWeight = 0.1  // of the first variable in the cost, against 1 for z
	tieDecay       = 0.8  // from each variable to the next
	lengthWeight   = 0.1  // of a column's length in its cost, which keeps that positive
	leastFraction  = 1e-3 // nearer to an integer, f0 may be mere rounding
	noise          = 1e-9 // smaller differences between float64s count for nothing
	parallel       = 0.999
)

// search holds the float64 view of a tableau that the rule Best works on.
type search struct {
	tableau *tableau.Tableau
	keys    [][]float64 // the rows of z and of the model's variables, basic or not
	cost    []float64   // by column; 0 if it cannot enter
	pool    []int       // the rows that may be added up
	entries [][]float64 // of the pool
	integer []bool
	formula *arith.Formula
}

func newSearch(t *tableau.Tableau) *search {
	_, cols := t.Size()
	s := &search{tableau: t, keys: make([][]float64, cols), cost: make([]float64, cols)}
	for k := range s.keys {
		s.keys[k] = make([]float64, cols)
	}
	t.Leaving = s.leaving
	return s
}

func (s *search) readKeys() {
	t := s.tableau
	rows, cols := t.Size()
	for i := range rows {
		if id := t.Basic(i).ID; id < cols {
			t.Numbers().Approximate(i, s.keys[id])
		}
	}
	for j := 1; j < cols; j++ {
		if id := t.Nonbasic(j).ID; id < cols {
			clear(s.keys[id])
			s.keys[id][j] = -1
		}
	}
}

func (s *search) priceColumns() {
	s.readKeys()
	length, mean := make([]float64, len(s.cost)), 0.0
	for j := 1; j < len(s.cost); j++ {
		loss, weight := s.keys[0][j], firstTieWeight
		for _, key := range s.keys[1:] {
			weight *= tieDecay
			loss += float64(weight * key[j])
			length[j] += float64(key[j] * key[j])
		}
		s.cost[j], length[j] = math.Abs(loss), math.Sqrt(length[j])
		mean += s.cost[j] / length[j] / float64(len(s.cost)-1)
	}
	for j := 1; j < len(s.cost); j++ {
		if s.cost[j] += float64(lengthWeight * cmp.Or(mean, 1) * length[j]); s.tableau.Nonbasic(j).IsFixed() {
			s.cost[j] = 0
		}
	}
}

// gather fills the pool with the candidates, and then with other integer rows.
func (s *search) gather(candidates []int) {
	t := s.tableau
	rows, cols := t.Size()
	s.pool = append(s.pool[:0], candidates[:min(len(candidates), searchRows)]...)
	for i := 0; i < rows && len(s.pool) < searchRows; i++ {
		if v := t.Basic(i); v.Integer && v.Cut == 0 && !slices.Contains(s.pool, i) {
			s.pool = append(s.pool, i)
		}
	}
	for k, i := range s.pool {
		if k == len(s.entries) {
			s.entries = append(s.entries, make([]float64, cols))
		}
		t.Numbers().Approximate(i, s.entries[k])
	}
}

// proposal is a sum of rows of the pool.
type proposal struct {
	times    []int64
	row      []float64
	g        []float64
	weakness float64
}

// round returns the sources of the next cuts.
func (s *search) round(candidates []int, integer []bool, formula *arith.Formula) (sources [][]arith.Multiple) {
	s.integer, s.formula = integer, formula
	s.priceColumns()
	s.gather(candidates)
	var proposals, taken []*proposal
	for k := range min(len(candidates), searchRows) {
		for times := range int64(multiples) {
			if p := s.climb(k, times+1); p.weakness < math.Inf(1) {
				proposals = append(proposals, p)
			}
		}
	}
	slices.SortStableFunc(proposals, func(p, q *proposal) int { return cmp.Compare(float32(p.weakness), float32(q.weakness)) })
	for _, p := range proposals {
		if len(taken) == roundSize || slices.ContainsFunc(taken, p.resembles) {
			continue
		}
		if source, fractional := s.source(p); fractional {
			sources, taken = append(sources, source), append(taken, p)
		}
	}
	if sources == nil {
		return [][]arith.Multiple{single(candidates[0])}
	}
	return sources
}

func (s *search) source(p *proposal) (source []arith.Multiple, fractional bool) {
	for k, times := range p.times {
		if times != 0 {
			source = append(source, arith.Multiple{Row: s.pool[k], Times: times})
		}
	}
	numbers := s.tableau.Numbers()
	arith.WithSum(numbers, source, func(row int) { fractional = numbers.Fractional(row) })
	return source, fractional
}

func (s *search) climb(start int, times int64) *proposal {
	p := &proposal{times: make([]int64, len(s.pool)), row: make([]float64, len(s.cost)), g: make([]float64, len(s.cost))}
	p.add(start, times, s.entries[start])
	p.weakness = s.weigh(p, 0, p.row, math.Inf(1))
	for range climbSteps {
		best, direction := -1, int64(0)
		for k := range s.pool {
			for _, sign := range [...]int64{1, -1} {
				bar := p.weakness * (1 - noise)
				if weakness := s.weigh(p, float64(sign), s.entries[k], bar); weakness < bar {
					best, direction, p.weakness = k, sign, weakness
				}
			}
		}
		if best < 0 {
			break
		}
		p.add(best, direction, s.entries[best])
	}
	s.weigh(p, 0, p.row, math.Inf(1))
	return p
}

func (p *proposal) add(k int, times int64, entries []float64) {
	p.times[k] += times
	for j, a := range entries {
		p.row[j] += float64(float64(times) * a)
	}
}

// weigh sets p.g to the cut of p.row + sign·other, and returns its Σ g/cost. It
// gives up once that reaches bar.
func (s *search) weigh(p *proposal, sign float64, other []float64, bar float64) (weakness float64) {
	f0 := p.row[0] + sign*other[0]
	if f0 -= math.Floor(f0); f0 < leastFraction || f0 > 1-leastFraction {
		return math.Inf(1)
	}
	for j := 1; j < len(p.row) && weakness < bar; j++ {
		a := p.row[j] + sign*other[j]
		if p.g[j] = 0; s.cost[j] > 0 && (!s.integer[j] || math.Abs(a-math.RoundToEven(a)) > noise) {
			p.g[j] = s.formula.Float(a, f0, s.integer[j])
			weakness += p.g[j] / s.cost[j]
		}
	}
	return weakness
}

func (p *proposal) resembles(q *proposal) bool {
	return dot(p.g, q.g) >= parallel*math.Sqrt(dot(p.g, p.g)*dot(q.g, q.g))
}

func dot(a, b []float64) (sum float64) {
	for j := range a {
		sum += float64(a[j] * b[j])
	}
	return sum
}
