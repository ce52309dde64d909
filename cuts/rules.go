package cuts

import "github.com/exactcut/exactcut/internal/dense/arith"

// table is the paper's matrix T: the cuts of the candidate rows, in
// lexicographic order. The depth of a cut along column j is 1/g.
type table interface {
	size() (candidates, columns int)
	zero(i, j int) bool
	// deeper reports whether g[i][j] < g[k][j].
	deeper(i, k, j int) bool
	// cheaper reports whether d[j]/g[i][j] < d[l]/g[k][l].
	cheaper(i, j, k, l int) bool
	compareOffsets(i, k int) int
}

// choice is a candidate and what decided for it.
type choice struct {
	index  int
	reason Reason
	column int // for Deepest
}

// Reason tells why a source row was chosen.
type Reason uint8

// The reasons.
const (
	Earliest Reason = iota // it is the first candidate
	Deepest                // it is the deepest along the column with the least d·depth
	Sparsest               // its cut has the most zeros
	Farthest               // its f0 is the farthest from 1/2
	Searched               // it is the sum of rows that [Best] found
	Guarded                // it is the first candidate, and the guard overruled the rule
)

func (r Rule) choose(t table) choice {
	switch r {
	case First:
		return choice{}
	case V1:
		return deepest(t)
	case V3:
		return farthest(t)
	default:
		return sparsest(t, deepest(t))
	}
}

func deepest(t table) choice {
	candidates, columns := t.size()
	var best choice
	for j := range columns {
		row := -1
		for i := range candidates {
			if !t.zero(i, j) && (row < 0 || t.deeper(i, row, j)) {
				row = i
			}
		}
		if row >= 0 && (best.reason != Deepest || t.cheaper(row, j, best.index, best.column)) {
			best = choice{row, Deepest, j}
		}
	}
	return best
}

func sparsest(t table, best choice) choice {
	candidates, columns := t.size()
	zeros := func(i int) (n int) {
		for j := range columns {
			if t.zero(i, j) {
				n++
			}
		}
		return n
	}
	most := zeros(best.index)
	for i := range candidates {
		if n := zeros(i); n > most {
			best, most = choice{index: i, reason: Sparsest}, n
		}
	}
	return best
}

func farthest(t table) choice {
	candidates, _ := t.size()
	best := choice{reason: Farthest}
	for i := 1; i < candidates; i++ {
		if t.compareOffsets(i, best.index) > 0 {
			best.index = i
		}
	}
	return best
}

// tableauTable is a table whose cuts are rows below the tableau, where they
// stand as slacks: with the entries -g.
type tableauTable struct {
	numbers arith.Matrix
	rows    []int // the candidates
	cols    []int // the columns that can enter
	first   int   // the row of the first candidate's cut
}

func (t *tableauTable) size() (int, int)      { return len(t.rows), len(t.cols) }
func (t *tableauTable) zero(i, j int) bool    { return t.numbers.IsZero(t.first+i, t.cols[j]) }
func (t *tableauTable) g(i, j int) arith.Cell { return arith.Cell{Row: t.first + i, Col: t.cols[j]} }
func (t *tableauTable) d(j int) arith.Cell    { return arith.Cell{Col: t.cols[j]} }

func (t *tableauTable) deeper(i, k, j int) bool {
	return t.numbers.Compare(t.g(i, j), arith.One, t.g(k, j), arith.One) > 0
}

func (t *tableauTable) cheaper(i, j, k, l int) bool {
	return t.numbers.Compare(t.d(j), t.g(i, j), t.d(l), t.g(k, l)) < 0
}

func (t *tableauTable) compareOffsets(i, k int) int {
	return t.numbers.CompareOffsets(t.rows[i], t.rows[k])
}

// choose applies a rule, writing out the cuts only if the rule reads them.
func (t *tableauTable) choose(rule Rule, family Family, integer []bool) choice {
	t.first = t.numbers.Len()
	if rule != First && rule != V3 {
		for _, row := range t.rows {
			t.numbers.AppendCut(row, integer, &formulas[family])
		}
	}
	var chosen choice
	if t.numbers.Err() == nil {
		chosen = rule.choose(t)
	}
	for t.numbers.Len() > t.first {
		t.numbers.Remove(t.numbers.Len() - 1)
	}
	return chosen
}
