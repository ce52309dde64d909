package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// search is a plain floating-point branch and bound. It calls the engine in the
// pattern of a real one: dense cuts, strong branching, dives and jumps.
type search struct {
	*problem
	lp       *LP
	snapshot Snapshot
	bases    []Basis // by depth
	probes   []int   // by variable: how often it was strong-branched on
	gain     []float64
	best     float64
	nodes    int
}

func newSearch(p *problem, cutRounds int) *search {
	s := &search{problem: p, lp: p.build(), best: infinity, probes: make([]int, len(p.cost)), gain: make([]float64, len(p.cost))}
	s.lp.Solve(Limits{})
	for range cutRounds {
		s.addCuts()
	}
	return s
}

func fractionality(x float64) float64 { return math.Abs(x - math.Round(x)) }

// addCuts adds a round of Gomory's mixed-integer cuts, then drops the slack ones.
func (s *search) addCuts() {
	const perRound = 20
	var cuts []Row
	for _, j := range s.integers {
		if x := s.lp.Value(j); fractionality(x) > 0.05 && len(cuts) < perRound {
			cuts = append(cuts, s.gomoryCut(j, x-math.Floor(x)))
		}
	}
	first := len(s.rows)
	s.lp.AddRows(cuts)
	s.lp.Solve(Limits{})
	drop := make([]bool, first+len(cuts))
	for k, cut := range cuts {
		if drop[first+k] = s.lp.State(len(s.cost)+first+k) == Basic; !drop[first+k] {
			s.rows = append(s.rows, cut)
		}
	}
	s.lp.DeleteRows(drop)
}

func (s *search) gomoryCut(j int, f0 float64) Row {
	n, cut := len(s.cost), Row{Lower: 1, Upper: infinity}
	sum := make([]float64, n)
	index, value := s.lp.TableauRow(j)
	for t, k := range index {
		way := s.lp.direction[k]
		a := way * value[t]
		if _, integer := slices.BinarySearch(s.integers, int(k)); integer {
			a -= math.Floor(a + 1 - f0)
		}
		g := way * max(a/f0, -a/(1-f0))
		if math.Abs(g) < 1e-9 {
			continue
		}
		cut.Lower += g * s.lp.Value(int(k))
		terms := Row{Index: []int32{k}, Value: []float64{1}}
		if int(k) >= n {
			terms = s.rows[int(k)-n]
		}
		for t, column := range terms.Index {
			sum[column] += g * terms.Value[t]
		}
	}
	for column, a := range sum {
		if math.Abs(a) > 1e-11 {
			cut.Index, cut.Value = append(cut.Index, int32(column)), append(cut.Value, a)
		}
	}
	return cut
}

func (s *search) limits(iterations int) Limits {
	return Limits{Iterations: iterations, Cutoff: s.best - 1e-6, HasCutoff: finite(s.best)}
}

func (s *search) restrict(j int, x float64, up bool) {
	if lower, upper := s.lp.Bounds(j); up {
		s.lp.SetBounds(j, math.Ceil(x), upper)
	} else {
		s.lp.SetBounds(j, lower, math.Floor(x))
	}
}

func (s *search) probe(j int, x float64) {
	s.lp.Save(&s.snapshot)
	before, product := s.lp.Objective(), 1.0
	for _, up := range [...]bool{false, true} {
		s.restrict(j, x, up)
		s.lp.Solve(s.limits(15))
		product *= s.lp.Objective() - before + 1e-6
		s.lp.Restore(&s.snapshot)
	}
	s.probes[j]++
	s.gain[j] += product
}

func (s *search) choose() int {
	const reliable, probesPerNode = 4, 6
	best, bestScore, probes := -1, -infinity, 0
	for _, j := range s.integers {
		x := s.lp.Values()[j]
		if fractionality(x) < 1e-6 {
			continue
		}
		if s.probes[j] < reliable && probes < probesPerNode {
			s.probe(j, x)
			probes++
		}
		if score := fractionality(x) * s.gain[j] / float64(s.probes[j]+1); score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}

func (s *search) explore(depth, nodeLimit int) {
	if s.nodes++; s.nodes > nodeLimit || s.lp.Solve(s.limits(0)) != Optimal {
		return
	}
	j := s.choose()
	if j < 0 {
		s.best = s.lp.Objective()
		return
	}
	if depth == len(s.bases) {
		s.bases = append(s.bases, nil)
	}
	s.bases[depth] = s.lp.Basis(s.bases[depth])
	x := s.lp.Value(j)
	lower, upper := s.lp.Bounds(j)
	s.restrict(j, x, true)
	s.explore(depth+1, nodeLimit)
	s.lp.SetBounds(j, lower, math.Floor(x))
	s.lp.SetBasis(s.bases[depth])
	s.explore(depth+1, nodeLimit)
	s.lp.SetBounds(j, lower, upper)
}

// knapsacks returns a random 0-1 program of a few dense rows.
func knapsacks(r *rand.Rand, n, m int) *problem {
	p := &problem{lower: make([]float64, n), rows: make([]Row, m)}
	for j := range n {
		p.cost, p.upper, p.integers = append(p.cost, -float64(1+r.IntN(50))), append(p.upper, 1), append(p.integers, j)
		for i := range p.rows {
			row, a := &p.rows[i], float64(2*r.IntN(20))
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, a)
			row.Lower, row.Upper = -infinity, row.Upper+a/2
		}
	}
	return p
}

func TestBranchAndBoundAgreesWithEnumeration(t *testing.T) {
	const n = 10
	forSeeds(t, 100, func(t *testing.T, r *rand.Rand) {
		p := knapsacks(r, n, 4)
		want, x := 0.0, make([]float64, n)
		for set := range 1 << n {
			for j := range x {
				x[j] = float64(set >> j & 1)
			}
			if !slices.ContainsFunc(p.rows, func(row Row) bool { return activity(row, x) > row.Upper }) {
				want = min(want, p.objective(x))
			}
		}
		s := newSearch(p, 0)
		s.explore(0, math.MaxInt)
		assert.InDelta(t, want, s.best, 1e-6)
	})
}

func TestSearchAllocatesNothingOnceWarm(t *testing.T) {
	s := newSearch(knapsacks(rand.New(rand.NewPCG(1, 2)), 80, 20), 2)
	run := func() {
		clear(s.probes)
		clear(s.gain)
		s.nodes, s.best = 0, infinity
		s.explore(0, 500)
	}
	run()
	before := s.lp.Iterations()
	assert.Zero(t, testing.AllocsPerRun(10, run))
	require.Greater(t, s.lp.Iterations(), before+5000)
}

func BenchmarkBranchAndBound(b *testing.B) {
	const nodes = 2000
	for _, name := range []string{"bell5", "gesa2", "l152lav", "mas76", "misc07", "p2756", "pk1", "qiu", "stein45", "vpm2"} {
		b.Run(name, func(b *testing.B) {
			p := readProblem(b, "miplib", name+".mps.gz")
			rows := p.rows
			var s *search
			for b.Loop() {
				p.rows = slices.Clone(rows)
				s = newSearch(p, 5)
				s.explore(0, nodes)
			}
			b.ReportMetric(float64(s.lp.Iterations()), "pivots")
		})
	}
}
