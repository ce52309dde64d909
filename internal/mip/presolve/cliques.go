package presolve

import (
	"slices"

	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// A clique is a side that lets at most one of some moves of binary columns be
// made. A move that shares a clique with each member can join it, and the larger
// clique makes those within it redundant. If t cliques cover the members, their
// sum and t-1 times the old clique read t·(Σ members + move) ≤ 2t-1, which rounds
// to the new one.

type clique struct {
	row   int32
	side  fact
	moves []move
	// merged marks one that a larger clique holds.
	merged bool
}

type cliqueTable struct {
	*reducer
	cliques []clique
	of      [][]int32 // the cliques of each move
	reach   []int     // and the sum of their sizes
	stamp   []int32   // by move
	clock   int32
	hits    []int32 // by clique
	// partitions pairs cliques with sides by which one of some of their moves is made.
	partitions [][2]fact
}

// cliqueMoves returns the moves of a side that is a clique, or nil.
func (r *reducer) cliqueMoves(f fact) []move {
	room := 0.0
	for k, j := range f.index {
		if !r.isBinary(j) || f.coef[k].Abs() != one {
			return nil
		}
		room += float64(f.coef[k].Sign()) * r.box[j][towards(f.coef[k], f.end.Other())]
	}
	if !f.Finite || !f.Value.Equal(rational.Int(int64(room-f.end.Sign()))) {
		return nil
	}
	moves := make([]move, len(f.index))
	for k, j := range f.index {
		moves[k] = moveOf(j, towards(f.coef[k], f.end))
	}
	return moves
}

func (r *reducer) mergeCliques() {
	n := 2 * len(r.columns)
	t := cliqueTable{reducer: r, of: make([][]int32, n), reach: make([]int, n), stamp: make([]int32, n)}
	for i, row := range r.liveRows {
		for _, end := range ends {
			if row.Sides[end].Finite && row.Integral && !row.Cut {
				t.enter(i, sideOf(row, end))
			}
		}
	}
	order := make([]int32, len(t.cliques))
	for c := range order {
		order[c] = int32(c)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return len(t.cliques[b].moves) - len(t.cliques[a].moves) })
	allowed := r.allow(100)
	for _, c := range order {
		if !t.cliques[c].merged && allowed() {
			t.grow(c)
		}
	}
	for _, pair := range t.partitions { // their sum forbids the other moves
		r.sum.AddScaled(one.Signed(pair[0].end == upper), pair[0].index, pair[0].coef)
		r.sum.AddScaled(one.Signed(pair[1].end == upper), pair[1].index, pair[1].coef)
		index, coef := r.sum.Drain(nil, nil)
		r.add(r.rowOf(false, r.infer(index, coef, lower, part{pair[0], one}, part{pair[1], one})))
	}
}

func (t *cliqueTable) enter(i int32, side fact) {
	moves := t.cliqueMoves(side)
	if moves == nil {
		return
	}
	for _, m := range moves {
		t.of[m], t.reach[m] = append(t.of[m], int32(len(t.cliques))), t.reach[m]+len(moves)
	}
	t.cliques, t.hits = append(t.cliques, clique{row: i, side: side, moves: moves}), append(t.hits, 0)
}

// neighbours stamps the moves that share a clique with m, and returns them if gather is set.
func (t *cliqueTable) neighbours(m move, gather bool) (found []move) {
	t.clock++
	t.work += int64(t.reach[m]/2 + 2*len(t.of[m]))
	for _, c := range t.of[m] {
		for _, other := range t.cliques[c].moves {
			if gather && t.stamp[other] != t.clock {
				found = append(found, other)
			}
			t.stamp[other] = t.clock
		}
	}
	return found
}

// keepNeighbours keeps the candidates of other columns that share a clique with m.
func (t *cliqueTable) keepNeighbours(candidates []move, m move) []move {
	t.neighbours(m, false)
	return slices.DeleteFunc(candidates, func(c move) bool { return t.stamp[c] != t.clock || c.column() == m.column() })
}

// extension returns moves that can all join the members.
func (t *cliqueTable) extension(members []move) []move {
	first := slices.MinFunc(members, func(a, b move) int { return t.reach[a] - t.reach[b] })
	candidates := t.neighbours(first, true)
	t.clock++
	for _, m := range members {
		t.stamp[m], t.stamp[m.reversed()] = t.clock, t.clock
	}
	candidates = slices.DeleteFunc(candidates, func(c move) bool { return t.stamp[c] == t.clock })
	for _, m := range members {
		if m != first && len(candidates) > 0 {
			candidates = t.keepNeighbours(candidates, m)
		}
	}
	slices.SortStableFunc(candidates, func(a, b move) int { return len(t.of[b]) - len(t.of[a]) })
	var joined []move
	for len(candidates) > 0 {
		joined = append(joined, candidates[0])
		candidates = t.keepNeighbours(candidates, candidates[0])
	}
	return joined
}

// within returns the unmerged cliques, other than c, that have only the given moves.
func (t *cliqueTable) within(c int32, moves []move) []int32 {
	var inside []int32
	for _, m := range moves {
		t.work += 2 * int64(len(t.of[m]))
		for _, other := range t.of[m] {
			if t.hits[other]++; int(t.hits[other]) == len(t.cliques[other].moves) && other != c && !t.cliques[other].merged {
				inside = append(inside, other)
			}
		}
	}
	for _, m := range moves {
		for _, other := range t.of[m] {
			t.hits[other] = 0
		}
	}
	return inside
}

func (t *cliqueTable) grow(c int32) {
	own := t.cliques[c]
	joined := t.extension(own.moves)
	inside := t.within(c, slices.Concat(own.moves, joined))
	_, single := onlySide(t.rows[own.row].Row)
	if len(inside) == 0 && (single || len(joined) == 0) {
		return
	}
	side, members := own.side, slices.Clone(own.moves)
	for _, m := range joined {
		side, members = t.admit(side, members, m), append(members, m)
	}
	if len(t.cliqueMoves(side)) != len(members) {
		return
	}
	if len(joined) > 0 {
		t.drop(c)
		t.add(t.rowOf(false, side))
	}
	for _, other := range inside {
		t.drop(other)
	}
	for _, other := range append(inside, c) {
		if row := t.rows[t.cliques[other].row].Row; row != nil && row.IsEquality() {
			t.partitions = append(t.partitions, [2]fact{side, sideOf(row, t.cliques[other].side.end.Other())})
		}
	}
}

// drop removes a clique that a larger one implies. An equality stays whole.
func (t *cliqueTable) drop(c int32) {
	q := &t.cliques[c]
	q.merged = true
	if _, single := onlySide(t.rows[q.row].Row); single {
		t.replace(q.row, nil)
	}
}

// admit returns the side of the members and m, from that of the members.
func (t *cliqueTable) admit(side fact, members []move, m move) fact {
	t.clock++
	for _, member := range members {
		t.stamp[member] = t.clock
	}
	var parts []part
	for _, c := range t.of[m] {
		covers := false
		for _, other := range t.cliques[c].moves {
			if t.stamp[other] == t.clock {
				t.stamp[other], covers = 0, true
			}
		}
		if covers {
			parts = append(parts, part{t.cliques[c].side, one})
		}
	}
	t.work += int64(t.reach[m])
	count := wide.Of(int64(len(parts)))
	index, coef := append(slices.Clip(side.index), m.column()), append(slices.Clip(side.coef), one.Signed(m.end() != side.end))
	return t.normal(t.infer(index, scaled(coef, count), side.end, append(parts, part{side, count.Sub(one)})...))
}
