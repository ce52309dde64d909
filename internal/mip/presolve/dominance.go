package presolve

import (
	"maps"
	"math"
	"math/bits"

	"github.com/exactcut/exactcut/internal/mip/program"
	"github.com/exactcut/exactcut/internal/number/wide"
	"github.com/exactcut/exactcut/rational"
)

// move is a column and the end towards which it steps.
type move int32

func moveOf(j int32, end program.End) move { return move(2*j + int32(end)) }
func (m move) column() int32               { return int32(m >> 1) }
func (m move) end() program.End            { return program.End(m & 1) }
func (m move) reversed() move              { return m ^ 1 }
func (m move) sign() wide.Int              { return one.Signed(m.end() == lower) }

// dominance finds the pairs of moves of which one is no worse in any way.
type dominance struct {
	*trader
	profiles []profile
	// alike lists the moves by their coefficients in two-sided rows, which such a pair shares.
	alike map[uint64][]move
	// slot holds, for each row, one more than the position of the column in hand.
	slot []int32
}

type profile struct {
	// harms hashes to bits the sides that the move brings nearer to breaking.
	harms uint64
	// key is that of alike, or 0 if it is in no such row.
	key  uint64
	cost float64
}

func (t *trader) findDominance() {
	d := dominance{trader: t, profiles: make([]profile, 2*len(t.columns)), slot: make([]int32, len(t.rows))}
	var keyed []move
	for j := range t.liveColumns {
		if d.survey(j); d.profiles[moveOf(j, lower)].key != 0 {
			keyed = append(keyed, moveOf(j, lower), moveOf(j, upper))
		}
	}
	d.alike = repeated(keyed, func(m move) uint64 { return d.profiles[m].key })
	allowed := t.allow(20)
	for j := range t.liveColumns {
		if key := d.profiles[moveOf(j, lower)].key; key != 0 && d.alike[key] == nil || !allowed() {
			continue
		}
		for e := range t.constraints(j) {
			d.slot[e.row] = e.at + 1
		}
		d.search(moveOf(j, lower))
		d.search(moveOf(j, upper))
		for e := range t.constraints(j) {
			d.slot[e.row] = 0
		}
	}
}

// repeated returns the items by their hash, for the hashes that several have.
func repeated[T any](items []T, hash func(T) uint64) map[uint64][]T {
	// A table of counts, which may collide, keeps most items out of the map.
	shift := 64 - bits.Len(uint(16*len(items)))
	counts, groups := make([]uint8, 1<<(64-shift)), map[uint64][]T{}
	for _, item := range items {
		count := &counts[hash(item)>>shift]
		*count = min(*count+1, 2)
	}
	for _, item := range items {
		if key := hash(item); counts[key>>shift] > 1 {
			groups[key] = append(groups[key], item)
		}
	}
	maps.DeleteFunc(groups, func(_ uint64, group []T) bool { return len(group) < 2 })
	return groups
}

func (d *dominance) survey(j int32) {
	p := d.profiles[moveOf(j, lower):]
	for e := range d.constraints(j) {
		has := d.shapes[e.row].has
		for _, end := range ends {
			if side := e.side(end); has[side] {
				p[end].harms |= 1 << (mix(2*e.row+int32(side), 0) >> 58)
			}
			if has[lower] && has[upper] {
				p[end].key += mix(e.row, e.value*end.Sign())
			}
		}
	}
	p[upper].cost = d.columns[j].cost.Float64()
	p[lower].cost = -p[upper].cost
}

// search looks for the moves that p dominates. They harm every side that p does.
func (d *dominance) search(p move) {
	var shortest entry
	length := math.MaxInt
	for e := range d.locking(p.column(), p.end()) {
		if s := &d.rows[e.row]; len(s.slots) < length {
			shortest, length = e, len(s.slots)
		}
	}
	if alike := d.alike[d.profiles[p].key]; alike != nil && len(alike) < length {
		d.work += int64(len(alike))
		for _, q := range alike {
			d.try(p, q)
		}
	} else if length < math.MaxInt {
		row := d.rows[shortest.row].Row
		d.work += int64(length)
		for k, j := range row.Index {
			d.try(p, moveOf(j, shortest.side(p.end())^program.EndOf(row.Value[k] < 0)))
		}
	}
}

func (d *dominance) try(p, q move) {
	a, b := &d.profiles[p], &d.profiles[q]
	if a.harms&^b.harms != 0 || a.key != b.key || a.cost > b.cost || p.column() == q.column() ||
		d.profiles[q.reversed()].harms&^d.profiles[p.reversed()].harms != 0 {
		return
	}
	if d.work += 5; (d.canHost(p, q) || d.canHost(q.reversed(), p.reversed())) && d.dominates(p, q) && !d.enlist(p, q) {
		d.enlist(q.reversed(), p.reversed())
	}
}

// dominates needs the slots of p's column.
func (d *dominance) dominates(p, q move) bool {
	harmed := int32(0)
	for e := range d.constraints(q.column()) {
		var own wide.Int
		row := d.rows[e.row].Row
		if slot := d.slot[e.row]; slot > 0 {
			own = row.Coef[slot-1].Signed(p.end() == lower)
		}
		order := own.Cmp(row.Coef[e.at].Signed(q.end() == lower))
		if order != 0 && row.Sides[program.EndOf(order > 0)].Finite {
			return false
		}
		if !own.IsZero() && row.Sides[program.EndOf(own.Sign() > 0)].Finite {
			harmed++
		}
	}
	cost := func(m move) rational.Rat { return d.columns[m.column()].cost.Mul(m.sign().Rat()) }
	return harmed == d.columns[p.column()].locks[p.end()] && cost(p).Cmp(cost(q)) <= 0
}
