package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactcut/exactcut/cuts"
	"github.com/exactcut/exactcut/internal/lp/simplex"
)

// Tableau rows are rated by the paper's two measures of a source row: the depth
// of its cut (rule v1), and its number of zero coefficients (rule v2).

// rated is the number of rows rated for each cut that is asked for.
const rated = 3

// patience is the number of rows in a row, all giving dense cuts, that ends a round.
const patience = 15

// longestTableauSum is the number of rows up to which a tableau row is searched like any sum.
const longestTableauSum = 100

type source struct {
	column int32
	score  float64
}

// tableau appends the strengthened cuts of the best rows of the optimal tableau.
func (s *Separator) tableau(found []Candidate) []Candidate {
	lp, most := s.lp, 2*s.wanted
	var sources []source
	for _, j := range lp.BasicVariables() {
		if int(j) < len(s.x) && s.program.Columns[j].Integer {
			if f0 := s.x[j] - math.Floor(s.x[j]); f0 > leastFraction && f0 < 1-leastFraction {
				sources = append(sources, source{j, f0 * (1 - f0)})
			}
		}
	}
	best := func(a, b source) int { return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.column, b.column)) }
	slices.SortFunc(sources, best)
	if len(sources) > most {
		count, halfway := 0, (s.spent()+s.limit)/2
		for ; count < min(len(sources), rated*most) && s.spent() < halfway; count++ {
			sources[count].score = s.depth(lp, sources[count].column)
		}
		slices.SortFunc(sources[:count], best)
		sources = sources[:most]
	}
	failures := 0
	for k := 0; k < len(sources) && failures < patience && !s.isSpent(); k++ {
		before := len(found)
		if failures, found = failures+1, s.roundTableauRow(found, lp, sources[k].column); len(found) > before {
			failures = 0
		}
	}
	return found
}

// roundTableauRow appends the cut of a basic column's row as it stands, and if that is
// the sum of few rows, the best cut of that sum.
func (s *Separator) roundTableauRow(found []Candidate, lp *simplex.LP, basic int32) []Candidate {
	index, value := lp.InverseRow(int(basic))
	proposal, sum := s.mixed.proposal[:0], make([]weighted, 0, len(index))
	for k, i := range index {
		const noise = 1e-11
		if l := &s.lines[i]; math.Abs(value[k]) > noise && l.Sides[l.end].Finite {
			proposal, sum = append(proposal, summand{l.Row, value[k], l.end}), append(sum, weighted{i, value[k]})
		}
	}
	if found = s.propose(found, proposal, nil); len(sum) > longestTableauSum {
		return found
	}
	defer s.clearSum()
	// The variable bounds are chosen anew.
	for _, part := range sum {
		if !s.lines[part.line].isVariableBound {
			s.add(part)
		}
	}
	return s.roundSum(found)
}

// depth rates the cut of a basic column: deep and sparse is good.
func (s *Separator) depth(lp *simplex.LP, basic int32) float64 {
	f0 := s.x[basic] - math.Floor(s.x[basic])
	index, value := lp.TableauRow(int(basic))
	squares, nonzeros := nearZero, 1.0
	s.Work += 25 * int64(len(index))
	for k, j := range index {
		a := value[k]
		if lp.State(int(j)) == simplex.AtUpper {
			a = -a
		}
		var g float64
		if int(j) < len(s.x) {
			g = cuts.Coefficient(a, f0, s.program.Columns[j].Integer)
		} else {
			g = cuts.Coefficient(a, f0, false) * math.Sqrt(float64(len(s.lines[int(j)-len(s.x)].Index)))
		}
		if g > nearZero {
			squares, nonzeros = squares+g*g, nonzeros+1
		}
	}
	return 1 / (squares * math.Sqrt(nonzeros))
}
